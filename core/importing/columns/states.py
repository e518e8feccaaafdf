"""Columns that tell a line's state: in words, or with yes and no under a header that names it."""

import numpy as np
from numpy.typing import NDArray

from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, EMPTY, TEXT, is_no, is_yes
from core.importing.spelling.meaning import OTHER, Ideas, has, only
from core.importing.spelling.senses import HEADERS, UNKNOWN, state_of

# A header's term, and the states that yes and no mean under it.
_FLAGS = {
    "discontinued": ("discontinued", "active"),
    "active": ("active", "discontinued"),
    "spoiled": ("spoiled", "good"),
    "blocked": ("blocked", "good"),
    "reserved": ("reserved", "good"),
    "cancelled": ("cancelled", "open"),
    "deleted": ("cancelled", "open"),
    "shut": ("done", "open"),
    "receipt": ("done", "open"),
}
_COUNTED = "spoiled blocked reserved receipt cancelled"
_ABOUT_OTHERS = f"{roles.MONEY} supplier person clerical driver sales"


def senses(column: Column) -> Ideas:
    return HEADERS.of(" ".join(map(text_of, column.label)))


def flag_of(column: Column) -> str:
    """The term that the column says yes or no to. Under Damaged, a 1 is one unit."""
    ideas = senses(column)
    term = next((term for term in _FLAGS if term in ideas), "")
    if not term or column.kind in (DATE, EMPTY) or has(ideas, f"{_ABOUT_OTHERS} quantity date"):
        return ""
    if term in _COUNTED and roles.is_numeric(column):
        return ""
    says = column.share(lambda cell: is_yes(cell) or is_no(cell)) > 0.5
    return term if says or term == "deleted" else ""


def tells_state(column: Column) -> bool:
    ideas = senses(column)
    if flag_of(column):
        return True
    if column.kind in (DATE, EMPTY) or has(ideas, f"{_ABOUT_OTHERS} date quantity"):
        return False
    if "status" in ideas:
        return True
    is_named = has(ideas, "lifecycle condition discontinued active") or ideas == {"stock", "type"}
    may_be = is_named or only(ideas, f"place type group stock available {OTHER}")
    least = 0 if is_named else 0.8
    return may_be and column.kind == TEXT and column.share(lambda c: state_of(c) != UNKNOWN) > least


def cell_states(column: Column) -> list[str]:
    """The state of each distinct cell."""
    if not (term := flag_of(column)):
        return column.each(state_of)
    yes, no = _FLAGS[term]
    if term == "deleted":  # any mark
        return column.each(lambda cell: no if is_no(cell) or not state_of(cell) else yes)
    return column.each(lambda cell: yes if is_yes(cell) else no if is_no(cell) else state_of(cell))


def line_states(column: Column) -> NDArray[np.str_]:
    return np.array(cell_states(column), str)[column.codes]


def tells_life(column: Column) -> bool:
    """Whether the states are those of the item itself, and not of some of its stock."""
    ideas = senses(column)
    if not tells_state(column) or has(ideas, "lot bin order purchase condition"):
        return False
    states = set(cell_states(column))
    if "discontinued" in states:
        return True
    return "active" in states and "stock" not in ideas and states.isdisjoint(("spoiled", "good"))
