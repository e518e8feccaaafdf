"""Cells as days, weeks or months, read in the one way that fits them all."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from core.arrays import Ints
from core.errors import InputError, Question
from core.importing.cells.table import Table, ticking
from core.importing.choices import Choices
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import SERIAL_OF_1970, Stamp, stamp_and_minute
from core.importing.values.date_order import (
    arranged,
    date_of,
    day_of,
    full_year,
    settle_era,
    settle_order,
)

NO_DAY = -(10**9)

_SHIFT_1904 = 1_462


class TooCoarse(InputError):
    """The table is of years or quarters, so other readings of it are hardly worth offering."""


class Dates(NamedTuple):
    """For each cell its day, counted from 1970, or NO_DAY; and the minute of that day.

    `unit` is 'week' or 'month' where the cells name such periods, and `days` are their first days.
    Cells that are not `dated` name no year: `days` then only tells their order and distance, and
    counts periods of an unknown length if `unit` is ''.
    """

    days: Ints
    minutes: Ints
    unit: str
    dated: bool

    @classmethod
    def counted(cls, numbers: Ints) -> "Dates":
        """Periods of an unknown length that have only their order."""
        return cls(numbers, np.zeros(len(numbers), np.int64), "", dated=False)

    @property
    def need_year(self) -> bool:
        """Whether the cells name weeks or months, but no year."""
        return not self.dated and self.unit in ("week", "month")


def read_dates(cells: Sequence[Cell], table: Table, choices: Choices, unit: str = "") -> Dates:
    """`unit` is what the header says that the cells are, if it does."""
    stamps: dict[Stamp | None, int] = {}
    texts: list[str] = []
    codes, minutes = np.zeros((2, len(cells)), np.int64)
    for position, cell in enumerate(ticking(cells, table.tick)):
        stamp, minutes[position] = stamp_and_minute(cell)
        codes[position] = stamps.setdefault(stamp, len(stamps))
        if len(texts) < len(stamps):
            texts.append(text_of(cell))
    written = {stamp: text for stamp, text in zip(stamps, texts, strict=True) if stamp}
    families = Counter(stamp.family for stamp in written)
    family = max(families, key=families.__getitem__, default="day")
    # A spreadsheet turns some month labels into dates and leaves others as text.
    fitting = {
        stamp: text
        for stamp, text in written.items()
        if stamp.family == family or (family == "month" and _is_first_of_month(stamp))
    }
    dated = True
    if family == "day":
        days, unit = _as_days(fitting, table, choices), ""
        if all(date_of(day).day == 1 for day in days.values()):
            months = [s for s in written if s.family == "month" and s.is_distinctive]
            days |= _as_periods(months, "month", table, choices)
    elif family == "count":
        days, unit, dated = *_as_counts(list(fitting), unit), False
    else:
        meant = _with_months_last(fitting, table)
        labels = list(meant.values())
        if _lack_years(labels):
            days, unit, dated = _as_yearless_days(labels), "day", False
        else:
            past_december = sum(stamp.numbers[1] > 12 for stamp in labels)
            is_weekly = (
                family == "week"
                or unit == "week"
                or (not unit and past_december > len(labels) / 10)
            )
            unit = "week" if is_weekly else "month"
            _refuse_quarters(fitting, table)
            days = _as_periods(labels, unit, table, choices)
        days = {stamp: days[label] for stamp, label in meant.items() if label in days}
    by_stamp = np.array([days.get(stamp, NO_DAY) if stamp else NO_DAY for stamp in stamps], int)
    return Dates(by_stamp[codes], minutes, unit, dated)


def _is_first_of_month(stamp: Stamp) -> bool:
    return stamp.form == "day" and stamp.numbers[2] == 1


def _as_days(written: dict[Stamp, str], table: Table, choices: Choices) -> dict[Stamp, int]:
    triples = {stamp.numbers: text for stamp, text in written.items() if stamp.form == "triple"}
    order = settle_order(triples, table, choices)
    parts = {
        stamp: arranged(stamp.numbers, order) if stamp.form == "triple" else stamp.numbers
        for stamp in written
        if stamp.form != "serial"
    }
    if _were_swapped(parts, written, table, choices):
        parts |= {s: (y, d, m) for s, (y, m, d) in parts.items() if s.form == "day"}
    era = settle_era({year for year, _, _ in parts.values()}, table, choices)
    days = {}
    for stamp, (year, month, day) in parts.items():
        number = day_of(full_year(year, era), month, day)
        if number is not None and 1901 < full_year(year, era) < 2200:  # 1900 and 9999 mean "none"
            days[stamp] = number
    start = SERIAL_OF_1970 - _SHIFT_1904 * table.grid.counts_from_1904
    return days | {stamp: stamp.numbers[0] - start for stamp in written if stamp.form == "serial"}


def _were_swapped(
    parts: dict[Stamp, tuple[int, ...]], written: dict[Stamp, str], table: Table, choices: Choices
) -> bool:
    """Excel in another country converts the dates that it can, wrongly, and leaves the rest."""
    converted = [numbers for stamp, numbers in parts.items() if stamp.form == "day"]
    left = [numbers for stamp, numbers in parts.items() if stamp.form == "triple"]
    differing = [s for s, (_, month, day) in parts.items() if s.form == "day" and month != day]
    if not differing or not left or max(n[2] for n in converted) > 12:
        return False
    months = {numbers[1] for numbers in left}
    if min(n[2] for n in left) <= 12 or ({n[1] for n in converted} <= months and len(months) < 6):
        return False
    if not (answer := choices.use("swapped_dates")):
        year, month, day = parts[differing[0]]
        raise Question(
            f"In {table.name}, only the dates up to the 12th are real dates and the others are "
            f"text, so Excel may have swapped day and month. Which is {written[differing[0]]}?",
            "swapped_dates",
            [
                ("yes", f"{month} {date(2000, day, 1):%B} {year}: swap them back"),
                ("no", f"{day} {date(2000, month, 1):%B} {year}: as it stands"),
            ],
        )
    return answer == "yes"


def _as_periods(stamps: list[Stamp], unit: str, table: Table, choices: Choices) -> dict[Stamp, int]:
    era = settle_era({stamp.numbers[0] for stamp in stamps}, table, choices)
    days = {}
    for stamp in stamps:
        year, number = full_year(stamp.numbers[0], era), stamp.numbers[1]
        if unit == "month":
            day = day_of(year, number, 1)
        elif (day := day_of(year, 1, 4)) is not None:  # ISO week 1 holds 4 January
            day += 7 * (number - 1) - (day + 3) % 7
        if day is not None:
            days[stamp] = day
    return days


def _refuse_quarters(written: dict[Stamp, str], table: Table) -> None:
    numbered = [s.numbers for s in written if s.form in ("year-and-number", "week")]
    are_named = all("t" in text.lower() and len(text) < 8 for text in written.values())
    is_long = len({year for year, _ in numbered}) > 1 - are_named
    if is_long and max(number for _, number in numbered) <= 4:
        raise TooCoarse(
            f"The periods of {table.name}, such as {next(iter(written.values()))}, look like "
            "quarters or half years. Export days, weeks or months."
        )


def _with_months_last(written: dict[Stamp, str], table: Table) -> dict[Stamp, Stamp]:
    """Pairs such as 03/24 with the month in whichever place leaves the fewest gaps."""
    pairs = [stamp for stamp in written if stamp.form == "pair"]
    meant = {stamp: stamp for stamp in written}
    spans = {}
    for step in (1, -1) if pairs else ():
        numbers = [stamp.numbers[::step] for stamp in pairs]
        if all(1 <= month <= 12 for _, month in numbers):
            spans["years", step] = np.ptp([12 * ((year + 50) % 100) + m for year, m in numbers])
            if all(1 <= day <= 31 for day, _ in numbers):
                spans["days", step] = np.ptp([31 * month + day for day, month in numbers])
    best = [reading for reading, span in spans.items() if span <= 1.5 * min(spans.values())]
    if len(best) > 1 and len({stamp.numbers for stamp in pairs}) > 12:
        best = [reading for reading in best if spans[reading] == min(spans.values())]
    if pairs and len(best) != 1:
        raise InputError(
            f"In {table.name}, periods such as {written[pairs[0]]} can be read in several ways. "
            "Write them with a year of four digits."
        )
    return meant | {stamp: Stamp("short", stamp.numbers[:: best[0][1]]) for stamp in pairs}


def _lack_years(stamps: list[Stamp]) -> bool:
    """Whether labels such as Jan-01 are days: as months, they would be years apart."""
    if any(stamp.form != "short" or stamp.numbers[0] > 31 for stamp in stamps):
        return False
    months = [12 * stamp.numbers[0] + stamp.numbers[1] for stamp in stamps]
    # Every day of a year looks like 31 years of months, less the days that do not exist.
    is_a_year = len(months) > 250 and not any(stamp.numbers == (30, 2) for stamp in stamps)
    return is_a_year or (len(months) > 1 and max(months) - min(months) > 1.3 * len(months) + 6)


def _as_yearless_days(stamps: list[Stamp]) -> dict[Stamp, int]:
    """The history starts after the longest pause in the year."""
    year, length = (2004, 366) if any(s.numbers == (29, 2) for s in stamps) else (2001, 365)
    days = {s: day for s in stamps if (day := day_of(year, *s.numbers[::-1])) is not None}
    ordered = np.sort(list(days.values()))
    pauses = np.diff(ordered, prepend=ordered[-1] - length)
    first = ordered[pauses.argmax()] if pauses.max() > 7 else next(iter(days.values()))
    return {stamp: day + length * int(day < first) for stamp, day in days.items()}


def _as_counts(stamps: list[Stamp], unit: str) -> tuple[dict[Stamp, int], str]:
    """Numbered periods. Weeks and months that start again, as in 51, 52, 1, 2, run on."""
    unit = (stamps[0].unit or unit).removesuffix(" name")
    numbers = np.array([stamp.numbers[0] for stamp in stamps])
    cycle = {"month": 12, "week": max(52, numbers.max())}.get(unit, 0)
    if cycle and numbers.max() <= min(cycle, 53):
        steps = np.diff(numbers) % cycle
        if (steps == 1).all() or (steps == cycle - 1).all():
            numbers = numbers[0] + np.arange(len(numbers)) * (1 if (steps == 1).all() else -1)
        elif numbers.min() == 1 and numbers.max() == cycle:
            ordered = np.sort(numbers)  # the history starts after a long pause, if it has one
            if (pauses := np.diff(ordered)).max() > cycle // 6:
                numbers = numbers + cycle * (numbers <= ordered[pauses.argmax()])
    return dict(zip(stamps, first_days(numbers, unit).tolist(), strict=True)), unit


def months_of(days: Ints) -> Ints:
    """Counted from January 1970."""
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def first_days(counts: Ints, unit: str) -> Ints:
    """The first day of each day, week or month, where these are counted from 1970."""
    if unit == "month":
        return counts.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    return counts * 7 + 4 if unit == "week" else counts
