"""What a planner should know about the items of a history. None of it changes a number."""

from fnmatch import fnmatchcase

import numpy as np

from core.arrays import slices
from core.importing.choices import Choices, split_list
from core.importing.demand.calendar import Calendar
from core.importing.demand.lines import Lines
from core.importing.values.date_order import date_of
from core.project.history import SITE_JOINT, History
from core.wording import count_of, listing

_SHORT = {"day": 14, "working day": 10, "week": 8, "month": 6}
_SPIKE_OVER_USUAL, _SPIKE_OVER_NEXT, _FEWEST_FOR_SPIKE = 10, 4, 6


def case_twins(items: list[str]) -> list[list[str]]:
    groups: dict[str, list[str]] = {}
    for item in items:
        groups.setdefault(item.casefold(), []).append(item)
    return [group for group in groups.values() if len(group) > 1]


def item_flags(history: History, choices: Choices) -> dict[str, tuple[str, ...]]:
    flags: dict[str, list[str]] = {}
    twins = case_twins(list(history.items))
    for group in twins:
        for item in group:
            others = listing(other for other in group if other != item)
            flags[item] = [f"The code differs from {others} only by case."]
    if twins:
        choices.note(
            f"Codes that differ only by case are kept apart ({len(twins):,} of them, such as "
            f"{' and '.join(twins[0])}). They can be merged under Codes that differ by case."
        )
    spikes: dict[str, str] = {}
    short: dict[str, str] = {}
    for part in slices(len(history.items), history.demand.shape[1], choices.tick):
        spikes |= _spikes(history, part)
        short |= _short_histories(history, part)
    for found, what in ((spikes, "a suspect spike"), (short, "a very short history")):
        for item, remark in found.items():
            flags.setdefault(item, []).append(remark)
        if found:
            choices.note(
                f"Flagged for {what}: {count_of(len(found), 'item')} ({listing(found, 3)})."
            )
    return {item: tuple(remarks) for item, remarks in flags.items()}


def _spikes(history: History, part: slice) -> dict[str, str]:
    demand = np.nan_to_num(history.demand[part])
    if demand.shape[1] < _FEWEST_FOR_SPIKE:
        return {}
    ordered, active = np.sort(demand, axis=1), np.count_nonzero(demand, axis=1)
    usual = ordered[np.arange(len(demand)), -1 - active // 2]
    peak = ordered[:, -1]
    found = (peak >= _SPIKE_OVER_USUAL * usual) & (peak >= _SPIKE_OVER_NEXT * ordered[:, -2])
    spikes = {}
    for row in np.flatnonzero(found & (active >= _FEWEST_FOR_SPIKE)).tolist():
        column = demand[row].argmax()
        when = f"period {column + 1}" if history.dates is None else history.dates[column]
        spikes[history.items[part.start + row]] = (
            f"Suspect spike: {peak[row]:,.10g} units ({when}), where {usual[row]:,.10g} is usual."
        )
    return spikes


def _short_histories(history: History, part: slice) -> dict[str, str]:
    demand = history.demand[part]
    since = np.logical_or.accumulate(demand > 0, axis=1) & ~np.isnan(demand)
    lengths = since.sum(axis=1)
    return {
        history.items[part.start + row]: (
            f"Very short history: {count_of(lengths[row], history.period)} since the first demand."
        )
        for row in np.flatnonzero((lengths > 0) & (lengths < _SHORT[history.period])).tolist()
    }


def note_unknown(history: History, choices: Choices) -> None:
    unknown = np.isnan(history.demand)
    counts, for_all = unknown.sum(axis=1), np.flatnonzero(unknown.all(axis=0))
    said = []
    if len(for_all):
        when = listing((for_all + 1 if history.dates is None else history.dates[for_all]), 3)
        said.append(f"for every item in {count_of(len(for_all), history.period)} ({when})")
    if len(rows := np.flatnonzero(counts > len(for_all))):
        each = (f"{history.items[row]} in {count_of(counts[row], history.period)}" for row in rows)
        said.append(f"for {count_of(len(rows), 'item')} ({listing(each, 3)})")
    if said:
        choices.note(f"Demand is unknown, and not zero, {', and '.join(said)}.")


def note_last_period(history: History, lines: Lines, calendar: Calendar, choices: Choices) -> None:
    """Point out a last period that ends early in the day, or has far less demand than usual."""
    if choices.get("last_period") or calendar.last != calendar.chosen[1]:
        return
    name = f"The last {history.period}"
    if history.dates is not None:
        name += f", {date_of(calendar.starts[-1])},"
    advice = "It is kept; set Last period to leave it out if it is unfinished."
    closings = list(lines.closing.values())
    ended = lines.closing.get(calendar.last) if history.period.endswith("day") else None
    if ended is not None and len(closings) > 7 and ended < np.percentile(closings, 10) - 60:
        choices.note(f"{name} ends early, at {ended // 60}:{ended % 60:02}. {advice}")
        return
    totals = np.nansum(history.demand[:, -57:], axis=0)
    earlier = totals[:-1][::-1][6::7] if history.period == "day" else totals[-9:-1]
    if len(earlier) >= 3 and totals[-1] < 0.5 * earlier.min() and not calendar.unknown[-1]:
        choices.note(f"{name} has under half the usual demand. {advice}")
    idle = len(totals) - np.flatnonzero(np.r_[1, totals])[-1]
    if idle > 1 and totals[:-idle].size > 3 and totals[:-idle].all():
        choices.note(
            f"No item has demand in the last {count_of(idle, history.period)}. If they are still "
            "to come, end the history earlier under Until."
        )


def items_left_out(items: tuple[str, ...], choices: Choices) -> dict[str, str]:
    """By code or by a pattern with *. A code stands for the item at every site."""
    typed = choices.use("leave_out_items")
    found: dict[str, str] = {}
    for pattern in [typed] if typed in items else split_list(typed):
        choices.tick()
        if pattern in items:
            matches = [pattern]
        else:
            plain = pattern.casefold().replace("[", "[[]").replace("?", "[?]")
            matches = [
                item
                for item in items
                if fnmatchcase(item.casefold(), plain) or item.startswith(pattern + SITE_JOINT)
            ]
        if not matches:
            choices.note(f"No item matches '{pattern}' under Leave out items.")
        found |= dict.fromkeys(matches, "Left out by your choice.")
    if found:
        choices.note(f"Not planned, as chosen: {count_of(len(found), 'item')} ({listing(found)}).")
    return found
