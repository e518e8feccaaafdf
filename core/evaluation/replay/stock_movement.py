"""Move the stock of many items at once through real demand, a step at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.model.fixed_lot import FixedLot
from core.model.min_max import MinMax
from core.model.simulation.stock_movement import Rounding
from core.ordering.buyer import Purchase
from core.ordering.packs import nearest_orders
from core.ordering.projection import Change, Supply
from core.planning.terms import Terms
from core.project.times import MAX_LEAD_TIME

COUNTS = (
    "demand",
    "promised",
    "unstocked",
    "short",
    "orders",
    "on_hand",
    "over_storage",
    "periods",
)


@dataclass(frozen=True, eq=False)
class Decision:
    """Each item's S and T, and the fill rate promised for them (NaN if none is).

    An item in `rules` rounds its orders by that rule; any other to the nearest allowed quantity.
    Where an item has a `gap` from its minimum up to S, it orders by min-max or `in_lots`.
    One in `projected` is given its supply and the step, and says what to order.
    """

    levels: Floats
    reviews: Ints
    promises: Floats
    gaps: Floats
    in_lots: Mask
    rules: dict[int, Rounding] = field(default_factory=dict)
    projected: dict[int, Callable[[Supply, int], Purchase]] = field(default_factory=dict)


class ReplayedStock:
    """One policy's warehouse. It starts with S in stock and reviews at once.

    `counts` sums each of COUNTS by item, over the periods whose demand is known. `net_stock` is
    each item's stock after receipts and before demand, by period.
    """

    def __init__(self, terms: Sequence[Terms], periods: int, in_packs: bool) -> None:
        items = len(terms)
        self._pack = np.array([own.pack_size * in_packs for own in terms], dtype=float)
        self._least = np.array([own.least_order * in_packs for own in terms], dtype=float)
        self._lost = np.array([own.lost for own in terms])
        self._in_packs, self._mean_leads = in_packs, [own.lead_time.mean for own in terms]
        self._open: list[list[tuple[float, int, float]]] = [[] for _ in terms]
        self._arriving = np.zeros((periods + 1, items))
        self._last_lead = np.zeros(items, dtype=np.int64)
        self._last_order = np.full(items, -MAX_LEAD_TIME)
        self._last_review = np.zeros(items, dtype=np.int64)
        self._net, self._position = np.zeros(items), np.zeros(items)
        self.counts = {name: np.zeros(items) for name in COUNTS}
        self.net_stock = np.zeros((periods, items), dtype=np.float32)

    def play(
        self, period: int, decision: Decision, demand: Floats, leads: Ints, capacities: Floats
    ) -> None:
        """Review, receive, count the stock, then meet demand."""
        if period == 0:
            self._net, self._position = decision.levels.copy(), decision.levels.copy()
        due = (period - self._last_review >= decision.reviews) | (period == 0)
        self._last_review[due] = period
        orders = self._orders(decision, due)
        for item, buy in decision.projected.items():
            if due[item]:
                purchase = buy(self._supply(item, period), period)
                in_packs = self._in_packs or decision.gaps[item]
                orders[item] = purchase.quantity if in_packs else max(purchase.cover.need, 0)
        placed = np.flatnonzero(orders)
        # As in the simulator: a lead time that could let orders cross gives way to the last one,
        # which keeps both their sequence and the distribution.
        last, drawn = self._last_lead[placed], leads[placed]
        lead = np.where(np.abs(drawn - last) > period - self._last_order[placed], last, drawn)
        self._last_lead[placed], self._last_order[placed] = lead, period
        arrival = period + lead
        self._arriving[np.minimum(arrival, len(self.net_stock)), placed] += orders[placed]
        for item, time in zip(placed.tolist(), arrival.tolist(), strict=True):
            if self._lost[item]:
                self._open[item].append((period + self._mean_leads[item], time, orders.item(item)))
        self._position += orders
        self._net += self._arriving[period]
        self.net_stock[period] = self._net

        known, asked = ~np.isnan(demand), np.nan_to_num(demand)
        shelf = np.maximum(self._net, 0)
        counts = self.counts
        counts["demand"] += asked
        counts["promised"] += asked * decision.promises
        counts["unstocked"] += asked * (decision.levels == 0)
        counts["short"] += np.maximum(asked - shelf, 0)
        counts["orders"] += (orders > 0) & known
        counts["on_hand"] += shelf * known
        counts["over_storage"] += np.maximum(shelf - capacities, 0) * known
        counts["periods"] += known
        taken = np.where(self._lost, np.minimum(asked, shelf), asked)
        self._net -= taken
        self._position -= taken

    def _supply(self, item: int, now: int) -> Supply:
        """As a buyer knows it: an order is due a mean lead time after it was placed."""
        self._open[item] = still = [order for order in self._open[item] if order[1] >= now]
        changes = (
            Change(max(due - now, 1) * (comes > now), units, "order") for due, comes, units in still
        )
        return Supply(round(self._net.item(item), 9), changes=tuple(sorted(changes)))

    def _orders(self, decision: Decision, due: np.ndarray) -> Floats:
        need = np.where(due, decision.levels - self._position, 0)
        down, up = nearest_orders(need, self._pack, self._least)
        nearer = (need - down < up - need) & (self._position + down > -1e-9)
        orders: Floats = np.where(nearer, down, up)
        for policy, chosen in ((MinMax, ~decision.in_lots), (FixedLot, decision.in_lots)):
            own = due & chosen & (decision.gaps > 0)
            rule = policy(decision.levels[own], decision.gaps[own], self._pack[own])
            orders[own] = rule.quantity(self._position[own])
        for item in np.flatnonzero(up > down).tolist():
            if item in decision.rules:
                orders[item] = decision.rules[item](need[item : item + 1])[0]
        return orders
