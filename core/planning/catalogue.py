"""A project's items, each ready to be turned into a problem for the engine."""

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property, partial

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.forecast.by_day import shared_out
from core.forecast.lifts import Lifts
from core.forecast.outlook import NO_NEED, Need, Outlook, Window, lifted_need
from core.forecast.profiles import Profile, abc_classes, profile_of
from core.forecast.timeline import Start, start_of
from core.model.distribution import Demand
from core.planning.booked import booked_demand
from core.planning.events import Audience, EventsAhead
from core.planning.given_demand import GivenDemand
from core.planning.learned import Learned, learn_from
from core.planning.terms import Terms, check_settings, terms_for
from core.progress import Progress, silent
from core.project.fields import TYPED_DEMAND
from core.project.project import Project
from core.project.tables import Dated
from core.project.words import Words

_STEPS_PER_DEVIATION = 3
_FRESH_DEVIATIONS = 2


class Catalogue:
    """Raises InputError for a bad setting. `earlier` spares learning from the same tables again.

    `on_days` plans every item in days, as items must be that share a review period with such a one.
    `codes` are the project's, and those that are planned without a history of their own.
    `predecessors` gives all the items that an item replaces, directly or not.
    """

    def __init__(
        self,
        project: Project,
        progress: Progress = silent,
        earlier: Learned | None = None,
        on_days: bool = False,
    ) -> None:
        if not project.codes:
            raise InputError("There is no demand to plan from. Open a demand file.")
        self.project, self.settings, self.words = project, project.settings, Words.of(project)
        settings = project.settings
        one_holding_cost = "holding_cost" in settings or not project.column("holding_cost")
        check_settings(settings, one_holding_cost, project.scale)
        self.scale = project.scale._replace(on_days=on_days)
        self.learned = learn_from(project, earlier, progress)
        self.history, self.profiles = self.learned.history, self.learned.profiles
        self.forecast = self.learned.forecast if settings.demand_model == "adaptive" else None
        self.today = settings.today or date.today()
        self.start = Start()
        if self.forecast and (settings.today or not project.synthetic):  # the example does not age
            self.start = start_of(self.history, settings.today, self.today)
        self.rows = self.history.rows if self.history else {project.codes[0]: 0}
        self.codes = self.history.items if self.history else project.codes
        if not self.history:
            self.profiles = [profile_of(TYPED_DEMAND.checked(project.typed_demand))]
        self.lives, self.predecessors = self.learned.lives, self.learned.lives.predecessors
        self.given = GivenDemand(project, self.learned, self.forecast)
        self._plain_terms: dict[str, Terms] = {}  # by class, for items with no values of their own
        self._windows: dict[tuple[bytes, int, float], Window] = {}

    @cached_property
    def booked(self) -> dict[str, list[Dated]]:
        """Customers' orders from today on, by item and in order of date."""
        if not (self.project.demand and self.history):
            return {}
        return booked_demand(self.project.demand, self.history.demand.shape[1], self.today)

    @cached_property
    def events(self) -> EventsAhead:
        audience, effects = Audience(self.project, self.rows, self.lives), self.learned.effects
        today = self.start.day or self.today
        return EventsAhead(self.project, self.history, audience, effects, today, self.start.gap)

    @cached_property
    def unit_costs(self) -> dict[int, float]:
        """By row, where an item has a readable one of its own."""
        costs = self.project.column("unit_cost").items()
        return {
            self.rows[item]: cost.value for item, cost in costs if cost.value and item in self.rows
        }

    @cached_property
    def worth(self) -> Floats:
        """A unit's cost by row: the median where an item has none, and 1 if none has."""
        known = list(self.unit_costs.values())
        costs = np.full(len(self.rows), np.median(known) if known else 1.0)
        costs[list(self.unit_costs)] = known
        return costs

    @cached_property
    def slights_cheap_items(self) -> bool:
        """Whether they count for less in a joint target, and yet cost as much to hold."""
        by_value = self.settings.holding_rate is not None or self.project.column("holding_cost")
        return self.settings.joint_target and not by_value and bool(np.ptp(self.worth))

    @property
    def classes_by_value(self) -> bool:
        return 2 * len(self.unit_costs) >= len(self.rows)

    @cached_property
    def classes(self) -> list[str]:
        """By the last year's usage: in money if most items have a unit cost, else in units."""
        worth = np.array([profile.usage for profile in self.profiles])
        for item in self.given.items & self.rows.keys():
            with suppress(InputError):
                if given := self.given.of(item, None):
                    worth[self.rows[item]] = given.rate
        worth[[self.rows[item] for item in self.lives.successors]] = 0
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
        row, replaced = self.rows[item], self.lives.successors.get(item, "")
        is_asked = self.profiles[row].largest or item in self.booked
        if not (self.given.of(item, None) or is_asked or replaced):
            if item in self.lives.faults:
                raise InputError(f"It has no demand in the history. {self.lives.faults[item]}")
            if not self.profiles[row].periods:
                raise InputError("Its demand is unknown in every period.")
            raise InputError("It has no demand in the history, so there is nothing to stock for.")
        values, abc_class = self.project.values_of(item), self.classes[row]
        seen = self.learned.lead_times
        if seen or values.own.keys() - {"description"}:
            observed = partial(self.learned.lead_time_of, item, values.supplier or "")
            terms = terms_for(values, abc_class, self.scale, observed if seen else None)
            return self._kept_fresh(item, terms._replace(successor=replaced))
        if abc_class not in self._plain_terms:
            self._plain_terms[abc_class] = terms_for(values, abc_class, self.scale)
        return self._plain_terms[abc_class]._replace(description=values.text("description"))

    def _kept_fresh(self, item: str, terms: Terms) -> Terms:
        """With only the review periods whose order, safety stock and all, sells within its life."""
        if (life := terms.shelf_life) is None:
            return terms
        profile, steps = self._profile(item, terms), terms.scale.steps
        spread = (
            _FRESH_DEVIATIONS * profile.deviation * math.sqrt(steps) / (profile.mean or math.inf)
        )
        fitting = [
            t for t in terms.reviews if t + spread * math.sqrt(terms.lead_time.mean + t) <= life
        ]
        return terms._replace(reviews=tuple(fitting) or (min(terms.reviews[0], max(int(life), 1)),))

    def _profile(self, item: str, terms: Terms) -> Profile:
        """Of the demand that is planned for, where that is not the item's history."""
        if self.given.of(item, terms.in_stock):
            return profile_of(self._plain_demand(item, terms))
        return self.profiles[self.rows[item]]

    def pool_of(self, item: str) -> str:
        """The class whose joint target an item shares, or "" if all items share one."""
        targets = self.settings.fill_rate
        return self.classes[self.rows[item]] if targets and targets.separate else ""

    def window(self, terms: Terms, review: int) -> Window:
        key = terms.lead_time.key, review, terms.scale.steps
        if key not in self._windows:
            replan, scale = self.settings.replan_every, self.project.scale
            life = min(replan.steps(scale), round(scale.periods_per_year)) if replan else 0
            self._windows[key] = Window(self.start.gap, terms.lead_time, review, life, key[2])
        return self._windows[key]

    def outlook(self, item: str, terms: Terms) -> Outlook:
        """With the events ahead."""
        outlook, lifts = self._ordinary_outlook(item, terms), self.lifts(item, terms)
        return replace(outlook, lifts=lifts) if lifts else outlook

    def lifts(self, item: str, terms: Terms) -> Lifts | None:
        return self.events.lifts(self.rows[item], terms.scale.on_days)

    def ordinary_units(self, item: str, terms: Terms, periods: int) -> Floats:
        """Expected in each period after the history, were there no events."""
        if self.forecast:
            return self._ordinary_outlook(item, terms).ordinary(0, periods)
        if self.learned.ordinary is self.history and item not in self.given.items:
            return np.full(periods, self.profiles[self.rows[item]].mean)
        return np.full(periods, self._plain_demand(item, terms).mean)

    def _ordinary_outlook(self, item: str, terms: Terms) -> Outlook:
        assert self.forecast
        if not terms.ended and (given := self.given.of(item, terms.in_stock)):
            return given.outlook
        return self.forecast.outlook(self.rows[item], terms.in_stock)

    def _plain_demand(self, item: str, terms: Terms) -> Demand:
        """A period's demand, without regard to dates."""
        if given := self.given.of(item, terms.in_stock):
            return given.demand
        if history := self.learned.ordinary:
            return Demand.observed(history.demand[self.rows[item]])
        typed: Demand = self.project.typed_demand.value
        return typed

    def need(self, item: str, terms: Terms, review: int | None) -> Need:
        """A step's demand, to plan on at a review period or, with None, to choose one by.

        Built anew at each call: a catalogue's demand mixtures would fill the memory.
        """
        if terms.ended:
            return NO_NEED
        need = self._per_period(item, terms, review)
        demand, ceiling = need.demand, need.ceiling
        if terms.scale.on_days:
            demand = shared_out(demand, terms.scale.steps)
        if terms.shelf_life:
            fresh = demand.mean * (terms.lead_time.mean + terms.shelf_life)
            ceiling = min(ceiling, round(math.ceil(fresh / demand.step - 1e-6) * demand.step, 9))
        if self.forecast and not review:
            # Cost is flat around the best T, so levels far finer than the noise would waste time.
            steps = max(math.sqrt(demand.variance) // (_STEPS_PER_DEVIATION * demand.step), 1)
            return Need(replace(demand, step=steps * demand.step), math.nan, math.inf)
        return Need(demand, need.forecast, ceiling if review else math.inf)

    def _per_period(self, item: str, terms: Terms, review: int | None) -> Need:
        if not self.forecast:
            demand = self._plain_demand(item, terms)
            if not (lifts := self.lifts(item, terms)):
                return Need(demand, math.nan, math.inf)
            window = self.window(terms, review or self.likely_review(item, terms))
            return lifted_need(demand, window, lifts)
        if review:
            return self.outlook(item, terms).need(self.window(terms, review))
        # Neither today's weekday nor a passing event should choose how often to order.
        review = max(self.likely_review(item, terms), self.forecast.grid.size)
        return self._ordinary_outlook(item, terms).need(self.window(terms, review))

    def likely_review(self, item: str, terms: Terms) -> int:
        """The allowed T nearest to the economic order interval."""
        profile = self._profile(item, terms)
        holding = terms.costs.holding * (profile.usage or profile.mean)
        cycle = (
            math.sqrt(2 * terms.costs.order / holding) * terms.scale.steps if holding else math.inf
        )
        above = bisect_left(terms.reviews, cycle := min(cycle, terms.reviews[-1]))
        return min(terms.reviews[max(above - 1, 0) : above + 1], key=lambda t: abs(t - cycle))
