"""The fixed-lot policy (s, Q, T): order the fewest lots of Q that lift the position above s.

`gap` is Q, and `top` is s + Q.
"""

import numpy as np

from core.arrays import Floats, Ints
from core.model.order_up_to import SLACK, OrderUpTo
from core.model.review_cycle import Positions, ReviewCycle


class FixedLot(OrderUpTo):
    name, title, in_lots = "fixed-lot", "Fixed lot", True

    def quantity(self, position: Floats) -> Floats:
        return np.floor(np.maximum(self.top + SLACK - position, 0) / self.gap) * self.gap

    @staticmethod
    def positions(cycle: ReviewCycle, gaps: Ints, pack: int) -> Positions:
        """U is even over one lot, so a review orders with probability E min(D_T, Q) / Q."""
        span = int(gaps.max())
        above = 1 - cycle.circle.back(cycle.weights @ cycle.demand)[:span].cumsum()
        even = (np.arange(span) < gaps[:, None]) / gaps[:, None]
        return Positions(even[:, None], (even @ above).clip(0))
