"""A history as it would have been without its events, and what those events did."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Mask
from core.forecast import rhythm
from core.forecast.blocks import Grid, ratio
from core.forecast.events.baseline import REACH, baseline_of, in_blocks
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
    for number in range(_ROUNDS):
        progress("Taking out events", number, _ROUNDS)
        past.learn()
        past.fill_in()
    demand = history.demand.copy()
    demand[rows] = past.ordinary()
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
        self._known = self.started & ~np.isnan(self.demand)
        self.baseline = self._baseline()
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

    def _baseline(self) -> Floats:
        exposure = self.open * self.shares * (self.plain & self._known)
        return baseline_of(self.demand, exposure, self.size) * self.shares

    def _dispersion(self, size: int, counted: Mask) -> Floats:
        """By item: the variance of the demand of `size` periods, over its mean."""
        demand = np.where(counted, self.demand, 0)
        misses = demand - counted * self.baseline * self.multiples
        return ratio((in_blocks(misses, size) ** 2).sum(axis=1), demand.sum(axis=1))

    def learn(self) -> None:
        """One name at a time, given the others: events that coincide share one rise."""
        self.doubts[:] = 0
        # Were only ordinary periods to count as noise, an item whose one large order happened to
        # fall in an event would pass for a sure witness.
        noise = self._dispersion(self.size, self._known)
        for name, cells in self.named.items():
            others = self.multiples[cells.at] / self._parts[name]
            if seen := self._occasions(cells, noise, others):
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

    def _occasions(self, cells: Cells, dispersion: Floats, others: Floats) -> Occasions | None:
        usual, demand = self.baseline[cells.at] * others, self.demand[cells.at]
        # A sold-out period that did not even reach the baseline says nothing of the event.
        told = (self.sold_out[cells.at] == 0) | (self.sales[cells.at] > usual)
        told &= self._known[cells.at] & (usual > 0) & (others >= _LEAST_MULTIPLE)
        if not told.any():
            return None
        _, first, number = np.unique(cells.occasions[told], return_index=True, return_inverse=True)
        extra, whole, exposed = (
            np.bincount(number, values[told]).astype(float)
            for values in (demand - usual, usual, usual * cells.shares)
        )
        rows = cells.rows[told][first]
        # The baseline errs too, the more so over a long event.
        spread = 1 + np.bincount(number) / (2 * REACH * self.size)
        return Occasions(rows, extra, exposed, *dispersion[rows] * (whole * spread, exposed))

    def fill_in(self) -> None:
        if not self.sold_out.any():
            return
        at = np.nonzero((self.sold_out > 0) & self.started & ~np.isnan(self.sales))
        means, steps = self.baseline[at] * self.multiples[at], self.steps[at[0]]
        # Sales that are cut off at the stock look steadier than demand is.
        noise = self._dispersion(1, self._known & self.plain)[at[0]]
        dispersions = np.maximum(noise, steps) + means * self.doubts[at]
        self.demand[at] = demand_behind(
            self.sales[at], self.sold_out[at], means, dispersions, steps
        )
        self._known = self.started & ~np.isnan(self.demand)
        self.baseline = self._baseline()

    def ordinary(self) -> Floats:
        """Demand over its multiple, in the item's own steps."""
        # Where an event's own doubt exceeds the item's noise, dividing would pass it on as noise.
        known = self._known
        noise = self._dispersion(self.size, known & self.plain)
        blurred = self.doubts * self.baseline * self.size > noise[:, None]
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
