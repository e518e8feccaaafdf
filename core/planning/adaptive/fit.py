"""Fit the adaptive demand model to a history."""

from dataclasses import dataclass

import numpy as np

from core.files.history import History
from core.model.distribution import Demand, Floats, step_for
from core.progress import Progress, silent

_HALF_LIFE_YEARS = 0.1
_MULTIPLES = np.array([0.5, 0.8, 1.1, 1.6])


@dataclass(frozen=True, eq=False)
class AdaptiveFit:
    """What was learned from one history. It does not depend on costs."""

    history: History
    notes: tuple[str, ...]

    def demand(self, row: int, horizon: float) -> Demand:
        """The demand to plan an item on, for a policy that must cover `horizon` periods."""
        sales, weights = self._weighted(row)
        values, index = np.unique(sales, return_inverse=True)
        chances = np.bincount(index, weights) / weights.sum()
        count = len(_MULTIPLES)
        return Demand(
            np.outer(_MULTIPLES, values),
            np.tile(chances, (count, 1)),
            np.full(count, 1 / count),
            step_for(values, chances),
        )

    def level(self, row: int) -> Floats:
        """The level assumed at each period of the history; NaN before the item starts."""
        sales, weights = self._weighted(row)
        total = np.cumsum(weights)
        return np.cumsum(sales * weights) / np.where(total > 0, total, np.nan)

    def _weighted(self, row: int) -> tuple[Floats, Floats]:
        sales = self.history.demand[row]
        half_life = max(6, _HALF_LIFE_YEARS * self.history.periods_per_year)
        counted = np.logical_or.accumulate(sales > 0) & ~np.isnan(sales)
        return np.nan_to_num(sales), counted * 0.5 ** (np.arange(len(sales))[::-1] / half_life)


def fit_adaptive(history: History, progress: Progress = silent) -> AdaptiveFit:
    """Learn the demand of every item of `history`."""
    progress("Learning demand", 0, 1)
    return AdaptiveFit(history, ("Recent demand weighs more than old demand.",))
