"""Purchase orders, open orders, and following them without planning again."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from core.ordering.order_list import list_orders
from core.ordering.orders import risk_with
from core.ordering.purchasing import (
    draft_of,
    purchase_order,
    topped_up,
    with_placed,
    with_quantities,
    with_ticks,
)
from core.ordering.restocking import restocked
from core.planning.plan import make_plan
from core.project.open_orders import all_open, with_changed, with_received
from core.project.tables import OpenOrder, OrderTable
from core.report.purchase_content import order_html
from main import main
from tests import samples

TODAY = date(2025, 5, 6)
SALES = {item: samples.sales(seed, 120, mean=10) for seed, item in enumerate("ABC")}
VALUES = {
    "A": {"supplier": "<b>Z/1</b>", "on_hand": 100, "on_order": 30, "unit_cost": 2.345},
    "B": {"supplier": "<b>Z/1</b>", "on_hand": 900, "unit_cost": 3, "minimum_order_value": 400},
    "C": {"supplier": "Y", "on_hand": 50},
}


def project_with(**settings):
    return samples.project(SALES, VALUES, lead_time=14, review_period=7, today=TODAY, **settings)


@pytest.mark.parametrize("model", ["empirical", "adaptive"])
def test_following_an_order_gives_what_planning_again_would(model):
    project = project_with(demand_model=model, fill_rate="95%", fill_rate_scope="catalogue")
    orders = list_orders(make_plan(project), for_desk=True)
    draft = draft_of(orders.suppliers[0], {})
    placed = with_placed(project, purchase_order(project, draft, TODAY), draft)
    for changed in (placed, with_received(placed, [(all_open(placed)[0], 20)])):
        assert (
            restocked(orders, changed).by_item
            == list_orders(make_plan(changed), for_desk=True).by_item
        )
    assert restocked(orders, project.with_overrides([("A", "lead_time", "3")])) is None
    assert restocked(orders, project.with_setting("lead_time", "3")) is None


def test_a_top_up_reaches_the_minimum():
    project = project_with()
    (supplier, _) = list_orders(make_plan(project)).suppliers
    draft = draft_of(supplier, topped_up(project, draft_of(supplier, {})).draft)
    assert 400 <= draft.totals.value < 403
    unticked = with_ticks(with_quantities(project, {"B": 5}), ["A"], ticked=False)
    assert set(draft_of(supplier, unticked.draft).totals.top_up) == {"B"}


@pytest.mark.parametrize("in_file", [0, 10, 30])
def test_changing_one_line_leaves_the_others_counted_once(in_file):
    project, due = project_with(), TODAY + timedelta(3)
    lines = (OpenOrder("A", in_file, due),) * bool(in_file)
    project = replace(project, open_orders=OrderTable(lines, project.items.reading))
    first = all_open(project)[0]
    received = with_received(project, [(first, 4)])
    assert sum(line.quantity for line in all_open(received)) == 26
    assert received.values_of("A").on_hand == 104
    cancelled = with_changed(project, [(first, None)])
    assert sum(line.quantity for line in all_open(cancelled)) == 30 - first.quantity


@pytest.mark.parametrize("lost", [False, True])
@pytest.mark.parametrize("quantity", [40, 70])
def test_the_risk_follows_the_quantity(lost, quantity):
    orders = list_orders(make_plan(project_with(unmet="lost" if lost else "backlog")))
    row, order = orders.plan.row("A"), orders.by_item["A"]
    asked = np.random.default_rng(0).choice(SALES["A"], (100_000, 3, 7)).sum(axis=2)
    stock = 100
    for week, arrives in enumerate((30, quantity)):
        stock = stock - asked[:, week]
        stock = (np.maximum(stock, 0) if lost else stock) + arrives
    risk = risk_with(orders.plan.catalogue, row, order, quantity)
    assert risk == pytest.approx((asked[:, 2] > stock).mean(), abs=0.005)


def test_the_command_writes_an_order_for_each_supplier(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples.demand_file(tmp_path / "d.csv", {item: [10] * 120 for item in "ABC"})
    rows = [("A", "=Z/1", 100, 2.3451), ("B", "=z/1", 200, 3), ("C", "Y", 900, 1)]
    samples.write_csv(tmp_path / "i.csv", [("item", "supplier", "on_hand", "unit_cost"), *rows])
    words = f"plan d.csv --items i.csv --today {TODAY} --lead-time 2w --review-period 1w"
    assert main([*words.split(), "--company", "Us", "--purchase-orders", "out"]) == 0
    (path,) = (tmp_path / "out").iterdir()
    assert path.name == "PO-250506-001 =Z 1.xlsx"
    sheet = openpyxl.load_workbook(path).active
    cells = [[cell for cell in row if cell is not None] for row in sheet.values]
    assert cells[2:5] == [["From", "Us"], ["To", "=Z/1"], ["Order", "PO-250506-001"]]
    assert sheet["B4"].data_type == "s"
    assert [(row[0], row[1], row[-1]) for row in cells[-3:]] == [
        ("A", 110, 257.96),
        ("B", 10, 30),
        ("Total", 120, 287.96),
    ]
    assert cells[-2][2].date() == TODAY + timedelta(14)


def test_a_printed_order_keeps_text_as_text():
    project = project_with()
    draft = draft_of(list_orders(make_plan(project)).suppliers[0], {})
    assert "&lt;b&gt;Z/1" in order_html(purchase_order(project, draft, TODAY))
