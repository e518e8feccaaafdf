"""The period of each row, where dates run down the table."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from core.arrays import Ints, Mask
from core.errors import InputError
from core.importing.cells.table import Column, ticking
from core.importing.columns.picking import Picker, determines
from core.importing.columns.roles import holds_years
from core.importing.demand.mangled_months import mend_months
from core.importing.rows import RowFilter
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import is_count, stamp_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, kind_of
from core.importing.spelling.meaning import only
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, Dates, read_dates

_UNITS = ("day", "week", "month")


def row_dates(column: Column, picker: Picker) -> Dates:
    """One entry for each line. A day, week or month number takes its year from another column."""
    unit = next((unit for unit in _UNITS if unit in column.ideas), "")
    cells, codes = column.cells, column.codes.astype(np.int64)
    is_numbered = column.share(is_count) > 0.5
    year, month = (_beside(column, picker, name) for name in ("year", "month"))
    unit = unit or ("day" if is_numbered and month and "date" in column.ideas else "")
    if (
        is_numbered
        and unit == "week"
        and month
        and len(cells) < 7
        and not determines(column, month)
    ):
        problem = f"counts {column.header} anew in each {month.header}."
        raise picker.question("date_column", problem, [month])
    if is_numbered and year and unit == "day" and month and month.share(is_count) > 0.5:
        cells, codes = _combined([year, month, column], lambda y, m, d: f"{y}-{m}-{d}")
    elif is_numbered and year and unit != "day":
        letter = unit[:1] or "P"
        if re.search(r"fiscal|\bfy", year.header, re.IGNORECASE):
            picker.choices.note(f"{year.header} was taken for the calendar year. Check the dates.")
        cells, codes = _combined([year, column], lambda y, n: f"{y} {letter}{n}")
    elif is_numbered and unit == "day" and month:
        cells, codes = _days_of_months(month, column, picker)
    elif is_numbered and unit == "day":
        week = _beside(column, picker, "week")
        if (other := week or year) and not determines(column, other):
            raise picker.question(
                "date_column", f"counts {column.header} anew in each {other.header}."
            )
    elif not is_numbered and "date" in column.ideas:
        unit = ""
    dates = read_dates(cells, picker.table, picker.choices, unit)
    if not (dates.days != NO_DAY).any():
        raise picker.question("date_column", f"has no dates under {column.example}.")
    dates = mend_months(dates, picker.choices, fewest=6)
    return dates._replace(days=dates.days[codes], minutes=dates.minutes[codes])


def _beside(column: Column, picker: Picker, name: str) -> Column | None:
    found = [c for c in picker.table.columns if name in c.ideas and only(c.ideas, f"{name} code")]
    if name == "year":
        found += [c for c in picker.free if holds_years(c)]
    return next((other for other in found if other is not column), None)


def _days_of_months(month: Column, day: Column, picker: Picker) -> tuple[list[Cell], Ints]:
    """The months name their year, and may be written as dates."""
    months = read_dates(month.cells, picker.table, picker.choices, "month")
    pairs = zip(month.cells, months.days.tolist(), strict=True)
    named = {_part(cell): f"{date_of(first):%Y-%m}" for cell, first in pairs if first != NO_DAY}
    if not months.dated or not named:
        raise InputError(
            "The days and months have no year. Add a column headed Year.", "date_column"
        )
    return _combined([month, day], lambda m, d: f"{named[m]}-{d}" if m in named else m)


def _combined(columns: list[Column], write: Callable[..., str]) -> tuple[list[Cell], Ints]:
    """The distinct combinations of several columns, each written as one date."""
    key = np.zeros(len(columns[0].codes), np.int64)
    parts = {c: c.codes_from_above for c in columns[:-1]} | {columns[-1]: columns[-1].codes}
    for column, codes in parts.items():
        key = pd.factorize(key * len(column.cells) + codes)[0]
    firsts = np.unique(key, return_index=True)[1].tolist()
    return [write(*(_part(c.cells[own[line]]) for c, own in parts.items())) for line in firsts], key


def _part(cell: Cell) -> str:
    stamp = stamp_of(cell)
    return str(stamp.numbers[0]) if stamp and stamp.form == "count" else text_of(cell)


def _shifted(row_filter: RowFilter, among: Mask) -> Mask:
    """Those of the rows `among` that have a date and a number, but in the wrong columns."""
    table, found = row_filter.table, np.zeros(len(among), bool)
    for line in ticking(np.flatnonzero(among & row_filter.kept).tolist(), table.tick, 200):
        cells = table.grid.row(table.rows[line])[:50]
        is_titled = any(text_of(cell).endswith(":") for cell in cells)
        found[line] = {DATE, NUMBER} <= set(map(kind_of, cells)) and not is_titled
    return found


def drop_undated(row_filter: RowFilter, column: Column, dates: Dates, has_units: Mask) -> Dates:
    """Deal with the rows that have no date: totals, remarks, "as above", and mistakes."""
    undated = dates.days == NO_DAY
    if not undated.any():
        return dates
    row_filter.drop_if_total(undated)
    row_filter.refuse(_shifted(row_filter, undated & ~has_units), "cells under the wrong headers")
    row_filter.drop(undated & ~has_units, "no date and no quantity")
    empty = column.lines_with(lambda cell: cell == "")
    last = np.flatnonzero(row_filter.kept)[-1:]
    total = np.nansum(row_filter.units[row_filter.kept])
    if empty[last].all() and np.isclose(2 * row_filter.units[last], total).all():
        row_filter.drop_totals(np.isin(np.arange(len(empty)), last))
    if (above := row_filter.filled_down(empty, column)) is not None:
        dates = dates._replace(days=dates.days[above], minutes=dates.minutes[above])
        undated = dates.days == NO_DAY
    is_absent = column.lines_with(lambda c: kind_of(c) == EMPTY or not text_of(c).strip("0-./: "))
    row_filter.drop(undated & is_absent, "no date", noted=True)
    row_filter.refuse(undated, "unreadable date", column)
    return dates
