"""Orders where several of the dates and rules meet. Ten sell each day, unless a test says not."""

import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core.ordering.order_list import list_orders
from core.ordering.schedule import Calendar
from core.planning.plan import make_plan
from core.project.tables import CLOSED, Dated, Event
from tests import samples
from tests.ordering.test_dated import RANDOM, STEADY, TODAY, WEEKLY, day, order_for, orders_for


def succession(old, booked=(), lots=(), new=(("on_hand", 0),)):
    values = {"old": {"replaced_by": "new"} | old, "new": dict(new)}
    project = samples.project({"old": STEADY, "new": [0] * 120}, values, **WEEKLY)
    booked, lots = (tuple(Dated("old", day(n), u) for n, u in own) for own in (booked, lots))
    project = replace(
        project,
        demand=replace(project.demand, booked=booked),
        items=replace(project.items, lots=lots),
    )
    return list_orders(make_plan(project)).by_item


def test_a_successor_cannot_use_old_stock_that_has_expired():
    assert succession({"on_hand": 100}, lots=[(-1, 80)])["new"].quantity == 210 - 20


def test_a_successor_that_is_on_no_stock_sheet_yet_is_ordered_and_held():
    order = succession({"on_hand": 100}, new=())["new"]
    assert (order.quantity, len(order.holds)) == (210 - 100, 1)


def test_old_stock_that_is_reserved_serves_the_old_booked_orders():
    orders = succession({"on_hand": 100, "reserved": 30}, booked=[(3, 130)])
    assert orders["new"].quantity == 210 + 130 - 100
    assert (orders["old"].run_out_risk, orders["old"].holds) == (0, ())


@pytest.mark.parametrize("model", ["empirical", "adaptive"])
@pytest.mark.parametrize("on_hand", [0, 10])
def test_an_item_with_only_booked_orders_is_ordered_for_them(model, on_hand):
    order = order_for({"on_hand": on_hand}, sales=[0] * 120, booked=[(18, 300)], demand_model=model)
    assert (order.quantity, order.state) == (300 - on_hand, "order")


@pytest.mark.parametrize(("booked", "held"), [(300, True), (100, False)])
def test_a_discontinued_item_that_cannot_meet_its_booked_orders_is_held(booked, held):
    order = order_for({"on_hand": 100, "status": "discontinued"}, booked=[(18, booked)])
    assert order.quantity == 0
    assert any("exceed its stock by 200" in hold for hold in order.holds) == held


@pytest.mark.parametrize(("due", "owed"), [(1, 210), (9, 290), (13, 300), (18, 300)])
def test_under_lost_sales_a_booked_order_finds_only_what_is_left(due, owed):
    assert order_for({"on_hand": 100}, booked=[(due, 300)], unmet="lost").quantity == owed + 70


def test_under_lost_sales_a_long_closure_is_not_ordered_for():
    order = order_for({"on_hand": 100}, closed=[(10, 59)], unmet="lost")
    assert (order.sum.lost, order.quantity) == (500, 30)  # days 60 to 63


@pytest.mark.parametrize(
    ("event", "on_hand", "risk"),
    [
        (Event(CLOSED, day(14), day(20)), 100, 1),
        (Event("leaflet", day(14), day(20), factor=3), 150, 0),
    ],
)
def test_an_event_after_the_delivery_does_not_change_the_risk_before_it(event, on_hand, risk):
    project = samples.project({"A": STEADY}, {"A": {"on_hand": on_hand}}, **WEEKLY)
    order = list_orders(make_plan(replace(project, typed_events=(event,)))).by_item["A"]
    assert order.run_out_risk == pytest.approx(risk, abs=0.01)


@pytest.mark.parametrize("policy", ["order-up-to", "min-max", "fixed-lot"])
@pytest.mark.parametrize("lead_time", ["14", "7:0.5,21:0.5"])
def test_under_lost_sales_a_placed_order_leaves_nothing_to_order(policy, lead_time):
    given = {"sales": RANDOM, "unmet": "lost", "policy": policy, "lead_time": lead_time}
    first = orders_for({"on_hand": 20}, **given).by_item["A"]
    placed = [((first.arrives - TODAY).days, first.quantity)]
    assert first.quantity > 0
    assert orders_for({"on_hand": 20}, due=placed, **given).by_item["A"].quantity == 0


def test_no_risk_is_a_plain_zero():
    risk = order_for({"on_hand": 0}, due=[(0, 300)]).run_out_risk
    assert (risk, math.copysign(1, risk)) == (0, 1)


def test_days_of_cover_count_the_weekends_where_they_fall():
    history = samples.project({"A": STEADY}, {}, "working day").demand.history
    friday = Calendar(history, date(2025, 5, 9))
    assert [friday.days_until(steps) for steps in (0.5, 1, 5.5)] == [0.5, 3, 7.5]


@pytest.mark.parametrize("months", [1, 1.4, 2, 3])
def test_an_order_due_when_it_says_is_no_sooner_than_a_new_one(months):
    calendar = Calendar(samples.project({"A": [304] * 24}, {}, "month").demand.history, TODAY)
    assert months <= calendar.due_in(calendar.delivery_day(months)) < months + 1 / 30


@pytest.mark.parametrize("unmet", ["backlog", "lost"])
@pytest.mark.parametrize(("weekly", "slack"), [([70, 70], 0), ([69, 71], 15)])
def test_steady_weeks_cover_a_closure_that_ends_in_midweek(unmet, weekly, slack):
    values = {"A": {"on_hand": 150, "supplier": "Z"}}
    given = {"lead_time": 2, "review_period": 1, "today": TODAY, "unmet": unmet}
    project = samples.project({"A": weekly * 8}, values, "week", **given)
    closed = Event(CLOSED, day(18), day(29), supplier="Z")
    order = list_orders(make_plan(replace(project, typed_events=(closed,)))).by_item["A"]
    assert 300 - 150 <= order.quantity <= 300 - 150 + slack


@pytest.mark.parametrize(("later", "lead_time", "on_hand"), [(0, 3, 32), (3, 2, 75)])
def test_the_risk_is_that_of_the_weekdays_ahead(later, lead_time, on_hand):
    week, random = np.array([10, 10, 10, 40, 40, 10, 10]), np.random.default_rng(0)
    sales = random.poisson(np.tile(week, 53)[: 364 + later]).tolist()
    given = {"lead_time": lead_time, "today": day(364 - 120 + later), "demand_model": "adaptive"}
    orders = orders_for({"on_hand": on_hand}, sales=sales, **given)
    forecast = orders.plan.catalogue.ordinary_units("A", orders.plan.row("A").terms, lead_time)
    assert forecast.sum() == pytest.approx(week[later : later + lead_time].sum(), rel=0.1)
    risk = (random.poisson(forecast.sum(), 100_000) > on_hand).mean()
    assert orders.by_item["A"].run_out_risk == pytest.approx(risk, abs=0.08)
