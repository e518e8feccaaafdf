"""Events, on synthetic sales whose level and effects are known."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from core.evaluation.replay.run import run_replay
from core.planning.catalogue import Catalogue
from core.planning.plan import make_plan
from core.project.tables import CLOSED, OUT_OF_STOCK, Event
from core.report.forecast_content import sales_chart
from tests import samples
from tests.samples import expected_units

DAYS = 280
STARTS = (30, 90, 150, 210, 266)
models = pytest.mark.parametrize("model", ["adaptive", "empirical"])


def day(number):
    return samples.FIRST_DAY.item() + timedelta(number)


def event(name, first, days=7, **more):
    return Event(name, day(first), day(first + days - 1), **more)


def project(demand, events, model="adaptive", values=None, period="day", **settings):
    periods = len(next(iter(demand.values())))
    usual = {"lead_time": "7d", "review_period": "7d", "fill_rate": "95%", "demand_model": model}
    usual["today"] = day(periods * (7 if period == "week" else 1))
    made = samples.project(demand, values, period, **usual | settings)
    return replace(made, typed_events=tuple(events))


def promoted(factors, starts=STARTS, mean=20, seed=0):
    means = np.full(DAYS, float(mean))
    for start, factor in zip(starts, np.broadcast_to(factors, len(starts)), strict=True):
        means[start : start + 7] *= factor
    return np.random.default_rng(seed).poisson(means).tolist()


def leaflets(starts=STARTS, **more):
    return [event("leaflet", start, **more) for start in starts]


def forecast(*given, item="A", **settings):
    return make_plan(project(*given, **settings)).row(item).forecast


@models
def test_past_promotions_leave_the_level_but_not_the_chart(model):
    sales = promoted(4)
    plan = make_plan(project({"A": sales}, leaflets(), model))
    row = plan.row("A")
    assert row.forecast == pytest.approx(14 * 20, rel=0.05)
    assert row.measures.order_up_to < 14 * 20 + 3 * np.sqrt(14 * 20)
    assert (row.hold, row.profile.largest) == (None, max(sales))
    assert sales_chart(plan.catalogue, "A", row).series[0].y.sum() == sum(sales)


@models
def test_a_promotion_ahead_does_what_past_ones_of_its_name_did(model):
    plan = make_plan(project({"A": promoted(3)}, [*leaflets(), event("Leaflet", DAYS + 7)], model))
    row = plan.row("A")
    assert row.forecast == pytest.approx(7 * 20 + 7 * 60, rel=0.06)
    assert row.forecast < row.measures.order_up_to < row.ceiling
    assert f"Leaflet {day(DAYS + 7)} to {day(DAYS + 13)}" in row.why
    by_week = expected_units(plan.catalogue, "A", row.terms, 21).reshape(3, 7).sum(axis=1)
    assert by_week == pytest.approx([140, 420, 140], rel=0.07)


@models
@pytest.mark.parametrize("sales", [promoted(1), [20] * DAYS])
@pytest.mark.parametrize(
    ("events", "days"),
    [
        ([event("fair", DAYS + 10, factor=5)], 10 + 4 * 5),
        ([event("fair", DAYS, factor=0.5)] * 2, 7 + 3.5),
        ([event("fair", DAYS, factor=2, item="A"), event("fair", DAYS, factor=9)], 7 + 14),
        ([event("fair", DAYS, factor=2), event("heat", DAYS, factor=3)], 7 + 42),
        ([event(CLOSED, DAYS + 2, 4)], 10),
        ([event(CLOSED, DAYS, 30)], 0),
        ([event(CLOSED, DAYS, supplier="Acme"), event(OUT_OF_STOCK, DAYS)], 14),
        ([event("fair", DAYS + 14, factor=5), event("fair", DAYS, factor=5, item="B")], 14),
    ],
)
def test_events_ahead_count_by_their_days(model, sales, events, days):
    values = {"A": {"supplier": "Acme"}}
    plain = forecast({"A": sales}, [], model)
    assert forecast({"A": sales}, events, model, values) == pytest.approx(plain * days / 14, 0.01)


def test_a_large_factor_lifts_the_ceiling_and_the_chart():
    plan = make_plan(project({"A": promoted(1)}, [event("fair", DAYS, 14, factor=10)]))
    row = plan.row("A")
    assert 2700 < row.measures.order_up_to < row.ceiling
    _, band, line = sales_chart(plan.catalogue, "A", row).series
    assert line.y[:3] == pytest.approx([1400, 1400, 140], rel=0.05)
    assert band.base[0] < line.y[0] < band.y[0]


def test_a_supplier_s_event_concerns_its_items():
    values = {"A": {"supplier": "Acme Ltd."}, "B": {"supplier": "Other"}}
    events = [event("fair", DAYS, 14, supplier="ACME LTD", factor=2), event("x", 0, item="Z")]
    plan = make_plan(project({"A": promoted(1), "B": promoted(1)}, events, values=values))
    assert plan.row("A").forecast == pytest.approx(2 * plan.row("B").forecast)
    assert any("not in the plan: Z" in note for note in plan.notes)


def test_an_item_with_few_promotions_follows_the_others_and_one_with_many_itself():
    demand = {f"P{n}": promoted(3, seed=n) for n in range(12)}
    events = [own for item in [*demand, "own"] for own in leaflets(item=item)]
    demand |= {"own": promoted(6), "never": promoted(1), "slow": promoted(0, [30], mean=0.1)}
    events += [event("leaflet", 30, item="slow")]
    ahead = make_plan(project(demand, [*events, event("leaflet", DAYS, 14)], "empirical"))
    usual = make_plan(project(demand, events, "empirical"))
    factors = [ahead.row(i).forecast / usual.row(i).forecast for i in ("own", "never", "slow")]
    assert factors[:2] == pytest.approx([6, (12 * 3 + 6) / 13], rel=0.08)
    assert 2.5 < factors[2] < factors[1]  # it sold none where two were to be expected


@models
def test_an_effect_that_has_varied_takes_more_safety_stock(model):
    events = [*leaflets(), event("leaflet", DAYS + 7)]
    steady, varied = (
        make_plan(project({"A": promoted(factors)}, events, model)).row("A")
        for factors in (3, [1.5, 4.5, 3, 1.5, 4.5])
    )
    assert varied.forecast == pytest.approx(steady.forecast, rel=0.1)
    assert varied.safety_stock > steady.safety_stock + 50


def test_events_that_coincide_share_one_rise():
    events = [event(name, start) for name in "ab" for start in (*STARTS, DAYS)]
    assert forecast({"A": promoted(3)}, events) == pytest.approx(140 + 420, rel=0.07)


def test_an_event_with_no_factor_and_no_past_holds_the_line():
    plan = make_plan(project({"A": promoted(1)}, [event("fair", DAYS + 3)]))
    assert "'fair'" in plan.row("A").hold
    assert any("not in the forecast: fair" in note for note in plan.notes)
    assert not make_plan(project({"A": promoted(1)}, [event("fair", DAYS + 40)])).row("A").hold


@models
def test_part_of_a_week_counts_by_its_share(model):
    weeks = np.reshape(promoted(3, mean=100), (-1, 7)).sum(axis=1).tolist()
    events = [event("leaflet", start + n, 1) for start in STARTS for n in range(7)]
    events += [event("leaflet", DAYS + 12)]
    found = forecast({"A": weeks}, events, model, period="week")
    assert found == pytest.approx(12 * 100 + 2 * 300, rel=0.04)


def test_a_plan_on_days_sees_where_in_the_month_an_event_lies():
    months, today = {"A": samples.sales(0, 12, 3000)}, "2026-01-11"
    over, soon, late = (
        forecast(months, [event("fair", 360 + first, factor=3)], period="month", today=today)
        for first in (0, 12, 24)
    )
    assert (soon / over, late / over) == pytest.approx((2, 1), rel=0.02)


@models
def test_a_closure_is_no_fall_in_demand(model):
    sales = promoted(0, (100, 107, 266, 273))
    row = make_plan(project({"A": sales}, [event(CLOSED, n, 14) for n in (100, 266)], model)).row(
        "A"
    )
    assert (row.forecast, row.hold) == (pytest.approx(280, rel=0.05), None)


@models
@pytest.mark.parametrize("mean", [3, 300])
def test_sold_out_periods_had_at_least_what_they_sold(model, mean):
    rng = np.random.default_rng(1)
    demand = rng.negative_binomial(6, 6 / (6 + mean), (8, 104))
    stock = np.round(mean * rng.uniform(0, 2.4, demand.shape))
    sales = {str(n): row for n, row in enumerate(np.minimum(demand, stock))}
    out = np.argwhere(demand >= stock).tolist()
    events = [event(OUT_OF_STOCK, 7 * week, item=str(n)) for n, week in out]
    plan = make_plan(project(sales, events, model, period="week"))
    # The sales themselves are a fifth lower, and so are those of the weeks in stock.
    assert np.mean([row.mean_demand for row in plan.rows]) == pytest.approx(demand.mean(), 0.07)


def test_what_was_learned_lasts_until_a_past_event_changes():
    def learned(events, earlier=None, supplier="Acme", **settings):
        made = project({"A": promoted(3)}, events, values={"A": {"supplier": supplier}}, **settings)
        return Catalogue(replace(made, demand=demand), earlier=earlier).learned

    demand, events = project({"A": promoted(3)}, []).demand, leaflets(supplier="Acme")
    first = learned(events)
    assert learned([*events, event("x", DAYS)], first, order_cost=9).forecast is first.forecast
    assert learned(events[1:], first).forecast is not first.forecast
    assert learned(events, first, supplier="Other").forecast is not first.forecast


def test_a_replay_knows_the_events_but_not_the_later_sales():
    def levels(sales, events):
        played = run_replay(project({"A": sales}, events, replan_every="7d"), length=28)
        return played.played["recommended"].levels[:, 0].tolist()

    sales = promoted(3)
    known = levels(sales, leaflets())
    assert known[1] > 1.7 * known[0]
    assert levels(sales[:266] + [900] * 14, leaflets())[:3] == known[:3]


def test_lumpy_sales_do_not_inflate_an_effect():
    rng = np.random.default_rng(2)
    weeks = rng.random((200, 40)) < 0.15
    orders = rng.poisson(0.5 * np.where(weeks, 2, 1))
    sales = np.round(orders * rng.lognormal(2, 1.2, orders.shape))
    events = [event("leaflet", 7 * week, item=str(n)) for n, week in np.argwhere(weeks).tolist()]
    made = project({str(n): row for n, row in enumerate(sales)}, events, "empirical", period="week")
    factors = Catalogue(made).learned.effects["leaflet"].factors
    assert factors.mean() == pytest.approx(2, rel=0.15)
    assert factors.max() < 4
