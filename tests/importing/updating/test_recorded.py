"""Recorded orders are neither lost nor counted twice."""

from dataclasses import replace

import pytest

from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from core.project.tables import OpenOrder
from tests.importing.updating.files import day, started, texts, update

OURS = OpenOrder("A", 100, day(205), "Acme", "PO-2025-0001", day(195))


def lines(*rows):
    own = (f"A,{units},{come},{day(due)},{order}" for units, come, due, order in rows)
    return "\n".join(["item,quantity,received,due_date,order", *own])


def stock(on_hand, on_order):
    return f"item,on_hand,on_order\nA,{on_hand},{on_order}"


OLD = (50, 0, 203, "4400")
CASES = {
    "by number": ({}, {"open_orders": lines((100, 0, 207, "po 2025/0001"))}, 100),
    "by number, part come": ({}, {"open_orders": lines((100, 40, 207, "PO-2025-0001"))}, 60),
    "under their number": ({}, {"open_orders": lines((100, 0, 207, "4500"))}, 100),
    "their number, part come": ({}, {"open_orders": lines((100, 40, 207, "4500"))}, 60),
    "split": ({}, {"open_orders": lines((60, 0, 207, "4500"), (40, 0, 214, "4500"))}, 100),
    "not listed": ({"open_orders": lines(OLD)}, {"open_orders": lines(OLD)}, 150),
    "older and equal": (
        {"open_orders": lines((100, 0, 203, "4400"))},
        {"open_orders": lines((100, 0, 204, "4400"))},
        200,
    ),
    "another of ours": ({}, {"open_orders": lines((100, 0, 207, "PO-2025-0002"))}, 200),
    "beside an older": (
        {"open_orders": lines(OLD)},
        {"open_orders": lines(OLD, (100, 0, 207, "4500"))},
        150,
    ),
    "total grew": ({"stock": stock(10, 50)}, {"stock": stock(8, 150)}, 150),
    "total as before": ({"stock": stock(10, 50)}, {"stock": stock(12, 50)}, 150),
    "older came": ({"stock": stock(10, 50)}, {"stock": stock(40, 100)}, 100),
    "equal older came": ({"stock": stock(10, 100)}, {"stock": stock(105, 100)}, 100),
    "equal older not come": ({"stock": stock(10, 100)}, {"stock": stock(5, 100)}, 200),
    "part came": ({"stock": stock(10, 0)}, {"stock": stock(50, 60)}, 60),
    "part listed": ({"stock": stock(10, 0)}, {"stock": stock(5, 60)}, 100),
    "count alone": ({"stock": stock(10, 50)}, {"stock": "item,on_hand\nA,5"}, 150),
    "total, then a list": ({"stock": stock(10, 50)}, {"open_orders": lines(OLD)}, 150),
}


@pytest.mark.parametrize(("before", "after", "expected"), CASES.values(), ids=CASES)
def test_what_the_plan_counts_as_on_order(before, after, expected):
    project = replace(started(**{"stock": "item,on_hand\nA,10"} | before), placed=(OURS,))
    for _ in range(2):
        project = update(project, **after).project
        plan = make_plan(project.with_setting("demand_model", "empirical"))
        assert list_orders(plan).by_item["A"].holdings.on_order == expected


def test_past_due_lines_are_settled():
    late = replace(OURS, due=day(199))
    other = replace(late, item="B", quantity=7)
    project = replace(started(stock="item,on_hand\nA,10\nB,1"), placed=(late, other, OURS))
    result = update(project, stock="item,on_hand\nA,104")
    assert result.past_due == (late, other)
    assert result.settled([], []).placed == project.placed
    received = result.settled([late, other], [])
    assert (received.placed, texts(received, "on_hand")) == ((OURS,), {"A": "104", "B": "8"})
    cancelled = result.settled([], [other])
    assert (cancelled.placed, texts(cancelled, "on_hand")["B"]) == ((late, OURS), "1")
