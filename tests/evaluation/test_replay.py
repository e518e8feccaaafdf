"""The replay decides from the past alone, and moves stock as a plain loop does."""

import math
from statistics import NormalDist, mean, variance

import numpy as np
import pytest

from core.errors import InputError
from core.evaluation.replay.run import run_replay
from core.planning.plan import make_plan
from tests import samples

DEMAND = {
    "A": samples.sales(1, 120, 6),
    "B": samples.sales(2, 120, 0.7),
    "late": [0] * 85 + samples.sales(3, 35),
}


@pytest.mark.parametrize(
    "settings",
    [{}, {"demand_model": "adaptive"}, {"warehouse_space": 30, "fill_rate": "A:99,B:95,C:90"}],
)
def test_changing_later_demand_changes_no_earlier_decision(settings):
    changed = {
        item: sales[:80] + [units + 40 for units in sales[80:]] for item, sales in DEMAND.items()
    }
    values = {"A": {"current_level": 30, "pack_size": 6}}
    first, second = (
        run_replay(samples.project(d, values, replan_every=20, **settings), 60)
        for d in (DEMAND, changed)
    )
    assert set(first.played) == {"recommended", "without_packs", "current", "normal", "paper"}
    for name, played in first.played.items():
        other = second.played[name]
        assert np.array_equal(played.levels[:2], other.levels[:2])
        assert np.array_equal(played.reviews[:2], other.reviews[:2])
        assert np.array_equal(played.net_stock[:21], other.net_stock[:21])
    assert (first.played["recommended"].levels[2] < second.played["recommended"].levels[2]).all()


def test_each_decision_is_the_plan_of_that_day():
    replay = run_replay(samples.project(DEMAND, replan_every=30), 60)
    for number, day in enumerate((60, 90)):
        past = {item: sales[:day] for item, sales in DEMAND.items()}
        for name, model in (("recommended", "exact"), ("paper", "pb")):
            row = make_plan(samples.project(past, model=model)).row("A")
            assert replay.played[name].levels[number, 0] == row.measures.order_up_to
            assert replay.played[name].reviews[number, 0] == row.measures.review_period


def test_a_plain_loop_gives_the_same_costs():
    values = {"A": {"current_level": 30, "current_review": 3}}
    replay = run_replay(
        samples.project(DEMAND, values, lead_time=2, capacity=12, replan_every=25), 60
    )
    for name, outcome in replay.outcomes(["A"]).items():
        played, due = replay.played[name], {}
        net = position = played.levels[0, 0]
        last, orders, own, rented, short = -math.inf, 0, 0, 0, 0
        for day, asked in enumerate(DEMAND["A"][60:]):
            level, review = played.levels[day // 25, 0], played.reviews[day // 25, 0]
            if day - last >= review:
                last = day
                if level > position:
                    due[day + 2], position, orders = level - position, level, orders + 1
            net += due.get(day, 0)
            shelf = max(net, 0)
            own, rented = own + min(shelf, 12), rented + max(shelf - 12, 0)
            short += max(asked - shelf, 0)
            net, position = net - asked, position - asked
        parts = (
            outcome.ordering_cost,
            outcome.holding_cost,
            outcome.overflow_cost,
            outcome.shortage_cost,
        )
        assert parts == pytest.approx((0.2 * orders, 0.0119 * own, 0.0238 * rented, 8 * short))
        assert outcome.fill_rate == pytest.approx(1 - short / sum(DEMAND["A"][60:]))
    assert (replay.played["current"].levels[:, 0] == 30).all()
    assert (replay.played["current"].reviews[:, 0] == 3).all()


def test_the_normal_formula_is_the_textbooks():
    replay = run_replay(samples.project(DEMAND, review_period=7, replan_every=60), 60)
    past, z = DEMAND["A"][:60], NormalDist().inv_cdf(1 - 0.0119 * 7 / 8)
    level = mean(past) * 8.4 + z * math.sqrt(variance(past) * 8.4 + mean(past) ** 2 * 0.44)
    assert replay.played["normal"].levels[0, 0] == math.ceil(level)


def test_current_levels_are_compared_only_on_the_items_that_have_one():
    replay = run_replay(samples.project(DEMAND, {"A": {"current_level": 30}}))
    assert "current" not in replay.outcomes(list(replay.terms))
    assert replay.outcomes(replay.with_current)["current"].promised_fill_rate is None


@pytest.mark.parametrize(("demand", "length"), [({"A": [1, 2]}, None), (DEMAND, 119)])
def test_too_little_history_is_refused(demand, length):
    with pytest.raises(InputError, match="history has"):
        run_replay(samples.project(demand), length)


def test_wide_lead_times_keep_their_mean_at_a_short_review_period():
    demand = {str(number): [1] * 90 for number in range(400)}
    project = samples.project(demand, lead_time="5:0.8,30:0.2", review_period=1)
    played = run_replay(project.with_setting("replan_every", "60"), 60).played["recommended"]
    on_order = played.levels[0] - played.net_stock[-1]  # a unit for each period of lead time
    assert on_order.mean() == pytest.approx(10, abs=1.5)
