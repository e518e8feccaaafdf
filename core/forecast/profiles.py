"""What a history says about each item: statistics, pattern, ABC class and warnings."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Mask
from core.model.distribution import Demand
from core.progress import Progress, silent
from core.project.history import History
from core.wording import count_of

# The cut-offs of Syntetos, Boylan and Croston (2005).
_INTERMITTENT_INTERVAL = 1.32
_ERRATIC_VARIATION = 0.49
_PATTERNS = np.array(["smooth", "erratic", "intermittent", "lumpy"])
_CLASS_SHARES = (0.80, 0.95)
_RECENT_WEEKS, _RECENT_MONTHS = 8, 4
_SURE = 3.0  # standard errors by which recent demand must differ before a warning is given
_CELLS_AT_ONCE = 200_000


@dataclass(frozen=True, slots=True)
class Profile:
    """Per period, over the known periods. `usage` is the mean of the last year alone."""

    periods: int
    mean: float
    deviation: float
    zero_share: float
    largest: float
    usage: float
    pattern: str = ""
    warning: str = ""


def profile_items(history: History, progress: Progress = silent) -> list[Profile]:
    """A profile for each row."""
    profiles: list[Profile] = []
    at_once = min(max(_CELLS_AT_ONCE // max(history.demand.shape[1], 1), 1), 2000)
    for start in range(0, len(history.items), at_once):
        progress("Describing demand", start, len(history.items))
        profiles += _profiles(history.demand[start : start + at_once], history)
    return profiles


def profile_of(demand: Demand) -> Profile:
    """For demand that was typed as one distribution."""
    return Profile(
        periods=1,
        mean=demand.mean,
        deviation=math.sqrt(demand.variance),
        zero_share=float(demand.zero_chances[0]),
        largest=demand.largest,
        usage=demand.mean,
    )


def abc_classes(worth: Floats) -> list[str]:
    """A makes up the first 80% of all worth, B the next 15%, and C the rest. Equals share one."""
    values, index, counts = np.unique(-worth, return_inverse=True, return_counts=True)
    sums = -values * counts
    before = (np.cumsum(sums) - sums) / (sums.sum() or 1)
    ranks = np.where(values < 0, np.searchsorted(_CLASS_SHARES, before + 1e-12), 2)
    return ["ABC"[rank] for rank in ranks[index].tolist()]


def _moments(demand: Floats, counted: Mask) -> tuple[Floats, Floats, Floats]:
    """The count, mean and sample variance of the counted cells of each row."""
    count = counted.sum(axis=1).astype(float)
    mean = np.where(counted, demand, 0).sum(axis=1) / np.maximum(count, 1)
    squares = (np.where(counted, demand - mean[:, None], 0) ** 2).sum(axis=1)
    return count, mean, squares / np.maximum(count - 1, 1)


def _profiles(demand: Floats, history: History) -> list[Profile]:
    known, sold = ~np.isnan(demand), demand > 0
    started = np.logical_or.accumulate(sold, axis=1) & known
    count, mean, variance = _moments(demand, known)
    sales, size, size_variance = _moments(demand, sold)
    intermittent = started.sum(axis=1) >= _INTERMITTENT_INTERVAL * sales
    erratic = size_variance >= _ERRATIC_VARIATION * size**2
    year = slice(-round(history.periods_per_year), None)
    columns = (
        count.astype(int).tolist(),
        mean.tolist(),
        np.sqrt(variance).tolist(),
        (1 - sales / np.maximum(count, 1)).tolist(),
        np.where(known, demand, 0).max(axis=1, initial=0).tolist(),
        _moments(demand[:, year], known[:, year])[1].tolist(),
        np.where(sales > 0, _PATTERNS[2 * intermittent + erratic], "no demand").tolist(),
        _warnings(demand, started, history),
    )
    return [Profile(*row) for row in zip(*columns, strict=True)]


def _warnings(demand: Floats, started: Mask, history: History) -> list[str]:
    """Compare the latest weeks with the three spans of that length before them."""
    span, phrase = _RECENT_MONTHS, count_of(_RECENT_MONTHS, "month")
    if history.period != "month":
        span = round(_RECENT_WEEKS * history.periods_per_year / 52)
        phrase = count_of(_RECENT_WEEKS, "week")
    if demand.shape[1] < 2 * span:
        return [""] * len(demand)
    recent, earlier = slice(-span, None), slice(-4 * span, -span)
    count, now, variance_now = _moments(demand[:, recent], started[:, recent])
    count_before, before, variance = _moments(demand[:, earlier], started[:, earlier])
    pooled = (count * variance_now + count_before * variance) / np.maximum(count + count_before, 1)
    error = np.sqrt(pooled * (1 / np.maximum(count, 1) + 1 / np.maximum(count_before, 1)))
    sure = (np.abs(now - before) > _SURE * error) & (np.minimum(count, count_before) >= span / 2)
    age = started.sum(axis=1)

    def warning(row: int) -> str:
        if not age[row]:
            return ""
        if not count[row]:
            lacking = int((~np.isnan(demand[row, ::-1])).argmax())
            return f"Demand in the last {count_of(lacking, history.period)} is unknown."
        if age[row] == count[row]:
            return f"New: first sold in the last {phrase}."
        if not now[row] and not before[row]:
            return f"No demand in the last {count_of(4 * span, history.period)} or more."
        if not sure[row]:
            return ""
        if not now[row]:
            return f"Demand stopped: none in the last {phrase}."
        if not before[row]:
            return f"Demand came back in the last {phrase}."
        if now[row] >= 2 * before[row]:
            times = now[row] / before[row]
            change = "doubled" if times < 2.5 else f"rose {times:,.0f}-fold"
            return f"Demand {change} in the last {phrase}."
        if now[row] <= before[row] / 2:
            fall = min(1 - now[row] / before[row], 0.99)
            return f"Demand fell by {fall:.0%} in the last {phrase}."
        return ""

    return [warning(row) for row in range(len(demand))]
