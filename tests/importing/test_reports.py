"""Tables made for the eye: pivot tables, stock cards and printed reports."""

import pytest

from tests.importing.reading import question, read, refusal, series, span, totals, workbook


def test_a_pivot_table_with_years_over_months():
    result = read(
        "Sum of Qty,Column Labels,,,,,,\n,2023,,2023 Total,2024,,2024 Total,Grand Total\n"
        "Row Labels,Nov,Dec,,Jan,Feb,,\nA,1,2,3,3,4,7,10\nB,,2,2,1,,1,3\n(blank),,,,,,,\n"
        "Grand Total,1,4,5,4,4,8,13\n"
    )
    assert series(result) == {"A": [1, 2, 3, 4], "B": [0, 2, 1, 0]}
    assert span(result) == ("2023-11-01", "2024-02-01")


def test_a_pivot_table_with_groups_above_their_items():
    rows = "Tools,3,4\nA,1,2\nB,2,2\nFood,6,2\nC,6,2\nGrand Total,9,6\n"
    assert totals(read(f"Row Labels,Jan-24,Feb-24\n{rows}")) == {"A": 3, "B": 4, "C": 8}
    assert totals(read(f"Row Labels,Jan-24,Feb-24\nNorth,9,6\n{rows}")) == {"A": 3, "B": 4, "C": 8}


@pytest.mark.parametrize(
    "header",
    [
        ",qty,qty,qty\ndate,2024-01-30,2024-01-31,2024-02-01\nitem,,,",
        "Item,Tue,Wed,Thu\n,2024-01-30,2024-01-31,2024-02-01",
        ",2024-01-30,2024-01-31,2024-02-01\nItem,Tue,Wed,Thu",
        ",Jan 2024,,Feb 2024\nItem,30,31,1",
    ],
)
def test_days_across_on_several_rows(header):
    result = read(f"{header}\nA,1,0,3\nB,2,2,0\n")
    assert series(result) == {"A": [1, 0, 3], "B": [2, 2, 0]}
    assert span(result) == ("2024-01-30", "2024-02-01")


def test_months_whose_years_excel_took_for_days():
    result = read("Item,2025-11-23,2025-12-23,2025-01-24,2025-02-24\nA,1,2,3,4\n")
    assert (series(result), span(result)) == ({"A": [1, 2, 3, 4]}, ("2023-11-01", "2024-02-01"))


def test_columns_at_uneven_long_steps_are_a_question():
    assert question("Item,2024-01-01,2024-01-16,2024-02-20,2024-03-01\nA,1,2,3,4\n")[0] == "period"


def test_a_sheet_of_one_month():
    assert series(read("Item,Jan-24\nA,1\n", "Item,Feb-24\nA,2\n")) == {"A": [1, 2]}


def test_a_table_for_each_year_is_not_added_up():
    text = "Year 2023\nItem,Jan,Feb,Mar\nA,1,2,3\n\nYear 2024\nItem,Jan,Feb,Mar\nA,4,5,6\n"
    assert series(read(text)) == {"A": [1, 2, 3, *[None] * 9, 4, 5, 6]}
    assert "no year" in str(refusal(text.replace("Year 2023\n", "").replace("Year 2024\n", "")))


@pytest.mark.parametrize("nothing", ["", "-"])
def test_a_stock_card(nothing):
    text = (
        "Date,Item,In,Out,Balance\n2024-01-01,A,100,_,100\n2024-01-02,A,_,5,95\n"
        "2024-01-03,A,50,_,145\n2024-01-04,A,_,6,139\n"
    )
    assert series(read(text.replace("_", nothing))) == {"A": [0, 5, 0, 6]}


def test_an_empty_quantity_among_written_zeros_is_unknown():
    text = "item,date,qty\nA,2024-01-01,0\nA,2024-01-02,\nA,2024-01-03,2\n"
    assert series(read(text)) == {"A": [0, None, 2]}


def test_a_list_printed_with_bars_and_trailing_minus_signs():
    text = (
        "21.12.2024   Material Document List\n-----------\n|Material|MvT|Pstng Date|Quantity|\n"
        "|--------|\n|100-100 |261|15.01.2024|   5,000-|\n|100-100 |601|16.01.2024|1.200,000-|\n"
        "|*       |   |          |1.205,000-|\n"
    )
    assert series(read(text)) == {"100-100": [5, 1200]}


def test_movement_codes_with_no_sign_are_a_question():
    text = "item,date,qty,Movement type\nA,2024-01-01,30,101\nA,2024-01-02,3,261\n"
    assert question(text)[0] == "filter"
    assert totals(read(text, filter="261")) == {"A": 3}


@pytest.mark.parametrize(
    "text",
    [
        "Item: A\ndate,qty\n2024-01-01,3\n2024-01-02,4\nPage 2\nItem: B\ndate,qty\n2024-01-01,7\n",
        "date,qty\nA,\n2024-01-01,3\n2024-01-02,4\nTotal A,7\nB,\n2024-01-01,7\n",
    ],
)
def test_items_in_headings(text):
    if text.startswith("Item:"):
        assert series(read(text)) == {"A": [3, 4], "B": [7, 0]}
    else:
        assert question(text) == ("headings", ["items", "ignore"])
    assert series(read(text, headings="items")) == {"A": [3, 4], "B": [7, 0]}
    assert series(read(text, headings="ignore")) == {"Item": [10, 4]}


def test_a_line_that_lacks_a_cell_is_not_passed_over():
    text = "item,name,date,qty\nA,Cap,2024-01-01,3\nB,2024-01-02,4\nB,Pin,2024-01-02,4\n"
    assert "row 3: cells under the wrong headers" in str(refusal(text))


def test_facts_between_the_headers_and_the_dates_are_no_header():
    text = "Date,Bolt,Nut\nCode,1001,1002\nUnit,pcs,kg\n"
    text += "2024-01-01,1,2\n2024-01-02,3,4\n2024-01-03,0,1\n"
    assert totals(read(text, bad_lines="skip")) == {"Bolt": 4, "Nut": 7}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Fiscal year,Period", ["2024,1", "2023,11", "2023,12"]),
        ("Vuosi,Month", ["2024,1", "2023,11", "2023,12"]),
        ("Month", ["Jan", "Nov", "Dec"]),
        (
            "Week start,Week end",
            ["2024-01-15,2024-01-21", "2024-01-01,2024-01-07", "2024-01-08,2024-01-14"],
        ),
    ],
)
def test_periods_come_in_their_true_order(header, rows):
    body = "".join(f"A,{row},{units}\n" for row, units in zip(rows, (3, 1, 2), strict=True))
    assert series(read(f"Item,{header},Qty\n{body}")) == {"A": [1, 2, 3]}


def test_days_of_the_week_are_not_taken_for_the_dates():
    assert question("Item,Week,Day,Qty\nA,1,1,5\nA,1,2,5\nA,2,1,5\nA,2,2,5\n")[0] == "date_column"


def test_a_sheet_for_each_item(tmp_path):
    sheets = {
        name: [["date", "qty"], ["2024-01-01", units], ["2024-01-02", units + 1]]
        for name, units in (("Bolt", 1), ("Nut", 7))
    }
    assert series(read(workbook(tmp_path, sheets), sheet="all")) == {"Bolt": [1, 2], "Nut": [7, 8]}


def test_a_sheet_for_each_year_or_month(tmp_path):
    years = {
        "Sales 2024": [["Item", "Jan", "Feb"], ["A", 3, 4]],
        "Sales 2023": [["Item", "Jan", "Feb"], ["A", 1, 2]],
    }
    result = read(workbook(tmp_path, years), sheet="all")
    assert series(result) == {"A": [1, 2, *[None] * 10, 3, 4]}
    header = ["Item", *range(1, 32)]
    months = {"Jan 2023": [header, ["A", *[1] * 31]], "Feb 2023": [header, ["A", *[2] * 28]]}
    assert series(read(workbook(tmp_path, months), sheet="all")) == {"A": [1] * 31 + [2] * 28}
    months["Feb 2023"][1] += [5]
    assert "no real date" in str(refusal(workbook(tmp_path, months), sheet="all"))


def test_a_row_of_dashes_is_no_item():
    assert totals(read("Part,Jan-24,Feb-24\n-,-,-\n71,1,0\n72,0,0\n")) == {"71": 1, "72": 0}
