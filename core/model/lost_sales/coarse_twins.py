"""Lost sales for order-up-to at any level, from a pooled chain of a few dozen cells.

Its twin with backlog is on the same cells, so most of the rounding drops out of their difference.
"""

import math
from collections.abc import Sequence

import numpy as np

from core.arrays import Floats
from core.model.lost_sales.pooled_chain import PooledChain
from core.model.problem import Problem
from core.model.review_cycle import ORDERS, RISK, SHORT, ReviewCycle, power_and_sum

_SIZES = (16, 24, 32, 48, 64)
_WIDEST_CELL = 0.5  # standard deviations of a cycle's demand
_MOST_LEADS = 8
_STARVED = 0.01  # with fewer cycles that end in stock, the first pattern of orders hardly changes


def can_pool(problem: Problem, review: int) -> bool:
    """Whether each order arrives between the same two reviews after it is placed."""
    lead_time = problem.lead_time
    earlier = max(lead_time.longest - 1, 0) // review
    return lead_time.shortest >= earlier * review and len(lead_time.periods) <= _MOST_LEADS


class CoarseTwins:
    """For a cycle that `can_pool`. Levels are in the cycle's cells."""

    def __init__(self, cycle: ReviewCycle) -> None:
        self._cycle, review, problem = cycle, cycle.review, cycle.problem
        demand, self._leads = problem.demand, problem.lead_time.chances
        self._count = max(problem.lead_time.longest - 1, 0) // review + 1
        waits = problem.lead_time.periods - (self._count - 1) * review
        (early, early_days), (late, late_days) = (
            zip(*(power_and_sum(cycle.one_period, day) for day in days.tolist()), strict=True)
            for days in (waits, review - waits)
        )
        # From an arrival to the next is its own late part, and the early part of any lead time.
        end, days = (
            np.array(late) * sum(map(np.multiply, self._leads, part))
            for part in (early, early_days)
        )
        spectra = np.array([early, late, end, (days + late_days) / review])
        # [table, lead time, scenario, cell]: the stock left after each, and last a cycle's mean.
        self._left = cycle.circle.back(spectra * cycle.circle.kernel)
        means, idle = demand.scenario_means, np.minimum(demand.zero_chances, 1)[:, None]
        self._asked = (review - waits + self._leads @ waits)[:, None, None, None] * means[
            :, None, None
        ]
        self._sells = 1 - idle**review
        self._sells_late = 1 - idle ** (review - waits) @ self._leads[:, None]
        variances = np.vecdot((demand.values - means[:, None]) ** 2, demand.chances)
        variance = (demand.weights * means) @ variances / demand.mean
        self._widest = max(_WIDEST_CELL * math.sqrt(variance * review) / cycle.unit, 1)

    def at(self, cells: Sequence[int], worth: Floats, finer: float = 1) -> Floats | None:
        """[lost or backlog, figure, top]. None where the chain cannot be trusted.

        The fit ends when it changes the figures by less than 1, each counted at its `worth`.
        Cells are `finer` times narrower than they have to be, as far as the largest chain allows.
        """
        needed = max(cells) / self._widest
        if needed >= _SIZES[-1]:
            return None
        size = next(
            (size for size in _SIZES if size > finer * max(needed, _SIZES[0] - 1)), _SIZES[-1]
        )
        tops = np.minimum(cells, size - 1)
        width = (np.array(cells) / tops)[:, None]
        points = width * np.arange(tops.max() + 2)
        left = _at(self._left, points)
        # These second differences share each demand between two points, and keep its mean.
        chances = np.diff(left[:2]) / width
        chances[..., 1:] -= chances[..., :-1]
        early, late = np.maximum(chances, 0)
        chain = PooledChain(early, late, self._leads, self._count, tops)
        values = self._values(points[:, :-1], *left[2:, ..., :-1])
        lost = self._lost(chain, values, worth)
        return None if lost is None else np.array([lost, self._backlog(chain, values)])

    def _values(self, stock: Floats, end: Floats, mean: Floats) -> Floats:
        """[figure, lead time, scenario, top, point]: of a cycle with `stock` on arrival."""
        unit, capacity = self._cycle.unit, self._cycle.problem.capacity
        rented = _at(self._left[3], np.maximum(stock - capacity / unit, 0))
        short = self._asked - unit * (stock - end)
        risk = 1 - _at(self._left[2], stock + 1) + end
        values = np.array([unit * mean, unit * rented, short, np.zeros_like(end), risk])
        return np.asarray(values * self._leads[:, None, None, None])

    def _lost(self, chain: PooledChain, values: Floats, worth: Floats) -> Floats | None:
        before = None
        for at_review, on_arrival, nothing_due in chain.fits():
            own, empty = np.vecdot(values, on_arrival).sum(axis=1), at_review[..., 0]
            own[ORDERS] = (1 - empty) * self._sells + (empty - nothing_due) * self._sells_late
            if own[RISK].max() > 1 - _STARVED:
                return None
            figures: Floats = self._cycle.weights @ own
            if self._count == 1 or (before is not None and max(worth @ abs(figures - before)) < 1):
                return figures
            before = figures
        return None

    def _backlog(self, chain: PooledChain, values: Floats) -> Floats:
        on_arrival = chain.with_backlog()
        own, owing = np.vecdot(values, on_arrival).sum(axis=1), 1 - on_arrival.sum(axis=-1)
        own[SHORT] += (owing * values[SHORT, ..., 0]).sum(axis=0)
        own[RISK] += (owing * self._leads[:, None, None]).sum(axis=0)
        own[ORDERS] = self._sells
        return np.asarray(self._cycle.weights @ own)


def _at(rows: Floats, points: Floats) -> Floats:
    """Stock is linear between two cells."""
    below = np.minimum(points.astype(np.int64), rows.shape[-1] - 2)
    low = rows.take(below, axis=-1)
    return np.asarray(low + (rows.take(below + 1, axis=-1) - low) * (points - below))
