"""The min-max policy (s, S, T): if the inventory position is s or less, order up to S.

`top` is S and `gap` is S - s. In packs, the order is the most that stays within S.
"""

import numpy as np

from core.arrays import Floats, Ints
from core.model.order_up_to import SLACK, OrderUpTo
from core.model.review_cycle import Positions, ReviewCycle

_LEAST_SALE_CHANCE = 1e-13  # a scenario that never sells rests at S


class MinMax(OrderUpTo):
    name, title = "min-max", "Min-max"

    def quantity(self, position: Floats) -> Floats:
        need = self.top - position
        whole = need
        if isinstance(self.pack, np.ndarray) or self.pack:
            packs = np.floor((need + SLACK) / np.where(self.pack, self.pack, 1))
            whole = np.where(self.pack, packs * self.pack, need)
        return whole * (need >= self.gap - SLACK)

    @staticmethod
    def positions(cycle: ReviewCycle, gaps: Ints, pack: int) -> Positions:
        """P(U = j) = m(j) / (m(0) + ... + m(gap - 1)), and that sum is the reviews per order.

        m(j), the renewal function of D_T, counts the reviews after an order at which demand has
        taken exactly j. Packs are exact for one gap, and close enough to compare several.
        """
        circle, span = cycle.circle, int(gaps.max())
        renewal = 1 / (1 + _LEAST_SALE_CHANCE - cycle.demand)
        if pack > 1 and len(gaps) == 1:
            landing = _landing(circle.back(renewal)[:, :span], pack)
            renewal = renewal * circle.forward(landing)
        elif pack > 1:  # an order lands about as far below S as demand overshoots s
            overshoot = 1 + _LEAST_SALE_CHANCE - circle.back(cycle.demand)[:, :pack].cumsum(axis=1)
            overshoot = overshoot.clip(_LEAST_SALE_CHANCE)
            renewal = renewal * circle.forward(overshoot / overshoot.sum(axis=1, keepdims=True))
        visits = circle.back(renewal)[:, :span] * (np.arange(span) < gaps[:, None, None])
        reviews = visits.sum(axis=2)
        return Positions(visits / reviews[..., None], (1 / reviews) @ cycle.weights)


def _landing(visits: Floats, pack: int) -> Floats:
    """[scenario, r]: the share of orders that leave the position r below S.

    Orders in packs never change U modulo the pack, so in the long run each remainder is as likely
    as any other. That gives one equation for each.
    """
    scenarios, gap = visits.shape
    packs = -(-gap // pack) + 2
    padded = np.zeros((scenarios, packs * pack))
    padded[:, 2 * pack : 2 * pack + gap] = visits
    # Sums of the visits at j, j - pack, j - 2 pack and so on.
    folded = padded.reshape(scenarios, packs, pack).cumsum(axis=1).reshape(scenarios, -1)
    deepest = gap - 1 - np.arange(pack)
    by_remainder = folded[:, 2 * pack + deepest[:, None] - np.arange(pack)]
    shares = np.linalg.solve(by_remainder, np.ones((scenarios, pack, 1)))[..., 0]
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))
