"""What a sheet says of its cells besides their values, and what that means for the grid."""

import re
from collections.abc import Iterable

from core.importing.cells.grid import Grid, column_letter
from core.wording import count_of, listing

Mark = tuple[int, int, str]
"""A row, a column, and an error such as #N/A, a `telling` format or one of the words below."""

HIDDEN, PERCENT, NO_RESULT = "hidden", "%", "#FORMULA!"

_BUILT_IN = {9: PERCENT, 10: PERCENT}


def telling(formats: Iterable[int], codes: dict[int, str]) -> dict[int, str]:
    """The styles, given by their formats' numbers, that show a percentage or leading zeros."""
    found = {}
    for style, number in enumerate(formats):
        code = codes.get(number) or _BUILT_IN.get(number, "")
        if PERCENT in code or re.fullmatch("00+", code):
            found[style] = PERCENT if PERCENT in code else code
    return found


def apply_marks(grid: Grid, marks: Iterable[Mark]) -> None:
    """Put back errors and the zeros of 123 shown as 00123, and remark on what a user cannot see."""
    height, width = grid.ids.shape
    hidden, unsolved = [], []
    for row, column, mark in marks:
        if row >= height or column >= width:
            continue
        cell = grid.values[grid.ids[row, column]]
        if mark == HIDDEN:
            hidden += [row + 1] * bool(grid.ids[row].any())
        elif mark.startswith("#"):
            grid.put(row, column, mark)
            unsolved += [f"{column_letter(column)}{row + 1}"] * (mark == NO_RESULT)
        elif mark == PERCENT and isinstance(cell, float):
            grid.percent_columns |= {column}
        elif isinstance(cell, float) and cell >= 0 and cell.is_integer():
            grid.put(row, column, f"{cell:0{len(mark)}.0f}")
    if hidden:
        grid.remarks += (
            f"has {count_of(len(hidden), 'hidden or filtered row')} ({listing(hidden)}), read like "
            "any other. To leave them out, copy the visible rows to a new sheet.",
        )
    if unsolved:
        grid.flaw = (
            f"has {count_of(len(unsolved), 'formula')} with no stored result ({listing(unsolved)})"
            ", read as unknown. Open it in Excel and save it, to store the results."
        )
        grid.remarks += (grid.flaw,)
