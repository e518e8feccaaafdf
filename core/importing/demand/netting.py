"""Let negative lines cancel the demand that they undo."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.importing.cells.table import ticking

LOOK_BACK_DAYS = 30
_TINY = 1e-9


class Cancellations(NamedTuple):
    """For each negative line: its position, the day whose demand it cancels, and how much of it."""

    lines: Ints
    days: Ints
    units: Floats


def cancellations(
    item: Ints, day: Ints, units: Floats, look_back: int, tick: Callable[[], None]
) -> Cancellations:
    """A negative line cancels demand of its own day if that has enough, else the item's latest
    earlier line of the same size within `look_back` days, else whatever its own day has."""
    negative = np.flatnonzero(units < 0)
    if not len(negative):
        return Cancellations(negative, negative, np.zeros(0))
    # Keys order by item and then day, with room to look back without reaching another item.
    origin = day.min() - look_back
    span = day.max() - origin + 1
    own = item[negative] * span + (day[negative] - origin)
    order = np.argsort(own, kind="stable")
    negative, own = negative[order], own[order]
    sizes = -units[negative]
    concerned = np.zeros(item.max() + 1, bool)
    concerned[item[negative]] = True
    tick()
    positive = np.flatnonzero((units > 0) & concerned[item])
    tick()
    keys = item[positive] * span + (day[positive] - origin)
    tick()
    order = np.argsort(keys)
    tick()
    keys, offered = keys[order], units[positive[order]]
    starts, ends = np.searchsorted(keys, own), np.searchsorted(keys, own, "right")
    earliest = np.searchsorted(keys, own - look_back)
    tick()

    left: dict[int, float] = {}
    is_free = np.ones(len(keys), bool)

    def remaining(key: int) -> float:
        if key not in left:
            left[key] = float(offered[keys.searchsorted(key) : keys.searchsorted(key + 1)].sum())
        return left[key]

    def claim(start: int, end: int, size: float) -> int | None:
        """The key of the latest free line of this size, which is then no longer free."""
        for offset in reversed((offered[start:end] == size).nonzero()[0].tolist()):
            line = start + offset
            if is_free[line] and remaining(key := keys.item(line)) >= size - _TINY:
                is_free[line] = False
                return int(key)
        return None

    target, cancelled = own.copy(), np.zeros(len(own))
    for number in ticking(np.flatnonzero(earliest < ends).tolist(), tick):
        key, size = own.item(number), sizes.item(number)
        start, end = starts.item(number), ends.item(number)
        if start < end and remaining(key) >= size - _TINY:
            claim(start, end, size)
        elif (earlier := claim(earliest.item(number), start, size)) is not None:
            key = target[number] = earlier
        else:
            continue
        left[key] -= size
        cancelled[number] = size
    for number in ticking(np.flatnonzero((cancelled == 0) & (starts < ends)).tolist(), tick):
        key = int(own[number])
        cancelled[number] = max(0.0, min(sizes[number], remaining(key)))
        left[key] -= cancelled[number]
    return Cancellations(negative, target % span + origin, cancelled)
