"""Exports in which the likeliest reading at first sight is the wrong one."""

import calendar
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
    saved,
    series,
    span,
    totals,
    workbook,
)

DAYS = days("2024-03-11", 6)
MONTHS = calendar.month_abbr[1:]


def test_small_product_numbers_are_codes_if_they_fix_the_name():
    rows = [(day, n, f"Tea {'ab'[n - 1]}", n) for day in DAYS for n in (1, 2)]
    assert totals(read(lines(*rows, header="Date,Prod no,Prod name,Qty"))) == {"1": 6, "2": 12}


def test_a_full_date_column_beats_one_with_gaps():
    rows = [("A", day, DAYS[-1] if n % 2 else "", 1) for n, day in enumerate(DAYS)]
    assert series(read(lines(*rows, header="Item,Date A,Date B,Qty"))) == {"A": [1] * 6}


def test_stores_are_the_series_of_a_table_without_items():
    text = lines(*((n, day, 10 * n) for day in DAYS for n in (1, 2)), header="Store,Date,Sales")
    assert totals(read(text)) == {"1": 60, "2": 120}
    assert totals(read(text, site="2")) == {"Item": 120}
    assert totals(read(text, item_column="none")) == {"Item": 180}


def test_sales_with_decimals_are_units_unless_they_may_be_money():
    assert totals(read(lines(*((day, 1.5) for day in DAYS), header="Date,Sales"))) == {"Item": 9}
    rows = [("A", day, 2.0625 if day == DAYS[0] else 3) for day in DAYS]
    text = lines(*rows, header="Item,Date,Sales")
    assert totals(read(text)) == {"A": 17.0625}
    assert question(text.replace("2.0625", "2.95"))[0] == "quantity_column"


@pytest.mark.parametrize("total", ["Total for {},,,,,18", ",,,,,"])
def test_numbers_and_names_on_the_lines_of_a_grouped_report_are_not_items(total):
    text = ",Date,Num,Name,Memo,Qty\n"
    for item, first in (("Bolt", 100), ("Nut", 200)):
        text += f"{item},,,,,\n"
        text += "".join(f",{day},{first + n},Shop {n % 2},,3\n" for n, day in enumerate(DAYS))
        text += total.format(item) + "\n"
    assert question(text) == ("headings", ["items", "ignore"])
    assert totals(read(text, headings="items")) == {"Bolt": 18, "Nut": 18}


@pytest.mark.parametrize(
    ("header", "out", "back"),
    [
        ("Debit/Credit Ind.", "H", "S"),
        ("Sens", "S", "E"),
        ("Typ dokumentu", "WZ", "PZ"),
        ("To", "Partners/Customers", "WH/Stock"),
    ],
)
def test_unsigned_movements_both_ways_are_a_question(header, out, back):
    rows = [("A", DAYS[0], back, 90), *(("A", day, out, 2) for day in DAYS)]
    text = lines(*rows, header=f"Item,Date,{header},Qty")
    assert question(text)[0] == "filter"
    assert totals(read(text, filter=out)) == {"A": 12}


def test_lines_flagged_as_cancelled_are_pointed_out():
    rows = [("A", day, "NY"[day == DAYS[0]], 2) for day in DAYS]
    assert "Y under Cancelled" in notes(read(lines(*rows, header="Item,Date,Cancelled,Qty")))


def test_all_is_a_total_only_if_it_adds_up():
    text = lines(*((item, day, n) for day in DAYS for item, n in (("A", 1), ("B", 2), ("All", 3))))
    assert totals(read(text)) == {"A": 6, "B": 12}
    assert totals(read(text.replace(",3\n", ",4\n")))["All"] == 24
    by_site = text.replace("item,", "site,").replace("\n", ",K\n").replace("y,K", "y,item")
    assert totals(read(by_site)) == {"K": 18}


def test_a_row_of_working_days_is_no_item():
    assert totals(read("Item,Jan-24,Feb-24\nA,1,2\nWorking days,22,21\n")) == {"A": 3}


@pytest.mark.parametrize("header", ["Month,2023,2024", "Month,Sales 2566,Sales 2567"])
def test_months_down_and_years_across(header):
    rows = [(month, n, 12 + n if n < 4 else "") for n, month in enumerate(MONTHS, 1)]
    result = read(lines(*rows, header=header))
    assert series(result) == {"Item": list(range(1, 16))}
    assert span(result) == ("2023-01-01", "2024-03-01")


def test_financial_years_across_are_not_guessed():
    rows = [(month, 1, 2) for month in MONTHS[3:] + MONTHS[:3]]
    assert "calendar year" in str(refusal(lines(*rows, header="Month,2023,2024")))


def test_total_units_beside_the_items_that_they_add_up():
    text = lines(*((day, 1, 2, 3) for day in DAYS), header="Date,Soap,Gel,Total units")
    assert totals(read(text)) == {"Soap": 6, "Gel": 12}
    assert question(text.replace(",3\n", ",7\n"))[0] == "layout"


def test_whole_lines_in_one_column(tmp_path):
    rows = ["Item,Date,Qty", *(f"007,{day},2" for day in DAYS)]
    assert totals(read(workbook(tmp_path, {"Sheet1": [[row] for row in rows]}))) == {"007": 12}
    assert totals(read("".join(f'"{row}"\n' for row in rows))) == {"007": 12}


@pytest.mark.parametrize(
    ("written", "first"),
    [
        (("13 marca 2024", "14 marca 2024"), "2024-03-13"),
        (("13/03/2567 10.30 น.", "14/03/2567 9.05 น."), "2024-03-13"),
        (("012.2023", "001.2024"), "2023-12-01"),
    ],
)
def test_more_spellings_of_dates(written, first):
    result = read(lines(("A", written[0], 1), ("A", written[1], 2)))
    assert (series(result), span(result)[0]) == ({"A": [1, 2]}, first)


def test_a_date_of_zeros_is_no_date():
    result = read(lines(*(("A", day, 1) for day in DAYS), ("A", "00.00.0000", 4)))
    assert report(result)["Left out: no date"] == (1, 4, "8")


def test_a_range_of_products_is_not_taken_for_the_item():
    rows = [(day, f"R{n % 2}", f"K{n}", 1) for day in DAYS for n in range(4)]
    text = lines(*rows, header="Date,Product range,Code,Qty")
    assert question(text)[0] == "item_column"
    assert totals(read(text, item_column="Code")) == {f"K{n}": 6 for n in range(4)}


def test_whole_sales_that_are_multiples_of_the_price_are_money():
    rows = [("A", day, 35, 35 * n) for n, day in enumerate(DAYS, 1)]
    assert question(lines(*rows, header="Item,Date,Price,Sales"))[0] == "quantity_column"
    rows = [("A", day, 35, 2 * n) for n, day in enumerate(DAYS, 1)]
    assert totals(read(lines(*rows, header="Item,Date,Price,Sales"))) == {"A": 42}


def test_a_reference_that_keeps_to_one_date_is_no_item():
    rows = [(day, f"S{day:%j}", name, 1) for day in days("2024-03-01", 30) for name in "AB"]
    assert totals(read(lines(*rows, header="Date,Ref,Description,Qty"))) == {"A": 30, "B": 30}


def test_columns_are_not_items_where_a_store_has_several_lines_a_day():
    rows = [(store, brand, day, 7) for day in DAYS for store in (1, 2) for brand in (3, 4)]
    text = lines(*rows, header="store,brand,date,move")
    assert question(text)[0] == "quantity_column"
    assert totals(read(text, quantity_column="move")) == {"3": 84, "4": 84}


def test_thai_months_alone_show_the_encoding(tmp_path):
    text = lines(("A", "30 ต.ค. 2567", 1), ("A", "31 ต.ค. 2567", 2), ("A", "1 พ.ย. 2567", 3))
    assert span(read(saved(tmp_path, text, encoding="cp874"))) == ("2024-10-30", "2024-11-01")


@pytest.mark.parametrize("across", [True, False])
def test_months_of_which_a_spreadsheet_made_some_into_days(tmp_path, across):
    labels = [date(2000, month, 1) for month in (10, 11, 12)]
    labels += [date(2025, month, 1) for month in range(1, 13)] + [date(2025, 1, 2)]
    rows = [["Part" if across else "Month", *labels], ["Bolt", *range(16)]]
    result = read(workbook(tmp_path, {"Sheet1": rows if across else zip(*rows, strict=True)}))
    assert series(result) == {"Bolt": list(range(16))}
    assert span(result) == ("2000-10-01", "2002-01-01")


def test_orders_dated_on_their_first_line_only():
    rows = [(day * (item == "A"), item, 1) for day in map(str, DAYS) for item in "ABAB"]
    text = lines(*rows, header="Date,Item,Qty")
    assert question(text)[0] == "empty_labels"
    assert series(read(text, empty_labels="above")) == {"A": [2] * 6, "B": [2] * 6}


def test_an_opening_balance_is_no_heading():
    text = "Date,Document,Issued,Balance\n"
    for item in ("Bolt", "Nut"):
        text += f"{item},,,\n,Opening balance,,50\n"
        text += "".join(f"{day},D1,3,{47 - 3 * n}\n" for n, day in enumerate(DAYS))
    assert totals(read(text, headings="items")) == {"Bolt": 18, "Nut": 18}


def test_a_column_for_each_item_and_a_row_for_each_hour():
    rows = [(day, hour, 1, 2) for day in DAYS for hour in (9, 10)]
    result = read(lines(*rows, header="Date,Hour,Soap,Gel"))
    assert series(result) == {"Soap": [2] * 6, "Gel": [4] * 6}


@pytest.mark.parametrize(("header", "month"), [("Month", "2024-0{}"), ("Year,Month", "2024,{}")])
def test_days_across_and_months_down(header, month):
    header = f"Item,{header}," + ",".join(map(str, range(1, 32)))
    rows = [("A", month.format(2), *[2] * 29, "", 0), ("A", month.format(3), *[3] * 31)]
    text = lines(*rows, header=header)
    assert series(read(text)) == {"A": [2] * 29 + [3] * 31}
    assert span(read(text)) == ("2024-02-01", "2024-03-31")
    assert "row 2 has demand on a day" in str(refusal(text.replace(",,0", ",5,0")))
