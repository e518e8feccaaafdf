"""Columns of numbers, with one decimal mark for the whole table."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Mask
from core.errors import Question
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column, Table, ticking
from core.importing.choices import Choices
from core.importing.spelling.cell import Cell
from core.importing.spelling.kinds import NUMBER, is_placeholder
from core.importing.spelling.meaning import has
from core.importing.spelling.number_forms import Numeral, numeral_of

_LARGEST = 1e12
_COUNTING_UNITS = (
    "pc pcs piece pieces ea each unit units st stk stück pz pzas ud uds un szt шт ชิ้น อัน"
)
_MEASURES = "kg g l ml t lb lbs box boxes case cases pack packs กก กล่อง ลัง ขวด"
_UNITS = dict.fromkeys(_COUNTING_UNITS.split(), "") | {unit: unit[:3] for unit in _MEASURES.split()}


class Numbers(NamedTuple):
    """`values` is NaN where a cell is empty, is `missing` such as #N/A, or is `unreadable`."""

    values: Floats
    missing: Mask
    unreadable: Mask

    @property
    def filled(self) -> Mask:
        return ~np.isnan(self.values) | self.missing | self.unreadable

    def at(self, index: Ids | Mask | tuple[slice, Mask]) -> "Numbers":
        return Numbers(self.values[index], self.missing[index], self.unreadable[index])


def is_quantity(cell: Cell) -> bool:
    """Whether the cell is a number, alone or with a unit such as kg."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    numeral = numeral_of(cell)
    return numeral is not None and (not numeral.unit or numeral.unit in _UNITS)


def read_numbers(cells: Sequence[Cell], table: Table, choices: Choices) -> Numbers:
    """The value of each of `cells`. Where units of measure differ, only pieces are readable."""
    numerals = read_numerals(cells, table, choices)
    measures = {_UNITS[unit] for _, unit in numerals if unit in _UNITS}
    measure = min(measures) if len(measures) == 1 else ""
    values = np.array(
        [value if not unit or _UNITS.get(unit) == measure else math.nan for value, unit in numerals]
    )
    values[np.abs(values) > _LARGEST] = math.nan
    missing, unreadable = np.zeros((2, len(cells)), bool)
    for position in np.flatnonzero(np.isnan(values)).tolist():
        if cells[position] != "":
            (missing if is_placeholder(cells[position]) else unreadable)[position] = True
    return Numbers(values, missing, unreadable)


def numbers_in(column: Column, choices: Choices) -> Numbers:
    """The value of each line of `column`."""
    return read_numbers(column.cells, column.table, choices).at(column.codes)


def read_numerals(cells: Sequence[Cell], table: Table, choices: Choices) -> list[tuple[float, str]]:
    """The value, or NaN, and the unit of each of `cells`."""
    numerals = [_numeral(cell) for cell in ticking(cells, table.tick)]
    mark = _decimal_mark(cells, numerals, table, choices)
    found = []
    for point, comma, unit in ticking(numerals, table.tick, 20_000):
        first, second = (comma, point) if mark == "comma" else (point, comma)
        found.append((second if math.isnan(first) else first, unit))
    return found


def _numeral(cell: Cell) -> Numeral:
    if isinstance(cell, float):
        return Numeral(cell, cell)
    return (isinstance(cell, str) and numeral_of(cell)) or Numeral(math.nan, math.nan)


def _proven(numerals: Iterable[Numeral]) -> set[str]:
    """The marks that some number can only be read with."""
    return {
        "point" if math.isnan(comma) else "comma"
        for point, comma, _ in numerals
        if math.isnan(point) != math.isnan(comma)
    }


def _decimal_mark(
    cells: Sequence[Cell], numerals: list[Numeral], table: Table, choices: Choices
) -> str:
    """The mark for numbers such as 1.234 that can be read both ways."""
    proven = _proven(numerals)
    doubtful = [n for n, (point, comma, _) in enumerate(numerals) if abs(point - comma) > 0]
    given = choices.given.get("decimal", "")
    if not doubtful:
        return choices.settle("decimal", min(proven)) if len(proven) == 1 and not given else ""
    if given and (given in proven or not proven):
        return given
    if not proven:
        proven = _proven(
            _numeral(cell)
            for column in table.columns
            if column.kind == NUMBER and not has(column.ideas, "code date month period pc_date")
            if column.ideas != {"item"}
            for cell in column.sample
        )
    text, (point, comma, _) = str(cells[doubtful[0]]), numerals[doubtful[0]]
    mark = min(proven) if len(proven) == 1 else "" if proven else choices.likely("decimal")
    if not mark and not proven and table.separator == "comma":
        # Commas part the cells, so the point is likely. The other numbers must bear that out.
        has_plain = any(numeral.point == numeral.comma != 0 for numeral in numerals)
        mark = "point" if has_plain == ("," in text) else ""
    if not mark or given:
        but = " Other numbers in the file speak against the mark chosen." if given else ""
        raise Question(
            f"In {table.name}, does {text} mean {point:.12g} or {comma:.12g}?{but}",
            "decimal",
            [("point", f"{point:.12g}: decimal point"), ("comma", f"{comma:.12g}: decimal comma")],
        )
    if not proven:
        choices.note(f"{text} was read as {comma if mark == 'comma' else point:.12g}.")
    return choices.settle("decimal", mark)
