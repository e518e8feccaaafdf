"""The item, date and quantity columns of a table of demand."""

import re

import numpy as np
import pandas as pd

from core.importing.cells.table import Column, spread
from core.importing.columns import roles
from core.importing.columns.from_above import item_above
from core.importing.columns.picking import Picker, are_alike, leaders
from core.importing.options import ITEM_COLUMNS
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, TEXT
from core.importing.spelling.meaning import OTHER, has, only
from core.wording import listing

_SINGLE_ITEM = "None: the file is about one item"
_NO_MEASURE = (
    f"{roles.CALENDAR} code document line item barcode person site place supplier order receipt"
)
_STOCK_LEVEL = "stock level quantity opening available"


def date_column(picker: Picker) -> Column | None:
    scores = roles.date_scores(picker.free)
    if not scores:
        if len(picker.table.columns) == 1 or picker.choices.get("layout") == ITEM_COLUMNS:
            return None
        raise picker.question(
            "date_column", "has no column that reads as dates.", none="None: a row for each period"
        )
    column = picker.best("date_column", "the date of demand", leaders(scores, 0.5), _same_days)
    assert column is not None
    others = [c.header for c in scores if c.kind == DATE and not _same_days(c, column)]
    if others and roles.holds_dates(column):
        picker.choices.note(f"Demand is dated by {column.header}, and not by {listing(others)}.")
    return column


def _same_days(one: Column, other: Column) -> bool:
    lines = spread(len(one.table.rows), 200).tolist()
    return all(stamp_of(one.text_at(line)) == stamp_of(other.text_at(line)) for line in lines)


def quantity_column(picker: Picker) -> Column | None:
    free = picker.free
    scores = roles.quantity_scores(free)
    unexplained = [column for column in free if roles.is_unexplained(column)]
    if max(scores.values(), default=0) > 6:
        best = leaders(scores, 0.9)
        # Ordered and shipped are both quantities, whichever header reads best.
        rivals = [c for c in scores if scores[c] > 6 and has(c.ideas, "order shipped delivery")]
        if has(best[0].ideas, "demand") and any(only(c.ideas, _STOCK_LEVEL) for c in free):
            rivals = []  # beside the stock level, an order is a purchase
        demands = [column for column in scores if "demand" in column.ideas]
        rivals += [c for c in demands if _filled(best[0]) < 0.75 * _filled(c)]
        if has(best[0].ideas, f"{OTHER} review document purchase") and not has(
            best[0].ideas, "demand sales"
        ):
            rivals += [
                c for c in scores if has(c.ideas, "demand sales volume") and roles.is_whole(c)
            ]
        return picker.best("quantity_column", "the units", list(dict.fromkeys(best + rivals)))
    likely = list(dict.fromkeys(leaders(scores, 10) + unexplained))
    if any("sales" in column.ideas for column in scores):
        likely = [c for c in likely if c in scores or not has(c.ideas, "purchase receipt returned")]
    if len(parts := sorted(likely, key=lambda c: c.position)) > 2 and roles.adds_up(
        parts[-1], parts[:-1]
    ):
        likely = parts[-1:]  # of the sites before it
    elif len(likely) > 1 and scores:
        likely = [c for c in likely if c in scores or (roles.is_whole(c) and not roles.is_flag(c))]
    if len(likely) == 1 and _may_be_units(likely[0], picker):
        if likely[0] not in scores or not roles.is_whole(likely[0]):
            picker.choices.note(f"The column {likely[0].header} was taken for units demanded.")
        return likely[0]
    named = [c for c in free if roles.QUANTITY.score(c.ideas) > 6]
    if named and named[0].kind != EMPTY and not likely:
        return named[0]  # its cells are reported as unreadable
    is_ambiguous = any(
        column.kind == NUMBER
        and not only(column.ideas, _NO_MEASURE)
        and not roles.is_counter(column)
        for column in free
    )
    if likely or named or is_ambiguous or not picker.table.has_header:
        problem = "has no column that clearly holds the units demanded."
        numeric = [c for c in free if c.kind == NUMBER and not only(c.ideas, _NO_MEASURE)]
        raise picker.question("quantity_column", problem, likely + numeric, roles.ONE_UNIT)
    return None


def _may_be_units(column: Column, picker: Picker) -> bool:
    """For the only candidate. Sales or amounts with decimals may well be money."""
    if column.ideas == {"order"}:
        return False
    if has(column.ideas, "sales amount total") and not roles.is_whole(column):
        is_alone = len(picker.table.columns) == 2
        return has(column.ideas, "sales") and (is_alone or _is_counted_or_weighed(column))
    is_named = roles.QUANTITY.score(column.ideas) > 0
    return is_named or len(picker.table.columns) <= 3 or not picker.table.has_header


def _is_counted_or_weighed(column: Column) -> bool:
    """Mostly whole numbers, and the rest finer than cents."""
    whole = column.share(lambda cell: not roles.has_fraction(cell))
    fine = column.share(lambda cell: re.search(r"[.,]\d\d[1-9]\d*$", text_of(cell)))
    return whole > 0.5 and fine > (1 - whole) / 2


def item_of_lines(picker: Picker, date: Column | None) -> Column | None:
    """With no item column, sites that each have one line a period are the series to plan."""
    if above := item_above(picker, date):
        return above
    free = picker.free
    sites = [column for column in roles.SITE.of(free) if len(column.sample) > 1]
    if date and len(sites) == 1 and not roles.item_scores(free) and not picker.choices.get("site"):
        pairs = date.codes.astype(np.int64) * len(sites[0].cells) + sites[0].codes
        is_plain = not any(
            c.ideas <= {OTHER} and not roles.is_flag(c) and roles.is_whole(c) for c in free
        )
        if is_plain and len(pairs) >= 2 * len(date.cells) and len(pd.unique(pairs)) == len(pairs):
            picker.choices.note(f"There is no item column, so each {sites[0].header} is an item.")
            return sites[0]
    if date and len(scores := roles.item_scores(free)) > 1 and len(date.cells) > 5:
        documents = [c for c, score in scores.items() if _numbers_documents(c, score, date)]
        if any(score > 4 for column, score in scores.items() if column not in documents):
            picker.withhold(documents)
    return item_column(picker)


def _numbers_documents(column: Column, score: float, date: Column) -> bool:
    """Whether each value belongs to one date, as an invoice's number does."""
    lines = len(column.table.rows)
    if lines < 50 or not column.is_mostly_filled or (score >= 6 and 2 * len(column.cells) < lines):
        return False
    dates = np.zeros(len(column.cells), np.int32)
    dates[column.codes] = date.codes
    return np.array_equal(dates[column.codes], date.codes)


def item_column(
    picker: Picker, known: tuple[str, ...] = (), none: str = _SINGLE_ITEM, is_list: bool = False
) -> Column | None:
    """`is_list` says that each item has about one row. `none` labels the choice of no column."""
    free, rows = picker.free, len(picker.table.rows)
    scores = roles.item_scores(free, known)
    varied = [c for c in free if len(c.sample) > 1 and not roles.is_counter(c) and c.kind != DATE]
    unknown = [c for c in varied if c.ideas <= {OTHER} and roles.is_whole(c) and c.is_mostly_filled]
    kinds = [
        c for c in varied if c.ideas in ({"type", OTHER}, {"order"}) and c.share(_is_wordy) > 0.5
    ]
    best = leaders(scores)
    if best and scores[best[0]] < 6 and not (is_list and len(best[0].cells) > 0.9 * rows):
        # A bare "No." or "Name" is as likely to be a document's or a customer's.
        rivals = [c for c in unknown if c in scores or scores[best[0]] < 4]
        rivals += [c for c in kinds if scores[best[0]] < 4 or "order" in c.ideas]
        best = list(dict.fromkeys(leaders(scores, 2.1) + rivals))
        best = [c for c in best if c in varied and c.is_mostly_filled] or best
    elif best and not is_list and not known:
        full = {c: s for c, s in scores.items() if s > 6 and _filled(best[0]) < 0.75 * _filled(c)}
        if full:
            best, sparse = leaders(full), best[0].header
            picker.choices.note(f"{sparse} is often empty, so {best[0].header} names the items.")
    if best and is_list and scores.get(best[0], 0) < 3:
        best = [c for c in best if len(c.cells) > 0.9 * rows][:1] or best
    if best:
        best.sort(key=lambda column: (-scores.get(column, 0), column.share(_has_space)))
        return picker.best("item_column", "the item codes", best, are_alike)
    if is_list and (above := item_above(picker, None)):
        return above
    labels = [c for c in varied if c.kind == TEXT and not has(c.ideas, roles.NO_ITEMS)]
    is_told = picker.is_told("quantity_column") or not picker.table.has_header
    if len(free) == 1 and (free[0] in labels or (free[0] in unknown and is_told)):
        return free[0]
    named = [c for c in free if has(c.ideas, "item barcode") and not has(c.ideas, roles.MONEY)]
    named += [c for c in varied if has(c.ideas, "group brand") and not has(c.ideas, roles.NO_ITEMS)]
    named += kinds
    if unknown or labels or named or not none:
        problem = "has no column that clearly holds the item codes."
        raise picker.question("item_column", problem, named + unknown + labels, none)
    if rows > 1:
        picker.choices.note("There is no item column, so all lines count for one item.")
    return None


def _filled(column: Column) -> int:
    return int(np.count_nonzero(column.ids))


def _is_wordy(cell: object) -> bool:
    return not re.search(r"\d", str(cell))


def _has_space(cell: object) -> bool:
    return " " in str(cell)
