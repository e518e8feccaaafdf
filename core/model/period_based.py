"""The paper's period-based model, PB (section 4.4): the stock on each day of a cycle.

Day i = 1 is the day of a delivery, whose lead time was l1; l2 is that of the next. The search needs
only the means over all days, Eqs. 14 and 15. `cycle_table` shows the days behind them. Shortage is
Eq. 3 in shortage.py, and total cost (Eq. 17) is in cost_table.py.
"""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats, Ints
from core.model.cost_table import CostTable
from core.model.distribution import LeadTime
from core.model.problem import Problem
from core.model.stock_left import stock_left, value_at

_MOST_DAYS = 120  # by which lead times may differ in a table that is meant to be read


def stock_after(problem: Problem, level: float, days: Ints, unit: float) -> Floats:
    """Eq. 10: E_OH(i) = sum over y < S of (S - y) f_k(y), in units, for each k in `days`.

    k = l + i - 1 counts the days since the order. With S - W for S it is E_O(i) of Eq. 16.
    """
    first, last = int(days.min()), int(days.max())
    cells = int(np.clip(level, 0, (problem.demand.largest + unit) * (last + 1)) / unit) + 2
    known = replace(problem, lead_time=LeadTime.of([(first, 1)]))
    left = stock_left([known], range(last - first + 2), cells, np.array([unit], dtype=float))
    return np.array([value_at(row, unit, level) for row in left[:, 0]])[days - first]


def day_and_lead_time(lead_time: LeadTime, review: int) -> Floats:
    """The paper's A as [i, l1]: P(L1 = l1) P(L2 >= i + l1 - T), that a cycle has such a day."""
    day = np.arange(1, review + lead_time.longest - lead_time.shortest + 1)[:, None]
    at_least = np.append(np.cumsum(lead_time.chances[::-1])[::-1], 0)
    needed = np.searchsorted(lead_time.periods, day + lead_time.periods - review)
    chances: Floats = lead_time.chances * at_least[needed]
    return chances


def lead_time_given_day(a: Floats) -> Floats:
    """Eq. 11: P(l1 + i - 1) = A / B as [i, l1], where B is the sum of A over l1."""
    return np.asarray(a / a.sum(axis=1, keepdims=True))


def share_of_days(a: Floats, review: int) -> Floats:
    """Eq. 12: P_i = B / T, the probability that any given day is day i of its cycle.

    The day-by-day table shows it. The search does without, as B cancels in Eq. 14.
    """
    return np.asarray(a.sum(axis=1) / review)


def stock_on_day(problem: Problem, level: float, a: Floats, unit: float) -> Floats:
    """Eq. 13 put into Eq. 10: E_OH(i) in units, with each l1 weighted by P(l1 + i - 1)."""
    since_order = np.arange(len(a))[:, None] + problem.lead_time.periods
    since_order = np.minimum(since_order, since_order[-1, 0])  # no cycle has the later days
    stock = stock_after(problem, level, since_order, unit)
    return np.asarray((lead_time_given_day(a) * stock).sum(axis=1).clip(0))


def over_storage(stock: Floats, capacity: float) -> Floats:
    """Eqs. 15 and 16: E_O(S) = E_OH(S - W), in units. `stock` is E_OH, and W is in cells."""
    moved, cells = np.zeros_like(stock), stock.shape[1]
    if capacity < cells:
        whole, share = divmod(round(capacity, 9), 1)
        skip = int(whole)
        moved[:, skip:] = stock[:, : cells - skip]
        if share:
            moved[:, skip + 1 :] -= share * np.diff(stock[:, : cells - skip])
    return moved


class PeriodBased(CostTable):
    name, label, title = "pb", "PB", "Period-based (PB)"

    def mean_on_hand(self) -> Floats:
        """Eq. 14: E_OH = sum over i of E_OH(i) P_i, in units.

        B cancels between Eqs. 11 and 12, and the days regroup by their order. What remains is the
        mean of G_0(S) to G_{T-1}(S).
        """
        return self.mean_left

    def over_storage(self, item: int) -> Floats:
        return over_storage(self.on_hand[:, item], float(self.capacity[item] / self.units[item]))

    def stock_at(self, row: int, item: int, level: float) -> tuple[float, float]:
        stock, above = self.on_hand[row, item], level - self.capacity.item(item)
        return self.read(stock, item, level), self.read(stock, item, above)


@dataclass(frozen=True, eq=False)
class CycleTable:
    """The table of section 4.4.1: P_i, E_OH(i) and E_O(i) for i = 1, 2, ..."""

    shares: Floats
    on_hand: Floats
    over_storage: Floats


def cycle_table(problem: Problem, level: float, review: int, unit: float) -> CycleTable | None:
    """None where the paper's argument fails: orders could cross, as T < l_max - l_min."""
    if problem.lead_time.longest - problem.lead_time.shortest > min(review, _MOST_DAYS):
        return None
    a = day_and_lead_time(problem.lead_time, review)
    return CycleTable(
        shares=share_of_days(a, review),
        on_hand=stock_on_day(problem, level, a, unit),
        over_storage=stock_on_day(problem, level - problem.capacity, a, unit),
    )
