"""The stock that can really be sold, and what is on its way."""

import os
from datetime import date, datetime

import pytest

from core.project.tables import Dated, OpenOrder
from tests.importing.reading import notes, saved
from tests.importing.test_items import read


def table(text, **options):
    return read(text.replace("|", "\n"), known=("A", "B"), **options)


def stock(text, **options):
    """On hand, reserved, unusable and on order of A, whose line must not be held."""
    result = table(text, **options)
    assert not result.holds
    names = ("on_hand", "reserved", "unusable", "on_order")
    return tuple(float(result.values["A"].get(name, 0)) for name in names)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Item,On hand,Allocated,Available,On order|A,250,200,50,0", (250, 200, 0, 0)),
        ("Item,On hand,Committed|A,250,-200", (250, 200, 0, 0)),
        ("Item,Free stock|A,50", (50, 0, 0, 0)),
        ("Item,Quantity,Available|A,250,50", (50, 0, 0, 0)),
        ("Item,Available,Allocated|A,50,200", (250, 200, 0, 0)),
        ("Item,Stock,Free stock|A,50,30", (50, 20, 0, 0)),
        ("Item,On hand,On order,Available|A,50,100,140", (50, 10, 0, 100)),
        ("Item,On hand,Available,Damaged|A,50,40,10", (50, 0, 10, 0)),
        ("Item,On hand,Damaged,Quarantine,Expired|A,50,1,2,3", (50, 0, 6, 0)),
        ("Item,Status,Quantity|A,Damaged,120|A,Quarantine,120|A,OK,40", (280, 0, 240, 0)),
        ("Item,Status,Qty|A,Not available,5|A,Reserved,6|A,In transit,7", (11, 6, 5, 7)),
        ("Item,Status,On hand|A,On order,5", (5, 0, 0, 0)),
        ("Item,Lot,On hand,Blocked|A,1,50,Yes|A,2,30,No", (80, 0, 50, 0)),
        ("Item,Location,On hand|A,Main,50|A,WH/Quarantine,30|A,QC,4", (84, 0, 30, 0)),
        ("Artikel;Bestand;Reserviert;Gesperrt|A;50;4;3", (50, 4, 3, 0)),
        ("รหัสสินค้า,คงเหลือ,จอง,ชำรุด|A,50,4,3", (50, 4, 3, 0)),
    ],
)
def test_what_is_set_aside_is_taken_off_once(text, expected):
    assert stock(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Item Code,Warehouse,Actual Qty,Planned Qty,Requested Qty,Ordered Qty,Reserved Qty,"
            "Reserved Qty for Production,Projected Qty|A,Stores,100,0,0,150,20,5,225",
            (100, 25, 0, 150),
        ),
        (
            "Material,Plant,Unrestricted,In Quality Insp.,Blocked,Value Unrestricted|"
            "A,1000,100,10,5,900",
            (115, 0, 15, 0),
        ),
        (
            "Product,Quantity On Hand,Free To Use Quantity,Incoming,Outgoing,Forecasted Quantity|"
            "A,100,80,50,30,120",
            (100, 30, 0, 50),
        ),
        ("Product,Inventoried Quantity,Reserved Quantity|A,100,20", (100, 20, 0, 0)),
        (
            "No.,Inventory,Qty. on Purch. Order,Qty. on Sales Order,Reorder Quantity,Blocked|"
            "A,10,5,3,50,No",
            (10, 3, 0, 5),
        ),
        ("Item,On Hand,Committed,Available,On Order,In Transit|A,100,30,70,20,0", (100, 30, 0, 20)),
    ],
    ids=["ERPNext", "SAP", "Odoo", "Odoo quants", "Business Central", "NetSuite"],
)
def test_the_headers_of_other_systems(text, expected):
    assert stock(text) == expected


def test_lots_have_their_expiry_and_are_not_also_unusable():
    result = table(
        "Item,Batch,Expiry date,On hand,Status|a,1,2025-06-30,200,OK|a,2,2027-01-31,40,OK|"
        "a,3,2025-06-30,7,Expired|a,4,31.12.9999,3,OK"
    )
    assert result.values["A"] == {"on_hand": "250", "unusable": "7"}
    assert result.lots == (Dated("A", date(2025, 6, 30), 200), Dated("A", date(2027, 1, 31), 40))
    assert not result.holds
    assert table("Item,Qty,Best before|A,5,06/2026").lots == (Dated("A", date(2026, 6, 30), 5),)


def test_an_expired_lot_that_is_not_available_is_not_also_reserved():
    assert stock("Item,Expiry,On hand,Available|A,2020-06-30,200,0") == (200, 0, 0, 0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Item,On hand (cases),Units per case|A,20,12", (240, 0, 0, 0)),
        ("Item,Cases on hand,Reserved cases,Cases on order,Case qty|A,5,1,2,12", (60, 12, 0, 24)),
        ("Item,On hand,UOM,Units per case|A,5,CS,12|B,5,EA,12", (60, 0, 0, 0)),
        ("Item,On hand,UOM,Order multiple|A,5,Box,12", (5, 0, 0, 0)),
        ("Item,Cases on hand,Units on hand,Units per case|A,5,63,12", (63, 0, 0, 0)),
    ],
)
def test_cases_become_units(text, expected):
    assert stock(text) == expected


def test_cases_of_an_unknown_size_hold_the_line():
    assert "counts cases" in table("Item,On hand (cases)|A,20").holds["A"]
    assert stock("Item,On hand (cases)|A,20", cases="keep") == (20, 0, 0, 0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Item,Supplier,On hand,Reserved,On order|A,X,120,9,50|A,Y,120,9,50", (120, 9, 0, 50)),
        ("Item,Price list,Stock|A,Retail,120|A,Trade,120", (120, 0, 0, 0)),
        ("Item,Site,Supplier,Stock|A,N,X,7|A,N,Y,7|A,S,X,7|A,S,Y,7", (14, 0, 0, 0)),
        ("Item,Bin,Stock|A,1,120|A,2,120", (240, 0, 0, 0)),
        ("Item,Lot,On hand,On order|A,1,50,100|A,2,50,100", (100, 0, 0, 100)),
        ("Item,Stock|A,5|A,5|B,1|B,2|C,3|C,4", (10, 0, 0, 0)),
    ],
)
def test_one_stock_counts_once_and_several_add_up(text, expected):
    assert stock(text) == expected


def test_equal_rows_with_nothing_to_tell_them_apart_are_held():
    text = "Item,Stock|A,120|A,120"
    assert "counted once" in table(text).holds["A"]
    assert stock(text, repeated_stock="once")[0] == 120
    assert stock(text, repeated_stock="add")[0] == 240


def test_orders_beside_the_stock_are_dated_and_net():
    text = (
        "Item,On hand,PO,Qty on order,Qty received,Due date,Status|A,50,P1,100,60,2025-10-20,Open|"
        "A,50,P2,100,0,2026-03-30,Open|A,50,P3,30,0,2025-11-20,Cancelled|A,50,P4,5,0,,Open"
    )
    assert stock(text) == (50, 0, 0, 145)
    assert table(text).orders == (
        OpenOrder("A", 40, date(2025, 10, 20), order="P1"),
        OpenOrder("A", 100, date(2026, 3, 30), order="P2"),
    )
    assert stock("Item,On hand,Ordered,Received,Outstanding|A,5,100,60,40") == (5, 0, 0, 40)
    assert stock("Item,On hand,PO Qty,ETA|A,5,100,2025-10-20") == (5, 0, 0, 100)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Item,On hand,Consignment stock|A,5,100|B,4,0", "Consignment stock"),
        ("Item,On hand,Qty in Xyz|A,5,100|B,4,", "Qty in Xyz"),
        ("Item,On hand,Order qty|A,5,100|B,4,0", "Order qty"),
        ("Item,On hand,Promised|A,5,2|B,4,0", "Promised"),
        ("Item,On hand,Status|A,5,Z9|B,4,OK", "Z9"),
        ("Item,On hand,Status|A,5,Pending|B,4,OK", "Pending"),
        ("Item,On hand,Status|A,5,I|B,4,A|C,4,A", "'I'"),
        ("Item,On hand,Blocked|A,5,Yes|B,4,No", "Blocked"),
        ("Item,On hand,Reserved,Available|A,50,5,10|B,4,1,3", "Available"),
        ("Item,On hand,On order,Received|A,5,10,400|B,4,0,70", "Received"),
        ("Item,On hand,Expiry|A,5,soon|B,4,2027-01-31", "Expiry"),
        ("Item,On hand,Active,End of life|A,5,Y,2020-01-31|B,4,Y,2099-12-31", "End of life"),
    ],
)
def test_what_is_not_understood_holds_only_its_own_lines(text, named):
    result = table(text)
    assert list(result.holds) == ["A"]
    assert named in result.holds["A"] and "Held, 1 item" in notes(result)
    assert not table(text, unclear="ignore").holds


def test_harmless_columns_hold_nothing():
    headers = "Weight,Safety stock,Stock value,Days of stock,Sold last year,Min,Stock turns,EOQ"
    assert stock(f"Item,On hand,{headers},Lot size,Pallet qty|A,55,1,2,3,4,5,6,7,8,9,10")[0] == 55
    assert stock("Item,Opening,Received,Issued,Closing|A,5,10,3,12") == (12, 0, 0, 0)
    assert stock("Item,Total stock,Stock North,Stock South|A,5,2,3") == (5, 0, 0, 0)
    assert stock("Item,On hand,Status|A,5,Low stock|B,0,Out of stock") == (5, 0, 0, 0)
    assert stock("Item,On hand,Allocated|A,5,2", reserved_column="none") == (5, 0, 0, 0)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Minimum Order Level", "500", {}),
        ("Minimum order ($)", "2000", {"minimum_order_value": "2000"}),
        ("Min order", "$2000", {"minimum_order_value": "2000"}),
        ("MOV,MOQ", "2000,4", {"minimum_order_value": "2000", "minimum_order": "4"}),
        ("Mindestbestellwert", "200", {"minimum_order_value": "200"}),
        ("MOQ (cases),Case pack", "3,12", {"minimum_order": "36", "pack_size": "12"}),
        ("Discontinued", "Yes", {"status": "discontinued"}),
        ("Active", "0", {"status": "discontinued"}),
        ("Active,Obsolete", "Y,Y", {"status": "discontinued"}),
        ("Lifecycle", "Phase-out", {"status": "discontinued"}),
        ("Status", "Auslaufartikel", {"status": "discontinued"}),
        ("Stock status", "In stock", {}),
        ("Superseded by", "b", {"replaced_by": "B"}),
        ("Replaced by", "0042", {"replaced_by": "0042"}),
        ("Sells like,Expected weekly sales", "b,14", {"sells_like": "B", "expected_demand": "2"}),
        ("Shelf life (days)", "5", {"shelf_life": "5d"}),
        ("Haltbarkeit", "6 Monate", {"shelf_life": "6m"}),
        ("Lead time (days)", "10-14", {"lead_time": "10d-14d"}),
        ("Lead time (days)", "7:0.5;14:0.5", {"lead_time": "7d:0.5; 14d:0.5"}),
        ("Reordering Policy", "Maximum Qty.", {"policy": "min-max"}),
        ("Reordering Policy", "Fixed Reorder Qty.", {"policy": "fixed-lot"}),
        ("Policy", "FIFO", {}),
        ("Backorders allowed?", "0", {"unmet": "lost"}),
    ],
)
def test_minimums_and_the_life_of_an_item(headers, cells, expected):
    result = table(f"Item,On hand,{headers}|A,150,{cells}")
    assert (result.values["A"], result.holds) == ({"on_hand": "150"} | expected, {})


def test_the_date_of_the_stock(tmp_path):
    assert table("Item,As of,Stock|A,2025-03-20,5").counted == date(2025, 3, 20)
    assert table("Item,Stock|A,5").counted == date.today()
    path = saved(tmp_path, "Item,Stock\nA,5\n")
    os.utime(path, (datetime(2025, 4, 2, 12).timestamp(),) * 2)
    assert read(path).counted == date(2025, 4, 2)
