"""Every way in which a table of demand can be arranged."""

from datetime import date

import pytest

from tests.importing.reading import (
    days,
    lines,
    notes,
    question,
    read,
    refusal,
    report,
    series,
    span,
    totals,
    workbook,
)

BODY = "A,2024-03-01,4\nB,2024-03-02,2\nA,2024-03-02,1\n"
EXPECTED = {"A": [4, 1], "B": [0, 2]}


@pytest.mark.parametrize(
    "top",
    [
        "",
        "Sales by item\n\nitem,date,qty\n",
        "Acme Ltd,,\nFrom:,2024-03-01,\nUntil:,2024-03-02,\n,,\nitem,date,qty\n",
        "Report,Sales\nPrinted,2024-03-09\nitem,date,qty\n",
        "Report date,2024-03-09,Page 1\nitem,date,qty\n",
        "item,date,qty\n,,pcs\n",
        "Item,Sales,Sales\nCode,Date,Quantity\n",
        "item,date,qty\n-----,-----,-----\n",
        "# exported by the warehouse system\nitem,date,qty\n",
    ],
)
def test_what_stands_above_the_lines(top):
    assert series(read(top + BODY)) == EXPECTED


@pytest.mark.parametrize(
    "bottom",
    ["Total,,7", ",Grand total,7", ",,7", "\nPrinted by Ann on 2024-03-09", "รวม,,7", "(3 rows)"],
)
def test_what_stands_below_the_lines(bottom):
    assert series(read(f"item,date,qty\n{BODY}{bottom}\n")) == EXPECTED


def test_repeated_headers_and_subtotals_are_reported_by_row():
    result = read(
        "item,date,qty\nA,2024-03-01,4\nA,2024-03-02,1\nA Total,,5\n\nitem,date,qty\n"
        "Total Care,2024-03-02,2\nTotal,2024-03-02,7\n"
    )
    assert series(result) == {"A": [4, 1], "Total Care": [0, 2]}
    assert report(result)["Left out: totals"] == (2, 12, "4, 8")
    assert report(result)["Left out: repeated headers"] == (1, 0, "6")


def test_items_named_only_on_their_first_line():
    text = "item,date,qty\nA,2024-03-01,4\n,2024-03-02,1\nB,,\n,2024-03-02,2\n"
    assert question(text) == ("empty_labels", ["above", "skip"])
    assert series(read(text, empty_labels="above")) == EXPECTED
    assert totals(read(text, empty_labels="skip")) == {"A": 4}


def test_dates_named_only_on_their_first_line():
    text = "date,item,qty\n2024-03-01,A,4\n,B,1\n2024-03-02,B,2\n,A,1\n"
    assert question(text)[0] == "empty_labels"
    assert series(read(text, empty_labels="above")) == {"A": [4, 1], "B": [1, 2]}


def test_a_line_for_each_unit():
    text = "Date,Receipt no,Item\n2024-03-01,1,Tea\n2024-03-01,1,Tea\n2024-03-02,2,Bun\n"
    assert series(read(text)) == {"Tea": [2, 0], "Bun": [0, 1]}


def test_a_single_item():
    assert series(read("date,sales\n2024-03-01,4\n2024-03-03,2\n")) == {"Item": [4, 0, 2]}
    assert series(read("date,Bolt M8\n2024-03-01,4\n2024-03-02,2\n")) == {"Bolt M8": [4, 2]}


@pytest.mark.parametrize("header", ["", "demand\n"])
def test_a_bare_column_of_numbers(header):
    assert question(header + "4\n0\n7\n")[0] == "period"
    result = read(header + "4\n0\n7\n", period="week")
    assert series(result) == {"Item": [4, 0, 7]}
    assert (result.history.period, result.history.dates) == ("week", None)


@pytest.mark.parametrize(
    "header",
    [
        "Item,Jan-24,Feb-24,Mar-24",
        "Item,JAN24,FEB24,MAR24",
        "Item,2024-01,2024-02,2024-03",
        "Item,202401,202402,202403",
        "Item,01/2024,02/2024,03/2024",
        "Item,2024M01,2024M02,2024M03",
        "Item,Qty Jan 2024,Qty Feb 2024,Qty Mar 2024",
        "Item,2024-01-31,2024-02-29,2024-03-31",
        "Item,45292,45323,45352",
        "รหัส,ม.ค. 67,ก.พ. 67,มี.ค. 67",
        "Artikel,Januar 2024,Februar 2024,März 2024",
        ",2024,,\nItem,Jan,Feb,Mar",
        "Item,2024,2024,2024\n,1,2,3",
        ",Jan-24,Feb-24,Mar-24",
    ],
)
def test_months_across(header):
    result = read(f"{header}\n007,5,0,2\n12,0,3,0\n")
    assert series(result) == {"007": [5, 0, 2], "12": [0, 3, 0]}
    assert (result.history.period, *span(result)) == ("month", "2024-01-01", "2024-03-01")


@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("d_1,d_2,d_3", "day"),
        ("W51,W52,W1", "week"),
        ("Week 1,Week 2,Week 3", "week"),
        ("Nov,Dec,Jan", "month"),
        ("30-Dec,31-Dec,1-Jan", "day"),
    ],
)
def test_periods_without_a_year(header, period):
    result = read(f"Item,{header}\nA,5,0,2\n")
    assert series(result) == {"A": [5, 0, 2]}
    assert (result.history.period, result.history.dates) == (period, None)


def test_numbered_periods_need_their_length():
    text = "Item,1,2,3,4\nA,5,0,2,9\nB,0,7,0,0\n"
    assert question(text)[0] == "period"
    assert series(read(text, period="month")) == {"A": [5, 0, 2, 9], "B": [0, 7, 0, 0]}


def test_newest_first_with_totals_and_helper_columns():
    result = read(
        "No.,Part,Mar-24,Feb-24,Jan-24,2024,Total,Average\n1,A,2,0,5,7,7,2.3\n2,B,0,3,0,3,3,1\n"
        ",Total,2,3,5,10,10,3.3\n,Source: stores ledger\n"
    )
    assert series(result) == {"A": [5, 0, 2], "B": [0, 3, 0]}


def test_total_rows_are_known_by_their_sums():
    result = read(
        "Item,Jan-24,Feb-24,Mar-24,Apr-24\nA,1,2,3,4\nB,2,2,2,2\nTools total,3,4,5,6\n"
        "Total Care,1,1,0,5\n"
    )
    assert list(totals(result)) == ["A", "B", "Total Care"]
    result = read("Item,W1,W2,W3,W4\nA,1,2,3,4\nB,2,2,2,2\nC,1,1,0,5\nYhteensä,4,5,5,11\n")
    assert list(totals(result)) == ["A", "B", "C"]


def test_quantity_and_value_for_each_month():
    text = "Item,Jan-24,,Feb-24,\n,Qty,Value,Qty,Value\nA,5,50,2,20\nB,1,9,0,0\n"
    assert series(read(text)) == {"A": [5, 2], "B": [1, 0]}
    unclear = text.replace("Qty", "North").replace("Value", "South")
    assert question(unclear) == ("quantity_column", ["north", "south"])
    assert totals(read(unclear, quantity_column="south")) == {"A": 70, "B": 9}


def test_sales_and_forecast_rows_are_not_added():
    text = "Item,Measure,Jan-24,Feb-24\nA,Sales,5,2\nA,Forecast,6,6\nB,Sales,1,0\nB,Forecast,1,1\n"
    assert question(text)[0] == "filter"
    assert series(read(text, filter="Sales")) == {"A": [5, 2], "B": [1, 0]}


def test_a_month_twice_is_refused_but_a_second_table_goes_on():
    assert "more than one column" in str(refusal("Item,Jan-24,Feb-24,Feb-24\nA,1,2,3\n"))
    assert series(read("Item,Jan-24,Feb-24\nA,1,2\n\nItem,Mar-24,Apr-24\nA,3,4\n")) == {
        "A": [1, 2, 3, 4]
    }


def test_a_mistyped_month_is_not_passed_over():
    assert "Fbe-24" in str(refusal("Item,Jan-24,Fbe-24,Mar-24,Apr-24\nA,1,2,3,4\n"))


def test_facts_beside_the_periods():
    result = read(
        "Ref,Name,Lead time (months),Price (£),Selling price,Jan-24,Feb-24\n1,Cap,3,2.5,9,1,2\n"
    )
    assert result.facts == {"1": {"description": "Cap", "lead_time": "3m", "unit_cost": "2.5"}}


def test_a_price_in_lines_is_no_cost():
    text = "SKU,Description,Date,Qty,Unit price\nA,Cap,2024-03-01,1,9\nA,lost,2024-03-01,1,0\n"
    assert read(text + "A,Cap,2024-03-02,1,9\n").facts == {"A": {"description": "Cap"}}


@pytest.mark.parametrize(
    "names", [("Bolt", "Nut"), ("1001", "1002"), ("P1", "P2"), ("Item 1", "Item 2")]
)
def test_a_column_for_each_item(names):
    rows = [
        (day, n % 3, 2, n % 3 + 2, 2024, day.isoweekday())
        for n, day in enumerate(days("2024-03-01", 15))
    ]
    result = read(lines(*rows, header=f"Date,{','.join(names)},Total,Year,Viikonpäivä"))
    assert series(result) == {names[0]: [0, 1, 2] * 5, names[1]: [2] * 15}


def test_item_columns_for_several_sites():
    text = "Date,Store,Bolt,Nut\n2024-03-01,N,1,2\n2024-03-01,S,3,4\n2024-03-02,N,5,6\n"
    assert series(read(text)) == {"Bolt": [4, 5], "Nut": [6, 6]}
    assert totals(read(text, site_column="Store"))["Nut @ S"] == 4


def test_real_dates_across_a_workbook(tmp_path):
    rows = [["Weekly issues"], [], ["Code", *days("2024-03-04", 3, 7)], [7, 1, 0, 2], [8, 0, 4, 0]]
    result = read(workbook(tmp_path, {"Sheet1": rows}))
    assert series(result) == {"7": [1, 0, 2], "8": [0, 4, 0]}
    assert (result.history.period, result.history.dates[0]) == ("week", date(2024, 3, 4))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("A,1,,2,\nB,,3,,4", {"A": [1, 0, 2, 0], "B": [0, 3, 0, 4]}),
        ("A,1,0,,\nB,,3,0,4", {"A": [1, 0, None, None], "B": [None, 3, 0, 4]}),
        ("A,0,,0,1\nB,0,3,0,4", {"A": [0, None, 0, 1], "B": [0, 3, 0, 4]}),
        ("A,1,-,#N/A,2\nB,-,3,1,4", {"A": [1, 0, None, 2], "B": [0, 3, 1, 4]}),
        ("A,1,2,,\nB,3,4,,", {"A": [1, 2], "B": [3, 4]}),
    ],
)
def test_empty_cells(rows, expected):
    assert series(read(f"Item,Jan-24,Feb-24,Mar-24,Apr-24\n{rows}\n")) == expected


def test_empty_cells_among_a_few_zeros_are_a_question():
    text = "Item,Jan-24,Feb-24,Mar-24,Apr-24\nA,,1,,2\nB,0,3,,4\n"
    assert question(text) == ("blanks", ["zero", "unknown", "ends"])
    assert series(read(text, blanks="ends"))["A"] == [None, 1, 0, 2]
    assert series(read(text, blanks="zero"))["A"] == [0, 1, 0, 2]


def test_a_skipped_month_is_unknown():
    result = read("Item,Jan-24,Feb-24,Apr-24\nA,1,2,4\n")
    assert series(result) == {"A": [1, 2, None, 4]}
    assert "skips" in notes(result)


def test_text_among_the_numbers_is_a_question():
    text = "Item,Jan-24,Feb-24,Mar-24\nA,1,2,3\nB,1,closed,3\n"
    assert "row 3" in str(refusal(text))
    assert series(read(text, bad_lines="skip"))["B"] == [1, None, 3]


def test_a_row_for_each_item_and_year():
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    rows = "2024,4,5,,,,,,,,,,\nA,2023,1,0,0,0,0,0,0,0,0,0,2,3\n"
    result = read(f"Item,Year,{months}\nA,{rows}")
    assert series(result) == {"A": [1, *[0] * 9, 2, 3, 4, 5]}
    assert span(result) == ("2023-01-01", "2024-02-01")
    assert totals(read(f"Year,{months}\n{rows.replace('A,', '')}")) == {"Item": 15}


@pytest.mark.parametrize("header", ["M-1,M-2,M-3", "Week 3,Week 2,Week 1"])
def test_periods_that_may_count_backwards(header):
    text = f"Item,{header}\nA,5,0,2\n"
    assert question(text)[0] == "direction"
    assert series(read(text, direction="oldest first")) == {"A": [5, 0, 2]}
    assert series(read(text, direction="newest first")) == {"A": [2, 0, 5]}


@pytest.mark.parametrize(
    ("header", "period"),
    [
        ("11/23,12/23,01/24", "month"),
        ("23-11,23-12,24-01", "month"),
        ("30/1,31/1,1/2", "day"),
        ("1/30,1/31,2/1", "day"),
    ],
)
def test_periods_of_two_numbers(header, period):
    result = read(f"Item,{header}\nA,5,0,2\n")
    assert (result.history.period, series(result)) == (period, {"A": [5, 0, 2]})


def test_quarters_and_unclear_pairs_are_refused():
    assert "quarters" in str(refusal("Item,Q3 2023,Q4 2023,Q1 2024\nA,5,0,2\n"))
    assert "several ways" in str(refusal("Item,1/2,2/2,3/2\nA,5,0,2\n"))


@pytest.mark.parametrize("item", ["A", "Box", ""])
def test_demand_that_counts_up_is_no_header(item):
    header = ",".join(f"2024-{month:02}" for month in range(1, 10))
    result = read(f"Item,{header}\n{item},1,2,3,4,5,6,7,8,9\nB,0,0,0,0,0,0,0,0,5\n")
    assert (totals(result)["B"], span(result)[0]) == (5, "2024-01-01")


def test_the_total_of_all_sites_is_not_one_more_site():
    text = "Item,Store,Jan-24,Feb-24\nA,North,1,2\nA,South,3,4\nA,Total,4,6\n"
    assert series(read(text)) == {"A": [4, 6]}


def test_different_units_for_one_item_are_a_question():
    text = "Item,Date,Qty,UOM\nA,2024-03-01,1,EA\nA,2024-03-02,1,BOX\nB,2024-03-02,1,BOX\n"
    assert question(text) == ("mixed_units", ["add"])
    assert "as they stand for 1 item: A" in notes(read(text, mixed_units="add"))


def test_without_headers_a_first_code_with_a_letter_is_no_header():
    text = "85A,2024-03-01,6\n" + "".join(f"{70 + n % 2},2024-03-02,1\n" for n in range(6))
    assert totals(read(text, item_column="A", quantity_column="C")) == {"85A": 6, "70": 3, "71": 3}
