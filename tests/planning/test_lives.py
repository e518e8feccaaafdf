"""Successors, new items, the user's own forecast and booked demand, on synthetic sales."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core.planning.catalogue import Catalogue
from core.planning.plan import make_plan
from core.project.tables import OUT_OF_STOCK, Dated
from core.report.forecast_content import forecast_blocks
from tests import samples
from tests.planning.test_events import DAYS, day, event, models, project


def selling(mean, first=0, last=DAYS, seed=0, otherwise=0):
    sales = samples.sales(seed, DAYS, mean)
    return [units if first <= n < last else otherwise for n, units in enumerate(sales)]


def plan_of(demand, values, model="adaptive", events=(), **settings):
    return make_plan(project(demand, events, model, values, **settings))


@models
@pytest.mark.parametrize("blank", [0, math.nan])
def test_the_last_successor_takes_over_a_whole_family(model, blank):
    demand = {"A": selling(10, 0, 100, 1, blank), "B": selling(10, 100, otherwise=blank)}
    demand["C"] = selling(5, seed=2)
    values = {"A": {"replaced_by": "b"}, "B": {"replaced_by": "N"}, "C": {"replaced_by": "N"}}
    plan = plan_of(demand, values | {"N": {}}, model)
    assert plan.catalogue.predecessors == {"N": ("A", "B", "C")}
    assert [row.measures.order_up_to for row in plan.rows[:3]] == [0, 0, 0]
    assert plan.row("N").forecast == pytest.approx(14 * 15, rel=0.05)
    assert "history of A, B, C" in plan.row("N").why
    assert (plan.row("A").why, plan.row("N").abc_class) == ("Replaced by N.", "A")


def test_an_old_item_that_has_run_out_adds_nothing_to_its_successor():
    demand = {"A": selling(10, 0, 200), "B": selling(10, 200, seed=1)}
    events = [event(OUT_OF_STOCK, 200, 80, item="A"), event("fair", DAYS, item="A", factor=2)]
    plan = plan_of(demand, {"A": {"replaced_by": "B"}}, events=events)
    assert plan.row("B").forecast == pytest.approx(210, rel=0.05)


@pytest.mark.parametrize(
    ("links", "said"),
    [
        ({"A": "B", "B": "A"}, "A → B → A"),
        ({"A": "A"}, "circle"),
        ({"A": "Z"}, "'Z' is in no file"),
    ],
)
def test_a_successor_that_cannot_be_followed_loses_nothing(links, said):
    demand = {"A": selling(10), "B": selling(5)}
    plan = plan_of(demand, {item: {"replaced_by": to} for item, to in links.items()})
    assert said in plan.row("A").hold
    assert [row.measures for row in plan.rows] == [r.measures for r in plan_of(demand, None).rows]


def test_a_successor_is_looked_for_at_the_same_site():
    demand = {f"{item} @ {site}": selling(5) for item in "AB" for site in "XY"}
    plan = plan_of(demand, {"A @ Y": {"replaced_by": "B"}}, "empirical")
    assert plan.catalogue.predecessors == {"B @ Y": ("A @ Y",)}


@models
@pytest.mark.parametrize(
    ("own", "rate"),
    [
        ({"expected_demand": 30}, 30),
        ({"sells_like": "A"}, 10),
        ({"sells_like": "M"}, 10),
        ({"sells_like": "A", "expected_demand": 4}, 4),
    ],
)
def test_a_new_item_is_planned_with_a_wide_margin(model, own, rate):
    plan = plan_of({"A": selling(10)}, {"N": own, "M": {"sells_like": "A"}}, model)
    row, known = plan.row("N"), plan.row("A")
    assert row.forecast == pytest.approx(14 * rate, rel=0.05)
    assert 1.3 < row.measures.order_up_to / row.forecast < 2.6
    assert known.measures.order_up_to / known.forecast < 1.15
    assert row.why.startswith("New: planned on")
    assert model == "empirical" or forecast_blocks(plan.catalogue, row)


@models
def test_a_new_item_s_own_sales_take_over(model):
    rates = [
        plan_of(
            {"A": selling(10), "N": selling(40, DAYS - days)}, {"N": {"expected_demand": 10}}, model
        )
        .row("N")
        .mean_demand
        for days in (0, 2, 7, 28, 100)
    ]
    assert rates[:4] == sorted(rates[:4])
    assert rates[1] < 20
    assert rates[3:] == pytest.approx([40, 40], rel=0.15)


def test_an_item_with_nothing_to_copy_says_so():
    values = {"M": {"sells_like": "N"}, "N": {"sells_like": "M"}, "O": {"sells_like": "Z"}}
    skipped = plan_of({"A": selling(10)}, values | {"P": {"expected_demand": "x"}}).skipped
    assert "no demand to copy" in skipped["M"]
    assert "'Z', which is in no file" in skipped["O"]
    assert "Expected demand" in skipped["P"]


@models
@pytest.mark.parametrize("sales", [selling(10), selling(10, 0, 60), [7] * DAYS, [0] * DAYS])
@pytest.mark.parametrize("rate", [0, 0.5, 50])
def test_your_own_forecast_replaces_the_level(model, sales, rate):
    demand, events = {"A": sales, "B": selling(3)}, [event("fair", DAYS, factor=2)]
    row = plan_of(demand, {"A": {"own_forecast": rate}}, model, events).row("A")
    assert row.forecast == pytest.approx(21 * rate, rel=0.01)
    assert 0.9 * row.forecast <= row.measures.order_up_to <= 3 * row.forecast
    assert f"your forecast of {rate} a day" in row.why


def test_what_was_learned_outlasts_a_new_figure_but_not_a_new_successor():
    made = project({"A": selling(10), "B": selling(5)}, [], values={"N": {"expected_demand": 3}})
    first = Catalogue(made).learned
    figures = made.with_overrides([("N", "expected_demand", "9"), ("A", "own_forecast", "2")])
    assert Catalogue(figures, earlier=first).forecast is first.forecast
    replaced = made.with_overrides([("A", "replaced_by", "B")])
    assert Catalogue(replaced, earlier=first).forecast is not first.forecast


def test_demand_after_the_order_date_is_booked_and_not_history():
    demand = {"A": selling(10) + [0] * 12 + [300], "B": selling(5) + [0] * 13}
    made = project(demand, [], today=day(DAYS + 3))
    aside = (Dated("A", day(DAYS + 5), 7), Dated("B", day(DAYS), 9))
    catalogue = Catalogue(replace(made, demand=replace(made.demand, booked=aside)))
    assert np.array_equal(catalogue.history.demand, [selling(10), selling(5)])
    assert catalogue.start.gap == 3
    assert catalogue.booked == {"A": [aside[0], Dated("A", day(DAYS + 12), 300)]}


def test_an_order_date_before_nearly_all_sales_keeps_them_as_history():
    catalogue = Catalogue(project({"A": selling(10)}, [], today=day(5)))
    assert (catalogue.history.demand.shape, catalogue.booked) == ((1, DAYS), {})


@pytest.mark.parametrize("model", ["adaptive", "empirical"])
def test_a_week_s_figure_given_as_a_day_s_forecast_is_held(model):
    values = {"weekly": {"own_forecast": 140}, "doubled": {"own_forecast": 40}}
    plan = plan_of(dict.fromkeys(values, [20] * DAYS), values, model)
    assert "per day, and is 7 times its best week" in plan.row("weekly").hold
    assert plan.row("doubled").hold is None
