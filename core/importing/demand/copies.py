"""Count a line once where an export holds it twice, as its ID shows."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from core.arrays import Mask, how_many
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.rows import RowFilter
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER
from core.importing.spelling.meaning import OTHER, has, only

_NUMBERING = f"code line document order sales movement receipt delivery {OTHER}"
_FEWEST_LINES, _FIRST_LOOK = 5, 3000


def drop_copies(rows: RowFilter, item: Column | None, quantity: Column | None) -> None:
    """Equal lines are further sales, unless something in them tells all other lines apart."""
    table, choices = rows.table, rows.choices
    if (answer := choices.use("repeated_lines")) == "add":
        return
    lines = np.flatnonzero(rows.kept)
    compared = [c for c in table.columns if not _is_added(c)]
    # Where every line is one unit, an item stands twice in a sale of two.
    others = [column for column in table.columns if column not in (item, quantity)]
    keys = _keys(others, item if (np.abs(rows.units) > 1).any() else None)
    for key, is_sure in [([], True)] if answer else keys:
        if key and not _identifies(key, compared, lines[:_FIRST_LOOK]):
            continue
        if key and not _repeats(key, lines).any():
            if set(key) <= set(compared):
                return
            continue
        copies = np.zeros(len(rows.kept), bool)
        copies[lines] = _repeats(compared, lines)
        if not copies.any() or (key and not _identifies(key, compared, lines)):
            continue
        same = " and ".join(column.header for column in key) or "cells"
        which = rows.ledger.describe(rows.places[copies])
        if not is_sure:
            raise Question(
                f"In {table.name}, earlier lines stand again with the same {same}: {which}. Are "
                "they the same demand?",
                "repeated_lines",
                [("once", "Yes: count each once"), ("add", "No: they are further sales")],
            )
        rows.drop(copies, "repeated lines")
        choices.note(
            f"Left out, as copies of earlier lines with the same {same}: {which}. If they are "
            "further sales, add them under Repeated lines."
        )
        return


def _is_added(column: Column) -> bool:
    """A row number or the time of export differs between copies."""
    if roles.is_counter(column):
        return len(column.cells) == len(column.table.rows)
    return column.kind == DATE and "export" in column.header.casefold()


def _keys(columns: list[Column], item: Column | None) -> Iterator[tuple[list[Column], bool]]:
    """What may identify a line, and whether its headers say that it does."""
    numbers = [
        column
        for column in columns
        if column.kind not in (DATE, EMPTY) and column.is_mostly_filled
        if only(column.ideas, _NUMBERING) or {"item", "line", "code"} >= column.ideas
        if column.share(lambda cell: any(map(str.isdigit, text_of(cell)))) > 0.9
        if column.kind != NUMBER or roles.is_whole(column)
    ][:8]
    named = [column for column in numbers if has(column.ideas, "code line document order")]
    positions = [column for column in numbers if has(column.ideas, "line item")]
    yield from (([column], True) for column in named)
    yield from (([one, two], True) for one in named for two in positions if one is not two)
    yield from (([column], False) for column in numbers if column not in named)
    yield from (([column, item], False) for column in numbers if item)


def _repeats(columns: Sequence[Column], lines: np.ndarray) -> Mask:
    table = columns[0].table
    table.tick()
    if len(table.grid.values) > 500_000 and len(lines) > _FIRST_LOOK:  # it may hold a value twice
        same = pd.DataFrame(
            {c: pd.factorize(np.array(c.cells, object))[0][c.codes] for c in columns}
        )
    else:
        same = pd.DataFrame({column: column.ids for column in columns})
    same = same.iloc[lines]
    found: Mask = same.duplicated().to_numpy()
    return found


def _identifies(key: Sequence[Column], compared: Sequence[Column], lines: np.ndarray) -> bool:
    """Whether next to no lines share the key unless they are copies."""
    distinct = how_many(~_repeats(key, lines))
    if distinct < _FEWEST_LINES:
        return False
    return distinct >= 0.995 * how_many(~_repeats([*key, *compared], lines))
