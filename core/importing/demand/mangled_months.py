"""Month labels that a spreadsheet has turned into days."""

import numpy as np
import pandas as pd

from core.importing.choices import Choices
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY, Dates, first_days


def mend_months(dates: Dates, choices: Choices, fewest: int) -> Dates:
    """Excel turns Dec-23 and Jan-24 into the 23rd and the 24th of those months in this year.

    It leaves Dec-99 a month. The labels are mended if that gives an unbroken run of months.
    """
    is_day = dates.days != NO_DAY
    codes, distinct = pd.factorize(dates.days[is_day])
    if dates.unit or not dates.dated or not fewest <= len(distinct) <= 720:
        return dates
    days = [date_of(day) for day in distinct.tolist()]
    typed_in = max(day.year for day in days)
    mangled = [day for day in days if day.year == typed_in]
    years = [2000 + day.day if day.year == typed_in else day.year for day in days]
    months = 12 * (np.array(years) - 1970) + [day.month - 1 for day in days]
    is_run = set(np.diff(months).tolist()) in ({1}, {-1})
    if not is_run or len(set(years)) == 1 or all(2000 + day.day == typed_in for day in mangled):
        return dates
    choices.note(
        f"{mangled[0]} was read as {mangled[0]:%B} {2000 + mangled[0].day}: Excel seems to have "
        "taken the years of the month labels for days."
    )
    mended = dates.days.copy()
    mended[is_day] = first_days(months, "month")[codes]
    return dates._replace(days=mended, unit="month")
