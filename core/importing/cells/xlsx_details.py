"""What calamine does not tell of an xlsx sheet: errors, number formats and its true extent."""

import re
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from core.importing import limits
from core.importing.cells.grid import Grid

_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_CELL = rb'<c r="([A-Z]+)(\d+)"[^>]* %b[^>/]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)'


def _position(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1


class XlsxDetails:
    """Looks into the archive's XML. A part that is missing or laid out otherwise tells nothing."""

    def __init__(self, archive: ZipFile, tick: Callable[[], None]) -> None:
        self._archive = archive
        self._tick = tick
        book = self._tree("xl/workbook.xml")
        targets = {
            link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/")
            for link in self._tree("xl/_rels/workbook.xml.rels")
        }
        self._parts = {
            sheet.get("name"): targets.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        self._from_1904 = any(
            entry.get("date1904") in ("1", "true") for entry in book.iterfind("{*}workbookPr")
        )
        styles = self._tree("xl/styles.xml")
        codes = {
            entry.get("numFmtId"): entry.get("formatCode", "")
            for entry in styles.iterfind(".//{*}numFmt")
        }
        self._padded_styles = {
            number: len(code)
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if re.fullmatch("00+", code := codes.get(style.get("numFmtId"), ""))
        }
        shares = {"9", "10"} | {number for number, code in codes.items() if "%" in code}
        self._percent_styles = [
            b's="%d"' % number
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if style.get("numFmtId") in shares
        ]

    def check_extent(self, sheet: str, name: str) -> None:
        """Refuse a sheet whose corners are too far apart, before memory is taken for it."""
        stated = _EXTENT.search(next(self._blocks(sheet), b""))
        if stated and (_position(stated[1]) + 1) * int(stated[2]) <= limits.SHEET_CELLS.most:
            return
        height = width = 0
        for block in self._blocks(sheet):  # formatting alone can stretch the stated extent
            if cells := _FILLED.findall(block):
                height = max(height, int(cells[-1][1]))
                width = max(width, 1 + max(map(_position, {letters for letters, _ in cells})))
                limits.SHEET_CELLS.check(height * width, name)

    def restore(self, grid: Grid) -> None:
        """Put back errors such as #N/A, and the zeros of 123 formatted as 00123."""
        grid.counts_from_1904 = self._from_1904
        marks = {b't="e"': 0} | {b's="%d"' % n: size for n, size in self._padded_styles.items()}
        for block in self._blocks(grid.sheet):
            for mark in self._percent_styles:
                if mark in block:
                    columns = {found[0] for found in re.findall(_CELL % mark, block)}
                    grid.percent_columns |= set(map(_position, columns))
            for mark, size in marks.items():
                for letters, row, value in re.findall(_CELL % mark, block) if mark in block else ():
                    place = int(row) - 1, _position(letters)
                    if not size:
                        grid.put(*place, value.decode(errors="replace"))
                    elif value.isdigit() and isinstance(grid.values[grid.ids[place]], float):
                        grid.put(*place, value.decode().zfill(size))

    def _tree(self, part: str) -> ElementTree.Element:
        try:
            if self._archive.getinfo(part).file_size < 20_000_000:
                return ElementTree.fromstring(self._archive.read(part))
        except (KeyError, ElementTree.ParseError):
            pass
        return ElementTree.Element("nothing")

    def _blocks(self, sheet: str) -> Iterator[bytes]:
        """The sheet's XML, cut between cells."""
        if (part := self._parts.get(sheet, "")) not in self._archive.namelist():
            return
        rest = b""
        with self._archive.open(part) as file:
            while block := file.read(1 << 18):
                self._tick()
                whole, end, rest = (rest[-100_000:] + block).rpartition(b"</c>")
                yield whole + end
