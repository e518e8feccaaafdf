"""The numerical parts of the adaptive model, each against a plain way to get the same figure."""

import math

import numpy as np
import pytest

from core.forecast.blocks import Blocks, Grid
from core.forecast.counts import log_likelihood, tabulate
from core.forecast.network import Network
from core.forecast.scenarios import TERMS, Scenarios
from core.forecast.states import states_at
from core.forecast.steadiness import drift_evidence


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


def test_the_slopes_match_differences():
    rng = np.random.default_rng(0)
    terms, counts = rng.normal(0, 0.7, (TERMS, 6)), np.array([0, 1, 3, 10, 40, 0.5])
    doubt, records, means, excesses = rng.uniform(0.3, [[1], [5], [20], [4]], (4, 6))

    def scored(terms):
        return Scenarios.of(terms, doubt, records).fit_to(counts, means, excesses)

    moves = 1e-5 * np.eye(TERMS)[..., None]
    expected = [(scored(terms + move)[0] - scored(terms - move)[0]) / 2e-5 for move in moves]
    assert scored(terms)[1] == pytest.approx(np.array(expected), abs=0.005)


def test_the_gradient_matches_differences():
    rng, network = np.random.default_rng(0), Network(4)
    network.parameters += rng.normal(0, 0.05, len(network.parameters))
    inputs, slopes = rng.normal(size=(4, 6)), rng.normal(size=(TERMS, 6))

    def total(move):
        network.parameters += move
        terms = network.terms(inputs)
        network.parameters -= move
        return (slopes * terms).sum()

    moves = 1e-6 * np.eye(len(network.parameters))
    expected = [(total(move) - total(-move)) / 2e-6 for move in moves]
    assert network.gradient(inputs, slopes) == pytest.approx(expected, abs=1e-5)


def test_no_scenario_goes_far_beyond_the_items_record():
    levels = Scenarios.of(np.full((TERMS, 1), 50.0), np.ones(1), np.array([1.5])).levels
    assert 1.5 < levels.max() <= 6


def test_a_state_knows_nothing_of_later_demand():
    demand = np.random.default_rng(1).poisson(3, (1, 210)).astype(float)

    def state(days):
        blocks = Blocks.of(Grid.of(days, 365).fold(demand[:, :days]), np.full(7, 1 / 7))
        return states_at(blocks, np.array([0]), np.array([17]))

    assert state(210).level == pytest.approx(state(119).level)
    assert state(210).signals == pytest.approx(state(119).signals)


def test_drift_is_told_from_noise():
    rng = np.random.default_rng(2)
    steady = rng.poisson(5, (200, 300)).astype(float)
    rising = rng.poisson(np.linspace(4, 8, 300), (200, 300)).astype(float)
    assert np.mean(drift_evidence(steady) > math.log(10)) < 0.03
    assert (drift_evidence(rising) > math.log(10)).all()
