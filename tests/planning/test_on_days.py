"""Times in plain units, and items that are planned on days from weeks or months."""

from datetime import date

import numpy as np
import pytest

from core.evaluation.item_analysis import try_policy
from core.evaluation.replay.run import run_replay
from core.forecast.by_day import shared_out
from core.model.distribution import Demand
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from core.project.entries import texts_of
from core.project.period_change import converted
from core.project.periods import Scale
from core.report.plan_content import recommendations, sentence
from tests import samples

MONTHS = samples.sales(1, 24, mean=300)
DAYS = 365.25 / 12


@pytest.mark.parametrize(
    ("period", "typed", "bare"),
    [
        ("day", ("2 weeks", "1w"), (14, 7)),
        ("week", ("14d", "7 days"), (2, 1)),
        ("month", ("1y", "3m"), (12, 3)),
        ("working day", ("2w", "1 week"), (10, 5)),
    ],
)
def test_a_time_means_the_same_in_any_unit(period, typed, bare):
    first, second = (
        make_plan(
            samples.project({"A": MONTHS}, None, period, lead_time=lead, review_period=review)
        )
        for lead, review in (typed, bare)
    )
    assert first.rows[0].measures == second.rows[0].measures


@pytest.mark.parametrize("days", [7, DAYS])
@pytest.mark.parametrize(
    "history", [MONTHS, [0, 0, 0, 40, 0, 3], [280, 300, 320], [0, 1, 0, 0], [2.5, 9.1, 30.3]]
)
def test_days_share_out_the_mean_and_the_variance(history, days):
    demand = Demand.observed(np.array(history, dtype=float))
    daily = shared_out(demand, days)
    assert daily.mean * days == pytest.approx(np.mean(history))
    assert daily.variance * days == pytest.approx(
        max(np.var(history), min(np.mean(history), 0.26)), rel=0.08
    )


@pytest.mark.parametrize("model", ["empirical", "adaptive"])
def test_monthly_sales_can_be_ordered_weekly(model):
    values = {"A": {"on_hand": 100, "lead_time": "10d", "review_period": "1w"}, "B": {}}
    settings = {"fill_rate": "98%", "today": "2027-01-01", "demand_model": model, "lead_time": 1}
    orders = list_orders(
        make_plan(samples.project({"A": MONTHS, "B": MONTHS}, values, "month", **settings))
    )
    row, order = orders.plan.row("A"), orders.by_item["A"]
    assert row.forecast == pytest.approx(17 * 300 / DAYS, rel=0.05)
    assert 0 < row.safety_stock < 40
    assert (row.review_periods, order.next_review) == (pytest.approx(7 / DAYS), date(2027, 1, 8))
    assert row.mean_demand == pytest.approx(300, rel=0.05)
    assert sentence(row, orders.plan.catalogue.words).startswith("Every 7 days")
    assert not orders.plan.row("B").terms.scale.on_days
    assert recommendations(orders).columns[1].unit == "days"


def test_costs_on_days_are_still_per_period():
    settings = {"lead_time": "10d", "review_period": "1w", "order_cost": 5, "holding_cost": 0.3}
    plan = make_plan(samples.project({"A": MONTHS}, None, "month", **settings))
    found = plan.rows[0].measures
    assert found.ordering_cost == pytest.approx(5 * DAYS / 7)
    assert found.holding_cost == pytest.approx(0.3 * found.on_hand)
    assert found.shortage_cost == pytest.approx(8 * (1 - found.fill_rate) * np.mean(MONTHS))
    simulated = try_policy(plan.catalogue, plan.rows[0], periods=200_000).estimates["total_cost"]
    assert simulated.value == pytest.approx(found.total_cost, rel=0.01)


@pytest.mark.parametrize(
    "shared",
    [
        {"fill_rate": "95%", "fill_rate_scope": "catalogue"},
        {"shared_review": "yes"},
        {"warehouse_space": 400},
    ],
)
def test_items_on_days_and_on_months_share_what_they_must(shared):
    values = {"A": {"lead_time": "10d", "supplier": "Z"}, "B": {"supplier": "Z"}}
    demand = {"A": MONTHS, "B": samples.sales(2, 24, mean=40)}
    plan = make_plan(samples.project(demand, values, "month", lead_time=1, **shared))
    assert [row.review_periods for row in plan.rows] == [1, 1]
    assert all(pool.reached == pytest.approx(plan.fill_rate) for pool in plan.pools.values())
    assert not plan.split or plan.split.total_cost == pytest.approx(plan.total("total_cost"))


def test_a_replay_on_days_counts_holding_by_the_period():
    settings = {"lead_time": "3d", "review_period": "1w", "holding_cost": 0.3}
    outcome = run_replay(samples.project({"A": MONTHS}, None, "month", **settings), 6).outcomes(
        ["A"]
    )
    ours = outcome["recommended"]
    assert ours.holding_cost == pytest.approx(0.3 * 6 * ours.on_hand, rel=0.01)
    assert ours.orders == 26
    assert ours.fill_rate > 0.99


def test_changing_the_period_converts_what_was_typed():
    typed = {"lead_time": "7:0.5,14:0.5", "review_period": "7-28", "holding_cost": 0.01}
    project = samples.project({"A": MONTHS}, None, "week", **typed, replan_every="4w")
    project = project.with_overrides([("A", "overflow_cost", "0.05")])
    project, (note,) = converted(project, Scale("day"))
    assert texts_of(project.settings.own) == {
        "demand_model": "empirical",
        "lead_time": "7d:0.5; 14d:0.5",
        "review_period": "7d-28d",
        "holding_cost": "0.07",
        "replan_every": "4w",
    }
    assert project.values_of("A").overflow_cost.amount == pytest.approx(0.35)
    assert project.settings.lead_time.lead_time(project.scale).pairs == [(1, 0.5), (2, 0.5)]
    assert "holding cost 0.07" in note
