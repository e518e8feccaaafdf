"""The simulator against a plain loop and against the equations."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import Cancelled
from core.model.distribution import Demand
from core.model.search.one_item import price
from core.model.simulation.estimates import count_per_period, simulate
from core.model.simulation.stock_movement import Sampler, in_sequence, move_stock
from tests.model import plain

LUMPY = ((0, 0.6), (1, 0.2), (3, 0.15), (20, 0.05))
LONG_LEAD = ((3, 0.3), (5, 0.2), (8, 0.2), (10, 0.3))


def up_to_tens(need):
    return np.ceil(np.maximum(need, 0) / 10) * 10


@given(
    st.integers(0, 999), st.integers(1, 6), st.integers(0, 30), st.sampled_from([None, up_to_tens])
)
def test_a_plain_loop_moves_the_same_stock(seed, review, level, rounding):
    random = np.random.default_rng(seed)
    leads = in_sequence(random.integers(0, 9, (2, 25)), review)
    demand = random.choice([0.0, 0, 1, 3, 12], (2, 25 * review + 8))
    moved = move_stock(demand, leads, review, rounding)
    counts = count_per_period(moved, demand, [level], 8, 0)[0] * 25 * review
    for run in range(2):
        net, orders, backlogs = plain.warehouse(demand[run], leads[run], level, review, rounding)
        net, asked = net[: 25 * review], demand[run, : 25 * review]
        assert (level - moved.drawdown[run]).tolist() == net
        assert counts[:, run] == pytest.approx(
            [
                sum(max(n, 0) for n in net),
                sum(max(n - 8, 0) for n in net),
                sum(max(d - max(n, 0), 0) for d, n in zip(asked, net, strict=True)),
                sum(order > 0 for order in orders),
                sum(backlogs),
                sum(backlog > 0 for backlog in backlogs),
                sum(asked),
            ]
        )


def test_orders_never_overtake_and_lead_times_keep_their_chances():
    values, chances = np.array(LONG_LEAD).T
    drawn = np.random.default_rng(0).choice(values.astype(int), (40_000, 12), p=chances)
    leads = in_sequence(drawn, 2)
    assert (np.diff(leads + 2 * np.arange(12)) >= 0).all()
    assert [(leads[:, -1] == value).mean() for value in values] == pytest.approx(chances, abs=0.01)


def test_values_rarer_than_a_bucket_are_drawn_at_their_own_rate():
    chances = np.array([0.3, 0, 2e-5, 0.69998])
    drawn = Sampler(np.arange(4.0), chances).draw(np.random.default_rng(1), 1000, 4000)
    counts = np.bincount(drawn.astype(int).ravel())
    assert (np.abs(counts - chances * drawn.size) <= 4 * np.sqrt(chances * drawn.size)).all()


@pytest.mark.parametrize(
    ("demand", "lead", "level", "review"),
    [
        (plain.PAPER_DEMAND, plain.PAPER_LEAD, 12, 4),
        (LUMPY, ((0, 0.3), (2, 0.7)), 24, 5),
        (plain.PAPER_DEMAND, LONG_LEAD, 25, 1),
        (((0, 0.5), (0.1, 0.3), (0.7, 0.2)), plain.PAPER_LEAD, 1.4, 3),
    ],
)
def test_both_accountings_agree_with_the_equations(demand, lead, level, review):
    (run,) = simulate(plain.problem(demand, lead, capacity=10), [level], review, 1_000_000, seed=3)
    found = run.estimates(plain.PAPER_COSTS)
    item = demand, lead, plain.PAPER_COSTS, 10, level, review
    expected = plain.measures("exact", *item)
    expected["paper_total_cost"] = plain.measures("pb", *item)["total_cost"]
    for key, value in expected.items():
        assert abs(found[key].value - value) <= 1.7 * found[key].half_width, key
    assert found["total_cost"].half_width < 0.03 * expected["total_cost"]


def test_a_mixture_agrees_with_the_model():
    values = np.array([[0.0, 2], [1, 7]])
    demand = Demand(values, np.array([[0.5, 0.5], [0.25, 0.75]]), np.array([0.9, 0.1]))
    problem = replace(plain.problem(capacity=9), demand=demand)
    found = simulate(problem, [15], 3, 1_000_000)[0].estimates(problem.costs)["total_cost"]
    assert abs(found.value - price(problem, 15, 3).measures.total_cost) <= 1.7 * found.half_width
    assert found.half_width < 0.01 * found.value


@pytest.mark.parametrize(
    ("lead", "level", "review"), [(plain.PAPER_LEAD, 62, 5), (LONG_LEAD, 30, 1)]
)
def test_short_runs_have_honest_intervals(lead, level, review):
    problem = plain.problem(LUMPY, lead, capacity=15)
    truth = plain.measures("exact", LUMPY, lead, problem.costs, 15, level, review)
    runs = [simulate(problem, [level], review, 10_000, seed)[0] for seed in range(150)]
    estimates = [run.estimates(problem.costs) for run in runs]
    for key, value in truth.items():
        covered = [abs(found[key].value - value) <= found[key].half_width for found in estimates]
        assert np.mean(covered) >= 0.9, key


def test_a_seed_repeats_its_run():
    first, again, other = (simulate(plain.problem(), [12], 4, 5000, s)[0] for s in (7, 7, 8))
    assert first.means.tolist() == again.means.tolist() != other.means.tolist()
    assert first.periods >= 5000


def test_memory_does_not_grow_with_the_run():
    peaks = []
    for periods in (300_000, 3_000_000):
        tracemalloc.start()
        simulate(plain.problem(), [12], 4, periods)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_a_run_can_be_cancelled():
    def cancel(activity, done, total):
        if done:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate(plain.problem(), [12], 4, 10**9, progress=cancel)
