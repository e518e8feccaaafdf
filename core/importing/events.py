"""Read promotions, stock-outs and closures."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.arrays import Floats, Mask, how_many
from core.errors import InputError, Question
from core.importing import limits
from core.importing.cells.loading import Loader
from core.importing.cells.table import Column, Table, ticking
from core.importing.choices import Choices
from core.importing.columns import roles
from core.importing.columns.picking import Picker, Rules, leader, leaders
from core.importing.columns.receipt_columns import dated_columns
from core.importing.import_report import USED, Ledger
from core.importing.options import EVENT_OPTIONS
from core.importing.rows import RowFilter
from core.importing.sites import codes_by_item, follow_sites, plain_codes
from core.importing.spelling.cell import text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import DATE, EMPTY, is_placeholder
from core.importing.spelling.meaning import OTHER, Ideas, has, only
from core.importing.spelling.senses import EVENT_HEADERS, EVENT_NAMES
from core.importing.values.codes import as_known, note_strangers
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY
from core.importing.values.days import days_under
from core.importing.values.numbers import read_numerals
from core.progress import Progress, silent
from core.project.history import SITE_JOINT
from core.project.origin import Options, Source
from core.project.tables import CLOSED, OUT_OF_STOCK, Event, EventTable
from core.wording import listing

_FIRST = Rules({"first": 9, "date|day|week|month": 5}, "last clerical")
_LAST = Rules({"last": 9}, "clerical")
_NAME = Rules(
    {"event type": 10, "event": 9, "type": 6, "name": 5, "remark|status": 3},
    f"{roles.MONEY} date first last item supplier site factor uplift percent code",
)
_FACTOR = Rules({"factor": 9, "uplift": 8}, f"{roles.MONEY} date")
_SPECIAL = {"soldout": OUT_OF_STOCK, "shut": CLOSED}
_BESIDE_SPECIAL = "site supplier item stock driver day week period"
_EVERYTHING = ("*", "all", "(all)", "all items", "alle", "tous", "todos", "tutti", "ทั้งหมด")


def read_events(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    *,
    known_items: tuple[str, ...] = (),
    site: str = "",
    remembered: Mapping[str, Options] | None = None,
) -> EventTable:
    """The events in `source`. `known_items` are the history's codes, and `site` its one site."""
    choices = Choices(EVENT_OPTIONS, options, [source], progress)
    with choices.explaining():
        tables = Loader(choices, _fitness, remembered).load([source], may_be_empty=True)
        ledger = Ledger([table.name for table in tables])
        events: list[Event] = []
        for table in tables:
            if len(table.rows):
                events += _read_table(Picker(table, choices), ledger, known_items, site)
        known, codes = (*known_items, *plain_codes(known_items)), codes_by_item(known_items)
        spelling = as_known((event.item for event in events if event.item), known, choices)
        note_strangers(spelling.values(), known, "Events", choices)
        items = {item: codes.get(meant, [meant]) for item, meant in spelling.items()}
        lines = (replace(e, item=item) for e in events for item in items.get(e.item, [""]))
        return EventTable(tuple(dict.fromkeys(lines)), choices.reading(ledger.report()))


def _senses(column: Column) -> Ideas:
    ideas = EVENT_HEADERS.of(" ".join(map(text_of, column.label)))
    return ideas - {"first"} if "last" in ideas else ideas  # Date de fin


def _fitness(table: Table) -> int:
    return sum(any(r.score(_senses(c)) > 6 for c in table.columns) for r in (_FIRST, _LAST, _NAME))


def _column(
    picker: Picker, option: str, what: str, rules: Rules, among: list[Column]
) -> Column | None:
    scores = {column: score for column in among if (score := rules.score(_senses(column))) > 0}
    return picker.find(option, lambda: picker.best(option, what, leaders(scores)))


def _read_table(picker: Picker, ledger: Ledger, known: tuple[str, ...], site: str) -> list[Event]:
    table, choices = picker.table, picker.choices
    picker.reserve(*(option.name for option in EVENT_OPTIONS if option.kind == "column"))
    start, end = _date_columns(picker)
    factor = _column(picker, "factor_column", "the factor", _FACTOR, picker.free)
    labels = [column for column in picker.free if column.kind not in (DATE, EMPTY)]
    if not (name := _column(picker, "event_column", "the event's name", _NAME, labels)):
        raise picker.question("event_column", "has no column that clearly names the events.")
    supplier = picker.find("supplier_column", lambda: leader(roles.SUPPLIER.of(picker.free)))
    item = picker.find("item_column", lambda: _item_column(picker, known))

    row_filter = RowFilter(table, choices, ledger, np.zeros(len(table.rows)))
    first, last = days_under(start, choices), days_under(start, choices, last=True)
    row_filter.drop((first.days == NO_DAY) & _is_alone(start, name), "remarks")
    sites, elsewhere = follow_sites(picker, row_filter, known, site)
    row_filter.drop(elsewhere, "other sites")
    row_filter.refuse(first.days == NO_DAY, "unreadable date", start)
    ends = last.days
    if end:
        own = days_under(end, choices, last=True)
        row_filter.refuse(own.unreadable, "unreadable date", end)
        ends = np.where(own.days == NO_DAY, ends, own.days)
        row_filter.refuse(ends < first.days, "an end before the start,", end)
    row_filter.refuse(name.ids == 0, "no name for the event")
    factors = _factors(factor, row_filter) if factor else np.full(len(ends), np.nan)
    if unread := [column.header for column in picker.free if column.sample]:
        choices.note(f"These columns were not read: {listing(unread, 10)}.")

    kept, codes, events = row_filter.kept, set(plain_codes(known)), []
    ledger.count(USED, how_many(kept))
    for line in ticking(np.flatnonzero(kept).tolist(), table.tick):
        limits.YEARS.check((ends[line] - first.days[line]) / 365.25, table.where(line))
        theirs = _scope(supplier, line, set())
        event = Event(
            name=_name(name.text_at(line), bool(theirs), choices),
            first=date_of(first.days[line]),
            last=date_of(ends[line]),
            item=_scope(item, line, codes),
            supplier=theirs,
            factor=None if math.isnan(factors[line]) else round(float(factors[line]), 12),
        )
        place = sites.names[sites.codes[line]] if sites else ""
        events += _at_site(event, place, known) if place else [event]
    return events


def _date_columns(picker: Picker) -> tuple[Column, Column | None]:
    def dated() -> list[Column]:
        named = (c for c in picker.free if only(_senses(c), "first last date"))
        return list(dict.fromkeys([*dated_columns(picker.free), *named]))

    end = _column(picker, "to_column", "the last day", _LAST, dated())
    if not (start := _column(picker, "from_column", "the first day", _FIRST, dated())):
        raise picker.question("from_column", "has no column that clearly holds the first day.")
    unclear = [column for column in dated() if not has(column.ideas, "clerical")]
    if unclear and not end and not picker.is_told("to_column"):
        problem = "has no column that clearly holds the last day."
        raise picker.question("to_column", problem, unclear, "None: each event is one day")
    return start, end


def _item_column(picker: Picker, known: tuple[str, ...]) -> Column | None:
    """Without it every event is for all items, so a column that may narrow them is asked about."""
    scores = roles.item_scores(picker.free, plain_codes(known))
    if best := [column for column in leaders(scores) if scores[column] > 6]:
        return best[0]
    narrowing = "item barcode brand group"
    unclear = [
        c for c in picker.free if c.sample and (has(c.ideas, narrowing) or c.ideas == {"code"})
    ]
    if unclear:
        problem = "has no column that clearly holds the item codes."
        raise picker.question("item_column", problem, unclear, "None: each event is for all items")
    return None


def _is_alone(start: Column, name: Column) -> Mask:
    """Rows with one filled cell in the first column, such as 'Page 1 of 2'."""
    first, *others = start.table.columns
    alone: Mask = ~np.any([column.ids > 0 for column in others], axis=0) & (first is not name)
    return alone


def _scope(column: Column | None, line: int, codes: set[str]) -> str:
    """The item or the supplier of a line, or '' for all."""
    text = column.text_at(line) if column else ""
    return "" if text not in codes and text.casefold() in (*_EVERYTHING, "-") else text


def _at_site(event: Event, site: str, known: tuple[str, ...]) -> list[Event]:
    if event.item:
        return [replace(event, item=f"{event.item}{SITE_JOINT}{site}")]
    if event.supplier or site.casefold() in _EVERYTHING:
        return [event]
    there = (code for code in known if fold(code.partition(SITE_JOINT)[2]) == fold(site))
    return [replace(event, item=code) for code in there]


def _name(text: str, of_supplier: bool, choices: Choices) -> str:
    """'Store closed' is a closure, but 'Competitor closed' is not, unless it is a supplier's."""
    name, ideas = " ".join(text.casefold().split()), EVENT_NAMES.of(text)
    for term, special in _SPECIAL.items():
        if term in ideas and (
            only(ideas, f"{term} {_BESIDE_SPECIAL}") or (of_supplier and term == "shut")
        ):
            return special
        if term in ideas and OTHER in ideas:
            choices.note(f"'{text}' is an ordinary event. Name it '{special}' if that is meant.")
    return name


def _factors(column: Column, row_filter: RowFilter) -> Floats:
    """1.5, x1.5 and +50% are the same. A number that may be either kind is asked about."""
    choices, ideas = row_filter.choices, _senses(column)
    written = column.cells
    if column.position in column.table.grid.percent_columns:  # Excel holds +50% as 0.5
        written = [f"{100 * c:.10g}%" if isinstance(c, float) else c for c in written]
    cells = [
        re.sub(r"^[x\u00d7]\s*|\s*[x\u00d7]$", "", c, flags=re.I) if isinstance(c, str) else c
        for c in written
    ]
    numerals = read_numerals(cells, column.table, choices)
    factors = []
    for cell, plain, (value, unit) in zip(written, cells, numerals, strict=True):
        text, is_percent = text_of(cell), unit == "%" or "percent" in ideas
        share = value / 100 if is_percent else value
        if math.isnan(value) or unit not in ("", "%"):
            factors.append(math.nan)
        elif is_percent and (text.startswith("+") or value < 0):
            factors.append(1 + share)
        elif plain != cell:
            factors.append(share)
        else:
            kind = choices.use("factor_is") or _evident_kind(ideas, is_percent, share, text)
            if not kind:
                raise Question(
                    f"In {column.table.name}, what does {text} under {column.header} do to demand?",
                    "factor_is",
                    [("multiple", f"Times {share:g}"), ("change", f"{share:+.0%}")],
                )
            factors.append(share + (kind == "change"))
    values: Floats = np.array(factors)[column.codes]
    is_filled = column.lines_with(
        lambda c: c != "" and not (is_placeholder(c) and "#" not in str(c))
    )
    row_filter.refuse(np.isnan(values) & is_filled, "unreadable factor", column)
    if (negative := (values < 0) & row_filter.kept).any() and choices.use("bad_lines") != "skip":
        line = int(negative.argmax())
        raise InputError(
            f"{column.table.where(line)}: '{column.text_at(line)}' under {column.header} would "
            "make demand negative. Write 0.8 or -20% for a fifth less."
        )
    row_filter.drop(negative, "negative factor", noted=True)
    return values


def _evident_kind(ideas: Ideas, is_percent: bool, share: float, text: str) -> str:
    if "factor" not in ideas and "uplift" in ideas:
        return "change" if is_percent else ""
    return "" if (is_percent and 0 < share < 1) or text.startswith("+") else "multiple"
