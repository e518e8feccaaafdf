"""From the suggestions to a supplier's purchase order, with the buyer's own changes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from core.ordering.order_list import OrderList
from core.ordering.orders import Order
from core.ordering.suppliers import SupplierOrder, supplier_order
from core.planning.item_plan import ItemPlan
from core.project.project import Project
from core.project.tables import Drafted, OpenOrder


class DraftLine(NamedTuple):
    row: ItemPlan
    order: Order
    quantity: float
    ticked: bool

    @property
    def value(self) -> float | None:
        cost = self.row.terms.unit_cost
        return None if cost is None else cost * self.quantity


@dataclass(frozen=True)
class Draft:
    """One supplier's lines as they stand. `totals` are those of the lines that are `chosen`."""

    lines: tuple[DraftLine, ...]
    chosen: tuple[DraftLine, ...]
    totals: SupplierOrder


@dataclass(frozen=True)
class PurchaseOrder:
    serial: int
    company: str
    supplier: str
    day: date
    currency: str
    lines: tuple[DraftLine, ...]

    @property
    def number(self) -> str:
        return f"PO-{self.day:%y%m%d}-{self.serial:03}"


def draft_line(row: ItemPlan, order: Order, changes: Mapping[str, Drafted]) -> DraftLine:
    """A line starts ticked if it is due, and nothing holds it."""
    own = changes.get(row.item)
    quantity = order.quantity if own is None or own.quantity is None else own.quantity
    usual = order.due and not (row.hold or order.holds)
    return DraftLine(
        row,
        order,
        quantity,
        bool(quantity) and (usual if own is None or own.ticked is None else own.ticked),
    )


def draft_of(supplier: SupplierOrder, changes: Mapping[str, Drafted]) -> Draft:
    lines = tuple(draft_line(row, order, changes) for row, order in supplier.lines)
    chosen = tuple(line for line in lines if line.ticked)
    quantities = {line.row.item: line.quantity for line in chosen}
    refused = {i for i, own in changes.items() if own.ticked is False or own.quantity == 0}
    return Draft(lines, chosen, supplier_order(list(supplier.lines), quantities, refused))


def with_quantities(project: Project, quantities: Mapping[str, float | None]) -> Project:
    """Typing a quantity ticks its line. None goes back to the suggestion."""
    typed = {item: Drafted(item, units, True) for item, units in quantities.items()}
    draft = project.draft | typed
    return replace(
        project,
        draft={i: own for i, own in draft.items() if i not in typed or own.quantity is not None},
    )


def with_ticks(project: Project, items: Iterable[str], ticked: bool) -> Project:
    changed = {i: replace(project.draft.get(i, Drafted(i)), ticked=ticked) for i in items}
    return replace(project, draft=project.draft | changed)


def topped_up(project: Project, draft: Draft) -> Project:
    have = {line.row.item: line.quantity for line in draft.chosen}
    return with_quantities(project, {i: have.get(i, 0) + n for i, n in draft.totals.top_up.items()})


def purchase_order(project: Project, draft: Draft, day: date, after: int = 0) -> PurchaseOrder:
    """The project's next order, with a serial number `after` that one too."""
    return PurchaseOrder(
        serial=max(project.orders_made, after) + 1,
        company=project.settings.company or "",
        supplier=draft.totals.supplier,
        day=day,
        currency=project.settings.currency or "",
        lines=draft.chosen,
    )


def purchase_orders(orders: OrderList) -> list[PurchaseOrder]:
    """One for each supplier that has a line ticked."""
    project, today = orders.plan.catalogue.project, orders.plan.catalogue.today
    drafts = (draft_of(supplier, project.draft) for supplier in orders.suppliers)
    return [
        purchase_order(project, d, today, n)
        for n, d in enumerate((d for d in drafts if d.chosen), project.orders_made)
    ]


def with_placed(project: Project, made: PurchaseOrder, draft: Draft) -> Project:
    """Its lines become open orders. Due items count as reviewed, unless they were left out."""
    lines = (
        OpenOrder(
            line.row.item, line.quantity, line.order.arrives, made.supplier, made.number, made.day
        )
        for line in made.lines
    )
    settled = {line.row.item for line in draft.lines if line.ticked or not line.quantity}
    reviewed = (
        line.row.item for line in draft.lines if line.order.due and line.row.item in settled
    )
    return replace(
        project.with_overrides((item, "last_review", made.day.isoformat()) for item in reviewed),
        placed=(*project.placed, *lines),
        orders_made=made.serial,
        draft={item: own for item, own in project.draft.items() if item not in settled},
    )
