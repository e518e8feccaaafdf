"""One model's measures for many review periods and every level of a table at once."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from core.model.distribution import Floats
from core.model.models import Model, mean_based_stock
from core.model.problem import Measures, Problem
from core.model.table import StockTable, shifted, value_at


class Curves:
    """Arrays with a row for each of `reviews` (ascending) and a column for each of `levels`.

    `on_hand`, `over_storage` and `shortage` (per cycle) are in units. `stock_cost` is holding and
    overflow together; it, `ordering_cost` (one value a row) and `total_cost` are per period.
    """

    def __init__(
        self, problem: Problem, model: Model, reviews: Sequence[int], table: StockTable
    ) -> None:
        self.problem, self.model, self.table = problem, model, table
        self.reviews = np.asarray(reviews, dtype=np.int64)
        self.levels = table.levels
        demand, costs, left = problem.demand, problem.costs, table.left
        periods = self.reviews[:, None].astype(float)

        if model.mean_leads:
            leads = model.mean_leads(problem.lead_time)
            self.on_hand, self.over_storage = mean_based_stock(problem, leads, periods, self.levels)
        else:
            # Eqs. 11-16 collapse to the mean of rows 0 to T - 1: one matrix product.
            shares = (np.arange(len(left)) < periods) / periods
            self.on_hand = shares @ left
            self.over_storage = shifted(self.on_hand, problem.capacity / table.unit)

        self.shortage = left[self.reviews]
        self.shortage += demand.mean * periods
        if model.paper:
            self.shortage -= self.levels - demand.mean * problem.lead_time.mean
            self.orders = 1 / periods[:, 0]
        else:
            self.shortage -= left[0]
            self.orders = (1 - demand.zero_chances**periods) @ demand.weights / periods[:, 0]

        self.ordering_cost = costs.order * self.orders
        self.stock_cost = costs.holding * self.on_hand
        if problem.capacity < self.levels[-1]:
            self.stock_cost += costs.surcharge * self.over_storage
        self.total_cost = self.shortage * (costs.shortage / periods)
        self.total_cost += self.stock_cost
        self.total_cost += self.ordering_cost[:, None]

    @cached_property
    def most_demand(self) -> Floats:
        """x_max for each row: no level above it ever runs short."""
        unit = self.table.unit
        largest = math.ceil(round(self.problem.demand.largest / unit, 9)) * float(unit)
        return (self.problem.lead_time.longest + self.reviews).astype(np.float64) * largest

    @cached_property
    def allowed_cost(self) -> Floats:
        """`total_cost`, but infinite where the model or the fill-rate target rules S out."""
        problem = self.problem
        cost: Floats = self.total_cost
        periods = self.reviews[:, None]
        if self.model.paper:
            least = problem.demand.smallest * (problem.lead_time.shortest + periods)
            slack = self.table.unit * 1e-6
            inside = (self.levels >= least - slack) & (
                self.levels <= self.most_demand[:, None] + slack
            )
            cost = np.where(inside, cost, np.inf)
        if problem.fill_rate is not None:
            tolerated = (1 - problem.fill_rate) * problem.demand.mean * periods
            cost = np.where(self.shortage <= tolerated + self.table.noise, cost, np.inf)
        return cost

    def floor_beyond(self) -> Floats:
        """For each row, a cost that no level beyond the table can beat.

        Past the last level, stock cost rises at least at its last slope, being convex, and the
        shortage falls at most at the last stock-out probability. Mean-based over-storage is not
        convex, but it never falls by more than half a period's demand.
        """
        costs, unit = self.problem.costs, self.table.unit
        floor = self.ordering_cost + self.stock_cost[:, -1]
        if self.model.mean_leads:
            slope = np.full(len(floor), costs.holding)
            if math.isfinite(self.problem.capacity):
                floor -= costs.surcharge * self.problem.demand.mean / 2
        else:
            slope = (self.stock_cost[:, -1] - self.stock_cost[:, -2]) / unit
        last_two = self.table.left[self.reviews, -2:]
        risk = np.maximum(1 - (last_two[:, 1] - last_two[:, 0]) / unit, 1e-9)
        per_unit_short = np.minimum(costs.shortage / self.reviews, np.maximum(slope, 0) / risk)
        floor += np.maximum(self.shortage[:, -1], 0) * per_unit_short
        return np.where(self.most_demand <= self.levels[-1], np.inf, floor)

    def measures(self, row: int, level: float) -> Measures:
        """Price one policy. `level` may be off the grid, or beyond a table that reaches x_max."""
        problem, unit, noise = self.problem, self.table.unit, self.table.noise
        costs, mean, review = problem.costs, problem.demand.mean, int(self.reviews[row])

        def cleaned(units: Floats | float) -> float:
            return float(units) if units > noise else 0.0

        if self.model.mean_leads:
            leads = self.model.mean_leads(problem.lead_time)
            stock = mean_based_stock(problem, leads, np.array([review]), np.array([level]))
            on_hand, over = float(stock[0][0]), float(stock[1][0])
        else:
            on_hand = cleaned(value_at(self.on_hand[row], unit, level, 1))
            over = cleaned(value_at(self.on_hand[row], unit, level - problem.capacity, 1))
        end_on_hand = cleaned(value_at(self.table.left[1 : review + 1], unit, level, 1).mean())

        shortage = risk = end_backlog = 0.0
        if level < self.most_demand[row] - unit * 1e-6:
            shortage = cleaned(value_at(self.shortage[row], unit, level, 0))
            below = min(int(round(level / unit, 9)), self.table.cells - 2)
            left = self.table.left[review]
            risk = min(cleaned(unit - (left[below + 1] - left[below])) / unit, 1.0)
            demanded = mean * (problem.lead_time.mean + (review + 1) / 2)
            end_backlog = cleaned(end_on_hand - level + demanded)

        parts = (
            float(self.ordering_cost[row]),
            costs.holding * (on_hand - over),
            costs.overflow * over,
            costs.shortage * shortage / review,
        )
        served = 1 - shortage / (mean * review) if mean else 1.0
        return Measures(
            round(level, 9),
            review,
            on_hand,
            over,
            shortage,
            risk,
            served if served > 1e-9 else 0.0,
            float(self.orders[row]),
            end_on_hand,
            end_backlog,
            *parts,
            math.fsum(parts),
        )
