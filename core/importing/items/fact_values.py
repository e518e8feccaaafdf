"""Cells of an item sheet as the text that each field takes."""

import math
import re
from datetime import date

from core.errors import Question
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.columns.states import cell_states
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import is_no, is_placeholder, is_yes
from core.importing.spelling.meaning import Ideas, ideas_of, words_of
from core.importing.spelling.terms import CHOICES
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, read_dates
from core.importing.values.numbers import read_numbers, read_numerals
from core.project.fields import FIELDS
from core.project.periods import PERIODS_PER_YEAR, Scale
from core.project.times import LETTERS
from core.wording import listing

TEXT_FIELDS = ("description", "supplier")
CODE_FIELDS = ("replaced_by", "sells_like")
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

_TIMES = ("lead_time", "review_period", "current_review", "shelf_life")
_PER_PERIOD = ("holding_cost", "overflow_cost", "expected_demand")
_LIFE = {"discontinued": "discontinued", "active": "active"}
_WORD_AT_END = re.compile(r"(.*\d)\s*([^\W\d_]\D*)")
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
    cells = ["" if is_void(cell) else cell for cell in column.cells]
    if name in TEXT_FIELDS:
        return column.each(text_of)
    if name in CODE_FIELDS:
        return ["" if text_of(cell) == "0" else text_of(cell) for cell in cells]
    if name == "status":
        return [_LIFE.get(state, "") for state in cell_states(column)]
    if FIELDS[name].choices:
        return _choices(column, name, cells, choices)
    if name == "last_review":
        dates = read_dates(cells, column.table, choices)
        days = dates.days.tolist() if dates.dated else [NO_DAY] * len(cells)
        pairs = zip(cells, days, strict=True)
        return [text_of(cell) if day == NO_DAY else str(date_of(day)) for cell, day in pairs]
    if name in _TIMES:
        return _times(column, name, cells, choices, scale)
    factor = 1.0
    unit = "year" if re.search(r"\bp\.? ?a\b", column.header) else _time_unit(column.ideas)
    if name in _PER_PERIOD and unit:
        factor = 1 / scale.periods_in(unit)
        if factor != 1:
            choices.note(f"{column.header} was converted from {unit}s to {scale.period}s.")
    elif name in _PER_PERIOD and column.header != name:
        choices.note(f"{column.header} names no unit of time, and was read as per {scale.period}.")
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


def is_void(cell: Cell) -> bool:
    """An error such as #REF! is kept, to be refused: a value was meant to be there."""
    return is_placeholder(cell) and not str(cell).startswith("#")


def choice_of(cell: Cell, name: str, column: Column) -> str:
    """The choice of field `name` that the cell stands for beyond doubt, or ''."""
    if not (entry := FIELDS[name].read(text_of(cell))).error:
        return entry.text
    if name == "unmet" and "backlog" in column.ideas and (is_yes(cell) or is_no(cell)):
        return "backlog" if is_yes(cell) else "lost"
    phrase = "".join(words_of(text_of(cell)))
    return next(
        (choice for choice, words in CHOICES[name].items() if phrase in fold(words).split()), ""
    )


def _choices(column: Column, name: str, cells: list[Cell], choices: Choices) -> list[str]:
    """Under the field's own name a wrong word is refused. Other systems have words of their own."""
    texts = [choice_of(cell, name, column) for cell in cells]
    if column.header == name:
        return [text or text_of(cell) for text, cell in zip(texts, cells, strict=True)]
    if others := [text_of(c) for text, c in zip(texts, cells, strict=True) if c != "" and not text]:
        choices.note(f"Items with {listing(others)} under {column.header} follow the setting.")
    return texts


def _time_unit(ideas: Ideas) -> str:
    unit = next((unit for unit in ("day", "week", "month", "year", "hour") if unit in ideas), "")
    return "working day" if "working" in ideas and unit in ("", "day") else unit


def _times(
    column: Column, name: str, cells: list[Cell], choices: Choices, scale: Scale
) -> list[str]:
    """Each time keeps its unit, and is bare only if it counts periods of the history."""
    cells = [RHYTHMS.get(str(cell).casefold(), cell) for cell in cells]
    # In a review period, 7,14 is a list.
    singles = ["" if name == "review_period" and _LIST.fullmatch(str(c)) else c for c in cells]
    numerals = read_numerals(singles, column.table, choices)
    texts = []
    for cell, (value, _) in zip(cells, numerals, strict=True):
        text = text_of(cell)
        amount, word = found.groups() if (found := _WORD_AT_END.fullmatch(text)) else (text, "")
        unit = _SHORT_UNITS.get(word.casefold()) or _time_unit(ideas_of(word))
        if not text or isinstance(cell, date) or (word and not unit):
            texts.append(text)
        elif name == "shelf_life" and value == 0:  # how other systems write "does not expire"
            texts.append("")
        else:
            unit = unit or _column_unit(column, name, choices, scale)
            texts.append(_with_unit(name, amount, value, unit) or text)
    return texts


def _with_unit(name: str, text: str, value: float, unit: str) -> str:
    """`text` is one `value`, or else a list or a range. '' if it is neither."""
    if not math.isnan(value):
        return f"{value / 24:.12g}d" if unit == "hour" else f"{value:.12g}{LETTERS[unit]}"
    if unit == "period":
        return text
    if unit == "hour":
        return f"{text} hours"
    if re.search(r"[^\W\d_]", text.replace("to", "")):  # its other times have units already
        return "" if ":" in text else f"{text}{LETTERS[unit]}"
    times = FIELDS[name].read(text).value
    return str(times.text(unit)) if times else ""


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
