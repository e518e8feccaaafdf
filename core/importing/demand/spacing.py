"""Whether the dates of a file are days, weeks or months."""

from typing import cast

import numpy as np

from core.arrays import Ints
from core.errors import InputError, Question
from core.importing.choices import Choices
from core.importing.demand.lines import Lines
from core.importing.options import PERIOD_CHOICES
from core.importing.values.dates import first_days, months_of
from core.project.periods import Period


def spacing_of(days: Ints) -> str:
    """'day', 'week' or 'month' for distinct days in order, or '' for a longer even step."""
    steps = np.diff(days)
    months = months_of(days)
    at_edge = (months_of(days - 1) != months).all() or (months_of(days + 1) != months).all()
    if len(days) < 3:
        return "month" if len(days) == 2 and at_edge and steps[0] <= 31 else "day"
    if np.ptp(steps) <= 3 and steps.min() >= 10 and not 26 <= steps.mean() <= 32 and len(days) > 3:
        return ""
    if len(np.unique(months)) == len(days):
        is_even = np.mean((steps >= 26) & (steps <= 35)) >= 0.8
        if at_edge or (is_even and not (steps == 28).all()):
            return "month"
    if (steps % 7 == 0).all() and (steps.min() == 7 or len(days) > 5):
        return "week" if steps.min() == 7 else ""
    return "week" if len(days) > 5 and np.mean(np.abs(steps - 7) <= 1) >= 0.85 else "day"


def settle_period(lines: Lines, choices: Choices) -> tuple[str, Period]:
    """The length of the file's own periods and of the history's. Moves each line to its period's
    first day where the file's periods are weeks or months."""
    given = choices.given.get("period", "")
    earlier = choices.remembered.get("period", "")
    own = lines.unit or (spacing_of(lines.covered) if lines.dated else "")
    if own == "day" and lines.is_wide and lines.dated and len(lines.covered) > 3:
        own = "day" if np.percentile(np.diff(lines.covered), 25) < 5 else ""
    if not own and not (given or earlier):
        if lines.dated:
            raise Question(
                f"The dates are about {np.median(np.diff(lines.covered)):.0f} days apart. Totals "
                "for such periods cannot be planned from: export days, weeks or months. If they "
                "are the sales of single days, choose the period to plan in.",
                "period",
                PERIOD_CHOICES,
            )
        raise Question("The file has no dates. How long is each period?", "period", PERIOD_CHOICES)
    if not own and not lines.dated:
        own = (given or earlier).removeprefix("working ")
        _move(lines, first_days(lines.covered, own))
    own = own or "day"
    can_follow = own == "day" and (earlier == "working day" or not lines.is_wide)
    period = given or (earlier if can_follow and earlier else own)
    if period.removeprefix("working ") != own and own != "day":
        adds_up = period in ("week", "month")
        if lines.unit or not lines.dated or (adds_up and len(lines.covered) > 5):
            raise InputError(
                f"The file holds {own}s, which cannot be turned into {period}s. Plan by {own}, or "
                "export single days.",
                "period",
            )
        choices.note(f"The dates are a {own} apart, but were read as single days, as chosen.")
        own = "day"
    if period == "month" and own == "day" and not lines.dated:
        raise InputError("Days with no dates cannot be added up to months. Plan by week.", "period")
    if own == "month":
        _move(lines, first_days(months_of(lines.covered), "month"))
    elif own == "week":
        weekday = int(np.bincount(lines.covered % 7).argmax())
        _move(lines, lines.covered - (lines.covered - weekday + 3) % 7 + 3)
    if own != "day" and lines.dated and not lines.unit:
        choices.note(f"The dates are a {own} apart, so each stands for a {own}'s demand.")
    return own, cast(Period, choices.settle("period", period))


def _move(lines: Lines, days: Ints) -> None:
    """Put `days` in place of the covered days."""
    lines.unknown = lines.unknown[np.isin(lines.unknown[:, 1], lines.covered)]
    lines.day = days[np.searchsorted(lines.covered, lines.day)]
    lines.unknown[:, 1] = days[np.searchsorted(lines.covered, lines.unknown[:, 1])]
    lines.covered, lines.closing = np.unique(days), {}
