"""A column of single days beside other values: due dates, expiry dates, the ends of an event."""

from datetime import date
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import EMPTY, kind_of
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, first_days, months_of, read_dates


class Days(NamedTuple):
    """For each line its day, or NO_DAY where the cell is empty or `unreadable`."""

    days: Ints
    unreadable: Mask

    def dates(self, lines: Mask) -> list[date | None]:
        return [None if day == NO_DAY else date_of(day) for day in self.days[lines].tolist()]


def day_number(day: date) -> int:
    return (day - date_of(0)).days


def days_under(column: Column, choices: Choices, last: bool = False) -> Days:
    """A week or a month stands for its first day, or for its `last`."""
    absent = np.array(column.each(_is_absent), bool)
    cells = ["" if gone else cell for cell, gone in zip(column.cells, absent, strict=True)]
    dates = read_dates(cells, column.table, choices)
    days = dates.days if dates.dated else np.full(len(cells), NO_DAY)
    if last and dates.unit:
        after = days + 7 if dates.unit == "week" else first_days(months_of(days) + 1, "month")
        days = np.where(days == NO_DAY, NO_DAY, after - 1)
    return Days(days[column.codes], ((days == NO_DAY) & ~absent)[column.codes])


def no_days(lines: int) -> Days:
    return Days(np.full(lines, NO_DAY), np.zeros(lines, bool))


def _is_absent(cell: Cell) -> bool:
    """Other systems write 00.00.0000 and 31/12/9999 for no date."""
    text = text_of(cell)
    is_never = len(text) >= 8 and any(year in text for year in ("9999", "1900", "1899", "1753"))
    return kind_of(cell) == EMPTY or not text.strip("0-./: ") or (is_never and not text.isdecimal())
