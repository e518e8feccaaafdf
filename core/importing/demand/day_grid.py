"""Sheets with the days 1 to 31 across, and a row for each item and month."""

import numpy as np

from core.arrays import Floats, Mask
from core.errors import InputError
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.period_headers import PeriodColumn
from core.importing.columns.picking import Picker
from core.importing.demand.row_dates import row_dates
from core.importing.spelling.meaning import only
from core.importing.values.dates import NO_DAY, Dates, first_days, months_of


def month_columns(periods: list[PeriodColumn], dates: Dates, picker: Picker) -> list[Column]:
    """The column of each row's month and then any of its year, if the headers are such days."""
    numbers = [period.stamp.numbers[0] for period in periods]
    are_days = 28 <= len(numbers) <= 31 and numbers == list(range(1, len(numbers) + 1))
    if dates.dated or dates.unit not in ("", "day") or not are_days:
        return []
    named = [c for c in picker.free if only(c.ideas, "year month period date code")]
    months = [column for column in named if column.ideas & {"month", "period"}]
    return months[:1] + [c for c in named if months and c not in months and roles.holds_years(c)]


def dates_by_month(
    periods: list[PeriodColumn], months: list[Column], values: Floats, kept: Mask, picker: Picker
) -> Dates:
    """`days` has an entry for each cell of the `kept` rows. 30 February must hold no demand."""
    name, header = picker.table.name, months[0].header
    read = row_dates(months[0], picker)
    firsts = read.days[kept]
    numbers = months_of(firsts)
    are_months = (first_days(numbers, "month") == firsts).all()
    if not read.dated or (firsts == NO_DAY).any() or not are_months:
        raise InputError(f"In {name}, {header} does not give the month and the year of every row.")
    lasts = first_days(numbers + 1, "month")[:, None] - 1
    days = firsts[:, None] + np.arange(len(periods))
    if (stray := ((days > lasts) & (np.abs(values[kept]) > 0)).any(axis=1)).any():
        where = picker.table.where(int(np.flatnonzero(kept)[stray.argmax()]))
        raise InputError(f"{where} has demand on a day that its month lacks. Correct it.")
    picker.choices.note(f"The columns were read as the days of the month under {header}.")
    return Dates(np.minimum(days, lasts), np.zeros(len(periods), np.int64), "", dated=True)
