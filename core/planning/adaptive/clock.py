"""The spans of time that the model works with, counted in a history's own periods."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.model.distribution import Floats

_FOR_EVER = 1e6


@dataclass(frozen=True)
class Clock:
    """For a history of `periods` periods, `per_year` of which make a year."""

    periods: int
    per_year: float

    @cached_property
    def half_lives(self) -> Floats:
        """Of the five running averages: 3, 9, 27 and 81 days or coarser periods, and all time."""
        return np.multiply(max(1, self.per_year / 120), [1, 3, 9, 27, _FOR_EVER])

    @cached_property
    def block(self) -> int:
        """A week, which evens out the days of the week; two periods where they are longer."""
        return max(2, round(self.per_year / 52))

    @cached_property
    def plan_life(self) -> int:
        """How long a plan is taken to stay in use: a month, and two periods at least."""
        return max(2, round(self.per_year / 12))

    @cached_property
    def usual_horizon(self) -> float:
        return max(2, self.per_year / 40)

    @cached_property
    def shortest_horizon(self) -> float:
        """The least that is learned from."""
        return max(1, min(self.per_year / 150, self.longest_horizon / 2))

    @cached_property
    def longest_horizon(self) -> float:
        """The most that is learned from: the history must hold it three times."""
        return max(1, min(self.periods / 3, max(self.per_year / 4, 12)))

    @cached_property
    def memory(self) -> float:
        """The age at which a past forecast counts half in learning."""
        return max(self.per_year, 36)
