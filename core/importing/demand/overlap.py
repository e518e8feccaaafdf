"""Join files and sheets without counting the same days twice."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import combinations

import numpy as np
import pandas as pd

from core.errors import InputError, Question
from core.importing.choices import Choices
from core.importing.demand.lines import Lines, joined
from core.importing.demand.spacing import spacing_of
from core.importing.import_report import Ledger
from core.importing.options import PERIOD_CHOICES
from core.importing.rows import SINGLE_ITEM
from core.importing.spelling.date_forms import MONTHS
from core.importing.spelling.folding import fold
from core.importing.values.date_order import date_of

_CONVINCING = 10


def join_tables(
    parts: Sequence[Lines], names: Sequence[str], choices: Choices, ledger: Ledger
) -> Lines:
    _check_periods(parts, names, choices)
    named = sorted(zip(parts, names, strict=True), key=lambda pair: pair[0].covered[-1])
    for (early, early_name), (late, late_name) in combinations(named, 2):
        choices.tick()
        first, last = max(early.covered[0], late.covered[0]), early.covered[-1]
        if first > last:
            continue
        span = f"{date_of(first)} to {date_of(last)}" if early.dated else "the same periods"
        both = f"{early_name} and {late_name} both cover {span}"
        answer = choices.use("overlap") or _evident(early, late, first, last)
        if not answer:
            raise Question(
                f"{both}, in part with the same quantities. Is that the same demand?",
                "overlap",
                [("once", f"Yes: use {late_name} alone there"), ("add", "No: add them together")],
            )
        if answer == "add":
            choices.note(f"{both}. Their demand is added together.")
            continue
        choices.note(f"{both}. For the items in both, only {late_name} is used there.")
        shared = np.isin(early.items, late.items)
        early.drop((early.day >= first) & shared[early.item], "also in a later file", ledger)
        again = (early.unknown[:, 1] >= first) & shared[early.unknown[:, 0]]
        early.unknown = early.unknown[~again]
    return joined(parts)


def name_single_items(parts: Sequence[Lines], names: Sequence[str], choices: Choices) -> None:
    """Tables with no item column that cover the same time are about different items."""
    are_single = all(part.items == [SINGLE_ITEM] for part in parts)
    if len(parts) < 2 or not are_single or choices.get("overlap"):
        return
    first = max(part.covered[0] for part in parts)
    last = min(part.covered[-1] for part in parts)
    if first < last and _evident(parts[0], parts[1], first, last) == "add":
        for part, name in zip(parts, names, strict=True):
            part.rename([name])
        choices.note("Each table was read as one item, under the name of its sheet or file.")


def _check_periods(parts: Sequence[Lines], names: Sequence[str], choices: Choices) -> None:
    """Monthly totals among daily lines would look like single busy days."""
    if len(parts) == 1:
        return
    kinds = {
        (part.unit or spacing_of(part.covered)) if part.dated else "undated": name
        for part, name in zip(parts, names, strict=True)
        if part.unit or not part.dated or len(part.covered) > 3
    }
    if len(kinds) > 1:
        problem = " and ".join(f"{name} ({kind or 'uneven'})" for kind, name in kinds.items())
        if "undated" in kinds or any(part.unit for part in parts):
            raise InputError(f"{problem} have different periods. Read them one at a time.")
        if not choices.get("period"):
            raise Question(
                f"{problem} seem to have different periods. Read them one at a time, or choose "
                "Day if every line is the demand of a single day.",
                "period",
                PERIOD_CHOICES[:1],
            )
    if not any(part.dated for part in parts):
        numbers = np.concatenate([part.covered for part in parts])
        items = [item for part in parts for item in part.items]
        if len(np.unique(numbers)) < len(numbers) and len(set(items)) < len(items):
            if not choices.get("year") and sum(fold(name) in MONTHS for name in choices.sheets) > 1:
                named = re.findall(r"20[0-4]\d", names[0])
                years = dict.fromkeys([*named, *(str(date.today().year - n) for n in range(3))])
                problem = f"{names[0]} names no year. Which year is it in?"
                raise Question(problem, "year", [(year, year) for year in years])
            raise InputError(
                "The periods of these tables have no year, so their order is unknown. Add the year "
                "to the periods, or read one table at a time."
            )


def _evident(early: Lines, late: Lines, first: int, last: int) -> str:
    """'once' if the later table repeats the earlier, 'add' if it has other demand, else ''."""

    def totals(lines: Lines) -> "pd.Series[float]":
        within = (lines.day >= first) & (lines.day <= last)
        keys = [np.array(lines.items, object)[lines.item[within]], lines.day[within]]
        return pd.Series(lines.units[within]).groupby(keys).sum()

    ours, theirs = totals(early), totals(late)
    if set(early.items).isdisjoint(late.items) or ours.empty or theirs.empty:
        return "add"
    same = np.isclose(ours.to_numpy(), theirs.reindex(ours.index).to_numpy())
    if same.all() and len(same) >= _CONVINCING:
        return "once"
    return "" if same.mean() >= 0.5 or (early.is_wide and late.is_wide) else "add"
