"""What the events ahead multiply an item's demand by, from moment to moment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats

# Gauss-Hermite: three points with the first five moments of a normal distribution.
_POINTS, _CHANCES = np.sqrt(3) * np.arange(-1.0, 2), np.array([1, 4, 1]) / 6
_NEGLIGIBLE = 0.02


class Lift(NamedTuple):
    """From `start` to `end`, in periods after the history. `doubt` is a share of `factor`.

    The factor is None where nothing is known of it.
    """

    name: str
    start: float
    end: float
    factor: float | None
    doubt: float = 0.0


@dataclass(frozen=True, eq=False)
class Lifts:
    """A factor and a doubt for each stretch that `edges` mark off, the two open ones included."""

    edges: Floats
    factors: Floats
    doubts: Floats

    @classmethod
    def of(cls, lifts: Sequence[Lift]) -> "Lifts":
        """Different names multiply. Where one name overlaps itself, the later entry holds."""
        edges = np.unique([(lift.start, lift.end) for lift in lifts])
        named = {lift.name: np.tile([[1.0], [0.0]], len(edges) + 1) for lift in lifts}
        for lift in lifts:
            if lift.factor is not None:
                first, last = edges.searchsorted((lift.start, lift.end)) + 1
                named[lift.name][:, first:last] = [[lift.factor], [lift.doubt]]
        factors, doubts = np.stack(list(named.values()), axis=1)
        return cls(edges, factors.prod(axis=0), np.sqrt((doubts**2).sum(axis=0)))

    def running(self, first: int, units: Floats) -> tuple[Floats, Floats, Floats]:
        """For `units` in each period from `first` on: moments counted from there, and up to each
        the lifted units and their standard deviation, were all events to err alike."""
        inside = self.edges[(self.edges > first) & (self.edges < first + len(units))] - first
        moments = np.union1d(np.arange(len(units) + 1.0), inside)
        middles = (moments[:-1] + moments[1:]) / 2
        stretch = self.edges.searchsorted(middles + first)
        lifted = units[middles.astype(np.int64)] * np.diff(moments) * self.factors[stretch]
        sums = np.pad(np.cumsum([lifted, lifted * self.doubts[stretch]], axis=1), ((0, 0), (1, 0)))
        return moments, sums[0], sums[1]

    def over(self, first: int, units: Floats, edges: Floats) -> tuple[Floats, Floats]:
        """The lifted units between `edges`, which count from `first`, and their doubt."""
        moments, *sums = self.running(first, units)
        lifted, deviation = (np.diff(np.interp(edges, moments, total)) for total in sums)
        return lifted, deviation / np.maximum(lifted, 1e-300)


def doubted(doubt: float) -> tuple[Floats, Floats]:
    """Multiples with a mean of 1 and a standard deviation near `doubt`, and their chances."""
    if doubt < _NEGLIGIBLE:
        return np.ones(1), np.ones(1)
    multiples = np.exp(_POINTS * math.sqrt(math.log1p(doubt**2)))
    return multiples / (multiples @ _CHANCES), _CHANCES
