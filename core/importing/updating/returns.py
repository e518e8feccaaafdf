"""Let a return in a newer export cancel a sale that is only in an earlier one.

The history holds sums and not lines, so this needs the earlier files.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.importing.demand.netting import LOOK_BACK_DAYS
from core.importing.demand.read import read_demand
from core.importing.updating.periods import days_of
from core.progress import Progress
from core.project.history import History
from core.project.origin import Origin
from core.project.tables import DemandTable

_LONGEST_PERIOD = 31


def returns_in(table: DemandTable) -> Floats:
    """The units returned of each item."""
    sign = table.reading.chosen.get("sign", "positive")
    return -table.negative if sign == "positive" else table.positive * (sign == "negative")


def netted(
    merged: History, new: DemandTable, origin: Origin, today: date | None, progress: Progress
) -> History:
    """`merged` as the files in `origin` give it together, if returns explain all that differs."""
    returns = returns_in(new)
    sources = [source for source in origin.sources if not source.path or source.path.is_file()]
    if not returns.any() or len(sources) <= len(new.reading.sources):
        return merged
    try:
        whole = read_demand(sources, origin.options, progress, None, today).history
    except InputError:
        return merged
    if whole.dates is None or whole.period != merged.period:
        return merged
    days = np.intersect1d(days_of(merged), days_of(whole))
    days = days[days >= days_of(new.history)[0] - LOOK_BACK_DAYS - _LONGEST_PERIOD]
    items = [item for item in new.history.items if item in whole.rows]
    ours, theirs = (
        np.ix_([history.rows[item] for item in items], days_of(history).searchsorted(days))
        for history in (merged, whole)
    )
    change = np.nan_to_num(whole.demand[theirs] - merged.demand[ours])
    # A return can move from one day to another. More than that, and a file has changed since.
    limit = 2 * returns[[new.history.rows[item] for item in items]]
    if (np.abs(change).sum(axis=1) > limit + 1e-6).any():
        return merged
    demand = merged.demand.copy()
    demand[ours] = np.where(change, whole.demand[theirs], demand[ours])
    return replace(merged, demand=demand)
