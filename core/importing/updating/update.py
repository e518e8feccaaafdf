"""Merge newer files into a project, and say what that changes."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from core.errors import InputError
from core.importing.into_project import with_table
from core.importing.updating.demand import with_newer_demand
from core.importing.updating.earlier_choices import Remembered, read_like_last
from core.importing.updating.lists import merged_events, merged_receipts
from core.importing.updating.on_order import within_newer_totals, without_older_totals
from core.importing.updating.order_date import later_order_date
from core.importing.updating.recorded import unlisted_orders
from core.importing.updating.sheets import (
    fields_in,
    merged_sheet,
    under_newer_items,
    without_stale_holds,
)
from core.progress import Progress, silent
from core.project.entries import BLANK
from core.project.fields import FIELDS, STOCK_FIELDS
from core.project.origin import NONE, Origin
from core.project.period_change import converted
from core.project.project import KINDS, Kind, Project
from core.project.tables import ItemTable, OpenOrder
from core.project.typed_stock import without_typed_stock
from core.wording import count_of, listing

_EARLIER = "Earlier files"
_LABELS = KINDS | {"demand": "Sales"}


@dataclass(frozen=True)
class Update:
    """`project` still holds the `past_due` recorded orders. `counted` items got a stock figure."""

    project: Project
    summary: list[str]
    past_due: tuple[OpenOrder, ...]
    counted: frozenset[str]

    def settled(
        self, received: Collection[OpenOrder] = (), cancelled: Collection[OpenOrder] = ()
    ) -> Project:
        """`project` without those recorded orders. A new count already holds what has come."""
        came, gone = Counter(received), Counter(cancelled)
        placed = []
        on_hand: dict[str, float] = {}
        stock = self.project.column("on_hand")
        for line in self.project.placed:
            if came[line]:
                came[line] -= 1
                units = stock.get(line.item, BLANK).value
                if line.item not in self.counted and units is not None:
                    on_hand[line.item] = on_hand.get(line.item, units) + line.quantity
            elif gone[line]:
                gone[line] -= 1
            else:
                placed.append(line)
        edits = ((item, "on_hand", f"{units:.12g}") for item, units in on_hand.items())
        return replace(self.project, placed=tuple(placed)).with_overrides(edits)


def prepare_update(
    project: Project,
    origins: Mapping[Kind, Origin],
    progress: Progress = silent,
    remembered: Mapping[Kind, Remembered] | None = None,
) -> Update:
    """An InputError has the `kind` of file that it is about as an attribute."""
    merge = _Merge(project, progress)
    for kind in KINDS:
        if kind in origins:
            try:
                merge.add(kind, origins[kind], (remembered or {}).get(kind, {}))
            except InputError as error:
                vars(error)["kind"] = kind
                raise
        if kind == "demand" and (day := later_order_date(merge.project)):
            later = prepare_update(
                project.with_setting("today", str(day)), origins, progress, remembered
            )
            said = f"The sales go on past your order date, so that moves to {day}."
            return replace(later, summary=[*later.summary, said])
    return merge.finish()


def read_again(
    project: Project, kind: Kind, origin: Origin, progress: Progress = silent
) -> Project:
    """With other choices. What earlier files gave to a merged table stays."""
    if kind != "demand" and project.is_merged(kind):
        return prepare_update(project, {kind: origin}, progress).project
    return with_table(project, kind, origin, progress)


class _Merge:
    """One update in progress."""

    def __init__(self, project: Project, progress: Progress) -> None:
        self._before = self._project = project
        self._progress = progress
        self._said: list[str] = []
        self._counted: set[str] = set()
        self._totals: dict[str, float] = {}
        self._figures: set[tuple[str, str]] = set()
        self._has_orders = False

    @property
    def project(self) -> Project:
        return self._project

    def add(self, kind: Kind, origin: Origin, remembered: Remembered) -> None:
        if kind == "demand":
            said = self._add_demand(origin, remembered)
        elif len(origin.sources) > 1:
            names = listing(source.name for source in origin.sources)
            raise InputError(f"{names} are all '{KINDS[kind]}'. Update with one at a time.")
        else:
            said = self._add_table(kind, origin, remembered)
        self._said += _under(_LABELS[kind], said)

    def _add_demand(self, origin: Origin, remembered: Remembered) -> list[str]:
        project = self._project
        if project.demand:
            self._project, said = with_newer_demand(project, origin, self._progress, remembered)
            return said
        first = with_table(project, "demand", origin, self._progress, remembered)
        self._project, said = converted(first, project.scale if project.codes else first.scale)
        return [f"{count_of(len(first.codes), 'item')}.", *said]

    def _add_table(self, kind: Kind, origin: Origin, remembered: Remembered) -> list[str]:
        project = self._project
        read = read_like_last(project, kind, origin, self._progress, remembered)
        old, new = getattr(project, kind), getattr(read, kind)
        table: Any = new
        if kind == "events":
            table, said = merged_events(old, new, project.typed_events)
        elif kind == "receipts":
            table, said = merged_receipts(old, new)
        elif kind == "open_orders":
            said = [count_of(len(new.lines), "line")]
            said[0] += f", in place of {len(old.lines):,}." if old else "."
            listed = {line.item for line in (*new.lines, *(old.lines if old else ()))}
            read = without_older_totals(read, listed - self._totals.keys())
            totals = read.column("on_order")
            others = totals.keys() - listed - self._totals.keys()
            if kept := sorted(item for item in others if totals[item].value):
                said.append(f"not listed, but still on order by older figures: {listing(kept, 3)}.")
            self._has_orders = True
            if old is None or old.lines != new.lines:
                self._figures |= {(item, "on_order") for item in listed}
        else:
            table, said = merged_sheet(old, new)
            if old is None or old.reading.signature != new.reading.signature:
                said += _columns_read(new)
            self._note_figures(new, is_news=old is None or not _is_unchanged(old, table))
            if kind == "items" and read.stock:
                read = replace(read, stock=under_newer_items(read.stock, old, new))
            if kind == "stock" and "on_hand" in fields_in(new):
                if older := sorted(read.column("on_hand").keys() - table.values.keys()):
                    said.append(f"not listed, so their stock is an older figure: {listing(older)}.")
                read = replace(read, items=read.items and without_stale_holds(read.items, new))
        if old and kind != "open_orders":
            sources = (_EARLIER, *table.reading.sources)
            table = replace(table, reading=replace(table.reading, sources=sources))
        self._project = replace(read, **{kind: table})
        return said

    def _note_figures(self, sheet: ItemTable, is_news: bool) -> None:
        """A file that was read before is no newer than what has been typed since."""
        has_totals = "on_order" in fields_in(sheet)
        for item, own in sheet.values.items():
            if "on_hand" in own:
                self._counted.add(item)
            if has_totals and not (total := own.get("on_order", BLANK)).error:
                self._totals[item] = total.value or 0.0
            if is_news:
                names = own.keys() & STOCK_FIELDS | ({"on_order"} if has_totals else set())
                self._figures.update((item, name) for name in names)

    def finish(self) -> Update:
        project, said = without_typed_stock(self._project, self._figures)
        if not self._has_orders:
            newer = {i: n for i, n in self._totals.items() if (i, "on_order") in self._figures}
            project, cut = within_newer_totals(project, newer)
            if cut:
                said.append(f"Open orders: cut to the newer total on order for {listing(cut, 3)}.")
        typed_day = project.settings.own.get("today", BLANK).value
        today = typed_day or date.today()
        placed, about = unlisted_orders(self._before, project, self._counted, today)
        past_due = tuple(
            line for line in placed if line.due and line.due < today and not line.in_total
        )
        if past_due:
            about.append(f"{count_of(len(past_due), 'line')} past due.")
        said += _under("Recorded orders", about)
        if typed_day and project.span and project.span[1] > typed_day:
            said.append(f"The order date is still {typed_day}.")
        if project.span != self._before.span and not self._counted and project.column("on_hand"):
            said.append("There is no new stock, so the orders rest on the last count. Add today's.")
        if project.draft and self._figures:
            said.append("The quantities and ticks that you changed start anew from this stock.")
            project = replace(project, draft={})
        project = replace(project, placed=placed)
        return Update(project, self._said + said, past_due, frozenset(self._counted))


def _under(label: str, said: list[str]) -> list[str]:
    """One paragraph."""
    rest = (text[0].upper() + text[1:] for text in said[1:])
    return [" ".join([f"{label}: {said[0]}", *rest])] if said else []


def _columns_read(sheet: ItemTable) -> list[str]:
    """Headers that are new to the project are named, so that a wrong file shows."""
    chosen = sheet.reading.chosen
    pairs = [
        f"{FIELDS[name].label.lower()} from {header}"
        for name in ("on_hand", "on_order", "unit_cost")
        if (header := chosen.get(f"{name}_column", NONE)) != NONE
    ]
    return [f"it takes {', '.join(pairs)}."] * bool(pairs)


def _is_unchanged(old: ItemTable, new: ItemTable) -> bool:
    return (old.values, old.counted) == (new.values, new.counted)
