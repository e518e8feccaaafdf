"""The marks of Excel's binary workbooks, xls and xlsb. Record numbers are as in their specs."""

from collections.abc import Callable, Iterator
from struct import unpack_from
from zipfile import ZipFile

import numpy as np

from core.importing.cells.marks import HIDDEN, Mark, telling
from core.importing.cells.xlsx_details import linked_parts

Records = Iterator[tuple[int, bytes]]

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_FORMULA, _END, _SHEET, _MANY_NUMBERS, _STYLE, _ROW = 0x6, 0xA, 0x85, 0xBD, 0xE0, 0x208
_NUMBERS, _ERROR, _FORMAT = (_FORMULA, 0x203, 0x27E), 0x205, 0x41E
_B_ROW, _B_NUMBERS, _B_ERRORS, _B_FORMAT, _B_STYLE = 0, (2, 5, 9), (3, 11), 44, 47
_B_SHEET, _B_CELL_STYLES = 156, 617


def xls_marks(data: bytes, sheet: int, tick: Callable[[], None]) -> Iterator[Mark]:
    """Of the sheet with this number, in the whole file's `data`."""
    stream = _book_stream(data)
    starts, formats, codes = [], [], {}
    for kind, body in _xls_records(stream, 0, tick):
        if kind == _SHEET:
            starts.append(unpack_from("<I", body)[0])
        elif kind == _STYLE:
            formats.append(unpack_from("<H", body, 2)[0])
        elif kind == _FORMAT:  # Excel 95 has a shorter length and no flag before the text
            text = body[3:] if len(body) == 3 + body[2] else body[5:]
            codes[unpack_from("<H", body)[0]] = text.replace(b"\0", b"").decode("latin-1")
    styles = telling(formats, codes)
    for kind, body in _xls_records(stream, starts[sheet], tick):
        if kind == _ROW and body[12] & 0x20:
            yield unpack_from("<H", body)[0], 0, HIDDEN
        elif (kind == _ERROR and body[7]) or (
            kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff"
        ):
            row, column = unpack_from("<HH", body)
            yield row, column, _ERRORS.get(body[6 if kind == _ERROR else 8], "#N/A")
        elif styles and (kind in _NUMBERS or kind == _MANY_NUMBERS):
            row, column = unpack_from("<HH", body)
            for step in range(len(body) // 6 - 1 if kind == _MANY_NUMBERS else 1):
                if mark := styles.get(unpack_from("<H", body, 4 + 6 * step)[0]):
                    yield row, column + step, mark


def _xls_records(stream: bytes, at: int, tick: Callable[[], None]) -> Records:
    while at + 4 <= len(stream) and (head := unpack_from("<HH", stream, at))[0] != _END:
        start, at = at + 4, at + 4 + head[1]
        if start >> 16 != at >> 16:
            tick()
        yield head[0], stream[start:at]


def _book_stream(data: bytes) -> bytes:
    """An xls file is a small file system. Short streams lie in short sectors inside its root."""
    size = 1 << data[30]
    sectors = data[size:]

    def chain(store: bytes, step: int, table: bytes, at: int) -> bytes:
        following, parts = np.frombuffer(table, "<u4"), list[bytes]()
        while at < len(following) and len(parts) * step < len(store):
            parts.append(store[at * step : (at + 1) * step])
            at = int(following[at])
        return b"".join(parts)

    directory, _, _, short_table, _, more, count = unpack_from("<7I", data, 48)
    listed = data[76:512]
    for _ in range(min(count, len(data) // size)):
        if part := sectors[more * size : (more + 1) * size]:
            listed, more = listed + part[:-4], unpack_from("<I", part, size - 4)[0]
    places = np.frombuffer(listed, "<u4")[: len(data) // size].tolist()
    table = b"".join(sectors[at * size : (at + 1) * size] for at in places)
    entries = chain(sectors, size, table, directory)
    names = [entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower()
             for at in range(0, len(entries), 128)]  # fmt: skip
    entry = names.index("workbook" if "workbook" in names else "book")
    first, length = unpack_from("<II", entries, 128 * entry + 116)
    if length >= 4096:
        return chain(sectors, size, table, first)
    root = chain(sectors, size, table, unpack_from("<I", entries, 116)[0])
    return chain(root, 64, chain(sectors, size, table, short_table), first)


def xlsb_marks(archive: ZipFile, sheet: int, tick: Callable[[], None]) -> Iterator[Mark]:
    book = _xlsb_records(archive, "xl/workbook.bin", tick)
    link = [_text(body, 8) for kind, body in book if kind == _B_SHEET][sheet]
    formats, codes = list[int](), {}
    for kind, body in _xlsb_records(archive, "xl/styles.bin", tick):
        if kind == _B_CELL_STYLES:
            formats = []
        elif kind == _B_STYLE:
            formats.append(unpack_from("<H", body, 2)[0])
        elif kind == _B_FORMAT:
            codes[unpack_from("<H", body)[0]] = _text(body, 2)
    styles, row = telling(formats, codes), 0
    for kind, body in _xlsb_records(archive, linked_parts(archive, "workbook.bin")[link], tick):
        if kind == _B_ROW:
            row = unpack_from("<I", body)[0]
            if body[11] & 0x10:
                yield row, 0, HIDDEN
        elif kind in _B_ERRORS:
            yield row, unpack_from("<I", body)[0], _ERRORS.get(body[8], "#N/A")
        elif kind in _B_NUMBERS and (mark := styles.get(body[4] | body[5] << 8)):
            yield row, unpack_from("<I", body)[0], mark


def _text(body: bytes, at: int) -> str:
    return body[at + 4 : at + 4 + 2 * unpack_from("<I", body, at)[0]].decode("utf-16-le", "replace")


def _xlsb_records(archive: ZipFile, part: str, tick: Callable[[], None]) -> Records:
    """Each starts with its kind and its length, in groups of seven bits."""
    data, at = archive.read(part) if part in archive.namelist() else b"", 0
    while at < len(data):
        head = []
        for _ in range(2):
            number, shift = data[at] & 0x7F, 7
            while data[(at := at + 1) - 1] & 0x80 and shift < 28:
                number, shift = number | (data[at] & 0x7F) << shift, shift + 7
            head.append(number)
        start, at = at, at + head[1]
        if start >> 16 != at >> 16:
            tick()
        yield head[0], data[start:at]
