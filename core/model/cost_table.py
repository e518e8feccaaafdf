"""The cost of every S and T for several like items at once, and what all models share in it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import LeadTime
from core.model.problem import Problem
from core.model.shortage import expected_shortage
from core.model.stock_left import RELATIVE_NOISE, stock_left, value_at

_DEFAULT_REVIEW_COUNT = 30
_TIE = 1e-12


class CostTable(ABC):
    """A model is a subclass that gives on hand and over-storage. The rest defaults to the paper's.

    Arrays are [row, item, cell], with a row for each of `reviews` (ascending) and a cell for each
    of an item's `levels`, which are one of `units` apart. The items have equally many scenarios.
    Of their table G, `left` is G_T, `at_delivery` is G_0 as [item, cell], and `mean_left` is the
    mean of G_0 to G_{T-1}. These, `on_hand` and `shortage` (per cycle) are in units. `periods` is
    T as a column, and costs and other facts have an entry for each item.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    title: ClassVar[str]
    simulated_as: ClassVar[str] = "paper_total_cost"
    """The simulator's estimate that counts costs as this model does."""

    def __init__(
        self, problems: Sequence[Problem], reviews: Sequence[int], cells: int, units: Floats
    ) -> None:
        self.problems, self.units = problems, units
        self.demands = [problem.demand for problem in problems]
        self.reviews: Ints = np.asarray(reviews, dtype=np.int64)
        self.periods: Floats = self.reviews[:, None].astype(float)
        edges = sorted({0, 1, *reviews, *(review + 1 for review in reviews)})
        sums, rows = stock_left(problems, edges, cells, units), np.searchsorted(edges, reviews)
        self.at_delivery, self.left = sums[0], sums[rows]
        self.mean_left = _sums_before(sums, rows.tolist(), 1 / self.reviews)
        self.cells = int(self.left.shape[2])
        self.levels: Floats = units[:, None] * np.arange(self.cells)
        self.noise: Floats = RELATIVE_NOISE * self.cells * units

        def each(values: list[float]) -> Floats:
            return np.array(values, dtype=np.float64)

        self.mean = each([demand.mean for demand in self.demands])
        self.mean_lead = each([problem.lead_time.mean for problem in problems])
        self.capacity = each([problem.capacity for problem in problems])
        self.per_order = each([problem.costs.order for problem in problems])
        self.holding = each([problem.costs.holding for problem in problems])
        self.surcharge = each([problem.costs.surcharge for problem in problems])
        self.per_short = each([problem.costs.shortage for problem in problems])
        self.has_target = np.array([problem.fill_rate is not None for problem in problems])
        self.target = each([problem.fill_rate or 0 for problem in problems])
        self.ceiling = each([problem.ceiling for problem in problems]) + units * 1e-6

        self.on_hand, self.shortage = self.mean_on_hand(), self.shortage_per_cycle()
        all_fits = (self.surcharge == 0) | (self.capacity >= self.levels[:, -1])
        self._stock_is_free = (self.holding == 0) & all_fits
        if self._stock_is_free.any():
            # Only the order cost is left once nothing runs short, and rounding could swamp it.
            none_short = np.where(self._stock_is_free, self.noise, -np.inf)[:, None]
            self.shortage[self.shortage <= none_short] = 0
        self.orders = self.orders_per_period(self.periods)
        self.ordering_cost, self.stock_cost, self.total_cost = self.costs()

    def costs(self) -> tuple[Floats, Floats, Floats]:
        """Eqs. 6, 9 and 17: TC = C_P / T + C_H E_OH + (C_O - C_H) E_O + C_S E_S / T.

        Gives the ordering cost [row, item], that of holding and rent, and the total, per period.
        """
        ordering = self.per_order * self.orders
        stock = self.holding[:, None] * self.on_hand
        for item in np.flatnonzero(self.capacity < self.levels[:, -1]).tolist():
            stock[:, item] += self.surcharge[item] * self.over_storage(item)
        total = self.shortage * (self.per_short / self.periods)[..., None]
        total += stock
        total += ordering[..., None]
        return ordering, stock, total

    @abstractmethod
    def mean_on_hand(self) -> Floats:
        """E_OH, which includes the stock in rented space."""

    @abstractmethod
    def over_storage(self, item: int) -> Floats:
        """[row, cell]: one item's E_O, its stock in rented space."""

    @abstractmethod
    def stock_at(self, row: int, item: int, level: float) -> tuple[float, float]:
        """E_OH and E_O at a level that need not be in the table."""

    def shortage_per_cycle(self) -> Floats:
        mean, review = self.mean[:, None], self.periods[..., None]
        return expected_shortage(self.left, self.levels, mean, self.mean_lead[:, None], review)

    def orders_per_period(self, periods: Floats) -> Floats:
        """[row, item], for any column of T. The paper pays for an order at every review."""
        return np.ones(len(self.problems)) / periods

    @classmethod
    def first_review(cls, lead_time: LeadTime) -> int:
        """The paper assumes T above the longest lead time."""
        return lead_time.longest + 1

    @classmethod
    def default_reviews(cls, lead_time: LeadTime) -> tuple[int, ...]:
        first = cls.first_review(lead_time)
        return tuple(range(first, first + _DEFAULT_REVIEW_COUNT))

    def within_level_range(self, cost: Floats) -> Floats:
        """`cost`, but infinite outside x_min to x_max: the only levels that the paper tries."""
        smallest, slack = np.array([demand.smallest for demand in self.demands]), self.units * 1e-6
        shortest = np.array([problem.lead_time.shortest for problem in self.problems])
        lowest = smallest * (shortest + self.periods) - slack
        highest = self.most_demand + slack
        inside = (self.levels >= lowest[..., None]) & (self.levels <= highest[..., None])
        return np.where(inside, cost, np.inf)

    @cached_property
    def most_demand(self) -> Floats:
        """[row, item]: x_max. No level above it ever runs short."""
        largest = np.array([demand.largest for demand in self.demands])
        on_grid: Floats = np.ceil(np.round(largest / self.units, 9)) * self.units
        longest = np.array([problem.lead_time.longest for problem in self.problems])
        most: Floats = (longest + self.periods) * on_grid
        return most

    @cached_property
    def tolerated(self) -> Floats:
        """[row, item]: the shortage per cycle that the fill-rate target allows, or the ceiling."""
        allowed = np.where(self.has_target, (1 - self.target) * self.mean * self.periods, np.inf)
        capped = np.flatnonzero(self.ceiling < self.levels[:, -1])
        highest = (self.ceiling[capped] / self.units[capped]).astype(np.int64)
        allowed[:, capped] = np.maximum(allowed[:, capped], self.shortage[:, capped, highest])
        return allowed

    @cached_property
    def allowed_cost(self) -> Floats:
        """`total_cost`, but infinite where the model, the target or the ceiling rules S out."""
        cost = self.within_level_range(self.total_cost)
        if self.has_target.any():
            cost = np.where(self.shortage <= (self.tolerated + self.noise)[..., None], cost, np.inf)
        if (self.ceiling < self.levels[:, -1]).any():
            cost = np.where(self.levels <= self.ceiling[:, None], cost, np.inf)
        return cost

    def tolerance(self, costs: Floats) -> Floats:
        """For costs [..., item]: how far rounding alone may part two equal ones."""
        per_unit = np.where(self._stock_is_free, 0, self.per_short) + self.holding + self.surcharge
        return _TIE * np.abs(np.where(np.isfinite(costs), costs, 0)) + per_unit * self.noise

    def read(self, units: Floats, item: int, level: float, slope_beyond: float = 1) -> float:
        """One item's row of `units` at any level, with what is only rounding noise as 0."""
        value = value_at(units, self.units.item(item), level, slope_beyond)
        return value if value > self.noise.item(item) else 0.0


Model = type[CostTable]


def _sums_before(table: Floats, rows: Sequence[int], weights: Floats) -> Floats:
    """The sum of the table's rows before each of `rows`, times its weight."""
    sums = np.empty((len(rows), *table.shape[1:]))
    total, done = np.zeros(table.shape[1:]), 0
    for out, row, weight in zip(sums, rows, weights.tolist(), strict=True):
        for skipped in table[done:row]:
            total += skipped
        np.multiply(total, weight, out=out)
        done = row
    return sums
