"""Today's order list, and suppliers' shared review periods."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.ordering.order_list import OrderList
from core.ordering.orders import LIKELY, Order
from core.ordering.suppliers import SupplierOrder
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.planning.shared_review import SharedReview
from core.progress import Progress, silent
from core.project.typed_stock import typed_stock_note
from core.report.content import Cell, Spec, Table, rounded, tabulate
from core.report.plan_content import HOLD, MONEY
from core.wording import count_of, exact, listing

_Line = tuple[ItemPlan, Order]
_OLD_DAYS = 45
_NO_SUPPLIER = "No supplier"
_SUMMED = ("Order quantity", "Value", "Overflow on arrival")


def arithmetic(row: ItemPlan, order: Order) -> str:
    """The sum behind the quantity, its rounding, and what went into its parts."""
    if row.terms.ended:
        return f"{row.why} Nothing to order."
    parts = order.sum
    kept = "up to the maximum" if row.measures.has_minimum and order.quantity else "safety"
    text = f"{exact(parts.expected)} expected {_term(parts.safety, kept)}"
    text += f" {_term(-parts.usable, 'usable' if parts.usable >= 0 else 'owed')}"
    text += f" {_term(-parts.arriving, 'arriving')}" if parts.arriving else ""
    text += f" = {exact(parts.need).replace('-', '−')}."
    return " ".join(filter(None, (text, _rounding(row, order), *_particulars(row, order))))


def _term(amount: float, name: str) -> str:
    sign = "+" if amount > 0 or (not amount and name == "safety") else "−"
    return f"{sign} {exact(abs(amount))} {name}"


def _rounding(row: ItemPlan, order: Order) -> str:
    terms, measures = row.terms, row.measures
    if measures.has_minimum:
        least = exact(measures.reorder_point or 0)
        if not order.quantity:
            return f"Stock is above the minimum of {least}: nothing to order."
        lots = f" in lots of {exact(measures.lot_size)}" if measures.lot_size else " in packs"
        rounded_to = f": {exact(order.quantity)}{lots}" if order.quantity != order.need else ""
        return f"Stock is down to the minimum of {least}{rounded_to}."
    if len(order.choices) < 2:
        return "" if order.need else "Nothing to order."
    limits = [f"packs of {exact(terms.pack_size)}"] if terms.pack_size else []
    limits += [f"at least {exact(terms.minimum_order)}"] if terms.minimum_order else []
    (down, down_cost), (up, up_cost) = order.choices
    why = f"the cycle costs {rounded(down_cost)} with {exact(down)}, "
    why += f"{rounded(up_cost)} with {exact(up)}"
    if order.quantity == up and measures.order_up_to - order.need + down < 0:
        why = f"{exact(down)} would leave customers waiting"
    elif terms.fill_rate is not None and order.quantity == up:
        why = f"rounding down to {exact(down)} would miss the fill-rate target"
    elif terms.fill_rate is not None:
        why = f"rounding down to {exact(down)} keeps the fill-rate target in the long run"
    return f"{', '.join(limits).capitalize()}: {why}."


def _particulars(row: ItemPlan, order: Order) -> Iterator[str]:
    parts, holdings = order.sum, order.holdings
    taken_off = [*holdings.taken_off, *[("expiring unsold", parts.expiring)] * bool(parts.expiring)]
    if taken_off:
        less = " ".join(_term(-amount, name) for name, amount in taken_off)
        yield f"Usable is {exact(holdings.on_hand)} on hand {less}."
    if parts.booked:
        yield f"Expected includes {exact(parts.booked)} booked."
    if parts.lost >= 1:
        yield f"About {exact(parts.lost)} more will be lost before the order can come."
    if row.mean_demand and (later := round(holdings.on_order - parts.arriving, 9)):
        yield f"{exact(later)} on order come too late to count."
    if holdings.supply.closed:
        yield f"The supplier closes: this order comes {order.arrives}, to last until {parts.until}."


def shortfalls(orders: OrderList) -> list[str]:
    """A sentence for each supplier whose order is below its minimum."""
    return [shortfall(own) for own in orders.suppliers if own.shortfall]


def shortfall(own: SupplierOrder) -> str:
    more = listing(f"{exact(units)} of {item}" for item, units in own.top_up.items())
    advice = f"To reach it, add {more}." if more else "No top-up would sell in time: wait, or ask."
    if any(row.terms.unit_cost is None and order.quantity for row, order in own.lines):
        advice = f"Items without a unit cost are not counted. {advice if more else ''}".strip()
    return (
        f"The order {f'to {own.supplier}' if own.supplier else f'of {own.lines[0][0].item}'} is "
        f"{rounded(own.shortfall)} short of the minimum of {exact(own.minimum)}. {advice}"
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
    Spec(HOLD.label, "prose", lambda x: " ".join((*x[1].holds, x[0].hold or "")).strip(), "",
         HOLD.help, optional=True),
    Spec("Value", "number", lambda x: x[1].value,
         "{currency}", optional=True),
    Spec("Risk of running out", "share", lambda x: x[1].run_out_risk, "", "The chance of running "
         "out before the next new order arrives. Undated orders are taken to be halfway here."),
    Spec("Runs out", "date", lambda x: x[1].run_out_date, "", "With open orders, without today's."),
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
    if held := [
        row.item for row, order in lines if orders.hold(row) and order.due and order.quantity
    ]:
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
    return " ".join([text, *shortfalls(orders), *typed_stock_note(plan.catalogue.project)])


def order_table(orders: OrderList, progress: Progress = silent) -> Table:
    """The lines to order, by supplier. Urgent items, and their suppliers, come first."""
    lines = sorted((x for x in orders.lines if x[1].quantity), key=lambda x: _precedence(x[1]))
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
    printed = labels.index("Overflow on arrival")
    return replace(table, rows=rows, strong=frozenset(strong), printed=printed, paged=True)


def _sum(cells: Sequence[Cell]) -> float | None:
    """No sum at all is better than one that leaves out an unknown."""
    known = [cell for cell in cells if isinstance(cell, float | int)]
    return float(sum(known)) if len(known) == len(cells) else None


def supplier_table(plan: Plan) -> Table:
    specs: tuple[Spec[SharedReview], ...] = (
        Spec("Supplier", "text", lambda s: s.supplier),
        Spec("Items", "exact", lambda s: len(s.items)),
        Spec("Order every", "exact", lambda s: s.review or "none allowed", "{step}s"),
        Spec("Cost together", "number", lambda s: s.cost, MONEY),
        Spec("Cost apart", "number", lambda s: s.separate_cost, MONEY),
        Spec(
            "Extra cost", "share", lambda s: s.cost / s.separate_cost - 1 if s.separate_cost else 0
        ),
    )
    return tabulate("Shared review periods", specs, plan.shared, plan.words)
