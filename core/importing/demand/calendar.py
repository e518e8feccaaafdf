"""Which period of the history each day belongs to."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from core.arrays import Ints, Mask, how_many
from core.errors import InputError
from core.importing.choices import Choices
from core.importing.demand.date_range import date_range, left_out_spans
from core.importing.demand.lines import Lines
from core.importing.demand.spacing import settle_period
from core.importing.values.date_order import date_of
from core.importing.values.dates import first_days, months_of
from core.importing.values.days import day_number
from core.project.periods import Period
from core.wording import count_of, listing

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_LONG_PAUSE = 14


@dataclass(eq=False)
class Calendar:
    """Periods begin on `starts`, and use the days from `first` to `last`.

    `own` is the length of the file's periods. `unknown` periods are so for every item. `chosen` is
    the first and last day before any unfinished period was cut off.
    """

    period: Period
    own: str
    starts: Ints
    first: int
    last: int
    chosen: tuple[int, int]
    unknown: Mask

    def columns(self, days: Ints) -> Ints:
        """A day that is not worked counts for the next that is."""
        every = np.arange(self.first, self.last + 1)
        if self.period == "working day":
            table = np.searchsorted(self.starts, every).clip(max=len(self.starts) - 1)
        else:
            table = (np.searchsorted(self.starts, every, "right") - 1).clip(0)
        return np.take(table, days - self.first, mode="clip")

    def drop_last(self) -> None:
        self.last = int(self.starts[-1] - 1)
        self.starts, self.unknown = self.starts[:-1], self.unknown[:-1]


def _weekdays_of(days: Ints) -> Ints:
    """Monday is 0."""
    return (days + 3) % 7


def make_calendar(lines: Lines, choices: Choices, today: date) -> Calendar:
    untold = np.unique(lines.unknown[:, 1])  # a period that is #N/A for every item is still one
    is_inside = (untold >= lines.covered[0]) & (untold <= lines.covered[-1])
    lines.covered = np.union1d(lines.covered, untold[is_inside])
    if lines.dated and len(ends := untold[~is_inside & (untold <= day_number(today))]):
        dates = listing(map(date_of, ends), 3)
        choices.note(f"Left out at the start or the end, as all demand is unknown: {dates}.")
    own, period = settle_period(lines, choices)
    first, last = chosen = date_range(lines, choices)
    days = np.arange(first, last + 1)
    within = (lines.day >= first) & (lines.day <= last) & (lines.units != 0)
    counts = np.bincount(lines.day[within] - first, minlength=len(days))
    if own == "week":
        starts = days[(days - lines.covered[0]) % 7 == 0]
    elif own == "month":
        starts = days[months_of(days) != months_of(days - 1)]
    elif period == "working day" and lines.dated:
        starts = _working_days(days, counts, choices)
    elif period in ("week", "month"):
        starts, first, last = _whole_periods(days, counts, period, lines.dated, choices)
    else:
        starts = days
    if own != "day":
        first = int(starts[0])
    calendar = Calendar(
        period=period,
        own=own,
        starts=starts,
        first=first,
        last=last,
        chosen=chosen,
        unknown=np.zeros(len(starts), bool),
    )
    if choices.use("last_period") == "drop" and last == chosen[1]:
        if len(starts) < 2:
            raise InputError(f"The only {period} cannot be left out.", "last_period")
        calendar.drop_last()
        choices.note(f"The last {period} was left out as unfinished.")
    elif not choices.get("last_period") and _is_running(calendar, lines, day_number(today)):
        name = f"The last {period}, {date_of(starts[-1])}, is not over on {today}"
        if len(starts) > 1:
            calendar.drop_last()
            choices.note(f"{name}, and was left out. Set Last period to keep it.")
        else:
            choices.note(f"{name}, so its demand is too low. Read it again when it is over.")
    if own != "day" and lines.is_wide:
        calendar.unknown |= ~np.isin(calendar.starts, lines.covered)
        if calendar.unknown.any():
            count = count_of(how_many(calendar.unknown), own)
            choices.note(f"Demand is unknown in {count} that the table skips.")
    elif lines.dated:
        _note_closed_days(calendar, days, counts, choices)
    _leave_out_dates(calendar, lines, choices)
    return calendar


def _is_running(calendar: Calendar, lines: Lines, today: int) -> bool:
    """Whether the file's last week or month lacks more than a twentieth of its days."""
    dated = int(calendar.starts[-1])
    if not lines.dated or calendar.own == "day" or calendar.starts[0] > today + 6:
        return False
    if calendar.own == "month":
        return bool(np.ptp(months_of(np.array([dated, today, today + 2]))) == 0)
    if lines.unit or _weekdays_of(calendar.starts)[-1] < 4 or dated > today:
        return dated - 6 <= today < dated + 6
    # A date from Friday to Sunday may end its week or begin it. Then low demand tells.
    totals = [np.abs(lines.units[lines.day == day]).sum() for day in calendar.starts[-9:]]
    return today < dated + 6 and len(totals) > 3 and totals[-1] < 0.9 * min(totals[:-1])


def _closed_weekdays(days: Ints, counts: Ints) -> Mask:
    """The days of the week with next to no lines, where that is not chance."""
    weekdays = _weekdays_of(days)
    met = np.bincount(weekdays, minlength=7)
    is_open = np.bincount(weekdays, counts > 0, 7) / met.clip(1)
    lines = np.bincount(weekdays, counts, 7) / met.clip(1)
    expected = np.median(lines) * met
    share = np.where(expected >= 12, 0.25, 0.1)
    rare = (is_open <= 0.5 * np.median(is_open)) & (lines <= share * np.median(lines))
    closed: Mask = rare & (expected >= 5)
    return closed


def _is_busy(counts: Ints) -> bool:
    """Whether a day without any line must have been a closed day."""
    return bool(np.mean(counts > 0) >= 0.7 and np.median(counts) >= 5)


def _working_days(days: Ints, counts: Ints, choices: Choices) -> Ints:
    weekdays = _weekdays_of(days)
    closed = _closed_weekdays(days, counts)
    closed[5:] |= np.bincount(weekdays, counts, 7)[5:] == 0
    worked = ~closed[weekdays]
    if not worked.any():
        raise InputError("The history has no working day. Plan by day.", "period")
    holidays = worked & (counts == 0) & _is_busy(counts[worked])
    left = [f"{_WEEKDAYS[weekday]}s" for weekday in np.flatnonzero(closed)]
    if holidays.any():
        left.append(f"{count_of(how_many(holidays), 'other day')} without any line")
    choices.note(
        f"These are not working days: {listing(left, 8)}."
        if left
        else "Every day of the week has demand, so every day is a working day."
    )
    if moved := counts[~worked].sum():
        choices.note(f"{count_of(moved, 'line')} on those days went to the next working day.")
    return np.compress(worked & ~holidays, days)


def _whole_periods(
    days: Ints, counts: Ints, period: str, dated: bool, choices: Choices
) -> tuple[Ints, int, int]:
    """Weeks run from Monday. One that lacks only closed days is whole."""
    around = np.arange(days[0] - 31, days[-1] + 32)
    if period == "month":
        owner = first_days(months_of(around), "month")
    else:
        owner = around - (_weekdays_of(around) if dated else (around - days[-1] - 1) % 7)
    inside = (around >= days[0]) & (around <= days[-1])
    starts = np.unique(owner[inside])
    lacking = ~inside & ~_closed_weekdays(days, counts)[_weekdays_of(around)]
    partial = np.isin(starts, owner[lacking])
    if choices.use("last_period") == "keep":
        partial[-1] = False
    if partial.all():
        raise InputError(f"The history holds no whole {period}. Plan by day.", "period")
    for end, name in ((0, "first"), (-1, "last")):
        if partial[end]:
            when = f", from {date_of(starts[end])}," if dated else ""
            choices.note(f"The {name} {period}{when} is only partly in the file and was left out.")
    used = around[inside & np.isin(owner, starts[~partial])]
    return starts[~partial], int(used[0]), int(used[-1])


def _note_closed_days(calendar: Calendar, days: Ints, counts: Ints, choices: Choices) -> None:
    if calendar.period == "day":
        closed = _closed_weekdays(days, counts)
        is_open = ~closed[_weekdays_of(days)]
        empty = [f"{_WEEKDAYS[weekday]}s" for weekday in np.flatnonzero(closed)]
        if _is_busy(counts[is_open]) and (count := how_many(counts[is_open] == 0)):
            empty.append(count_of(count, "other day" if empty else "day"))
        if empty:
            choices.note(
                f"There is next to no demand on {' and '.join(empty)}. They count as days without "
                "demand; set Period to Working day if the site was closed."
            )
    active = days[counts > 0]
    steps = np.diff(active)
    if len(steps) > 5 and steps.max() > max(_LONG_PAUSE, 1.9 * np.percentile(steps, 95)):
        gap = steps.argmax()
        choices.note(
            f"No item has demand between {date_of(active[gap])} and {date_of(active[gap + 1])}. If "
            "that part of the export is missing, list it under Leave out dates."
        )


def _leave_out_dates(calendar: Calendar, lines: Lines, choices: Choices) -> None:
    spans = left_out_spans(lines, choices)
    end = calendar.last + {"day": 0, "week": 6, "month": 30}[calendar.own]
    for first, last in spans:
        days = np.arange(max(first, calendar.first), min(last, end) + 1)
        if calendar.period == "working day":
            days = days[np.isin(days, calendar.starts)]
        calendar.unknown[calendar.columns(days)] = True
    if spans:
        count = count_of(how_many(calendar.unknown), calendar.period)
        choices.note(f"With the dates left out, demand is unknown in {count}.")
    if calendar.unknown.all():
        raise InputError("Every period of the history is left out.", "leave_out_dates")
