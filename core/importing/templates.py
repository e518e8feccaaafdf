"""Blank workbooks for each kind of input file."""

import io
from typing import Literal

import xlsxwriter

from core.project.fields import ITEM_FIELDS

Template = Literal["demand", "items", "open_orders", "receipts", "events"]

_ITEM = ("item", "The item's code, the same in every file.")
_COLUMNS: dict[Template, tuple[tuple[str, str], ...]] = {
    "demand": (
        _ITEM,
        ("date", "The day of the sale or issue. A day with no line had no demand."),
        ("quantity", "Units demanded. A return or a cancellation is negative."),
    ),
    "items": (_ITEM, *((field.name, field.help) for field in ITEM_FIELDS)),
    "open_orders": (
        _ITEM,
        ("quantity", "Units ordered."),
        ("due_date", "The day the goods should arrive. Empty if it is not known."),
        ("received", "The units of this line that have already come."),
        ("supplier", "Who the order went to."),
        ("order", "The purchase order's number."),
        ("order_date", "The day the order went to the supplier."),
    ),
    "events": (
        ("from", "The first day."),
        ("to", "The last day. Empty for a single day."),
        ("event", "Any name, such as leaflet. 'out of stock' and 'closed' have their own meaning."),
        ("item", "The item's code. Empty for all items."),
        ("supplier", "For all of one supplier's items. 'closed' then stops its deliveries."),
        ("factor", "1.5 or +50% for half as much again. Empty to learn it from past events."),
    ),
    "receipts": (
        ("order", "The purchase order's number. Its lines count as one order."),
        _ITEM,
        ("supplier", "Who the order went to."),
        ("order_date", "The day the order went to the supplier."),
        ("receipt_date", "The day the goods arrived. Empty while the order is open."),
    ),
}
# Excel would turn 00123 into 123, and 1-30 into a date.
_TEXT = {"item", "order", "supplier", "description", "lead_time", "review_period"}
_TEXT |= {"replaced_by", "sells_like", "factor"}
_DATES = {"date", "order_date", "receipt_date", "last_review", "due_date", "from", "to"}


def template_bytes(kind: Template) -> bytes:
    """An xlsx file with the headers of `kind`, each explained in a note."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet(kind.replace("_", " ").capitalize())
        header = book.add_format({"bold": True, "bottom": 1})
        text, day = (book.add_format({"num_format": code}) for code in ("@", "yyyy-mm-dd"))
        for column, (name, explanation) in enumerate(_COLUMNS[kind]):
            style = text if name in _TEXT else day if name in _DATES else None
            sheet.set_column(column, column, 16, style)
            sheet.write_string(0, column, name, header)
            sheet.write_comment(0, column, explanation, {"x_scale": 2})
        sheet.freeze_panes(1, 1)
    return file.getvalue()
