"""Find the headers among titles, notes and data."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Ints, Mask, any_in_row
from core.errors import InputError
from core.importing.cells.grid import Grid, column_letter
from core.importing.cells.stacking import under_one_header
from core.importing.cells.table import Column, Table, spread
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import is_count, is_year, stamp_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, TEXT, kind_of
from core.importing.spelling.meaning import OTHER, ideas_of, only

_ROWS_SEARCHED = 80
_COLUMNS_JUDGED = 60


class _Look(NamedTuple):
    """Counts of a row's cells: `fitting` numbers and dates in columns of such, `misfits` that are
    something else there, and `words` that are typical of headers."""

    filled: int
    fitting: int
    misfits: int
    words: int
    counts_up: bool

    @property
    def is_data(self) -> bool:
        return self.fitting > 0 and not self.misfits and not self.counts_up

    @property
    def merit(self) -> float:
        return self.misfits + self.words + self.filled * (1.5 if self.counts_up else 0.5)


class _Sheet:
    """The first rows of a grid, judged against what each column mostly holds."""

    def __init__(self, grid: Grid, filled_rows: Ints, tick: Callable[[], None]) -> None:
        self.grid = grid
        body = grid.ids[filled_rows[spread(len(filled_rows), 120)]]
        self.positions = np.flatnonzero(body.any(axis=0))[:_COLUMNS_JUDGED].tolist()
        self.kinds = []
        for position in self.positions:
            tick()
            met = Counter(kind_of(grid.values[number]) for number in body[1:, position].tolist())
            met[TEXT] = max(met[TEXT] - 1, 0) if met[NUMBER] or met[DATE] else 1
            self.kinds.append(max((NUMBER, DATE, TEXT), key=met.__getitem__))

    def cells(self, row: int) -> list[Cell]:
        return [self.grid.values[number] for number in self.grid.ids[row, self.positions].tolist()]

    def look(self, row: int) -> _Look:
        cells = self.cells(row)
        pairs = [(kind_of(cell), kind) for cell, kind in zip(cells, self.kinds, strict=True)]
        typed = [own == kind for own, kind in pairs if own != EMPTY and kind != TEXT]
        words = sum(map(_is_header_word, cells))
        filled = sum(cell != "" for cell in cells)
        counts_up = _counts_up(cells, 3 if words or cells[0] == "" else 7)
        # Where most codes are numbers, a line whose code has a letter is a line all the same.
        numbers = [
            cell for cell, pair in zip(cells, pairs, strict=True) if pair == (NUMBER, NUMBER)
        ]
        is_line = bool(numbers) and (DATE, DATE) in pairs
        is_row = len(numbers) > max(2, len(set(numbers))) and not any(map(_is_year, numbers))
        misfits = 0 if (is_line or is_row) and not words else len(typed) - sum(typed)
        return _Look(filled, sum(typed), misfits, words, counts_up)

    def header_row(self, rows: list[int]) -> int | None:
        looks = {row: self.look(row) for row in rows}
        best = None
        data_above: list[int] = []
        for row, look in looks.items():
            if best is not None and look.fitting and self._is_complete(best):
                data_above.append(look.filled)
                continue
            above = sum(filled >= 0.7 * look.filled for filled in data_above)
            plain = look.words >= 2 and not look.fitting
            may_be = look.misfits or look.counts_up or (look.words and not look.fitting)
            if (may_be and not above) or (plain and look.misfits and above < 5):
                if best is None or look.merit > looks[best].merit + 1.5 * bool(data_above):
                    best = row
            elif look.is_data:
                data_above.append(look.filled)
        if best is not None and looks[best].filled * 3 >= max(data_above, default=0) + 1:
            return best
        # Codes or numbers above the columns, and nothing or a word in the corner.
        corner, *others = self.cells(rows[0])
        is_open = corner == "" or (_is_header_word(corner) and len(others) > 1)
        if is_open and "" not in others and len(set(others)) == len(others):
            return rows[0]
        return rows[0] if set(self.kinds) == {TEXT} else None

    def _is_complete(self, row: int) -> bool:
        """Whether a row gives nearly every column a name of its own."""
        return len(set(self.cells(row)) - {""}) >= max(2, 0.75 * len(self.positions))

    def continues_header(self, row: int, header: int) -> bool:
        """Whether a row under the header holds more of it, such as units."""
        look = self.look(row)
        beside = list(zip(self.cells(row), self.cells(header), self.kinds, strict=True))
        cell, above, _ = beside[0]
        if _is_header_word(cell) and only(ideas_of(str(cell)), "item code"):
            is_unnamed = above == "" or look.filled == 1 or look.counts_up
            if is_unnamed and any(map(stamp_of, self.cells(header))):
                return True
        is_lone_label = look.filled <= 1 and cell != ""  # it heads the lines below it
        if not look.misfits or look.fitting or is_lone_label or self._is_heading(row, header):
            return False
        texts = [(own, over) for own, over, kind in beside if kind == TEXT]
        return all(own in ("", over) or _is_header_word(own) for own, over in texts)

    def _is_heading(self, row: int, header: int) -> bool:
        """Whether a short row has its like further down, with other words."""
        ids = self.grid.ids[row : row + 500, self.positions]
        alike = ids[((ids > 0) == (ids[0] > 0)).all(axis=1) & (ids != ids[0]).any(axis=1)]
        kinds = [[kind_of(self.grid.values[n]) for n in own] for own in (ids[0], *alike[:20])]
        is_short = self.look(row).filled < self.look(header).filled
        is_label = TEXT in kinds[0] or self.look(row).filled == 1
        return is_short and is_label and kinds[0] in kinds[1:]

    def heads_header(self, row: int, header: int) -> bool:
        """Whether a row over the header is part of it, such as years over months."""
        cells, below = self.cells(row), self.cells(header)
        filled = [cell for cell in cells if cell != ""]
        if not filled or any(text_of(cell).endswith(":") for cell in filled):
            return False
        if any(map(_is_year, cells[1:])) and sum(bool(stamp_of(cell)) for cell in below) > 1:
            return True
        under = [down for up, down in zip(cells, below, strict=True) if kind_of(up) == DATE]
        if len(under) >= max(2, len(filled) - 1) and not any(map(_is_header_word, under)):
            return not all(kind_of(cell) == DATE for cell in under)
        named = [cell for cell in below if cell != ""]
        fills_gap = any(up != "" and down == "" for up, down in zip(cells, below, strict=True))
        if len(set(named)) < len(named):
            return len(filled) > 1 or cells[0] == ""
        is_text = all(kind_of(cell) == TEXT for cell in filled)
        is_whole = len(filled) == len(cells) > 2 and not any(map(stamp_of, below))
        return is_text and (is_whole or (fills_gap and all(map(_is_header_word, filled))))


def _is_header_word(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > 40 or cell.endswith(":"):
        return False
    ideas = ideas_of(cell)
    return bool(ideas) and OTHER not in ideas and ideas != {"total"}


def _is_year(cell: Cell) -> bool:
    text = text_of(cell).removeprefix("FY").strip()
    return text.isdecimal() and len(text) == 4 and is_year(int(text))


def _counts_up(cells: list[Cell], fewest: int) -> bool:
    """Whether the row's numbers run like periods: 1, 2, 3 or 202401, 202402."""
    texts = [text_of(cell) for cell in cells]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) <= 8]
    steps = [after - before for before, after in pairwise(numbers)]
    if len(numbers) < fewest or 0 in steps:
        return False
    if min(numbers) > 20_000 and all(stamp_of(str(number)) for number in numbers):
        return all(step > 0 for step in steps) or all(step < 0 for step in steps)
    return max(steps.count(1), steps.count(-1)) >= 0.8 * len(steps)


def table_of(grid: Grid, name: str, header_row: str, tick: Callable[[], None]) -> Table | None:
    """The table in `grid`, or None if it is empty. `header_row` is as typed, or '' to guess."""
    filled = np.flatnonzero(grid.ids.any(axis=1))
    if not len(filled):
        return None
    sheet = _Sheet(grid, filled, tick)
    if not header_row:
        main = sheet.header_row(filled[:_ROWS_SEARCHED].tolist())
    elif header_row == "0":
        main = None
    elif not header_row.isdecimal() or (main := int(header_row[:9]) - 1) not in filled:
        raise InputError(
            f"{name} has nothing in row '{header_row}'. Give the number of the row that holds the "
            "headers, or 0 if there is none.",
            "header_row",
        )
    header = [] if main is None else [main]
    while 0 < len(header) < 3 and header[0] and sheet.heads_header(header[0] - 1, header[0]):
        header.insert(0, header[0] - 1)
    for row in filled[filled < header[0]][:-7:-1].tolist() if header else ():
        corner, *cells = sheet.cells(row)  # a title may part the years from their weeks
        are_years = corner == "" and all(_is_year(cell) for cell in cells if cell != "")
        if are_years and sum(map(is_count, sheet.cells(header[-1]))) > 2:
            header.insert(0, row)
    while 0 < len(header) < 4 and header[-1] + 1 < filled[-1]:
        if not sheet.continues_header(header[-1] + 1, header[-1]):
            break
        header.append(header[-1] + 1)
    grid, labels, repeated = under_one_header(grid, header, partial(_labels, grid), name)
    is_line = filled > max(header, default=-1)
    rows = filled[is_line & ~np.isin(filled, repeated)]
    table = Table(
        name=name,
        grid=grid,
        rows=rows,
        tick=tick,
        has_header=bool(header),
        aside={"repeated headers": repeated},
        overlong=_overlong(grid, rows, header, labels),
    )
    _add_columns(table, labels)
    if header and header[0] > filled[0]:
        table.titled_until = header[0]
    return table


def _labels(grid: Grid, header: list[int]) -> list[tuple[Cell, ...]]:
    """The header cells of each column. A label in an upper row reaches across to the next."""
    rows = [grid.row(row) for row in header]
    for upper, lower in pairwise(rows):
        _spread_years(upper, max(rows, key=lambda row: sum(map(is_count, row))))
        for position in range(1, len(upper)):
            if upper[position] == "" and lower[position] != "" and lower[position - 1] != "":
                upper[position] = upper[position - 1]
    if not rows:
        return [()] * grid.ids.shape[1]
    columns = zip(*rows, strict=True)
    return [tuple(dict.fromkeys(cell for cell in cells if cell != "")) for cells in columns]


def _spread_years(upper: list[Cell], lower: list[Cell]) -> None:
    """A year may stand anywhere over its weeks or months. Those before are a year earlier."""
    stamps = [(at, stamp_of(cell)) for at, cell in enumerate(lower) if is_count(cell)]
    numbers = [(at, stamp.numbers[0]) for at, stamp in stamps if stamp]
    is_falling = sum(one[1] > other[1] for one, other in pairwise(numbers)) * 2 > len(numbers)
    runs: list[dict[int, int]] = []
    for at, number in numbers[:: -1 if is_falling else 1]:
        if not runs or number < max(runs[-1].values()):
            runs.append({})
        runs[-1][at] = number
    year = 0
    if any(len(run) < 3 for run in runs[1:-1]):  # the periods are in no order
        return
    for run in reversed(runs):
        own = [text_of(upper[at]) for at in run if upper[at] != ""]
        if len(own) > 1 or not all(text.isdecimal() and _is_year(text) for text in own):
            return
        if year := int(own[0]) if own else max(year - 1, 0):
            for at in run:
                upper[at] = upper[at] or str(year)


def _overlong(grid: Grid, rows: Ints, header: list[int], labels: list[tuple[Cell, ...]]) -> Mask:
    """Rows of a text file with a separator too many, which shifts or splits their cells.

    Where every row has one because the row numbers lack a header, `labels` is shifted instead.
    """
    if grid.lengths is None or not len(rows):
        return np.zeros(len(rows), bool)
    usual = int(np.median(grid.lengths[rows]))
    width = named = usual
    if header:
        width = int(grid.lengths[header].max())
        named = max(position for position, label in enumerate(labels) if label) + 1
    found = (grid.lengths[rows] > width) & any_in_row(grid.ids[:, named:] > 0)[rows]
    numbered = [grid.values[number] for number in grid.ids[rows[:3], 0]] == ["1", "2", "3"]
    if header and found.all() and numbered and len(labels) == width + 1:
        labels.insert(0, labels.pop())  # R gives its column of row numbers no header
        return ~found
    return found


def _add_columns(table: Table, labels: list[tuple[Cell, ...]]) -> None:
    taken = set()
    for position, label in enumerate(labels):
        letter = column_letter(position)
        header = " ".join(map(text_of, label)) or f"Column {letter}"
        if header.casefold() in taken:
            header = f"{header} (column {letter})"
        column = Column(table, position, header, label)
        if label or column.ids.any():
            taken.add(header.casefold())
            table.columns.append(column)
