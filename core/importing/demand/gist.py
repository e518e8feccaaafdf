"""What a reading gives, in one sentence."""

import numpy as np

from core.project.history import History
from core.wording import count_of


def gist_of(history: History) -> str:
    """'864 items, 3 to 31 January 2025, 10,538 units'."""
    units = count_of(round(float(np.nansum(history.demand)), 1), "unit")
    return f"{count_of(len(history.items), 'item')}, {_span(history)}, {units}"


def _span(history: History) -> str:
    if history.dates is None:
        return f"{count_of(history.demand.shape[1], history.period)} with no dates"
    first, last = (
        f"{day.day} {day:%B %Y}".split()[history.period == "month" :]
        for day in history.dates[[0, -1]].tolist()
    )
    shared = next((n for n in range(len(first)) if first[n:] == last[n:]), len(first))
    span = " ".join([*first[:shared], "to", *last] if shared else last)
    return f"weeks of {span}" if history.period == "week" else span
