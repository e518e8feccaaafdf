"""The costs of every policy in a table, for several like items at once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from core.model.distribution import Floats, Ints
from core.model.models import Model, mean_based_stock
from core.model.problem import Problem
from core.model.stock_left import RELATIVE_NOISE, shifted

_TIE = 1e-12


class Stack:
    """Arrays [row, item, cell], with a row for each of `reviews` (ascending).

    The items have the same lead time and equally many scenarios. `left` holds their stock tables,
    each in its own one of `units`. `on_hand` and `shortage` (per cycle) are in units. `stock_cost`
    is holding and overflow together; it, `ordering_cost` [row, item] and `total_cost` are per
    period. `periods` is T as a column, and the costs and other facts have an entry for each item.
    """

    def __init__(
        self,
        problems: Sequence[Problem],
        model: Model,
        reviews: Sequence[int],
        left: Floats,
        units: Floats,
    ) -> None:
        self.problems, self.model, self.left, self.units = problems, model, left, units
        self.lead_time = problems[0].lead_time
        self.reviews: Ints = np.asarray(reviews, dtype=np.int64)
        self.periods: Floats = self.reviews[:, None].astype(float)
        self.cells = int(left.shape[2])
        self.levels: Floats = units[:, None] * np.arange(self.cells)
        self.noise: Floats = RELATIVE_NOISE * self.cells * units

        def each(values: list[float]) -> Floats:
            return np.array(values, dtype=np.float64)

        self.mean = each([problem.demand.mean for problem in problems])
        self.capacity = each([problem.capacity for problem in problems])
        self.per_order = each([problem.costs.order for problem in problems])
        self.holding = each([problem.costs.holding for problem in problems])
        self.surcharge = each([problem.costs.surcharge for problem in problems])
        self.per_short = each([problem.costs.shortage for problem in problems])
        self.has_target = np.array([problem.fill_rate is not None for problem in problems])
        self.target = each([problem.fill_rate or 0 for problem in problems])
        self.ceiling = each([problem.ceiling for problem in problems]) + units * 1e-6

        all_fits = (self.surcharge == 0) | (self.capacity >= self.levels[:, -1])
        self._stock_is_free = (self.holding == 0) & all_fits

        self.on_hand = self._on_hand()
        self.shortage = self._shortage()
        self.orders = self.orders_at(self.periods)
        self.ordering_cost: Floats = self.per_order * self.orders
        self.stock_cost: Floats = self.holding[:, None] * self.on_hand
        for item in np.flatnonzero(self.capacity < self.levels[:, -1]).tolist():
            self.stock_cost[:, item] += self.surcharge[item] * self.over_storage(item)
        self.total_cost: Floats = self.shortage * (self.per_short / self.periods)[..., None]
        self.total_cost += self.stock_cost
        self.total_cost += self.ordering_cost[..., None]

    def over_storage(self, item: int) -> Floats:
        """[row, cell]: one item's stock in rented space."""
        if self.model.mean_leads:
            return self._mean_based[item][1]
        return shifted(self.on_hand[:, item], float(self.capacity[item] / self.units[item]))

    def orders_at(self, periods: Floats) -> Floats:
        """[row, item]: orders per period, for any column of review periods."""
        if self.model.paper:
            return np.ones(len(self.problems)) / periods
        zero_chances, weights = self._scenarios
        placed: Floats = ((1 - zero_chances ** periods[..., None]) * weights).sum(axis=2)
        return placed / periods

    @cached_property
    def most_demand(self) -> Floats:
        """[row, item]: x_max. No level above it ever runs short."""
        largest = np.array([problem.demand.largest for problem in self.problems])
        on_grid: Floats = np.ceil(np.round(largest / self.units, 9)) * self.units
        return (self.lead_time.longest + self.periods) * on_grid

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
        cost = self.total_cost
        if self.model.paper:
            smallest = np.array([problem.demand.smallest for problem in self.problems])
            slack = self.units * 1e-6
            lowest = smallest * (self.lead_time.shortest + self.periods) - slack
            highest = self.most_demand + slack
            inside = (self.levels >= lowest[..., None]) & (self.levels <= highest[..., None])
            cost = np.where(inside, cost, np.inf)
        if self.has_target.any():
            cost = np.where(self.shortage <= (self.tolerated + self.noise)[..., None], cost, np.inf)
        if (self.ceiling < self.levels[:, -1]).any():
            cost = np.where(self.levels <= self.ceiling[:, None], cost, np.inf)
        return cost

    def tolerance(self, costs: Floats) -> Floats:
        """For costs [..., item]: how far rounding alone may part two equal ones."""
        per_unit = np.where(self._stock_is_free, 0, self.per_short) + self.holding + self.surcharge
        return _TIE * np.abs(np.where(np.isfinite(costs), costs, 0)) + per_unit * self.noise

    @cached_property
    def _scenarios(self) -> tuple[Floats, Floats]:
        demands = [problem.demand for problem in self.problems]
        zero_chances = np.array([demand.zero_chances for demand in demands])
        return np.minimum(zero_chances, 1), np.array([demand.weights for demand in demands])

    @cached_property
    def _mean_based(self) -> list[tuple[Floats, Floats]]:
        leads = self.model.mean_leads(self.lead_time) if self.model.mean_leads else []
        return [
            mean_based_stock(problem, leads, self.periods, levels)
            for problem, levels in zip(self.problems, self.levels, strict=True)
        ]

    def _on_hand(self) -> Floats:
        """Eqs. 11-16 collapse to the mean of the table's rows 0 to T - 1."""
        if self.model.mean_leads:
            return np.stack([on_hand for on_hand, _ in self._mean_based], axis=1)
        on_hand = np.empty((len(self.reviews), *self.levels.shape))
        total, done = np.zeros(self.levels.shape), 0
        for row, review in zip(on_hand, self.reviews.tolist(), strict=True):
            total += self.left[done] if review == done + 1 else self.left[done:review].sum(axis=0)
            np.multiply(total, 1 / review, out=row)
            done = review
        return on_hand

    def _shortage(self) -> Floats:
        """B_T for the paper's models, and B_T - B_0 for the exact one."""
        shortage: Floats = self.left[self.reviews]
        shortage += (self.mean * self.periods)[..., None]
        if self.model.paper:
            shortage -= self.levels - self.mean[:, None] * self.lead_time.mean
        else:
            shortage -= self.left[0]
        if self._stock_is_free.any():
            # Only the order cost is left once nothing runs short, and rounding could swamp it.
            shortage[shortage <= np.where(self._stock_is_free, self.noise, -np.inf)[:, None]] = 0
        return shortage
