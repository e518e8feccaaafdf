"""Read an item sheet or a stock export."""

from collections.abc import Mapping

import numpy as np

from core.arrays import Mask
from core.errors import InputError
from core.importing import limits
from core.importing.cells.loading import Loader
from core.importing.cells.table import Column, Table
from core.importing.choices import Choices
from core.importing.columns import demand_columns, roles
from core.importing.columns.fact_rules import is_price_basis
from core.importing.columns.picking import Picker
from core.importing.import_report import USED, Ledger
from core.importing.items.facts import FactSheet, fact_columns, fact_score, read_facts
from core.importing.options import ITEM_OPTIONS
from core.importing.rows import Labels, RowFilter, item_labels, remark_rows, sites_to_split
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE
from core.importing.values.codes import as_known, note_damage
from core.progress import Progress, silent
from core.project.entries import ItemEntries
from core.project.fields import ITEM_FIELDS
from core.project.history import SITE_JOINT
from core.project.origin import Options, Source
from core.project.periods import PERIODS_PER_YEAR, Period, Scale
from core.project.tables import ItemTable
from core.wording import listing


def read_items(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    period: Period = "day",
    *,
    periods_per_year: float | None = None,
    known_items: tuple[str, ...] = (),
    remembered: Mapping[str, Options] | None = None,
) -> ItemTable:
    """The values in `source`. `known_items`, the history's codes, help to find the item column."""
    choices = Choices(ITEM_OPTIONS, options, [source], progress)
    scale = Scale(period, periods_per_year or PERIODS_PER_YEAR[period])
    with choices.explaining():
        tables = Loader(choices, _fitness, remembered).load([source])
        ledger = Ledger([table.name for table in tables])
        sheets = [_fact_sheet(Picker(table, choices), ledger, known_items) for table in tables]
        values: ItemEntries = {}
        for sheet in sheets:
            if again := values.keys() & set(sheet.labels.names):
                raise InputError(
                    f"{listing(sorted(again), 3)} occur on more than one sheet. Choose one.",
                    "sheet",
                )
            facts = read_facts(sheet, choices, scale)
            values |= {item: facts.get(item, {}) for item in sheet.labels.names}
        note_damage(values, choices)
        spelling = as_known(values, known_items, choices)
        values = {spelling[item]: own for item, own in values.items()}
        return ItemTable(values, choices.reading(ledger.report()))


def _fitness(table: Table) -> int:
    """An item sheet has facts, and each item about once."""
    items = roles.item_scores(table.columns)
    facts = sum(fact_score(column) > 4 for column in table.columns)
    is_list = any(len(column.cells) > 0.5 * len(table.rows) for column in items)
    return (1 + is_list) * bool(items and facts)


def _fact_sheet(picker: Picker, ledger: Ledger, known: tuple[str, ...]) -> FactSheet:
    table, choices = picker.table, picker.choices
    picker.reserve("item_column", "site_column", *(f"{f.name}_column" for f in ITEM_FIELDS))
    plain = tuple(code.partition(SITE_JOINT)[0] for code in known)
    item = picker.pick(
        "item_column", lambda: demand_columns.item_column(picker, plain, none="", is_list=True)
    )
    if not item:
        raise picker.question("item_column", "needs a column of item codes.")
    row_filter = RowFilter(table, choices, ledger, np.zeros(len(table.rows)))
    row_filter.refuse(table.overlong, "more cells than headers")
    row_filter.drop(_footers(item, plain), "remarks")
    labels = item_labels(item, row_filter, np.zeros(len(table.rows), bool))
    sites = sites_to_split(picker, row_filter, split=any(SITE_JOINT in code for code in known))
    columns = fact_columns(picker)
    if not columns and len(table.columns) > 1:
        raise InputError(
            f"No column of {table.name} was recognised besides the item. Choose the columns to "
            "read, or use headers such as unit_cost, lead_time and on_hand.",
            "on_hand_column",
        )
    if unread := [column.header for column in picker.free if not is_price_basis(column)]:
        choices.note(f"These columns were not read: {listing(unread, 10)}.")
    labels = labels.at(sites)
    _refuse_snapshots(picker, columns, labels, row_filter)
    labels = labels.among(row_filter.kept)
    limits.ITEMS.check(len(labels.names), table.name, "item_column")
    ledger.count(USED, len(labels.codes))
    return FactSheet(columns, labels, row_filter.kept)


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
    picker: Picker, columns: dict[str, Column], labels: Labels, row_filter: RowFilter
) -> None:
    """Stock at several sites adds up, but stock counted on several days does not."""
    dated = [c for c in picker.free if c.kind == DATE and c.ideas <= {"date", "stock", "day"}]
    if "on_hand" in columns and dated:
        items = labels.codes[row_filter.kept]
        pairs = items * len(dated[0].cells) + dated[0].codes[row_filter.kept]
        if len(np.unique(pairs)) > len(np.unique(items)):
            raise InputError(
                f"{picker.table.name} gives an item's stock on several dates under "
                f"{dated[0].header}. Export one date, or choose None for the stock on hand.",
                "on_hand_column",
            )
