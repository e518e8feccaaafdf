"""Discrete distributions of demand and lead time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import Floats, Ints

_STEPS = (1.0, 0.1, 0.01, 0.001, 0.0001, 0.00001, 0.000001)
_STEPS_PER_SALE = 30


@dataclass(frozen=True, eq=False)
class LeadTime:
    """Whole periods from order to delivery, ascending, each with a probability above zero."""

    periods: Ints
    chances: Floats

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, float]]) -> "LeadTime":
        """From (periods, probability) pairs."""
        table = np.array(sorted(pair for pair in pairs if pair[1] > 0), dtype=float)
        return cls(table[:, 0].astype(np.int64), table[:, 1] / table[:, 1].sum())

    @property
    def pairs(self) -> list[tuple[int, float]]:
        return list(zip(self.periods.tolist(), self.chances.tolist(), strict=True))

    @cached_property
    def mean(self) -> float:
        return float(self.periods @ self.chances)

    @cached_property
    def variance(self) -> float:
        return float((self.periods - self.mean) ** 2 @ self.chances)

    @cached_property
    def shortest(self) -> int:
        return int(self.periods[0])

    @cached_property
    def longest(self) -> int:
        return int(self.periods[-1])

    @cached_property
    def key(self) -> bytes:
        """Equal for equal lead times."""
        return self.periods.tobytes() + self.chances.tobytes()


@dataclass(frozen=True, eq=False)
class Demand:
    """Units demanded in a period: one distribution, or a weighted mixture of scenarios.

    Scenario c holds with probability `weights[c]`, and then lasts: every period draws
    independently from `values[c]` with probabilities `chances[c]`. Both have a row per scenario.
    Values may repeat and chances may be zero. The paper's demand is the case of one scenario.
    Order-up-to levels are multiples of `step`: 1 for whole units, less for kilograms and the like.
    """

    values: Floats
    chances: Floats
    weights: Floats
    step: float = 1.0

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, float]]) -> "Demand":
        """From (units, probability) pairs."""
        table = np.array(sorted(pairs), dtype=float)
        return cls._single(table[:, 0], table[:, 1])

    @classmethod
    def observed(cls, history: Floats) -> "Demand":
        """The empirical distribution: every known period weighs the same; NaN is unknown."""
        known = np.sort(history[~np.isnan(history)])
        ends = np.concatenate(
            ([True], known[1:] != known[:-1], [True] * bool(len(known)))
        ).nonzero()[0]
        return cls._single(known[ends[:-1]], (ends[1:] - ends[:-1]).astype(float))

    @classmethod
    def _single(cls, values: Floats, counts: Floats) -> "Demand":
        chances = counts / counts.sum()
        return cls(values[None, :], chances[None, :], np.ones(1), step_for(values, chances))

    @cached_property
    def scenario_means(self) -> Floats:
        means: Floats = np.vecdot(self.values, self.chances)
        return means

    @cached_property
    def mean(self) -> float:
        return float(self.weights @ self.scenario_means)

    @cached_property
    def variance(self) -> float:
        """Of one period's demand, over all scenarios."""
        return float(self.weights @ np.vecdot((self.values - self.mean) ** 2, self.chances))

    @cached_property
    def steadiness(self) -> float:
        """The squared mean over the variance, in the scenario where that is highest."""
        means = self.scenario_means
        variances = np.vecdot((self.values - means[:, None]) ** 2, self.chances)
        return float((means**2 / (variances + 1e-12)).max())

    @cached_property
    def smallest(self) -> float:
        return float(self.values[self.chances > 0].min())

    @cached_property
    def largest(self) -> float:
        return float(self.values[self.chances > 0].max())

    @cached_property
    def zero_chances(self) -> Floats:
        """The probability of a period with no demand, in each scenario."""
        chances: Floats = np.vecdot(self.values == 0, self.chances)
        return chances

    @cached_property
    def is_whole(self) -> bool:
        return not (self.values != np.floor(self.values)).any()

    @cached_property
    def spacing(self) -> int:
        """The most steps that divide every demand: 12 for dozens. 0 if there is no demand."""
        steps = self.values[self.chances > 0] / self.step
        whole = steps.round()
        if np.abs(steps - whole).max() > 1e-6 or whole.max() > 2**53:
            return 1
        return int(np.gcd.reduce(whole.astype(np.int64)))

    def grain(self, multiple: float) -> float:
        """The largest amount that divides every demand and orders of this `multiple`, or the step.

        Once a shelf has been empty and the demand lost, it holds only whole grains.
        """
        steps = multiple / self.step
        if not multiple or abs(steps - round(steps)) > 1e-6:
            return self.step
        return self.step * (math.gcd(self.spacing, round(steps)) or 1)


def on_grid(demands: Sequence[Demand], units: Floats, cells: int) -> Floats:
    """[scenario, item, i]: the probability of i times the item's unit, for i below `cells`.

    The demands have equally many scenarios. A value between two grid points is shared between them
    so that the mean is kept. Probability beyond the last cell is left out.
    """
    if len(demands) == 1 and units.item(0) == 1 and demands[0].is_whole:
        return _whole_on_grid(demands[0], cells)
    values = np.concatenate([demand.values for demand in demands], axis=1)
    chances = np.concatenate([demand.chances for demand in demands], axis=1)
    item = np.repeat(np.arange(len(demands)), [demand.values.shape[1] for demand in demands])
    position = np.minimum(np.round(values / units[item], 9), cells)
    below = position.astype(np.int64)
    upper_share = chances * (position - below)
    shape = (len(values), len(demands), cells + 2)
    index = (below + (item + shape[1] * np.arange(shape[0])[:, None]) * shape[2]).ravel()
    grid = np.bincount(index, (chances - upper_share).ravel(), math.prod(shape))
    grid += np.bincount(index + 1, upper_share.ravel(), math.prod(shape))
    return grid.reshape(shape)[..., :cells].astype(np.float64, copy=False)


def _whole_on_grid(demand: Demand, cells: int) -> Floats:
    rows = len(demand.weights)
    index = np.minimum(demand.values, cells) + (cells + 1) * np.arange(rows)[:, None]
    grid = np.bincount(index.astype(np.int64).ravel(), demand.chances.ravel(), rows * (cells + 1))
    return grid.reshape(rows, 1, -1)[..., :cells].astype(np.float64, copy=False)


def step_for(values: Floats, chances: Floats) -> float:
    """The coarsest power of ten, 1 at most, that holds `values` or is small beside a sale."""
    if (values == np.floor(values)).all():
        return 1.0
    usual_sale = float(values @ chances / chances[values > 0].sum())
    spread = math.sqrt(float((values - values @ chances) ** 2 @ chances))
    for step in _STEPS:
        exact = np.allclose(values / step, np.round(values / step), rtol=0, atol=1e-6)
        if exact or step * _STEPS_PER_SALE <= min(usual_sale, max(spread, usual_sale / 30)):
            return step
    return _STEPS[-1]
