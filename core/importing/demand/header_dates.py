"""The period of each column, where dates run across the table."""

import re
from collections import Counter
from itertools import compress

import numpy as np

from core.arrays import Ints
from core.errors import InputError, Question
from core.importing.cells.table import Column
from core.importing.columns import layout, roles
from core.importing.columns.period_headers import PeriodColumn, demand_periods
from core.importing.columns.picking import Picker
from core.importing.demand.mangled_months import mend_months
from core.importing.items.fact_columns import fact_score
from core.importing.rows import RowFilter
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import Stamp, stamp_of
from core.importing.spelling.meaning import mentions_total
from core.importing.values.dates import NO_DAY, Dates, first_days, read_dates

_COUNTS_BACK = re.compile(r"[A-Za-z]\s?-\s?\d+$|lag|.*\bago\b", re.IGNORECASE)
YEAR_HEADER = re.compile(r"(\D*)(19[5-9]\d|20[0-4]\d|25[4-8]\d)(\D*)")


def period_columns(picker: Picker) -> tuple[list[PeriodColumn], Dates]:
    """The columns of demand, with one entry of `Dates` for each."""
    table, choices = picker.table, picker.choices
    free = set(picker.free)
    periods = [period for period in demand_periods(table, choices) if period.column in free]
    if not periods:
        return _unlabelled(picker)
    dates = read_dates(_completed(periods, picker), table, choices)
    found = dates.days != NO_DAY
    if not found.any():
        raise InputError(f"The headers of {table.name} cannot be read as periods.", "layout")
    for period in compress(periods, ~found):
        is_alike = period.stamp.form == periods[int(found.argmax())].stamp.form
        if is_alike and period.column.share(lambda cell: text_of(cell) != "0"):
            raise InputError(f"{table.name}: the header '{period.column.header}' is no real date.")
    periods = list(compress(periods, found))
    dates = dates._replace(days=dates.days[found])
    dates = mend_months(dates, choices, fewest=3)
    _refuse_stray_header(periods, dates.days, picker)
    stamps = Counter(period.stamp for period in periods)
    if max(stamps.values()) > 1 and not dates.minutes.any():
        numbers = np.array([period.stamp.numbers[0] for period in periods])  # Jan to Dec, then Jan
        runs_on = all(step == 1 or step <= -11 for step in np.diff(numbers))
        if not dates.need_year or not runs_on:
            twice = next(period for period in periods if stamps[period.stamp] > 1)
            raise InputError(
                f"{table.name} has more than one column for {text_of(twice.label)}. Remove the "
                "extra columns, or give each a header that says what it holds."
            )
        return periods, dates._replace(days=first_days(np.arange(len(periods)), dates.unit))
    if not dates.dated and periods[0].stamp.form == "count":
        dates = _directed(periods, dates, picker)
    return periods, dates


def _completed(periods: list[PeriodColumn], picker: Picker) -> list[Cell]:
    """The labels, with the month that the sheet is named after where they lack one."""
    labels, sheet = [period.label for period in periods], picker.table.grid.dated_sheet
    numbers = [period.stamp.numbers[0] for period in periods if period.stamp.form == "count"]
    if len(numbers) < len(periods) or numbers != sorted(set(numbers)):
        return labels
    unit, named = periods[0].stamp.unit, stamp_of(sheet)
    if not named or named.form != "month" or unit not in ("", "day") or numbers[-1] > 31:
        return labels
    picker.choices.note("The periods were dated by the name of their sheet.")
    return [f"{named.numbers[0]}-{named.numbers[1]}-{number}" for number in numbers]


def _unlabelled(picker: Picker) -> tuple[list[PeriodColumn], Dates]:
    others = [column for column in picker.free if column is not picker.table.columns[0]]
    columns = [column for column in layout.item_columns(others) if not fact_score(column)]
    if len(columns) > 3 and roles.adds_up(columns[-1], columns[:-1]):
        columns.pop()
    if not columns:
        raise InputError(f"{picker.table.name} has no columns of days, weeks or months.", "layout")
    direction = picker.choices.use("direction") or "oldest first"
    picker.choices.note(f"The headers name no periods, so the columns were read as {direction}.")
    counts = np.arange(len(columns))[:: 1 if direction == "oldest first" else -1]
    periods = [PeriodColumn(c, c.header, Stamp("count", (0,))) for c in columns]
    return periods, Dates.counted(counts)


def _directed(periods: list[PeriodColumn], dates: Dates, picker: Picker) -> Dates:
    """Numbers may count periods back from today, as M-1 and M-2 do."""
    first, last = periods[0].column.header, periods[-1].column.header
    descends = dates.days[0] > dates.days[-1] and periods[0].stamp.unit != "month name"
    direction = picker.choices.use("direction")
    if not direction and (descends or _COUNTS_BACK.match(first)):
        raise Question(
            f"The periods of {picker.table.name} run from {first} to {last}. Which is the oldest?",
            "direction",
            [("oldest first", first), ("newest first", last)],
        )
    if not direction or (direction == "oldest first") == (dates.days[0] < dates.days[-1]):
        return dates
    return dates._replace(days=dates.days[::-1])


def _refuse_stray_header(periods: list[PeriodColumn], days: Ints, picker: Picker) -> None:
    """Numbers that stand where a period is missing have a mistyped header."""
    if len(periods) < 3:
        return
    places = np.array([period.column.position for period in periods])
    steps, strides = np.abs(np.diff(days)), np.diff(places)
    used = {period.column for period in periods}
    for gap in np.flatnonzero((steps > 1.5 * steps.min()) & (strides > strides.min())):
        for column in picker.free:
            is_between = places[gap] < column.position < places[gap + 1] and column not in used
            if is_between and roles.is_unexplained(column) and not mentions_total(column.header):
                raise InputError(
                    f"{picker.table.name}: the header '{column.header}' stands between periods but "
                    "cannot be read as one. Correct it."
                )


def year_column(periods: list[PeriodColumn], dates: Dates, picker: Picker) -> Column | None:
    """The column that gives each row's year, where the headers name only months or weeks."""
    if not dates.need_year or periods[0].stamp.form != "count":
        return None
    return next((column for column in picker.free if roles.holds_years(column)), None)


def dates_by_year(periods: list[PeriodColumn], unit: str, years: Column, rows: RowFilter) -> Dates:
    """`days` has an entry for each cell of the rows that are kept."""
    numbers = [period.stamp.numbers[0] for period in periods]
    used, year_of_row = np.unique(years.codes_from_above[rows.kept], return_inverse=True)
    texts = [text_of(years.cells[code]) for code in used]
    labels = [f"{year} {unit[0]}{number}" for year in texts for number in numbers]
    dates = read_dates(labels, rows.table, rows.choices, unit)
    if (dates.days == NO_DAY).any() or numbers != sorted(numbers):
        raise InputError(
            f"In {rows.table.name}, {years.header} does not give the calendar year of every row "
            "and column. Put the year in the headers of the periods."
        )
    return dates._replace(days=dates.days.reshape(len(used), -1)[year_of_row])


def years_across(columns: list[Column], dates: Dates | None) -> list[str]:
    """The year of each column, where months or weeks run down the side and years across."""
    if not dates or not dates.need_year:
        return []
    years = [YEAR_HEADER.fullmatch(column.header) for column in columns]
    found = [year[2] for year in years if year]
    is_one_series = all(years) and len({year[1] + year[3] for year in years if year}) == 1
    return found if is_one_series and set(np.abs(np.diff(list(map(int, found))))) <= {1} else []


def dates_down_years(date: Column, years: list[str], unit: str, rows: RowFilter) -> Dates:
    """`days` has an entry for each cell of the rows that are kept."""
    stamps = [stamp_of(date.cells[code]) for code in date.codes[rows.kept].tolist()]
    numbers = [stamp.numbers[0] if stamp else 0 for stamp in stamps]
    labels = [f"{year} {unit[0]}{number}" for number in numbers for year in years]
    dates = read_dates(labels, rows.table, rows.choices, unit)
    if (dates.days == NO_DAY).any() or numbers[0] != min(numbers):
        raise InputError(
            f"In {rows.table.name}, the headers do not give the calendar year of every row under "
            f"{date.header}. Put the periods in one column, each with its year."
        )
    return dates._replace(days=dates.days.reshape(len(numbers), -1))
