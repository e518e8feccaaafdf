"""Lines and periods that are not demand: drafts, copies, strays and the running month."""

from datetime import date

import pytest

from core.importing.demand.read import read_demand
from core.project.origin import Source
from tests.importing.reading import days, lines, notes, question, read, report, series, span, totals

DAYS = days("2024-03-01", 30)


def on(today, text, **options):
    return read_demand([Source.pasted(text)], options, today=date.fromisoformat(today))


def marked(header, usual, odd):
    rows = [*(("A", day, 2, usual) for day in DAYS), *(("A", day, 50, odd) for day in DAYS[:3])]
    return lines(*rows, header=f"Item,Date,Qty,{header}")


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("Status", "Done", "Draft"),
        ("Status", "Sales Order", "Quotation Sent"),
        ("state", "sale", "cancel"),
        ("Type", "Invoice", "Estimate"),
        ("Belegart", "Rechnung", "Angebot"),
        ("Statut", "Validée", "Devis"),
        ("Estado", "Facturado", "Cotización"),
        ("Tipo documento", "Fattura", "Preventivo"),
        ("Situação", "Faturado", "Orçamento"),
        ("Status", "Zrealizowane", "Anulowane"),
        ("Durum", "Tamamlandı", "Taslak"),
        ("สถานะ", "ขายแล้ว", "ใบเสนอราคา"),
        ("Item status", "Shipped", "Cancelled"),
        ("Is draft", "no", "yes"),
        ("Storniert", "", "x"),
        ("Cancelled at", "", "2024-03-20"),
    ],
)
def test_drafts_quotations_and_cancelled_lines_are_left_out(header, usual, odd):
    text = marked(header, usual, odd)
    result = read(text)
    assert totals(result) == {"A": 60}
    assert f"under {header}: 3 lines (rows 32-34)" in notes(result)
    assert totals(read(text, void_lines="keep")) == {"A": 210}
    assert totals(read(text, filter_column="none")) == {"A": 210}


@pytest.mark.parametrize("words", [("Tipo", "Normal", "Oferta"), ("Estado", "Cancelado", "Debe")])
def test_a_word_that_may_mean_something_else_is_a_question(words):
    assert question(marked(*words)) == ("void_lines", ["skip", "keep"])


@pytest.mark.parametrize(
    "words",
    [
        ("Customer status", "Active", "Cancelled"),
        ("Payment method", "Invoice", "Bank draft"),
        ("From quote", "N", "Y"),
        ("Oferta", "No", "Sí"),
        ("Quote date", "", "2024-03-01"),
    ],
)
def test_such_words_about_something_else_leave_nothing_out(words):
    assert totals(read(marked(*words))) == {"A": 210}


def test_draft_beer_is_demand():
    rows = [(item, day, 1, kind) for day in DAYS for item, kind in (("A", "Draft"), ("B", "Can"))]
    assert totals(read(lines(*rows, header="Item,Date,Qty,Type"))) == {"A": 30, "B": 30}


def test_a_status_in_unknown_words_is_named():
    assert "Done, Kesken under Status" in notes(read(marked("Status", "Done", "Kesken")))
    assert question(marked("Status", "Valmis", "Kesken"))[0] == "filter"


@pytest.mark.parametrize("word", ["Returned", "Refunded", "vraceno"])
def test_a_status_of_returned_is_a_question(word):
    assert question(marked("Status", "Done", word))[0] == "void_lines"


@pytest.mark.parametrize("marks", [("Storno", "Storno"), ("OK", "Storno"), ("Storno", "OK")])
def test_a_cancelled_sale_with_its_reversal_is_taken_off_once(marks):
    rows = [("A", day, 9, "OK") for day in DAYS]
    rows += [("A", DAYS[3], 5, marks[0]), ("A", DAYS[3], -5, marks[1])]
    assert totals(read(lines(*rows, header="Item,Date,Qty,Status"))) == {"A": 270}


def twice(header, key):
    rows = [(key(2 * n + k), "AB"[k], day, 2) for n, day in enumerate(DAYS) for k in (0, 1)]
    return lines(*rows, *rows[-6:], header=f"{header},Item,Date,Qty")


@pytest.mark.parametrize(
    ("header", "key"),
    [
        ("Line ID", lambda n: 1000 + n),
        ("ID", lambda n: n + 1),
        ("Buchungsnummer", lambda n: f"B-{n}"),
        ("Transaction ID", lambda n: f"T{n:05}"),
        ("Line Item ID", lambda n: 9000 + n),
        ("Beleg,Pos", lambda n: f"R{n // 2},{10 + 10 * (n % 2)}"),
        ("N° facture,Ligne", lambda n: f"F{n // 2},{1 + n % 2}"),
    ],
)
def test_lines_repeated_with_their_id_count_once(header, key):
    result = read(twice(header, key))
    assert totals(result) == {"A": 60, "B": 60}
    assert report(result)["Left out: repeated lines"] == (6, 12, "62-67")
    assert totals(read(twice(header, key), repeated_lines="add")) == {"A": 66, "B": 66}


@pytest.mark.parametrize(("header", "lines_each"), [("Invoice", 2), ("Tunniste", 1)])
def test_copies_with_no_sure_id_are_a_question(header, lines_each):
    text = twice(header, lambda n: 700 + n // lines_each)
    assert question(text) == ("repeated_lines", ["once", "add"])
    assert totals(read(text, repeated_lines="once")) == {"A": 60, "B": 60}


def test_equal_lines_that_nothing_identifies_are_further_sales():
    rows = [(n, item, day) for n, day in enumerate(DAYS, 50) for item in "AAB"]
    assert totals(read(lines(*rows, header="Transaction,Item,Date"))) == {"A": 60, "B": 30}
    rows = [(n, "A", day, units) for n, day in enumerate(DAYS, 50) for units in (1, 1, 3)]
    assert totals(read(lines(*rows, header="Invoice,Item,Date,Qty"))) == {"A": 150}


@pytest.mark.parametrize(
    ("header", "piece", "box"),
    [
        ("Qty,UOM,Stock Qty", "Nos", "Box"),
        ("Quantity,Unit of Measure Code,Quantity (Base)", "PCS", "BOX"),
        ("Menge,ME,Menge in Basis-ME", "ST", "KAR"),
        ("Cantidad,Unidad,Unidades", "ud", "caja"),
        ("Quantité,Unité,Qté en unité de stock", "pièce", "carton"),
        ("Ilość,Jm,Ilość w jedn. podstawowej", "szt", "op"),
        ("จำนวน,หน่วย,จำนวนหน่วยหลัก", "ชิ้น", "กล่อง"),
    ],
)
def test_the_quantity_in_stock_units_is_taken(header, piece, box):
    rows = [("A", day, 4, piece, 4) for day in DAYS] + [("A", DAYS[5], 2, box, 24)]
    assert totals(read(lines(*rows, header=f"Item,Date,{header}"))) == {"A": 144}


def test_a_conversion_factor_is_no_price():
    rows = [("A", day, 1 + n % 3, *[("pc", 1), ("box", 12)][n % 2]) for n, day in enumerate(DAYS)]
    rows = [(*row, row[2] * row[4]) for row in rows]
    assert totals(read(lines(*rows, header="Item,Date,Qty,UOM,Factor,Stock Qty"))) == {"A": 390}


def test_a_stock_level_is_no_quantity_in_stock_units():
    rows = [
        (item, day, 1 + n % 3, unit, level)
        for n, day in enumerate(DAYS)
        for item, unit, level in (("A", "pcs", 60), ("B", "box", 12))
    ]
    text = lines(*rows, header="Item,Date,Qty,UOM,Stock Qty")
    assert totals(read(text)) == {"A": 60, "B": 60}


@pytest.mark.parametrize("words", [("UOM", "pcs", "EA"), ("Unit", "ICU", "Ward 3")])
def test_spellings_of_one_unit_and_wards_are_not_mixed_units(words):
    assert totals(read(marked(*words))) == {"A": 210}


@pytest.mark.parametrize(("stray", "option"), [("2024-05-20", "until"), ("2024-01-10", "from")])
def test_a_stray_date_weeks_from_the_rest_is_a_question(stray, option):
    text = lines(*(("A", day, 3) for day in DAYS), ("A", stray, 3))
    asked, (near, _) = question(text)
    assert asked == f"{option}_date"
    assert span(read(text, **{asked: near})) == ("2024-03-01", "2024-03-30")


def test_busy_days_after_a_closure_are_no_strays():
    dates = [*days("2024-01-01", 210), *days("2024-08-26", 2)]
    assert (
        span(read(lines(*((item, day, 1) for day in dates for item in "ABC"))))[1] == "2024-08-27"
    )


def test_two_stray_saturdays_make_no_working_day():
    worked = [day for day in days("2024-03-04", 119) if day.weekday() < 5]
    text = lines(*(("A", day, 9) for day in worked), ("A", "2024-03-23", 3), ("A", "2024-05-04", 3))
    assert len(series(read(text, period="working day"))["A"]) == len(worked)


@pytest.mark.parametrize(
    "dates",
    [
        ["2025-05", "2025-06", "2025-07", "2025-08", "2025-09"],
        ["2025-05-31", "2025-06-30", "2025-07-31", "2025-08-31", "2025-09-30"],
        ["2025-W34", "2025-W35", "2025-W36", "2025-W37", "2025-W38"],
        *(days(first, 5, 7) for first in ("2025-08-17", "2025-08-18", "2025-08-22", "2025-08-24")),
    ],
)
@pytest.mark.parametrize("across", [False, True])
def test_a_period_that_is_not_over_is_left_out(dates, across):
    text = lines(*(("A", day, n) for day, n in zip(dates, [9, 9, 9, 9, 4], strict=True)))
    if across:
        text = f"Item,{','.join(map(str, dates))}\nA,9,9,9,9,4\n"
    result = on("2025-09-17", text)
    assert series(result) == {"A": [9] * 4}
    assert "is not over on 2025-09-17" in notes(result)
    assert series(on("2025-09-17", text, last_period="keep")) == {"A": [9, 9, 9, 9, 4]}
    assert series(on("2025-10-01", text)) == {"A": [9, 9, 9, 9, 4]}


def test_a_week_that_ended_on_sunday_is_over():
    text = lines(*(("A", day, 9) for day in days("2025-08-17", 5, 7)))
    assert series(on("2025-09-17", text)) == {"A": [9] * 5}


def test_an_unknown_type_beside_issues_is_a_question():
    rows = [("A", day, 3, kind) for day in DAYS for kind in ("Salida", "Abasto")]
    text = lines(*rows, header="item,date,quantity,Tipo")
    assert question(text)[0] == "filter"
    assert totals(read(text, filter="Salida")) == {"A": 3 * len(DAYS)}


def test_production_is_no_product():
    rows = [(brand, day, 3, 900 + n) for n, day in enumerate(DAYS) for brand in ("Acme", "Zenith")]
    text = lines(*rows, header="brand,date,quantity,production")
    assert totals(read(text)) == {"Acme": 3 * len(DAYS), "Zenith": 3 * len(DAYS)}
