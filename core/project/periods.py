"""The lengths of period that a history can have."""

from typing import Literal

Period = Literal["day", "working day", "week", "month"]

PERIODS_PER_YEAR: dict[Period, float] = {"day": 365, "working day": 260, "week": 52, "month": 12}
"""Nominal counts. `History.periods_per_year` knows how many days a week a site really works."""

_DAYS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}


def days_in(period: Period, periods_per_year: float) -> float:
    """The mean number of calendar days from the start of one period to the start of the next."""
    return _DAYS.get(period) or 52 * 7 / periods_per_year
