"""Read demand files into one history."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from core.errors import InputError, Question
from core.importing import limits
from core.importing.cells.loading import Loader
from core.importing.cells.table import Table
from core.importing.choices import Choices
from core.importing.columns.layout import demand_fitness, find_layout
from core.importing.columns.picking import Picker
from core.importing.demand import remarks
from core.importing.demand.booked import take_booked
from core.importing.demand.calendar import make_calendar
from core.importing.demand.from_lines import read_lines
from core.importing.demand.from_wide import read_item_columns, read_item_rows
from core.importing.demand.gist import gist_of
from core.importing.demand.lines import Lines
from core.importing.demand.movements import settle_sign
from core.importing.demand.overlap import join_tables, name_single_items
from core.importing.demand.summing import add_up, cancel_returns
from core.importing.import_report import LEFT_OUT, Ledger
from core.importing.items.facts import read_sheet
from core.importing.items.sheet import FactSheet
from core.importing.options import DEMAND_OPTIONS, ITEM_COLUMNS, ITEM_ROWS
from core.importing.values.codes import note_damage
from core.progress import Progress, silent
from core.project.origin import Options, Source
from core.project.periods import Scale
from core.project.tables import DemandTable
from core.wording import count_of


def read_demand(
    sources: Sequence[Source],
    options: Options | None = None,
    progress: Progress = silent,
    remembered: Mapping[str, Options] | None = None,
    today: date | None = None,
) -> DemandTable:
    """The history in `sources`. `remembered` holds earlier choices by `Reading.signature`."""
    choices = Choices(DEMAND_OPTIONS, options, sources, progress)
    with choices.explaining():
        lines, sheets, ledger = _read_sources(sources, choices, remembered)
        choices.activity = "Adding up demand"
        spelling = _merge_case(lines, choices) if choices.use("merge_case") == "yes" else {}
        note_damage(lines.items, choices)
        positive = np.bincount(lines.item, lines.units.clip(0), len(lines.items))
        choices.tick()
        negative = np.bincount(lines.item, lines.units.clip(None, 0), len(lines.items))
        sign = settle_sign(lines, choices, ledger)
        choices.tick()
        booked = take_booked(lines, sign, today or date.today(), choices, ledger)
        calendar = make_calendar(lines, choices, today or date.today())
        cancel_returns(lines, sign, calendar.own, choices, ledger)
        history = add_up(lines, sign, calendar, choices, ledger)
        for sheet in sheets:
            scale = Scale(history.period, history.periods_per_year)
            facts = read_sheet(
                sheet, choices, scale, packs=None, today=today or date.today()
            ).values
            for item, values in facts.items():
                lines.facts.setdefault(spelling.get(item, item), {}).update(values)
        remarks.note_unknown(history, choices)
        remarks.note_last_period(history, lines, calendar, choices)
        flags = remarks.item_flags(history, choices)
        left_out = remarks.items_left_out(history.items, choices)
        if not lines.is_wide:
            choices.leave_out(ledger.places(LEFT_OUT))
        reading = choices.reading(ledger.report(), gist_of(history))
    return DemandTable(
        history=history,
        reading=reading,
        positive=positive.astype(float),
        negative=negative.astype(float),
        facts=lines.facts,
        flags=flags,
        left_out=left_out,
        booked=booked,
    )


def _read_sources(
    sources: Sequence[Source], choices: Choices, remembered: Mapping[str, Options] | None
) -> tuple[Lines, list[FactSheet], Ledger]:
    tables = Loader(choices, demand_fitness, remembered).load(sources)
    names = [table.name for table in tables]
    ledger = Ledger(names)
    choices.activity = "Reading dates and quantities"
    parts: dict[Table, tuple[Lines, FactSheet | None]] = {}
    waiting = []
    for table in tables:
        own = Ledger(names)
        try:
            parts[table] = _read_table(table, choices, own)
            ledger.absorb(own)
        except Question as question:
            if len(tables) == 1 or question.option not in ("date_order", "decimal", "era"):
                raise
            waiting.append(table)  # the other tables may settle it
    for table in waiting:
        parts[table] = _read_table(table, choices, ledger)
    each = [parts[table][0] for table in tables]
    from_one_file = len(sources) == 1
    name_single_items(each, [t.grid.sheet if from_one_file else t.name for t in tables], choices)
    lines = join_tables(each, names, choices, ledger)
    return lines, [sheet for _, sheet in parts.values() if sheet], ledger


def _read_table(table: Table, choices: Choices, ledger: Ledger) -> tuple[Lines, FactSheet | None]:
    picker = Picker(table, choices)
    layout = find_layout(picker)
    sheet = None
    if layout == ITEM_ROWS:
        lines, sheet = read_item_rows(picker, ledger)
    elif layout == ITEM_COLUMNS:
        lines = read_item_columns(picker, ledger)
    else:
        lines, sheet = read_lines(picker, ledger)
    if not len(lines.covered):
        raise InputError(f"{table.name} has no line with an item, a date and a quantity.")
    limits.ITEMS.check(len(lines.items), table.name, "item_column")
    return lines, sheet


def _merge_case(lines: Lines, choices: Choices) -> dict[str, str]:
    """Codes take the spelling that sorts first, so that it is the same in the next export."""
    twins = remarks.case_twins(lines.items)
    spelling = {item: min(group) for group in twins for item in group}
    lines.rename([spelling.get(item, item) for item in lines.items])
    if twins:
        choices.note(
            f"Codes that differ only by case were merged into {count_of(len(twins), 'item')}."
        )
    return spelling
