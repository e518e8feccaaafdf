"""The marks of an OpenDocument workbook."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from xml.etree import ElementTree
from zipfile import ZipFile

from core.importing.cells.marks import HIDDEN, NO_RESULT, PERCENT, Mark

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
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
    sheets: dict[str, list[Mark]] = {}
    marks: list[Mark] = []
    top = 0
    with archive.open("content.xml") as file, suppress(ElementTree.ParseError):
        for _, element in ElementTree.iterparse(file):
            if element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")], marks, top = marks, [], 0
            elif element.tag == f"{_TABLE}table-row":
                if top % 200 == 0:
                    tick()
                rows, left = _repeated(element, "rows", top), 0
                for cell in element:
                    columns = _repeated(cell, "columns", left)
                    if mark := _mark(cell):
                        marks += product(rows[:65_536], columns[:256], [mark])
                    left = columns.stop
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    marks += product(rows[:65_536], [0], [HIDDEN])
                top = rows.stop
                element.clear()
    return sheets


def _repeated(element: ElementTree.Element, what: str, start: int) -> range:
    count = element.get(f"{_TABLE}number-{what}-repeated", "")
    return range(start, start + (int(count) if count.isdecimal() else 1))


def _mark(cell: ElementTree.Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "".join(text for line in cell.iterfind("{*}p") for text in line.itertext())
    if f"{_TABLE}formula" in cell.attrib and shown.startswith(("#", "Err:")):
        return shown if shown.endswith(("!", "?")) else "#N/A"
    if any(key.endswith("value-type") and value == "error" for key, value in cell.items()):
        return "#N/A"
    if f"{_TABLE}formula" in cell.attrib and not len(cell):
        return "" if any(key.endswith("value") for key in cell.attrib) else NO_RESULT
    if kind == "float" and re.fullmatch(r"0\d+", shown):
        return "0" * len(shown)
    return PERCENT if kind == "percentage" else ""
