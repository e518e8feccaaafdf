"""Where today lies after a history, counted in the history's own periods."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.project.history import History
from core.project.tables import Event
from core.wording import count_of

_STALE_DAYS = 92
_FURTHEST = 7300  # periods


@dataclass(frozen=True)
class Start:
    """A plan starts `gap` periods after its history ends.

    Where that is not simply today, `note` says so and `day` is the date.
    """

    gap: float = 0.0
    note: str = ""
    day: date | None = None


def start_of(history: History | None, today: date | None, pc_date: date) -> Start:
    """`today` is the date that the user gave, if any, and `pc_date` is the PC's."""
    if history is None or history.dates is None:
        return Start()
    first = dates_ahead(history, 1)[0]
    last, day = first - 1, today or pc_date
    days = int((np.datetime64(day) - first).astype(int))
    if today is None and days > _STALE_DAYS:
        return Start(
            note=f"The history ends on {last}, over three months ago, so the forecast is for the "
            "dates that followed it. To plan for today, give newer sales or set the order date.",
            day=first.item(),
        )
    gap = max(_periods_until(history, first, day), 0.0)
    if gap < 1:
        return Start(gap)
    return Start(
        gap,
        f"The history ends on {last}, {count_of(days, 'day')} before {day}. The forecast runs "
        "across that gap, and is less sure for it.",
        day,
    )


def dates_ahead(history: History, periods: int) -> NDArray[np.datetime64]:
    """The first days of the periods that follow a dated history."""
    assert history.dates is not None
    last, steps = history.dates[-1], np.arange(1, periods + 1)
    if history.period == "month":
        return np.asarray(last.astype("M8[M]") + steps, "M8[D]")
    if history.period == "working day":
        return np.busday_offset(last, steps, "backward", history.open_days)
    return np.asarray(last + steps * (7 if history.period == "week" else 1))


def spans_of(history: History, events: Sequence[Event]) -> Floats:
    """[start | end, event], in periods after a dated history: negative within it."""
    assert history.dates is not None
    numbers = np.array([(e.first.toordinal(), e.last.toordinal() + 1) for e in events]).T
    days = (numbers - date(1970, 1, 1).toordinal()).astype("M8[D]")
    # Any time before the history, or very long after it, is as good as another.
    dates = np.concatenate([history.dates, dates_ahead(history, _FURTHEST)])
    places = np.arange(-len(history.dates), _FURTHEST, dtype=float)
    if history.period in ("day", "working day"):  # a day that is no period takes no time
        return np.asarray(places.take(dates.searchsorted(days), mode="clip"))
    return np.asarray(np.interp(days.astype(float), dates.astype(float), places))


def _periods_until(history: History, first: np.datetime64, day: date) -> float:
    if history.period == "month":
        months = int((np.datetime64(day, "M") - first.astype("M8[M]")).astype(int))
        return months + (day.day - 1) / calendar.monthrange(day.year, day.month)[1]
    if history.period == "working day":
        return float(np.busday_count(first, day, history.open_days))
    return int((np.datetime64(day) - first).astype(int)) / (7 if history.period == "week" else 1)
