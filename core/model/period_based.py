"""The day-by-day table of the paper's section 4.4.1 (Eqs. 11-16)."""

from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats, LeadTime
from core.model.problem import Problem
from core.model.stock_left import stock_table, value_at

MOST_DAYS = 120
"""The table is for reading. It is made only for lead times that differ by no more than this."""


@dataclass(frozen=True, eq=False)
class CycleTable:
    """For each period i = 1, 2, ... after a delivery: the share P_i of all periods that are such
    a period, and the stock expected on it in all and in rented space."""

    shares: Floats
    on_hand: Floats
    over_storage: Floats


def cycle_table(problem: Problem, level: float, review: int, unit: float) -> CycleTable | None:
    """None where the paper's argument fails: orders could cross, as T < l_max - l_min."""
    lead_time = problem.lead_time
    spread = lead_time.longest - lead_time.shortest
    if spread > min(review, MOST_DAYS):
        return None
    days = review + spread
    most = (problem.demand.largest + unit) * (lead_time.longest + review)
    cells = int(min(level, most) / unit) + 2
    # Row k is the stock left k periods after the earliest possible delivery.
    earliest = LeadTime.of([(lead_time.shortest, 1)])
    left = stock_table(problem.demand, earliest, days - 1, cells, unit).left
    on_hand = value_at(left, unit, level, 1)
    over = value_at(left, unit, level - problem.capacity, 1)

    # Day i after a delivery with lead time l1 exists if the next lead time is >= i + l1 - T.
    day = np.arange(1, days + 1)[:, None]
    needed = day + lead_time.periods - review
    at_least = np.append(np.cumsum(lead_time.chances[::-1])[::-1], 0)
    weights = lead_time.chances * at_least[np.searchsorted(lead_time.periods, needed)]
    rows = np.minimum(day - 1 + lead_time.periods - lead_time.shortest, days - 1)
    total = weights.sum(axis=1)
    return CycleTable(
        total / review,
        np.maximum((weights * on_hand[rows]).sum(axis=1) / total, 0),
        np.maximum((weights * over[rows]).sum(axis=1) / total, 0),
    )
