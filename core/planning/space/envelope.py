"""What own space is worth to an item: its best choices when each unit of capacity has a price.

At a price p a period for each unit of W, the cost of a policy splits into a part in S and a part in
u = S - W:  cost without overflow(S) + p S  and  (C_O - C_H) on hand(u) - p u.  The second is
convex, and least where the slope of on hand passes p / (C_O - C_H). The choices at all prices are
the corners of the convex envelope of the item's least cost against W.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.model.cost_table import CostTable
from core.model.search.bounds import beyond_levels, can_cut_cycles, last_open_review, steady_demand
from core.model.search.full_search import rounding, share_behind
from core.model.search.table_growth import Found, TooSmall

_MOST_PRICES = 120
_FEWEST_PRICES = 24  # the limit for the largest tables
_MOST_WORK = 60_000_000


@dataclass(frozen=True, eq=False)
class Envelope:
    """`capacities` ascend from 0 to where more is of no use, and `costs` can be had with them.

    `floors` is the least of cost + price * capacity at each of `prices` (ascending). That is
    concave in the price, so a straight line between two floors is a floor too.
    """

    capacities: Floats
    costs: Floats
    prices: Floats
    floors: Floats


def envelopes(
    table: CostTable, reviews: Sequence[int], precision: float
) -> list[Found[Envelope] | TooSmall]:
    """For items without a capacity. Floors and choices meet to within the share `precision`."""
    market = _Market(table)
    market.refine(precision)

    used = slice(market.count)
    prices, capacities, costs = market.prices[used], market.capacities[used], market.costs[used]
    values = market.floors[used].min(axis=1)
    to_beat = values - 4 * table.tolerance(values)
    beyond = market.beyond_levels(prices)
    wide_enough = market.has_choice & (beyond >= to_beat[:, None]).all(axis=(0, 1))
    floors = np.minimum(market.floors[used], beyond)
    still_open = last_open_review(table, reviews, floors, to_beat, prices[:, None])

    def by(order: Ints, *arrays: Floats) -> list[Floats]:
        return [np.take_along_axis(array, order, axis=0).T.copy() for array in arrays]

    ends = costs[:2].T.copy()
    behind = share_behind(floors, values[:, None]).min(axis=0)
    columns = (
        *by(capacities.argsort(axis=0), capacities, costs),
        *by(prices.argsort(axis=0), prices, to_beat),
    )
    findings: list[Found[Envelope] | TooSmall] = []
    for item, arrays in enumerate(zip(*columns, strict=True)):
        if not wide_enough[item]:
            findings.append(TooSmall())
        elif still_open[item]:
            findings.append(TooSmall(int(still_open[item])))
        else:
            saving = rounding(table, item, *market.unlimited[:, item].tolist())
            findings.append(Found(Envelope(*arrays), ends[item], saving, behind[:, item]))
    return findings


class _Market:
    """The prices tried so far and each item's best choice at them, as arrays [price, item].

    `floors` [price, row, item] bounds each row's least priced cost in the table, and is that cost
    wherever the row might be the best. Price 0 is no charge; price 1 is the whole surcharge, at
    which no own space is worth having.
    """

    def __init__(self, table: CostTable) -> None:
        self._table, self._items = table, np.arange(len(table.problems))
        rows, items, cells = table.on_hand.shape
        most = min(max(_MOST_WORK // table.on_hand.size, _FEWEST_PRICES), _MOST_PRICES)
        self.prices, self.capacities, self.costs = np.zeros((3, most, items))
        self.floors = np.empty((most, rows, items))
        self.count = 2

        # Slopes lie between 0 and 1, so with these offsets one sorted array holds every row's.
        self._lanes = np.arange(rows * items).reshape(rows, items)
        slopes = np.diff(table.on_hand, axis=2)
        slopes /= table.units[:, None]
        self._last_slopes = slopes[..., -1].copy()
        slopes += 2.0 * self._lanes[..., None]
        self._slopes = slopes.ravel()

        self._own = table.allowed_cost
        self.has_choice = np.isfinite(self._own.min(axis=(0, 2)))
        if not self.has_choice.all():
            # A table without an allowed level will be widened. Until then any finite costs do.
            self._own = np.where(self.has_choice[:, None], self._own, table.total_cost)
        self.floors[0] = self._own.min(axis=2)
        self.costs[0] = least = self.floors[0].min(axis=0)
        as_cheap = least + table.tolerance(least)
        row = np.argmax(self.floors[0] <= as_cheap, axis=0)
        cell = np.argmax(self._own[row, self._items] <= as_cheap[:, None], axis=1)
        self.unlimited = np.array([row, cell])
        never_rented = self._rented_from(np.zeros(items), self._lanes[row, self._items])
        self.capacities[0] = np.maximum(cell - never_rented, 0) * table.units

        self.prices[1] = table.surcharge
        all_rented = table.on_hand * table.surcharge[:, None]
        all_rented += self._own
        self.floors[1] = all_rented.min(axis=2)
        self.costs[1] = self.floors[1].min(axis=0)
        self._cells = np.arange(cells, dtype=np.int32)

    def refine(self, precision: float) -> None:
        """Again and again, try the price at which an item's floor is furthest below its choices."""
        items = self._items
        # Gap number k lies between the prices low[k] and high[k], and is widest at middle[k].
        low, high = np.zeros((2, *self.prices.shape), dtype=np.int64)
        middle, width = np.zeros((2, *self.prices.shape))
        high[0] = 1
        middle[0], width[0] = self._gap(low[0], high[0])
        while self.count < len(self.prices):
            new, last = self.count, self.count - 1
            widest = width[:last].argmax(axis=0)
            if width[widest, items].max() <= precision:
                return
            below, above = low[widest, items], high[widest, items]
            self._try(middle[widest, items], below, above)
            high[widest, items], low[last], high[last] = new, new, above
            halves = np.array([widest, np.full(len(items), last)]), items
            middle[halves], width[halves] = self._gap(low[halves], high[halves])

    def beyond_levels(self, prices: Floats) -> Floats:
        """[price, row, item]: a floor for the priced cost of every level beyond the table."""
        table, price = self._table, prices[:, None]
        start = self._rented_from(self._share(price), self._lanes)
        rented = table.on_hand.reshape(-1, table.cells)[self._lanes, start]
        space = table.surcharge * rented + price * (table.cells - 1 - start) * table.units
        slope = np.minimum(table.surcharge * np.maximum(self._last_slopes, 0), price)
        steady = table.ordering_cost + steady_demand(table, table.periods, price)
        return np.maximum(beyond_levels(table, slope) + space, steady)

    def _gap(self, low: Ints, high: Ints) -> tuple[Floats, Floats]:
        """The price at which two choices tie, and the share by which the floor is below them."""
        below, above = (low, self._items), (high, self._items)
        first, span = self.prices[below], self.prices[above] - self.prices[below]
        given_up = self.capacities[below] - self.capacities[above]
        tie = (self.costs[above] - self.costs[below]) / np.where(given_up > 0, given_up, np.inf)
        step = np.minimum(np.maximum(tie - first, 0), span)
        value = self.costs[below] + (first + step) * self.capacities[below]
        gap = given_up * step * (1 - step / np.where(span > 0, span, np.inf))
        return first + step, gap / np.where(value > 0, value, np.inf)

    def _try(self, price: Floats, low: Ints, high: Ints) -> None:
        table, items, new = self._table, self._items, self.count
        span = self.prices[high, items] - self.prices[low, items]
        along = (price - self.prices[low, items]) / np.where(span > 0, span, np.inf)
        below, above = self.floors[low, :, items].T, self.floors[high, :, items].T
        # A row with no allowed level in the table is infinite at every price.
        floors = below + along * (above - np.where(np.isfinite(below), below, 0)).clip(0, 1e300)
        known = self.costs[low, items] + price * self.capacities[low, items]
        might_win = floors <= known + 4 * table.tolerance(known)
        might_win[-1] |= can_cut_cycles(table)
        row, item = np.nonzero(might_win)

        start = self._rented_from(self._share(price)[item], self._lanes[row, item])
        priced = self._own[row, item]
        priced += (price[:, None] * table.levels)[item]
        np.putmask(priced, self._cells < start.astype(np.int32)[:, None], np.inf)
        cell = priced.argmin(axis=1)
        capacity = np.maximum(cell - start, 0) * table.units[item]
        value = priced[np.arange(len(cell)), cell] - price[item] * table.levels[item, start]
        value += table.surcharge[item] * table.on_hand[row, item, start]
        # Levels below `start` are best with no own space at all.
        without = self.floors[1, row, item]
        floors[row, item] = np.minimum(value, without)
        capacities = np.zeros_like(floors)
        capacities[row, item] = np.where(value < without, capacity, 0)

        best = floors.argmin(axis=0), items
        self.prices[new], self.floors[new], self.capacities[new] = price, floors, capacities[best]
        self.costs[new] = floors[best] - price * capacities[best]
        self.count += 1

    def _share(self, price: Floats) -> Floats:
        return price / np.where(self._table.surcharge > 0, self._table.surcharge, np.inf)

    def _rented_from(self, share: Floats, lanes: Ints) -> Ints:
        """The cell of u: the last before the slope of a row's stock on hand passes `share`."""
        steps = self._table.cells - 1
        noise = self._table.noise[0] / self._table.units[0]
        found: Ints = np.searchsorted(self._slopes, share + noise + 2.0 * lanes) - lanes * steps
        return found
