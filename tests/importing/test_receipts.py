"""Purchase receipts."""

import io
from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

from core.errors import InputError, Question
from core.importing.receipts import read_receipts
from core.importing.templates import template_bytes
from core.project.origin import Source
from tests.importing.reading import lines, report

HEADER = "order,item,supplier,order_date,receipt_date"


def read(text, **options):
    result = read_receipts(Source.pasted(text), options)
    again = read_receipts(Source.pasted(text), result.reading.chosen)
    assert again.days.tolist() == result.days.tolist()
    everything, *parts = result.reading.report
    assert everything.lines == sum(part.lines for part in parts)
    return result


def orders(*rows):
    start = date(2024, 3, 1)
    return lines(*((*row[:3], start, start + timedelta(row[3])) for row in rows), header=HEADER)


@pytest.mark.parametrize(
    "header",
    [
        "PO Number,SKU,Vendor,PO Date,Due Date,Received Date",
        "Order ID,Item,Supplier,Order_Date,Expected Delivery,Delivery_Date",
        "Bestellnummer,Artikel,Lieferant,Bestelldatum,Liefertermin,Wareneingangsdatum",
        "N° commande,Article,Fournisseur,Date de commande,Livraison prévue,Date de réception",
        "เลขที่ใบสั่งซื้อ,รหัสสินค้า,ผู้ขาย,วันที่สั่งซื้อ,กำหนดส่ง,วันที่รับ",
    ],
)
def test_headers(header):
    result = read(f"{header}\n71,A,Acme,2024-03-01,2024-03-05,2024-03-08\n")
    assert (result.days.tolist(), result.supplier_of) == ([7], {"A": "Acme"})
    assert result.reading.chosen["order_column"] == header.split(",")[0]


def test_lines_that_tell_no_lead_time_are_reported():
    result = read(
        "PO,Ordered,Received,Status,Qty\n1,2024-03-01,2024-03-04,Closed,5\n"
        "2,2024-03-01,2024-03-04,Cancelled,5\n3,2024-03-01,,Closed,5\n4,2024-03-01,2024-03-09,Open,5\n"
        "5,2024-03-05,2024-03-04,Closed,5\n6,2024-03-01,2024-03-20,Closed,-5\n"
        "7,unknown,2024-03-04,Closed,5\n8,2024-03-01,9999-12-31,Closed,5\n"
    )
    assert result.days.tolist() == [3]
    assert {reason: rows for reason, (_, _, rows) in report(result).items() if rows} == {
        "Left out: cancelled": "3",
        "Left out: no receipt date": "4, 9",
        "Left out: still open": "5",
        "Left out: received before the order": "6",
        "Left out: returns, or nothing received": "7",
        "Left out: no order date": "8",
    }


def test_one_column_settles_the_date_order_of_the_other():
    assert read(
        "Ordered,Received\n25/01/2024,02/02/2024\n01/02/2024,03/02/2024\n"
    ).days.tolist() == [8, 2]
    with pytest.raises(Question, match="two orders"):
        read("Ordered,Received\n01/02/2024,03/02/2024\n")


def test_a_promised_date_is_not_taken_for_the_receipt():
    with pytest.raises(Question) as asked:
        read("Order date,Due date\n2024-03-01,2024-03-04\n")
    assert asked.value.option == "receipt_date_column"


def test_swapped_columns_are_refused():
    with pytest.raises(InputError, match="two date columns"):
        read(
            orders((1, "A", "S", 3)),
            order_date_column="receipt_date",
            receipt_date_column="order_date",
        )


def test_lines_without_a_number_are_one_order_by_supplier_and_day():
    receipts = read(orders(("", "A", "S", 2), ("", "B", "S", 2), ("", "C", "T", 2)))
    assert receipts.order.tolist() == [0, 0, 1]


def test_the_template_has_the_headers_that_are_read():
    book = CalamineWorkbook.from_filelike(io.BytesIO(template_bytes("receipts")))
    assert ",".join(book.get_sheet_by_index(0).to_python()[0]) == HEADER


def test_a_receipt_date_still_to_come_is_an_open_order():
    today = date.today()
    rows = [(today - timedelta(9), today + timedelta(wait)) for wait in (-2, 20)]
    assert read(lines(*rows, header="Ordered,Delivery date")).days.tolist() == [7]


@pytest.mark.parametrize(
    "header",
    [
        "Purchasing Document,Material,Vendor,Document Date,Posting Date",
        "Order No.,Item,Vendor,Order Date,Posting Date",
        "PO,SKU,Vendor,Placed,ATA",
    ],
)
def test_dates_under_the_names_of_ledgers_and_forwarders(header):
    assert read(orders(("P1", "A", "S", 9)).replace(HEADER, header)).days.tolist() == [9]


def test_an_order_runs_from_its_confirmation_and_not_its_deadline():
    text = "Order Deadline,Confirmation Date,Arrival\n2024-03-01,2024-03-04,2024-03-10\n"
    assert read(text).days.tolist() == [6]


def test_a_delivery_date_beside_a_posting_date_may_be_a_promise():
    with pytest.raises(Question) as asked:
        read("Order Date,Delivery Date,Posting Date\n2024-03-01,2024-03-04,2024-03-10\n")
    assert asked.value.option == "receipt_date_column"


USUAL = [(2, 0), (14, 9), (6, 20), (9, 31), (5, 44), (11, 52), (7, 60)]


def dated(*rows):
    """From rows of item, supplier, days taken and the day of the order."""
    start = date(2023, 3, 1)
    cells = (
        (n, item, supplier, start + timedelta(day), start + timedelta(day + days))
        for n, (item, supplier, days, day) in enumerate(rows)
    )
    return lines(*cells, header=HEADER)


def test_a_mistyped_year_is_left_out_by_row_unless_it_is_kept():
    text = dated(*(("A", "S", *row) for row in [*USUAL, (369, 70)]))
    result = read(text)
    assert result.days.max() == 14
    assert report(result)["Left out: outlying lead time"][2] == "9"
    assert "(row 9) with a lead time of 369 days" in " ".join(result.reading.notes)
    assert read(text, outliers="keep").days.max() == 369


def test_a_mistyped_year_is_seen_beside_a_slow_supplier():
    slow = [("B", "Far", 150 + days, day) for days, day in USUAL]
    text = dated(*slow, *(("A", "S", *row) for row in [*USUAL, (369, 70)]))
    assert read(text).days.max() == 164


@pytest.mark.parametrize(
    "more",
    [
        [("A", "S", 40, 70), ("A", "S", 110, 80), ("A", "S", 300, 90)],
        [("B", "Far", 200, 70), ("B", "Far", 210, 80)],
        [("B", "S", 200, 70), ("B", "S", 210, 80)],
    ],
)
def test_a_long_tail_and_a_slow_source_are_kept(more):
    usual = [("A", "S", days, day + 100 * n) for n in range(3) for days, day in USUAL]
    assert len(read(dated(*usual, *more)).days) == len(usual) + len(more)
