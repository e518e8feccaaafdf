"""Lead-time distributions from purchase receipts."""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np

from core.arrays import Ints
from core.importing.values.codes import SITE_JOINT, supplier_key
from core.project.periods import Period
from core.project.tables import ObservedLeadTime, ReceiptImport

ENOUGH_ORDERS = 5
"""The fewest orders for which an item or a supplier gets a distribution of its own."""

_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}


def days_in(period: Period, periods_per_year: float) -> float:
    """The mean number of calendar days from the start of one period to the start of the next."""
    return _DAYS.get(period) or 52 * 7 / periods_per_year


def lead_times(
    receipts: ReceiptImport,
    items: Iterable[str],
    suppliers: Mapping[str, str],
    period: Period,
    periods_per_year: float,
) -> dict[str, ObservedLeadTime]:
    """Each item's own lead times if it has enough orders, else its supplier's, else everyone's.

    `suppliers` names items' suppliers, and comes before what the receipts say.
    """
    if not len(receipts.days):
        return {}
    length = days_in(period, periods_per_year)

    def observe(lines: Ints, basis: Literal["item", "supplier", "all"]) -> ObservedLeadTime:
        """An order weighs one, shared among its lines. Splitting a fraction keeps the mean."""
        _, order, sizes = np.unique(receipts.order[lines], return_inverse=True, return_counts=True)
        weight = 1 / (sizes[order] * len(sizes))
        periods = np.round(receipts.days[lines] / length, 12)
        below = np.floor(periods).astype(np.int64)
        above = periods - below
        chances = np.bincount(np.r_[below, below + 1], np.r_[weight * (1 - above), weight * above])
        pairs = tuple((float(value), float(chances[value])) for value in np.flatnonzero(chances))
        return ObservedLeadTime(pairs, basis, len(sizes))

    everyone = observe(np.arange(len(receipts.days)), "all")
    by_supplier = {
        supplier_key(receipts.suppliers[number]): observe(lines, "supplier")
        for number, lines in _with_enough_orders(receipts.supplier, receipts.order).items()
    }
    own_lines = {
        receipts.items[number]: lines
        for number, lines in _with_enough_orders(receipts.item, receipts.order).items()
    }
    named = set(map(supplier_key, receipts.suppliers))
    found = {}
    for item in items:
        code = item if item in own_lines else item.partition(SITE_JOINT)[0]
        if code in own_lines:
            found[item] = observe(own_lines[code], "item")
            continue
        supplier = supplier_key(suppliers.get(item, ""))
        if supplier not in named:
            supplier = supplier_key(receipts.supplier_of.get(code, ""))
        found[item] = by_supplier.get(supplier, everyone)
    return found


def _with_enough_orders(group: Ints, order: Ints) -> dict[int, Ints]:
    """The lines of each group that has enough distinct orders."""
    lines = np.argsort(group, kind="stable")
    numbers, starts = np.unique(group[lines], return_index=True)
    return {
        int(number): part
        for number, part in zip(numbers, np.split(lines, starts[1:]), strict=True)
        if number >= 0 and len(part) >= ENOUGH_ORDERS and len(set(order[part])) >= ENOUGH_ORDERS
    }
