"""A purchase order as its supplier reads it, and the buyer's lists on the way there."""

import html
import re
from collections.abc import Sequence
from datetime import date

from core.ordering.orders import risk_with
from core.ordering.purchasing import Draft, DraftLine, PurchaseOrder
from core.planning.catalogue import Catalogue
from core.project.entries import BLANK
from core.project.project import Project
from core.project.tables import OpenOrder
from core.project.words import Words
from core.report.content import Cell, Column, Figure, Table
from core.report.desk_content import money
from core.wording import count_of, exact

NO_SUPPLIER = "No supplier"
_LONGEST_NAME = 60


def file_name(order: PurchaseOrder) -> str:
    """Without a suffix."""
    supplier = re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", order.supplier)[:_LONGEST_NAME]
    return " ".join([order.number, *supplier.split()]).rstrip(".")


def heading(order: PurchaseOrder) -> list[tuple[str, str | date]]:
    return [
        ("From", order.company),
        ("To", order.supplier),
        ("Order", order.number),
        ("Date", order.day),
    ]


def order_lines(order: PurchaseOrder) -> Table:
    """No total is better than one that leaves out an unknown price."""
    columns = [
        Column("Item"),
        Column("Description", "prose"),
        Column("Quantity", "exact"),
        Column("Deliver by", "date"),
        Column("Unit price", "exact", order.currency),
        Column("Amount", "number", order.currency),
    ]
    rows: list[list[Cell]] = [
        [
            line.row.item,
            line.row.terms.description,
            line.quantity,
            line.order.arrives,
            _price(line.row.terms.unit_cost),
            _amount(line.value),
        ]
        for line in order.lines
    ]
    values = [round(line.value, 2) for line in order.lines if line.value is not None]
    total = sum(values) if len(values) == len(rows) else None
    rows.append(
        ["Total", None, sum(line.quantity for line in order.lines), None, None, _amount(total)]
    )
    kept = [n for n in range(len(columns)) if any(row[n] not in (None, "") for row in rows)]
    return Table(
        "Purchase order",
        tuple(columns[n] for n in kept),
        [[row[n] for n in kept] for row in rows],
        strong=frozenset({len(rows) - 1}),
    )


def _price(cost: float | None) -> Cell:
    return None if cost is None else Figure(cost, "number", 2 if cost == round(cost, 2) else 4)


def _amount(value: float | None) -> Cell:
    return None if value is None else Figure(round(value, 2), "number", 2)


def order_html(order: PurchaseOrder) -> str:
    """For printing."""
    table = order_lines(order)

    def line(tag: str, texts: Sequence[str]) -> str:
        sides = ("left" if column.worded else "right" for column in table.columns)
        cells = (
            f"<{tag} align={side}>{html.escape(t)}</{tag}>"
            for side, t in zip(sides, texts, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    top = "".join(
        f"<tr><td>{name}</td><td><b>{html.escape(str(value))}</b></td></tr>"
        for name, value in heading(order)
    )
    body = "".join(
        line(
            "th" if row in table.strong else "td",
            [table.text(row, n) for n in range(len(table.columns))],
        )
        for row in range(len(table.rows))
    )
    return (
        f"<h2>{table.title}</h2><table cellpadding=2>{top}</table><br>"
        "<table width=100% border=1 cellpadding=3 style='border-collapse:collapse'>"
        f"<thead>{line('th', [column.heading for column in table.columns])}</thead>{body}</table>"
    )


def supplier_columns(words: Words) -> tuple[Column, ...]:
    return (
        Column("Supplier"),
        Column("Lines", "exact", help="Lines that are ticked."),
        Column("Value", "exact", words.currency),
        Column("Minimum", "exact", words.currency, "The least that the supplier takes."),
    )


def supplier_row(draft: Draft) -> tuple[Cell, ...]:
    totals = draft.totals
    name = totals.supplier or (totals.lines[0][0].item if totals.minimum else NO_SUPPLIER)
    return name, len(draft.chosen), round(totals.value) or None, totals.minimum or None


def totals_sentence(draft: Draft, project: Project, words: Words) -> str:
    """What the ticked lines come to, and the space that they will take."""
    lines = draft.chosen
    parts = [count_of(len(lines), "line"), count_of(sum(line.quantity for line in lines), "unit")]
    parts += [money(draft.totals.value, words)] * bool(draft.totals.value)
    volumes = [project.values_of(line.row.item).own.get("volume", BLANK).value for line in lines]
    if lines and all(volumes):
        space = sum(line.quantity * volume for line, volume in zip(lines, volumes, strict=True))
        parts.append(f"{exact(round(space, 1))} {words.space}")
    rented = sum(
        max(line.order.overflow_on_arrival + line.quantity - line.order.quantity, 0)
        for line in lines
        if line.order.overflow_on_arrival
    )
    parts += [f"about {count_of(round(rented), 'unit')} in rented space on arrival"] * (rented >= 1)
    left_out = sum(bool(line.quantity) and not line.ticked for line in draft.lines)
    return ", ".join(parts) + "." + f" Not ticked: {left_out:,}." * bool(left_out)


def draft_columns(words: Words) -> tuple[Column, ...]:
    return (
        Column("Item"),
        Column("Description"),
        Column("Suggested", "exact"),
        Column(
            "Order",
            "exact",
            help="Type your own quantity. Delete goes back to the suggestion.",
            field="quantity",
        ),
        Column("Value", "number", words.currency),
        Column(
            "Risk",
            "share",
            "after it",
            help="With this quantity, the chance of running short before the next delivery.",
            rough=True,
        ),
        Column("Runs out", "date", help="With open orders, and without this one."),
        Column("Look first", "prose"),
    )


def draft_row(catalogue: Catalogue, line: DraftLine) -> tuple[Cell, ...]:
    row, order, pack = line.row, line.order, line.row.terms.pack_size
    said = [
        *order.holds,
        row.hold or "",
        "" if order.due else f"Not due until {order.next_review}.",
    ]
    said += ["Your quantity, not the suggestion."] * (line.quantity != order.quantity)
    if 0 < line.quantity < row.terms.minimum_order:
        said.append(f"Below the minimum of {exact(row.terms.minimum_order)}.")
    elif pack and abs(line.quantity / pack - round(line.quantity / pack)) > 1e-6:
        said.append(f"Not whole packs of {exact(pack)}.")
    risk = risk_with(catalogue, row, order, line.quantity)
    return (
        row.item,
        row.terms.description,
        order.quantity,
        line.quantity,
        line.value,
        risk,
        order.run_out_date,
        " ".join(filter(None, said)),
    )


def open_orders(lines: Sequence[OpenOrder], project: Project, today: date) -> Table:
    columns = (
        Column("Item"),
        Column("Description"),
        Column("Supplier"),
        Column("Order"),
        Column("To come", "exact", field="quantity"),
        Column("Due", "date", field="due"),
        Column(
            "Received now",
            "exact",
            help="Type what has come, if it is only a part.",
            field="received",
        ),
        Column("Remark"),
    )
    rows = [
        (
            line.item,
            values.text("description"),
            line.supplier or values.text("supplier"),
            line.order,
            line.quantity,
            line.due,
            None,
            f"{count_of((today - line.due).days, 'day')} late"
            if line.due and line.due < today
            else "",
        )
        for line in lines
        for values in [project.values_of(line.item)]
    ]
    return Table("On order", columns, rows)
