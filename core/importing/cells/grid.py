"""The cells of one sheet, with each distinct value stored once."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import chain

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.importing import limits
from core.importing.spelling.cell import Cell

Ids = NDArray[np.int32]

CELLS_PER_STEP = 20_000
"""Cells handled between two progress reports: a few milliseconds of work."""

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\0\x1a\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_RULE = re.compile(r"[-=_+:]{3,}|〃|-do-|同上")
_MOST_REMEMBERED = 600_000


def column_letter(position: int) -> str:
    """0 is A, and 26 is AA."""
    before, last = divmod(position, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(eq=False)
class Grid:
    """`values[ids[row, column]]` is a cell, counted from A1. Id 0 is the empty cell.

    Equal cells nearly always share an id, but very varied sheets may hold a value twice.
    `lengths` is the number of fields in each row of a text file, and None for other formats.
    `remarks` follow the sheet's name in notes. A `flaw` is one that may be why it cannot be read.
    """

    values: list[Cell]
    ids: Ids
    lengths: Ids | None = None
    sheet: str = ""
    counts_from_1904: bool = False
    percent_columns: frozenset[int] = frozenset()
    remarks: tuple[str, ...] = ()
    flaw: str = ""
    year: str = ""

    @property
    def dated_sheet(self) -> str:
        """The sheet's name, with the `year` that the user gave for a bare month."""
        return f"{self.sheet} {self.year}".strip()

    def row(self, row: int) -> list[Cell]:
        return [self.values[number] for number in self.ids[row].tolist()]

    def put(self, row: int, column: int, cell: Cell) -> None:
        if row < self.ids.shape[0] and column < self.ids.shape[1]:
            if self.values[-1] != cell:
                self.values.append(cell)
            self.ids[row, column] = len(self.values) - 1


def _clean(raw: object) -> Cell:
    if isinstance(raw, str):
        if raw.isalnum() and raw.isascii():
            return raw
        if not raw.isprintable():
            raw = " ".join(_INVISIBLE.sub("", raw).split())
        text = raw.strip()
        if not text.isascii():
            text = unicodedata.normalize("NFC", text)
        if text.startswith('="') and text.endswith('"'):  # how exports protect leading zeros
            return text[2:-1].strip()
        return "" if _RULE.fullmatch(text) else text
    if isinstance(raw, int | float):
        return float(raw)
    return raw if isinstance(raw, date) else str(raw)


class _Numbering(dict[object, int]):
    """Gives each new value the next id."""

    def __init__(self) -> None:
        super().__init__()
        self.cells: list[Cell] = [""]

    def __missing__(self, raw: object) -> int:
        if len(self) > _MOST_REMEMBERED:  # line numbers and time stamps would fill the memory
            self.clear()
        cell = _clean(raw)
        number = 0 if cell == "" else None if cell is raw else self.get(cell)
        if number is None:
            number = self[cell] = len(self.cells)
            self.cells.append(cell)
        self[raw] = number
        return number


@dataclass
class GridBuilder:
    """Collects rows a few at a time. `name` is for messages."""

    name: str
    height: int = 0
    width: int = 1
    _numbering: _Numbering = field(default_factory=_Numbering)
    _blocks: list[Ids] = field(default_factory=list)
    _lengths: list[Ids] = field(default_factory=list)

    @property
    def rows_per_step(self) -> int:
        return max(1, CELLS_PER_STEP // self.width) if self.height else 10

    @property
    def usual_length(self) -> int:
        return int(np.median(np.concatenate(self._lengths[-2:]))) if self._lengths else 0

    def check_room(self, rows: int, width: int) -> None:
        height, width = self.height + rows, max(self.width, width)
        limits.COLUMNS.check(width, self.name)
        limits.ROWS.check(height, self.name)
        limits.CELLS.check(height * width, self.name)

    def add_columns(self, columns: Sequence[NDArray[np.object_]], tick: Callable[[], None]) -> None:
        """Add rows of the usual length, given as columns."""
        block = np.empty((len(columns[0]), len(columns)), np.int32, order="F")
        for position, column in enumerate(columns):
            tick()
            # pandas' parser makes one object of equal texts, and addresses are quicker to compare.
            codes, distinct = pd.factorize(np.frombuffer(column.tobytes(), np.intp))
            example = np.empty(len(distinct), np.intp)
            example[codes] = np.arange(len(codes))
            numbers = map(self._numbering.__getitem__, column[example].tolist())
            block[:, position] = np.fromiter(numbers, np.int32, len(distinct))[codes]
        self.height += len(block)
        self._blocks.append(block)
        self._lengths.append(np.full(len(block), len(columns), np.int32))

    def add(self, rows: Sequence[Sequence[object]]) -> None:
        lengths = np.fromiter(map(len, rows), np.int32, len(rows))
        width = int(lengths.max(initial=0))
        self.check_room(len(rows), width)
        self.height += len(rows)
        self.width = max(self.width, width)
        numbers = map(self._numbering.__getitem__, chain.from_iterable(rows))
        block = np.zeros((len(rows), width), np.int32)
        block[np.arange(width) < lengths[:, None]] = np.fromiter(numbers, np.int32, lengths.sum())
        self._blocks.append(block)
        self._lengths.append(lengths)

    def finish(self, keep_lengths: bool = False) -> Grid:
        ids = np.zeros((self.height, self.width), np.int32, order="F")
        end = self.height
        while self._blocks:
            block = self._blocks.pop()
            ids[end - len(block) : end, : block.shape[1]] = block
            end -= len(block)
        lengths = np.concatenate(self._lengths) if keep_lengths and self._lengths else None
        return Grid(self._numbering.cells, ids, lengths)
