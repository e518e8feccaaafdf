"""A reading is judged by what it gives, and every answer that is offered has been tried."""

import pytest

from core.importing.demand import trials
from tests.importing.reading import notes, question, read, refusal, span, totals, workbook
from tests.importing.sales import (
    DAYS,
    MONTHLY,
    MONTHS,
    NAMES,
    PRICES,
    SALES,
    SOLD,
    assert_monthly,
    assert_sales,
    text,
)  # fmt: skip

ALL = sum(SOLD.values())
TWO_NUMBERS = text(("Date", "Item", "Foo", "Bar"), *((*sale, sale[2] % 7) for sale in SALES))


@pytest.mark.parametrize(
    "header",
    [
        "Tarih;Ürün Adı;Satış Adedi;Fiyat;Gelir",
        "Date;Pname;Pquantity;Prate;Sales value",
        "التاريخ;الصنف;الكمية;السعر;الإجمالي",
    ],
)
def test_the_quantity_is_the_value_over_the_price(header):
    assert_sales(text([header], *((d, i, n, PRICES[i], n * PRICES[i]) for d, i, n in SALES)))


def test_the_only_column_of_numbers():
    assert_sales(text(["date;pcode;numsell"], *SALES))


def test_the_only_column_of_numbers_may_be_money():
    rows = [(day, item, "x", units * 40, 40) for day, item, units in SALES]
    assert question(text(["Date;Item;Customer;Foo;Price"], *rows))[0] == "quantity_column"


def test_a_month_name_beside_a_running_number():
    rows = [
        ("A", 2023 + n // 12, f"{DAYS[0].replace(month=n % 12 + 1):%B}", n + 1, 2)
        for n in range(18)
    ]
    result = read(text(["item;anio;mes;num_mes;unidades"], *rows))
    assert (totals(result), span(result)) == ({"A": 36}, ("2023-01-01", "2024-06-01"))


def test_one_item_column_with_a_word_for_stock():
    rows = [(day, 1, 2, 3, 4, 5) for day in DAYS]
    assert len(totals(read(text(["Datum;Pumpe A;Lager B-20;Ring C;Fett D;Sensor F"], *rows)))) == 5


def test_codes_that_share_a_description():
    table = text(["Cat No;Description;Date;Qty"], *((i, i > "B", d, n) for d, i, n in SALES))
    assert question(table) == ("item_column", ["Description", "Cat No"])
    assert_sales(table, item_column="Cat No")


def test_a_full_column_of_names_beats_codes_that_are_mostly_missing():
    rows = [(day, units, item, "X1" * (item == "A-10")) for day, item, units in SALES]
    assert_sales(text(["Created at;Lineitem quantity;Lineitem name;Lineitem sku"], *rows))


def test_leaving_out_much_of_the_file_is_a_question():
    rows = [(day, item * (n < 12), units) for n, (day, item, units) in enumerate(SALES)]
    table = text(["Date;Item;Qty"], *sorted(rows, key=lambda row: row[1], reverse=True))
    assert "leaves out 63% of the file" in dict(refusal(table).choices)["Item"]
    assert len(totals(read(table, item_column="Item"))) == 4


@pytest.mark.parametrize("labels", [("Price per piece", "Quantity"), ("Hinta", "Myynti")])
def test_rows_with_different_labels_are_not_added(labels):
    rows = [["Item", "", *(f"{month}-24" for month in MONTHS)]]
    for item, row in MONTHLY.items():
        rows += [[item, labels[0], *[PRICES[item]] * 6], ["", labels[1], *row]]
    assert question(text(*rows))[0] == "filter"
    assert_monthly(text(*rows), filter=labels[1])


def test_numbers_are_not_taken_for_days_in_1955():
    table = text(["Item;Date;Qty"], *((i, 20100 + d.day, n) for d, i, n in SALES))
    assert question(table) == ("date_column", ["(none)"])


def test_the_lines_must_add_up_to_the_files_own_total():
    table = text(["Date;Item;Qty"], *SALES)
    assert "own total" not in notes(assert_sales(f"{table}Total;;{ALL}\n"))
    assert f"its own total is {ALL + 5}" in notes(assert_sales(f"{table}Total;;{ALL + 5}\n"))
    assert "Remove the subtotals" in str(refusal(f"{table}{DAYS[0]};Tools;{ALL}\nTotal;;{ALL}\n"))


def test_each_answer_works_and_says_what_it_gives():
    asked = refusal(TWO_NUMBERS)
    assert [value for value, _ in asked.choices] == ["Foo", "Bar", "(none)"]
    for value, label in asked.choices:
        assert f": {read(TWO_NUMBERS, quantity_column=value).reading.gives}" in label
    assert asked.choices[0][1].endswith(f"4 items, 10 to 18 March 2025, {ALL} units")


def test_a_sheet_that_gives_no_history_is_not_offered(tmp_path):
    rows = [("Date", "Item", "Qty"), *SALES]
    book = workbook(tmp_path, {"One": rows[:9], "Two": [rows[0], *rows[9:]], "Empty": rows[:1]})
    assert question(book) == ("sheet", ["(all)", "One", "Two"])


def test_answers_are_tried_on_a_sample_of_a_large_file(monkeypatch):
    monkeypatch.setattr(trials, "_SAMPLE_CELLS", 2_000)
    table = TWO_NUMBERS + TWO_NUMBERS.partition("\n")[2] * 20
    assert "in a sample, 4 items, 10 to 18 March" in refusal(table).choices[0][1]


def test_the_preview_shows_the_part_of_each_row_and_column():
    rows = [(day, item, NAMES[item], units) for day, item, units in SALES[:2]]
    total = ("Total", "", "", rows[0][3] + rows[1][3])
    reading = read(text(["Sales"], [], ["Date;Item;Colour;Qty"], *rows, total)).reading
    assert reading.roles == ("date", "item", "", "quantity")
    assert (reading.preview_rows, reading.preview_unused) == ((1, 4, 5, 6), (1, 6))
    assert [row[0] for row in reading.preview] == ["Sales", "2025-03-10", "2025-03-10", "Total"]
