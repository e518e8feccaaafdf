"""Fit the network to past forecasts by penalised maximum likelihood."""

from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.counts import counting_unit, excess_of, log_likelihood
from core.planning.adaptive.examples import WINDOWS_PER_STATE, Examples
from core.planning.adaptive.network import Network, Scenarios, within
from core.planning.adaptive.season import SIGNALS
from core.planning.adaptive.state import UNCENTRED, States
from core.progress import Progress

_BATCH = 512
_FEWEST_STEPS, _MOST_STEPS = 80, 600
_LEARNING_RATE = 0.02
_LARGEST_SLOPE = 6.0  # so that no single outcome steers the fit
_LARGEST_INPUT = 5.0
_WEIGHT_POWER = 0.25


@dataclass(frozen=True, eq=False)
class Forecaster:
    """A network, with the `centre` that its signals are measured from."""

    network: Network
    centre: Floats
    clock: Clock

    @classmethod
    def untrained(cls, states: States, clock: Clock, rng: np.random.Generator) -> "Forecaster":
        centre = states.signals.mean(axis=0)
        centre[:UNCENTRED] = 0
        return cls(Network(len(centre) + SIGNALS + 2, rng), centre, clock)

    def inputs(self, states: States, season: Floats, horizons: Floats) -> Floats:
        """A row for each case. A horizon outside those learned from counts as the nearest."""
        clock = self.clock
        learned = within(horizons, clock.shortest_horizon, clock.longest_horizon)
        reach = np.log(learned / min(clock.usual_horizon, clock.longest_horizon))[:, None]
        parts = [states.signals - self.centre, season, reach, np.ones_like(reach)]
        return within(np.concatenate(parts, axis=1), -_LARGEST_INPUT, _LARGEST_INPUT)

    def scenarios(self, states: States, season: Floats, horizons: Floats) -> Scenarios:
        return self.network.scenarios(self.inputs(states, season, horizons).T, states.doubt)


def learn(
    examples: Examples, items: int, clock: Clock, rng: np.random.Generator, progress: Progress
) -> Forecaster:
    """By Adam on batches. The less the `items` behind the examples show, the nearer the prior."""
    states = examples.states
    forecaster = Forecaster.untrained(states, clock, rng)
    network = forecaster.network
    unit = counting_unit(states.dispersion, examples.steps)
    counts = np.floor(examples.units / unit + rng.random(len(unit)))
    means = states.level * examples.periods / unit
    excesses = excess_of(states.dispersion, unit)

    weights = _weights(states)
    # Windows overlap, so an item gives one independent outcome in a plan's life at most.
    independent = min(
        1 / float(weights @ weights) / WINDOWS_PER_STATE,
        items * clock.periods / clock.plan_life,
    )
    pull = network.precisions / independent
    steps = int(np.clip(independent, _FEWEST_STEPS, _MOST_STEPS))
    draws = steps * min(_BATCH, len(weights))
    batches = np.searchsorted(np.cumsum(weights), (np.arange(draws) + 0.5) / draws)
    rng.shuffle(batches)

    momentum, energy = np.zeros_like(pull), np.zeros_like(pull)
    for step, batch in enumerate(batches.reshape(steps, -1)):
        if step % 20 == 0:
            progress("Learning from past demand", step, steps)
        cases = states.take(batch)
        inputs = forecaster.inputs(cases, examples.season[batch], examples.periods[batch]).T
        scenarios = network.scenarios(inputs, cases.doubt)
        slopes = _slopes(scenarios, counts[batch], means[batch], excesses[batch], cases.doubt)
        gradient = network.gradient(inputs, scenarios, slopes) / len(batch)
        gradient -= pull * network.parameters
        momentum += 0.1 * (gradient - momentum)
        energy += 0.01 * (gradient**2 - energy)
        rate = _LEARNING_RATE * min(1, (step + 1) / 20) * (1 - step / steps)
        network.parameters += rate * momentum / (np.sqrt(energy / (1 - 0.99 ** (step + 1))) + 1e-6)
    return forecaster


def _weights(states: States) -> Floats:
    """Errors cost by the unit, so large items count more, but not so much that a few decide."""
    weights = (states.level * (states.dispersion + states.level / 2)) ** _WEIGHT_POWER
    capped: Floats = np.minimum(weights, np.quantile(weights, 0.99))
    return capped / float(capped.sum())


def _slopes(
    scenarios: Scenarios, counts: Floats, means: Floats, excesses: Floats, doubt: Floats
) -> Floats:
    """Of the mixture's log likelihood, as `Network.gradient` takes them."""
    logs, by_mean, by_excess = log_likelihood(
        counts, means * np.exp(scenarios.log_level), excesses * np.exp(scenarios.log_excess)
    )
    shares = scenarios.weights * np.exp(logs - logs.max(axis=0))
    shares /= shares.sum(axis=0)
    by_level = doubt * (by_mean + by_excess / 2)
    slopes = np.stack([shares * by_level, shares * by_excess, shares - scenarios.weights])
    return slopes.clip(-_LARGEST_SLOPE, _LARGEST_SLOPE)
