"""Put the days of a newer export into the periods of the project's history.

A few days say too little about closed days and whole weeks, so the history decides.
"""

from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.errors import InputError
from core.importing.values.date_order import date_of
from core.importing.values.dates import first_days, months_of
from core.project.history import History

_BUSY_ITEMS = 5


def days_of(history: History) -> Ints:
    assert history.dates is not None
    return history.dates.astype("datetime64[D]").astype(np.int64)


def weekdays(days: Ints) -> Ints:
    """Monday is 0."""
    return (days + 3) % 7


def starts_between(history: History, first: int, last: int) -> Ints:
    """The days from `first` to `last` on which a period of such a history begins."""
    days = np.arange(first, last + 1)
    if history.period == "working day":
        return np.compress(np.array(history.open_days)[weekdays(days)], days)
    return days if history.period == "day" else np.compress(_starts(history, days) == days, days)


def closed_weekdays(history: History) -> Mask:
    """For a history of days: from Monday on, those that never have demand."""
    day = weekdays(days_of(history))
    totals = np.nansum(history.demand, axis=0)
    known = ~np.isnan(history.demand).all(axis=0)
    is_telling = np.bincount(day, known, 7) >= np.where(np.arange(7) < 5, 3, 1)
    closed: Mask = is_telling & (np.bincount(day, totals, 7) == 0)
    return closed


def in_periods_of(
    old: History, new: History, are_totals: bool, last_period: str
) -> tuple[History, list[str]]:
    """`new` with its whole periods alone. `are_totals` says that its dates stand for periods."""
    days, period = days_of(new), old.period
    said: list[str] = []
    if new.period not in ("day", period):
        raise InputError(
            f"The file holds {new.period}s, and the history {period}s. "
            f"Export {'days' if period == 'day' else f'{period}s or days'}."
        )
    if period == "working day":
        new = _working_days(old, new)
    elif period != "day" and new.period == "day" and not are_totals:
        return _whole_periods(old, new, last_period)
    elif period != "day":
        if new.period == "day":  # one or two dates, and the empty days between them
            ends = np.unique([0, len(days) - 1])
            new, days = _at(new, new.demand[:, ends], days[ends]), days[ends]
        if period == "week" and (_starts(old, days) != days).any():
            raise _other_weeks(old, f"the file's by {date_of(days[0]):%A}s")
        new = _at(new, new.demand, _starts(old, days))
    if last_period == "drop":
        new = new.before(new.demand.shape[1] - 1)
    return replace(new, period=period), said


def _at(history: History, demand: Floats, days: Ints) -> History:
    return replace(history, demand=demand, dates=days.astype("datetime64[D]"))


def _starts(history: History, days: Ints) -> Ints:
    if history.period == "month":
        return first_days(months_of(days), "month")
    return days - (days - int(days_of(history)[0])) % 7


def _other_weeks(old: History, theirs: str) -> InputError:
    return InputError(
        f"The history's weeks are dated by {date_of(days_of(old)[0]):%A}s, and {theirs}. Export "
        "the weeks as before."
    )


def _working_days(old: History, new: History) -> History:
    """As in the reader, a busy site was shut on a day without sales, and other days move on."""
    held, days = days_of(old), days_of(new)
    worked = np.array(old.open_days)[weekdays(days)]
    has_holidays = len(starts_between(old, held[0], held[-1])) > len(held)
    if has_holidays or np.median((old.demand > 0).sum(axis=0)) >= _BUSY_ITEMS:
        worked &= np.isin(days, held) | (new.demand != 0).any(axis=0)
    demand = new.demand[:, worked]
    if worked.any():
        for column in np.flatnonzero(~worked):
            to = min(int(worked[:column].sum()), demand.shape[1] - 1)
            demand[:, to] += np.nan_to_num(new.demand[:, column])
    return _at(new, demand, days[worked])


def _whole_periods(old: History, new: History, last_period: str) -> tuple[History, list[str]]:
    days, period = days_of(new), old.period
    if period == "week" and weekdays(days_of(old))[0]:
        raise _other_weeks(old, "the file holds days")
    starts, firsts = np.unique(_starts(old, days), return_index=True)
    around = np.setdiff1d(np.arange(days[0] - 31, days[-1] + 32), days)
    closed = closed_weekdays(new)
    whole = ~np.isin(starts, _starts(old, around[~closed[weekdays(around)]]))
    # A file from Monday to Friday cannot show that the weekend is closed.
    unseen = (np.arange(7) >= 5) & ~np.isin(np.arange(7), weekdays(days))
    likely = ~np.isin(starts, _starts(old, around[~(closed | unseen)[weekdays(around)]]))
    likely &= ~whole & ~np.isin(starts, days_of(old))
    said = [f"the {period} from {date_of(start)} is taken to have no more sales at the weekend."
            for start in starts[likely]]  # fmt: skip
    whole |= likely
    if last_period:
        whole[-1] = last_period == "keep" and starts[-1] >= days[0]
    for start in starts[~whole]:
        end = "stays as it was" if start in days_of(old) else "is left out. Next, export from then"
        said.append(f"the {period} from {date_of(start)} is only partly in the file, and {end}.")
    demand = np.where(closed[weekdays(days)], 0, new.demand)
    sums = np.add.reduceat(demand, firsts, axis=1)
    return replace(_at(new, sums[:, whole], starts[whole]), period=period), said
