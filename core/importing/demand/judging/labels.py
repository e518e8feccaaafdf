"""Whether rows that are added up hold different things."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.arrays import Mask
from core.errors import Question
from core.importing.above.blocks import LABEL
from core.importing.above.groups import GROUP
from core.importing.above.headings import HEADING
from core.importing.columns import roles
from core.importing.demand.judging.evidence import Evidence, Fault, left_open, paired
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import TEXT, is_yes
from core.importing.spelling.meaning import OTHER, has, ideas_of, only
from core.importing.spelling.senses import UNKNOWN, state_of
from core.wording import listing

_MEASURES = f"{roles.MONEY} stock planned percent amount receipt purchase returned"
_PARTS = "site person supplier place size group brand status document order item barcode unit"


def label_faults(case: Evidence) -> Iterator[Fault]:
    """Rows that differ only in a label may hold different measures, or different items."""
    picker, table, sizes = case.picker, case.table, np.bincount(case.keys)
    is_added = np.mean(sizes[case.keys] > 1) >= 0.2
    for column in (
        [] if picker.is_told("filter_column") else picker.free * int(is_added) + picker.spare
    ):
        is_above = column in picker.spare
        if not (column.kind == TEXT or is_above) or column.label == ("sheet",):
            continue
        if has(column.ideas, _PARTS) and column.label != (GROUP,):
            continue
        labels, ids = pd.factorize(column.ids[case.at])
        names = [text_of(table.grid.values[number]) for number in ids]
        counts = np.bincount(case.keys[np.unique(paired(case.keys, labels), True)[1]])
        tells_apart = is_added and np.mean(counts[sizes > 1] > 1) >= 0.9
        is_measure = len(names) <= 12 and _are_measures(names)
        text = f"adds up rows with different labels ({listing(names, 3)})"
        if (
            column.label in ((GROUP,), (HEADING,))
            and not is_measure
            and not len(table.repeated_headers)
        ):
            if tells_apart and case.item and (case.lines.is_wide or column.label == (GROUP,)):
                question = case.ask("item_column", text, [column]).question
                if _are_measures(case.lines.items):
                    yield Fault("takes measures for items", question)
                elif question:  # either level may be the items
                    yield Fault(text, left_open(question))
            continue
        means = np.bincount(labels, np.abs(case.units)) / np.bincount(labels)
        is_regular = len(sizes) > 3 and np.mean((sizes == len(ids)) & (counts == sizes)) > 0.8
        is_odd = is_measure or means.max() > 4 * means.min() or column.label == (LABEL,)
        is_mixed = tells_apart and (case.lines.is_wide or (is_regular and is_odd))
        may_add = len(names) > 12 or ("sums of groups" in table.aside and not is_measure)
        if (is_mixed and not may_add) or (is_above and is_measure):
            names.sort(key=lambda name: -roles.QUANTITY.score(ideas_of(name)))
            yield Fault(text, _which_rows(case, names))


def measure_faults(case: Evidence) -> Iterator[Fault]:
    """The rows of a table about one item may be its stock, purchases and sales."""
    names = sorted(case.lines.items[:13], key=lambda name: -roles.QUANTITY.score(ideas_of(name)))
    if (
        case.item
        and len(names) <= 12
        and _are_measures(names)
        and not case.picker.choices.get("filter")
    ):
        yield Fault("takes measures for items", _which_rows(case, names))


def ledger_faults(case: Evidence) -> Iterator[Fault]:
    """In a ledger, a balance rises with the lines of one kind and falls with the others."""
    picker, units = case.picker, case.units
    if picker.is_told("filter_column") or "filter_column" in picker.roles or (units < 0).any():
        return
    order, rises = np.argsort(case.items, kind="stable"), np.zeros(len(units), bool)
    for own in case.values.values():
        steps = np.diff(own[order], prepend=np.nan)
        up, down = (np.isclose(steps, sign * units[order]) & (steps != 0) for sign in (1, -1))
        if min(up.sum(), down.sum()) > 2 and np.mean(up | down) > 0.7:
            rises[order] = up
    for column in picker.free:
        is_kind = only(column.ideas, f"type movement document remark {OTHER}")
        if not is_kind or column.kind != TEXT or len(column.sample) > 12:
            continue
        labels, ids = pd.factorize(column.ids[case.at])
        risen, means = (np.bincount(labels, own) / np.bincount(labels) for own in (rises, units))
        names = [text_of(case.table.grid.values[number]) for number in ids[np.argsort(means)]]
        is_known = OTHER not in ideas_of(names[-1]) or state_of(names[-1]) != UNKNOWN
        may_be_bulk = len(names) <= 3 and not is_known and not is_yes(names[-1])
        is_bulk = may_be_bulk and _restocks(case, labels == means.argmax())
        if is_bulk or (risen.max() > 0.3 and not risen.min()):
            yield Fault("may add receipts to demand", _which_rows(case, names))


def _restocks(case: Evidence, lines: Mask) -> bool:
    """Whether a few large `lines` hold about as much of the same items as all the others."""
    own, others = case.units[lines], case.units[~lines]
    if len(own) < 3 or len(others) < 12 or own.mean() < 3.5 * others.mean():
        return False
    is_shared = np.isin(case.items[lines], case.items[~lines]).mean() > 0.5
    return bool(is_shared and 0.4 * others.sum() < own.sum() < 4 * others.sum())


def _which_rows(case: Evidence, names: list[str]) -> Question:
    answers = [(name, name) for name in names if name]
    answers += [("; ".join(names), f"Together: {listing(names)}")] * all(names)
    problem = f"{case.table.name} has rows for {listing(names, 3)}. Which are demand?"
    return Question(problem, "filter", answers)


def _are_measures(names: list[str]) -> bool:
    """Whether some of several labels name prices, stock or plans."""
    ideas = [ideas_of(name) for name in names[:12]]
    return len(names) > 1 and any(has(own, _MEASURES) and OTHER not in own for own in ideas)
