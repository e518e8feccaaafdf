"""Merge a newer sales export into the project's demand."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.errors import InputError, Question
from core.importing.choices import Choices
from core.importing.demand import remarks
from core.importing.options import DEMAND_OPTIONS
from core.importing.updating.coverage import ABSENT, has_clock_times, without_cut_ends
from core.importing.updating.demand_origin import joined_origin
from core.importing.updating.earlier_choices import Remembered, read_like_last, without
from core.importing.updating.history import Merged, merged_history
from core.importing.updating.periods import days_of, in_periods_of
from core.importing.updating.returns import netted, returns_in
from core.importing.values.codes import loose_code
from core.importing.values.date_order import date_of
from core.progress import Progress, silent
from core.project.entries import BLANK
from core.project.history import History
from core.project.origin import Options, Origin
from core.project.project import Project
from core.project.tables import Dated, DemandTable
from core.wording import count_of

_ABOUT_THE_HISTORY = ("from_date", "leave_out_dates", "leave_out_items", "merge_case", "site")
_APPLIED_HERE = (ABSENT, "period", "last_period", "leave_out_items")
_SETTLED_BY_LONG_FILES = ("date_order", "decimal", "era")
_ABOUT_DAYS = ("There is next to no demand on", "The last day")
_TOTALS = "apart, so each stands for a"
"""From the reader's note on a file whose dates stand for weeks or months."""


def with_newer_demand(
    project: Project, origin: Origin, progress: Progress, remembered: Remembered
) -> tuple[Project, list[str]]:
    old = project.demand
    assert old
    standing = {n: old.reading.chosen[n] for n in _ABOUT_THE_HISTORY if n in old.reading.chosen}
    options = standing | origin.options
    _check(old.history, options)
    standing |= {n: options[n] for n in ("leave_out_items",) if n in options}
    standing["period"] = old.history.period
    read = _read(project, Origin(origin.sources, options), progress, remembered)
    assert read.demand
    new = _under_known_codes(read.demand, old.history, options.get("merge_case") == "yes")
    progress("Merging", 0, 0)
    piece, cut = _piece(old, new, options.get("last_period", ""))
    if not piece.demand.shape[1]:
        return project, [f"the file has no whole {piece.period} to add.", *cut]

    merged = merged_history(old.history, piece, options.get(ABSENT, ""))
    own = Origin(origin.sources, without(read.origins["demand"].options, *_ABOUT_THE_HISTORY))
    joined = joined_origin(project.origins.get("demand"), own, standing, merged, old.history, piece)
    settled = {n: text for n, text in new.reading.chosen.items() if n in _SETTLED_BY_LONG_FILES}
    together = Origin(joined.sources, settled | joined.options)
    today = project.settings.own.get("today", BLANK).value
    merged = merged._replace(history=netted(merged.history, new, together, today, progress))
    demand = _table(old, new, merged, standing, joined)
    if (
        np.array_equal(demand.history.demand, old.history.demand, equal_nan=True)
        and (demand.facts, demand.left_out) == (old.facts, old.left_out)
        and set(demand.booked) == set(old.booked)
    ):
        return project, ["nothing new.", *cut]
    said = [*merged.said, *cut]
    if set(demand.booked) != set(old.booked):
        count = count_of(len(demand.booked), "booked line")
        said.append(f"{count}, in place of {len(old.booked):,}.")
    return replace(project, demand=demand, origins=project.origins | {"demand": joined}), said


def _piece(old: DemandTable, new: DemandTable, last_period: str) -> tuple[History, list[str]]:
    """The whole periods of `new`, and remarks on the others."""
    are_totals = new.history.period != "day" or bool(_notes_on_totals(old, new))
    piece, cut = in_periods_of(old.history, new.history, are_totals, last_period)
    is_timed = old.history.period.endswith("day") and has_clock_times(new.reading)
    piece, ends = without_cut_ends(old.history, piece, returns_in(new), is_timed, are_totals)
    return piece, cut + ends


def _notes_on_totals(old: DemandTable, new: DemandTable) -> list[str]:
    """One or two dates cannot show that they stand for weeks. The last file's note does."""
    is_short = _date_count(new.history) <= 2
    return [note for note in old.reading.notes if _TOTALS in note and is_short]


def _table(
    old: DemandTable, new: DemandTable, merged: Merged, standing: Options, origin: Origin
) -> DemandTable:
    """The reading is the newer file's, with the remarks on items made anew for the whole."""
    about_piece, about_all = (Choices(DEMAND_OPTIONS, standing, (), silent) for _ in range(2))
    remarks.item_flags(new.history, about_piece)
    flags = remarks.item_flags(merged.history, about_all)
    left_out = remarks.items_left_out(merged.history.items, about_all)
    notes = [note for note in new.reading.notes if note not in about_piece.reading().notes]
    if new.history.period != merged.history.period:  # it was read by day only to be merged
        notes = [note for note in notes if not note.startswith(_ABOUT_DAYS)]
    notes += [*about_all.reading().notes, *_notes_on_totals(old, new)]
    reading = replace(
        new.reading,
        sources=tuple(source.name for source in origin.sources),
        chosen=without(new.reading.chosen, "from_date", "until_date") | standing,
        notes=tuple(dict.fromkeys(notes)),
    )
    return DemandTable(
        history=merged.history,
        reading=reading,
        positive=_sums(old.positive, new.positive, new.history, merged),
        negative=_sums(old.negative, new.negative, new.history, merged),
        facts=old.facts | {i: old.facts.get(i, {}) | own for i, own in new.facts.items()},
        flags=flags,
        left_out=left_out,
        booked=_booked(old, new, merged),
    )


def _date_count(history: History) -> int:
    """Of a history of days: its two ends, and those between that have demand."""
    return min(2, history.demand.shape[1]) + int((history.demand[:, 1:-1] > 0).any(axis=0).sum())


def _check(old: History, options: Options) -> None:
    if old.dates is None:
        raise InputError(
            "The history has no dates, so newer sales cannot be added to it. Open a file that "
            "holds the whole history instead."
        )
    given = Choices(DEMAND_OPTIONS, without(options, ABSENT), (), silent).given
    if given.get("period", old.period) != old.period:
        raise InputError(f"An update keeps the history's period, a {old.period}.", "period")
    if options.get(ABSENT, "") not in ("", "zero", "unknown"):
        raise InputError(f"'{options[ABSENT]}' is not one of zero, unknown.", ABSENT)


def _read(project: Project, origin: Origin, progress: Progress, remembered: Remembered) -> Project:
    """In the file's own periods. Sparse days can look like weeks, but the last file's did not."""

    def read(**more: str) -> Project:
        kept = {"last_period": "keep"} if origin.options.get("last_period") else {}
        options = without(origin.options, *_APPLIED_HERE) | kept | more
        own = Origin(origin.sources, options)
        return read_like_last(project, "demand", own, progress, remembered)

    try:
        found = read()
    except Question as question:
        if question.option != "period":
            raise
        found = read(period="day")
    if found.span is None:
        raise InputError(
            f"{origin.sources[0].name} has no dates, so it cannot be added to the history. Export "
            "it with dates."
        )
    is_alike = found.readings["demand"].signature == project.readings["demand"].signature
    if is_alike and project.period.endswith("day") and found.period != "day":
        return read(period="day")
    return found


def _under_known_codes(new: DemandTable, old: History, merges_case: bool) -> DemandTable:
    """An export may lose leading zeros. Case tells items apart unless the user merged them."""
    alike: dict[str, list[str]] = {}
    for code in old.items:
        if code not in new.history.rows and (merges_case or loose_code(code).isdecimal()):
            alike.setdefault(loose_code(code), []).append(code)
    meant = {}
    for code in new.history.items:
        if code not in old.rows and len(found := alike.pop(loose_code(code), [])) == 1:
            meant[code] = found[0]
    return replace(
        new,
        history=replace(new.history, items=tuple(meant.get(i, i) for i in new.history.items)),
        facts={meant.get(item, item): own for item, own in new.facts.items()},
        booked=tuple(replace(line, item=meant.get(line.item, line.item)) for line in new.booked),
    )


def _booked(old: DemandTable, new: DemandTable, merged: Merged) -> tuple[Dated, ...]:
    """The newer file speaks for its items up to its last date, sold or booked."""
    last = days_of(new.history)[-1]
    if last < days_of(old.history)[-1]:
        return old.booked
    reach = max([date_of(last), *(line.day for line in new.booked)])
    passed = {old.history.items[row] for row in np.flatnonzero(merged.passed_over)}
    return (*(line for line in old.booked if line.day > reach or line.item in passed), *new.booked)


def _sums(old: Floats, new: Floats, piece: History, merged: Merged) -> Floats:
    """The files' own sums are not held by day, so the old ones shrink with what was replaced."""
    sums = np.zeros(len(merged.history.items))
    sums[: len(old)] = old * merged.kept
    sums[[merged.history.rows[item] for item in piece.items]] += new
    return sums.round(9)
