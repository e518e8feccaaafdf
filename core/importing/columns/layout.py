"""Whether a table of demand has a line for each sale, a row for each item, or a column for each."""

import re
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from core.errors import Question
from core.importing.cells.table import Column, Table, spread
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.columns.picking import Picker, leader
from core.importing.options import ITEM_COLUMNS, ITEM_ROWS, LAYOUT_CHOICES, LINES
from core.importing.spelling.date_forms import is_count
from core.importing.spelling.kinds import EMPTY, TEXT
from core.importing.spelling.meaning import OTHER, has, ideas_of, only
from core.project.origin import ABOVE

_FLAG = re.compile("(is|has)(_|[A-Z][a-z])|(Is|Has)[_A-Z]")
_HELPERS = (
    f"{roles.CALENDAR} {roles.MONEY} total statistic code line driver percent working site stock "
    "person document order quantity demand sales amount unit item name planned remark "
    "opening available"
)


def item_columns(columns: list[Column]) -> list[Column]:
    """Those that may each hold one item's demand, as against years, totals and row numbers."""
    return [
        column
        for column in columns
        if (roles.is_numeric(column) or (column.kind == EMPTY and column.label))
        and not only(column.ideas, _HELPERS)
        and not _FLAG.match(column.header)
        and not (is_unnamed(column) and roles.is_counter(column))
    ]


def is_unnamed(column: Column) -> bool:
    return not column.label or column.ideas == {"line", OTHER}


def find_layout(picker: Picker) -> str:
    choices, table = picker.choices, picker.table
    if layout := choices.given.get("layout"):
        return layout
    layout = _evident_layout(picker) or choices.remembered.get("layout")
    if layout == LINES and choices.remembered.get("layout") == ITEM_COLUMNS:
        layout = ITEM_COLUMNS
    if not layout:
        raise Question(f"How is {table.name} arranged?", "layout", LAYOUT_CHOICES)
    return choices.settle("layout", layout)


def _evident_layout(picker: Picker) -> str:
    table = picker.table
    date = picker.told("date_column") or leader(roles.date_scores(table.columns))
    periods = max(period_groups(table).values(), key=len, default=[])
    stamps = [period.stamp for period in periods]
    month_names = sum(stamp.unit == "month name" for stamp in stamps)
    are_dates = sum(stamp.is_distinctive for stamp in stamps) > 1 or month_names > 2
    # P1, P2 and 101, 102 are items where the dates run down the side.
    if periods and (are_dates or not date or (len(periods) > 11 and _has_items(table, date))):
        return ITEM_ROWS
    if picker.told("item_column") or picker.told("quantity_column"):
        return LINES
    others = [column for column in table.columns if column is not date]
    series = item_columns(others)
    items, quantities = roles.item_scores(others), roles.quantity_scores(others)
    labels = {column: score for column, score in items.items() if column not in series or score > 9}
    has_quantity = any(column not in series for column in quantities)
    if not date:
        return LINES if len(series) < 2 or has_quantity else ""
    if max(labels.values(), default=0) > 4 or not series:
        is_remark = not any(column.is_mostly_filled for column in labels)
        return ITEM_COLUMNS if len(series) > 1 and is_remark and not has_quantity else LINES
    if not _is_index(date):
        sites = [*roles.SITE.of(others), *(c for c in others if "hour" in c.ideas), *table.spare]
        is_indexed = sites and _is_index(date, sites)
        are_items = len(series) > 1 and not quantities and not labels
        return ITEM_COLUMNS if is_indexed and are_items else LINES
    if len(series) == 1:
        return LINES if quantities or labels or not table.has_header else ITEM_COLUMNS
    apart = [c for c, score in quantities.items() if score > 2 and c not in series]
    if not table.has_header or not all(roles.adds_up(column, series) for column in apart):
        is_plain = table.has_header and any(
            only(c.ideas, "quantity demand sales unit amount") for c in apart
        )
        is_plain = is_plain and (len(apart) > 1 or max(quantities.values()) > 6)
        return (
            LINES if is_plain or (not table.has_header and any(map(_is_full_text, others))) else ""
        )
    measures = [c for c in series if has(c.ideas, f"{roles.MONEY} stock receipt")]
    # One name among many may well hold such a word, as the bearing 'Lager B-20' does.
    are_measures = len(measures) * 4 > len(series) or any(OTHER not in c.ideas for c in measures)
    return (
        ""
        if are_measures or _hold_values(series) or any(_is_full_text(column) for column in labels)
        else ITEM_COLUMNS
    )


def _hold_values(series: list[Column]) -> bool:
    """Whether one column is another times a price: a third column, or a number with cents."""
    lines = spread(len(series[0].table.rows), 30)
    values = [own for c in series[:10] if len(set(own := np.nan_to_num(c.amounts_at(lines)))) > 2]
    for units, worth in permutations(values, 2):
        prices = worth[units > 0] / units[units > 0]
        if len(prices) > 4 and prices.min() > 1 and not (units % 1).any():
            is_listed = any(np.allclose(prices, own[units > 0], 1e-3) for own in values)
            if is_listed or (np.allclose(prices, prices[0], 1e-3) and (worth % 1).any()):
                return True
    return False


def _has_items(table: Table, date: Column) -> bool:
    scores = roles.item_scores([column for column in table.columns if column is not date])
    return any(column.kind == TEXT or score > 9 for column, score in scores.items())


def _is_full_text(column: Column) -> bool:
    return column.kind == TEXT and bool(column.ids.all()) and len(column.sample) > 1


def _is_index(date: Column, sites: Sequence[Column] = ()) -> bool:
    """Whether each period has one row for each site or hour in `sites`, give or take a few."""
    has_years = any(column.ideas == {"year"} for column in date.table.columns)
    if has_years and is_count(next(iter(date.sample), "")):
        return True
    ids = date.ids[:50_000]
    keys = np.column_stack([ids, *(site.ids[:50_000] for site in sites)])[ids > 0]
    return len(np.unique(keys if sites else keys[:, 0], axis=0)) >= 0.9 * len(keys)


def demand_fitness(table: Table) -> int:
    """3 for a sheet of demand that is named so, 2 for any other that could be one, 1 for a list
    that only its name or title dates, else 0."""
    columns = table.columns
    dates = roles.date_scores(columns)
    has_values = (
        roles.quantity_scores(columns) or roles.item_scores(columns) or item_columns(columns)
    )
    fits = period_groups(table) or (max(dates.values(), default=0) > 7 and has_values)
    name = ideas_of(table.grid.sheet)
    is_named = has(name, "demand sales") and not has(name, "planned total returned")
    if dates and all(c.header.startswith(ABOVE) and len(c.cells) == 1 for c in dates):
        return int(bool(has_values))
    return bool(fits) * (2 + is_named)
