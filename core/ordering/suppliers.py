"""Today's order to each supplier, and what would bring it up to that supplier's minimum."""

import heapq
import math
from collections.abc import Container, Iterable
from dataclasses import dataclass

from core.ordering.orders import Order
from core.planning.item_plan import ItemPlan

Line = tuple[ItemPlan, Order]

_MOST_DAYS_AHEAD = 183
_MOST_ROUNDS = 50  # for each item


@dataclass(frozen=True)
class SupplierOrder:
    """`lines` are all its items, ordered or not. `value` leaves out those without a unit cost.

    `top_up` is the further units, by item, that would make up the `shortfall`.
    """

    supplier: str
    lines: tuple[Line, ...]
    value: float
    minimum: float
    shortfall: float
    top_up: dict[str, float]


def supplier_orders(lines: Iterable[Line]) -> list[SupplierOrder]:
    groups: dict[tuple[str, str], list[Line]] = {}
    for row, order in lines:
        # With no supplier, a minimum can only be the item's own.
        alone = row.item if row.terms.minimum_value and not row.terms.supplier else ""
        groups.setdefault((row.terms.supplier.casefold(), alone), []).append((row, order))
    return [
        supplier_order(own, {row.item: order.quantity * order.due for row, order in own})
        for own in groups.values()
    ]


def supplier_order(
    lines: list[Line], quantities: dict[str, float], refused: Container[str] = ()
) -> SupplierOrder:
    """With `quantities` ordered of its items. Those `refused` are not used to top up."""
    value = sum((row.terms.unit_cost or 0) * quantities.get(row.item, 0) for row, _ in lines)
    minimum = max(row.terms.minimum_value for row, _ in lines)
    shortfall = max(round(minimum - value, 9), 0.0) if any(quantities.values()) else 0.0
    return SupplierOrder(
        supplier=lines[0][0].terms.supplier,
        lines=tuple(lines),
        value=value,
        minimum=minimum,
        shortfall=shortfall,
        top_up=_top_up([x for x in lines if x[0].item not in refused], quantities, shortfall)
        if shortfall
        else {},
    )


def _top_up(lines: list[Line], quantities: dict[str, float], shortfall: float) -> dict[str, float]:
    """A little at a time, of whichever item will then be needed soonest. Empty if that would take
    more than half a year's demand, or more than keeps."""
    added: dict[str, float] = {}

    def days_ahead(row: ItemPlan, order: Order, more: float = 0) -> float:
        ahead = quantities.get(row.item, 0) + added.get(row.item, 0) + more - order.sum.need
        return ahead / row.mean_demand * row.terms.scale.days

    fit = [
        (days_ahead(row, order), number)
        for number, (row, order) in enumerate(lines)
        if row.terms.unit_cost and row.mean_demand and row.measures.order_up_to
        if quantities.get(row.item) or not (row.hold or order.holds)
    ]
    heapq.heapify(fit)
    while shortfall > 1e-9 and fit:
        number = heapq.heappop(fit)[1]
        row, order = lines[number]
        terms, cost = row.terms, row.terms.unit_cost or 0
        grain = terms.pack_size or min(row.solution.unit, 1)
        portion = row.mean_demand / terms.scale.days * _MOST_DAYS_AHEAD / _MOST_ROUNDS
        more = math.ceil(round(min(portion, shortfall / cost) / grain, 9)) * grain
        if row.measures.lot_size:
            more = row.measures.lot_size
        elif not (quantities.get(row.item) or row.item in added):
            more = max(more, terms.least_order)
        keeps = ((terms.shelf_life or math.inf) - row.measures.review_period) / terms.scale.steps
        if days_ahead(row, order, more) <= min(_MOST_DAYS_AHEAD, keeps * terms.scale.days):
            added[row.item] = round(added.get(row.item, 0) + more, 9)
            shortfall -= more * cost
            heapq.heappush(fit, (days_ahead(row, order), number))
    return added if shortfall <= 1e-9 else {}
