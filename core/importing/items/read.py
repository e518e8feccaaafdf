"""Read an item sheet or a stock export."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from datetime import date

import numpy as np

from core.arrays import Mask
from core.errors import InputError, Question
from core.importing import limits
from core.importing.cases import NO_PACKS, Packs
from core.importing.cells.loading import Loader
from core.importing.cells.table import Column, Table
from core.importing.choices import Choices
from core.importing.columns import demand_columns, roles
from core.importing.columns.fact_rules import field_scores, is_preference, is_price_basis
from core.importing.columns.picking import Picker
from core.importing.columns.states import senses, tells_state
from core.importing.import_report import USED, Ledger
from core.importing.items.fact_columns import Roles, fact_columns, fact_score, stock_roles
from core.importing.items.fact_values import CODE_FIELDS
from core.importing.items.facts import Facts, read_sheet
from core.importing.items.known_codes import under_known_codes
from core.importing.items.lives import add_lives, tells_of_life
from core.importing.items.sheet import FactSheet
from core.importing.options import ITEM_OPTIONS
from core.importing.rows import Labels, RowFilter, item_labels, remark_rows
from core.importing.sites import follow_sites, plain_codes
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE
from core.importing.values.codes import note_damage
from core.importing.values.days import days_under
from core.progress import Progress, silent
from core.project.fields import ITEM_FIELDS, STOCK_FIELDS
from core.project.origin import NONE, Options, Source
from core.project.periods import PERIODS_PER_YEAR, Period, Scale
from core.project.tables import ItemTable
from core.wording import count_of, listing


def read_items(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    period: Period = "day",
    *,
    periods_per_year: float | None = None,
    known_items: tuple[str, ...] = (),
    site: str = "",
    packs: Packs = NO_PACKS,
    today: date | None = None,
    remembered: Mapping[str, Options] | None = None,
) -> ItemTable:
    """The values in `source`. `known_items` are the history's codes, and `site` its one site."""
    choices = Choices(ITEM_OPTIONS, options, [source], progress)
    scale = Scale(period, periods_per_year or PERIODS_PER_YEAR[period])
    today = today or date.today()
    with choices.explaining():
        tables = Loader(choices, _fitness, remembered).load([source])
        ledger = Ledger([table.name for table in tables])
        sheets = [_fact_sheet(Picker(t, choices), ledger, known_items, site) for t in tables]
        found = Facts({}, [], [])
        holds: dict[str, str] = {}
        for sheet in sheets:
            if again := found.values.keys() & set(sheet.labels.names):
                raise InputError(
                    f"{listing(sorted(again), 3)} occur on more than one sheet. Choose one.",
                    "sheet",
                )
            own = read_sheet(sheet, choices, scale, packs, today)
            found.values.update({item: own.values.get(item, {}) for item in sheet.labels.names})
            add_lives(sheet, found.values, known_items, choices, today)
            found.orders.extend(own.orders)
            found.lots.extend(own.lots)
            holds |= sheet.holds
        note_damage(found.values, choices)
        found, holds = under_known_codes(found, holds, known_items, choices)
        if holds and choices.use("unclear") == "ignore":
            holds = {}
        for why, count in Counter(holds.values()).most_common(5):
            choices.note(f"Held, {count_of(count, 'item')}: {why}")
        counted = _counted(sheets[0], choices) or _saved_on(source, today)
        reading = choices.reading(ledger.report())
    return ItemTable(found.values, reading, tuple(found.orders), tuple(found.lots), holds, counted)


def _fitness(table: Table) -> int:
    """An item sheet has facts, and each item about once."""
    items = roles.item_scores(table.columns)
    facts = sum(fact_score(column) > 4 for column in table.columns)
    is_list = any(len(column.cells) > 0.5 * len(table.rows) for column in items)
    return (1 + is_list) * bool(items and facts)


def _fact_sheet(picker: Picker, ledger: Ledger, known: tuple[str, ...], site: str) -> FactSheet:
    table, choices = picker.table, picker.choices
    picker.reserve(*(option.name for option in ITEM_OPTIONS if option.kind == "column"))
    plain = plain_codes(known)
    columns = fact_columns(picker, names=CODE_FIELDS)  # they hold the history's codes too
    picker.withhold(lives := list(filter(tells_of_life, picker.free)))
    item = picker.pick(
        "item_column", lambda: demand_columns.item_column(picker, plain, none="", is_list=True)
    )
    if not item:
        raise picker.question("item_column", "needs a column of item codes.")
    row_filter = RowFilter(table, choices, ledger, np.zeros(len(table.rows)))
    row_filter.drop(_footers(item, plain), "remarks")
    labels = item_labels(item, row_filter, np.zeros(len(table.rows), bool))
    has_stock = any(field_scores(column).keys() & STOCK_FIELDS for column in table.columns)
    sites, elsewhere = follow_sites(picker, row_filter, known, site, asks=has_stock)
    # An item that is only at other sites keeps its facts, and has no stock here.
    is_here = np.isin(labels.codes, labels.codes[row_filter.kept & ~elsewhere])
    row_filter.drop(elsewhere & is_here, "other sites")
    columns |= fact_columns(
        picker, names=(f.name for f in ITEM_FIELDS if f.name not in CODE_FIELDS)
    )
    if not columns and not lives and picker.free and not any(map(tells_state, picker.free)):
        raise InputError(
            f"No column of {table.name} was recognised besides the item. Choose the columns to "
            "read, or use headers such as unit_cost, lead_time and on_hand.",
            "on_hand_column",
        )
    columns |= stock_roles(picker, columns)
    if unread := [
        column for column in picker.free if not (is_price_basis(column) or is_preference(column))
    ]:
        choices.note(f"These columns were not read: {listing((c.header for c in unread), 10)}.")
    labels = labels.at(sites)
    _refuse_snapshots(picker, columns, labels, row_filter)
    labels = labels.among(row_filter.kept)
    limits.ITEMS.check(len(labels.names), table.name, "item_column")
    ledger.count(USED, len(labels.codes))
    refused = {
        f.name for f in ITEM_FIELDS if choices.get(f"{f.name}_column").lower() in (NONE, "none")
    }
    unread = [column for column in unread + lives if refused.isdisjoint(field_scores(column))]
    return FactSheet(columns, labels, row_filter.kept, elsewhere[row_filter.kept], unread)


def _footers(item: Column, known: tuple[str, ...]) -> Mask:
    """Rows with nothing but a label that is no code, such as 'Page 1 of 2'."""
    has_values, codes = np.zeros(len(item.table.rows), bool), set(known)
    for column in item.table.columns:
        if column is not item:
            has_values |= column.ids > 0
    if not has_values.any():
        return item.lines_with(lambda cell: text_of(cell).startswith(("```", "~~~")))
    is_code = item.lines_with(lambda cell: text_of(cell) in codes)
    return remark_rows(item, has_values & (item.ids > 0)) & ~has_values & ~is_code


def _refuse_snapshots(
    picker: Picker, columns: Roles, labels: Labels, row_filter: RowFilter
) -> None:
    """Stock at several sites adds up, but stock counted on several days does not."""
    dated = list(filter(_dates_stock, picker.free))
    if "on_hand" in columns and dated:
        items = labels.codes[row_filter.kept]
        pairs = items * len(dated[0].cells) + dated[0].codes[row_filter.kept]
        if len(np.unique(pairs)) > len(np.unique(items)):
            raise InputError(
                f"{picker.table.name} gives an item's stock on several dates under "
                f"{dated[0].header}. Export one date, or choose None for the stock on hand.",
                "on_hand_column",
            )


def _dates_stock(column: Column) -> bool:
    return column.kind == DATE and senses(column) <= {"date", "stock", "day", "snapshot"}


def _counted(sheet: FactSheet, choices: Choices) -> date | None:
    """The latest date in a column that dates the stock, unless that takes a question."""
    with suppress(Question):
        for column in filter(_dates_stock, sheet.unread):
            return max(filter(None, days_under(column, choices).dates(sheet.kept)), default=None)
    return None


def _saved_on(source: Source, today: date) -> date:
    with suppress(OSError):
        if source.path:
            return date.fromtimestamp(source.path.stat().st_mtime)
    return today
