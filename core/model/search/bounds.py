"""Costs that no policy outside a table can beat. They let a small table prove its best policy.

`extra` is a further cost per unit of stock, for a caller that charges for space. Its shape, which
ends in [row, item] or broadcasts to that, is passed on to the result.
"""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints
from core.model.cost_table import CostTable
from core.model.exact import Exact
from core.model.mean_based import MeanBased
from core.model.shortage import stockout_probability


def beyond_levels(table: CostTable, extra: Floats | float = 0.0) -> Floats:
    """[row, item]: a floor for every level from the table's last on.

    From there stock cost rises at least at its last slope, being convex, and the shortage falls
    at most at the last stock-out probability. Mean-based over-storage is not convex, but it never
    falls by more than half a period's demand.
    """
    floor: Floats = table.ordering_cost + table.stock_cost[..., -1]
    if isinstance(table, MeanBased):
        slope = table.holding
        floor -= _mean_based_dip(table)
    else:
        slope = np.maximum(table.stock_cost[..., -1] - table.stock_cost[..., -2], 0) / table.units
    last = table.left[..., -2:]
    risk = stockout_probability(last[..., 0], last[..., 1], table.units)
    per_unit_avoided = (slope + extra) / np.maximum(risk, 1e-9)
    shortage = np.maximum(table.shortage[..., -1], 0)
    over_target = np.maximum(shortage - table.tolerated - table.noise, 0)
    floor = floor + over_target * per_unit_avoided
    floor += (shortage - over_target) * np.minimum(
        table.per_short / table.periods, per_unit_avoided
    )
    # A level above x_max only adds stock, so the table holds one that is as cheap.
    highest = np.minimum(table.most_demand, table.ceiling)
    return np.where(highest < table.levels[:, -1], np.inf, floor)


def steady_demand(table: CostTable, periods: Floats, extra: Floats | float = 0.0) -> Floats:
    """[row, item]: a floor for stock and shortage cost at any level, for any column of T.

    No demand is cheaper to serve than a steady one. To serve x units a cycle, the stock expected
    on its day j is at least x - mean * j, and the part in rented space at least W less. So a cycle
    costs at least (C_H x^2 + (C_O - C_H) max(x - W, 0)^2) / (2 mean) + C_S (mean T - x).
    """
    mean, holding, surcharge = table.mean, table.holding + extra, table.surcharge
    asked = mean * periods
    if isinstance(table, MeanBased):
        # On hand is at least half a cycle's demand less the shortage, and may be negative.
        most_short = np.where(
            table.has_target, (1 - table.target) * asked, asked + mean * table.mean_lead
        )
        gain = np.maximum(holding - table.per_short / periods, 0) * most_short
        return np.asarray(holding * asked / 2 - gain - _mean_based_dip(table))
    capacity = np.minimum(table.capacity, asked)
    worth = table.per_short * mean
    in_own_space = _ratio(worth, holding)
    overflowing = _ratio(worth + surcharge * capacity, holding + surcharge)
    served = np.clip(np.minimum(in_own_space, overflowing), table.target * asked, asked)
    stock = holding * served**2 + surcharge * np.maximum(served - capacity, 0) ** 2
    floor: Floats = stock / np.where(mean > 0, 2 * mean, 1) + table.per_short * (asked - served)
    return floor / periods


def can_cut_cycles(table: CostTable) -> bool:
    """Whether `later_reviews` can bound a long cycle by the short ones in the table."""
    return isinstance(table, Exact) and len(table.demands[0].weights) == 1


def later_reviews(
    table: CostTable, floors: Floats, periods: Floats, extra: Floats | float = 0.0
) -> Floats:
    """[..., row, item]: a floor for total cost at each of `periods`, all above the table's.

    `floors` [..., row, item] bounds the total cost of the table's own rows. In the exact model,
    days k to k + m - 1 of a cycle at level S are a cycle of m days at level S - D_k. So a long
    cycle costs at least as much in stock and shortage as the cheapest short ones it can be cut
    into. That fails for a mixture, where D_k gives the scenario away, and under a fill-rate target,
    which the parts need not each meet.
    """
    floor = steady_demand(table, periods, extra)
    if can_cut_cycles(table):
        cycles = np.maximum(floors - table.ordering_cost, 0) * table.periods
        cycles = np.concatenate([np.zeros_like(cycles[..., :1, :]), cycles], axis=-2)
        whole, rest = np.divmod(periods, table.periods[-1])
        remainder = cycles[..., np.searchsorted(table.reviews, rest[:, 0], side="right"), :]
        chained = (whole * cycles[..., -1:, :] + remainder) / periods
        floor = np.maximum(floor, np.where(table.has_target, 0, chained))
    return floor + table.per_order * table.orders_per_period(periods)


def last_open_review(
    table: CostTable,
    reviews: Sequence[int],
    floors: Floats,
    to_beat: Floats,
    extra: Floats | float = 0.0,
) -> Ints:
    """For each item, the longest T outside the table that might cost less than `to_beat`, or 0.

    `floors` is [case, row, item] and `to_beat` is [case, item].
    """
    later = np.array(reviews[len(table.reviews) :], dtype=np.int64)[:, None]
    if not len(later):
        return np.zeros(len(table.problems), dtype=np.int64)
    might = later_reviews(table, floors, later.astype(float), extra) < to_beat[:, None]
    longest: Ints = (later * might.any(axis=0)).max(axis=0)
    return longest


def _mean_based_dip(table: CostTable) -> Floats:
    return np.where(np.isfinite(table.capacity), table.surcharge * table.mean / 2, 0)


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.where(below > 0, above / np.where(below > 0, below, 1), np.inf)
