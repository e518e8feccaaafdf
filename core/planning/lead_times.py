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
        self._items = {item: number for number, item in enumerate(receipts.items)}
        self._suppliers = {supplier_key(name): n for n, name in enumerate(receipts.suppliers)}
        self._of_item, self._of_supplier = _lines_of(receipts.item), _lines_of(receipts.supplier)
        self._by_supplier = {
            number: self._observe(lines, "supplier") for number, lines in self._of_supplier.items()
        }
        self._found: dict[tuple[int, int], ObservedLeadTime] = {}

    def of(self, item: str, supplier: str = "") -> ObservedLeadTime:
        """The item's orders from its present supplier if enough, else that supplier's, else all.

        A `supplier` that the receipts know comes before the one that they name for the item.
        """
        code = item if item in self._items else item.partition(SITE_JOINT)[0]
        if (key := supplier_key(supplier)) not in self._suppliers:
            key = supplier_key(self.receipts.supplier_of.get(code, ""))
        pair = self._items.get(code, -1), self._suppliers.get(key, -1)
        if pair not in self._found:
            self._found[pair] = self._choose(*pair)
        return self._found[pair]

    def _choose(self, item: int, supplier: int) -> ObservedLeadTime:
        """After a change of supplier, a few orders of the new one say more than the old one's."""
        lines = self._of_item.get(item, np.zeros(0, np.int64))
        sources = self.receipts.supplier[lines]
        own = lines[(sources == supplier) | (sources < 0)]
        if len(set(self.receipts.order[own].tolist())) >= ENOUGH_ORDERS:
            return self._observe(own, "item")
        theirs = self._by_supplier.get(supplier)
        if theirs and (theirs.orders >= ENOUGH_ORDERS or len(own) < len(lines)):
            return theirs
        return self._everyone

    def _observe(self, lines: Ints, basis: Literal["item", "supplier", "all"]) -> ObservedLeadTime:
        """An order weighs one, shared among its lines by quantity, or equally if one has none.

        Splitting a fraction of a period keeps the mean.
        """
        orders, order = np.unique(self.receipts.order[lines], return_inverse=True)
        units = self.receipts.quantity[lines]
        units = np.where(np.bincount(order, ~(units > 0))[order] > 0, 1.0, units)
        weight = units / (np.bincount(order, units)[order] * len(orders))
        periods = np.round(self.receipts.days[lines] / self.days, 12)
        below = np.floor(periods).astype(np.int64)
        above = periods - below
        chances = np.bincount(np.r_[below, below + 1], np.r_[weight * (1 - above), weight * above])
        return ObservedLeadTime(LeadTime.of(enumerate(chances.tolist())), basis, len(orders))


def _lines_of(group: Ints) -> dict[int, Ints]:
    lines = np.argsort(group, kind="stable")
    numbers, starts = np.unique(group[lines], return_index=True)
    parts = zip(numbers.tolist(), np.split(lines, starts[1:]), strict=True)
    return {number: part for number, part in parts if number >= 0}
