"""Lines dated after today: orders that are booked, and no part of the history."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from core.arrays import Ints
from core.errors import Question
from core.importing.choices import Choices
from core.importing.demand.date_range import typed_span
from core.importing.demand.lines import Lines
from core.importing.demand.spacing import spacing_of
from core.importing.demand.summing import cancel_returns
from core.importing.import_report import Ledger
from core.importing.values.date_order import date_of
from core.importing.values.dates import first_days, months_of
from core.importing.values.days import day_number
from core.project.tables import Dated
from core.wording import count_of

BOOKED = "Booked: dated after today"

_YEAR = 366


def take_booked(
    lines: Lines, sign: int, today: date, choices: Choices, ledger: Ledger
) -> tuple[Dated, ...]:
    """Take them out of `lines`. A file with nothing up to today is all history."""
    now = day_number(today)
    if not lines.dated or lines.covered[-1] <= now:
        return ()
    if lines.covered[0] > (last := _last_begun(lines, now)):
        choices.note(f"Every date is after today, {today}. All were read as history: check them.")
        return ()
    if until := choices.use("until_date"):
        end = max(last, typed_span(until, "until_date", lines)[1])
        lines.drop(lines.day > end, "outside the dates chosen", ledger)
    is_ahead = lines.day > last
    ahead = replace(lines)
    ahead.keep(is_ahead)
    lines.keep(~is_ahead)
    lines.covered = lines.covered[lines.covered <= last]
    lines.closing = {day: minute for day, minute in lines.closing.items() if day <= last}
    if not is_ahead.any():
        return ()
    if lines.is_wide:
        choices.note(
            f"The periods after today, {today}, were left out, as they may be a forecast. Give "
            "booked orders as lines of item, date and quantity."
        )
        ahead.drop(np.ones(len(ahead.day), bool), "periods after today", ledger)
        return ()
    if not until:
        _ask_about_far(np.r_[lines.covered[-1], np.unique(ahead.day)], now)
    cancel_returns(ahead, sign, "day", choices, ledger)
    ledger.add(BOOKED, ahead.place, ahead.units)
    sums = pd.Series(sign * ahead.units).groupby([ahead.item, ahead.day]).sum()
    booked = tuple(
        Dated(lines.items[item], date_of(day), units)
        for (item, day), units in zip(sums.index.tolist(), sums.tolist(), strict=True)
        if units > 1e-9
    )
    if booked:
        choices.note(
            f"Booked orders, dated after {today}: {count_of(sums.sum(), 'unit')} on "
            f"{ledger.describe(ahead.place)}. They add to the demand ahead, and are not history."
        )
    return booked


def _last_begun(lines: Lines, now: int) -> int:
    """The last date whose period has begun: a week or a month may be dated by its end."""
    spacing = "" if lines.unit else spacing_of(lines.covered)
    if spacing == "month":
        return int(first_days(months_of(np.array([now])) + 1, "month")[0]) - 1
    latest = lines.covered[lines.covered <= now].max(initial=lines.covered[0])
    ends_week = spacing == "week" and date_of(latest).weekday() >= 4
    return now + 6 * ends_week


def _ask_about_far(days: Ints, now: int) -> None:
    """`days` are the history's last and the booked ones."""
    is_far = (np.diff(days) > _YEAR) | (days[1:] > now + 2 * _YEAR)
    if is_far.any():
        near, first, far = map(date_of, (days[:-1][is_far][0], days[1:][is_far][0], days[-1]))
        raise Question(
            f"Demand is dated as far ahead as {first}, which may be a mistyped date. Which dates "
            "are to be used?",
            "until_date",
            [(str(near), f"Those until {near}"), (str(far), f"All, until {far}")],
        )
