"""The quicker worksheet saves what XlsxWriter's own would."""

import io
import zipfile
from datetime import date

import xlsxwriter

from core.report.excel.quick_worksheet import QuickWorksheet


def saved(kind):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet, styles = book.add_worksheet("S", kind), [None, book.add_format({"bold": True})]
        for row, style in enumerate(styles):
            for column, value in enumerate([0, -1.5, 1 / 3, 1e-20, 1e22, "<&>", " ข้าว", 7] * 4):
                write = sheet.write_string if isinstance(value, str) else sheet.write_number
                write(row, column, value, style)
            sheet.write_number(row, 120, 5, style)
            sheet.write_datetime(row, 40, date(2025, 1, 31), style)
            sheet.write_rich_string(row, 41, "a", styles[1], "b", "c")
    with zipfile.ZipFile(stream) as files:
        return [files.read(name) for name in ("xl/worksheets/sheet1.xml", "xl/sharedStrings.xml")]


def test_its_cells_are_the_same_byte_for_byte():
    assert saved(QuickWorksheet) == saved(None)
