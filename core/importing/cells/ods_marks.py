"""The marks of an OpenDocument workbook."""

import re
from collections.abc import Callable
from itertools import islice, product
from xml.parsers import expat
from zipfile import ZipFile

from core.importing.cells.marks import HIDDEN, NO_RESULT, PERCENT, Mark

_MOST_REPEATS = 65_536
_SIGNS = re.compile(rb"formula=|visibility=|[\"']percentage|[\"']error|>0\d+<")


def ods_marks(archive: ZipFile, tick: Callable[[], None]) -> dict[str, list[Mark]]:
    """By sheet. Most exports have none, which a search shows sooner than parsing."""
    with archive.open("content.xml") as file:
        block = b""
        while not _SIGNS.search(block):
            tick()
            if not (more := file.read(1 << 18)):
                return {}
            block = block[-40:] + more
    found, parser = _Marks(), expat.ParserCreate()  # by prefix, as calamine goes
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.CharacterDataHandler = found.text.append
    with archive.open("content.xml") as file:
        while block := file.read(1 << 16):
            tick()
            parser.Parse(block)
    return found.sheets


class _Marks:
    def __init__(self) -> None:
        self.sheets: dict[str, list[Mark]] = {}
        self.text: list[str] = []
        self._marks: list[Mark] = []
        self._rows = self._columns = range(0)
        self._cell: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._marks = self.sheets[attributes.get("table:name", "")] = []
            self._rows = range(0)
        elif tag == "table:table-row":
            self._rows, self._columns = _next(self._rows, attributes, "rows"), range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                self._marks += product(self._rows[:_MOST_REPEATS], [0], [HIDDEN])
        elif tag.endswith("table-cell"):
            self._columns, self._cell = _next(self._columns, attributes, "columns"), attributes
            self.text.clear()

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self.text.clear()
        elif tag == "table:table-cell" and (mark := _mark(self._cell, "".join(self.text).strip())):
            self._marks += islice(product(self._rows, self._columns, [mark]), _MOST_REPEATS)


def _next(last: range, attributes: dict[str, str], what: str) -> range:
    count = min(int(attributes.get(f"table:number-{what}-repeated", 1)), 1 << 21)
    return range(last.stop, last.stop + count)


def _mark(cell: dict[str, str], shown: str) -> str:
    kinds = [value for key, value in cell.items() if key.endswith(":value-type")]
    is_formula = "table:formula" in cell
    if "error" in kinds or (is_formula and shown.startswith(("#", "Err:"))):
        return shown if re.fullmatch("#.*[!?]", shown) else "#N/A"
    if is_formula and not shown:
        is_stored = "string" in kinds or any(key.endswith("value") for key in cell)
        return "" if is_stored else NO_RESULT
    if "float" in kinds and re.fullmatch(r"0\d+", shown):
        return "0" * len(shown)
    return PERCENT if "percentage" in kinds else ""
