"""Learn from past forecasts how signals shape the scenarios.

An example's own lot decides its batch, and every fit starts from the same network. So a small
change in the history makes a small change in the plans.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.forecast.blocks import Grid
from core.forecast.examples import Examples, learned_horizons
from core.forecast.network import Network
from core.forecast.scenarios import Scenarios
from core.forecast.states import UNCENTRED, States
from core.progress import Progress

_LARGEST_INPUT = 5.0
_LARGEST_SLOPE = 6.0  # so that no single outcome steers the fit
_SMALLEST_BATCH, _MOST_BATCHES = 400, 64
_ROUNDS, _FEWEST_STEPS = 10, 80
_LEARNING_RATE = 0.015
_HEAVIEST = 6  # times the mean weight of an example


@dataclass(frozen=True, eq=False)
class Rules:
    """A network, and the `centre` that its signals are measured from.

    `log_size` is that of a typical sale, and `longest` the furthest horizon learned, in blocks.
    """

    network: Network
    centre: Floats
    log_size: float
    longest: float

    def inputs(self, states: States, horizons: Floats) -> Floats:
        """[input, case], for horizons in blocks."""
        # An unusual size of sale is more likely luck, the fewer the sales that show it.
        odd_size = (np.log(states.size) - self.log_size) * 4 / (1 + states.sales)
        signals = np.vstack([(states.signals - self.centre).T, odd_size])
        signals = signals.clip(-_LARGEST_INPUT, _LARGEST_INPUT)
        return np.vstack([signals, np.log(horizons / 2), np.ones(len(horizons))])

    def terms(self, states: States, horizon: float) -> Floats:
        return self.network.terms(self.inputs(states, np.full(len(states.level), horizon)))


def learn(examples: Examples, outcomes: float, grid: Grid, progress: Progress) -> Rules:
    """By Adam. The fewer independent `outcomes` the examples hold, the nearer the prior."""
    states, signals = examples.states, examples.states.signals.shape[1]
    network, longest = Network(signals + 3), float(learned_horizons(grid)[-1])
    if not len(states.level):
        return Rules(network, centre=np.zeros(signals), log_size=0.0, longest=longest)
    weights = np.minimum(examples.weights, _HEAVIEST * examples.weights.mean())
    weights /= weights.sum()
    centre = weights @ states.signals * (np.arange(signals) >= UNCENTRED)
    rules = Rules(network, centre, float(weights @ np.log(states.size)), longest)
    pull = network.precisions / min(outcomes, 1 / float(weights @ weights))

    count = min(1 << max(len(weights) // _SMALLEST_BATCH, 1).bit_length() - 1, _MOST_BATCHES)
    facts = (states.doubt, examples.records, examples.counts, examples.means, examples.excesses)
    table = np.vstack([rules.inputs(states, examples.horizons), *facts, count * weights])
    batch_of = (examples.lots * count).astype(np.int64)
    batches = [np.ascontiguousarray(table[:, batch_of == batch]) for batch in range(count)]

    steps = max(_ROUNDS * count, _FEWEST_STEPS)
    momentum, energy = np.zeros_like(pull), np.zeros_like(pull)
    for step in range(steps):
        if step % 20 == 0:
            progress("Learning from past demand", step, steps)
        inputs, (doubt, records, *outcome, weight) = np.split(batches[step % count], [signals + 3])
        _, slopes = Scenarios.of(network.terms(inputs), doubt, records).fit_to(*outcome)
        gradient = network.gradient(inputs, weight * slopes.clip(-_LARGEST_SLOPE, _LARGEST_SLOPE))
        gradient -= pull * network.parameters
        momentum += 0.1 * (gradient - momentum)
        energy += 0.01 * (gradient**2 - energy)
        rate = _LEARNING_RATE * min(1, (step + 1) / 20) * (1 - step / steps)
        network.parameters += rate * momentum / (np.sqrt(energy / (1 - 0.99 ** (step + 1))) + 1e-4)
    return rules
