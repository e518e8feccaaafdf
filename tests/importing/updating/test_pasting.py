"""Cells pasted from a spreadsheet."""

import pytest

from core.errors import InputError, Question
from core.importing.updating.pasting import pasted_values
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from tests.importing.updating.files import sales, started

PROJECT = started(sales(0, 27, ["A", "B", "C", "00123", "4711"]), stock="item,on_hand\nA,10\nB,20")


def pasted(text, field="on_hand", items=(), **options):
    edits = pasted_values(text, PROJECT, field, items, options).edits
    assert {name for _, name, _ in edits} <= {field}
    return {item: value for item, _, value in edits}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("B\t5\r\nA\t6\r\n", {"B": "5", "A": "6"}),
        ("A\t1.200\nB\t12,5", {"A": "1200", "B": "12.5"}),
        ("123\t7\n4711\t123", {"00123": "7", "4711": "123"}),
        ("7\tA\n8\tB", {"A": "7", "B": "8"}),
        ('A\t"Pipe\t1\nB\tPipe 3"\t2\nC\t"two\nlines"\t3', {"A": "1", "B": "2", "C": "3"}),
        ('SKU\t"Qty on\nhand"\nB\t5', {"B": "5"}),
        ("Z\t1\nA\t10\nC\t0", {"C": "0"}),
        ("1\n2\n", {"A": "1", "C": "2"}),
        ("3", {"A": "3", "C": "3"}),
    ],
)
def test_values_go_to_their_items(text, expected):
    assert pasted(text, items=["A", "C"]) == expected


def test_headers_name_the_fields_and_strangers_are_named():
    found = pasted_values("Item\tUnit cost\tLead time (days)\nA\t2.5\t7\nZ9\t1\t2", PROJECT)
    assert set(found.edits) == {("A", "unit_cost", "2.5"), ("A", "lead_time", "7d")}
    assert "skipped: Z9" in found.summary


def test_words_and_shares_are_values_too():
    assert pasted("A\tAcme\nB\tBolt", "supplier") == {"A": "Acme", "B": "Bolt"}
    assert pasted("Item\tQty\nA\t4", "on_order") == {"A": "4"}
    assert pasted("A\t98%", "fill_rate") == {"A": "98%"}
    assert pasted("A\tdiscontinued", "status") == {"A": "discontinued"}
    assert pasted("B", "replaced_by", ["A"]) == {"A": "B"}


def test_a_blank_does_not_keep_the_old_stock():
    found = pasted_values("A\t\nB\t5", PROJECT, "on_hand")
    assert "is now unknown, for A" in found.summary
    assert set(list_orders(make_plan(PROJECT.with_overrides(found.edits))).by_item) == {"B"}


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(Question, match=r"1\.200"):
        pasted("A\t1.200\nB\t5")
    assert pasted("A\t1.200\nB\t5", decimal="comma") == {"A": "1200", "B": "5"}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("00123\n4711", "item codes"),
        ("4711", "item codes"),
        ("1\n2\n3", "3 values cannot be matched to 2 items"),
        ("A\t5\nB\tmany", "B: .*many"),
        ('A\t"5\nB\t6', "A: "),
        ("A\t5\nA\t5", "More than one row"),
        ("A\t5\n\t6", "no item code"),
        ("A\t1\t2", "which column"),
        ("X\t1\nY\t2", "No pasted cell"),
        ("\n", "nothing to paste"),
    ],
)
def test_what_is_unclear_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        pasted(text, items=["A", "C"])
