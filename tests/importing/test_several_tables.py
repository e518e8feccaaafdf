"""Tables beside or under one another, and on several sheets."""

import pytest

from tests.importing.reading import question, read, span, totals, workbook
from tests.importing.sales import (
    BY_DAY,
    MONTHLY,
    MONTHS,
    SALES,
    assert_monthly,
    assert_sales,
    text,
    units_of,
)

ROWS = [[item, *row] for item, row in MONTHLY.items()]
DATED = ["Item", *(f"{month}-24" for month in MONTHS)]


def test_tables_side_by_side():
    rows = [(*a, "", *b) for a, b in zip(SALES[:12], SALES[-12:], strict=True)]
    rows += [("", "", "", "", *sale) for sale in SALES[12:-12]]
    assert_sales(text(["Date;Item;Qty;;Date;Item;Qty"], *rows))


def test_tables_side_by_side_under_their_items():
    rows = [(day, 1, day, 2) for day in BY_DAY]
    assert totals(read(text(["Bolt;;Nut;"], ["Date;Qty;Date;Qty"], *rows))) == {
        "Bolt": 9,
        "Nut": 18,
    }
    assert question(text(["Date;Qty;Date;Qty"], *rows))[0] == "headings"


@pytest.mark.parametrize("words", ["", "Sales ", "Sku "])
def test_the_year_in_the_corner_of_each_table(words):
    table = text([f"{words}2023", *MONTHS], *ROWS, [], [f"{words}2024", *MONTHS], *ROWS)
    assert span(assert_monthly(table, times=2))[0] == "2023-01-01"


def test_the_measure_in_the_corner_of_each_table():
    table = text(["Units", *DATED[1:]], *ROWS, [], ["Revenue", *DATED[1:]], *ROWS)
    assert question(table)[0] == "filter"
    assert_monthly(table, filter="Units")


def test_a_title_between_the_year_and_its_months():
    assert_monthly(text(["", "", 2024], ["Report"], [], ["Item", *MONTHS], *ROWS))


def test_headers_repeated_in_wide_letters():
    assert_sales(text(["Date;Item;Qty"], *SALES[:9], ["Ｄａｔｅ;Ｉｔｅｍ;Ｑｔｙ"], *SALES[9:]))


def test_headings_are_not_items_without_demand():
    assert_monthly(text(DATED, ["Tools"], *ROWS[:2], ["Garden"], *ROWS[2:]))


def test_a_pivot_table_with_its_labels_last():
    rows = [["Sum of Qty", "Row Labels"]]
    for day, sales in BY_DAY.items():
        rows += [[units_of(sales), day], *([units, item] for item, units in sales)]
    assert_sales(text(*rows))


def test_sheets_named_by_month_alone_ask_for_the_year(tmp_path):
    rows = [["Day", "Item", "Qty"], *([day, "A", 2] for day in range(1, 21))]
    book = workbook(tmp_path, dict.fromkeys(("Nov", "Dec", "Jan"), rows))
    assert question(book, sheet="all")[0] == "year"
    result = read(book, sheet="all", year="2023")
    assert (totals(result), span(result)) == ({"A": 120}, ("2023-11-01", "2024-01-20"))


def test_a_sheet_with_one_more_column_is_read_with_the_rest(tmp_path):
    header = ["Date", "Item", "Qty"]
    later = [[*header, "Remarks"], *([*sale, "ok"] for sale in SALES[9:])]
    assert_sales(workbook(tmp_path, {"One": [header, *SALES[:9]], "Two": later}), sheet="all")
