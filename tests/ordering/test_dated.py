"""Orders from the stock that is really there, and the dates that matter."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from math import exp, factorial

import numpy as np
import pytest

from core.evaluation.replay.run import run_replay
from core.ordering.buyer import Buyer
from core.ordering.order_list import list_orders
from core.ordering.projection import Change, Path, Supply
from core.planning.plan import make_plan
from core.project.fields import TYPED_DEMAND, Values
from core.project.project import Project
from core.project.tables import CLOSED, Dated, Event, OpenOrder, OrderTable
from core.report.order_content import arithmetic, shortfalls
from tests import samples

TODAY = date(2025, 5, 6)
STEADY, RANDOM = [10] * 120, samples.sales(1, 120, mean=10)
WEEKLY = {"lead_time": 14, "review_period": 7, "today": TODAY}


def day(number):
    return TODAY + timedelta(number)


def orders_for(values, sales=STEADY, due=(), booked=(), lots=(), closed=(), **settings):
    project = samples.project({"A": sales}, {"A": {"supplier": "Z"} | values}, **WEEKLY | settings)
    lines = tuple(OpenOrder("A", units, None if n is None else day(n)) for n, units in due)
    project = replace(
        project,
        demand=replace(project.demand, booked=tuple(Dated("A", day(n), u) for n, u in booked)),
        items=replace(project.items, lots=tuple(Dated("A", day(n), u) for n, u in lots)),
        open_orders=OrderTable(lines, project.items.reading),
        typed_events=tuple(Event(CLOSED, day(a), day(b), supplier="z") for a, b in closed),
    )
    return list_orders(make_plan(project))


def order_for(values, **more):
    orders = orders_for(values, **more)
    order = orders.by_item["A"]
    parts = order.sum
    assert parts.expected + parts.safety - parts.usable - parts.arriving == pytest.approx(
        parts.need
    )
    assert order.quantity == order.need
    assert arithmetic(orders.plan.row("A"), order)
    return order


# Ten sell each day, so the order must see the stock through to day 21: 210 units.
@pytest.mark.parametrize(
    ("values", "dated", "quantity"),
    [
        ({"on_hand": 250, "reserved": 200}, {}, 160),
        ({"on_hand": 240, "unusable": 150, "backlog": 20}, {}, 140),
        ({"on_hand": 240}, {"lots": [(-1, 200), (400, 40)]}, 170),
        ({"on_hand": 240}, {"lots": [(4, 200)]}, 120),  # 50 of the lot sell by then
        ({"on_hand": 240}, {"lots": [(4, 200)], "booked": [(2, 150)]}, 120),  # all of it sells
        ({"on_hand": 240, "backlog": 150}, {"lots": [(4, 200)]}, 120),
        ({"on_hand": 240, "unusable": 150}, {"lots": [(4, 200)]}, 160),  # 50 of the 90 sell
        ({"on_hand": 100}, {"due": [(5, 60)]}, 50),
        ({"on_hand": 100, "on_order": 60}, {"due": [(5, 60)]}, 50),
        ({"on_hand": 100, "on_order": 90}, {"due": [(5, 60)]}, 20),
        ({"on_hand": 100}, {"due": [(None, 60)]}, 50),
        ({"on_hand": 100}, {"due": [(180, 500)]}, 110),
        ({"on_hand": 100}, {"due": [(18, 500)]}, 80),  # only until it comes
        ({"on_hand": 100}, {"due": [(-3, 60)]}, 50),
        ({"on_hand": 100}, {"due": [(-15, 60)]}, 110),
        ({"on_hand": 100}, {"booked": [(9, 300), (40, 999), (-2, 7)]}, 410),
        ({"on_hand": 400, "reserved": 300}, {"booked": [(9, 300)]}, 110),
        ({"on_hand": 100}, {"closed": [(18, 29)]}, 200),  # the next order comes on day 30
        ({"on_hand": 100}, {"closed": [(2, 6)], "due": [(3, 60)]}, 50),
        ({"on_hand": 100}, {"closed": [(10, 59)]}, 530),  # seven orders on day 60, the next on 63
        ({"on_hand": 100}, {"closed": [(10, 59)], "due": [(12, 200)]}, 330),
        ({"on_hand": 100, "shelf_life": "10d"}, {"closed": [(18, 59)]}, 140),  # keeps until day 24
        ({"on_hand": -5, "status": "discontinued"}, {}, 0),
        ({"on_hand": 20, "status": "discontinued"}, {}, 0),
    ],
)
def test_the_order_covers_the_days_until_the_next_one_comes(values, dated, quantity):
    assert order_for(values, **dated).quantity == quantity


def test_lost_sales_are_not_ordered_afterwards():
    order = order_for({"on_hand": 30}, due=[(10, 60)], unmet="lost")
    assert (order.sum.lost, order.quantity) == (70, 50)  # 20 are left on day 14


def test_an_order_overdue_by_more_than_a_lead_time_holds_the_line():
    late, overdue = (orders_for({"on_hand": 100}, due=[(n, 60)]) for n in (-14, -15))
    assert late.hold(late.plan.row("A")) is None
    assert "Overdue" in overdue.hold(overdue.plan.row("A"))


@pytest.mark.parametrize(
    ("on_hand", "due", "state", "runs_out"),
    [
        (0, [], "out", 0),
        (100, [], "running out", 10),
        (100, [(10, 60)], "order", 16),
        (100, [(11, 600)], "running out", 10),
        (230, [], "ok", 23),
        (5000, [], "overstocked", 500),
    ],
)
def test_the_state_and_the_dates_are_read_off_the_projection(on_hand, due, state, runs_out):
    order = order_for({"on_hand": on_hand, "unit_cost": 3}, due=due)
    assert (order.state, order.run_out_date) == (state, day(runs_out))
    assert order.days_of_cover == pytest.approx(on_hand / 10)
    assert (order.value, order.arrives) == (3 * order.quantity, day(14))


def test_the_risk_is_that_of_any_shortage_before_a_new_order_comes():
    order = order_for({"on_hand": 55}, sales=RANDOM, due=[(5, 50), (10, 40)])
    taken = np.random.default_rng(0).choice(RANDOM, (200_000, 14)).cumsum(axis=1)
    supply = 55 + 50 * (np.arange(14) >= 5) + 40 * (np.arange(14) >= 10)
    assert order.run_out_risk == pytest.approx((taken > supply).any(axis=1).mean(), abs=0.004)


@pytest.mark.parametrize("lead_time", ["14", "10-18", "7:0.8,28:0.2"])
@pytest.mark.parametrize("on_hand", [60, 120, 150])
@pytest.mark.parametrize("model", ["empirical", "adaptive"])
def test_placing_an_order_does_not_lower_the_risk_before_it_comes(lead_time, on_hand, model):
    given = {"sales": RANDOM, "lead_time": lead_time, "demand_model": model}
    before = order_for({"on_hand": on_hand}, **given)
    placed = [((before.arrives - TODAY).days, before.quantity)]
    after = order_for({"on_hand": on_hand, "last_review": TODAY}, due=placed, **given)
    assert after.run_out_risk >= before.run_out_risk - 0.005
    assert after.quantity == 0


@pytest.mark.parametrize("lead_time", ["14", "10-18"])
def test_a_small_dated_order_counts_as_an_undated_one_does(lead_time):
    given = {"sales": RANDOM, "lead_time": lead_time}
    dated, undated = (order_for({"on_hand": 100}, due=[(n, 20)], **given) for n in (13, None))
    assert dated.quantity == undated.quantity


def test_min_max_only_bridges_the_gap_until_a_late_lot():
    given = {"policy": "min-max", "order_cost": 60, "review_period": 1}
    alone, bridged = (order_for({"on_hand": 100}, due=due, **given) for due in ([], [(20, 900)]))
    assert alone.quantity > 300
    assert 90 < bridged.quantity <= 100


def test_shelf_life_limits_the_review_period_and_the_order():
    orders = orders_for(
        {"on_hand": 20, "shelf_life": "5d"},
        RANDOM,
        lead_time=2,
        review_period="1-30",
        order_cost=50,
    )
    assert orders.plan.row("A").measures.review_period <= 5
    assert orders.by_item["A"].quantity <= 5 * np.mean(RANDOM) + 1
    in_packs = orders_for({"on_hand": 0, "shelf_life": "5d", "pack_size": 500}, lead_time=2)
    assert "shelf life" in in_packs.hold(in_packs.plan.row("A"))


def test_a_suppliers_minimum_is_topped_up_with_what_is_needed_soonest():
    stock = {"due": 150, "soon": 220, "later": 900}
    values = {
        item: {"supplier": "Z", "on_hand": units, "unit_cost": 2, "minimum_order_value": 300}
        for item, units in stock.items()
    }
    orders = list_orders(make_plan(samples.project(dict.fromkeys(stock, STEADY), values, **WEEKLY)))
    (own,) = orders.suppliers
    assert (own.value, own.shortfall) == (120, 180)
    assert set(own.top_up) == {"due", "soon"}
    assert sum(own.top_up.values()) == 90
    assert "180 short of the minimum of 300" in shortfalls(orders)[0]


def test_lost_sales_orders_come_near_the_best_possible_cost():
    """Zipkin (2008): Poisson 5, p = 4, L = 2. The optimum costs 4.40, and the best level 4.64."""
    chances = np.array([exp(-5) * 5**k / factorial(k) for k in range(30)])
    demand = TYPED_DEMAND.read(";".join(f"{k}:{c:.15f}" for k, c in enumerate(chances)))
    given = {"lead_time": 2, "review_period": 1, "order_cost": 0, "holding_cost": 1}
    settings = Values.of(samples.texts(given | {"shortage_cost": 5, "unmet": "lost"}))
    plan = make_plan(Project(typed_demand=demand, settings=settings))
    (row,) = plan.rows
    buyer, path = Buyer(plan.catalogue, row), Path.of(plan.catalogue, row.item, row.terms)

    @cache
    def order(stock, coming):
        return buyer.purchase(Supply(stock, changes=(Change(1, coming, "order"),)), path).quantity

    stock, coming, costs = 5, 5, []
    for asked in np.random.default_rng(0).poisson(5, 100_000).tolist():
        costs.append(max(stock - asked, 0) + 4 * max(asked - stock, 0))
        stock, coming = max(stock - asked, 0) + coming, order(stock, coming)
    assert np.mean(costs) == pytest.approx(4.40, rel=0.015)


def test_the_replay_places_the_orders_that_the_plan_would():
    sales = [*RANDOM, *samples.sales(2, 14, mean=25)]
    settings = {"lead_time": 3, "review_period": 2, "unmet": "lost", "shortage_cost": 0.1}
    played = run_replay(samples.project({"A": sales}, **settings), 14).played["recommended"]
    stock, due = played.levels[0, 0], {}
    for number, asked in enumerate(sales[120:]):
        if number % 2 == 0:
            coming = [(n - number, units) for n, units in due.items()]
            due[number + 3] = order_for(
                {"on_hand": stock}, sales=RANDOM, due=coming, **settings
            ).quantity
        stock += due.pop(number, 0)
        assert played.net_stock[number, 0] == stock
        stock = max(stock - asked, 0)


def test_a_promotion_counts_on_its_own_days_of_a_month():
    values = {"A": {"on_hand": 0, "lead_time": "3d", "review_period": "1w"}}
    project = samples.project({"A": [304] * 24}, values, "month", today="2027-01-15")
    event = Event("leaflet", date(2027, 1, 15), date(2027, 1, 31), factor=3)
    order = list_orders(make_plan(replace(project, typed_events=(event,)))).by_item["A"]
    assert order.sum.expected == pytest.approx(3 * 100, rel=0.03)


def test_a_replayed_successor_meets_its_predecessors_sales():
    demand = {"old": [10] * 100 + [0] * 20, "new": [0] * 100 + [10] * 20}
    replay = run_replay(samples.project(demand, {"old": {"replaced_by": "new"}}), 40)
    assert list(replay.terms) == ["new"]
    assert replay.played["recommended"].counts["demand"].tolist() == [400]


@pytest.mark.parametrize(("recent", "held"), [(0, True), (10, False)])
def test_an_order_far_above_the_recent_sales_is_held(recent, held):
    order = order_for({"on_hand": 0}, sales=[10] * 57 + [recent] * 63)
    assert any("sold only 0 in the last 63 days" in hold for hold in order.holds) == held
