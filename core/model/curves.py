"""One item's measures for many review periods and every level of a table."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from core.model.cost_table import Stack
from core.model.distribution import Floats
from core.model.measures import measure
from core.model.models import Model
from core.model.problem import Measures, Problem
from core.model.stock_left import StockTable


class Curves:
    """Arrays with a row for each of `reviews` (ascending) and a column for each of `levels`.

    `on_hand`, `over_storage` and `shortage` (per cycle) are in units. `stock_cost` is holding and
    overflow together; it, `ordering_cost` (one value a row) and `total_cost` are per period.
    """

    def __init__(
        self, problem: Problem, model: Model, reviews: Sequence[int], table: StockTable
    ) -> None:
        self.problem, self.model, self.table = problem, model, table
        units = np.array([table.unit], dtype=float)
        self.stack = stack = Stack([problem], model, reviews, table.left[:, None], units)
        self.reviews, self.levels = stack.reviews, table.levels
        self.on_hand: Floats = stack.on_hand[:, 0]
        self.shortage: Floats = stack.shortage[:, 0]
        self.orders: Floats = stack.orders[:, 0]
        self.ordering_cost: Floats = stack.ordering_cost[:, 0]
        self.stock_cost: Floats = stack.stock_cost[:, 0]
        self.total_cost: Floats = stack.total_cost[:, 0]

    @cached_property
    def over_storage(self) -> Floats:
        return self.stack.over_storage(0)

    @property
    def most_demand(self) -> Floats:
        """x_max for each row: no level above it ever runs short."""
        return self.stack.most_demand[:, 0]

    @property
    def allowed_cost(self) -> Floats:
        """`total_cost`, but infinite where the model or the fill-rate target rules S out."""
        return self.stack.allowed_cost[:, 0]

    def measures(self, row: int, level: float) -> Measures:
        """Price one policy. `level` may be off the grid, or beyond a table that reaches x_max."""
        return measure(self.stack, 0, row, level)
