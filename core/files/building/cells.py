"""The block of numbers in a wide sheet, and what its empty cells mean."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.errors import Question
from core.files.choices import Choices
from core.files.imported import Floats, Ints, Mask
from core.files.masks import any_in_row, how_many
from core.files.tables.table import Column, Table
from core.files.values.numbers import read_numbers
from core.periods import count_of

_DASHES = ("-", "–", "—")
_MEANINGS = {
    "zero": "no demand",
    "unknown": "unknown demand",
    "ends": "unknown before and after an item's history, and no demand within it",
}


class Block(NamedTuple):
    """A row for each row of the table. `values` is NaN in cells that hold no number."""

    values: Floats
    missing: Mask
    unreadable: Mask

    @property
    def has_numbers(self) -> Mask:
        return any_in_row(~np.isnan(self.values))

    def only(self, columns: Mask) -> "Block":
        return Block(self.values[:, columns], self.missing[:, columns], self.unreadable[:, columns])

    @property
    def filled(self) -> Mask:
        return ~np.isnan(self.values) | self.missing | self.unreadable


def read_block(table: Table, columns: Sequence[Column], choices: Choices) -> Block:
    """A dash is how accountants write zero."""
    used = np.zeros(len(table.grid.values), bool)
    for column in columns:
        table.tick()
        used[column.ids] = True
    cells = [table.grid.values[number] for number in np.flatnonzero(used).tolist()]
    numbers = read_numbers(cells, table, choices)
    dashes = np.array([cell in _DASHES for cell in cells])
    numbers.values[dashes], numbers.missing[dashes] = 0, False
    position = np.cumsum(used) - 1
    shape = len(table.rows), len(columns)
    block = Block(
        np.empty(shape, order="F"), np.empty(shape, bool, "F"), np.empty(shape, bool, "F")
    )
    for number, column in enumerate(columns):
        table.tick()
        codes = position[column.ids]
        for whole, part in zip(block, numbers, strict=True):
            whole[:, number] = part[codes]
    return block


def sums_of_others(values: Floats, suspect: Mask) -> Mask:
    """The rows that add up other rows: the first or the last, and any that is `suspect`."""
    found = np.zeros(len(values), bool)
    rows = sorted({0, len(values) - 1, *np.flatnonzero(suspect).tolist()}) if len(values) else []
    for row in rows[:2000]:
        own = np.nan_to_num(values[row])
        before = max((other for other in rows if other < row and suspect[other]), default=-1)
        after = min(
            (other for other in rows if other > row and suspect[other]), default=len(values)
        )
        spans = [slice(before + 1, row), slice(row + 1, after)] if suspect[row] else []
        for span in [*spans, slice(None)]:
            others = ~suspect[span] & (np.arange(len(values))[span] != row)
            first = values[span, 0][others]
            if not own.any() or not np.isclose(np.nansum(first), own[0]):
                continue
            parts = np.nan_to_num(values[span][others])
            is_telling = how_many(any_in_row(parts != 0)) >= 3 and how_many(own != 0) >= 4
            found[row] |= (suspect[row] or is_telling) and np.allclose(parts.sum(axis=0), own)
    return found


def unknown_cells(values: Floats, absent: Mask, days: Ints, choices: Choices, name: str) -> Mask:
    """Which cells are unknown, not zero. Rows are items, and columns `days` in order.

    `absent` cells say that they have no value, as #N/A does, and are always unknown.
    """
    known = ~np.isnan(values)
    blank = ~known & ~absent
    if len(days) >= 14 and np.median(np.diff(days)) == 1:
        for weekday in range(7):  # a day of the week that is always empty is a closed day
            if blank[:, days % 7 == weekday].all():
                blank[:, days % 7 == weekday] = False
    if count := how_many(absent):
        choices.note(f"{count_of(count, 'cell')} without a number, such as #N/A, count as unknown.")
    if not blank.any():
        return absent
    within = np.logical_or.accumulate(known, axis=1)
    within &= np.logical_or.accumulate(known[:, ::-1], axis=1)[:, ::-1]
    zeros, gaps = how_many(values == 0), how_many(blank & within)
    meaning = choices.get("blanks") or _evident_meaning(zeros, gaps, how_many(known))
    if not meaning:
        raise Question(
            f"{name} has both zeros and empty cells among its numbers. What does an empty cell "
            "mean?",
            "blanks",
            [(value, text.capitalize()) for value, text in _MEANINGS.items()],
        )
    choices.settle("blanks", meaning)
    choices.note(f"Empty cells ({how_many(blank):,}) were read as {_MEANINGS[meaning]}.")
    if meaning == "zero":
        return absent
    return absent | (blank if meaning == "unknown" else blank & ~within)


def _evident_meaning(zeros: int, gaps: int, known: int) -> str:
    """A sheet that writes its zeros out means something else by an empty cell."""
    if not gaps:
        return "unknown" if zeros or known >= 40 else "zero"
    return "zero" if zeros <= gaps / 10 else "unknown" if gaps <= zeros / 2 else ""


def unknown_pairs(items: Ints, days: Ints, unknown: Mask) -> Ints:
    """Item and day, where every cell for the pair is `unknown`. All three have one shape."""
    if not unknown.any():
        return np.zeros((0, 2), np.int64)
    first, span = days.min(), np.ptp(days) + 1
    keys = items * span + (days - first)
    wanting = pd.unique(keys[unknown])
    wanting = wanting[~np.isin(wanting, keys[~unknown])]
    return np.column_stack([wanting // span, wanting % span + first])
