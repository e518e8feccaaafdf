"""What a cell looks like, taken alone."""

import re
from functools import lru_cache

from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.number_forms import numeral_of

EMPTY, NUMBER, DATE, TEXT = "empty", "number", "date", "text"

_PLACEHOLDERS = frozenset(("-", "–", "—", "?", "na", "n/a", "nan", "nat", "null", "none", "\\n"))
_ERROR = re.compile(r"#(.*[!A?]|N[./]?[VDB]|Н/Д|I/T|YOK|BRAK|HIÁNYZIK|NENÍ_K_DISPOZICI)|Err:\d+")
_YES_WORDS = "x y yes true 1 ja oui si sí sì sim tak ano evet да ใช่ wahr vrai ✓"
_NO_WORDS = "n no false 0 nein non nao não nee nie ne nej нет ไม่ ไม่ใช่ falsch faux"
_YES, _NO = frozenset(_YES_WORDS.split()), frozenset(_NO_WORDS.split())


def is_yes(cell: Cell) -> bool:
    return text_of(cell).casefold() in _YES


def is_no(cell: Cell) -> bool:
    return text_of(cell).casefold() in _NO


def is_dash(cell: Cell) -> bool:
    """A dash is how accountants write zero."""
    return cell in ("-", "–", "—")


def is_placeholder(cell: Cell) -> bool:
    """Whether the cell is a way of writing "no value", such as NULL or #N/A."""
    return isinstance(cell, str) and (
        cell.casefold() in _PLACEHOLDERS or (cell[:1] in "#E" and bool(_ERROR.fullmatch(cell)))
    )


@lru_cache(maxsize=20_000)
def kind_of(cell: Cell) -> str:
    """Dates that are also numbers, such as 20240131, count as numbers."""
    if not isinstance(cell, str):
        return NUMBER if isinstance(cell, float) else DATE
    if not cell or is_placeholder(cell):
        return EMPTY
    numeral = numeral_of(cell)
    if numeral and not numeral.unit:
        return NUMBER
    stamp = stamp_of(cell)
    return DATE if stamp and stamp.is_distinctive else TEXT
