"""Demand history: what every reader produces and every plan starts from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.project.periods import PERIODS_PER_YEAR, Period

SITE_JOINT = " @ "
"""Stands between the item and the site in the code of an item that is planned per site."""


@dataclass(frozen=True, eq=False)
class History:
    """Units demanded, a row for each item and a column for each period, oldest first.

    `demand` is never negative. NaN marks a period whose demand is unknown; 0 is a true zero.
    `dates` holds the first day of each period as datetime64[D], or None if the file has no dates.
    """

    items: tuple[str, ...]
    demand: NDArray[np.float64]
    period: Period
    dates: NDArray[np.datetime64] | None

    @cached_property
    def rows(self) -> dict[str, int]:
        """The row of `demand` for each item code."""
        return {item: row for row, item in enumerate(self.items)}

    @cached_property
    def open_days(self) -> list[bool]:
        """From Monday on, whether the history holds that day of the week."""
        if self.dates is None or len(self.dates) < 7:
            return [True] * 5 + [False] * 2
        held: list[bool] = (
            np.bincount((self.dates.astype(np.int64) + 3) % 7, None, 7) > 0
        ).tolist()
        return held

    @cached_property
    def periods_per_year(self) -> float:
        """For working days, counted from the days of the week that the history holds."""
        if self.period == "working day":
            return 52.0 * sum(self.open_days)
        return PERIODS_PER_YEAR[self.period]

    def before(self, column: int) -> "History":
        """The history as it stood before period number `column`."""
        dates = None if self.dates is None else self.dates[:column]
        return History(self.items, self.demand[:, :column], self.period, dates)
