"""Headers that come again lower down, perhaps over other columns."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.arrays import Ints, any_in_row
from core.importing import limits
from core.importing.cells.grid import Grid
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import TEXT, kind_of
from core.importing.spelling.meaning import OTHER, ideas_of

Label = tuple[Cell, ...]


def under_one_header(
    grid: Grid, header: list[int], labels_of: Callable[[list[int]], list[Label]], name: str
) -> tuple[Grid, list[Label], Ints]:
    """The grid with each later table's cells under the first one's labels, which gain any that
    are new; those labels; and the rows of the later headers."""
    labels, repeated, moves = labels_of(header), [], []
    first = list(labels)
    main = max(header, key=lambda row: len(_words(grid, row)), default=0)
    for row in _rows_like(grid, main, header[-1] + 1) if header else ():
        block = [row + own - main for own in header]
        is_whole = block[-1] < len(grid.ids) and all(
            new == row or _is_alike(grid.row(new), grid.row(own))
            for new, own in zip(block, header, strict=True)
        )
        repeated += block if is_whole else [row]
        moves.append((row, _targets(labels_of(block), first, labels) if is_whole else {}))
    if any(old != new for _, targets in moves for old, new in targets.items()):
        limits.CELLS.check(len(grid.ids) * len(labels), name)
        ids = np.zeros((len(grid.ids), len(labels)), np.int32, "F")
        ids[:, : len(first)] = grid.ids
        for (row, targets), (end, _) in zip(moves, [*moves[1:], (len(ids), {})], strict=True):
            if targets:
                ids[row:end] = 0
                ids[row:end, list(targets.values())] = grid.ids[row:end, list(targets)]
        grid = replace(grid, ids=ids, lengths=None)
    return grid, labels[: grid.ids.shape[1]], np.unique(np.array(repeated, np.int64))


def _words(grid: Grid, row: int) -> set[Cell]:
    cells = {cell for cell in grid.row(row)[:60] if cell != ""}
    return {cell for cell in cells if kind_of(cell) == TEXT and not stamp_of(cell)}


def _rows_like(grid: Grid, main: int, start: int) -> list[int]:
    """The rows from `start` on with most of the words of row `main`, or its only word and dates."""
    own = grid.row(main)
    words = _words(grid, main) or set(own) - {""}
    plain = {_plain(word) for word in words}
    is_word = np.array(  # numbers and dates are many, and have no case
        [v in words or (type(v) is str and v > ":" and _plain(v) in plain) for v in grid.values]
    )
    met = np.zeros(len(grid.ids) - start, np.int8)
    for column in grid.ids[start:, :60].T:
        met += is_word[column]
    is_like = met >= max(min(len(words), 60) / 2, min(len(words), 2))
    is_filled = any_in_row(grid.ids[start - 1 :] > 0)
    is_like[np.flatnonzero(is_filled[1:] > is_filled[:-1])[:1000]] = True  # after an empty row
    meanings, found = {_meaning((word,)) for word in words}, []
    for row in (np.flatnonzero(is_like) + start).tolist():
        cells = grid.row(row)
        has_periods = any(map(_is_period, own)) and any(map(_is_period, cells))
        shared = meanings & {_meaning((c,)) for c in cells[:60] if kind_of(c) == TEXT}
        in_place = sum(
            a in words and _plain(a) == _plain(b) for a, b in zip(own, cells, strict=True)
        )
        if (
            cells == own
            or (has_periods and cells[1:] == own[1:])
            or in_place >= max(2, len(words) / 2)
            or len(shared) * 2 > max(len(meanings), 0 if has_periods else 2)
        ):
            found.append(row)
    return found


def _plain(cell: Cell) -> Cell:
    return fold(cell).rstrip(".:") if isinstance(cell, str) else cell


def _is_period(cell: Cell) -> bool:
    return bool((stamp := stamp_of(cell)) and (stamp.is_distinctive or stamp.unit))


def _is_alike(cells: list[Cell], own: list[Cell]) -> bool:
    """The same but for its periods, such as the year over the months."""
    is_dated = any(map(stamp_of, cells)) and (cells[0] == own[0] or cells[0] == "")
    return cells == own or (is_dated and all(cell in own or stamp_of(cell) for cell in cells))


def _targets(later: list[Label], first: list[Label], labels: list[Label]) -> dict[int, int]:
    """Where each column of a later table belongs. One that is new is added to `labels`."""
    targets = {old: old for old, label in enumerate(later) if label and label == first[old]}
    periods = [at for at, label in enumerate(first) if at and label and _is_period(label[-1])]
    if periods and all(at in targets for at in periods):
        targets[0] = 0  # the corner names each table
    known = {_meaning(label): at for at, label in enumerate(labels) if label}
    for old, label in enumerate(later):
        new = known.get(_meaning(label))
        if old not in targets and new is not None and new not in targets.values():
            targets[old] = new
    for old, label in enumerate(later):
        if old in targets:
            continue
        # A date or a row number may stand in a repeated header, where a name should.
        is_name = label and (
            kind_of(label[-1]) == TEXT or (old and all(map(stamp_of, first[old][-1:])))
        )
        if not is_name and old not in targets.values():
            targets[old] = old
        elif label:
            targets[old] = len(labels)
            labels.append(label)
    return targets


def _meaning(label: Label) -> object:
    """The same for Qty and Quantity."""
    text = " ".join(map(text_of, label)).casefold().rstrip(".:")
    ideas = ideas_of(text)
    return text if not ideas or OTHER in ideas or any(map(str.isdigit, text)) else ideas
