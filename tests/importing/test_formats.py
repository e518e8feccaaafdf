"""Every kind of file that a table can come in."""

import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter

from core.errors import InputError
from core.importing.demand.read import read_demand
from core.project.origin import Source, reading_of
from tests.importing.reading import (
    lines,
    notes,
    question,
    read,
    refusal,
    report,
    saved,
    series,
    span,
    totals,
    workbook,
)

ROWS = [["item", "date", "quantity"], ["00123", "2024-03-01", "4"], ["B 7", "2024-03-03", "2"]]
EXPECTED = {"00123": [4, 0, 0], "B 7": [0, 0, 2]}


def joined(separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in ROWS)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", ", "    "])
def test_separators_and_line_ends(tmp_path, separator, end):
    assert series(read(saved(tmp_path, joined(separator, end)))) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode(tmp_path, encoding):
    text = joined("\t").replace("B 7", "สบู่")
    assert list(totals(read(saved(tmp_path, text, "export.xls", encoding)))) == ["00123", "สบู่"]


@pytest.mark.parametrize(
    ("encoding", "header", "item"),
    [
        ("cp874", "รหัสสินค้า,วันที่,จำนวน", "น้ำปลา"),
        ("cp1252", "Référence,Date,Quantité", "Crème brûlée"),
        ("cp1250", "Towar,Data,Ilość", "Śruba żółta mała"),
        ("cp1251", "Товар,Дата,Количество", "Молоко"),
    ],
)
def test_code_pages(tmp_path, encoding, header, item):
    path = saved(tmp_path, f"{header}\n{item},2024-03-01,4\n", encoding=encoding)
    assert totals(read(path)) == {item: 4}


def test_an_unclear_encoding_is_asked_for_where_it_touches_the_codes(tmp_path):
    path = saved(tmp_path, "item,date,quantity\n螺丝刀,2024-03-01,4\n", encoding="gbk")
    option, offered = question(path)
    assert (option, "gbk" in offered) == ("encoding", True)
    assert totals(read(path, encoding="gbk")) == {"螺丝刀": 4}


def test_excel_separator_line_and_protected_codes():
    assert totals(read('sep=;\nitem;date;quantity\n="007";2024-03-01;4\n')) == {"007": 4}


def test_quoted_cells_may_hold_separators_and_line_breaks():
    text = 'item,name,date,qty\nA,"Bolt, 3""\nlong",2024-03-01,4\nB,Nut,2024-03-01,x\n'
    assert "row 3" in str(refusal(text))
    assert read(text, bad_lines="skip").facts == {"A": {"description": 'Bolt, 3" long'}}


def test_a_stray_quotation_mark_swallows_no_lines():
    text = 'item,name,date,qty\nA,"Bolt,2024-03-01,4\nB,Nut,2024-03-01,2\nC,Pin,2024-03-02,1\n'
    assert totals(read(text)) == {"A": 4, "B": 2, "C": 1}


def test_an_unquoted_decimal_comma_is_not_cut_off():
    text = "item,date,qty\nA,2024-03-01,4\nA,2024-03-02,1,5\nA,2024-03-03,2\n"
    assert question(text) == ("bad_lines", ["skip"])
    assert "row 3" in str(refusal(text))


def test_trailing_separators():
    assert totals(read("item,date,qty\nA,2024-03-01,4,\nB,2024-03-01,2,\n")) == {"A": 4, "B": 2}


def test_html_saved_as_xls(tmp_path):
    body = "".join("<tr>" + "".join(f"<td>{c}&nbsp;</td>" for c in row) + "</tr>" for row in ROWS)
    path = saved(tmp_path, f"<html><body><table>{body}</table></body></html>", "report.xls")
    assert series(read(path)) == EXPECTED


def test_excel_2003_xml(tmp_path):
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'
    body = "".join("<Row>" + "".join(map(cell.format, row)) + "</Row>" for row in ROWS)
    sheet = f'<Worksheet ss:Name="Data"><Table>{body}</Table></Worksheet>'
    path = saved(tmp_path, f'<?xml version="1.0"?><Workbook>{sheet}</Workbook>', "report.xls")
    assert series(read(path)) == EXPECTED


def test_opendocument(tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(map(cell.format, r))}</table:table-row>" for r in ROWS
    )
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{body}</table:table>')
    assert series(read(tmp_path / "book.ods")) == EXPECTED


@pytest.mark.parametrize(("from_1904", "serial"), [(False, 45354), (True, 43892)])
def test_a_workbook_mixing_dates_times_serials_and_text(tmp_path, from_1904, serial):
    rows = [
        ["item", "date", "quantity"],
        [123, date(2024, 3, 1), 1],
        ["123", datetime(2024, 3, 2, 23, 59), "2"],
        [123, serial, 3],
        [123, "2024-03-04", 4],
    ]
    result = read(workbook(tmp_path, {"Data": rows}, date_1904=from_1904))
    assert series(result) == {"123": [1, 2, 3, 4]}
    assert span(result) == ("2024-03-01", "2024-03-04")


def test_padded_codes_error_cells_and_rows_as_excel_shows_them(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("C5", ["Item", "Jan 2024", "Feb 2024", "Mar 2024"])
        sheet.write("C6", 123, book.add_format({"num_format": "00000"}))
        sheet.write_row("D6", [4, None, 6])
        sheet.write_formula("E6", "=1/0", None, "#DIV/0!")
    result = read(tmp_path / "book.xlsx")
    assert series(result) == {"00123": [4, None, 6]}
    assert report(result)["Left out: cells without a number"] == (1, 0, "6")


def test_the_table_is_found_on_a_later_sheet(tmp_path):
    sheets = {"Cover": [["Sales report"], ["Printed", date(2024, 4, 1)]], "Empty": [], "Data": ROWS}
    result = read(workbook(tmp_path, sheets))
    assert series(result) == EXPECTED
    assert result.reading.chosen["sheet"] == "Data"
    assert result.reading.sheets == ("Cover", "Empty", "Data")


def test_sheets_with_the_same_headers_are_a_question(tmp_path):
    path = workbook(tmp_path, {"One": ROWS, "Two": [ROWS[0], ["00123", "2024-03-04", 9]]})
    assert question(path) == ("sheet", ["(all)", "One", "Two"])
    assert reading_of(refusal(path)).sheets == ("One", "Two")
    assert totals(read(path, sheet="all")) == {"00123": 13, "B 7": 2}
    assert totals(read(path, sheet="two")) == {"00123": 9}
    assert question(path, sheet="Three")[0] == "sheet"


def test_a_single_sheet_may_be_named_otherwise_next_week(tmp_path):
    chosen = read(workbook(tmp_path, {"Export 1 March": ROWS})).reading.chosen
    assert series(read(workbook(tmp_path, {"Export 8 March": ROWS}), **chosen)) == EXPECTED


def test_files_with_other_headers_and_date_orders_make_one_history():
    first = "item,date,qty\nA,28/02/2024,1\n"
    second = "Quantity;SKU;Day\n2;A;01/03/2024\n3;B;02/03/2024\n"
    assert series(read(second, first)) == {"A": [1, 0, 2, 0], "B": [0, 0, 0, 3]}


def export(first, last, units=lambda day: day):
    rows = (f"A,2024-03-{day:02},{units(day)}" for day in range(first, last + 1))
    return "item,date,qty\n" + "\n".join(rows)


def test_days_in_two_exports_count_once():
    result = read(export(1, 20), export(9, 25))
    assert series(result) == {"A": list(range(1, 26))}
    assert report(result)["Left out: also in a later file"][0] == 12


def test_other_demand_on_the_same_days_is_added():
    result = read(export(1, 4), export(1, 4, lambda day: 10))
    assert series(result) == {"A": [11, 12, 13, 14]}
    assert "added together" in notes(result)


def test_a_doubtful_overlap_is_a_question():
    assert question(export(1, 4), export(3, 6)) == ("overlap", ["once", "add"])
    assert totals(read(export(1, 4), export(3, 6), overlap="once")) == {"A": 21}


def test_monthly_totals_do_not_join_daily_lines():
    assert "different periods" in str(refusal(export(1, 9), "item,Jan-24,Feb-24\nA,30,40\n"))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (b"item,date,quantity\n", "no lines"),
        (b"%PDF-1.7 and so on", "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"<html><p>Session expired</p></html>", "no table"),
    ],
)
def test_files_without_a_table(tmp_path, content, words):
    (tmp_path / "demand.xlsx").write_bytes(content)
    assert words in str(refusal(tmp_path / "demand.xlsx"))


def test_missing_files_and_folders(tmp_path):
    assert "not found" in str(refusal(tmp_path / "nothing.csv"))
    assert "folder" in str(refusal(tmp_path))


def test_bad_options_are_refused_by_name():
    for name, value in (("period", "hour"), ("colour", "red"), ("header_row", "x")):
        with pytest.raises(InputError) as caught:
            read_demand([Source.pasted(joined())], {name: value})
        assert caught.value.option == name


def test_an_encoding_whose_name_ends_in_8_is_read(tmp_path):
    text = lines(("שלום", "2025-01-13", 2), ("שלום", "2025-01-14", 3))
    assert totals(read(saved(tmp_path, text, encoding="iso-8859-8"), encoding="iso-8859-8")) == {
        "שלום": 5
    }
