"""Add the lines up by item and period, accounting for each."""

import numpy as np

from core.arrays import how_many, slices
from core.importing import limits
from core.importing.choices import Choices
from core.importing.demand.calendar import Calendar
from core.importing.demand.lines import Lines
from core.importing.demand.netting import LOOK_BACK_DAYS, cancellations
from core.importing.import_report import USED, Ledger, left_out
from core.project.history import History
from core.wording import count_of

_UNMATCHED = left_out("returns and corrections with no demand to cancel")


def cancel_returns(lines: Lines, sign: int, own: str, choices: Choices, ledger: Ledger) -> None:
    """Move each return to the day that it cancels, and drop what cancels nothing."""
    look_back = LOOK_BACK_DAYS + (own == "month")
    found = cancellations(lines.item, lines.day, sign * lines.units, look_back, choices.tick)
    if not len(found.lines):
        return
    rest = lines.units[found.lines] + sign * found.units
    idle = found.units == 0
    ledger.add(_UNMATCHED, lines.place[found.lines[idle]], rest[idle])
    ledger.count(_UNMATCHED, 0, rest[~idle].sum())
    if (~idle).any():
        choices.note(
            f"Returns and corrections cancelled {count_of(found.units.sum(), 'unit')} of demand, "
            f"on {count_of(how_many(~idle), 'line')}."
        )
    if unmatched := how_many(np.abs(rest) > 1e-9):
        choices.note(
            f"Returns and corrections of {count_of(abs(rest.sum()), 'unit')}, on all or part of "
            f"{count_of(unmatched, 'line')}, match no demand of the same {own} and no line of "
            f"their size in the {LOOK_BACK_DAYS} days before. They were left out."
        )
    lines.day[found.lines], lines.units[found.lines] = found.days, -sign * found.units
    kept = np.ones(len(lines.day), bool)
    kept[found.lines[idle]] = False
    lines.keep(kept)


def add_up(
    lines: Lines, sign: int, calendar: Calendar, choices: Choices, ledger: Ledger
) -> History:
    shape = len(lines.items), len(calendar.starts)
    limits.HISTORY_CELLS.check(shape[0] * shape[1], "The history", "period")
    first, last = calendar.chosen
    lines.drop((lines.day < first) | (lines.day > last), "outside the dates chosen", ledger)
    partial = (lines.day < calendar.first) | (lines.day > calendar.last)
    lines.drop(partial, f"in an incomplete {calendar.period}", ledger)
    choices.tick()
    if calendar.unknown.any():
        lines.drop(calendar.unknown[calendar.columns(lines.day)], "dates chosen", ledger)

    items, days = lines.unknown.T
    within = (days >= calendar.first) & (days <= calendar.last)
    if calendar.period == "working day":
        within &= np.isin(days, calendar.starts)
    unknown = np.zeros(shape, bool)
    unknown[items[within], calendar.columns(days[within])] = True
    adds_up_days = calendar.own == "day" and calendar.period in ("week", "month")
    if within.any() and adds_up_days:
        partly = unknown[lines.item, calendar.columns(lines.day)]
        lines.drop(partly, f"in a {calendar.period} with unknown days", ledger)

    demand = np.zeros(shape)
    for part in slices(len(lines.day), 1, choices.tick):
        cells = lines.item[part] * shape[1] + calendar.columns(lines.day[part])
        np.add.at(demand.reshape(-1), cells, sign * lines.units[part])
    demand[demand < 1e-9] = 0  # what rounding leaves of a cancelled fraction
    demand[unknown & (demand == 0)] = np.nan
    demand[:, calendar.unknown] = np.nan

    returns = sign * lines.units < 0
    ledger.count(USED, how_many(~returns), lines.units.sum(where=~returns))
    ledger.add(f"{USED} to cancel demand", lines.place[returns], lines.units[returns])
    dates = calendar.starts.astype("datetime64[D]") if lines.dated else None
    return History(tuple(lines.items), demand, calendar.period, dates)
