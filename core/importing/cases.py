"""Quantities that are counted in cases, and the units in each case."""

import re
from collections.abc import Mapping

import numpy as np

from core.arrays import Floats, Mask
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns.fact_rules import names_cases
from core.importing.rows import Labels
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import TEXT
from core.importing.spelling.meaning import ideas_of, only
from core.importing.values.codes import loose_code
from core.importing.values.numbers import numbers_in
from core.project.history import SITE_JOINT

Packs = Mapping[str, float] | None
"""The pack sizes that the project knows, by item. None if the history itself counts cases."""

NO_PACKS: Packs = {}

_SHORT = ("cs", "ctn", "bx", "pk", "kar", "krt", "karton", "caja", "caisse", "doos", "กล่อง")


class Cases:
    """For the `kept` lines of one table, whose items are `labels`."""

    def __init__(
        self, size: Column | None, labels: Labels, kept: Mask, packs: Packs, choices: Choices
    ) -> None:
        self._size, self._labels, self._kept, self._choices = size, labels, kept, choices
        self._packs = packs or {}
        self._converts = (choices.use("cases") or ("keep" if packs is None else "")) != "keep"

    def factors(self, column: Column) -> Floats:
        """What each line's number is to be multiplied by: NaN if the case's size is unknown."""
        lines = self._in_cases(column)[self._kept]
        if not self._converts or not lines.any():
            return np.ones(len(lines))
        known = {loose_code(code): size for code, size in self._packs.items()}
        codes = map(loose_code, self._labels.names)
        given = [known.get(c) or known.get(c.partition(SITE_JOINT)[0], np.nan) for c in codes]
        sizes = np.array(given, float)[self._labels.codes]
        if self._size:
            own = numbers_in(self._size, self._choices).values[self._kept]
            sizes = np.where(own > 0, own, sizes)
        if (sizes[lines] > 0).any():
            by = self._size.header if self._size else "each item's pack size"
            self._choices.note(f"{column.header} counts cases, and was multiplied by {by}.")
        return np.where(lines, sizes, 1.0)

    def _in_cases(self, column: Column) -> Mask:
        """By the header, by the cell, or by a unit of measure beside "units per case"."""
        if names_cases(column):
            return np.ones(len(column.codes), bool)
        found = column.lines_with(_is_case)
        if self._size and "unit" in self._size.ideas:
            for unit in column.table.columns:
                if (
                    unit.kind == TEXT
                    and "unit" in unit.ideas
                    and only(unit.ideas, "unit type code")
                ):
                    found |= unit.lines_with(_is_case)
        return found


def _is_case(cell: Cell) -> bool:
    word = re.sub(r"^[\d\s.,]+", "", text_of(cell)).casefold()
    return bool(word) and (word in _SHORT or ideas_of(word) == {"pack"})
