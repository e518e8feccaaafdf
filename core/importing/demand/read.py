"""Read demand files into one history."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from core.errors import InputError, Question
from core.importing import limits
from core.importing.above.flattening import flattened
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
from core.importing.demand.judging.evidence import Fault
from core.importing.demand.judging.judge import faults_of
from core.importing.demand.lines import Lines
from core.importing.demand.movements import settle_sign
from core.importing.demand.overlap import join_tables, name_single_items
from core.importing.demand.summing import add_up, cancel_returns
from core.importing.demand.trials import Trial, sample_of, sole_answer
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

_LOADING = ("sheet", "header_row", "encoding", "separator", "year")


def read_demand(
    sources: Sequence[Source],
    options: Options | None = None,
    progress: Progress = silent,
    remembered: Mapping[str, Options] | None = None,
    today: date | None = None,
) -> DemandTable:
    """The history in `sources`. `remembered` holds earlier choices by `Reading.signature`."""
    reader = _Reader(sources, progress, remembered, today or date.today())
    options = dict(options or {})
    notes: list[str] = []
    while True:
        try:
            return reader.read(options, notes).table
        except Question as question:
            answer = sole_answer(question, options, reader.sample, reader.is_large)
            options[question.option or ""] = answer
            role = (question.option or "").removesuffix("_column")
            notes.append(
                f"The {role} was read from {answer}: no other choice explains the file better."
            )


class _Reader:
    """Reads the same files under any options, and loads them again only if it must."""

    def __init__(
        self,
        sources: Sequence[Source],
        progress: Progress,
        remembered: Mapping[str, Options] | None,
        today: date,
    ) -> None:
        self._sources, self._progress, self._remembered = sources, progress, remembered
        self._today = today
        self._loaded: tuple[object, Choices, list[Table]] | None = None
        self._samples: list[Table] = []

    def is_large(self) -> bool:
        return any(table.is_partial for table in self._samples)

    def read(self, options: Options, notes: Sequence[str]) -> Trial:
        choices, tables = self._load(options)
        for note in notes:
            choices.note(note)
        return _read(tables, choices, len(self._sources) == 1, self._today)

    def sample(self, options: Options) -> Trial:
        choices, tables = self._load(options)
        self._samples = self._samples or [sample_of(table, len(tables)) for table in tables]
        return _read(self._samples, choices, len(self._sources) == 1, self._today)

    def _load(self, options: Options) -> tuple[Choices, list[Table]]:
        choices = Choices(DEMAND_OPTIONS, options, self._sources, self._progress)
        key = [choices.given.get(name) for name in _LOADING]
        if not self._loaded or self._loaded[0] != key:
            self._loaded, self._samples = None, []
            with choices.explaining():
                loader = Loader(choices, demand_fitness, self._remembered, flattened)
                self._loaded = key, choices, loader.load(self._sources)
        return self._loaded[1].fork(options), self._loaded[2]


def _read(tables: list[Table], choices: Choices, is_one_file: bool, today: date) -> Trial:
    faults: list[Fault] = []
    with choices.explaining():
        lines, sheets, ledger = _read_tables(tables, choices, is_one_file, faults)
        choices.activity = "Adding up demand"
        spelling = _merge_case(lines, choices) if choices.use("merge_case") == "yes" else {}
        note_damage(lines.items, choices)
        positive = np.bincount(lines.item, lines.units.clip(0), len(lines.items))
        choices.tick()
        negative = np.bincount(lines.item, lines.units.clip(None, 0), len(lines.items))
        sign = settle_sign(lines, choices, ledger)
        choices.tick()
        booked = take_booked(lines, sign, today, choices, ledger)
        calendar = make_calendar(lines, choices, today)
        cancel_returns(lines, sign, calendar.own, choices, ledger)
        history = add_up(lines, sign, calendar, choices, ledger)
        for sheet in sheets:
            scale = Scale(history.period, history.periods_per_year)
            facts = read_sheet(sheet, choices, scale, packs=None, today=today).values
            for item, values in facts.items():
                lines.facts.setdefault(spelling.get(item, item), {}).update(values)
        remarks.note_unknown(history, choices)
        remarks.note_last_period(history, lines, calendar, choices)
        flags = remarks.item_flags(history, choices)
        left_out = remarks.items_left_out(history.items, choices)
        if not lines.is_wide:
            choices.leave_out(ledger.places(LEFT_OUT))
        reading = choices.reading(ledger.report(), gist_of(history))
    table = DemandTable(
        history=history,
        reading=reading,
        positive=positive.astype(float),
        negative=negative.astype(float),
        facts=lines.facts,
        flags=flags,
        left_out=left_out,
        booked=booked,
    )
    return Trial(table, faults, any(table.is_partial for table in tables))


def _read_tables(
    tables: list[Table], choices: Choices, is_one_file: bool, faults: list[Fault]
) -> tuple[Lines, list[FactSheet], Ledger]:
    names = [table.name for table in tables]
    ledger = Ledger(names)
    choices.activity = "Reading dates and quantities"
    parts: dict[Table, tuple[Lines, FactSheet | None]] = {}
    waiting = []
    for table in tables:
        own = Ledger(names)
        try:
            parts[table] = _read_table(table, choices, own, faults)
            ledger.absorb(own)
        except Question as question:
            if len(tables) == 1 or question.option not in ("date_order", "decimal", "era"):
                raise
            waiting.append(table)  # the other tables may settle it
    for table in waiting:
        parts[table] = _read_table(table, choices, own := Ledger(names), faults)
        ledger.absorb(own)
    each = [parts[table][0] for table in tables]
    name_single_items(each, [t.grid.sheet if is_one_file else t.name for t in tables], choices)
    lines = join_tables(each, names, choices, ledger)
    return lines, [sheet for _, sheet in parts.values() if sheet and sheet.columns], ledger


def _read_table(
    table: Table, choices: Choices, ledger: Ledger, faults: list[Fault]
) -> tuple[Lines, FactSheet | None]:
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
    for fault in faults_of(picker, lines, ledger):
        if fault.question:
            raise fault.question
        faults.append(fault)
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
