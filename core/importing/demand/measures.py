"""Quantities in several units of measure: take those in stock units, or ask."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.arrays import Mask
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker
from core.importing.rows import Labels
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import TEXT
from core.importing.spelling.meaning import OTHER, has, only
from core.importing.spelling.terms import MEASURES, STOCK_UNIT
from core.wording import count_of, listing

_MEASURES = {word: name for name, words in MEASURES.items() for word in fold(words).split()}
_STOCK_UNIT = re.compile("|".join(fold(STOCK_UNIT).split()))
_HEADER = f"unit type code sales order name quantity stock pack {OTHER}"


def _measure(cell: Cell) -> str:
    """One name for pc, Pcs and EA."""
    word = fold(text_of(cell)).rstrip(".")
    return _MEASURES.get(word, word)


def _unit_columns(picker: Picker) -> list[Column]:
    def names_unit(cell: Cell) -> bool:
        first = re.split(r"[\W\d]+", fold(text_of(cell)))[0]
        return not _MEASURES.keys().isdisjoint((fold(text_of(cell)), first, first.rstrip("s")))

    return [
        column
        for column in picker.free
        if column.kind == TEXT and only(column.ideas, _HEADER) and len(column.sample) <= 40
        if not roles.is_numeric(column)
        if column.share(names_unit) > (0 if "unit" in column.ideas else 0.5)
        if "unit" in column.ideas or column.share(lambda cell: len(text_of(cell)) > 1)
    ]


def _conversions(picker: Picker, quantity: Column | None = None) -> Iterator[tuple[Column, Column]]:
    """Pairs of a quantity in each line's own unit and the same in stock units.

    Their ratio goes with the unit, as that to a stock level or a part delivery does not. The header
    names the stock unit, or else that is the smaller one.
    """
    columns = picker.table.columns
    counts = [
        column
        for column in columns
        if column in picker.free or column is quantity
        if has(column.ideas, "quantity demand") or only(column.ideas, f"unit stock {OTHER}")
        if roles.is_numeric(column) and not has(column.ideas, f"{roles.MONEY} code")
    ][:8]
    if len(counts) < 2:
        return
    units = [c.ids for c in columns if c.kind == TEXT and 1 < len(c.sample) <= 40]
    values = {column: np.abs(np.nan_to_num(column.amounts)) for column in counts}
    for sold, stocked in ((a, b) for a in counts for b in counts if _may_convert(a, b)):
        picker.table.tick()
        both = (values[sold] > 0) & (values[stocked] > 0)
        ratios = (values[stocked][both] / values[sold][both]).round(4)
        is_named, is_other = (bool(_STOCK_UNIT.search(fold(c.header))) for c in (stocked, sold))
        is_multiple = (ratios % 1 == 0).all() and (ratios == 1).any() and ratios.max() < 1000
        if is_other or not (is_named or is_multiple) or (ratios == 1).all():
            continue
        if both.sum() < 0.9 * np.count_nonzero(values[sold]):
            continue
        for unit in [np.zeros(len(both), np.int32), *units]:
            lines = pd.DataFrame({"ratio": ratios, "units": values[stocked][both]})
            kinds = lines.groupby(unit[both]).nunique().sum()
            same = (lines["ratio"] == 1).groupby(unit[both]).mean()
            is_fixed = is_named and 1.5 * kinds["ratio"] <= kinds["units"]
            if is_fixed or (same.any() and same.isin((0, 1)).all()):
                yield sold, stocked
                break


def _may_convert(sold: Column, stocked: Column) -> bool:
    is_count = "quantity" in stocked.ideas or _STOCK_UNIT.search(fold(stocked.header))
    is_plain = not has(stocked.ideas, "planned returned cancelled receipt backlog")
    return sold is not stocked and "quantity" in sold.ideas and bool(is_count) and is_plain


def in_stock_units(picker: Picker) -> Column | None:
    """The one column that gives the lines' quantities in a single unit for each item."""
    found = {stocked for _, stocked in _conversions(picker)}
    return found.pop() if len(found) == 1 else None


def converted_from(picker: Picker, quantity: Column) -> Column | None:
    return next((sold for sold, own in _conversions(picker, quantity) if own is quantity), None)


def check_units(picker: Picker, quantity: Column | None, labels: Labels, listed: Mask) -> None:
    """Ask before boxes are added to pieces. `labels` are those of the `listed` lines."""
    if quantity and (sold := converted_from(picker, quantity)):
        picker.choices.note(f"{quantity.header} was read: {sold.header} is in each sale's unit.")
        return
    for column in _unit_columns(picker):
        units = np.unique(column.each(_measure), return_inverse=True)[1]
        pairs = (labels.codes * len(units) + units[column.codes[listed]])[column.ids[listed] > 0]
        mixed = np.flatnonzero(np.bincount(pd.unique(pairs) // len(units)) > 1)
        if not len(mixed) or (quantity and _STOCK_UNIT.search(fold(quantity.header))):
            continue
        items = f"{count_of(len(mixed), 'item')}: {listing(labels.names[n] for n in mixed)}"
        if not picker.choices.use("mixed_units"):
            raise Question(
                f"{picker.table.name} has different units under {column.example} for {items}. "
                "Export the quantities in stock units, or add them as they stand?",
                "mixed_units",
                [("add", "Add them as they stand")],
            )
        picker.choices.note(
            f"Quantities in different units ({column.header}) are added as they stand for "
            f"{items}. Export them in one unit."
        )
