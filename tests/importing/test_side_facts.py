"""Facts in other words than the fields': beside demand, and in an item sheet."""

from datetime import date

import pytest

from core.importing.items.read import read_items
from core.project.origin import Source
from tests.importing.reading import days, lines, notes, read
from tests.samples import as_texts


def beside(header):
    return read(f"Item,{header},2024-01,2024-02,2024-03\nA,24,1,2,3\nB,36,4,5,6\n")


def sheet(text, known=()):
    source = Source.pasted(text.replace("|", "\n"))
    return read_items(source, known_items=known, today=date(2025, 9, 29))


@pytest.mark.parametrize(
    "header",
    [
        "inventory cost per unit (Euro per year)",
        "Holding cost p.a.",
        "Annual carrying cost",
        "Holding (€/unit/yr)",
        "Lagerkosten pro Stück und Jahr",
        "Lagerhaltungskosten jährlich",
        "Coût de stockage annuel",
        "Costo de almacenaje anual",
        "Voorraadkosten per jaar",
        "ค่าใช้จ่ายเก็บรักษาต่อปี",
    ],
)
def test_a_holding_cost_is_read_with_its_unit_of_time(header):
    assert beside(header).facts == {"A": {"holding_cost": "2"}, "B": {"holding_cost": "3"}}


@pytest.mark.parametrize("header", ["Zorp", "Cost per year", "Inventory cost", "Max", "Weight"])
def test_numbers_that_are_not_understood_are_named(header):
    result = beside(header)
    assert not result.facts
    assert f"were not read: {header}." in notes(result)


def test_a_cost_beside_lines_is_read_if_each_item_has_one():
    rows = [("A", day, 1, 73, n, 5 + n) for n, day in enumerate(days("2024-03-01", 9), 20)]
    result = read(lines(*rows, header="Item,Date,Qty,Holding cost per year,Invoice no,Order cost"))
    assert result.facts == {"A": {"holding_cost": "0.2"}}
    assert "were not read: Order cost." in notes(result)


def test_a_predecessor_gets_its_successor():
    result = sheet("Item,On hand,Replaces|N,5,A; 007|A,4,|M,1,Gone", known=("A", "007", "N"))
    values = as_texts(result.values)
    assert {item: own.get("replaced_by") for item, own in values.items()} == {
        "N": None, "A": "N", "M": None, "007": "N",
    }  # fmt: skip
    assert not result.holds


def test_two_successors_hold_their_lines():
    assert list(sheet("Item,On hand,Replaces|N,5,A|M,1,A|A,4,").holds) == ["N", "M"]


def test_a_passed_end_of_life_discontinues():
    result = sheet("Item,On hand,End of life|A,5,2020-01-31|B,4,2099-12-31")
    assert [own.get("status") for own in as_texts(result.values).values()] == ["discontinued", None]
    assert "End of life has passed: 1 item (A)" in notes(result)


@pytest.mark.parametrize("flag", ["Preferred supplier", "Is default", "Hauptlieferant", "Primary"])
def test_the_preferred_supplier_settles_the_terms(flag):
    text = f"Item,Supplier,{flag},Lead time (days),Cost|A,X,no,30,1|A,Y,yes,7,2|B,X,no,9,3"
    assert as_texts(sheet(text).values) == {
        "A": {"supplier": "Y", "lead_time": "7d", "unit_cost": "2"},
        "B": {"supplier": "X", "lead_time": "9d", "unit_cost": "3"},
    }
