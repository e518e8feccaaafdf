"""Lay a newer piece of history over the old, and say what that does."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Ints, Mask, how_many
from core.importing import limits
from core.importing.updating.coverage import is_for_all, passed_over
from core.importing.updating.periods import closed_weekdays, days_of, starts_between, weekdays
from core.importing.values.date_order import date_of
from core.project.history import History
from core.wording import count_of, exact, listing

_RECENT = 28
_STEADY = 0.9


class Merged(NamedTuple):
    """`kept` is the share of each old item's units that no newer figure replaced."""

    history: History
    passed_over: Mask
    kept: Floats
    said: list[str]


def merged_history(old: History, new: History, absent: str = "") -> Merged:
    """Both have dates and the same period. An unknown cell of `new` leaves a known one as it is."""
    held, fresh = days_of(old), days_of(new)
    gap = np.r_[
        starts_between(old, fresh[-1] + 1, held[0] - 1),
        starts_between(old, held[-1] + 1, fresh[0] - 1),
    ]
    days = np.unique(np.r_[held, gap, fresh])
    added = [item for item in new.items if item not in old.rows]
    items, count = (*old.items, *added), len(old.items)
    limits.ITEMS.check(len(items), "The history", "item_column")
    limits.YEARS.check((days[-1] - days[0]) / 365.25, "The history", "from_date")
    limits.HISTORY_CELLS.check(len(items) * len(days), "The history", "from_date")
    merged = History(items, np.full((len(items), len(days)), np.nan), old.period, _dates(days))
    demand, rows = merged.demand, np.array([merged.rows[item] for item in new.items])
    was, now = days.searchsorted(held), days.searchsorted(fresh)

    demand[:count, was] = old.demand
    if is_for_all(old, new):  # then a new item is one that had not sold yet
        starts_known = ~np.isnan(new.demand[rows >= count, 0])
        demand[np.ix_(count + np.flatnonzero(starts_known), was[_known(old)])] = 0
    if old.period == "day":
        is_closed = closed_weekdays(old)[weekdays(gap)]
        demand[:, days.searchsorted(gap[is_closed])] = 0
        gap = gap[~is_closed]
    passed = passed_over(old, new, absent)
    piece = np.full((len(items), len(fresh)), np.nan)
    piece[np.ix_(np.flatnonzero(~passed), _known(new))] = 0
    piece[rows] = new.demand
    before = demand[:, now]
    demand[:, now] = np.where(np.isnan(piece), before, piece)

    replaced = np.where(np.isnan(piece), 0, np.nan_to_num(before))[:count].sum(axis=1)
    kept = 1 - replaced / np.nansum(old.demand, axis=1).clip(1e-12)
    again, period = np.isin(fresh, held), old.period
    parts = [f"adds {count_of(how_many(~again), period)}"]
    parts += [f"replaces {how_many(again):,}"] * bool(again.any())
    parts += [count_of(len(added), "new item")] * bool(added)
    said = [f"{', '.join(parts)}."]
    if len(gap):
        said.append(
            f"no file has the {count_of(len(gap), period)} from {date_of(gap[0])} to "
            f"{date_of(gap[-1])}, so demand is unknown there. Export those dates to fill the gap."
        )
    if fresh[-1] < held[-1]:
        said.append(
            f"the file ends on {date_of(fresh[-1])}, before the history does "
            f"({date_of(held[-1])}). Is it the right file?"
        )
    lost, left = np.nansum(before[:, again]), np.nansum(demand[:, now[again]])
    if left < lost / 2:
        said.append(
            f"the {period}s replaced fall from {exact(lost)} units to {exact(left)}. Is the file "
            "for all sites and customers?"
        )
    else:
        said += _about_level(old, piece[:count][~passed][:, fresh > held[-1]], ~passed)
    return Merged(merged, passed, kept, said + _about_absent(old, new, passed))


def _dates(days: Ints) -> NDArray[np.datetime64]:
    return days.astype("datetime64[D]")


def _known(history: History) -> Mask:
    return np.asarray(~np.isnan(history.demand).all(axis=0))


def _about_level(old: History, ahead: Floats, rows: Mask) -> list[str]:
    """A file for one of several sites that are added up shows only in its low totals."""
    width = ahead.shape[1]
    totals = np.nansum(old.demand[rows, -_RECENT - width :], axis=0)
    if not width or len(totals) < width + 3:
        return []
    lowest, units = np.convolve(totals, np.ones(width), "valid").min(), np.nansum(ahead)
    note = (
        f"the new {old.period}s have {exact(units)} units, under half of any such time lately. Is "
        "the file complete?"
    )
    return [note] * bool(units < lowest / 2)


def _about_absent(old: History, new: History, passed: Mask) -> list[str]:
    said = []
    if names := [old.items[row] for row in np.flatnonzero(passed)]:
        said.append(
            f"the file seems not to cover {count_of(len(names), 'item')} ({listing(names, 3)}). "
            "Their history is kept, and their demand on its new dates is unknown."
        )
    steady = (old.demand[:, -_RECENT:] > 0).mean(axis=1) >= _STEADY
    if names := [
        i for row in np.flatnonzero(steady & ~passed) if (i := old.items[row]) not in new.rows
    ]:
        said.append(f"not in the file, so taken to have sold nothing: {listing(names, 3)}.")
    return said
