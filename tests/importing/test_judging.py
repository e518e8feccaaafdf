"""A reading is judged by what it gives, and every answer that is offered has been tried."""

import pytest

from core.errors import Question
from core.importing.demand import trials
from core.importing.into_project import with_table
from core.project.origin import Origin, Source
from core.project.project import Project
from tests.importing.reading import notes, question, read, refusal, report, span, totals, workbook
from tests.importing.sales import (
    BY_ITEM,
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
WIDE = [["Item", *(f"{month}-24" for month in MONTHS)], *([i, *row] for i, row in MONTHLY.items())]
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
    assert question(table) == ("item_column", ["Cat No", "Description"])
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


def test_a_material_gap_to_the_files_own_total_is_a_question():
    table = text(["Date;Item;Qty"], *SALES, ("Total", "", ALL + 200))
    assert question(table) == ("own_total", ["ignore"])
    assert_sales(table, own_total="ignore")
    assert question(text(*WIDE, ["Total", *[300] * 6]))[0] == "own_total"


def test_lines_that_were_left_out_explain_a_gap_to_the_total():
    rows = [*((*sale, "Done") for sale in SALES), (DAYS[0], "A-10", 200, "Draft")]
    assert_sales(text(["Date;Item;Qty;Status"], *rows, ("Total", "", ALL + 200)))
    assert (
        question(text(["Date;Item;Qty;Status"], *rows, ("Total", "", ALL + 500)))[0] == "own_total"
    )


def test_the_units_of_a_shifted_line_are_not_counted():
    table = text(
        ["Date;Item;Price;Qty"], *((d, i, 9, n) for d, i, n in SALES), (DAYS[0], "A", 10, 99, 1)
    )
    assert report(assert_sales(table, bad_lines="skip"))["Left out: more cells than headers"][
        :2
    ] == (1, 0)


@pytest.mark.parametrize(("header", "form"), [("Foo", "{}"), ("Reference", "SO{}"), ("Foo", "X{}")])
def test_codes_that_never_recur_are_not_items(header, form):
    rows = [(d, form.format(1000 + k * 7919 % 997), n) for k, (d, _, n) in enumerate(SALES)]
    assert question(text([f"Date;{header};Qty"], *rows)) == ("item_column", ["(none)", header])


def test_the_item_is_what_keeps_its_price():
    rows = [(d, ["Ann", "Bo", "Cy"][n % 3], i, n, n * PRICES[i]) for d, i, n in SALES]
    assert_sales(text(["Xa;Xb;Xc;Qty;Xe"], *rows))


def test_one_word_for_a_quantity_and_a_sum_of_money():
    rows = [(day, item, n, PRICES[item], n * PRICES[item]) for day, item, n in SALES]
    assert_sales(text(["Tanggal;Produk;Foo;Harga;Jumlah"], *rows))


@pytest.mark.parametrize("header", ["Foo", "Sales", "Amount"])
def test_multiples_of_a_price_are_not_units(header):
    rows = [(day, item, units * int(PRICES[item] * 100)) for day, item, units in SALES]
    assert question(text([f"Date;Item;{header}"], *rows))[0] == "quantity_column"


@pytest.mark.parametrize("balance", [False, True])
def test_receipts_under_an_unknown_word_are_not_added(balance):
    rows = []
    for item, sales in BY_ITEM.items():
        stock, lot = 0, 20 if balance else 150
        for day, kind, units in [(DAYS[0], "Wob", 2), (DAYS[0], "Wob", lot)][not balance :] + [
            (d, "Wib", n) for d, n in sales
        ]:
            stock += units if kind == "Wob" else -units
            rows.append((day, item, kind, units, stock if balance else ""))
    table = text(["Date;Item;Foo;Qty;Stock"], *rows)
    assert question(table)[0] == "filter"
    assert_sales(table, filter="Wib")


@pytest.mark.parametrize(
    "table",
    [
        text(["Item", *range(2019, 2025)], *WIDE[1:]),
        text(["Item", *(f"Sales {year}" for year in range(2019, 2025))], *WIDE[1:]),
        text(["Item", *(f"Q{n} 2024" for n in range(1, 5))], *(row[:5] for row in WIDE[1:])),
        text(["Year;A;B"], *((2018 + n, 3 * n + 2, n * n + 9) for n in range(7))),
        text(
            ["Year;Item;Qty"],
            *((2018 + k, i, n) for i in MONTHLY for k, n in enumerate(MONTHLY[i])),
        ),
    ],
)
@pytest.mark.parametrize("options", [{}, {"period": "month"}])
def test_years_and_quarters_are_not_read_as_months(table, options):
    assert "years or quarters" in str(refusal(table, **options))


def test_sums_under_unknown_words_are_left_out():
    sums = [
        list(map(sum, zip(*(row[1:] for row in rows), strict=True)))
        for rows in (WIDE[1:3], WIDE[3:], WIDE[1:])
    ]
    rows = [*WIDE[:3], ["Wib", *sums[0]], *WIDE[3:], ["Wob", *sums[1]], ["Wub", *sums[2]]]
    assert_monthly(text(*rows))
    assert_monthly(text(*zip(["Month", *WIDE[0][1:]], *rows[1:], strict=True)))
    daily = [(day, "Wib", sum(n for d, _, n in SALES if d == day)) for day in DAYS]
    assert_sales(text(["Date;Item;Qty"], *SALES, *daily))
    at_sites = [
        (d, i, n * k, site)
        for d, i, n in SALES
        for k, site in ((1, "Oslo"), (2, "Bergen"), (3, "Norge"))
    ]
    assert_sales(text(["Date;Item;Qty;Region"], *at_sites), times=3)


def test_lines_of_one_item_ask_no_layout():
    table = text(["Date;Qty;Foo;Bar"], *((d, n, n % 5, n % 7 + 40) for d, n in BY_ITEM["A-10"]))
    assert question(table) == ("item_column", ["(none)", "Foo", "Bar"])
    assert totals(read(table, item_column="(none)")) == {"Item": SOLD["A-10"]}


def test_answers_about_a_list_are_tried_too():
    orders = text(["Item;Foo;Bar;Due date"], ("A", "x", 5, DAYS[0]), ("B", "y", 7, DAYS[1]))
    with pytest.raises(Question) as asked:
        with_table(Project(), "open_orders", Origin((Source.pasted(orders),), {}))
    assert asked.value.choices == (("Bar", "Bar (5, 7): 2 of 2 lines used"),)


def test_an_id_is_not_the_quantity():
    rows = [(n + 1, day, item, PRICES[item] + n) for n, (day, item, _) in enumerate(SALES)]
    answers = dict(refusal(text(["Foo_ID;Date;Product;Price"], *rows)).choices)
    assert "takes a code for units" in answers["Foo_ID"]


def test_a_code_that_is_new_on_every_line_beside_a_name_that_recurs():
    rows = [(day, f"P{n * 37 % 101}", item, units) for n, (day, item, units) in enumerate(SALES)]
    option, answers = question(text(["Date;Product ID;Product;Qty"], *rows))
    assert (option, answers[0]) == ("item_column", "Product")


@pytest.mark.parametrize("header", ["Qty Produced;Sales", "Review Count;Sales", "Foo;Sales"])
def test_sales_beside_another_count_is_a_question(header):
    rows = [(day, item, 900 + units % 7 * 53, 300 + 31 * units) for day, item, units in SALES]
    assert question(text([f"Date;Item;{header}"], *rows))[0] == "quantity_column"


def test_a_ledger_of_sales_and_purchases_alone():
    rows = [*((*sale, "vendita") for sale in SALES), (DAYS[1], "A-10", 50, "acquisto")]
    assert "Only the lines with vendita" in notes(
        assert_sales(text(["data;articolo;quantita;tipo"], *rows))
    )


def test_the_date_of_a_purchase_and_not_of_joining():
    assert_sales(
        text(["Signup Date;Purchase Date;Item;Qty"], *((DAYS[s[2] % 3], *s) for s in SALES))
    )


@pytest.mark.parametrize(
    ("header", "sold", "other"),
    [
        ("Action", "Removed", "Added"),
        ("Tipo", "S", "E"),
        ("Type", "Sale", "Wobble"),
        ("Keterangan", "Penjualan toko", "Barang masuk dari supplier"),
        ("Tipo Doc", "Factura", "Nota de Crédito"),
    ],
)
def test_other_movements_of_the_usual_size(header, sold, other):
    table = text([f"Date;Item;Qty;{header}"], *((*s, sold) for s in SALES), (*SALES[3], other))
    assert question(table)[0] == "filter"
    assert_sales(table, filter=sold)


def test_the_movements_of_a_stock_card_are_not_its_items():
    rows = [
        (day, *(("Compra", 9, "") if n % 3 else ("Venta", "", 4))) for n, day in enumerate(DAYS)
    ]
    assert question(text(["Fecha;Detalle;Entradas;Salidas"], *rows))[0] == "item_column"


def test_a_column_of_values_is_not_an_item():
    rows = [(day, n, round(n * 3.17, 2)) for day, n in BY_ITEM["A-10"]]
    assert question(text(["Date;Q-P1;S-P1"], *rows))[0] == "layout"


def test_weeks_that_are_counted_within_their_month():
    rows = [(2024, month, week, "A", 3) for month in (1, 2) for week in (1, 2, 3, 4)]
    result = read(text(["Year;Month;Week;Item;Qty"], *rows))
    assert (result.history.period, totals(result)) == ("month", {"A": 24})


def test_money_in_the_cells_or_across_is_a_question():
    lines = text(["Date;Item;Sales"], *((day, item, f"${n}") for day, item, n in SALES))
    across = text(["Item", *(f"Revenue {month}" for month in WIDE[0][1:])], *WIDE[1:])
    assert question(lines)[0] == "quantity_column"
    assert question(across) == ("quantity_column", ["Revenue Jan-24"])
    assert_monthly(across, quantity_column="Revenue Jan-24")


def test_rows_of_stock_and_sales_are_not_items():
    names = ("Inventario inicial", "Compras", "Ventas")
    table = text(WIDE[0], *([name, *row[1:]] for name, row in zip(names, WIDE[1:], strict=False)))
    assert question(table)[0] == "filter"
    assert totals(read(table, filter="Ventas")) == {"Ventas": sum(WIDE[3][1:])}


def test_a_year_on_its_first_month_only():
    result = read(
        text(["Ano;Mes;A;B"], ["2023;Nov;1;4"], [";Dez;2;5"], ["2024;Jan;3;6"], [";Fev;6;1"])
    )
    assert (totals(result), span(result)) == ({"A": 12, "B": 16}, ("2023-11-01", "2024-02-01"))
