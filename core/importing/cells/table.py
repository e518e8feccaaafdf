"""Cells under headers, with the work done once for each distinct value."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints, Mask
from core.errors import Question
from core.importing.cells.grid import Grid, Ids
from core.importing.import_report import ROWS_PER_LAYER, ROWS_PER_TABLE
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, TEXT, kind_of
from core.importing.spelling.meaning import Ideas, ideas_of, mentions_total
from core.importing.spelling.number_forms import numeral_of

T = TypeVar("T")

_PREVIEW_ROWS = 200
_PREVIEW_CELLS = 20_000
_SAMPLE = 300


def spread(size: int, most: int) -> Ints:
    """Up to `most` positions from all over `size`, in order, at steps that follow no cycle."""
    if size <= most:
        return np.arange(size)
    return np.unique((np.arange(most) * 0.6180339887498949 % 1 * size).astype(np.int64))


def ticking(values: Sequence[T], tick: Callable[[], None], step: int = 1000) -> Iterator[T]:
    for start in range(0, len(values), step):
        tick()
        yield from values[start : start + step]


@dataclass(eq=False)
class Table:
    """`rows` are the grid's rows under the headers, less those set `aside`, each for a reason.

    `number` tells the tables of one reading apart. `doubt` is the question to ask if the text's
    encoding turns out to matter. `overlong` marks rows that have more cells than the headers.
    `titled_until` is the number of rows above the headers, if any of them is filled. `spare`
    columns hold values from above, and get a role only on good grounds. A grid whose blocks of
    columns were stacked has a layer of `layer_height` rows for each. A sample `is_partial`.
    """

    name: str
    grid: Grid
    rows: Ints
    tick: Callable[[], None]
    has_header: bool
    aside: dict[str, Ints]
    overlong: Mask
    columns: list["Column"] = field(default_factory=list)
    separator: str = ""
    doubt: Question | None = None
    number: int = 0
    titled_until: int = 0
    spare: list["Column"] = field(default_factory=list)
    layer_height: int = ROWS_PER_LAYER
    is_partial: bool = False

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(column.header for column in self.columns + self.spare)

    @property
    def repeated_headers(self) -> Ints:
        return self.aside["repeated headers"]

    def changed(self, **fields: Any) -> "Table":
        """A copy with columns of its own. Any new `rows` are some of the old."""
        if "rows" in fields and "overlong" not in fields:
            fields["overlong"] = self.overlong[np.searchsorted(self.rows, fields["rows"])]
        table = replace(self, **fields)
        table.columns = [replace(column, table=table) for column in table.columns]
        table.spare = [replace(column, table=table) for column in table.spare]
        return table

    def without(self, reason: str, rows: Ints | list[int]) -> "Table":
        gone = np.intersect1d(self.rows, np.array(rows, np.int64))
        aside = {reason: np.union1d(self.aside.get(reason, gone), gone)} if len(gone) else {}
        return self.changed(rows=np.setdiff1d(self.rows, gone), aside=self.aside | aside)

    def places(self, rows: Ints) -> Ints:
        """Rows of the grid as the import report knows them."""
        if self.layer_height < len(self.grid.ids):
            rows = rows // self.layer_height * ROWS_PER_LAYER + rows % self.layer_height
        return rows + (self.number * ROWS_PER_TABLE + 1)

    def where(self, line: int) -> str:
        return f"{self.name}, row {self.rows[line] % self.layer_height + 1}"

    @property
    def titles(self) -> Ints:
        """The filled rows above the headers."""
        return np.flatnonzero(self.grid.ids[: self.titled_until].any(axis=1))

    def preview(self) -> tuple[Ints, tuple[tuple[str, ...], ...]]:
        """The first rows but for the headers, and their cells."""
        height = min(_PREVIEW_ROWS, max(10, _PREVIEW_CELLS // max(1, len(self.columns))))
        under = np.sort(np.concatenate([self.rows[:height], *self.aside.values()]))[:height]
        rows = np.r_[self.titles[-height:], under[under < self.layer_height]]
        ids = self.grid.ids[rows][:, [column.position for column in self.columns + self.spare]]
        return rows, tuple(tuple(text_of(self.grid.values[n]) for n in row) for row in ids.tolist())


@dataclass(eq=False)
class Column:
    """`label` holds the header's cells from the top down, and `header` a unique name for it."""

    table: Table
    position: int
    header: str
    label: tuple[Cell, ...]

    @property
    def ids(self) -> Ids:
        return self.table.grid.ids[:, self.position][self.table.rows]

    @cached_property
    def ideas(self) -> Ideas:
        return ideas_of(" ".join(map(text_of, self.label)))

    @cached_property
    def _distinct(self) -> tuple[list[Cell], Ids]:
        self.table.tick()
        codes, ids = pd.factorize(self.ids)
        return [self.table.grid.values[n] for n in ids.tolist()], codes.astype(np.int32)

    @property
    def cells(self) -> list[Cell]:
        """The distinct cells, in order of first appearance."""
        return self._distinct[0]

    @property
    def codes(self) -> Ids:
        """For each line, the position of its cell in `cells`."""
        return self._distinct[1]

    @property
    def codes_from_above(self) -> Ids:
        """The same, but an empty cell takes the one above it."""
        return self.codes[np.maximum.accumulate(np.arange(len(self.codes)) * (self.ids > 0))]

    def each(self, read: Callable[[Cell], T]) -> list[T]:
        """`read` of each of `cells`."""
        return [read(cell) for cell in ticking(self.cells, self.table.tick)]

    def lines_with(self, test: Callable[[Cell], bool]) -> Mask:
        return np.array(self.each(test), bool)[self.codes]

    def amounts_at(self, lines: Ints | slice) -> Floats:
        """Numbers to compare columns by, under the decimal mark that reads more of them whole."""
        codes, ids = pd.factorize(self.ids[lines])
        cells = ticking([self.table.grid.values[n] for n in ids.tolist()], self.table.tick)
        both = np.array([(numeral_of(text_of(c)) or (np.nan,) * 2)[:2] for c in cells], float).T
        best = max(both, key=lambda own: (np.isfinite(own).sum(), (own % 1 == 0).sum()))
        return np.asarray(best[codes], float)

    @cached_property
    def amounts(self) -> Floats:
        return self.amounts_at(slice(None))

    def text_at(self, line: int) -> str:
        grid = self.table.grid
        return text_of(grid.values[grid.ids[self.table.rows[line], self.position]])

    @cached_property
    def sample(self) -> dict[Cell, int]:
        """Some filled cells from all over the column, and how often each was met."""
        self.table.tick()
        ids = self.ids
        filled = ids[ids > 0]
        met = Counter(filled[spread(len(filled), _SAMPLE)].tolist())
        cells = {self.table.grid.values[number]: count for number, count in met.items()}
        return {cell: count for cell, count in cells.items() if kind_of(cell) != EMPTY}

    @cached_property
    def _voters(self) -> dict[Cell, int]:
        """The labels of subtotals say nothing of what a column holds."""
        if all(kind_of(cell) == TEXT for cell in self.sample):
            return self.sample
        return {c: n for c, n in self.sample.items() if kind_of(c) != TEXT or not mentions_total(c)}

    def share(self, test: Callable[[Cell], object]) -> float:
        """About what share of the filled cells pass `test`."""
        passed = sum(count for cell, count in self._voters.items() if test(cell))
        return passed / max(1, sum(self._voters.values()))

    @cached_property
    def kind(self) -> str:
        """What most of the filled cells look like."""
        kinds: Counter[str] = Counter()
        for cell, count in self._voters.items():
            kinds[kind_of(cell)] += count
        return max((DATE, NUMBER, TEXT), key=kinds.__getitem__) if kinds else EMPTY

    @property
    def is_mostly_filled(self) -> bool:
        return len(self.ids.nonzero()[0]) * 2 > len(self.table.rows)

    @property
    def example(self) -> str:
        """The header with a few of its values, to choose by."""
        values = ", ".join(text_of(cell)[:24] for cell in list(self.sample)[:3])
        return f"{self.header} ({values})" if values else self.header
