"""The lengths of period that a history can have."""

from typing import Literal

Period = Literal["day", "working day", "week", "month"]

PERIODS_PER_YEAR: dict[Period, float] = {"day": 365, "working day": 260, "week": 52, "month": 12}
"""Nominal counts. `History.periods_per_year` knows how many days a week a site really works."""


def count_of(number: float, noun: str) -> str:
    """'1 day', '4 days', '1,200 items'."""
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"
