"""Newer stock, item sheets, events and receipts, and telling them apart."""

import pytest

from core.errors import InputError
from core.importing.updating.file_kind import kind_of
from core.project.open_orders import listed_orders
from core.project.origin import Source
from tests.importing.updating.files import day, said, sales, started, texts, update

STOCK = """item,on_hand,on_order,supplier,unit_cost,pack_size
A,10,50,Acme,2,6
B,20,0,Bolt,3,12
C,30,0,Bolt,4,1"""


def test_a_count_keeps_the_other_columns_and_what_was_typed_for_them():
    typed = [("A", "on_hand", "1"), ("A", "backlog", "2"), ("B", "unit_cost", "9")]
    result = update(started(stock=STOCK).with_overrides(typed), stock="item,on_hand\nA,7\nB,\nC,5")
    project = result.project
    assert texts(project, "on_hand") == {"A": "7", "C": "5"}
    assert texts(project, "unit_cost") == {"A": "2", "B": "9", "C": "4"}
    assert (texts(project, "on_order")["A"], texts(project, "backlog")) == ("50", {"A": "2"})
    assert "replaces what you typed for: A." in said(result)
    typed_since = project.with_overrides([("C", "on_hand", "4")])
    again = update(typed_since, stock="item,on_hand\nA,7\nB,\nC,5").project
    assert (again.stock.values, again.overrides) == (project.stock.values, typed_since.overrides)


def test_stock_that_is_no_longer_listed_is_held_unless_few_were_counted():
    result = update(started(stock=STOCK), stock="item,on_hand\nA,7\nB,8")
    assert list(result.project.stock.holds) == ["C"]
    assert "no longer lists 1 item with stock (C)" in said(result)
    result = update(result.project, stock="item,on_hand\nC,9")
    assert texts(result.project, "on_hand") == {"A": "7", "B": "8", "C": "9"}
    assert not result.project.stock.holds
    assert "2 others keep their older stock" in said(result)


def test_a_newer_item_sheet_is_not_hidden_by_older_stock():
    project = update(started(stock=STOCK), items="item,unit_cost\nA,2.5").project
    assert texts(project, "unit_cost") == {"A": "2.5", "B": "3", "C": "4"}


def test_a_count_keeps_no_more_lots_than_it_has_stock():
    lots = f"item,on_hand,expiry date\nA,10,{day(210)}\nA,20,{day(300)}"
    project = update(started(stock=lots), stock="item,on_hand\nA,24").project
    assert {(lot.day, lot.units) for lot in project.stock.lots} == {(day(210), 4), (day(300), 20)}


def test_the_newer_of_a_list_and_a_total_on_order_wins():
    lines = f"item,quantity,due_date\nA,20,{day(201)}\nA,10,{day(209)}"
    project = update(started(stock=STOCK), open_orders=lines).project
    assert "A" not in texts(project, "on_order")
    project = update(project, stock="item,on_hand,on_order\nA,30,10\nB,1,0").project
    assert [(line.quantity, line.due) for line in listed_orders(project)] == [(10, day(209))]
    assert not listed_orders(update(project, open_orders="item,quantity,due_date\n").project)


def test_events_and_receipts_are_added_once():
    def events(*lines):
        rows = (f"{day(n)},{day(n + 2)},leaflet,{factor}" for n, factor in lines)
        return "\n".join(["from,to,event,factor", *rows])

    def receipts(numbers):
        rows = (f"A,Acme,{n},{day(n)},{day(n + 3 + n % 2)},10" for n in numbers)
        return "\n".join(["item,supplier,order,order_date,receipt_date,quantity", *rows])

    project = started(events=events((1, 2), (9, 2)), receipts=receipts([1, 2]))
    for _ in range(2):
        files = {"events": events((9, 3), (20, 2)), "receipts": receipts([2, 4])}
        project = update(project, **files).project
        assert [event.factor for event in project.events.lines] == [2, 3, 2]
        assert sorted(project.receipts.days) == [3, 3, 4]
        assert len(set(project.receipts.order)) == 3


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (sales(1, 3), "demand"),
        ("Code,Invoice date,Qty,Unit price,Customer\nA,2025-01-20,3,2.5,X", "demand"),
        ("Code,Order date,Qty,Supplier\nA,2025-01-20,3,X\nB,2025-01-21,3,X", "demand"),
        ("item,on_hand,Jan 2025,Feb 2025\nA,4,1,2", "demand"),
        ("SKU,Qty on hand,Supplier,Count date\nA,3,Acme,2025-01-20", "stock"),
        ("SKU,Supplier,Lead time (days),Unit cost\nA,Acme,7,2", "items"),
        ("item,quantity,due_date\nA,3,2025-02-20", "open_orders"),
        ("PO,SKU,Order date,Expected delivery,Qty\n1,A,2025-01-20,2025-02-20,3", "open_orders"),
        ("item,order_date,receipt_date\nA,2025-01-20,2025-02-20", "receipts"),
        ("from,to,event\n2025-01-20,2025-01-22,leaflet", "events"),
        ("item,quantity\nA,3", None),
        ("Dear all\nsee you soon", None),
    ],
)
def test_a_file_is_told_by_its_columns(text, kind):
    assert kind_of(Source.pasted(text), started("Part,Day,Sold\nA,2025-01-20,1")) == kind


def test_known_headers_come_first(tmp_path):
    assert kind_of(Source.pasted(STOCK), started(items=STOCK)) == "items"
    with pytest.raises(InputError, match="not found"):
        kind_of(Source.file(tmp_path / "none.csv"), started())


def test_older_figures_in_other_tables_are_remarked():
    result = update(started(items=STOCK), stock="item,on_hand\nA,7\nB,8")
    assert "their stock is an older figure: C." in said(result)
    result = update(result.project, open_orders=f"item,quantity,due_date\nB,20,{day(201)}")
    assert "still on order by older figures: A." in said(result)
