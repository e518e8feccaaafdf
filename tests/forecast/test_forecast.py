"""The adaptive demand model on synthetic histories whose true process is known."""

import math
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
import pytest

from core.forecast.fit import fit_forecast
from core.forecast.outlook import Window
from core.forecast.reasons import forecast_notes
from core.model.distribution import Demand, LeadTime
from core.model.problem import Costs, Problem
from core.model.search.one_item import price, solve
from core.project.history import History
from core.project.periods import PERIODS_PER_YEAR

LEAD, REVIEW = 2, 7
HORIZON = LEAD + REVIEW
NAN = math.nan


def history_of(demand, period="day"):
    demand = np.atleast_2d(np.array(demand, dtype=float))
    return History(tuple(f"item {row}" for row in range(len(demand))), demand, period, None)


def fitted(demand, period="day"):
    return fit_forecast(history_of(demand, period))


def ahead(forecast, row, horizon):
    """The demand to plan on for the next `horizon` periods."""
    return forecast.outlook(row).need(Window(0, LeadTime.of([(0, 1)]), horizon)).demand


def problem(demand):
    return Problem(demand, LeadTime.of([(LEAD, 1)]), Costs(0, 0.0119, 4, 0.0119))


def policy(demand):
    return solve(problem(demand), [REVIEW]).measures


def poisson(rate):
    top = int(rate + 8 * math.sqrt(rate) + 8)
    return Demand.of(
        (k, math.exp(k * math.log(rate) - rate - math.lgamma(k + 1))) for k in range(top)
    )


def outcome(demand, rate):
    """What the policy planned on `demand` does when demand is really Poisson."""
    return price(problem(poisson(rate)), policy(demand).order_up_to, REVIEW).measures


def wandering(items, periods, seed=0):
    """Poisson demand whose rate is a random walk, and that rate."""
    rng = np.random.default_rng(seed)
    rates = 6 * np.exp(np.cumsum(rng.normal(0, 0.04, (items, periods)), axis=1))
    return rng.poisson(rates).astype(float), rates


@pytest.mark.parametrize(
    ("demand", "units"),
    [
        ([5, 5], 5),
        ([5] * 400, 5),
        ([0.25] * 30, 0.25),
        ([NAN, 3e6, 3e6, NAN], 3e6),
        ([0] * 50 + [7] * 50, 7),
    ],
)
def test_constant_demand_needs_no_safety_stock(demand, units):
    assert policy(ahead(fitted(demand), 0, HORIZON)).order_up_to == units * HORIZON


def test_a_constant_item_stays_constant_among_drifting_ones():
    demand, _ = wandering(20, 200)
    demand[3] = 4
    fit = fitted(demand)
    assert policy(ahead(fit, 3, 500)).order_up_to == 4 * HORIZON
    assert fit.outlook(3).forecast(0, 30, 1) == pytest.approx(4)


@pytest.mark.parametrize("rate", [0.1, 20])
@pytest.mark.parametrize(("fits", "items"), [(10, 1), (1, 30)])
def test_independent_demand_costs_about_what_the_empirical_model_does(rate, fits, items):
    rng = np.random.default_rng(1)
    adaptive = empirical = 0
    for demand in rng.poisson(rate, (fits, items, 300)).astype(float):
        fit = fitted(demand)
        for row, past in enumerate(demand):
            adaptive += outcome(ahead(fit, row, HORIZON), rate).total_cost
            empirical += outcome(Demand.observed(past), rate).total_cost
    assert adaptive <= 1.03 * empirical


def test_a_lone_sale_in_the_last_period_is_no_launch():
    assert ahead(fitted([0] * 35 + [1], "month"), 0, 2).mean < 2 / 36


def test_a_catalogue_of_rare_sales_keeps_each_item_near_its_own_mean():
    demand = np.random.default_rng(10).poisson(0.03, (200, 36))
    demand = demand[demand.any(axis=1)]
    fit = fitted(demand, "month")
    means = [ahead(fit, row, 2).mean for row in range(len(demand))]
    assert np.median(np.abs(means / demand.mean(axis=1) - 1)) < 0.15


def test_a_long_steady_history_is_planned_as_it_stands():
    demand = np.random.default_rng(9).choice([0, 12, 24], 1820)
    plan, plain = ahead(fitted(demand), 0, HORIZON), Demand.observed(demand.astype(float))
    assert plan.mean == pytest.approx(demand.mean(), rel=1e-4)
    true = price(problem(plain), policy(plan).order_up_to, REVIEW).measures
    assert true.total_cost <= 1.03 * policy(plain).total_cost


def test_drifting_demand_costs_less_and_gets_the_promised_fill_rate():
    demand, rates = wandering(100, 315)
    past, later = demand[:, :300], rates[:, -1]
    fit = fitted(past)
    plans = [ahead(fit, row, HORIZON) for row in range(len(past))]
    got = list(map(outcome, plans, later))
    plain = list(map(outcome, map(Demand.observed, past), later))
    assert sum(m.total_cost for m in got) < 0.6 * sum(m.total_cost for m in plain)
    promised = np.average([policy(plan).fill_rate for plan in plans], weights=later)
    assert promised == pytest.approx(
        np.average([m.fill_rate for m in got], weights=later), abs=0.01
    )


@pytest.mark.parametrize(("before", "after"), [(20, 40), (40, 10), (0, 10)])
def test_a_single_item_follows_a_new_level(before, after):
    demand = np.random.default_rng(2).poisson([before] * 300 + [after] * 60)
    assert ahead(fitted(demand), 0, HORIZON).mean == pytest.approx(after, rel=0.25)


def test_an_item_that_has_stopped_selling_holds_nothing():
    demand = np.random.default_rng(3).poisson([10] * 100 + [0] * 1900)
    plan = ahead(fitted(demand), 0, HORIZON)
    assert policy(plan).order_up_to == 0


@pytest.mark.parametrize("when", [100, -1])
def test_one_huge_order_does_not_set_the_level(when):
    demand = np.random.default_rng(4).poisson(10, 300)
    demand[when] = 1_000_000
    fit = fitted(demand)
    assert policy(ahead(fit, 0, HORIZON)).order_up_to < 1.5 * policy(poisson(10)).order_up_to
    assert any("one-off" in note for note in forecast_notes(fit))


def test_unknown_periods_are_not_zeros():
    rng = np.random.default_rng(5)
    demand = rng.poisson(np.linspace(10, 30, 400)).astype(float)
    demand[rng.random(400) < 0.5] = NAN
    demand[-10:] = NAN
    assert ahead(fitted(demand), 0, HORIZON).mean == pytest.approx(30, rel=0.15)


@pytest.mark.parametrize(("months", "coming"), [(54, 60), (60, 20)])
def test_a_season_is_foreseen(months, coming):
    rates = np.where(np.arange(months) % 12 < 6, 20, 60)
    fit = fitted(np.random.default_rng(6).poisson(rates, (10, months)), "month")
    means = [ahead(fit, row, 2).mean for row in range(10)]
    assert np.mean(means) == pytest.approx(coming, rel=0.25)


def test_the_level_is_less_certain_further_ahead():
    fit = fitted(wandering(30, 300)[0])

    def doubt(horizon):
        plans = [ahead(fit, row, horizon) for row in range(30)]
        return np.mean(
            [plan.weights @ (plan.scenario_means / plan.mean - 1) ** 2 for plan in plans]
        )

    assert doubt(7) < doubt(90) < doubt(900)


def test_the_unit_of_measure_hardly_matters():
    demand = 1000 * wandering(8, 300)[0]
    levels = [
        policy(ahead(fitted(demand * scale), 0, HORIZON)).order_up_to / scale
        for scale in (1e-6, 1, 1e4)
    ]
    assert levels == pytest.approx([levels[1]] * 3, rel=0.05)


@pytest.mark.parametrize(
    ("period", "periods"),
    [*product(PERIODS_PER_YEAR, [1, 2, 15]), ("day", 2000), ("week", 70), ("month", 200)],
)
def test_any_history_gives_a_small_valid_distribution(period, periods):
    rng = np.random.default_rng(7)
    demand = rng.gamma([[0.05], [1], [400], [1]], [[50], [0.01], [1e4], [3]], (4, periods))
    demand[0] = np.ceil(demand[0]) * (np.arange(periods) % 40 == 0)
    demand[3, 1 + periods // 8 :] = NAN
    fit = fitted(demand, period)
    for row in range(4):
        assert np.isfinite(fit.outlook(row).forecast(0, 3, 1)).all()
        for horizon in (1, 8, 5000):
            plan = ahead(fit, row, horizon)
            assert len(plan.weights) <= 8 and plan.values.shape[1] <= 120
            assert plan.values.min() >= 0 and plan.mean < 10 * np.nanmax(demand[row])
            assert (plan.mean > 0) != (fit.status(row, None) == "stopped")
            assert plan.weights.sum() == pytest.approx(1)
            assert plan.chances.sum(axis=1) == pytest.approx(1)


def test_the_band_holds_four_periods_in_five():
    rng = np.random.default_rng(8)
    expected, low, high = fitted(rng.poisson(40, 700)).outlook(0).forecast(0, 14, 1)
    later = rng.poisson(40, (5000, 14))
    assert expected == pytest.approx(40, rel=0.03)
    assert np.mean((low <= later) & (later <= high)) == pytest.approx(0.83, abs=0.04)


@pytest.mark.parametrize("demand", [[[0, 0, 0]], [[NAN, NAN]], [[0, 0, 0], [1, 4, 2]]])
def test_an_item_without_demand_has_no_level(demand):
    fit = fitted(demand)
    assert not fit.outlook(0).expected(0, 30).any()
    assert ahead(fit, 0, HORIZON).mean == 0
    assert forecast_notes(fit)


def test_neither_row_order_nor_threads_change_a_plan():
    history = history_of(wandering(12, 120)[0])
    fit = fit_forecast(history)
    reverse = fit_forecast(History(history.items[::-1], history.demand[::-1], "day", None))
    with ThreadPoolExecutor(4) as pool:
        plans = list(pool.map(lambda row: ahead(reverse, 11 - row, HORIZON), range(12)))
    for row, plan in enumerate(plans):
        assert np.array_equal(plan.chances, ahead(fit, row, HORIZON).chances)


def test_progress_can_stop_the_learning():
    def progress(activity, done, total):
        assert 0 <= done <= total
        if activity.startswith("Learning") and done:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        fit_forecast(history_of(wandering(3, 100)[0]), progress)


def test_rare_lumps_are_not_taken_for_ever_wider_drift():
    rng = np.random.default_rng(0)
    lumps = np.ceil(rng.lognormal(1, 1.2, (400, 60))) * (rng.random((400, 60)) < 0.1)
    fit = fit_forecast(History(tuple(map(str, range(400))), lumps, "month", None))
    rows = np.flatnonzero(lumps.any(axis=1))

    def doubt(horizon):
        plans = [plan for row in rows if (plan := ahead(fit, row, horizon)).mean]
        return np.mean([p.weights @ (p.scenario_means / p.mean - 1) ** 2 for p in plans])

    assert doubt(48) < doubt(12)
