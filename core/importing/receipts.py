"""Read purchase orders and their receipts."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints, Mask, how_many
from core.errors import InputError
from core.importing.cells.loading import Loader
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns import receipt_columns as guess
from core.importing.columns import roles
from core.importing.columns.picking import Picker, leaders
from core.importing.import_report import USED, Ledger
from core.importing.options import RECEIPT_OPTIONS
from core.importing.outliers import outlying
from core.importing.rows import Labels, RowFilter
from core.importing.sites import plain_codes
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import is_yes
from core.importing.spelling.meaning import has, ideas_of
from core.importing.values.codes import as_known, supplier_key
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, read_dates
from core.importing.values.numbers import numbers_in
from core.progress import Progress, silent
from core.project.origin import Options, Source
from core.project.tables import ReceiptTable
from core.project.times import MAX_LEAD_TIME
from core.wording import count_of, listing


class _Part(NamedTuple):
    """The usable lines of one table."""

    items: Labels
    suppliers: Labels
    orders: Labels
    ordered: Ints
    received: Ints
    units: Floats


def read_receipts(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    *,
    known_items: tuple[str, ...] = (),
    remembered: Mapping[str, Options] | None = None,
) -> ReceiptTable:
    """The orders in `source`. `known_items`, the history's codes, help to find the item column."""
    choices = Choices(RECEIPT_OPTIONS, options, [source], progress)
    known = plain_codes(known_items)
    with choices.explaining():
        tables = Loader(choices, guess.receipt_fitness, remembered).load([source])
        ledger = Ledger([table.name for table in tables])
        parts = [_read_table(Picker(table, choices), ledger, known) for table in tables]
        codes, item = _joined([part.items for part in parts])
        suppliers, supplier = _joined([part.suppliers for part in parts], supplier_key)
        _, number = _joined([part.orders for part in parts])
        ordered = np.concatenate([part.ordered for part in parts])
        days = np.concatenate([part.received for part in parts]) - ordered
        if not len(days):
            raise InputError(
                f"{source.name} has no line that was received on or after the day of its order. "
                "Check the two date columns.",
                "receipt_date_column",
            )
        items = tuple(as_known(codes, known, choices).values())
        # Lines with no number are one order if they share supplier and day.
        unnumbered = -1 - ((supplier + 1) * (np.ptp(ordered) + 1) + ordered - ordered.min())
        numbered = number * (len(suppliers) + 1) + supplier + 1
        order, orders = pd.factorize(np.where(number < 0, unnumbered, numbered))
        choices.note(
            f"Lead times come from {count_of(len(orders), 'order')} on "
            f"{count_of(len(days), 'line')}, and run from {days.min()} to {days.max()} days."
        )
        if known and items and set(known).isdisjoint(items):
            choices.note("No item of the receipts is in the demand history. Check the item column.")
        latest = np.argsort(ordered, kind="stable")
        latest = latest[(item[latest] >= 0) & (supplier[latest] >= 0)]
        last = dict(zip(item[latest].tolist(), supplier[latest].tolist(), strict=True))
        supplier_of = {items[own]: suppliers[theirs] for own, theirs in last.items()}
        reading = choices.reading(ledger.report())
    return ReceiptTable(
        items=items,
        suppliers=suppliers,
        item=item,
        supplier=supplier,
        order=order,
        days=days,
        quantity=np.concatenate([part.units for part in parts]),
        supplier_of=supplier_of,
        reading=reading,
    )


def _read_table(picker: Picker, ledger: Ledger, known: tuple[str, ...]) -> _Part:
    table, choices = picker.table, picker.choices
    picker.reserve(*(option.name for option in RECEIPT_OPTIONS if option.kind == "column"))
    order_date, receipt_date = guess.date_columns(picker)
    order = picker.pick("order_column", lambda: guess.label_column(guess.ORDER, picker))
    supplier = picker.pick("supplier_column", lambda: guess.label_column(roles.SUPPLIER, picker))
    status = picker.pick("status_column", lambda: guess.label_column(guess.STATUS, picker))
    quantity = picker.pick("quantity_column", lambda: guess.quantity_column(picker))
    item = picker.pick("item_column", lambda: _item_column(picker, known))

    ordered, received = _days(order_date, picker), _days(receipt_date, picker)
    units = numbers_in(quantity, choices).values if quantity else np.full(len(ordered), np.nan)
    row_filter = RowFilter(table, choices, ledger, units)
    if status:
        is_flag = has(status.ideas, "cancelled")
        cancelled = status.lines_with(is_yes) if is_flag else _saying(status, "cancelled adjusted")
        row_filter.drop(cancelled, "cancelled", noted=True)
        row_filter.drop(_saying(status, "open"), "still open", noted=True)
    row_filter.drop(ordered == NO_DAY, "no order date", noted=True)
    row_filter.drop(received == NO_DAY, "no receipt date", noted=True)
    tomorrow = (date.today() - date_of(0)).days + 1
    row_filter.drop(received > tomorrow, "still open", noted=True)
    row_filter.drop(units <= 0, "returns, or nothing received", noted=True)
    row_filter.drop(received < ordered, "received before the order", noted=True)
    too_long = f"received over {MAX_LEAD_TIME:,} days after the order"
    row_filter.drop(received - ordered > MAX_LEAD_TIME, too_long, noted=True)
    nothing = Labels([""], np.zeros(len(units), np.int64))
    labels = [Labels.of(column) if column else nothing for column in (item, supplier, order)]
    if choices.use("outliers") != "keep":
        _drop_outliers(row_filter, ordered, received - ordered, *labels[:2])
    kept = row_filter.kept
    ledger.count(USED, how_many(kept), np.nansum(units[kept]))
    items, suppliers, orders = (own.among(kept) for own in labels)
    return _Part(items, suppliers, orders, ordered[kept], received[kept], units[kept])


def _drop_outliers(
    row_filter: RowFilter, ordered: Ints, days: Ints, items: Labels, suppliers: Labels
) -> None:
    kept, far = row_filter.kept, np.zeros(len(days), bool)
    far[kept] = outlying(days[kept], ordered[kept], items.codes[kept], suppliers.codes[kept])
    if far.any():
        where = row_filter.ledger.describe(row_filter.places[far])
        row_filter.choices.note(
            f"Left out, as a date may be mistyped: {where} "
            f"with a lead time of {listing(np.unique(days[far]).tolist(), 3)} days, far beyond the "
            "others. Correct the date, or keep it under Outlying receipts."
        )
        row_filter.drop(far, "outlying lead time")


def _item_column(picker: Picker, known: tuple[str, ...]) -> Column | None:
    scores = roles.item_scores(picker.free, known)
    return next((column for column in leaders(scores) if scores[column] > 3), None)


def _days(column: Column, picker: Picker) -> Ints:
    dates = read_dates(column.cells, picker.table, picker.choices)
    if dates.unit or not dates.dated:
        raise InputError(f"{picker.table.name} has no single days under {column.example}.")
    return dates.days[column.codes]


def _saying(column: Column, ideas: str) -> Mask:
    return column.lines_with(lambda cell: has(ideas_of(text_of(cell)), ideas))


def _joined(parts: list[Labels], key: Callable[[str], str] = str) -> tuple[tuple[str, ...], Ints]:
    """The names in all parts, and each line's position among them, or -1 if it has none.

    Names with the same `key` are one.
    """
    numbers, names, codes = {"": -1}, [], []
    for part in parts:
        for name in part.names:
            if key(name) not in numbers:
                numbers[key(name)] = len(numbers) - 1
                names.append(name)
        codes.append(np.array([numbers[key(name)] for name in part.names], np.int64)[part.codes])
    return tuple(names), np.concatenate(codes)
