"""Item sheets and stock exports."""

from dataclasses import replace
from datetime import date

import pytest

from core.errors import InputError, Question
from core.importing.items.read import read_items
from core.project.fields import FIELDS, ITEM_FIELDS
from core.project.origin import Source
from core.project.periods import PERIODS_PER_YEAR, Scale
from tests.importing.reading import notes, workbook
from tests.samples import as_texts


def read(text, period="day", known=(), **options):
    """The table, with each value as its text."""
    source = Source.pasted(text) if isinstance(text, str) else Source.file(text)
    result = read_items(source, options, period=period, known_items=known)
    again = read_items(source, result.reading.chosen, period=period, known_items=known)
    assert replace(again, reading=result.reading) == result
    return replace(result, values=as_texts(result.values))


def test_every_field_under_its_own_name_and_label():
    values = {field.name: str(number) for number, field in enumerate(ITEM_FIELDS, 1)}
    values |= {"description": "Cap", "supplier": "Acme", "last_review": "2024-03-01"}
    values |= {"lead_time": "1:0.7,2:0.3", "review_period": "7,14", "overflow_cost": "3x"}
    values |= {"fill_rate": "98%", "capacity": "unlimited"}
    values |= {"policy": "min-max", "unmet": "lost", "status": "discontinued"}
    for headers in (list(values), [FIELDS[name].label for name in values]):
        text = "\t".join(["item", *headers]) + "\n" + "\t".join(["007", *values.values()])
        assert read(text).values == {"007": values}


@pytest.mark.parametrize(
    "header",
    [
        "SKU;Product name;Vendor;Standard cost;List price;Lead time (days);MOQ;Case pack;Qty "
        "on hand;"
        "Qty on order;Safety stock",
        "Artikelnummer;Bezeichnung;Lieferant;EK-Preis;VK-Preis;Lieferzeit (Tage);"
        "Mindestbestellmenge;"
        "VPE;Lagerbestand;Bestellbestand;Sicherheitsbestand",
        "Référence;Désignation;Fournisseur;Prix d'achat;Prix de vente;Délai (jours);"
        "Minimum de commande;Colisage;Stock;En commande;Stock de sécurité",
        "รหัสสินค้า;ชื่อสินค้า;ผู้ขาย;ต้นทุนต่อหน่วย;ราคาขาย;ระยะเวลานำ (วัน);"
        "สั่งซื้อขั้นต่ำ;ขนาดบรรจุ;"
        "คงเหลือ;ค้างรับ;มูลค่าคงเหลือ",
    ],
)
def test_the_users_own_headers(header):
    assert read(f"{header}\nA1;Cap;Acme;2,5;9;14;50;12;1.200;30;8\n").values == {
        "A1": {
            "description": "Cap", "supplier": "Acme", "unit_cost": "2.5", "lead_time": "14d",
            "minimum_order": "50", "pack_size": "12", "on_hand": "1200", "on_order": "30",
        }
    }  # fmt: skip


@pytest.mark.parametrize(
    ("header", "cell", "period", "expected"),
    [
        ("Lead time (days)", "14", "week", 2),
        ("Lead time weeks", "2", "day", 14),
        ("Lead time (working days)", "10", "day", 14),
        ("Lead time (months)", "3", "month", 3),
        ("Lead time", "3 weeks", "day", 21),
        ("lead_time", "3", "month", 3),
        ("Lead time (days)", "7:0.5,14:0.5", "week", 1.5),
    ],
)
def test_lead_times_keep_their_length(header, cell, period, expected):
    text = read(f"item;{header}\nA;{cell}\n", period).values["A"]["lead_time"]
    chances = (
        FIELDS["lead_time"].parse(text).lead_time(Scale(period, PERIODS_PER_YEAR[period])).pairs
    )
    assert sum(time * chance for time, chance in chances) == pytest.approx(expected)


def test_a_lead_time_without_a_unit_is_a_question_in_a_weekly_plan():
    with pytest.raises(Question) as asked:
        read("Item,Lead time\nA,21\n", "week")
    assert asked.value.option == "time_unit"
    assert read("Item,Lead time\nA,21\n", "week", time_unit="day").values["A"] == {
        "lead_time": "21d"
    }


def test_a_yearly_holding_cost_becomes_one_per_period():
    values = read("Item,Holding cost per year\nA,24\n", "month").values
    assert values["A"] == {"holding_cost": "2"}


def test_cells_that_cannot_be_read_are_kept_to_be_refused(tmp_path):
    rows = [
        ["item", "unit_cost", "review_period", "on_hand"],
        ["A", "ask Bo", date(2024, 1, 30), "#REF!"],
        ["B", 2, 7, "n/a"],
    ]
    result = read(workbook(tmp_path, {"Items": rows}))
    assert result.values["B"] == {"unit_cost": "2", "review_period": "7"}
    assert len(result.values["A"]) == 3
    for name, text in result.values["A"].items():
        with pytest.raises(InputError):
            FIELDS[name].parse(text)
    assert "A (ask Bo)" in notes(result)


STOCK = "Item,Warehouse,On hand,Lead time\nA,N,5,7\nA,S,6,7\nB,N,1,7\nB,S,1,9\nTotal,,13,\n"


def test_stock_on_several_rows_adds_up_and_other_values_must_agree():
    assert read(STOCK).values == {
        "A": {"lead_time": "7", "on_hand": "11"},
        "B": {"lead_time": "7 or 9", "on_hand": "2"},
    }


def test_sites_follow_the_history():
    assert read(STOCK, site="S").values["A"]["on_hand"] == "6"
    assert read(STOCK, known=("A @ N", "A @ S")).values["A @ N"]["on_hand"] == "5"


def test_stock_on_several_dates_is_not_added():
    with pytest.raises(InputError, match="several dates"):
        read("Item,Date,Stock\nA,2024-03-01,5\nA,2024-03-02,4\n")


def test_the_history_finds_the_item_column_and_its_spelling():
    result = read(
        "Old code,New code,Stock\nX1,123,5\nX2,ab,6\nX3,zz,7\n", known=("00123", "AB", "C")
    )
    assert list(result.values) == ["00123", "AB", "zz"]
    assert "123 as 00123, ab as AB" in notes(result)


def test_two_likely_columns_are_a_question():
    text = "Item,Cost A,Cost B\nA,1,2\n"
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.option == "unit_cost_column"
    assert read(text, unit_cost_column="Cost B").values == {"A": {"unit_cost": "2"}}


def test_headers_that_only_sound_like_fields_are_not_read():
    text = (
        "Item,Lead buyer,Life cycle,Frequency,Reorder point,Stock value,Stock\nA,Ann,New,4,5,90,9\n"
    )
    assert read(text).values == {"A": {"on_hand": "9", "status": "active"}}


@pytest.mark.parametrize("footer", ["```", "Page 1 of 1", "Printed: 2024-03-01"])
def test_a_footer_is_no_item(footer):
    text = f"```csv\nitem,on_hand\nA,5\nB,\nGIFT WRAP,\n{footer}\n"
    values = read(text, known=("A", "GIFT WRAP")).values
    assert values == {"A": {"on_hand": "5"}, "B": {}, "GIFT WRAP": {}}


def test_names_with_commas_in_a_single_column():
    names = [f"Bolt, {size}" for size in (4, 6, 8, 10, 12)]
    assert list(read("Item\n" + "".join(f'"{name}"\n' for name in names)).values) == names


def test_a_price_for_a_hundred_units():
    values = read("Material;Moving price;Price unit\nA;250,00;100\nB;4,50;1\n").values
    assert values == {"A": {"unit_cost": "2.5"}, "B": {"unit_cost": "4.5"}}
    assert read("Item,Price/Unit\nA,100\n").values == {"A": {"unit_cost": "100"}}


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("LT (wks)", "2", {"lead_time": "2w"}),
        ("Lead time (hours)", "48", {"lead_time": "2d"}),
        ("Lead time std dev,Avg lead time", "2,9", {"lead_time": "9"}),
        ("Order cycle", "Weekly", {"review_period": "1w"}),
        ("Cost,EOQ qty,Reserved stock", "3,50,4", {"unit_cost": "3", "reserved": "4"}),
        ("Stock physique,Stock disponible,Stock mini", "9,7,2", {"on_hand": "9", "reserved": "2"}),
        ("ยอดยกมา,ยอดคงเหลือ", "9,7", {"on_hand": "7"}),
        ("Qty. on Purch. Order,Qty. on Sales Order", "9,7", {"on_order": "9", "reserved": "7"}),
        ("Pendiente de recibir,Pendiente de servir", "9,7", {"on_order": "9", "backlog": "7"}),
    ],
)
def test_headers_that_resemble_others(headers, cells, expected):
    assert read(f"Item,{headers}\nA,{cells}\n").values == {"A": expected}
