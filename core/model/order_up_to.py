"""The paper's policy, (S, T), and what every policy has in common with it."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from core.arrays import Floats, Ints
from core.model.review_cycle import Positions, ReviewCycle


@dataclass(frozen=True, eq=False)
class OrderUpTo:
    """At each review, order up to `top`.

    A subclass waits until the inventory position has fallen by `gap`, and orders whole `pack`s.
    Each may be an array, for several policies at once.
    """

    name: ClassVar[str] = "order-up-to"
    title: ClassVar[str] = "Order-up-to"
    in_lots: ClassVar[bool] = False

    top: float | Floats
    gap: float | Floats = 0.0
    pack: float | Floats = 0.0

    @property
    def multiple(self) -> float:
        """Every order is a whole number of these, or of any size if it is 0."""
        return float(self.gap if self.in_lots else self.pack)

    def quantity(self, position: Floats) -> Floats:
        """What a review orders at each inventory position."""
        return np.maximum(self.top - position, 0)

    def for_need(self, need: Floats) -> Floats:
        """The same, by how far the position is below the top."""
        return self.quantity(self.top - need)

    @classmethod
    def described(cls, top: float, gap: float) -> dict[str, Any]:
        """The fields of `Measures` that say which policy they are for."""
        return {
            "policy": cls.name,
            "order_up_to": top,
            "reorder_point": None if cls is OrderUpTo else round(top - gap, 9),
            "lot_size": gap if cls.in_lots else None,
        }

    @staticmethod
    def positions(cycle: ReviewCycle, gaps: Ints, pack: int) -> Positions:
        """The long run with backlog, for `gaps` and `pack` in cells. Here U is always 0."""
        idle = cycle.weights @ np.minimum(cycle.problem.demand.zero_chances, 1) ** cycle.review
        return Positions(np.ones((len(gaps), 1, 1)), np.full(len(gaps), 1 - idle))


Policy = type[OrderUpTo]

SLACK = 1e-7
"""Positions this near a limit count as on it: sums of fractions are not exact."""
