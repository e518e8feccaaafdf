"""The numerical parts of the adaptive model, each against a plain way to get the same figure."""

import math

import numpy as np
import pytest

from core.planning.adaptive.clock import Clock
from core.planning.adaptive.counts import log_likelihood, tabulate
from core.planning.adaptive.network import SCENARIOS, Network
from core.planning.adaptive.sales import Sales
from core.planning.adaptive.state import states_at
from core.planning.adaptive.steadiness import drift_evidence


def plain_log_likelihood(count, mean, excess):
    shape, chance = mean / excess, excess / (1 + excess)
    coefficient = math.lgamma(count + shape) - math.lgamma(shape)
    return coefficient + shape * math.log(1 - chance) + count * math.log(chance)


@pytest.mark.parametrize("case", [(0, 0.2, 3), (4, 2.5, 0.15), (300, 20, 40), (1e5, 1e5, 2)])
def test_the_likelihood_and_its_slopes(case):
    count, mean, excess = case
    here, step = plain_log_likelihood(*case), 1e-4
    up, down = math.exp(step / 2), math.exp(-step / 2)
    slopes = [
        plain_log_likelihood(count, mean * up, excess)
        - plain_log_likelihood(count, mean * down, excess),
        plain_log_likelihood(count, mean, excess * up)
        - plain_log_likelihood(count, mean, excess * down),
    ]
    found = np.ravel(log_likelihood(*np.array(case, dtype=float)[:, None]))
    assert found == pytest.approx([here, *np.divide(slopes, step)], abs=0.002)


@pytest.mark.parametrize("mean", [0.001, 0.7, 30, 50_000])
@pytest.mark.parametrize("excess", [0.01, 1, 12, 300])
def test_a_table_keeps_the_mean_and_the_variance(mean, excess):
    (counts,), (chances,) = tabulate(np.array([mean]), np.array([excess], dtype=float))
    assert counts @ chances == pytest.approx(mean, rel=0.01)
    assert (counts - mean) ** 2 @ chances == pytest.approx(mean * (1 + excess), rel=0.02)


def test_the_gradient_matches_differences():
    rng = np.random.default_rng(0)
    network = Network(4, rng)
    network.parameters += rng.normal(0, 0.05, len(network.parameters))
    inputs, doubt = rng.normal(size=(4, 6)), np.ones(6)
    slopes = rng.normal(size=(3, SCENARIOS, 6))
    slopes[2] -= slopes[2].mean(axis=0)  # logits matter only by their differences

    def total(move):
        network.parameters += move
        found = network.scenarios(inputs, doubt)
        network.parameters -= move
        outputs = [found.log_level, found.log_excess - found.log_level / 2, np.log(found.weights)]
        return (slopes * outputs).sum()

    moves = 1e-6 * np.eye(len(network.parameters))
    expected = [(total(move) - total(-move)) / 2e-6 for move in moves]
    found = network.gradient(inputs, network.scenarios(inputs, doubt), slopes)
    assert found == pytest.approx(expected, abs=1e-5)


def test_a_state_knows_nothing_of_later_demand():
    demand = np.random.default_rng(1).poisson(3, (1, 200)).astype(float)
    row, origin, clock = np.array([0]), np.array([120]), Clock(200, 365)
    whole = states_at(Sales.of(demand), row, origin, clock)
    known = states_at(Sales.of(demand[:, :120]), row, origin, clock)
    assert whole.level == pytest.approx(known.level)
    assert whole.signals == pytest.approx(known.signals)


def test_drift_is_told_from_noise():
    rng = np.random.default_rng(2)
    steady = rng.poisson(5, (200, 300)).astype(float)
    rising = rng.poisson(np.linspace(4, 8, 300), (200, 300)).astype(float)
    assert np.mean(drift_evidence(steady) > math.log(10)) < 0.03
    assert (drift_evidence(rising) > math.log(10)).all()
