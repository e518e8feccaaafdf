"""Tell one stock that is repeated on several rows from stock that lies in several places."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints, Mask
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns import roles
from core.importing.columns.states import line_states, senses
from core.importing.items.sheet import FactSheet
from core.importing.spelling.meaning import has
from core.wording import count_of, listing

_MEASURES = f"{roles.MONEY} quantity amount supplier"
_LISTS = "supplier price person barcode order onorder ordered outstanding planned unit"


def stock_groups(sheet: FactSheet, columns: Sequence[Column]) -> Ints:
    """Rows share a number if they are about the same item, site, bin, lot and state."""
    keys = [c.codes for c in columns if _is_place(c, "site lot bin expiry size")]
    keys += [c.codes for c in columns if {"receipt", "date"} == c.ideas]
    for column in sheet.columns.get("stock_status", []) + sheet.columns.get("status", []):
        is_apart = np.isin(line_states(column), ("spoiled", "blocked", "reserved", "coming"))
        keys.append(np.where(is_apart, column.codes + 1, 0))
    return _groups(sheet, keys)


def order_groups(sheet: FactSheet, columns: Sequence[Column]) -> Ints:
    """Rows share a number if they are about the same item, site, order and due date."""
    dated = (column for role in ("order", "due_date") for column in sheet.columns.get(role, ()))
    places = (c for c in columns if _is_place(c, "site size") or "line" in c.ideas)
    return _groups(sheet, [column.codes for column in (*dated, *places)])


def _is_place(column: Column, ideas: str) -> bool:
    return has(senses(column), ideas) and not has(senses(column), _MEASURES)


def _groups(sheet: FactSheet, keys: Sequence[Ids]) -> Ints:
    groups = sheet.labels.codes.astype(np.int64)
    for key in keys:
        groups = pd.factorize(groups << 32 | key[sheet.kept])[0]
    return groups


def equal_rows(values: Floats, groups: Ints) -> tuple[Mask, Mask]:
    """The rows of the groups with one value several times, and of those with several values."""
    rows = pd.Series(np.where(values == 0, np.nan, values)).groupby(groups)
    count, least, most = (rows.transform(how).to_numpy() for how in ("count", "min", "max"))
    return (count > 1) & (least == most), least < most


def later_copies(values: Floats, groups: Ints, among: Mask) -> Mask:
    copies: Mask = pd.DataFrame({"group": groups, "value": values}).duplicated().to_numpy()
    return copies & among & ~np.isnan(values)


def repeated(
    values: Floats, groups: Ints, column: Column, sheet: FactSheet, choices: Choices
) -> Mask:
    """The rows of each group whose equal `values` are one stock.

    There are two signs: the rows differ in something that is listed, such as the supplier, and
    most such groups of the file are equal. With only one of the signs the line is held.
    """
    equal, varied = equal_rows(values, groups)
    if not equal.any() or (answer := choices.use("repeated_stock")) == "add":
        return np.zeros(len(values), bool)
    is_usual = len(np.unique(groups[equal])) > len(np.unique(groups[varied]))
    is_listed = np.zeros(len(values), bool)
    for other in column.table.columns:
        if has(senses(other), f"{_LISTS} lot bin expiry status") and "cost" not in other.ideas:
            is_listed |= equal_rows(other.codes[sheet.kept].astype(float) + 1, groups)[1]
    once = equal if answer or is_usual else equal & is_listed
    if not answer:
        sheet.hold(
            once & (is_listed != is_usual),
            f"{column.header} is the same on several rows, and was counted once. Confirm it, or "
            "add them up, under Equal stock on several rows.",
        )
    if items := sheet.labels.among(once).names:
        choices.note(
            f"{column.header} is repeated on several rows, and was counted once, for "
            f"{count_of(len(items), 'item')}: {listing(items, 3)}."
        )
    return once
