"""Receipts whose lead time stands apart from all the others, as a mistyped date's does."""

import numpy as np
import pandas as pd

from core.arrays import Ints, Mask

_FEWEST_OTHERS = 4
_MOST_OUTLYING = 0.1


def outlying(days: Ints, ordered: Ints, item: Ints, supplier: Ints) -> Mask:
    """The few lines beyond a wide gap in their supplier's lead times, or in everyone's.

    A long tail has no such gap. Nor is an item outlying that takes as long every time.
    """
    far = _beyond_gap(days, ordered)
    for lines in pd.Series(days).groupby(supplier).indices.values():
        if len(np.unique(ordered[lines])) > _FEWEST_OTHERS:
            far[lines] = _beyond_gap(days[lines], ordered[lines])
        elif far[lines].all() and len(np.unique(ordered[lines])) > 1:
            far[lines] = False
    for own in np.unique(item[far]).tolist():
        lines = np.flatnonzero(item == own)
        if far[lines].all() and len(np.unique(ordered[lines])) > 1:
            far[lines] = False
    return far


def _beyond_gap(days: Ints, ordered: Ints) -> Mask:
    """Lines that were ordered on one day count as one."""
    steps = np.unique(days)
    before, after = steps[:-1], steps[1:]
    is_a_year_off = (after >= 365) & (after % 365 <= before) & (after > 2 * before + 60)
    for last in before[(after > 4 * before + 90) | is_a_year_off].tolist():
        usual, far = (len(np.unique(ordered[side])) for side in (days <= last, days > last))
        if usual >= _FEWEST_OTHERS and far <= max(1, _MOST_OUTLYING * usual):
            beyond: Mask = days > last
            return beyond
    return np.zeros(len(days), bool)
