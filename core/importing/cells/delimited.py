"""Text with a separator between its cells."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TextIO

import numpy as np
import pandas as pd

from core.errors import InputError
from core.importing import limits
from core.importing.cells.grid import Grid, GridBuilder
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, NUMBER, kind_of
from core.importing.spelling.meaning import ideas_of, only

_SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_KEY_HEADERS = "item code stock name date day week month quantity demand sales order document"
_HEAD_CHARACTERS = 60_000
_BLOCK_CHARACTERS = 1 << 21
_WIDEST_FOR_PANDAS = 150


class _OpenQuote(Exception):
    """A quotation mark at the start of a cell has swallowed the lines after it."""

    def __init__(self, row: int) -> None:
        self.row = row


class _Dialect(NamedTuple):
    """`aligned` is as `_is_aligned` tells. Unless `quoted`, a quotation mark is plain text."""

    separator: str
    aligned: bool
    quoted: bool = True


def read_delimited(
    text: TextIO, name: str, separator: str, tick: Callable[[], None]
) -> tuple[Grid, str]:
    """The cells and the separator's name. `text` is seekable and keeps its line ends."""
    head = _lines(next(_blocks(text, name), "")) or [""]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.IGNORECASE)
    names = {mark: label for label, mark in _SEPARATORS.items()}
    separator = separator or (declared and names.get(declared[1])) or _guess_separator(head[:200])

    def read(quoted: bool) -> Grid:
        text.seek(0)
        if declared:  # Excel does not show this line as a row
            text.readline()
        dialect = _Dialect(separator, _is_aligned(head), quoted)
        return _collect(_blocks(text, name), name, dialect, tick)

    try:
        return read(quoted=True), separator
    except _OpenQuote as fault:
        grid = read(quoted=False)
        if any(re.fullmatch('".*"', str(cell)) for cell in grid.values[:50_000]):
            raise InputError(
                f'{name}, row {fault.row}: a quotation mark (") opens a cell and is not closed on '
                "that row. Remove it or close it."
            ) from None
        return grid, separator


def unpacked(grid: Grid, name: str, tick: Callable[[], None]) -> Grid:
    """The table inside a sheet of whole lines, as Excel leaves a file with a foreign separator."""
    filled = np.flatnonzero(grid.ids.any(axis=0))
    if len(filled) != 1:
        return grid
    ids = grid.ids[:, filled[0]]
    head = [text_of(grid.values[number]) for number in ids[ids > 0][:200].tolist()]
    for separator, mark in _SEPARATORS.items():
        lines = [line for line in head if mark in line]
        if len(lines) >= max(3, 0.8 * len(head)) and _are_rows(lines, mark):
            text = "\n".join(text_of(grid.values[number]) for number in ids.tolist())
            inner, _ = read_delimited(io.StringIO(text, newline=""), name, separator, tick)
            inner.sheet = grid.sheet
            return inner
    return grid


def _are_rows(lines: list[str], mark: str) -> bool:
    """Whether texts are headers and lines with numbers, and not names or numbers with commas."""
    kinds = [{kind_of(cell.strip(' "')) for cell in line.split(mark)[:40]} for line in lines]
    is_headed = any(only(ideas_of(cell), _KEY_HEADERS) for cell in lines[0].split(mark)[:40])
    return is_headed and sum(NUMBER in own for own in kinds) > len(lines) / 2


def _blocks(text: TextIO, name: str) -> Iterator[str]:
    """Whole lines, a block at a time, without ever holding an endless one. The first is short."""
    size = _HEAD_CHARACTERS
    while block := text.read(size):
        rest = text.readline(limits.LINE_LENGTH.most + 1)
        limits.LINE_LENGTH.check(len(rest), name)
        yield block + rest
        size = _BLOCK_CHARACTERS


def _lines(block: str) -> list[str]:
    return io.StringIO(block, newline="").readlines()


def _is_aligned(lines: list[str]) -> bool:
    """Whether runs of spaces part the columns, so that a single space is part of a cell."""
    filled = [line.strip() for line in lines if line.strip()]
    return sum("  " in line for line in filled) > 0.9 * len(filled)


def _split(lines: Iterable[str], dialect: _Dialect) -> Iterator[list[str]]:
    separator, aligned, quoted = dialect
    if separator == "space" and aligned:
        return (re.split(r"\s{2,}", line.strip()) for line in lines)
    if separator == "space":
        return csv.reader(map(str.strip, lines), delimiter=" ", skipinitialspace=True)
    if separator == "none":
        return ([line.strip().strip('"')] for line in lines)
    return csv.reader(
        lines,
        delimiter=_SEPARATORS[separator],
        skipinitialspace=True,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
    )


def _guess_separator(lines: list[str]) -> str:
    """The one that splits most lines, and leaves the most text as whole numbers and dates."""
    filled = [line for line in lines if line.strip()]
    aligned = _is_aligned(filled)

    def merit(separator: str) -> tuple[bool, int, int]:
        try:
            rows = [next(_split([line], _Dialect(separator, aligned)), []) for line in filled]
        except csv.Error:
            return False, 0, 0
        lengths = Counter(len(row) for row in rows if len(row) > 1)
        cells = (cell.strip() for row in rows[-40:] for cell in row[:40])
        typed = sum(len(cell) for cell in cells if kind_of(cell) in (NUMBER, DATE))
        return lengths.total() > len(rows) / 4, typed, max(lengths.values(), default=0)

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    best = max(merits, key=merits.__getitem__)
    if merits[best][0] or any(merit[2] for merit in merits.values() if len(filled) < 20):
        return max(merits, key=lambda name: (merits[name][2] > 0, merits[name]))
    return "space" if merit("space")[:2] > (True, merit("none")[1]) else "comma"


def _collect(blocks: Iterator[str], name: str, dialect: _Dialect, tick: Callable[[], None]) -> Grid:
    """pandas reads the regular blocks fast, and the csv module the first and any with surprises."""
    builder, mark = GridBuilder(name), _SEPARATORS.get(dialect.separator, "")
    waiting: deque[str] = deque()

    def lines() -> Iterator[str]:
        while waiting or (block := next(blocks, "")):
            if not waiting:  # a quoted cell runs on into the next block
                waiting.extend(_lines(block))
            yield waiting.popleft()

    reader = _split(lines(), dialect)
    try:
        for block in blocks:
            tick()
            if not (dialect.quoted and mark and _add_regular(block, mark, builder, tick)):
                waiting.extend(_lines(block))
            while waiting:
                tick()
                rows: list[list[str]] = []
                before, step = getattr(reader, "line_num", 0), builder.rows_per_step
                while waiting and len(rows) < step:
                    rows.append(next(reader))
                if getattr(reader, "line_num", 0) - before > len(rows):
                    _check_quotes(rows, mark or " ", builder)
                builder.add(rows)
    except csv.Error:
        if dialect.quoted:
            raise _OpenQuote(builder.height + 1) from None
        raise InputError(f"{name} has a cell too long for a table. Check the separator.") from None
    return builder.finish(keep_lengths=True)


def _add_regular(block: str, mark: str, builder: GridBuilder, tick: Callable[[], None]) -> bool:
    """Add a block in which each line is one row, no longer than is usual."""
    width = builder.usual_length
    if not 1 < width <= _WIDEST_FOR_PANDAS or "\0" in block:
        return False
    data = block.encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    height = data.count(b"\n") + (not data.endswith(b"\n"))
    builder.check_room(height, width)
    ruler = mark.join("x" * width).encode() + b"\n"  # a longer row is then an error
    try:
        frame = pd.read_csv(
            io.BytesIO(ruler + data),
            sep=mark,
            header=None,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except pd.errors.ParserError:
        return False
    if len(frame) != height + 1:
        return False
    builder.add_columns([frame[column].to_numpy()[1:] for column in frame.columns], tick)
    return True


def _check_quotes(rows: list[list[str]], mark: str, builder: GridBuilder) -> None:
    """A cell may hold line breaks, but not text that reads as further rows of the table."""
    width = max(builder.width if builder.height else 2, *map(len, rows))
    for number, row in enumerate(rows, builder.height + 1):
        for position, cell in enumerate(row):
            if "\n" in cell or "\r" in cell:
                first, *others = cell.splitlines()
                ends_a_row = first.count(mark) + position + 1 >= width
                if ends_a_row and others and others[0].count(mark) >= max(1, position):
                    raise _OpenQuote(number)
