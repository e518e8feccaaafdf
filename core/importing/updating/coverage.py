"""What a newer sales export speaks for: which items, and whether all of its first and last day."""

import re
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from core.arrays import Floats, Mask
from core.importing.updating.periods import days_of
from core.importing.values.date_order import date_of
from core.project.history import SITE_JOINT, History
from core.project.origin import Reading

ABSENT = "absent_items"
"""An option of the demand's origin: "zero" or "unknown" for items that the file does not list."""

_CLOCK = re.compile(r"(?<![\d:])(?!0?0:00)\d\d?:\d\d")
_SPANS_COMPARED = 8


def has_clock_times(reading: Reading) -> bool:
    column = reading.chosen.get("date_column", "")
    return column in reading.headers and any(
        _CLOCK.search(row[reading.headers.index(column)])
        for row, number in zip_longest(reading.preview, reading.preview_rows)
        if number not in reading.preview_unused
    )


def without_cut_ends(
    old: History, new: History, returns: Floats, is_timed: bool, are_totals: bool
) -> tuple[History, list[str]]:
    """An export can begin or end within a period, and must not replace the whole with a part."""
    held, days = days_of(old), days_of(new)
    if len(days) < 2 or not (is_timed or are_totals):
        return new, []
    rows = np.array([old.rows.get(item, -1) for item in new.items])
    kept = np.ones(len(days), bool)
    for end in (0, -1):
        if days[end] in held and (end == 0 or days[end] < held[-1]):
            column = np.nan_to_num(old.demand[:, held.searchsorted(days[end])])
            before, now = column[rows] * (rows >= 0), np.nan_to_num(new.demand[:, end])
            if is_timed:
                absent = (column.sum() - before.sum()) * is_for_all(old, new)
                lacking = before - now - np.minimum(returns, (before - now).clip(0))
                kept[end] = lacking.sum() + absent < 1e-6
            else:  # a correction changes some items, and a cut nearly all
                lower = (now < before).sum()
                is_higher = (now > before)[rows >= 0].any()
                kept[end] = is_higher or lower < max(2, 0.7 * (before > 0).sum())
    said = [
        f"the {old.period} of {date_of(day)} seems to be only partly in the file, and stays as it "
        "was."
        for day in days[~kept]
    ]
    return replace(new, demand=new.demand[:, kept], dates=days[kept].astype("M8[D]")), said


def is_for_all(old: History, new: History) -> bool:
    """False if the file has at most half the items that usually sell in so long a time."""
    width = min(new.demand.shape[1], old.demand.shape[1])
    spans = min(_SPANS_COMPARED, old.demand.shape[1] // width)
    sold = (old.demand[:, -spans * width :] > 0).reshape(len(old.items), spans, width).any(axis=2)
    chance = sold.mean(axis=1)
    listed, usual = sum(item in old.rows for item in new.items), chance.sum()
    return bool(listed > usual / 2 or usual - listed <= 3 * np.sqrt((chance * (1 - chance)).sum()))


def passed_over(old: History, new: History, answer: str) -> Mask:
    """The history's items that the file says nothing about. Its other absent ones sold nothing."""
    absent: Mask = np.array([item not in new.rows for item in old.items])
    if answer:
        return absent if answer == "unknown" else np.zeros_like(absent)
    if not is_for_all(old, new):
        return absent
    sites = {item.partition(SITE_JOINT)[2] for item in new.items}
    elsewhere = np.array([item.partition(SITE_JOINT)[2] not in sites for item in old.items])
    sold_then = (old.demand[:, np.isin(days_of(old), days_of(new))] > 0).any(axis=1)
    passed: Mask = absent & (elsewhere | sold_then)
    return passed
