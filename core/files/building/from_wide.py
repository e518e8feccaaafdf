"""Read a table that has a row for each item, or a column for each."""

from collections import Counter

import numpy as np

from core.errors import InputError
from core.files.building.cells import (
    Block,
    read_block,
    sums_of_others,
    unknown_cells,
    unknown_pairs,
)
from core.files.building.from_lines import item_labels
from core.files.building.lines import Lines
from core.files.building.movements import filter_lines
from core.files.building.row_dates import drop_undated, row_dates, total_rows
from core.files.choices import listing
from core.files.facts import FactSheet, fact_columns, fact_score
from core.files.guessing import demand_columns, layout, roles
from core.files.guessing.period_headers import demand_periods
from core.files.guessing.picking import Picker
from core.files.imported import Ints, Mask
from core.files.ledger import USED, Ledger
from core.files.masks import how_many
from core.files.sifting import Sieve, mentions_total, says_total, sites_to_split
from core.files.tables.grid import text_of
from core.files.tables.table import Column
from core.files.values.codes import SITE_JOINT
from core.files.values.dates import NO_DAY, Dates, in_days, read_dates
from core.files.values.kinds import NUMBER, TEXT
from core.periods import count_of


def read_item_rows(picker: Picker, ledger: Ledger) -> tuple[Lines, FactSheet]:
    table, choices = picker.table, picker.choices
    picker.reserve("item_column", "site_column", "filter_column")
    columns, dates = _period_columns(picker)
    picker.withhold(columns)
    item = picker.pick("item_column", lambda: _row_label(picker))
    block = read_block(table, columns, choices)
    sieve = _sieve(picker, ledger, block)
    has_numbers = block.has_numbers
    if item:
        _refuse_second_table(item, sieve)
        suspect = item.lines_with(lambda cell: cell == "" or mentions_total(cell))
        sieve.drop(sums_of_others(block.values, suspect), "totals", noted=True)
        # A footer has nothing beside it. Nor has an item without demand, but that has a code.
        sieve.drop(~block.filled.any(axis=1) & _is_remark(item, has_numbers), "remarks")
    labels = item_labels(item, sieve, has_numbers)
    sites = sites_to_split(picker, sieve)
    filter_lines(picker, sieve)
    _refuse_text(sieve, block, columns)
    labels = (labels.at(sites) if sites else labels).among(sieve.kept)
    if repeated := [labels.names[n] for n in np.flatnonzero(np.bincount(labels.codes) > 1)]:
        choices.note(
            f"{count_of(len(repeated), 'item')} on more than one row, such as "
            f"{listing(repeated, 3)}: the rows are added together."
        )
    if extra := [c.header for c in picker.free if c.kind == NUMBER and not fact_score(c)]:
        choices.note(f"These columns name no period and were not read as demand: {listing(extra)}.")
    lines = _lines(sieve, block, labels.names, labels.codes[:, None], dates.days[None, :], dates)
    return lines, FactSheet(fact_columns(picker, in_demand_file=True), labels, sieve.kept)


def _period_columns(picker: Picker) -> tuple[list[Column], Dates]:
    table, choices = picker.table, picker.choices
    periods = [p for p in demand_periods(table, choices) if p.column in picker.free]
    if not periods:
        columns = [c for c in layout.item_columns(picker.free[1:]) if not fact_score(c)]
        if not columns:
            raise InputError(f"{table.name} has no columns of periods.", "layout")
        choices.note("The headers name no periods, so the columns were read as oldest first.")
        return columns, Dates(np.arange(len(columns)), np.zeros(len(columns), int), "", False)
    dates = read_dates([period.label for period in periods], table, choices)
    found = dates.days != NO_DAY
    columns = [period.column for period, is_dated in zip(periods, found, strict=True) if is_dated]
    first, last = np.flatnonzero(found)[[0, -1]] if found.any() else (0, 0)
    if not found.any() or (dates.unit and not found[first:last].all() and found.mean() > 0.9):
        wrong = periods[first + int(found[first:].argmin())].column.header
        raise InputError(f"{table.name}: the header '{wrong}' is not a period like the others.")
    dates = dates._replace(days=dates.days[found])
    stamps = Counter(
        period.stamp for period, is_dated in zip(periods, found, strict=True) if is_dated
    )
    if max(stamps.values()) > 1 and not dates.minutes.any():
        if dates.dated or not dates.unit or dates.unit == "day":
            twice = next(period for period in periods if stamps[period.stamp] > 1)
            raise InputError(
                f"{table.name} has more than one column for {text_of(twice.label)}. Remove the "
                "extra columns, or give each a header that says what it holds."
            )
        steps = np.arange(len(columns))  # Jan to Dec, then Jan again
        dates = dates._replace(days=in_days(steps, dates.unit))
    return columns, dates


def _row_label(picker: Picker) -> Column | None:
    free = picker.free
    if free and not roles.item_scores(free) and not roles.SITE.score(free[0].ideas):
        is_code = free[0].kind == TEXT or (roles.is_whole(free[0]) and not fact_score(free[0]))
        if is_code and (len(free) == 1 or not roles.is_counter(free[0])):
            return free[0]
    column = demand_columns.item_column(picker)
    if not column and len(picker.table.rows) > 1:
        problem = "has no column that clearly holds the item codes."
        raise picker.question("item_column", problem, none="None: add all rows together")
    return column


def _is_remark(item: Column, has_numbers: Mask) -> Mask:
    """Labels unlike the items' codes: with more words, or with a colon."""
    words = np.array(item.each(lambda cell: text_of(cell).count(" ") + 9 * (":" in str(cell))))
    found: Mask = words[item.codes] > words[item.codes[has_numbers]].max(initial=0)
    return found


def _refuse_second_table(item: Column, sieve: Sieve) -> None:
    again = item.lines_with(lambda cell: cell in item.label)
    if again.any():
        raise InputError(
            f"{sieve.table.where(int(again.argmax()))} starts another table with other periods. "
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
    is_helper = sums_of_others(block.values.T, suspect & table.has_header)
    is_helper |= [says_total(column.header) for column in columns]
    dates = row_dates(date, picker) if date else None
    if dates and dates.dated:
        is_helper |= _repeat_the_calendar(block, dates.days)
    columns = [column for column, helps in zip(columns, is_helper, strict=True) if not helps]
    block = block.only(~is_helper)
    picker.withhold(columns)
    if extra := [column.header for column in picker.free if column.kind == NUMBER]:
        choices.note(f"These columns were not taken for items: {listing(extra, 10)}.")
    sieve = _sieve(picker, ledger, block)
    if date and dates:
        dates = drop_undated(sieve, date, dates, block.has_numbers)
    else:
        sieve.drop(total_rows(sieve, sieve.kept), "totals", noted=True)
        dates = Dates(np.cumsum(sieve.kept), np.zeros(len(sieve.kept), int), "", dated=False)
    sites = sites_to_split(picker, sieve)
    filter_lines(picker, sieve)
    _refuse_text(sieve, block, columns)
    names = [" ".join(map(text_of, column.label)) or column.header for column in columns]
    items = np.arange(len(names))[None, :]
    if sites:
        sites = sites.among(sieve.kept)
        items = items + len(names) * sites.codes[:, None]
        names = [f"{name}{SITE_JOINT}{site}" for site in sites.names for name in names]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        choices.note(f"The columns with the same header are added together: {listing(twice)}.")
    lines = _lines(sieve, block, names, items, dates.days[sieve.kept, None], dates)
    lines.rename(names)
    return lines


def _repeat_the_calendar(block: Block, days: Ints) -> Mask:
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


def _sieve(picker: Picker, ledger: Ledger, block: Block) -> Sieve:
    units, cells = np.nansum(block.values, axis=1), block.filled.sum(axis=1)
    sieve = Sieve(picker.table, picker.choices, ledger, units, cells)
    sieve.refuse(picker.table.overlong, "more cells than headers")
    picker.choices.note("The import report counts each filled cell of the table as a line.")
    return sieve


def _refuse_text(sieve: Sieve, block: Block, columns: list[Column]) -> None:
    """Cells that cannot be read become unknown, if the user lets them pass."""
    rows = block.unreadable.any(axis=1) & sieve.kept
    if rows.any() and sieve.choices.use("bad_lines") != "skip":
        first = int(block.unreadable[rows.argmax()].argmax())
        sieve.refuse(rows, "unreadable quantity", columns[first])
    if not sieve.kept.any():
        raise InputError(f"{sieve.table.name} has no row of demand.")


def _lines(
    sieve: Sieve, block: Block, names: list[str], items: Ints, days: Ints, dates: Dates
) -> Lines:
    """`items` and `days` give each kept cell's item and day: one is a row, the other a column."""
    table, choices, ledger = sieve.table, sieve.choices, sieve.ledger
    values, absent = block.values[sieve.kept], (block.missing | block.unreadable)[sieve.kept]
    places = sieve.places[sieve.kept]
    ledger.add("Left out: cells without a number", places[absent.nonzero()[0]])
    ledger.count(f"{USED}: zeros", how_many(values == 0))
    table.tick()
    rows, columns = np.nonzero(np.abs(values) > 0)
    item, day = (np.broadcast_to(part, values.shape)[rows, columns] for part in (items, days))
    units = values[rows, columns]

    if days.shape[0] != 1 or days.size != values.shape[1] or items.shape[1] != 1:
        values, absent, items, days = values.T, absent.T, items.T, days.T
    told = np.unique(days[0, ~np.isnan(values).all(axis=0)])
    if not len(told):
        raise InputError(f"{table.name} has no numbers under its headers.")
    order = np.argsort(days[0], kind="stable")
    order = order[(days[0, order] >= told[0]) & (days[0, order] <= told[-1])]
    if empty := days.size - len(order):
        choices.note(f"{count_of(empty, 'empty period')} at the start or end: left out.")
    table.tick()
    unknown = unknown_cells(values[:, order], absent[:, order], days[0, order], choices, table.name)
    items = items[:, order] if items.shape[1] > 1 else items
    pairs = unknown_pairs(items, days[:, order], unknown)
    covered = np.unique(days[0, order])
    return Lines(
        names, item, day, units, places[rows], covered, pairs, dates.unit, dates.dated, True
    )
