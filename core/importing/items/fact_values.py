"""Cells of an item sheet as the text that each field takes, in the history's periods."""

import math
import re
from datetime import date

from core.errors import Question
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import is_placeholder
from core.importing.spelling.meaning import Ideas, ideas_of
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, read_dates
from core.importing.values.numbers import read_numbers, read_numerals
from core.project.fields import FIELDS
from core.project.periods import PERIODS_PER_YEAR, Scale

TEXT_FIELDS = ("description", "supplier")
RHYTHMS = {
    word: span
    for span, words in {
        "1 day": "daily täglich quotidien diario giornaliero dagelijks รายวัน",
        "1 week": "weekly wöchentlich hebdomadaire semanal settimanale wekelijks รายสัปดาห์",
        "2 weeks": "fortnightly",
        "1 month": "monthly monatlich mensuel mensual mensile maandelijks รายเดือน",
        "3 months": "quarterly",
    }.items()
    for word in words.split()
}

_TIMES = ("lead_time", "review_period")
_COSTS_PER_PERIOD = ("holding_cost", "overflow_cost")
_LIST = re.compile(r"\d+(,\d+)+")
_SHORT_UNITS = {
    "h": "hour",
    "d": "day",
    "w": "week",
    "m": "month",
    "mo": "month",
    "wd": "working day",
}


def field_texts(column: Column, name: str, choices: Choices, scale: Scale) -> list[str]:
    """For each distinct cell of `column`: '' if it has no value, else the text for field `name`."""
    cells = ["" if _is_void(cell) else cell for cell in column.cells]
    if name in TEXT_FIELDS:
        return column.each(text_of)
    if FIELDS[name].choices:
        return list(map(text_of, cells))
    if name == "last_review":
        dates = read_dates(cells, column.table, choices)
        days = dates.days.tolist() if dates.dated else [NO_DAY] * len(cells)
        pairs = zip(cells, days, strict=True)
        return [text_of(cell) if day == NO_DAY else str(date_of(day)) for cell, day in pairs]
    if name in _TIMES:
        return _times(column, name, cells, choices, scale)
    factor = 1.0
    if name in _COSTS_PER_PERIOD and (unit := _time_unit(column.ideas)):
        factor = 1 / _conversion(column, unit, choices, scale)
    texts = []
    values = read_numbers(cells, column.table, choices).values.tolist()
    for cell, value in zip(ticking(cells, choices.tick), values, strict=True):
        if math.isnan(value):
            texts.append(text_of(cell))
        elif "percent" in column.ideas and (name != "fill_rate" or value > 1):
            texts.append(f"{value:.12g}%")
        else:
            texts.append(f"{value * factor:.12g}")
    return texts


def _is_void(cell: Cell) -> bool:
    """An error such as #REF! is kept, to be refused: a value was meant to be there."""
    return is_placeholder(cell) and not str(cell).startswith("#")


def _time_unit(ideas: Ideas) -> str:
    unit = next((unit for unit in ("day", "week", "month", "year", "hour") if unit in ideas), "")
    return "working day" if "working" in ideas and unit in ("", "day") else unit


def _times(
    column: Column, name: str, cells: list[Cell], choices: Choices, scale: Scale
) -> list[str]:
    cells = [RHYTHMS.get(str(cell).casefold(), cell) for cell in cells]
    # In a review period, 7,14 is a list.
    singles = ["" if name == "review_period" and _LIST.fullmatch(str(c)) else c for c in cells]
    numerals = read_numerals(singles, column.table, choices)
    texts = []
    for cell, (value, suffix) in zip(cells, numerals, strict=True):
        text = text_of(cell)
        unit = _SHORT_UNITS.get(suffix) or _time_unit(ideas_of(suffix))
        if not text or isinstance(cell, date) or (suffix and not unit):
            texts.append(text)
            continue
        unit = unit or _column_unit(column, name, choices, scale)
        factor = _conversion(column, unit, choices, scale)
        if math.isnan(value):
            texts.append(text if factor == 1 else _scaled_list(name, text, factor))
        elif name == "review_period" and factor != 1 and value > 0:
            texts.append(str(max(1, round(value * factor))))
        else:
            texts.append(f"{value * factor:.12g}")
    return texts


def _scaled_list(name: str, text: str, factor: float) -> str:
    if (parsed := FIELDS[name].read(text).value) is None:
        return text
    if name == "review_period":
        return ",".join(
            map(str, sorted({max(1, round(time * factor)) for time in parsed.reviews(Scale())}))
        )
    return ";".join(
        f"{time * factor:.12g}:{chance:.12g}" for time, chance in parsed.lead_time(Scale()).pairs
    )


def _column_unit(column: Column, name: str, choices: Choices, scale: Scale) -> str:
    """The header's unit. A field's own name means periods, as does any header in a daily plan."""
    bracket = re.search(r"[(\[](\w+)[)\]]$", column.header)
    short = _SHORT_UNITS.get(bracket[1].casefold(), "") if bracket else ""
    if unit := _time_unit(column.ideas) or short or choices.use("time_unit"):
        return unit
    if scale.period == "day" or column.header.casefold() == name:
        return "period"
    units = [period for period in PERIODS_PER_YEAR if period != scale.period]
    raise Question(
        f"In {column.table.name}, the column {column.example} names no unit of time, and the "
        f"history is in {scale.period}s. Which unit is it?",
        "time_unit",
        [(unit, f"{unit}s".capitalize()) for unit in (scale.period, *units)],
    )


def _conversion(column: Column, unit: str, choices: Choices, scale: Scale) -> float:
    """The periods in one `unit`, with a note unless that is 1."""
    if (periods := scale.periods_in(unit)) != 1:
        choices.note(f"{column.header} was converted from {unit}s to {scale.period}s.")
    return periods
