"""Today's order list."""

from dataclasses import replace
from datetime import date

import pytest

from core.evaluation.item_analysis import try_policy
from core.model.problem import Costs
from core.ordering.order_list import list_orders
from core.ordering.schedule import Calendar
from core.planning.plan import make_plan
from core.project.fields import item_entries
from core.project.tables import ItemTable
from core.report.order_content import arithmetic, order_table
from tests import samples
from tests.model import plain
from tests.samples import exact_policy

SALES = samples.sales(1)
MONDAY = date(2025, 6, 2)


def line_with(values, sales=SALES, **settings):
    settings = {"review_period": 4, "today": MONDAY} | settings
    orders = list_orders(make_plan(samples.project({"A": sales}, {"A": values}, **settings)))
    return orders.plan.row("A"), orders.by_item.get("A")


@pytest.mark.parametrize(
    ("values", "position"),
    [
        ({"on_hand": 5}, 5),
        ({"on_hand": 5, "on_order": 7, "backlog": 3}, 9),
        ({"on_hand": -4}, -4),
        ({"on_hand": 0}, 0),
        ({"on_hand": 1e9}, 1e9),
    ],
)
def test_the_quantity_is_s_less_the_position(values, position):
    row, order = line_with(values)
    assert order.quantity == max(row.measures.order_up_to - position, 0)


@pytest.mark.parametrize(
    "values", [{"on_order": 3}, {"on_hand": "n/a"}, {"on_hand": 3, "on_order": "?"}]
)
def test_unknown_stock_gives_no_quantity(values):
    assert line_with(values)[1] is None


def test_106_in_packs_of_100_does_not_become_200():
    row, order = line_with(
        {"on_hand": 0, "pack_size": 100},
        [18, 22] * 20,
        lead_time=1,
        capacity=110,
        shortage_cost=1,
        overflow_cost=0.1,
    )
    assert 100 < order.need <= 110
    assert order.quantity == 100
    assert "Packs of 100" in arithmetic(row, order)


@pytest.mark.parametrize(("pack", "minimum"), [(6, 0), (25, 0), (0, 18), (6, 20), (200, 0)])
@pytest.mark.parametrize("on_hand", [0, 9, 17, 24, 27])
def test_rounding_takes_the_cheaper_neighbour(pack, minimum, on_hand):
    row, order = line_with(
        {"on_hand": on_hand, "pack_size": pack, "minimum_order": minimum},
        capacity=20,
        overflow_cost=0.2,
    )
    need = max(row.measures.order_up_to - on_hand, 0)
    allowed = [q for q in range(401) if q == 0 or (q >= minimum and q % (pack or 1) == 0)]
    neighbours = max(q for q in allowed if q <= need), min(q for q in allowed if q >= need)

    def cost(quantity):
        given = (samples.pairs(SALES), Costs(0, 0.0119, 8, 0.2), 20)
        return exact_policy(*given, on_hand + quantity, 4)[0]

    assert order.quantity == min(neighbours, key=cost)
    for quantity, cycle_cost in order.choices:
        assert cycle_cost == pytest.approx(4 * cost(quantity))


def test_rounding_never_leaves_customers_waiting():
    row, order = line_with({"on_hand": -3, "pack_size": 500}, shortage_cost=0.001)
    assert (row.measures.order_up_to, order.quantity) == (0, 500)


def test_risk_and_overflow_on_arrival():
    demand = samples.pairs(SALES)
    order = line_with({"on_hand": 4, "on_order": 2}, capacity=20)[1]
    assert order.run_out_risk == pytest.approx(plain.beyond(demand, plain.PAPER_LEAD, 0, 6)[0])
    top = 6 + order.quantity - 20
    over = sum(chance * plain.left(demand, lead, top) for lead, chance in plain.PAPER_LEAD)
    assert order.overflow_on_arrival == pytest.approx(over)


def test_an_item_that_is_not_due_must_last_until_its_review():
    order = line_with({"on_hand": 12, "last_review": "2025-06-01"})[1]
    assert (order.due, order.next_review) == (False, date(2025, 6, 5))
    risk = plain.beyond(samples.pairs(SALES), plain.PAPER_LEAD, 3, 12)[0]
    assert order.run_out_risk == pytest.approx(risk)
    late = line_with({"on_hand": 12, "last_review": "2025-05-01"})[1]
    assert (late.due, late.next_review) == (True, date(2025, 6, 6))


@pytest.mark.parametrize(
    ("period", "expected"),
    [("week", date(2025, 2, 7)), ("month", date(2025, 2, 28)), ("working day", date(2025, 2, 3))],
)
def test_the_calendar_counts_in_the_historys_periods(period, expected):
    history = replace(samples.project({"A": SALES}).demand.history, period=period, dates=None)
    assert Calendar(history, MONDAY).after(date(2025, 1, 31), 1) == expected


def test_the_list_is_by_supplier_with_urgent_items_on_top():
    values = {
        "calm": {"supplier": "X", "on_hand": 20, "unit_cost": 2},
        "later": {"supplier": "Y", "on_hand": 24, "last_review": MONDAY},
        "full": {"supplier": "Y", "on_hand": 900},
        "fine": {"supplier": "Y", "on_hand": 15, "unit_cost": 3},
        "out": {"supplier": "Y", "on_hand": -1, "unit_cost": 5},
    }
    demand = dict.fromkeys([*values, "unknown"], SALES)
    plan = make_plan(samples.project(demand, values, review_period=4, today=MONDAY))
    table, level = order_table(list_orders(plan)), plan.rows[0].measures.order_up_to
    assert [row[1] for row in table.rows] == [
        "Subtotal",
        "out",
        "fine",
        "later",
        "Subtotal",
        "calm",
    ]
    subtotal = dict(zip((column.label for column in table.columns), table.rows[0], strict=True))
    assert subtotal["Order quantity"] == (level + 1) + (level - 15)
    assert subtotal["Value"] == 5 * (level + 1) + 3 * (level - 15)
    assert "1 item whose stock is unknown" in table.note


def test_large_packs_are_flagged_and_simulated():
    plan = make_plan(samples.project({"A": SALES}, {"A": {"pack_size": 120}}, review_period=4))
    row = plan.row("A")
    assert any("Packs are large" in note for note in row.notes)
    policy_run = try_policy(plan.catalogue, row, periods=200_000)
    orders = policy_run.in_packs["orders_per_period"]
    assert orders.value == pytest.approx(sum(SALES) / len(SALES) / 120, rel=0.02)
    assert policy_run.in_packs["on_hand"].value > 2 * policy_run.estimates["on_hand"].value


@pytest.mark.parametrize(("pack", "minimum"), [(7, 0), (35, 0), (201, 0), (0, 90), (7, 90)])
@pytest.mark.parametrize("target", [0.9, 0.98])
def test_orders_in_packs_keep_a_fill_rate_target(target, pack, minimum):
    values = {"A": {"pack_size": pack, "minimum_order": minimum}}
    settings = {"fill_rate": target, "lead_time": 2, "review_period": 7}
    plan = make_plan(samples.project({"A": [8, 10, 11, 12] * 9}, values, **settings))
    delivered = try_policy(plan.catalogue, plan.row("A"), periods=300_000).in_packs["fill_rate"]
    assert delivered.value > target - 2 * delivered.half_width
    assert minimum or delivered.value < target + 0.01


def test_with_no_order_today_stock_must_last_until_the_next_reviews_order():
    order = line_with({"on_hand": 23, "pack_size": 500}, shortage_cost=0.5)[1]
    risk = plain.beyond(samples.pairs(SALES), plain.PAPER_LEAD, 4, 23)[0]
    assert (order.quantity, order.run_out_risk) == pytest.approx((0, risk))


def test_stock_on_order_does_not_fill_an_empty_shelf():
    order = line_with({"on_hand": 10, "on_order": 500}, lead_time=8)[1]
    risk = plain.beyond(samples.pairs(SALES), ((4, 1),), 0, 10)[0]
    assert order.run_out_risk == pytest.approx(risk)


def test_older_stock_figures_do_not_hide_or_show_through_a_stock_file():
    project = samples.project({"A": SALES}, {"A": {"on_hand": 10, "on_order": 60, "backlog": 1}})
    chosen = {"on_hand_column": "Stock", "on_order_column": "Ordered"}
    stock = ItemTable(
        item_entries({"A": {"on_hand": "5"}}), replace(project.items.reading, chosen=chosen)
    )
    project = replace(project, stock=stock)
    parts = list_orders(make_plan(project)).by_item["A"].sum
    assert parts.usable + parts.arriving == 4
    edited = make_plan(project.with_overrides([("A", "on_hand", "90")]))
    assert (
        "Stock that you typed is used, not the file's, for: A."
        in order_table(list_orders(edited)).note
    )


def test_a_short_run_in_huge_packs_is_not_biased_by_its_start():
    values = {"A": {"pack_size": 1000}}
    plan = make_plan(samples.project({"A": [0, 0, 1] * 9}, values, lead_time=0, review_period=1))
    on_hand = try_policy(plan.catalogue, plan.row("A"), periods=30_000).in_packs["on_hand"]
    assert abs(on_hand.value - 500.5) < 1.5 * on_hand.half_width  # even on 1 to 1,000
