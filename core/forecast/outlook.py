"""One item's demand ahead: period by period, and as the mixture that a policy is priced on."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.arrays import Floats, Ints
from core.forecast.counts import tabulate
from core.forecast.lifts import Lifts, doubted
from core.model.distribution import Demand, LeadTime

SPANS = np.array([1.0, 2, 3, 4, 6, 8, 10, 13, 18, 26, 52, 104])
"""The numbers of blocks ahead for which an item's scenarios are kept."""

_BAND = (0.1, 0.9)
_RECORD_MULTIPLE, _FORECAST_MULTIPLE = 2.5, 3
CEILING_RULE = (
    f"{_RECORD_MULTIPLE} times the most that the item has sold in a lead time and a review period, "
    f"less if it has faded since, and {_FORECAST_MULTIPLE} times its forecast at least"
)
_SPARE_UNITS = 2  # so that a slow item can reach a high target
_ALIKE = 1.15  # windows within this ratio of each other are priced as one
_MOST_GROUPS = 3
_NOTHING = 1e-9
_SPAN_LIST: list[float] = SPANS.tolist()
_SPAN_OF_BLOCK = np.searchsorted(SPANS, np.arange(SPANS[-1]), side="right")


@dataclass(frozen=True)
class Window:
    """What a level must cover: the lead time and `review`, from `start` periods after the history.

    If the level stays in use for a `life` of several reviews, it must cover each of their windows.
    The lead time and the review count in steps, of which a period has `steps`.
    """

    start: float
    lead_time: LeadTime
    review: int
    life: float = 0
    steps: float = 1

    @property
    def length(self) -> float:
        """In periods."""
        return (self.lead_time.mean + self.review) / self.steps

    @property
    def cycle(self) -> float:
        """The review, in periods."""
        return self.review / self.steps

    @property
    def longest(self) -> float:
        return (self.lead_time.longest + self.review) / self.steps

    @cached_property
    def starts(self) -> Floats:
        """Of each window in the level's life, counted from the start of the first one's period."""
        return self.start - int(self.start) + np.arange(0, self.life or 1e-9, self.cycle)

    @cached_property
    def periods(self) -> int:
        """How many periods the windows touch, at most."""
        return int(self.starts[-1]) + math.ceil(self.longest) + 1

    @cached_property
    def _ends(self) -> Floats:
        """[window, lead time]."""
        return self.starts[:, None] + (self.lead_time.periods + self.review) / self.steps

    def sums(self, moments: Floats, running: Floats) -> Floats:
        """What a running total gains in each window, over the lead times."""
        ends = np.interp(self._ends, moments, running)
        sums: Floats = ends @ self.lead_time.chances - np.interp(self.starts, moments, running)
        return sums

    def lifted(self, units: Floats, lifts: Lifts) -> tuple[Floats, float]:
        """The sum of `units` in each window under the events ahead, and the doubt they add."""
        moments, *running = lifts.running(int(self.start), units)
        totals, deviations = (np.maximum(self.sums(moments, own), 0) for own in running)
        return totals, float(deviations.sum() / (totals.sum() or 1))


@dataclass(frozen=True, eq=False)
class Need:
    """`forecast` is the units expected in the first window. No level may exceed `ceiling`."""

    demand: Demand
    forecast: float
    ceiling: float


NO_NEED = Need(Demand.of([(0, 1)]), 0.0, math.inf)


def lifted_need(demand: Demand, window: Window, lifts: Lifts) -> Need:
    """For demand that has no forecast: its values, scaled by the events in the window."""
    totals, doubt = window.lifted(np.ones(window.periods), lifts)
    if totals.max() < _NOTHING:
        return NO_NEED
    scales, shares = _levels(totals / window.length, doubt)
    values = np.concatenate(scales[:, None, None] * demand.values).round(9)
    chances, weights = np.tile(demand.chances, (len(scales), 1)), np.outer(shares, demand.weights)
    scaled = Demand(values, chances, weights.ravel(), demand.step)
    return Need(scaled, demand.mean * totals.item(0), math.inf)


@dataclass(frozen=True, eq=False)
class Outlook:
    """`rates` is the demand of a block outside any season, up to each of `SPANS`.

    `season` has a multiple for each block of the year ahead, `day_shares` split a block, and
    `month_cycle` has a multiple for each period ahead.
    `scenarios` is [span, multiple of the mean | excess | weight, scenario], in counts of `unit`;
    it is None for demand that never varies. `records` is the most ever sold in each span,
    and no level may hold the demand of more than `longest_cover` periods.
    `lifts` are the events ahead.
    """

    rates: Floats
    season: Floats
    day_shares: Floats
    month_cycle: Floats
    scenarios: Floats | None
    records: Floats
    longest_cover: float
    unit: float
    step: float
    lifts: Lifts | None = None

    def expected(self, first: int, periods: int) -> Floats:
        """Units in each period, counted from 0 for the first after the history."""
        units = self.ordinary(first, periods)
        return self.lifts.over(first, units, np.arange(periods + 1.0))[0] if self.lifts else units

    def ordinary(self, first: int, periods: int) -> Floats:
        """As `expected`, were there no events."""
        cycles = len(self.season), len(self.day_shares), len(self.month_cycle)
        span, block, day, of_month = _places(first, periods, *cycles)
        units: Floats = self.rates[span] * self.season[block] * self.day_shares[day]
        return units * self.month_cycle[of_month]

    def forecast(self, first: int, count: int, size: int) -> Floats:
        """[expected | low | high, stretch] for `count` stretches of `size` periods.

        A stretch's demand lies between its low and high four times in five.
        """
        rows = np.tile(self.expected(first, count * size).reshape(count, size).sum(axis=1), (3, 1))
        doubts = np.zeros(count)
        if self.lifts:
            edges = size * np.arange(count + 1.0)
            doubts = self.lifts.over(first, self.ordinary(first, count * size), edges)[1]
        for stretch in np.flatnonzero(rows[0] > 0).tolist() if self.scenarios is not None else ():
            multiples, excesses, weights = self._scenarios_at(size + 2 * (first + stretch * size))
            scales, shares = doubted(doubts[stretch])
            multiples, weights = np.kron(scales, multiples), np.kron(shares, weights)
            excesses = np.tile(excesses, len(scales))
            counts, chances = tabulate(multiples * rows[0, stretch] / self.unit, excesses)
            order = counts.argsort(axis=None)
            below = (chances * weights[:, None]).ravel()[order].cumsum()
            rows[1:, stretch] = counts.ravel()[order][below.searchsorted(_BAND)] * self.unit
        return rows

    def need(self, window: Window) -> Need:
        if self.scenarios is None:
            steady = self.rates[:1, None] / len(self.day_shares)
            demand = Demand(steady.round(9), np.ones((1, 1)), np.ones(1), self.step)
            if self.lifts:
                return lifted_need(demand, window, self.lifts)
            return Need(demand, demand.mean * window.length, math.inf)

        totals = ordinary = self._ordinary_totals(window)
        doubt = 0.0
        if self.lifts:
            totals, doubt = self._lifted_totals(window, self.lifts)
        if not (most := max(totals.tolist())) > 0:
            return NO_NEED
        means = totals / window.length

        # A level wanders as far by the middle of a late window as over a much longer early one.
        reach = window.length + 2 * window.start + window.cycle * (len(totals) - 1) / 2
        multiples, excesses, weights = self._scenarios_at(reach)
        if len(means) > 1 or doubt:
            means, shares = _levels(means, doubt)
            means = np.maximum(means, _NOTHING * means.max())
            excesses, weights = np.tile(excesses, len(means)), np.outer(shares, weights).ravel()
        counts, chances = tabulate((means[:, None] / self.unit * multiples).ravel(), excesses)
        demand = Demand(counts * self.unit, chances, weights, self.step)
        lift = max(most / max(ordinary.tolist()), 1)
        return Need(demand, float(totals[0]), self._ceiling(window, most, lift))

    def rate_in(self, window: Window) -> float:
        """A block's demand around the middle of a window, without season."""
        block = int(window.start + window.length / 2) // len(self.day_shares)
        return self.rates.item(_SPAN_OF_BLOCK.take(block, mode="clip"))

    def season_in(self, start: float, periods: float) -> Floats:
        """The season's multiple for each period that a stretch of time touches."""
        first, cycles = int(start), (len(self.season), len(self.day_shares), 1)
        return self.season[_places(first, math.ceil(start + periods) - first, *cycles)[1]]

    def totals(self, window: Window) -> Floats:
        """The units expected in each window of the level's life, over the lead times."""
        if self.lifts:
            return self._lifted_totals(window, self.lifts)[0]
        return self._ordinary_totals(window)

    def _lifted_totals(self, window: Window, lifts: Lifts) -> tuple[Floats, float]:
        return window.lifted(self.ordinary(int(window.start), window.periods), lifts)

    def _ordinary_totals(self, window: Window) -> Floats:
        running = np.zeros(window.periods + 1)
        self.ordinary(int(window.start), window.periods).cumsum(out=running[1:])
        return window.sums(np.arange(len(running), dtype=float), running)

    def _ceiling(self, window: Window, forecast: float, lift: float) -> float:
        blocks = window.longest / len(self.day_shares)
        below, share = _between_spans(blocks)
        record = (1 - share) * self.records.item(below) + share * self.records.item(below + 1)
        record *= max(blocks / _SPAN_LIST[-1], 1)
        season = self.season_in(window.start, window.length + max(window.life - window.cycle, 0))
        lasting = forecast / window.length * self.longest_cover
        by_record = min(_RECORD_MULTIPLE * record * max(season.tolist()) * lift, lasting)
        most = max(by_record, _FORECAST_MULTIPLE * forecast) + _SPARE_UNITS * self.step
        return round(math.ceil(most / self.step - 1e-6) * self.step, 9)

    def _scenarios_at(self, periods: float) -> Floats:
        assert self.scenarios is not None
        below, share = _between_spans(periods / len(self.day_shares))
        near, far = self.scenarios[below], self.scenarios[below + 1]
        mixed: Floats = near + share * (far - near)
        mixed[0] /= mixed[0] @ mixed[2]
        return mixed


@lru_cache(maxsize=256)
def _places(first: int, periods: int, blocks: int, days: int, cycle: int) -> tuple[Ints, ...]:
    """Each period's span, block of the year, day of the block and place in the month's cycle."""
    period = np.arange(first, first + periods)
    block, day = np.divmod(period, days)
    return _SPAN_OF_BLOCK.take(block, mode="clip"), block % blocks, day, period % cycle


def _between_spans(blocks: float) -> tuple[int, float]:
    """The span at or below `blocks`, and the share of the way to the next."""
    below = min(max(bisect_right(_SPAN_LIST, blocks), 1), len(_SPAN_LIST) - 1) - 1
    low, high = _SPAN_LIST[below : below + 2]
    return below, min(max((blocks - low) / (high - low), 0), 1)


def _levels(means: Floats, doubt: float) -> tuple[Floats, Floats]:
    """The levels to price for the windows' `means`, if each is in `doubt`, and their chances."""
    (means, shares), (scales, chances) = _grouped(means), doubted(doubt)
    return np.outer(means, scales).ravel(), np.outer(shares, chances).ravel()


def _grouped(means: Floats) -> tuple[Floats, Floats]:
    """A few means that stand for those of many windows, and each one's share of them."""
    lowest, highest = means.min(), means.max()
    if highest <= _ALIKE * lowest:
        return means.mean(keepdims=True), np.ones(1)
    places = np.minimum((means - lowest) / (highest - lowest) * _MOST_GROUPS, _MOST_GROUPS - 1)
    _, group, counts = np.unique(places.astype(int), return_inverse=True, return_counts=True)
    return np.bincount(group, means) / counts, counts / len(means)
