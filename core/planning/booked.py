"""Demand that is dated after the order date: customers' orders, not history."""

from datetime import date

import numpy as np

from core.project.history import History
from core.project.tables import Dated, DemandTable

_FEWEST_PERIODS = 4
_LEAST_SHARE = 0.1  # of the periods that sold: with less before it, the order date is the mistake


def periods_past(history: History, today: date | None) -> int:
    """How many of the periods are history. All are, rather than next to none."""
    width: int = history.demand.shape[1]
    if today is None or history.dates is None or history.dates[-1] <= np.datetime64(today):
        return width
    selling = np.flatnonzero((history.demand > 0).any(axis=0))
    before = selling[history.dates[selling] <= np.datetime64(today)]
    # The empty periods up to a later line are there only because of that line.
    kept = int(before.max(initial=-1)) + 1
    enough = kept >= _FEWEST_PERIODS and len(before) >= _LEAST_SHARE * len(selling)
    return kept if enough else width


def booked_demand(demand: DemandTable, past: int, today: date) -> dict[str, list[Dated]]:
    """By item and date: what follows the first `past` periods, and the lines set aside before."""
    history, lines = demand.history, list(demand.booked)
    if history.dates is not None:
        later, days = history.demand[:, past:], history.dates[past:].tolist()
        cells = np.argwhere(later > 0).tolist()
        lines += [Dated(history.items[row], days[n], later.item(row, n)) for row, n in cells]
    booked: dict[str, list[Dated]] = {}
    for line in sorted(lines, key=lambda line: line.day):
        if line.day >= today:
            booked.setdefault(line.item, []).append(line)
    return booked
