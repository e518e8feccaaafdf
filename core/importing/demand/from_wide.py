"""Read a table that has a row for each item, or a column for each."""

from collections import Counter
from itertools import compress

import numpy as np

from core.arrays import Ints, Mask, any_in_row, how_many, slices
from core.errors import InputError
from core.importing.cells.table import Column
from core.importing.columns import demand_columns, layout, roles
from core.importing.columns.picking import Picker
from core.importing.demand.day_grid import dates_by_month, month_columns
from core.importing.demand.header_dates import (
    dates_by_year,
    dates_down_years,
    period_columns,
    year_column,
    years_across,
)
from core.importing.demand.lines import Lines
from core.importing.demand.movements import filter_lines
from core.importing.demand.row_dates import drop_undated, row_dates
from core.importing.demand.wide_block import read_block, sums_of_others, unknown_demand
from core.importing.import_report import USED, Ledger, left_out
from core.importing.items.fact_columns import fact_score
from core.importing.items.sheet import FactSheet
from core.importing.items.side_facts import side_facts
from core.importing.rows import (
    SINGLE_ITEM,
    RowFilter,
    item_labels,
    remark_rows,
    sites_to_split,
)
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import NUMBER, TEXT, is_dash
from core.importing.spelling.meaning import ideas_of, mentions_total, says_total
from core.importing.values.dates import NO_DAY, Dates
from core.importing.values.numbers import Numbers
from core.project.history import SITE_JOINT
from core.wording import count_of, listing


def read_item_rows(picker: Picker, ledger: Ledger) -> tuple[Lines, FactSheet]:
    table, choices = picker.table, picker.choices
    picker.reserve("item_column", "site_column", "filter_column")
    periods, dates = period_columns(picker)
    columns = [period.column for period in periods]
    picker.withhold(columns)
    years = year_column(periods, dates, picker)
    months = month_columns(periods, dates, picker)
    picker.withhold([years] if years else months)
    stacked = years or next(iter(months), None)
    item = picker.pick("item_column", lambda: _row_label(picker, is_stacked=bool(stacked)))
    block = read_block(table, columns, choices)
    row_filter = _row_filter(picker, ledger, block)
    has_numbers = any_in_row(~np.isnan(block.values))
    if item:
        _refuse_second_table(item)
        suspect = item.lines_with(lambda cell: cell == "" or mentions_total(cell))
        row_filter.drop_totals(sums_of_others(block.values, suspect, table.tick))
        # A footer has nothing beside it. Nor has an item without demand, but that has a code.
        is_idle = ~any_in_row(np.abs(block.values) > 0)
        row_filter.drop(is_idle & item.lines_with(is_dash), "remarks")
        row_filter.drop(~any_in_row(block.filled) & remark_rows(item, has_numbers), "remarks")
        row_filter.drop(item.lines_with(_counts_days), "remarks", noted=True)
    if stacked:
        row_filter.drop_totals(stacked.lines_with(mentions_total))
    labels = item_labels(item, row_filter, has_numbers)
    sites = sites_to_split(picker, row_filter)
    filter_lines(picker, row_filter)
    _refuse_text(row_filter, block, columns)
    labels = labels.at(sites).among(row_filter.kept)
    repeated = [labels.names[number] for number in np.flatnonzero(np.bincount(labels.codes) > 1)]
    if years:
        dates = dates_by_year(periods, dates.unit, years, row_filter)
    elif months:
        dates = dates_by_month(periods, months, block.values, row_filter.kept, picker)
    elif repeated and not dates.dated and len(table.repeated_headers):
        raise InputError(
            f"{table.name} has several tables with the same items, and periods with no year. Put "
            "the year in the headers or in a column of its own."
        )
    elif repeated:
        choices.note(
            f"{count_of(len(repeated), 'item')} on more than one row, such as "
            f"{listing(repeated, 3)}: the rows are added together."
        )
    lines = _lines(row_filter, block, labels.names, labels.codes[:, None], dates)
    return lines, side_facts(picker, labels, row_filter.kept)


def _row_label(picker: Picker, is_stacked: bool) -> Column | None:
    """`is_stacked` says that an item has a row for each year or month."""
    free = picker.free
    if free and not roles.item_scores(free) and not roles.SITE.score(free[0].ideas):
        is_code = free[0].kind == TEXT or (roles.is_whole(free[0]) and not fact_score(free[0]))
        if is_code and (len(free) == 1 or not roles.is_counter(free[0])):
            return free[0]
    column = demand_columns.item_column(picker, is_list=True)
    if not column and not is_stacked and len(picker.table.rows) > 1:
        problem = "has no column that clearly holds the item codes."
        raise picker.question("item_column", problem, none="None: add all rows together")
    return column


def _counts_days(label: Cell) -> bool:
    """A row such as 'Working days', which planners keep under the months."""
    return ideas_of(text_of(label)) - {"quantity", "code"} == {"working", "day"}


def _refuse_second_table(item: Column) -> None:
    again = item.lines_with(lambda cell: cell in item.label)
    if again.any():
        raise InputError(
            f"{item.table.where(int(again.argmax()))} starts another table with other periods. "
            "Put each table on a sheet of its own, and read all sheets."
        )


def read_item_columns(picker: Picker, ledger: Ledger) -> Lines:
    table, choices = picker.table, picker.choices
    picker.reserve("date_column", "site_column", "filter_column")
    date = picker.pick("date_column", lambda: demand_columns.date_column(picker))
    columns = layout.item_columns(picker.free) or list(roles.quantity_scores(picker.free))
    if not columns:
        raise InputError(f"{table.name} has no columns of numbers.", "layout")
    block = read_block(table, columns, choices)
    suspect = np.array([mentions_total(c.header) or layout.is_unnamed(c) for c in columns])
    is_helper = sums_of_others(block.values.T, suspect & table.has_header, table.tick)
    is_helper |= [says_total(column.header) for column in columns]
    dates = row_dates(date, picker) if date else None
    if dates and dates.dated:
        is_helper |= _repeat_the_calendar(block, dates.days)
    is_helper &= not is_helper.all()  # a total alone is the demand
    for column in compress(columns, is_helper):
        del choices.roles[column.header]
    columns = list(compress(columns, ~is_helper))
    block = block.at(np.s_[:, ~is_helper])
    picker.withhold(columns)
    if extra := [column.header for column in picker.free if column.kind == NUMBER]:
        choices.note(f"These columns were not taken for items: {listing(extra, 10)}.")
    years = years_across(columns, dates)
    if not years:
        shown = listing((column.header for column in columns), 10)
        choices.note(f"Each of these columns is an item: {shown}.")
    row_filter = _row_filter(picker, ledger, block)
    undated = dates.days == NO_DAY if dates else np.arange(len(table.rows)) == len(table.rows) - 1
    if undated.any():
        row_filter.drop_totals(
            undated & sums_of_others(block.values, undated & bool(dates), table.tick)
        )
    if date and dates:
        dates = drop_undated(row_filter, date, dates, any_in_row(~np.isnan(block.values)))
    else:
        row_filter.drop_if_total(row_filter.kept)
        dates = Dates.counted(np.cumsum(row_filter.kept))
    sites = sites_to_split(picker, row_filter)
    filter_lines(picker, row_filter)
    _refuse_text(row_filter, block, columns)
    if date and years:
        choices.note("Each column is a year, so the table is about one item.")
        dates = dates_down_years(date, years, dates.unit, row_filter)
        names, items = [SINGLE_ITEM], np.zeros((1, 1), np.int64)
    else:
        names = [" ".join(map(text_of, column.label)) or column.header for column in columns]
        items = np.arange(len(names))[None, :]
        dates = dates._replace(days=dates.days[row_filter.kept, None])
    if sites:
        sites = sites.among(row_filter.kept)
        items = items + len(names) * sites.codes[:, None]
        names = [f"{name}{SITE_JOINT}{site}" for site in sites.names for name in names]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        choices.note(f"The columns with the same header are added together: {listing(twice)}.")
    lines = _lines(row_filter, block, names, items, dates)
    lines.rename(names)
    return lines


def _repeat_the_calendar(block: Numbers, days: Ints) -> Mask:
    """The columns that hold each date's year, month, day or weekday, whatever their headers."""
    dated = days != NO_DAY
    dates, values = days[dated][:500].astype("datetime64[D]"), block.values[dated][:500]
    months = dates.astype("datetime64[M]")
    parts = [months.astype(int) // 12 + 1970, months.astype(int) % 12 + 1]
    parts += [(dates - months).astype(int) + 1]
    parts += [(dates.astype(int) + shift) % 7 + first for shift in (3, 4) for first in (0, 1)]
    telling = [p for p in parts if len(p) >= 14 and (p[0] > 1900 or len(np.unique(p)) > 2)]
    found = np.zeros(values.shape[1], bool)
    for part in telling:
        found |= (values == part[:, None]).all(axis=0)
    return found


def _row_filter(picker: Picker, ledger: Ledger, block: Numbers) -> RowFilter:
    units, cells = np.nansum(block.values, axis=1), block.filled.sum(axis=1)
    picker.choices.note("The import report counts each filled cell of the table as a line.")
    return RowFilter(picker.table, picker.choices, ledger, units, cells)


def _refuse_text(row_filter: RowFilter, block: Numbers, columns: list[Column]) -> None:
    """Cells that cannot be read become unknown, if the user lets them pass."""
    rows = block.unreadable.any(axis=1) & row_filter.kept
    if rows.any() and row_filter.choices.use("bad_lines") != "skip":
        first = int(block.unreadable[rows.argmax()].argmax())
        row_filter.refuse(rows, "unreadable quantity", columns[first])
    if not row_filter.kept.any():
        raise InputError(f"{row_filter.table.name} has no row of demand.")


def _lines(rows: RowFilter, block: Numbers, names: list[str], items: Ints, dates: Dates) -> Lines:
    """`items` and `dates.days` give each kept cell's item and day, by broadcasting."""
    if not rows.kept.all():  # the copy is large
        block = block.at(rows.kept)
    places = rows.places[rows.kept]
    absent = (block.missing | block.unreadable).nonzero()[0]
    rows.ledger.add(left_out("cells without a number"), places[absent])
    covered, unknown = unknown_demand(block, items, dates.days, len(names), rows)
    spread = np.broadcast_arrays(items, dates.days, block.values, places[:, None])
    parts = []
    for part in slices(len(places), block.values.shape[1], rows.table.tick):
        rows.ledger.count(f"{USED}: zeros", how_many(block.values[part] == 0))
        is_demand = np.abs(block.values[part]) > 0
        parts.append([whole[part][is_demand] for whole in spread])
    item, day, units, place = map(np.concatenate, zip(*parts, strict=True))
    return Lines(
        items=names,
        item=item,
        day=day,
        units=units,
        place=place,
        covered=covered,
        unknown=unknown,
        unit=dates.unit,
        dated=dates.dated,
        is_wide=True,
    )
