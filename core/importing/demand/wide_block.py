"""The block of numbers in a wide sheet, and what its empty cells mean."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from core.arrays import Floats, Ints, Mask, any_in_row, how_many, slices
from core.errors import InputError, Question
from core.importing import limits
from core.importing.cells.table import Column, Table, ticking
from core.importing.choices import Choices
from core.importing.rows import RowFilter
from core.importing.spelling.kinds import is_dash
from core.importing.values.numbers import Numbers, read_numbers
from core.wording import count_of

_MEANINGS = {
    "zero": "no demand",
    "unknown": "unknown demand",
    "ends": "unknown before and after an item's history, and no demand within it",
}


def read_block(table: Table, columns: Sequence[Column], choices: Choices) -> Numbers:
    """A row for each row of the table, and a column for each of `columns`."""
    used = np.zeros(len(table.grid.values), bool)
    for column in columns:
        table.tick()
        used[column.ids] = True
        choices.roles[column.header] = "quantity"
    cells = [table.grid.values[number] for number in np.flatnonzero(used).tolist()]
    numbers = read_numbers(cells, table, choices)
    dashes = np.array(list(map(is_dash, cells)))
    numbers.values[dashes], numbers.missing[dashes] = 0, False
    position = np.cumsum(used) - 1
    shape = len(table.rows), len(columns)
    block = Numbers(
        np.empty(shape, order="F"), np.empty(shape, bool, "F"), np.empty(shape, bool, "F")
    )
    for number, column in enumerate(columns):
        table.tick()
        codes = position[column.ids]
        for whole, part in zip(block, numbers, strict=True):
            whole[:, number] = part[codes]
    return block


def sums_of_others(values: Floats, suspect: Mask, tick: Callable[[], None]) -> Mask:
    """The rows that add up other rows: the first or the last, and any that is `suspect`.

    A suspect row may add up all that are not, or those between it and the next suspect one.
    """
    size, sums = len(values), np.nansum(values, axis=1)
    before = np.r_[0, np.cumsum(sums * ~suspect)]
    marks = [-1, *np.flatnonzero(suspect).tolist(), size]
    spans = [(row, 0, size) for row in {0, size - 1, *marks[1:-1]}]
    for above, row, below in zip(marks, marks[1:], marks[2:], strict=False):
        spans += [(row, above + 1, row), (row, row + 1, below)]
    found = np.zeros(size, bool)
    for row, start, end in ticking(spans, tick, 100):
        others = before[end] - before[start] - sums[row] * (not suspect[row])
        if sums[row] and math.isclose(others, sums[row], rel_tol=1e-6):
            own = np.nan_to_num(values[row])
            parts = np.nan_to_num(
                values[start:end][~suspect[start:end] & (np.arange(start, end) != row)]
            )
            added = how_many(any_in_row(parts != 0))
            is_telling = how_many(own != 0) >= 4 if added > 2 else added == 2 and len(set(own)) > 5
            found[row] |= (suspect[row] or is_telling) and np.allclose(parts.sum(axis=0), own)
    return found | _closing_sums(values, found, tick)


def _closing_sums(values: Floats, known: Mask, tick: Callable[[], None]) -> Mask:
    """Rows in any language that add up a run of those before them, in numbers too varied for
    chance. One sum of two rows may be a part that both of them use."""
    weights = np.random.default_rng(0).integers(1, 2**20, values.shape[1])
    starts, total, parts, least = {0: 0}, 0, {}, 9 * (len(values) > 100)
    for part in slices(len(values), values.shape[1], tick):
        keys = (np.nan_to_num(values[part]) * 100).round().astype(np.int64) @ weights
        for row, key in enumerate(keys.tolist(), part.start):
            count = len(starts) - 1 - starts.get(total - key, len(starts))
            if count > 1 and len(np.unique(values[row][values[row] > least])) > 3:
                parts[row] = count
            elif key and not known[row]:
                starts.setdefault(total := total + key, len(starts))
    is_sure = len(parts) + how_many(known) > 1 or max(parts.values(), default=0) > 2
    return np.isin(np.arange(len(values)), list(parts) * is_sure)


def unknown_demand(
    block: Numbers, items: Ints, days: Ints, count: int, rows: RowFilter
) -> tuple[Ints, Ints]:
    """The days from the first to the last with a number, and each item and day that is unknown.

    `items` and `days` give each cell's item, of `count`, and its day, by broadcasting.
    """
    choices, name = rows.choices, rows.table.name
    every = np.unique(days)
    limits.HISTORY_CELLS.check(count * len(every), name)
    known, absent, blank = np.zeros((3, count * len(every)), bool)
    items, periods = np.broadcast_arrays(items, np.searchsorted(every, days), block.values)[:2]
    zeros = 0
    for part in slices(len(items), items.shape[1], choices.tick):
        cells, values = items[part] * len(every) + periods[part], block.values[part]
        is_absent = block.missing[part] | block.unreadable[part]
        known[cells[~np.isnan(values)]] = True
        absent[cells[is_absent]] = True
        blank[cells[np.isnan(values) & ~is_absent]] = True
        zeros += how_many(values == 0)
    told = np.flatnonzero(known.reshape(count, -1).any(axis=0))
    if not len(told):
        raise InputError(f"{name} has no numbers under its headers.")
    within = slice(told[0], told[-1] + 1)
    if empty := len(every) - len(every[within]):
        errors = absent.reshape(count, -1)
        why = ", or unknown such as #N/A" * bool(errors.sum() > errors[:, within].sum())
        choices.note(f"Left out at the start or the end: {count_of(empty, 'empty period')}{why}.")
    every = every[within]
    known, absent, blank = (cells.reshape(count, -1)[:, within] for cells in (known, absent, blank))
    absent &= ~known
    if absent.any():
        cells = count_of(how_many(absent), "cell")
        choices.note(f"Demand is unknown in {cells} without a number, such as #N/A.")
    blank &= ~known & ~absent
    if len(every) >= 14 and np.median(np.diff(every)) == 1:
        for weekday in range(7):  # a day of the week that is always empty is a closed day
            if not known[:, every % 7 == weekday].any():
                blank[:, every % 7 == weekday] = False
    choices.tick()
    item, period = np.nonzero(absent | _unknown_blanks(blank, known, zeros, choices, name))
    return every, np.column_stack([item, every[period]])


def _unknown_blanks(blank: Mask, known: Mask, zeros: int, choices: Choices, name: str) -> Mask:
    """Rows are items, and columns periods in order."""
    if not blank.any():
        return blank
    within = np.logical_or.accumulate(known, axis=1)
    within &= np.logical_or.accumulate(known[:, ::-1], axis=1)[:, ::-1]
    gaps = how_many(blank & within)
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
    return blank & ~within if meaning == "ends" else blank & (meaning == "unknown")


def _evident_meaning(zeros: int, gaps: int, known: int) -> str:
    """A sheet that writes its zeros out means something else by an empty cell."""
    if not gaps:
        return "ends" if zeros or known >= 40 else "zero"
    return "zero" if zeros <= gaps / 10 else "unknown" if gaps <= zeros / 2 else ""
