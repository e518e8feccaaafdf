"""Read the purchase orders that have not yet arrived."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.arrays import Floats, how_many
from core.errors import Question
from core.importing import limits
from core.importing.cases import NO_PACKS, Cases, Packs
from core.importing.cells.loading import Loader
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns import demand_columns, roles, states
from core.importing.columns import order_columns as guess
from core.importing.columns.fact_rules import field_scores
from core.importing.columns.picking import Picker, Rules, leader, leaders
from core.importing.columns.receipt_columns import dated_columns
from core.importing.import_report import USED, Ledger, left_out
from core.importing.options import ORDER_OPTIONS
from core.importing.rows import Labels, RowFilter, item_labels
from core.importing.sites import codes_by_item, follow_sites, plain_codes
from core.importing.spelling.kinds import is_dash
from core.importing.spelling.meaning import OTHER
from core.importing.spelling.senses import UNKNOWN
from core.importing.values.codes import as_known, note_strangers
from core.importing.values.dates import NO_DAY
from core.importing.values.days import days_under, no_days
from core.importing.values.numbers import numbers_in
from core.progress import Progress, silent
from core.project.origin import Options, Source
from core.project.tables import OpenOrder, OrderTable
from core.wording import listing

_NOT_OPEN = {"cancelled": "cancelled", "done": "closed", "draft": "not yet placed"}


def read_open_orders(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    *,
    known_items: tuple[str, ...] = (),
    site: str = "",
    packs: Packs = NO_PACKS,
    remembered: Mapping[str, Options] | None = None,
) -> OrderTable:
    """What is still to come. `known_items` are the history's codes, and `site` its one site."""
    choices = Choices(ORDER_OPTIONS, options, [source], progress)
    with choices.explaining():
        tables = Loader(choices, guess.order_fitness, remembered).load([source], may_be_empty=True)
        ledger = Ledger([table.name for table in tables])
        lines: list[OpenOrder] = []
        for table in tables:
            if len(table.rows):
                lines += _read_table(Picker(table, choices), ledger, known_items, site, packs)
        if not lines:
            choices.note(f"{source.name} has no open order, so nothing is on order.")
        spelling = as_known((line.item for line in lines), known_items, choices)
        note_strangers(spelling.values(), known_items, "Open orders", choices)
        lines = [replace(line, item=spelling[line.item]) for line in lines]
        return OrderTable(tuple(lines), choices.reading(ledger.report()))


def _read_table(
    picker: Picker, ledger: Ledger, known: tuple[str, ...], site: str, packs: Packs
) -> list[OpenOrder]:
    table, choices = picker.table, picker.choices
    picker.reserve(*(option.name for option in ORDER_OPTIONS if option.kind == "column"))
    due, placed = _date_columns(picker)
    size = picker.find("pack_size_column", lambda: _size_column(picker))
    quantity, parts = _quantity_columns(picker)
    is_gross = not parts and not _is_net(quantity)
    arrived = picker.find(
        "receipt_date_column", lambda: guess.arrival_column(picker) if is_gross else None
    )
    order = picker.find("order_column", lambda: guess.number_column(picker))
    supplier = picker.find("supplier_column", lambda: leader(roles.SUPPLIER.of(picker.free)))
    marks = picker.find_all("status_column", states.tells_state)
    item = picker.pick(
        "item_column", lambda: demand_columns.item_column(picker, plain_codes(known), none="")
    )
    if not item:
        raise picker.question("item_column", "needs a column of item codes.")

    numbers = numbers_in(quantity, choices)
    row_filter = RowFilter(table, choices, ledger, numbers.values)
    labels = item_labels(item, row_filter, numbers.filled)
    sites, elsewhere = follow_sites(picker, row_filter, known, site)
    row_filter.drop(elsewhere, "other sites")
    _drop_closed(marks, row_filter)
    if arrived:
        row_filter.drop(days_under(arrived, choices).days != NO_DAY, "closed", noted=True)
    gone = {column: np.nan_to_num(numbers_in(column, choices).values) for column in parts.values()}
    come = sum(gone.values(), np.zeros(len(table.rows)))
    for column in (quantity, *gone):
        own = numbers_in(column, choices)
        broken = column.lines_with(lambda cell: str(cell).startswith("#"))
        row_filter.refuse(own.unreadable | broken, "unreadable quantity", column)
    is_dashed = quantity.lines_with(is_dash)
    row_filter.drop(np.isnan(numbers.values) & ~is_dashed, "no quantity", noted=True)
    row_filter.drop(numbers.values < 0, "returns", noted=True)
    row_filter.drop(~(numbers.values > come), "nothing left to come")
    days = days_under(due, choices, last=True) if due else no_days(len(come))
    placed_on = days_under(placed, choices) if placed else no_days(len(come))

    kept = row_filter.kept
    if (undated := kept & (days.days == NO_DAY)).any():
        choices.note(
            f"No due date could be read on {ledger.describe(row_filter.places[undated])}. Those "
            "orders count as arriving in time."
        )
    labels = labels.at(sites).among(kept)
    limits.ITEMS.check(len(labels.names), table.name, "item_column")
    if sites is None:
        labels = _at_their_only_site(labels, known, picker)
    cases = Cases(size, labels, kept, packs, choices)
    units = _in_units(numbers.values[kept], quantity, cases, labels)
    for part, column in parts.items():
        units = (units - _in_units(gone[column][kept], column, cases, labels)).clip(0)
        ledger.count(left_out(f"the part already {part}"), 0, gone[column][kept].sum())
    ledger.count(USED, how_many(kept), (numbers.values - come)[kept].sum())
    fields = zip(
        _texts(labels),
        units.tolist(),
        days.dates(kept),
        *(_texts(Labels.of(c).among(kept)) if c else [""] * len(units) for c in (supplier, order)),
        placed_on.dates(kept),
        strict=True,
    )
    return [OpenOrder(*line) for line in fields]


def _date_columns(picker: Picker) -> tuple[Column | None, Column | None]:
    """A date that is not understood may be the due date, so it is asked about."""
    due = picker.find("due_date_column", lambda: guess.due_column(picker, in_own_file=True))
    placed = picker.find("order_date_column", lambda: leader(guess.dates(guess.ORDER_DATE, picker)))
    unclear = [c for c in dated_columns(picker.free) if c.ideas <= {"date", "shipped", OTHER}]
    if unclear and not due and not picker.is_told("due_date_column"):
        problem = "has no column that clearly holds the day on which each order is due."
        raise picker.question("due_date_column", problem, unclear, "None: the orders are undated")
    return due, placed


def _size_column(picker: Picker) -> Column | None:
    sizes = (c for c in picker.free if roles.is_numeric(c) and "pack_size" in field_scores(c))
    return next(sizes, None)


def _quantity_columns(picker: Picker) -> tuple[Column, dict[str, Column]]:
    """What is outstanding, or else what was ordered and the parts received or cancelled."""

    def best(option: str, what: str, rules: Rules) -> Column | None:
        scores = {c: score for c, score in guess.numbers(rules, picker).items() if c.sample}
        return picker.best(option, what, leaders(scores))

    def unnamed() -> Column | None:
        """Its cells are reported as unreadable."""
        return next((c for c in picker.free if guess.ORDERED.score(states.senses(c)) >= 9), None)

    what = "the units on order"
    quantity = picker.find(
        "quantity_column",
        lambda: (
            best("quantity_column", what, guess.OUTSTANDING)
            or guess.balance_column(picker)
            or best("quantity_column", what, guess.ORDERED)
            or unnamed()
        ),
    )
    if not quantity:
        numeric = list(filter(roles.is_numeric, picker.free))
        raise picker.question(
            "quantity_column", f"has no column that clearly holds {what}.", numeric
        )
    is_net = _is_net(quantity)
    received = picker.find(
        "received_column",
        lambda: None if is_net else best("received_column", "the units received", guess.RECEIVED),
    )
    cancelled = picker.find(
        "cancelled_column",
        lambda: (
            None if is_net else best("cancelled_column", "the units cancelled", guess.CANCELLED)
        ),
    )
    if not (is_net or received or picker.is_told("received_column")):
        counts = (c for c in picker.free if roles.is_numeric(c) and "quantity" in c.ideas)
        unclear = [c for c in counts if states.senses(c) <= {"quantity", "shipped", OTHER}]
        if unclear := [c for c in unclear if np.nansum(numbers_in(c, picker.choices).values)]:
            problem = "has another quantity, which may be what has been received."
            raise picker.question("received_column", problem, unclear, "None: it is all to come")
    parts = {"received": received, "cancelled": cancelled}
    return quantity, {part: column for part, column in parts.items() if column}


def _is_net(quantity: Column) -> bool:
    return guess.OUTSTANDING.score(states.senses(quantity)) > 0 or "stock" in quantity.ideas


def _drop_closed(marks: list[Column], row_filter: RowFilter) -> None:
    for column in marks:
        said = states.line_states(column)
        for state, reason in _NOT_OPEN.items():
            row_filter.drop(said == state, reason, noted=True)
        refused = column.lines_with(lambda cell: "reject" in str(cell).casefold())
        row_filter.drop(refused & (said == "spoiled"), "cancelled", noted=True)
        odd = np.isin(said, (UNKNOWN, "blocked", "spoiled")) & row_filter.kept
        if odd.any():
            words = listing(Labels.of(column).among(odd).names)
            row_filter.choices.note(f"Lines with {words} under {column.header} count as open.")


def _at_their_only_site(labels: Labels, known: tuple[str, ...], picker: Picker) -> Labels:
    codes = codes_by_item(known)
    if several := [name for name in labels.names if len(codes.get(name, ())) > 1]:
        problem = f"must say which site each order is for: {several[0]} is planned at several."
        raise picker.question("site_column", problem)
    return Labels([codes.get(name, [name])[0] for name in labels.names], labels.codes)


def _in_units(values: Floats, column: Column, cases: Cases, labels: Labels) -> Floats:
    units: Floats = values * cases.factors(column)
    if (lacking := np.isnan(units)).any():
        raise Question(
            f"In {column.table.name}, {column.header} counts cases, and the units in a case are "
            f"not known for {listing(labels.among(lacking).names, 3)}. Add a column Units per "
            "case, unless the history counts cases too.",
            "cases",
            [("keep", "The history counts cases too")],
        )
    return units


def _texts(labels: Labels) -> list[str]:
    return [labels.names[code] for code in labels.codes.tolist()]
