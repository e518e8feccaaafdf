"""A small network that turns an item's signals into weighted scenarios for its demand.

With every parameter at 0 it gives the prior: five levels around the item's first guess, moved by
the first input. Three linear terms shift them, spread them and scale their noise. A hidden layer
reshapes each scenario on its own: it can learn that silent items die or come back.
"""

from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats

SCENARIOS = 5
_HIDDEN = 16
_PLACES = np.linspace(-1, 1, SCENARIOS)[:, None]
_PRIOR_LOGITS = -2.5 * _PLACES**2
_PRIOR_SPREAD = 0.8
# Precisions of the normal prior, for each layer and for the constant terms.
_PRECISIONS = (30.0, 300.0, 30.0, 30.0)
_CONSTANT_PRECISION = 2.0


@dataclass(frozen=True, eq=False)
class Scenarios:
    """A row for each scenario and a column for each case.

    `log_level` and `log_excess` are logs of multiples of the item's first guesses. `hidden` and
    `spread` are kept for the gradient.
    """

    log_level: Floats
    log_excess: Floats
    weights: Floats
    hidden: Floats
    spread: Floats


class Network:
    """Inputs have a column for each case, and their last row is 1. Layers view `parameters`."""

    def __init__(self, inputs: int, rng: np.random.Generator) -> None:
        outputs = 3 * SCENARIOS
        shapes = [(3, inputs), (outputs, inputs), (_HIDDEN, inputs), (outputs, _HIDDEN)]
        ends = np.cumsum([rows * columns for rows, columns in shapes])
        self.parameters: Floats = np.zeros(ends[-1])
        self._shared, self._direct, self._inner, self._outer = (
            part.reshape(shape)
            for part, shape in zip(np.split(self.parameters, ends[:-1]), shapes, strict=True)
        )
        self._inner[:] = rng.normal(0, 0.2, self._inner.shape)
        layers = [np.full(shape, value) for shape, value in zip(shapes, _PRECISIONS, strict=True)]
        layers[0][:, -1] = layers[1][:, -1] = _CONSTANT_PRECISION
        self.precisions: Floats = np.concatenate([layer.ravel() for layer in layers])

    def scenarios(self, inputs: Floats, doubt: Floats) -> Scenarios:
        shift, log_spread, noise = self._shared @ inputs
        hidden = np.maximum(self._inner @ inputs, 0)
        own = (self._direct @ inputs + self._outer @ hidden).reshape(3, SCENARIOS, -1)
        spread = _PRIOR_SPREAD * np.exp(within(log_spread, -4, 1.5))
        log_level = within(doubt * (own[0] + inputs[0] + shift + spread * _PLACES), -8, 5)
        log_excess = within(own[1] + noise + log_level / 2, -8, 6)
        odds = np.exp(within(own[2] + _PRIOR_LOGITS, -20, 20))
        return Scenarios(log_level, log_excess, odds / odds.sum(axis=0), hidden, spread)

    def gradient(self, inputs: Floats, scenarios: Scenarios, slopes: Floats) -> Floats:
        """By `parameters`, summed over cases, given the `slopes` by each scenario's outputs.

        Those are its log level in units of doubt, its log excess and its logit.
        """
        by_level, by_excess, _ = slopes
        by_spread = (by_level * _PLACES).sum(axis=0) * scenarios.spread
        shared = np.stack([by_level.sum(axis=0), by_spread, by_excess.sum(axis=0)])
        own = slopes.reshape(3 * SCENARIOS, -1)
        inner = (self._outer.T @ own) * (scenarios.hidden > 0)
        layers = (shared @ inputs.T, own @ inputs.T, inner @ inputs.T, own @ scenarios.hidden.T)
        return np.concatenate([layer.ravel() for layer in layers])


def within(values: Floats, low: float, high: float) -> Floats:
    """`np.clip` without its overhead, which counts for one item at a time."""
    return np.minimum(np.maximum(values, low), high)
