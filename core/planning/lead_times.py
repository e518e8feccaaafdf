"""Lead-time distributions from purchase receipts."""

from typing import Literal, NamedTuple

import numpy as np

from core.arrays import Ints
from core.importing.values.codes import supplier_key
from core.model.distribution import LeadTime
from core.project.history import SITE_JOINT
from core.project.tables import ReceiptTable

ENOUGH_ORDERS = 5
"""The fewest orders for which an item or a supplier gets a distribution of its own."""


class ObservedLeadTime(NamedTuple):
    """In whole periods, from the `orders` of the item, of its supplier or of all suppliers."""

    lead_time: LeadTime
    basis: Literal["item", "supplier", "all"]
    orders: int


class ObservedLeadTimes:
    """What `receipts` show, in periods of `days` calendar days. There must be some receipts."""

    def __init__(self, receipts: ReceiptTable, days: float) -> None:
        self.receipts, self.days = receipts, days
        self._everyone = self._observe(np.arange(len(receipts.days)), "all")
        self._named = set(map(supplier_key, receipts.suppliers))
        self._by_supplier = {
            supplier_key(receipts.suppliers[number]): self._observe(lines, "supplier")
            for number, lines in _with_enough_orders(receipts.supplier, receipts.order).items()
        }
        self._by_item = {
            receipts.items[number]: self._observe(lines, "item")
            for number, lines in _with_enough_orders(receipts.item, receipts.order).items()
        }

    def of(self, item: str, supplier: str = "") -> ObservedLeadTime:
        """The item's own if it has enough orders, else its supplier's, else everyone's.

        A `supplier` that the receipts know comes before the one that they name for the item.
        """
        code = item if item in self._by_item else item.partition(SITE_JOINT)[0]
        if code in self._by_item:
            return self._by_item[code]
        if (key := supplier_key(supplier)) not in self._named:
            key = supplier_key(self.receipts.supplier_of.get(code, ""))
        return self._by_supplier.get(key, self._everyone)

    def _observe(self, lines: Ints, basis: Literal["item", "supplier", "all"]) -> ObservedLeadTime:
        """An order weighs one, shared among its lines. Splitting a fraction keeps the mean."""
        orders = self.receipts.order[lines]
        _, order, sizes = np.unique(orders, return_inverse=True, return_counts=True)
        weight = 1 / (sizes[order] * len(sizes))
        periods = np.round(self.receipts.days[lines] / self.days, 12)
        below = np.floor(periods).astype(np.int64)
        above = periods - below
        chances = np.bincount(np.r_[below, below + 1], np.r_[weight * (1 - above), weight * above])
        return ObservedLeadTime(LeadTime.of(enumerate(chances.tolist())), basis, len(sizes))


def _with_enough_orders(group: Ints, order: Ints) -> dict[int, Ints]:
    """The lines of each group that has enough distinct orders."""
    lines = np.argsort(group, kind="stable")
    numbers, starts = np.unique(group[lines], return_index=True)
    return {
        int(number): part
        for number, part in zip(numbers, np.split(lines, starts[1:]), strict=True)
        if number >= 0 and len(part) >= ENOUGH_ORDERS and len(set(order[part])) >= ENOUGH_ORDERS
    }
