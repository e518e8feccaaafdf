"""Purchase orders that have not yet arrived."""

import io
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from core.errors import InputError, Question
from core.importing.open_orders import read_open_orders
from core.importing.templates import template_bytes
from core.project.origin import Source
from core.project.tables import OpenOrder
from tests.importing.reading import notes, report

DUE = date(2025, 10, 20)


def read(text, **options):
    source = Source.pasted(text.replace("|", "\n"))
    result = read_open_orders(source, options, known_items=("A", "B"))
    again = read_open_orders(source, result.reading.chosen, known_items=("A", "B"))
    assert again.lines == result.lines
    everything, *parts = result.reading.report
    assert everything.lines == sum(part.lines for part in parts)
    assert everything.units == sum(part.units for part in parts)
    return result


def test_the_templates_headers(tmp_path):
    blank = template_bytes("open_orders")
    headers = CalamineWorkbook.from_filelike(io.BytesIO(blank)).get_sheet_by_index(0).to_python()[0]
    result = read(",".join(headers) + "|a,10,2025-10-20,4,Acme,71,2025-09-20|Z,5,,,,,")
    assert result.lines == (
        OpenOrder("A", 6, DUE, "Acme", "71", date(2025, 9, 20)),
        OpenOrder("Z", 5),
    )
    assert "the history lacks: Z" in notes(result) and "(row 3)" in notes(result)
    (tmp_path / "open.xlsx").write_bytes(blank)
    assert read_open_orders(Source.file(tmp_path / "open.xlsx")).lines == ()


@pytest.mark.parametrize(
    "text",
    [
        "Purchasing Document,Item,Material,Order Quantity,Still to be delivered (qty),"
        "Delivery Date,Deletion Indicator|45,10,A,10,6,2025-10-20,|45,20,B,10,6,2025-10-20,L",
        "Document No.,No.,Quantity,Qty. to Receive,Quantity Received,Outstanding Quantity,"
        "Expected Receipt Date,Planned Receipt Date|P1,A,10,0,4,6,2025-10-20,2025-10-19",
        "Date,Required By,Status,Item Code,Qty,Received Qty,Pending Qty|"
        "2025-09-20,2025-10-20,To Receive and Bill,A,10,4,6",
        "Product,Quantity,Received Qty,Billed Qty,Expected Arrival,Status|"
        "A,10,4,0,2025-10-20 10:00:00,Purchase Order|A,10,0,0,2025-10-20 10:00:00,RFQ",
        "Bestellnummer;Artikel;Bestellmenge;Geliefert;Liefertermin|1;A;10;4;20.10.2025",
        "Article;Quantité commandée;Quantité reçue;Date de livraison|A;10;4;20/10/2025",
        "รหัสสินค้า,จำนวน,รับแล้ว,กำหนดส่ง|A,10,4,20/10/2568",
        "SKU,Cases,Units per case,ETA|A,2,3,2025-10-20",
        "SKU,Qty ordered,Balance,Due|A,10,6,2025-10-20",
        "SKU,Qty ordered,Qty cancelled,Qty received,Due|A,10,1,3,2025-10-20",
        "SKU,Qty,Due,Received|A,6,2025-10-20,No|B,10,2025-10-20,Yes",
        "SKU,Qty,Due,Received date|A,6,2025-10-20,|B,4,2025-09-20,2025-09-21",
    ],
)
def test_what_is_still_to_come_under_other_headers(text):
    assert [(line.item, line.quantity, line.due) for line in read(text).lines] == [("A", 6, DUE)]


def test_lines_that_are_not_open_are_reported():
    result = read(
        "item,quantity,received,status|A,10,4,Partially received|A,7,0,Cancelled|A,8,0,Closed|"
        "A,9,9,Open|A,-2,0,Open|A,3,0,Draft|Total,35,13,"
    )
    assert result.lines == (OpenOrder("A", 6),)
    assert {reason: rows for reason, (_, _, rows) in report(result).items() if rows} == {
        "Left out: cancelled": "3", "Left out: closed": "4", "Left out: nothing left to come": "5",
        "Left out: returns": "6", "Left out: not yet placed": "7", "Left out: totals": "8",
    }  # fmt: skip


def test_headers_alone_mean_that_nothing_is_open():
    assert read("item,quantity,due_date").lines == ()
    with pytest.raises(InputError, match="no lines"):
        read("Dear Sir")


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("SKU,Qty,Date|A,10,2025-10-20", "due_date_column"),
        ("SKU,Qty,Due|A,10,01/02/2026", "date_order"),
        ("SKU,Qty,Due|A,10,2025-10-20|B,ten,2025-10-20", "bad_lines"),
        ("SKU,Qty,Qty xyz|A,10,4", "received_column"),
        ("SKU,Cases|A,10", "cases"),
    ],
)
def test_doubts_are_questions(text, option):
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.option == option
    read(text, **{option: asked.value.choices[0][0]})
