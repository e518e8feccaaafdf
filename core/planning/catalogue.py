"""A project's items, each ready to be turned into a problem for the engine."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.forecast.fit import fit_forecast
from core.forecast.forecast import Forecast
from core.forecast.outlook import Need, Window
from core.forecast.profiles import Profile, abc_classes, profile_items
from core.forecast.timeline import Start, start_of
from core.model.distribution import Demand
from core.planning.lead_times import lead_times
from core.planning.memo import once
from core.planning.settings import Settings, parsed
from core.planning.terms import Terms, terms_for
from core.progress import Progress, silent
from core.project import parsing
from core.project.fields import FIELDS
from core.project.project import Project
from core.project.tables import ObservedLeadTime

_STEPS_PER_DEVIATION = 3


@dataclass(frozen=True)
class Words:
    """What a project calls its time, money and space, and the demand that it plans on."""

    period: str = "period"
    currency: str = ""
    space: str = "space units"
    demand: str = ""

    @classmethod
    def of(cls, project: Project) -> "Words":
        spaces = dict(FIELDS["space_unit"].choices)
        demand = "the typed demand table"
        if project.demand:
            plain = project.settings.get("demand_model") == "empirical"
            demand = "plain history" if plain else "adaptive demand"
        return cls(
            project.period,
            project.settings.get("currency", "").strip(),
            spaces.get(project.settings.get("space_unit", ""), cls.space),
            demand,
        )

    def unit(self, template: str) -> str:
        """Fill in a field's or a column's unit."""
        if not self.currency:
            template = template.replace(", {currency}", "")
        return template.format(period=self.period, currency=self.currency, space=self.space).strip()


def typed_demand(text: str) -> Demand:
    """The distribution of value:probability pairs."""
    try:
        demand = Demand.of(parsing.chances(text))
    except ValueError as error:
        raise InputError(f"Demand: {error}", "demand") from None
    return demand


class Catalogue:
    """Raises InputError for a bad setting. A history is learned from once, not per setting."""

    def __init__(self, project: Project, progress: Progress = silent) -> None:
        if not project.codes:
            raise InputError("There is no demand to plan from. Open a demand file.")
        self.project = project
        self.settings = Settings(project.settings)
        if "holding_cost" in self.settings.typed or not project.column("holding_cost"):
            self.settings.check_rent()
        self.words = Words.of(project)
        self.history = history = project.demand.history if project.demand else None
        self._plain_terms: dict[str, Terms] = {}  # by class, for items with no values of their own
        self.today: date = self.settings["today"] or date.today()
        self.forecast: Forecast | None = None
        self.start = Start()
        if history is None:
            self._typed = typed_demand(project.typed_demand)
            self.rows = {project.codes[0]: 0}
            self.profiles = [_typed_profile(self._typed)]
        else:
            self.rows = history.rows
            self.profiles = once(
                history, "profiles", lambda: profile_items(history, progress), progress
            )
            if self.settings["demand_model"] == "adaptive":
                self.forecast = once(
                    history, "forecast", lambda: fit_forecast(history, progress), progress
                )
                if self.settings["today"] or not project.synthetic:  # the example does not age
                    self.start = start_of(history, self.settings["today"], self.today)
        self._observed = self._observed_lead_times(progress)

    @property
    def periods_per_year(self) -> float:
        return self.history.periods_per_year if self.history else 365

    @cached_property
    def unit_costs(self) -> dict[int, float]:
        """By row, where an item has a readable one of its own."""
        costs = {}
        for item, text in self.project.column("unit_cost").items():
            with suppress(InputError):
                if item in self.rows and (cost := parsed("unit_cost", text)):
                    costs[self.rows[item]] = cost
        return costs

    @cached_property
    def worth(self) -> Floats:
        """A unit's cost by row: the median where an item has none, and 1 if none has."""
        known = list(self.unit_costs.values())
        costs = np.full(len(self.rows), np.median(known) if known else 1.0)
        costs[list(self.unit_costs)] = known
        return costs

    @property
    def classes_by_value(self) -> bool:
        return 2 * len(self.unit_costs) >= len(self.rows)

    @cached_property
    def classes(self) -> list[str]:
        """By the last year's usage: in money if most items have a unit cost, else in units."""
        key = tuple(self.unit_costs.items())
        return once(self.project.demand or self, "classes", self._classify, silent, key)

    def _classify(self) -> list[str]:
        worth = np.array([profile.usage for profile in self.profiles])
        if self.classes_by_value:
            worth *= self.worth
        if self.project.demand:
            worth[[self.rows[i] for i in self.project.demand.left_out if i in self.rows]] = 0
        return abc_classes(worth)

    def terms(self, item: str) -> Terms:
        """Raises InputError, with the reason, for an item that cannot be planned."""
        if item not in self.rows:
            raise InputError(f"There is no item '{item}' in the demand history.", "item")
        if self.project.demand and item in self.project.demand.left_out:
            raise InputError(self.project.demand.left_out[item])
        row = self.rows[item]
        if not self.profiles[row].periods:
            raise InputError("Its demand is unknown in every period.")
        if not self.profiles[row].largest:
            raise InputError("It has no demand in the history, so there is nothing to stock for.")
        own, observed = self.project.values_of(item), self._observed.get(item)
        given = (self.settings, self.classes[row], self.periods_per_year)
        if observed or own.keys() - {"description"}:
            return terms_for(own, *given, observed)
        if self.classes[row] not in self._plain_terms:
            self._plain_terms[self.classes[row]] = terms_for({}, *given)
        return self._plain_terms[self.classes[row]]._replace(description=own.get("description", ""))

    def pool_of(self, item: str) -> str:
        """The class whose joint target an item shares, or "" if all items share one."""
        return self.classes[self.rows[item]] if ":" in self.settings.typed["fill_rate"] else ""

    def window(self, terms: Terms, review: int) -> Window:
        life = min(self.settings["replan_every"] or 1, round(self.periods_per_year))
        return Window(self.start.gap, terms.lead_time, review, life)

    def need(self, item: str, terms: Terms, review: int | None) -> Need:
        """The demand to plan on at a review period or, with None, to choose one by.

        Built anew at each call: a catalogue's demand mixtures would fill the memory.
        """
        row = self.rows[item]
        if not self.forecast:
            demand = Demand.observed(self.history.demand[row]) if self.history else self._typed
            return Need(demand, math.nan, math.inf)
        outlook = self.forecast.outlook(row, terms.in_stock)
        if review:
            return outlook.need(self.window(terms, review))
        # A week at least, so that today's weekday does not choose how often to order.
        likely = max(self.likely_review(item, terms), self.forecast.grid.size)
        demand = outlook.need(self.window(terms, likely)).demand
        # Cost is flat around the best T, so levels far finer than the noise would only cost time.
        steps = max(math.sqrt(demand.variance) // (_STEPS_PER_DEVIATION * demand.step), 1)
        return Need(replace(demand, step=steps * demand.step), math.nan, math.inf)

    def likely_review(self, item: str, terms: Terms) -> int:
        """The allowed T nearest to the economic order interval."""
        profile = self.profiles[self.rows[item]]
        holding = terms.costs.holding * (profile.usage or profile.mean)
        cycle = math.sqrt(2 * terms.costs.order / holding) if holding else terms.reviews[-1]
        return min(terms.reviews, key=lambda review: abs(review - cycle))

    def _observed_lead_times(self, progress: Progress) -> dict[str, ObservedLeadTime]:
        receipts, codes = self.project.receipts, self.project.codes
        if receipts is None:
            return {}
        suppliers = self.project.column("supplier")
        given = (self.project.period, self.periods_per_year)
        key = (codes, tuple(suppliers.items()), given)
        return once(
            receipts, "leads", lambda: lead_times(receipts, codes, suppliers, *given), progress, key
        )


def _typed_profile(demand: Demand) -> Profile:
    zeros = float(demand.zero_chances[0])
    return Profile(
        1, demand.mean, math.sqrt(demand.variance), zeros, demand.largest, demand.mean, "", ""
    )
