"""A history as it would have been without its events, and what those events did."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Mask
from core.forecast import rhythm
from core.forecast.blocks import Grid, ratio
from core.forecast.events.baseline import Baseline, baseline_of
from core.forecast.events.cells import Cells, Placed, cells_by_name
from core.forecast.events.effects import Effect, Occasions, effect_of
from core.forecast.events.sold_out import demand_behind
from core.forecast.sales import steps_and_quanta
from core.progress import Progress
from core.project.history import History
from core.project.tables import CLOSED, OUT_OF_STOCK

_ROUNDS = 6  # baselines, effects and sold-out demand each rest on the others
_LEAST_MULTIPLE = 0.25  # scaling up less than this would be mostly noise
_LEAST_ORDINARY = 0.25  # of an item's periods: with fewer, its blurred ones cannot be spared


def without_events(
    history: History, events: Sequence[Placed], progress: Progress
) -> tuple[History, dict[str, Effect]]:
    """The effects are by name, for the names that the history says anything of."""
    if history.dates is None or not (named := cells_by_name(history, events)):
        return history, {}
    rows = np.unique(np.concatenate([cells.rows for cells in named.values()]))
    named = {name: replace(c, rows=np.searchsorted(rows, c.rows)) for name, c in named.items()}
    grid = Grid.of(history.demand.shape[1], history.periods_per_year)
    past = _Past(history.demand[rows], named, grid)
    rounds = _ROUNDS if past.sold_out.any() or len(past.named) > 1 else 1
    for number in range(rounds):
        progress("Taking out events", number, rounds)
        if not number or past.sold_out.any():
            baseline = past.baseline()
        past.learn(baseline)
        past.fill_in(baseline)
    demand = history.demand.copy()
    demand[rows] = past.ordinary(baseline)
    effects = {name: replace(own, rows=rows[own.rows]) for name, own in past.effects.items()}
    return replace(history, demand=demand), effects


class _Past:
    """Arrays [item, period]. `demand` is `sales` with the sold-out periods filled in."""

    def __init__(self, sales: Floats, named: dict[str, Cells], grid: Grid) -> None:
        self.sales, self.size = sales, grid.size
        self.open, self.sold_out = np.ones_like(sales), np.zeros_like(sales)
        if cells := named.get(CLOSED):
            self.open[cells.at] = 1 - cells.shares
        if cells := named.get(OUT_OF_STOCK):
            self.sold_out[cells.at] = cells.shares
        self.named = {n: cells for n, cells in named.items() if n not in (CLOSED, OUT_OF_STOCK)}
        self.plain = np.ones(sales.shape, dtype=bool)
        for cells in self.named.values():
            self.plain[cells.at] = False
        self.started: Mask = np.logical_or.accumulate(sales > 0, axis=1)
        self.demand = np.where((self.sold_out > 0) & (sales == 0), np.nan, sales)
        self.steps = steps_and_quanta(sales)[0]
        self.shares = self._weekdays(grid)
        self.effects: dict[str, Effect] = {}
        # What all events multiply demand by, the variance of its logarithm, and each name's part.
        self.multiples, self.doubts = self.open.copy(), np.zeros_like(sales)
        self._parts = {name: np.ones(len(cells.rows)) for name, cells in self.named.items()}

    def _weekdays(self, grid: Grid) -> Floats:
        plain = self.plain & (self.open == 1) & (self.sold_out == 0)
        weeks = rhythm.whole_weeks(grid.fold(np.where(plain, self.sales, np.nan)))
        usual = rhythm.day_shares(rhythm.all_together(weeks)[None], np.ones(grid.size) / grid.size)
        days = np.arange(-self.sales.shape[1], 0) % grid.size
        return grid.size * rhythm.day_shares(weeks, usual[0])[:, days]

    def baseline(self) -> Baseline:
        counts = self.plain & self.started & ~np.isnan(self.demand)
        return baseline_of(self.demand, self.open * counts, self.shares, self.size)

    def learn(self, baseline: Baseline) -> None:
        """One name at a time, given the others: events that coincide share one rise."""
        self.doubts[:] = 0
        for name, cells in self.named.items():
            others = self.multiples[cells.at] / self._parts[name]
            if seen := self._occasions(cells, baseline, others):
                self.effects[name] = effect_of(seen)
            factors, doubts = np.ones(len(others)), np.zeros(len(others))
            if name in self.effects:
                learned, doubts = self.effects[name].of(cells.rows)
                # A given factor is used, but is the less sure the more the sales disagree.
                misses = np.nan_to_num(1 - cells.factors / learned)
                factors, doubts = learned, np.hypot(doubts, misses)
            factors = np.where(np.isnan(cells.factors), factors, cells.factors)
            part = self._parts[name] = np.maximum(1 + cells.shares * (factors - 1), 1e-6)
            self.multiples[cells.at] = others * part
            self.doubts[cells.at] += (doubts * cells.shares * factors / part) ** 2

    def _occasions(self, cells: Cells, baseline: Baseline, others: Floats) -> Occasions | None:
        usual, demand = baseline.units[cells.at] * others, self.demand[cells.at]
        # A sold-out period that did not even reach the baseline says nothing of the event.
        told = (self.sold_out[cells.at] == 0) | (self.sales[cells.at] > usual)
        told &= self.started[cells.at] & ~np.isnan(demand) & (usual > 0)
        if not told.any():
            return None
        _, first, number = np.unique(cells.occasions[told], return_index=True, return_inverse=True)
        extra, whole, exposed = (
            np.bincount(number, values[told]).astype(float)
            for values in (demand - usual, usual, usual * cells.shares)
        )
        rows = cells.rows[told][first]
        growth = baseline.dispersion[rows] * exposed
        noise = baseline.dispersion[rows] * whole + baseline.error[rows] * whole**2
        return Occasions(rows, extra, exposed, noise, growth)

    def fill_in(self, baseline: Baseline) -> None:
        at = np.nonzero((self.sold_out > 0) & self.started & ~np.isnan(self.sales))
        means, steps = baseline.units[at] * self.multiples[at], self.steps[at[0]]
        # Sales that are cut off at the stock look steadier than demand is.
        dispersions = np.maximum(baseline.dispersion[at[0]], steps) + means * self.doubts[at]
        self.demand[at] = demand_behind(
            self.sales[at], self.sold_out[at], means, dispersions, steps
        )

    def ordinary(self, baseline: Baseline) -> Floats:
        """Demand over its multiple, in the item's own steps."""
        # Where an event's own doubt exceeds the item's noise, dividing would pass it on as noise.
        blurred = self.doubts * baseline.units * self.size > baseline.dispersion[:, None]
        known = self.started & ~np.isnan(self.demand)
        spared = (known & ~blurred).sum(axis=1) >= _LEAST_ORDINARY * known.sum(axis=1)
        unknown = np.isnan(self.demand) | (self.multiples < _LEAST_MULTIPLE)
        unknown |= blurred & spared[:, None]
        changed = ~unknown & ((self.multiples != 1) | (self.sold_out > 0))
        counts = ratio(np.where(changed, self.demand, 0), self.multiples * self.steps[:, None])
        # Rounding the running total keeps a slow item's sum.
        total = counts.cumsum(axis=1)
        whole = np.diff(np.maximum(total.round(), total > 0), prepend=0) * self.steps[:, None]
        demand = np.where(unknown, np.nan, np.where(changed, whole.round(9), self.sales))
        return np.where((demand > 0).any(axis=1, keepdims=True), demand, self.sales)
