"""What calamine does not tell of an xlsx sheet: its marks and its true extent."""

import re
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from core.importing import limits
from core.importing.cells.grid import column_letter
from core.importing.cells.marks import HIDDEN, NO_RESULT, Mark, telling

_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
_TAG = re.compile(rb"<(row|c)\b([^>]*)>")
_PLACE = re.compile(rb'\sr="([A-Z]*)(\d+)"')
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_HIDDEN = re.compile(rb'<row r="(\d+)"[^>]*\shidden="(?:1|true)"')
_CELL = rb'<c r="([A-Z]+)(\d+)"[^>]*\s%b[^>/]*>\s*(?:<f[^>]*/>|<f[^<]*</f>)?\s*(?:<v>([^<]*))?'
_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>/]*)>\s*(?:<f[^>]*/>|<f[^<]*</f>)\s*(<v\b[^<]*|<is)?'
)


def _position(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def tree_of(archive: ZipFile, part: str) -> ElementTree.Element:
    try:
        if archive.getinfo(part).file_size < 20_000_000:
            return ElementTree.fromstring(archive.read(part))
    except (KeyError, ElementTree.ParseError):
        pass
    return ElementTree.Element("nothing")


def linked_parts(archive: ZipFile, book: str) -> dict[str | None, str]:
    """The parts of the archive that `book` refers to, by their ids."""
    links = tree_of(archive, f"xl/_rels/{book}.rels")
    return {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}


class XlsxDetails:
    """Looks into the archive's XML. A part that is missing tells nothing."""

    def __init__(self, archive: ZipFile, tick: Callable[[], None]) -> None:
        self._archive = archive
        self._tick = tick
        book, styles = (tree_of(archive, f"xl/{name}.xml") for name in ("workbook", "styles"))
        targets = linked_parts(archive, "workbook.xml")
        self._parts = {
            sheet.get("name"): targets.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        flags = {key for entry in book for key, value in entry.items() if value in ("1", "true")}
        self.from_1904, self._is_unsolved = "date1904" in flags, "fullCalcOnLoad" in flags
        self._styles = telling(
            map(_format_number, styles.iterfind("{*}cellXfs/{*}xf")),
            {_format_number(f): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")},
        )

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

    def marks(self, sheet: str) -> Iterator[Mark]:
        signs = {b't="e"': ""} | {b's="%d"' % style: mark for style, mark in self._styles.items()}
        zeros: list[Mark] = []  # some programs store 0 for each formula, and leave it to Excel
        is_unsolved = self._is_unsolved
        for block in self._blocks(sheet):
            for sign, mark in signs.items():
                for letters, row, value in re.findall(_CELL % sign, block) if sign in block else ():
                    error = value.decode(errors="replace") if value.startswith(b"#") else "#N/A"
                    yield int(row) - 1, _position(letters), mark or error
            for row in _HIDDEN.findall(block) if b"hidden=" in block else ():
                yield int(row) - 1, 0, HIDDEN
            for letters, row, kind, stored in _FORMULA.findall(block) if b"<f" in block else ():
                result = stored.rpartition(b">")[2].strip()
                if not result and not (stored and b't="str"' in kind):
                    yield int(row) - 1, _position(letters), NO_RESULT
                elif is_unsolved := is_unsolved and result == b"0":
                    zeros.append((int(row) - 1, _position(letters), NO_RESULT))
        yield from zeros if is_unsolved else ()

    def _blocks(self, sheet: str) -> Iterator[bytes]:
        """The sheet's XML as Excel writes it, with no prefix and each place first, cut by rows."""
        if (part := self._parts.get(sheet, "")) not in self._archive.namelist():
            return
        row, column = 0, -1

        def placed(tag: re.Match[bytes]) -> bytes:
            nonlocal row, column
            place, rest = _PLACE.search(tag[2]), _PLACE.sub(b"", tag[2])
            if tag[1] == b"row":
                row, column = int(place[2]) if place else row + 1, -1
                return b'<row r="%d"%b>' % (row, rest)
            row, column = (int(place[2]), _position(place[1])) if place else (row, column + 1)
            return b'<c r="%b%d"%b>' % (column_letter(column).encode(), row, rest)

        with self._archive.open(part) as file:
            rest = file.read(1 << 12)
            prefix = found[1] if (found := _PREFIX.search(rest)) else b""
            while rest:
                self._tick()
                more = file.read(1 << 18)
                whole, end, rest = (rest[-4_000_000:] + more).rpartition(b"</%brow>" % prefix)
                whole, rest = whole + end, rest or file.read(1) if more else b""
                if prefix:
                    whole = whole.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
                if re.search(rb'<(?:c|row)\b(?! r=")|=\'', whole):
                    whole = _TAG.sub(placed, whole.replace(b"'", b'"'))
                elif last := _PLACE.search(whole, max(0, whole.rfind(b"<row "))):
                    row = int(last[2])
                yield whole


def _format_number(entry: ElementTree.Element) -> int:
    text = entry.get("numFmtId", "")
    return int(text) if text.isdecimal() else -1
