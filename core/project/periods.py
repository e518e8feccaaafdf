"""The lengths of period that a history can have, and the steps in which an item is planned."""

from typing import Literal, NamedTuple

Period = Literal["day", "working day", "week", "month"]

PERIODS_PER_YEAR: dict[Period, float] = {"day": 365, "working day": 260, "week": 52, "month": 12}
"""Nominal counts. `History.periods_per_year` knows how many days a week a site really works."""

_DAYS = {"hour": 1 / 24, "day": 1.0, "working day": 7 / 5, "week": 7.0, "month": 365.25 / 12}


def days_in(period: Period, periods_per_year: float) -> float:
    """The mean number of calendar days from the start of one period to the start of the next."""
    return 52 * 7 / periods_per_year if period == "working day" else _DAYS[period]


class Scale(NamedTuple):
    """The history's period. A step of the plan is one such period or, `on_days`, one day."""

    period: Period = "day"
    periods_per_year: float = 365
    on_days: bool = False

    @property
    def step(self) -> Period:
        return "day" if self.on_days else self.period

    @property
    def days(self) -> float:
        """In a period."""
        return days_in(self.period, self.periods_per_year)

    @property
    def steps(self) -> float:
        """In a period."""
        return self.days if self.on_days else 1

    def periods_in(self, unit: str) -> float:
        if unit in (self.period, "period"):
            return 1.0
        return self.periods_per_year if unit == "year" else _DAYS[unit] / self.days

    def in_periods(self, steps: int) -> float:
        """30 days are one month, not a little less."""
        whole = round(steps / self.steps)
        return whole if round(whole * self.steps) == steps else steps / self.steps
