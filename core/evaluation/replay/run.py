"""Replay the end of a history, planning anew at intervals."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Ints, Mask
from core.errors import InputError
from core.evaluation.replay.decisions import POLICIES, decide
from core.evaluation.replay.stock_movement import ReplayedStock
from core.evaluation.run_options import LENGTH
from core.planning.catalogue import Catalogue
from core.planning.terms import Terms
from core.progress import Progress, counted, silent
from core.project.history import History
from core.project.periods import Scale
from core.project.project import Project
from core.project.times import Time
from core.project.words import Words
from core.wording import count_of

_FEWEST_PERIODS = 4
_PLANS_A_YEAR = 13


@dataclass(frozen=True, eq=False)
class Played:
    """One policy: sums by item, net stock by period and item, and its decision at each plan."""

    counts: dict[str, Floats]
    net_stock: NDArray[np.float32]
    levels: Floats
    reviews: Ints
    gaps: Floats
    in_lots: Mask


@dataclass(frozen=True)
class Outcome:
    """Costs are sums over the replay. Stock is the mean per period, summed over the items."""

    ordering_cost: float
    holding_cost: float
    overflow_cost: float
    shortage_cost: float
    total_cost: float
    fill_rate: float | None
    promised_fill_rate: float | None
    on_hand: float
    over_storage: float
    units_short: float
    orders: int


@dataclass(frozen=True, eq=False)
class Replay:
    """Periods `start` on of `history` were played, with a new plan every `interval`."""

    history: History
    words: Words
    scale: Scale
    terms: dict[str, Terms]
    start: int
    interval: int
    played: dict[str, Played]
    capacities: Floats

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {item: number for number, item in enumerate(self.terms)}

    @cached_property
    def with_current(self) -> list[str]:
        return [item for item, own in self.terms.items() if own.current_level is not None]

    def outcomes(self, items: Sequence[str]) -> dict[str, Outcome]:
        """By policy. The current levels are among them only if every one of `items` has one."""
        terms = [self.terms[item] for item in items]
        numbers = [self.numbers[item] for item in items]
        unfit = {
            "current": any(own.current_level is None for own in terms),
            "without_packs": not any(own.least_order for own in terms),
        }
        prices = np.array(
            [(c.order, c.holding, c.overflow, c.shortage) for c in (own.costs for own in terms)]
        )
        prices[:, 1:3] /= self.scale.steps
        return {
            name: _outcome({key: sums[numbers] for key, sums in played.counts.items()}, prices)
            for name, played in self.played.items()
            if not unfit.get(name)
        }


def run_replay(
    project: Project,
    length: int | None = None,
    seed: int = 0,
    progress: Progress = silent,
) -> Replay:
    """Play the last `length` periods. Every policy meets the same demand and lead times."""
    if project.demand is None:
        raise InputError("A replay needs a demand history. Open a demand file.")
    usual = Time(project.periods_per_year / _PLANS_A_YEAR)
    interval = (project.settings.replan_every or usual).whole_steps(project.scale)
    project = project.with_setting("replan_every", str(interval))
    plain = project.with_setting("demand_model", "empirical")
    catalogue = Catalogue(plain, progress)
    terms = _terms(catalogue, progress)
    if any(own.scale.on_days for own in terms.values()):
        catalogue = Catalogue(plain, progress, catalogue.learned, on_days=True)
        terms = _terms(catalogue, progress)
    # Its items meet their predecessors' sales too, and no booked order is played as a sale.
    history = catalogue.history
    assert history and project.demand
    start = _start(history, length)
    length = history.demand.shape[1] - start
    edges = np.round(np.arange(length + 1) * catalogue.scale.steps).astype(int).tolist()
    rows = [history.rows[item] for item in terms]
    used = {
        "current": any(own.current_level is not None for own in terms.values()),
        "without_packs": any(own.least_order for own in terms.values()),
    }
    stocks = {
        name: ReplayedStock(list(terms.values()), edges[-1], in_packs=name != "without_packs")
        for name in POLICIES
        if used.get(name, True)
    }
    leads = _lead_times(terms, rows, edges[-1], seed, progress)

    plans, made, spaces = math.ceil(length / interval), [], []
    for number in range(plans):

        def report(activity: str, done: int, total: int, number: int = number) -> None:
            progress("Replaying plan", number + 1, plans)

        first = number * interval
        past = project.demand.history.before(start + first)
        decisions, capacities = decide(
            project, past, terms, catalogue.learned, edges[first], report
        )
        made.append(
            {name: (d.levels, d.reviews, d.gaps, d.in_lots) for name, d in decisions.items()}
        )
        spaces.append(capacities)
        for period in range(first, min(first + interval, length)):
            report("", 0, 0)
            steps = range(edges[period], edges[period + 1])
            for step, demand in zip(
                steps, _spread(history.demand[rows, start + period], len(steps)), strict=True
            ):
                for name, stock in stocks.items():
                    stock.play(step, decisions[name], demand, leads[step], capacities)

    played = {
        name: Played(
            stock.counts,
            stock.net_stock[edges[:-1]],
            *map(np.array, zip(*(plan[name] for plan in made), strict=True)),
        )
        for name, stock in stocks.items()
    }
    return Replay(
        history=history,
        words=Words.of(project),
        scale=catalogue.scale,
        terms=terms,
        start=start,
        interval=interval,
        played=played,
        capacities=np.array(spaces),
    )


def _spread(demand: Floats, steps: int) -> Floats:
    """[step, item]: a period's demand, as evenly as whole units allow."""
    if steps == 1:
        return demand[None]
    running = np.linspace(0, 1, steps + 1)[:, None] * demand
    return np.diff(np.where(demand == np.round(demand), np.round(running), running), axis=0)


def _start(history: History, length: int | None) -> int:
    periods: int = history.demand.shape[1]
    if periods < _FEWEST_PERIODS:
        raise InputError(
            f"The history has only {count_of(periods, history.period)}. A replay needs at least "
            f"{_FEWEST_PERIODS}: some to plan from, and some to play."
        )
    if length is not None and length > periods - 2:
        raise InputError(
            f"{LENGTH.label}: the history has {count_of(periods, history.period)}, and the first "
            f"plan needs some of them. Give at most {periods - 2}.",
            LENGTH.name,
        )
    return periods - (length or min(periods // 2, round(history.periods_per_year)))


def _terms(catalogue: Catalogue, progress: Progress) -> dict[str, Terms]:
    """Costs and lead times of every item that can be planned. They do not depend on demand."""
    terms = {}
    for item in counted(catalogue.codes, "Checking items", progress):
        with suppress(InputError):
            if not (own := catalogue.terms(item)).ended:
                terms[item] = own
    if not terms:
        raise InputError("No item can be planned, so there is nothing to replay.")
    return terms


def _lead_times(
    terms: Mapping[str, Terms], rows: Sequence[int], length: int, seed: int, progress: Progress
) -> Ints:
    """By period and item. Each item has its own stream, whichever others are played."""
    leads = np.empty((length, len(terms)), dtype=np.int64)
    for number, own in enumerate(counted(list(terms.values()), "Drawing lead times", progress)):
        draws = np.random.default_rng([seed, rows[number]]).random(length)
        index = np.searchsorted(np.cumsum(own.lead_time.chances)[:-1], draws, side="right")
        leads[:, number] = own.lead_time.periods[index]
    return leads


def _outcome(counts: Mapping[str, Floats], prices: Floats) -> Outcome:
    own = counts["on_hand"] - counts["over_storage"]
    amounts = (counts["orders"], own, counts["over_storage"], counts["short"])
    order, holding, overflow, shortage = (
        float(a @ p) for a, p in zip(amounts, prices.T, strict=True)
    )
    demand, short, promised = (float(counts[key].sum()) for key in ("demand", "short", "promised"))
    periods = np.maximum(counts["periods"], 1)
    return Outcome(
        ordering_cost=order,
        holding_cost=holding,
        overflow_cost=overflow,
        shortage_cost=shortage,
        total_cost=order + holding + overflow + shortage,
        fill_rate=1 - short / demand if demand else None,
        promised_fill_rate=promised / demand if demand and not math.isnan(promised) else None,
        on_hand=float((counts["on_hand"] / periods).sum()),
        over_storage=float((counts["over_storage"] / periods).sum()),
        units_short=short,
        orders=int(counts["orders"].sum()),
    )
