"""Count a line once where an export holds it twice, as its ID shows."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from core.arrays import Ints, Mask, how_many
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.rows import RowFilter
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER
from core.importing.spelling.meaning import has

_NO_ID = f"{roles.MONEY} {roles.CALENDAR} quantity amount person supplier site place stock size"
_FEWEST_LINES, _FIRST_LOOK = 5, 3000
_WORTH_ASKING = 0.01


def drop_copies(rows: RowFilter, item: Column | None, *facts: Column | None) -> None:
    """Equal lines are further sales, unless something in them tells all other lines apart.

    `facts` are the columns of the date and the quantity.
    """
    table, choices = rows.table, rows.choices
    if (answer := choices.use("repeated_lines")) == "add":
        return
    lines = np.flatnonzero(rows.kept)
    every = [column for column in table.columns if not _is_added(column)]
    main = [*filter(None, (item, *facts)), *roles.SITE.of(table.columns)]
    others = [column for column in table.columns if column not in main]
    # Where every line is one unit, an item stands twice in a sale of two.
    for key, is_sure in _keys(others, item if (np.abs(rows.units) > 1).any() else None):
        compared = key + (main if is_sure else every)
        if not _identifies(key, compared, lines[:_FIRST_LOOK]):
            continue
        if not _repeats(key, lines).any() and set(key) <= set(every) and not answer:
            return
        if _identifies(key, compared, lines) and (found := _repeats(compared, lines)).any():
            is_sure = is_sure and np.array_equal(found, _repeats(key + every, lines))
            _settle(rows, lines[found], " and ".join(c.header for c in key), is_sure)
            return
    if answer and (found := _repeats(every, lines)).any():
        _settle(rows, lines[found], "cells", is_sure=True)


def _settle(rows: RowFilter, copies: Ints, same: str, is_sure: bool) -> None:
    which = f"earlier lines stand again with the same {same}: "
    which += rows.ledger.describe(rows.places[copies])
    if is_sure or rows.choices.get("repeated_lines"):
        rows.drop(np.isin(np.arange(len(rows.kept)), copies), "repeated lines")
        rows.choices.note(
            f"Left out, where {which}. If they are further sales, add them under Repeated lines."
        )
    elif len(copies) < _WORTH_ASKING * how_many(rows.kept):
        rows.choices.note(f"Some {which}. They are added, unless you set Repeated lines.")
    else:
        raise Question(
            f"In {rows.table.name}, {which}. Are they the same demand?",
            "repeated_lines",
            [("once", "Yes: count each once"), ("add", "No: they are further sales")],
        )


def _is_added(column: Column) -> bool:
    """A row number that the export added differs between copies."""
    return roles.is_counter(column) and len(column.cells) == len(column.table.rows)


def _keys(columns: list[Column], item: Column | None) -> Iterator[tuple[list[Column], bool]]:
    """What may identify a line, and whether its headers say that it does."""
    numbers = [
        column
        for column in columns
        if column.kind not in (DATE, EMPTY) and column.is_mostly_filled
        if not has(column.ideas, _NO_ID)
        if column.share(lambda cell: any(map(str.isdigit, text_of(cell)))) > 0.9
        if column.kind != NUMBER or roles.is_whole(column)
    ][:8]
    named = [column for column in numbers if has(column.ideas, "code line document order")]
    positions = [column for column in numbers if has(column.ideas, "line item")]
    yield from (([column], True) for column in named)
    yield from (([one, two], True) for one in named for two in positions if one is not two)
    yield from (([column], False) for column in numbers if column not in named)
    yield from (([column, item], False) for column in numbers if item)


def _repeats(columns: Sequence[Column], lines: Ints) -> Mask:
    table = columns[0].table
    rows, count = table.rows[lines], len(table.grid.values)
    same = np.arange(count)
    if count > 500_000 and len(lines) > _FIRST_LOOK:  # it may hold a value twice
        same = pd.factorize(np.array(table.grid.values, object))[0]
    keys = np.zeros(len(lines), np.int64)
    for column in columns:
        table.tick()
        if int(keys.max(initial=0)) * count >= 1 << 62:
            keys = pd.factorize(keys)[0]
        keys *= count
        keys += same[table.grid.ids[rows, column.position]]
    found: Mask = pd.Index(keys).duplicated()
    return found


def _identifies(key: Sequence[Column], compared: Sequence[Column], lines: Ints) -> bool:
    """Whether next to no lines share the key unless they are copies."""
    distinct = how_many(~_repeats(key, lines))
    if distinct < _FEWEST_LINES:
        return False
    return distinct >= 0.995 * how_many(~_repeats(compared, lines))
