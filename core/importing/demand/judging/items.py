"""Whether the column read as the items behaves like them."""

import re
from collections.abc import Iterator

import numpy as np

from core.arrays import Floats, Ints
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import determines
from core.importing.demand.judging.evidence import (
    Evidence,
    Fault,
    left_open,
    paired,
    recurs,
)
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import NUMBER, TEXT
from core.importing.spelling.meaning import OTHER, has

_OPTION = "item_column"
_COUNT = re.compile(r"^\s*\d+\s*[x×]\s|\s[x×]\s*\d+\s*$|\(\d+\)\s*$")


def item_faults(case: Evidence, item: Column) -> Iterator[Fault]:
    score = roles.ITEM.score(item.ideas)
    is_sum = "total" in item.ideas and item.kind == NUMBER
    if is_sum or (not score and has(item.ideas, f"{roles.MONEY} quantity amount person percent")):
        yield Fault("takes what is headed as something else for items")
    yield from _baskets(case, item)
    yield from _documents(case, item, score)
    if item not in case.table.spare:
        yield from _rivals(case, item, score) if score < 6 else ()
        yield from _finer_codes(case, item)


def _baskets(case: Evidence, item: Column) -> Iterator[Fault]:
    """A till may list a whole sale in one cell: '2 x Tea, Bun'. Its parts turn up alone too."""
    sales = [
        [_COUNT.sub("", part).strip() for part in re.split(r"[,;|\n]| \+ ", name)]
        for name in case.lines.items[:500]
    ]
    alone = {parts[0] for parts in sales if len(parts) == 1}
    lists = sum(len(parts) > 1 and sum(p in alone for p in parts) > 1 for parts in sales)
    if lists > max(len(sales) / 10, 1):
        text = "takes lists of items for items: export a line for each item sold"
        yield case.ask(_OPTION, text, [])


def _documents(case: Evidence, item: Column, score: float) -> Iterator[Fault]:
    """Items recur. The numbers of documents have one date each, and are often in order."""
    if len(case.at) < 8 or len(case.lines.covered) < 4:
        return
    comes_again = recurs(case.items, case.days)
    for name in [c for c in roles.DESCRIPTION.of(case.picker.free) if c.ideas <= {"item", "name"}]:
        if (
            not comes_again
            and 1 < len(name.cells) < 0.6 * len(item.cells)
            and determines(item, name)
        ):
            text = f"gives each line a new item, unlike {name.header}"
            yield case.ask(_OPTION, text, [name])._replace(is_slight=True)
    if len(case.lines.covered) < 6 or (score and len(case.at) < 20):
        return
    names = np.array(case.lines.items[: case.items.max() + 1])[case.items]
    order = np.lexsort((names, np.char.str_len(names)))
    is_in_order = min(np.mean(np.diff(own[order]) < 0) for own in (case.days, case.at)) < 0.2
    is_numbered = item.share(lambda cell: re.fullmatch(r"\S*\d{3}\S*", text_of(cell))) > 0.9
    are_documents = not comes_again and (is_in_order or (is_numbered and "item" not in item.ideas))
    are_amounts = item.kind == NUMBER and not score and 3 * len(set(names)) > len(names)
    if are_documents or are_amounts:
        fault = case.ask(_OPTION, "takes documents or amounts for items", [], "None: one item")
        yield fault._replace(is_slight=comes_again) if score < 6 else Fault(fault.text)


def _rivals(case: Evidence, item: Column, score: float) -> Iterator[Fault]:
    """An item keeps its price, as a customer does not, and is no trait of another column."""
    values, unnamed = case.values, [c for c in case.values if c.ideas <= {OTHER}]
    rivals = [c for c in (*roles.item_scores(case.picker.free), *unnamed) if c is not item]
    rivals = [c for c in rivals if c is not case.quantity and recurs(c.ids[case.at], case.days)]
    if (item.kind == NUMBER and not score) or has(item.ideas, "group brand"):
        for column in (c for c in rivals if TEXT in (c.kind, item.kind)):
            if determines(column, item) and not determines(item, column):
                yield Fault(f"adds up items that {column.header} tells apart")
    if not case.quantity:
        if item in values and (values[item] <= 2).any():
            yield case.ask(_OPTION, "takes what may be quantities for items", [])
        return
    units = np.where(case.units == 0, np.nan, case.units)
    for column, own in values.items():
        is_price = "price" in column.ideas
        prices, sizes = (own, np.arange(len(own))) if is_price else (own / units, units)
        ours, overall = (_keeps(prices, sizes, ids) for ids in (case.items, 0 * case.items))
        usual = np.maximum(0 if column is item else ours, overall)
        for rival in (c for c in rivals if c is not column):
            if _keeps(prices, sizes, rival.ids[case.at]) > np.maximum(0.7, usual + 0.3):
                text = f"gives an item many prices, unlike {rival.header}"
                yield case.ask(_OPTION, text, [rival])
        if column is item and any(np.allclose(own * units, v, 0.005) for v in values.values()):
            yield Fault("takes prices for items")


def _finer_codes(case: Evidence, item: Column) -> Iterator[Fault]:
    if item.kind != TEXT or has(item.ideas, "code barcode"):
        return
    scores = roles.item_scores(case.picker.free)
    for column in case.picker.free:
        is_code = has(column.ideas, "code barcode") and not has(column.ideas, roles.NO_ITEMS)
        if is_code or scores.get(column, 0) > (9 if item.ideas <= {"item", "name"} else 4):
            codes = column.ids[case.at]
            pairs, items = (set(own[codes > 0]) for own in (paired(case.items, codes), case.items))
            if len(pairs) > len(items) and recurs(codes, case.days) and determines(column, item):
                fault = case.ask(
                    _OPTION, f"adds up items that {column.header} tells apart", [column]
                )
                yield fault._replace(question=fault.question and left_open(fault.question))


def _keeps(prices: Floats, sizes: Floats | Ints, groups: Ids | Ints) -> float:
    """How often a group's next line has the same price, at another size. NaN if unknown."""
    order = np.argsort(groups, kind="stable")
    pairs = (np.diff(groups[order]) == 0) & (np.abs(np.diff(sizes[order])) > 0)
    same = np.isclose(prices[order][1:], prices[order][:-1], rtol=0.005) & (prices[order][1:] > 0)
    return float(same[pairs].mean()) if pairs.sum() >= 4 else np.nan
