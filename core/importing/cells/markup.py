"""HTML tables and Excel 2003 XML, which many systems export under the name .xls."""

from collections.abc import Callable
from contextlib import suppress
from html.parser import HTMLParser
from typing import TextIO

from core.errors import InputError
from core.importing import limits
from core.importing.cells.grid import Grid, GridBuilder
from core.importing.cells.marks import HIDDEN, NO_RESULT, Mark, apply_marks
from core.importing.spelling.kinds import NUMBER, kind_of


def read_markup(text: TextIO, name: str, tick: Callable[[], None]) -> list[Grid]:
    """A grid for each XML worksheet, or one for all the tables of an HTML page."""
    parser = _TableParser(name)
    while block := text.read(1 << 15):
        tick()
        parser.feed(block)
        limits.LINE_LENGTH.check(len(parser.rawdata), name)
    parser.close()
    parser.end_sheet()
    if not parser.grids:
        raise InputError(f"{name} is a web page with no table. Save it as xlsx or CSV.")
    return parser.grids


def _count(attributes: dict[str, str | None], name: str, default: int) -> int:
    text = (attributes.get(name) or "").strip()
    return int(text) if text.isdecimal() and len(text) < 9 else default


class _TableParser(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.grids: list[Grid] = []
        self._name = name
        self._sheet = ""
        self._builder = GridBuilder(name)
        self._rows: list[list[object]] = []
        self._row: list[object] | None = None
        self._text: list[str] | None = None
        self._is_number = self._is_formula = self._in_aside = False
        self._across = self._down = 1
        self._marks: list[Mark] = []
        self._spans: dict[int, tuple[int, object]] = {}  # column -> rows still covered, value

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        attributes = {name.removeprefix("ss:"): value for name, value in attrs}
        if tag == "worksheet":
            self.end_sheet()
            self._sheet = attributes.get("name") or ""
        elif tag in ("tr", "row"):
            self._end_row()
            skipped = _count(attributes, "index", 0) - 1 - self._builder.height - len(self._rows)
            limits.ROWS.check(skipped, self._name)
            self._rows += [[]] * skipped
            self._row = []
            style = (attributes.get("style") or "").replace(" ", "")
            if attributes.get("hidden", "0") != "0" or "display:none" in style:
                self._mark(HIDDEN)
        elif tag in ("td", "th", "cell") and self._row is not None:
            self._end_cell()
            self._pad(_count(attributes, "index", 0) - 1)
            self._text, self._is_number = [], False
            self._is_formula = "formula" in attributes
            self._across = _count(attributes, "colspan", 1 + _count(attributes, "mergeacross", 0))
            self._down = _count(attributes, "rowspan", 1 + _count(attributes, "mergedown", 0))
        elif tag in ("comment", "script", "style"):
            self._in_aside = True
        elif tag == "data" and not self._in_aside:
            self._is_number, self._is_formula = attributes.get("type") == "Number", False
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in ("td", "th", "cell"):
            self._end_cell()
        elif tag in ("tr", "row", "table"):
            self._end_row()
        elif tag in ("comment", "script", "style"):
            self._in_aside = False

    def handle_data(self, data: str) -> None:
        if self._text is not None and not self._in_aside:
            self._text.append(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def end_sheet(self) -> None:
        self._end_row()
        self._builder.add(self._rows)
        if self._builder.height:
            self.grids.append(self._builder.finish())
            self.grids[-1].sheet = self._sheet
            apply_marks(self.grids[-1], self._marks)
        self._builder, self._rows, self._spans, self._marks = GridBuilder(self._name), [], {}, []

    def _mark(self, mark: str) -> None:
        self._marks.append((self._builder.height + len(self._rows), len(self._row or ()), mark))

    def _pad(self, length: int) -> None:
        """Fill the row up to `length`, and on through cells that reach down from above."""
        assert self._row is not None
        limits.COLUMNS.check(length, self._name)
        while (column := len(self._row)) < length or column in self._spans:
            rows, value = self._spans.pop(column, (1, ""))
            self._row.append(value)
            if rows > 1:
                self._spans[column] = rows - 1, value

    def _end_cell(self) -> None:
        if self._text is None or self._row is None:
            return
        text = "".join(self._text)
        value: object = text
        if self._is_formula:
            self._mark(NO_RESULT)
        if self._is_number:
            with suppress(ValueError):
                value = float(text)
        limits.COLUMNS.check(self._across, self._name)
        for cell in [value, *[""] * (self._across - 1)]:
            if self._down > 1:  # a number counts once, but a label holds for each row
                label = cell if kind_of(str(cell).strip()) != NUMBER else ""
                self._spans[len(self._row)] = self._down - 1, label
            self._row.append(cell)
        self._text = None

    def _end_row(self) -> None:
        self._end_cell()
        if self._row is not None:
            self._pad(max(self._spans, default=0))
            self._rows.append(self._row)
            self._row = None
            if len(self._rows) >= self._builder.rows_per_step:
                self._builder.add(self._rows)
                self._rows = []
