"""Read a table that has a line for each sale or issue."""

import numpy as np
import pandas as pd

from core.arrays import Ints, Mask
from core.errors import InputError
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns import demand_columns, roles
from core.importing.columns.from_above import item_above
from core.importing.columns.picking import Picker, leader
from core.importing.demand.copies import drop_copies
from core.importing.demand.lines import Lines
from core.importing.demand.measures import check_units, in_stock_units
from core.importing.demand.movements import filter_lines
from core.importing.demand.row_dates import drop_undated, row_dates
from core.importing.demand.void_lines import drop_void_lines
from core.importing.import_report import Ledger
from core.importing.items.sheet import FactSheet
from core.importing.items.side_facts import side_facts
from core.importing.rows import Labels, RowFilter, item_labels, sites_to_split
from core.importing.spelling.kinds import TEXT, is_dash
from core.importing.values.dates import Dates
from core.importing.values.numbers import Numbers, numbers_in
from core.project.entries import ItemEntries
from core.project.fields import FIELDS


def read_lines(picker: Picker, ledger: Ledger) -> tuple[Lines, FactSheet]:
    table, choices = picker.table, picker.choices
    picker.reserve("item_column", "date_column", "quantity_column", "site_column", "filter_column")
    date = picker.pick("date_column", lambda: demand_columns.date_column(picker))
    quantity = picker.pick(
        "quantity_column", lambda: in_stock_units(picker) or demand_columns.quantity_column(picker)
    )
    item = picker.pick("item_column", lambda: demand_columns.item_of_lines(picker, date))
    if not item and choices.get("headings") == "items":
        item = item_above(picker, date)
    _check_distinct(picker, date, quantity, item)

    numbers = _units(quantity, picker)
    has_units = ~np.isnan(numbers.values) | numbers.unreadable
    row_filter = RowFilter(table, choices, ledger, numbers.values)
    dates = row_dates(date, picker) if date else None
    if date and dates:
        if not quantity and item:
            has_units = item.ids > 0
        dates = drop_undated(row_filter, date, dates, has_units)
        row_filter.days = dates.days
    else:
        row_filter.drop_if_total(row_filter.kept)
    labels = item_labels(item, row_filter, has_units)
    sites = sites_to_split(picker, row_filter)
    filter_lines(picker, row_filter)
    drop_void_lines(picker, row_filter, labels.codes)
    drop_copies(row_filter, item, date, quantity)
    row_filter.refuse(numbers.unreadable, "unreadable quantity", quantity)

    listed = row_filter.kept.copy()
    if not listed.any():
        raise InputError(f"{table.name} has no line with an item, a date and a quantity.")
    labels = labels.at(sites).among(listed)
    check_units(picker, quantity, labels, listed)
    table.tick()
    dates = dates or _in_order(labels.codes, listed)
    days, units = dates.days[listed], numbers.values[listed]
    known = ~np.isnan(units)
    row_filter.drop(np.isnan(numbers.values), "no quantity", noted=True)
    unknown = _unknown(quantity, numbers, choices)[listed] if quantity else ~known
    table.tick()
    covered, closing = _closing_times(days[~unknown], dates.minutes[listed][~unknown])
    table.tick()
    lines = Lines(
        items=labels.names,
        item=labels.codes[known],
        day=days[known],
        units=units[known],
        place=row_filter.places[listed][known],
        covered=covered,
        unknown=np.column_stack([labels.codes[unknown], days[unknown]]),
        unit=dates.unit,
        dated=dates.dated,
        is_wide=False,
        closing=closing,
        facts=_usual_names(picker, labels, listed),
    )
    return lines, side_facts(picker, labels, listed, on_lines=True)


def _unknown(quantity: Column, numbers: Numbers, choices: Choices) -> Mask:
    """An empty quantity is no demand, as on a stock card, unless the file writes its zeros out."""
    missing = numbers.missing & ~quantity.lines_with(is_dash)
    meaning = choices.use("blanks") or ("unknown" if (numbers.values == 0).any() else "zero")
    return missing | (np.isnan(numbers.values) & ~numbers.missing & (meaning != "zero"))


def _check_distinct(picker: Picker, *columns: Column | None) -> None:
    for position, option in enumerate(("date_column", "quantity_column", "item_column")):
        if (column := columns[position]) and column in columns[:position]:
            raise picker.question(option, f"cannot use {column.header} for two purposes.")


def _units(quantity: Column | None, picker: Picker) -> Numbers:
    size = len(picker.table.rows)
    if not quantity:
        picker.choices.note("There is no quantity column, so each line counts as one unit.")
        return Numbers(np.ones(size), np.zeros(size, bool), np.zeros(size, bool))
    numbers = numbers_in(quantity, picker.choices)
    if np.isnan(numbers.values).all():
        raise picker.question("quantity_column", f"has no numbers under {quantity.example}.")
    return numbers


def _in_order(items: Ints, listed: Mask) -> Dates:
    """Without dates, the lines of each item are its periods."""
    days = np.zeros(len(listed), np.int64)
    days[listed] = pd.Series(items).groupby(items).cumcount().to_numpy()
    return Dates.counted(days)


def _closing_times(days: Ints, minutes: Ints) -> tuple[Ints, dict[int, int]]:
    if not len(days):
        return days, {}
    first = days.min()
    last = np.full(days.max() - first + 1, -1)
    np.maximum.at(last, days - first, minutes)
    covered = np.flatnonzero(last >= 0)
    closing = dict(zip((covered + first).tolist(), last[covered].tolist(), strict=True))
    return covered + first, closing if last.max() > 0 else {}


def _usual_names(picker: Picker, labels: Labels, listed: Mask) -> ItemEntries:
    """Each item's most usual description and supplier."""
    facts: ItemEntries = {}
    for field, rules in (("description", roles.DESCRIPTION), ("supplier", roles.SUPPLIER)):
        is_above = picker.roles.get("item_column") in picker.table.spare
        columns = picker.spare if is_above and field == "description" else picker.free
        scores = rules.of([c for c in columns if c.kind == TEXT or field == "supplier"])
        if not (column := leader(scores)):
            continue
        texts = Labels.of(column)
        pairs = (labels.codes * len(texts.names) + texts.codes[listed])[~texts.empty[listed]]
        picker.table.tick()
        codes, pairs = pd.factorize(pairs)
        counts = np.bincount(codes)
        items, names = np.divmod(pairs[np.argsort(counts, kind="stable")], len(texts.names))
        for item, name in dict(zip(items.tolist(), names.tolist(), strict=True)).items():
            facts.setdefault(labels.names[item], {})[field] = FIELDS[field].read(texts.names[name])
    return facts
