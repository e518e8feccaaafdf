"""A small network from an item's signals to the terms of its scenarios."""

import numpy as np

from core.arrays import Floats
from core.forecast.scenarios import SHARED_TERMS, SPREAD, TERMS

_HIDDEN = 16
_ROUNDING = 0.02
# Precisions of the normal prior: in general, for one scenario's direct terms, and for constants.
_PRECISION, _OWN_PRECISION, _CONSTANT_PRECISION = 30.0, 300.0, 8.0
_PRIOR_WIDENING = 0.15  # the power of the horizon by which the spread grows


class Network:
    """Inputs have a column for each case. Their last rows are the log horizon and 1.

    Terms follow the inputs directly, and through a hidden layer that can learn, say, that silent
    items die or come back. The layers are views of `parameters`, which are 0 under the prior.
    """

    def __init__(self, inputs: int) -> None:
        shapes = [(TERMS, inputs), (_HIDDEN, inputs), (TERMS, _HIDDEN)]
        ends = np.cumsum([rows * columns for rows, columns in shapes])
        self.parameters: Floats = np.zeros(ends[-1])
        self._direct, self._inner, self._outer = (
            part.reshape(shape)
            for part, shape in zip(np.split(self.parameters, ends[:-1]), shapes, strict=True)
        )
        self._inner[:] = np.random.default_rng(0).normal(0, 0.2, self._inner.shape)
        layers = [np.full(shape, _PRECISION) for shape in shapes]
        layers[0][SHARED_TERMS:] = _OWN_PRECISION
        layers[0][:, -1] = _CONSTANT_PRECISION
        self.precisions: Floats = np.concatenate([layer.ravel() for layer in layers])

    def terms(self, inputs: Floats) -> Floats:
        terms: Floats = self._direct @ inputs + self._outer @ _bend(self._inner @ inputs)
        terms[SPREAD] += _PRIOR_WIDENING * inputs[-2]
        return terms

    def gradient(self, inputs: Floats, slopes: Floats) -> Floats:
        """By `parameters`, summed over the cases, given their `slopes` by each term."""
        sums = self._inner @ inputs
        hidden = _bend(sums)
        inner = (self._outer.T @ slopes) * hidden / (2 * hidden - sums)
        layers = (slopes @ inputs.T, inner @ inputs.T, slopes @ hidden.T)
        return np.concatenate([layer.ravel() for layer in layers])


def _bend(sums: Floats) -> Floats:
    """The positive part with its corner rounded: a corner would let small changes tip the fit."""
    bent: Floats = (sums + np.sqrt(sums**2 + _ROUNDING)) / 2
    return bent
