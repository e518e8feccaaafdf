"""Today's order list, and suppliers' shared review periods."""

from collections.abc import Sequence
from dataclasses import replace

from core.ordering.order_list import OrderList
from core.ordering.orders import LIKELY, Order
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.planning.shared_review import SharedReview
from core.progress import Progress, silent
from core.project.typed_stock import typed_stock_note
from core.report.content import Cell, Spec, Table, exact, rounded, tabulate
from core.report.plan_content import HOLD, MONEY
from core.wording import count_of, listing

_Line = tuple[ItemPlan, Order]
_OLD_DAYS = 45
_NO_SUPPLIER = "No supplier"
_SUMMED = ("Order quantity", "Value", "Overflow on arrival")


def arithmetic(row: ItemPlan, order: Order) -> str:
    """How the quantity follows from S and the stock."""
    stock, terms = order.stock, row.terms
    if row.measures.has_minimum:
        return _against_minimum(row, order)
    text = f"S {exact(row.measures.order_up_to)}"
    text += f" − {exact(stock.on_hand)} on hand" if stock.on_hand >= 0 else ""
    text += f" − {exact(stock.on_order)} on order" if stock.on_order else ""
    if owed := stock.backlog - min(stock.on_hand, 0):
        text += f" + {exact(owed)} owed"
    text += f" = {exact(row.measures.order_up_to - stock.position)}."
    if not order.need:
        return f"{text} Nothing to order."
    if len(order.choices) < 2:
        return text
    limits = [f"packs of {exact(terms.pack_size)}"] if terms.pack_size else []
    limits += [f"at least {exact(terms.minimum_order)}"] if terms.minimum_order else []
    (down, down_cost), (up, up_cost) = order.choices
    why = f"the cycle costs {rounded(down_cost)} with {exact(down)}, "
    why += f"{rounded(up_cost)} with {exact(up)}"
    if order.quantity == up and stock.position + down < 0:
        why = f"{exact(down)} would leave customers waiting"
    elif terms.fill_rate is not None and order.quantity == up:
        why = f"rounding down to {exact(down)} would miss the fill-rate target"
    elif terms.fill_rate is not None:
        why = f"rounding down to {exact(down)} keeps the fill-rate target in the long run"
    return f"{text} {', '.join(limits).capitalize()}: {why}."


def _against_minimum(row: ItemPlan, order: Order) -> str:
    measures, position = row.measures, order.stock.position
    have, least = f"{exact(position)} on hand and on order", exact(measures.reorder_point or 0)
    if not order.quantity:
        return f"{have} is above the minimum of {least}. Nothing to order."
    if lot := measures.lot_size:
        lots = count_of(round(order.quantity / lot), "lot")
        return f"{have} is down to the minimum of {least}: {lots} of {exact(lot)}."
    top, pack = measures.order_up_to, row.terms.pack_size
    packs = (
        f", or {exact(order.quantity)} in packs" if pack and order.quantity < top - position else ""
    )
    return (
        f"{have} is down to the minimum of {least}: {exact(top - position)} up to the maximum of "
        f"{exact(top)}{packs}."
    )


def _due(order: Order) -> str:
    return ("today" if order.due else "not yet") + ", urgent" * (order.run_out_risk >= LIKELY)


# fmt: off
_SPECS: tuple[Spec[_Line], ...] = (
    Spec("Supplier", "text", lambda x: x[0].terms.supplier),
    Spec("Item", "text", lambda x: x[0].item),
    Spec("Description", "text", lambda x: x[0].terms.description, optional=True),
    Spec("Due", "text", lambda x: _due(x[1])),
    Spec("Order quantity", "exact", lambda x: x[1].quantity, "units",
         "What a review today would order. Subtotals count the items that are due."),
    Spec(HOLD.label, "prose", lambda x: x[0].hold, "", HOLD.help, optional=True),
    Spec("Value", "number", lambda x: x[0].terms.unit_cost and x[0].terms.unit_cost * x[1].quantity,
         "{currency}", optional=True),
    Spec("Risk of running out", "share", lambda x: x[1].run_out_risk, "", "The chance of running "
         "out before the next new order arrives. Stock on order is taken to be halfway here."),
    Spec("Overflow on arrival", "number", lambda x: x[1].overflow_on_arrival, "units",
         "Units expected in rented space when this order has come."),
    Spec("Next review", "date", lambda x: x[1].next_review),
    Spec("Arithmetic", "prose", lambda x: arithmetic(*x)),
)
# fmt: on


def _precedence(order: Order) -> tuple[bool, bool, float]:
    return order.run_out_risk < LIKELY, not (order.due and order.quantity), -order.run_out_risk


def caption(orders: OrderList) -> str:
    plan, lines = orders.plan, orders.lines
    due = sum(order.due and order.quantity > 0 for _, order in lines)
    text = f"{plan.catalogue.today}: {count_of(due, 'item')} to order."
    if held := [row.item for row, order in lines if row.hold and order.due and order.quantity]:
        text += f" Held, to be looked at first: {listing(held)}."
    if urgent := [row.item for row, order in lines if order.run_out_risk >= LIKELY]:
        text += f" Urgent, as likely to run out before the next delivery: {listing(urgent)}."
    if unknown := [row.item for row in plan.rows if row.item not in orders.by_item]:
        text += f" No quantity for {count_of(len(unknown), 'item')} whose stock is unknown: "
        text += f"{listing(unknown)}."
    project = plan.catalogue.project
    allowed = _OLD_DAYS + 31 * (project.period == "month")
    old = (
        project.span
        and (plan.catalogue.today - project.span[1]).days > allowed
        and not project.synthetic
    )
    if project.span and old and not plan.catalogue.start.note:
        text += f" The demand history is old: it ends on {project.span[1]}."
    return " ".join([text, *typed_stock_note(plan.catalogue.project)])


def order_table(orders: OrderList, progress: Progress = silent) -> Table:
    """By supplier, each under its subtotal. Urgent items, and their suppliers, come first."""
    lines = sorted(orders.lines, key=lambda x: _precedence(x[1]))
    table = tabulate(
        "Orders", _SPECS, lines, orders.plan.catalogue.words, caption(orders), progress
    )
    labels = [column.label for column in table.columns]
    groups: dict[str, list[int]] = {}
    for number, (row, _) in enumerate(lines):
        groups.setdefault(row.terms.supplier.casefold(), []).append(number)

    rows: list[Sequence[Cell]] = []
    strong = set()
    for numbers in groups.values():
        due = [table.rows[n] for n in numbers if lines[n][1].due and lines[n][1].quantity]
        subtotal: list[Cell] = [
            _sum([row[index] for row in due]) if label in _SUMMED else None
            for index, label in enumerate(labels)
        ]
        subtotal[:2] = lines[numbers[0]][0].terms.supplier or _NO_SUPPLIER, "Subtotal"
        subtotal[labels.index("Due")] = count_of(len(due), "item")
        strong.add(len(rows))
        rows += [subtotal, *(table.rows[number] for number in numbers)]
    return replace(table, rows=rows, strong=frozenset(strong))


def _sum(cells: Sequence[Cell]) -> float | None:
    """No sum at all is better than one that leaves out an unknown."""
    known = [cell for cell in cells if isinstance(cell, float | int)]
    return float(sum(known)) if len(known) == len(cells) else None


def supplier_table(plan: Plan) -> Table:
    specs: tuple[Spec[SharedReview], ...] = (
        Spec("Supplier", "text", lambda s: s.supplier),
        Spec("Items", "exact", lambda s: len(s.items)),
        Spec("Common T", "exact", lambda s: s.review or "none allowed", "{period}s"),
        Spec("Cost with one T", "number", lambda s: s.cost, MONEY),
        Spec("Cost with separate T", "number", lambda s: s.separate_cost, MONEY),
        Spec(
            "Extra cost", "share", lambda s: s.cost / s.separate_cost - 1 if s.separate_cost else 0
        ),
    )
    return tabulate("Shared review periods", specs, plan.shared, plan.catalogue.words)
