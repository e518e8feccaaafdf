"""Open files and pasted cells, and pick the sheets to read."""

import io
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TextIO

import numpy as np

from core.errors import InputError, Question
from core.importing import limits
from core.importing.cells.decoding import MEND_STRAYS, find_encoding
from core.importing.cells.delimited import read_delimited, unpacked
from core.importing.cells.grid import Grid
from core.importing.cells.headers import table_of
from core.importing.cells.markup import read_markup
from core.importing.cells.table import Table
from core.importing.cells.workbook import Workbook, is_workbook
from core.importing.choices import Choices
from core.importing.options import ALL_SHEETS
from core.importing.spelling.date_forms import is_year, stamp_of
from core.project.origin import Options, Source, signature_of
from core.wording import listing

Fitness = Callable[[Table], int]
"""How much a table looks like the kind that is wanted: 0 for not at all."""

_MARKUP = re.compile(r"\s*<(?:[!?]|html|head|body|table|meta|div|style|workbook)|MIME-V", re.I)


def _years_of(sheets: list[str], first: str) -> dict[str, str]:
    """The year of each sheet that is named after a month alone. January follows December."""
    if first and not (first.isdecimal() and is_year(int(first[:9]))):
        raise InputError(f"'{first}' is no year. Write it with four digits.", "year")
    months = {n: s.numbers[0] for n in sheets if (s := stamp_of(n)) and s.unit == "month name"}
    steps = np.diff(list(months.values()), prepend=next(iter(months.values()), 0))
    turns = np.cumsum((steps < -6).astype(int) - (steps > 6)).tolist()
    return {name: str(int(first) + n) for name, n in zip(months, turns, strict=True) if first}


class Loader:
    """Loads the tables of one reading, and keeps `choices` informed of what it finds."""

    def __init__(
        self,
        choices: Choices,
        fitness: Fitness,
        remembered: Mapping[str, Options] | None,
        reshape: Callable[[Table, bool], Table] = lambda table, _: table,
    ) -> None:
        """`reshape` gets each table, and whether its workbook has other sheets."""
        self._reshape = reshape
        self._choices = choices
        self._fitness = fitness
        self._remembered = remembered or {}

    def load(self, sources: Sequence[Source], may_be_empty: bool = False) -> list[Table]:
        """A table that `may_be_empty` needs no lines, if its headers are those of its kind."""
        if not sources:
            raise InputError("Choose a file to read.")
        tables = [table for source in sources for table in self._load(source)]
        for number, table in enumerate(tables):
            table.number = number
        self._show(tables[0])
        if tables[0].has_header:
            self._choices.recall(self._remembered.get(signature_of(tables[0].headers), {}))
        for table in tables:
            for remark in table.grid.remarks:
                self._choices.note(f"{table.name} {remark}", is_flaw=remark == table.grid.flaw)
            if table.doubt and not "".join(table.headers).isascii():
                raise table.doubt
            if not len(table.rows) and not (may_be_empty and self._fitness(table)):
                raise InputError(f"{table.name} has headers but no lines under them.", "header_row")
            if table.titled_until:
                row = table.titled_until + 1
                self._choices.note(f"{table.name} was read from its headers in row {row} down.")
            if table.doubt:
                self._choices.note(f"The encoding of {table.name} is unclear. Check the names.")
        return tables

    def _show(self, table: Table) -> None:
        choices = self._choices
        rows, choices.preview = table.preview()
        choices.headers, choices.preview_rows = table.headers, tuple(table.places(rows).tolist())
        choices.leave_out(table.places(np.setdiff1d(rows, table.rows[: len(rows)])))

    def _load(self, source: Source) -> list[Table]:
        self._choices.activity = f"Reading {source.name}"
        self._choices.tick()
        if source.path is None:
            text = source.text or ""
            limits.FILE_MB.check(len(text) / 1e6, source.name)
            return self._from_text(io.StringIO(text, newline=""), source.name, self._choices.tick)
        try:
            return self._from_file(source.path)
        except FileNotFoundError:
            problem = "was not found. Check its name and folder."
        except OSError as error:
            problem = f"cannot be opened ({error.strerror}). Close it in other programs."
            if os.path.isdir(source.path):  # noqa: PTH112 - `is_dir` raises in an unreadable folder
                problem = "is a folder. Choose the files in it."
        raise InputError(f"{source.path} {problem}")

    def _from_file(self, path: Path) -> list[Table]:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            limits.FILE_MB.check(os.fstat(file.fileno()).st_size / 1e6, path.name)
            if is_workbook(file.read(8)):
                book = Workbook(path, stack, self._choices.tick)
                return self._from_sheets(path.name, book.sheets, book.visible, book.grid)
        tables = self._decode(path, "")
        if tables[0].doubt:
            for likely in sorted({o.get("encoding", "") for o in self._remembered.values()} - {""}):
                again = self._decode(path, likely)
                known = self._remembered.get(signature_of(again[0].headers), {})
                if known.get("encoding") == likely:
                    return again
        return tables

    def _decode(self, path: Path, likely: str) -> list[Table]:
        choices, size = self._choices, path.stat().st_size
        with path.open("rb") as file:
            given = choices.given.get("encoding", "")
            encoding = find_encoding(file, path.name, given, likely, choices.tick)
            codec = encoding.name or "utf-8"
            errors = MEND_STRAYS if codec == "utf-8" else "replace"
            file.seek(0)
            reader = "utf-8-sig" if codec == "utf-8" else codec
            with io.TextIOWrapper(file, reader, errors, newline="") as text:
                try:
                    tables = self._from_text(
                        text, path.name, lambda: choices.tick(file.tell() >> 10, size >> 10)
                    )
                except UnicodeError:
                    raise InputError(f"{path.name} is not {codec} text.", "encoding") from None
        if not encoding.doubt:
            choices.settle("encoding", encoding.name)
        if encoding.note:
            choices.note(encoding.note)
        for table in tables:
            table.doubt = encoding.doubt
        return tables

    def _from_text(self, text: TextIO, name: str, tick: Callable[[], None]) -> list[Table]:
        is_markup = _MARKUP.match(text.read(2000))
        text.seek(0)
        if is_markup:
            grids = {grid.sheet: grid for grid in read_markup(text, name, tick)}
            return self._from_sheets(name, list(grids), list(grids), grids.__getitem__)
        grid, separator = read_delimited(text, name, self._choices.given.get("separator", ""), tick)
        table = self._table(grid, name)
        if table is None:
            raise InputError(f"{name} is empty.")
        table.separator = separator
        if len(table.columns) > 1:
            self._choices.settle("separator", separator)
        return [table]

    def _table(self, grid: Grid, name: str, has_others: bool = False) -> Table | None:
        choices = self._choices
        grid = unpacked(grid, name, choices.tick)
        table = table_of(grid, name, choices.given.get("header_row", ""), choices.tick)
        return table and self._reshape(table, has_others)

    def _from_sheets(
        self, name: str, sheets: list[str], visible: list[str], grid: Callable[[str], Grid]
    ) -> list[Table]:
        choices = self._choices
        choices.sheets = choices.sheets or tuple(filter(None, sheets))
        years = _years_of(sheets, choices.given.get("year", ""))

        def load(names: list[str]) -> Iterator[Table]:
            cells = 0
            for sheet in names:
                label = f"{name}, sheet {sheet}" if len(sheets) > 1 else name
                own = replace(grid(sheet), year=years.get(sheet, ""))
                if table := self._table(own, label, len(sheets) > 1):
                    cells += table.grid.ids.size
                    limits.CELLS.check(cells, name)
                    yield table

        wanted = choices.given.get("sheet", "") if any(sheets) else ""
        named = [sheet for sheet in sheets if sheet.strip().casefold() == wanted.casefold()]
        wants_all = not named and wanted.casefold() in (ALL_SHEETS, "all")
        if wanted and not named and not wants_all:
            options = [(sheet, sheet) for sheet in sheets]
            raise Question(f"{name} has no sheet '{wanted}'. Which is it?", "sheet", options)
        tables = list(load(named or visible or sheets))
        if not tables:
            raise InputError(f"{name} is empty.", "sheet" if len(sheets) > 1 else None)
        picked = self._pick(name, tables, wants_all) if len(tables) > 1 else tables
        if len(sheets) > 1 and not wants_all:
            choices.settle("sheet", picked[0].grid.sheet)
        if others := [table.grid.sheet for table in tables if table not in picked]:
            read = listing(table.grid.sheet for table in picked)
            choices.note(f"Of the sheets of {name}, {read} was read and {listing(others)} not.")
        return picked

    def _pick(self, name: str, tables: list[Table], wants_all: bool) -> list[Table]:
        fitness = [self._fitness(table) if len(table.rows) else -1 for table in tables]
        best = [table for table, fit in zip(tables, fitness, strict=True) if fit == max(fitness)]
        largest = max(best, key=lambda table: len(table.rows))
        signature = signature_of(largest.headers)
        own = set(largest.headers)  # one sheet may have gained a column
        near = [t for t in best if len(own & set(t.headers)) > 2 * len(own ^ set(t.headers))]
        near += [t for t in best if stamp_of(t.grid.sheet) and stamp_of(largest.grid.sheet)]
        alike = [
            t for t in tables if len(t.rows) and (t in near or signature_of(t.headers) == signature)
        ]
        if wants_all:
            return alike or best
        if len(best) == 1 and len(alike) <= 1:
            return best
        known = self._remembered.get(signature, {}).get("sheet")
        if known == ALL_SHEETS and alike:
            self._choices.given["sheet"] = ALL_SHEETS
            return alike
        if same := [table for table in best if table.grid.sheet == known]:
            return same
        self._show(largest)
        options = [(t.grid.sheet, f"{t.grid.sheet} ({len(t.rows):,} rows)") for t in tables]
        if len(alike) > 1:
            options.insert(0, (ALL_SHEETS, f"Together: {listing(t.grid.sheet for t in alike)}"))
        raise Question(f"{name} has several sheets with a table. Which one?", "sheet", options)
