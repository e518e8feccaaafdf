"""Unknown is not zero, in any format. The binary workbooks are built here, record by record."""

import re
import zipfile
from struct import pack

import openpyxl
import pytest

from core.importing.events import read_events
from core.project.origin import Source
from tests.importing.reading import days, lines, notes, read, refusal, saved, series, workbook

ERROR, UNSOLVED, HALF = "error", "unsolved", "50%"
WIDE = [["Item", "2024-01", "2024-02", "2024-03"], ["A", 1, ERROR, 3], ["B", 4, 5, 6]]
HIDDEN_ROW = 2


def zipped(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def xlsx(folder, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([{ERROR: "#N/A", UNSOLVED: "=1+1", HALF: 0.5}.get(c, c) for c in row])
    for cell in (cell for row in book.active for cell in row if cell.value == 0.5):
        cell.number_format = "0%"
    book.active.row_dimensions[HIDDEN_ROW + 1].hidden = True
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def rewritten(pattern, by):
    def write(folder, rows):
        with zipfile.ZipFile(xlsx(folder, rows)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        sheet = re.sub(pattern, by, parts["xl/worksheets/sheet1.xml"].decode())
        sheet = sheet.replace("xmlns=", "xmlns:x=") if "x:" in by else sheet
        return zipped(folder / "other.xlsx", parts | {"xl/worksheets/sheet1.xml": sheet})

    return write


def ods(folder, rows):
    special = {
        ERROR: 'table:formula="of:=NA()" office:value-type="string" office:string-value="">'
        "<text:p>#N/A</text:p>",
        UNSOLVED: 'table:formula="of:=1+1">',
        HALF: 'office:value-type="percentage" office:value="0.5">',
    }

    def cell(value):
        text = f'office:value-type="string"><text:p>{value}</text:p>'
        return f"<table:table-cell {special.get(value, text)}</table:table-cell>"

    body = "".join(
        "<table:table-row" + ' table:visibility="filter"' * (number == HIDDEN_ROW)
        + f">{''.join(map(cell, row))}</table:table-row>"
        for number, row in enumerate(rows)
    )  # fmt: skip
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    return zipped(folder / "book.ods", parts)


def xml_2003(folder, rows):
    special = {ERROR: '><Data ss:Type="Error">#N/A</Data>', UNSOLVED: ' ss:Formula="=1+1">'}
    body = "".join(
        "<Row" + ' ss:Hidden="1"' * (number == HIDDEN_ROW) + ">"
        + "".join(f"<Cell{special.get(c, f'><Data>{c}</Data>')}</Cell>" for c in row) + "</Row>"
        for number, row in enumerate(rows)
    )  # fmt: skip
    return saved(folder, f"<Workbook><Worksheet><Table>{body}</Table></Worksheet></Workbook>")


def xls(folder, rows):
    def record(kind, body):
        return pack("<HH", kind, len(body)) + body

    def start(kind):
        return record(0x809, pack("<HH12x", 0x600, kind))

    sheet = start(0x10) + record(0x208, pack("<H10xI", HIDDEN_ROW, 0x20))
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            place, text = pack("<HHH", row, column, value == HALF), str(value).encode()
            if value == ERROR:
                sheet += record(0x205, place + b"\x2a\x01")
            elif value == HALF:
                sheet += record(0x203, place + pack("<d", 0.5))
            else:
                sheet += record(0x204, place + pack("<HB", len(text), 0) + text)
    head = start(5) + b"".join(record(0xE0, pack("<2xH16x", number)) for number in (0, 9))
    head += record(0x85, pack("<IHBB", len(head) + 17, 0, 1, 0) + b"S") + record(0xA, b"")
    stream, end, free = (head + sheet + record(0xA, b"")).ljust(4096, b"\0"), 2**32 - 2, 2**32 - 1

    def entry(name, kind, child, first, size):
        fields = pack("<HBB3I36xIQ", 2 * len(name) + 2, kind, 1, free, free, child, first, size)
        return name.encode("utf-16-le").ljust(64, b"\0") + fields

    header = bytes.fromhex("d0cf11e0a1b11ae1") + pack(
        "<16x5H6x10I", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0
    )
    table = pack("<10I", end - 1, end, *range(3, 10), end)
    entries = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, 4096)
    sectors = header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + entries.ljust(512, b"\0")
    (folder / "book.xls").write_bytes(sectors + stream)
    return folder / "book.xls"


def xlsb(folder, rows):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes(
            [len(body), *body]
        )

    def text(value):
        return pack("<I", len(value)) + value.encode("utf-16-le")

    sheet = record(129) + record(148, pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet += record(145)
    for row, cells in enumerate(rows):
        sheet += record(0, pack("<I7xB5x", row, 0x10 * (row == HIDDEN_ROW)))
        for column, value in enumerate(cells):
            kind, body = {ERROR: (3, b"\x2a"), HALF: (5, pack("<d", 0.5))}.get(
                value, (6, text(str(value)))
            )
            sheet += record(kind, pack("<II", column, value == HALF) + body)
    styles = b"".join(record(47, pack("<2xH12x", number)) for number in (0, 9))
    parts = {
        "_rels/.rels": '<Relationships><Relationship Id="b" Target="xl/workbook.bin" Type="http:'
        '//schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/>'
        "</Relationships>",
        "xl/workbook.bin": record(156, bytes(8) + text("r") + text("S"))
        + record(144)
        + record(132),
        "xl/_rels/workbook.bin.rels": '<Relationships><Relationship Id="r" '
        'Target="worksheets/sheet1.bin" Type="http://schemas.openxmlformats.org/officeDocument/'
        '2006/relationships/worksheet"/></Relationships>',
        "xl/styles.bin": record(617, pack("<I", 2)) + styles,
        "xl/worksheets/sheet1.bin": sheet + record(146),
    }
    return zipped(folder / "book.xlsb", parts)


WITH_FORMULAS = {
    "xlsx": xlsx,
    "prefixed": rewritten(r"<(/?)(?=\w)", r"<\1x:"),
    "no places": rewritten(r' r="\w+"', ""),
    "place last": rewritten(r'<c( r="\w+")([^>/]*)>', r"<c\2\1>"),
    "indented": rewritten(r"><(?!/[vft]>)", ">\n  <"),
    "ods": ods,
    "xml": xml_2003,
}
FORMATS = WITH_FORMULAS | {"xls": xls, "xlsb": xlsb}


@pytest.mark.parametrize("write", FORMATS.values(), ids=FORMATS)
def test_errors_are_unknown_and_hidden_rows_are_told(tmp_path, write):
    result = read(write(tmp_path, WIDE))
    assert series(result) == {"A": [1, None, 3], "B": [4, 5, 6]}
    assert "unknown, and not zero, for 1 item (A in 1 month)" in notes(result)
    assert "1 hidden or filtered row (3)" in notes(result)


@pytest.mark.parametrize("write", WITH_FORMULAS.values(), ids=WITH_FORMULAS)
def test_a_formula_with_no_result_is_unknown(tmp_path, write):
    rows = zip("AAA", map(str, days("2024-03-01", 3)), [1, UNSOLVED, 3], strict=True)
    result = read(write(tmp_path, [["Item", "Date", "Qty"], *rows]))
    assert series(result) == {"A": [1, None, 3]}
    assert "1 formula with no stored result (C3)" in notes(result)


def test_zeros_stored_for_every_formula_are_no_results(tmp_path):
    rows = [["Item", "Date", "Qty"], *(["A", day, "=1+1"] for day in days("2024-03-01", 3))]
    assert "3 formulas with no stored result" in str(refusal(workbook(tmp_path, {"S": rows})))


@pytest.mark.parametrize("write", [xlsx, xls, xlsb, ods])
def test_a_factor_shown_as_a_percentage_is_a_question(tmp_path, write):
    path = write(tmp_path, [["from", "event", "factor"], ["2025-11-24", "leaflet", HALF]])
    with pytest.raises(ValueError, match="what does 50% under factor do"):
        read_events(Source.file(path))


@pytest.mark.parametrize("error", ["#N/A", "#NV", "#N/D", "#N/B", "#Н/Д", "#WERT!", "Err:502"])
@pytest.mark.parametrize("dates", [days("2024-01-01", 4, 7), [f"2024-0{n}" for n in range(1, 5)]])
def test_a_period_that_is_an_error_for_every_item(dates, error):
    rows = [(item, day, error if day == dates[1] else 5) for day in dates for item in "AB"]
    result = read(lines(*rows))
    assert series(result) == {"A": [5, None, 5, 5], "B": [5, None, 5, 5]}
    assert "for every item in 1 " in notes(result)


@pytest.mark.parametrize(
    "text",
    [
        "Item,2024-01,2024-02,2024-03\nA,1,2,#N/A\n",
        "Item,Month,Qty\nA,2024-01,1\nA,2024-02,2\nA,2024-03,#N/A\n",
    ],
)
def test_an_unknown_last_period_is_told_as_such(text):
    assert series(read(text)) == {"A": [1, 2]}
    assert re.search("at the start or the end[^.]* unknown", notes(read(text)))


def test_an_unknown_day_makes_its_week_unknown():
    rows = [("A", day, "#N/A" if day.day == 9 else 1) for day in days("2024-01-01", 21)]
    assert series(read(lines(*rows), period="week")) == {"A": [7, None, 7]}


def test_a_huge_duration_is_refused_in_words(tmp_path):
    book = openpyxl.Workbook()
    for row in (WIDE[0], ["A", 1, 1e12, 3]):
        book.active.append(row)
    book.active["C2"].number_format = "[h]:mm:ss"
    book.save(tmp_path / "book.xlsx")
    assert "formatted as a duration" in str(refusal(tmp_path / "book.xlsx"))
