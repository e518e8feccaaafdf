"""From an item's steps to dates, and back."""

import calendar
import math
from datetime import date, timedelta

import numpy as np

from core.project.history import History
from core.project.periods import Scale

FURTHEST_DAYS = 36_500


class Calendar:
    """Counts a history's periods from `today` or, `on_days`, single days."""

    def __init__(self, history: History | None, today: date, on_days: bool = False) -> None:
        self.today = today
        self.scale = (
            Scale(history.period, history.periods_per_year, on_days) if history else Scale()
        )
        self._open_days = history.open_days if history else []

    def after(self, day: date, steps: int) -> date:
        period, periods = self.scale.period, self.scale.in_periods(steps)
        if period == "working day":
            moved = np.busday_offset(day, steps, "backward", self._open_days)
            return date.fromisoformat(str(moved))
        if period == "month" and isinstance(periods, int):
            year, month = divmod(12 * day.year + day.month - 1 + periods, 12)
            return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
        return day + timedelta(round(periods * self.scale.days))

    def days_in(self, steps: float) -> float:
        return steps * self.scale.days / self.scale.steps

    def day_at(self, steps: float) -> date:
        """The day on which a moment falls, counted in steps from the start of today."""
        if self.scale.period == "working day":
            moved = np.busday_offset(self.today, int(steps + 1e-9), "forward", self._open_days)
            return date.fromisoformat(str(moved))
        return self.today + timedelta(math.floor(self.days_in(steps) + 1e-9))

    def steps_until(self, day: date) -> float:
        if self.scale.period == "working day":
            return float(np.busday_count(self.today, day, self._open_days))
        return (day - self.today).days / self.days_in(1)

    def delivery_day(self, steps: float) -> date:
        """Deliveries come at the start of a day, so a part of a step rounds up to the next."""
        if self.days_in(1) < 7:
            return self.day_at(math.ceil(steps - 1e-9))
        if math.isclose(steps, round(steps)):
            return self.day_at(steps)
        return self.today + timedelta(math.ceil(self.days_in(steps) - 1e-9))

    def due_in(self, day: date) -> float:
        """A month is no whole number of days, so the days on both sides of its end stand for it."""
        steps = self.steps_until(day)
        return round(steps) if self.days_in(abs(steps - round(steps))) < 1 - 1e-9 else steps

    def days_until(self, steps: float) -> float:
        """With the days off where they really fall, so that it agrees with `day_at`."""
        if self.scale.period != "working day" or self.days_in(steps) >= FURTHEST_DAYS:
            return self.days_in(steps)
        return (self.day_at(steps) - self.today).days + max(steps - int(steps + 1e-9), 0)

    def schedule(self, last_review: date | None, review: int) -> tuple[int, date]:
        """Steps until a review is due (0 if it is today), and the first review after today."""
        due_on = self.after(min(last_review, self.today), review) if last_review else self.today
        if due_on <= self.today:
            return 0, self.after(self.today, review)
        waits = (wait for wait in range(1, review) if self.after(self.today, wait) >= due_on)
        return next(waits, review), due_on
