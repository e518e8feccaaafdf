"""From the rows of a stock sheet to each item's stock, its lots and its dated orders."""

from datetime import date
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.importing.cases import Cases
from core.importing.cells.table import Column, ticking
from core.importing.choices import Choices
from core.importing.columns.states import line_states, senses
from core.importing.items import repeats
from core.importing.items.doubts import hold_unclear_columns, hold_unclear_states
from core.importing.items.fact_values import is_void
from core.importing.items.sheet import FactSheet
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import TEXT
from core.importing.spelling.meaning import has, only, words_of
from core.importing.spelling.senses import state_of
from core.importing.values.date_order import date_of
from core.importing.values.dates import NO_DAY
from core.importing.values.days import day_number, days_under
from core.importing.values.numbers import numbers_in
from core.project.fields import STOCK_FIELDS
from core.project.tables import Dated, OpenOrder
from core.wording import count_of, listing

_OVER_DELIVERY = 1.1
_TINY = 1e-6


class Stock(NamedTuple):
    """`texts` has, by field and item, a number or else the cell that could not be read."""

    texts: dict[str, dict[str, str]]
    orders: list[OpenOrder]
    lots: list[Dated]


def read_stock(sheet: FactSheet, cases: Cases, choices: Choices, today: date) -> Stock:
    rows = _Rows(sheet, cases, choices)
    rows.take_off_received()
    rows.count_repeats_once()
    rows.complete_on_hand()
    rows.apply_states()
    expiry = rows.days("expiry", "on_hand")
    sound = rows.filled("on_hand") - rows.filled("unusable")
    rows.reserve_what_is_not_available(sound * ((expiry != NO_DAY) & (expiry < day_number(today))))
    hold_unclear_states(sheet, choices)
    hold_unclear_columns(sheet, rows.units, choices)
    due = rows.days("due_date", "on_order")
    names, items = sheet.labels.names, sheet.labels.codes
    lots = [
        Dated(names[items[row]], date_of(expiry[row]), float(sound[row]))
        for row in np.flatnonzero((expiry != NO_DAY) & (sound > 0)).tolist()
    ]
    coming, lines = rows.filled("on_order"), np.flatnonzero(sheet.kept)
    labels = sheet.column("supplier"), sheet.column("order")
    orders = []
    for row in np.flatnonzero((due != NO_DAY) & (coming > 0)).tolist():
        supplier, order = (column.text_at(lines[row]) if column else "" for column in labels)
        orders.append(
            OpenOrder(names[items[row]], float(coming[row]), date_of(due[row]), supplier, order)
        )
    return Stock({name: rows.texts(name) for name in STOCK_FIELDS}, orders, lots)


class _Rows:
    """The `units` of each kept row by role, which are NaN where nothing is said."""

    def __init__(self, sheet: FactSheet, cases: Cases, choices: Choices) -> None:
        self._sheet, self._cases, self._choices = sheet, cases, choices
        self._items = sheet.labels.codes
        self._unreadable: dict[str, dict[str, str]] = {name: {} for name in STOCK_FIELDS}
        self.units = {
            role: _sum(
                *(self._read(column, role) for column in sheet.columns.get(role, ())),
                size=len(self._items),
            )
            for role in (*STOCK_FIELDS, "available", "received")
        }

    def _read(self, column: Column, role: str) -> Floats:
        sheet = self._sheet
        values = numbers_in(column, self._choices).values[sheet.kept]
        if role in ("reserved", "unusable") and not (values > 0).any():
            values = np.abs(values)  # shown as taken off
        wrong = np.isnan(values) & ~column.lines_with(lambda c: c == "" or is_void(c))[sheet.kept]
        wrong |= (values < 0) & (role not in ("on_hand", "available", "received"))
        if sheet.elsewhere is not None:
            wrong &= ~sheet.elsewhere
            values = np.where(sheet.elsewhere, 0.0 if role != "available" else np.nan, values)
        if role in STOCK_FIELDS:
            for item, code in zip(self._items[wrong], column.codes[sheet.kept][wrong], strict=True):
                self._unreadable[role][sheet.labels.names[item]] = text_of(column.cells[code])
        else:
            sheet.hold(wrong, f"{column.header} is not a number. Correct it.")
        factors = self._cases.factors(column)
        sheet.hold(
            np.isnan(factors) & (np.abs(values) > 0),
            f"{column.header} counts cases, which were taken for units. Give the pack size, or "
            "keep them under Quantities in cases.",
        )
        return values * np.nan_to_num(factors, nan=1.0)

    def filled(self, role: str) -> Floats:
        return np.nan_to_num(self.units[role])

    def _add(self, role: str, units: Floats, rows: Mask) -> None:
        self.units[role] = np.where(rows, self.filled(role) + units, self.units[role])

    def _totals(self, units: Floats) -> Floats:
        return np.bincount(self._items, np.nan_to_num(units), len(self._sheet.labels.names)).astype(
            float
        )

    def take_off_received(self) -> None:
        """More received than ordered shows that the column is about other orders."""
        if not (column := self._sheet.column("received")):
            return
        ordered, received = self.filled("on_order"), self.filled("received").clip(0)
        excess = received > _OVER_DELIVERY * ordered
        concerned = (ordered > 0) & (received > 0)
        if excess.sum() > 0.1 * (received > 0).sum():
            why = f"{column.header} may be part of what is on order, and was not taken off."
            self._sheet.hold(concerned, f"{why} Give what is still to come, or choose None for it.")
        elif concerned.any():
            self._add("on_order", -np.minimum(received, ordered), concerned)
            self._choices.note(f"{column.header} was taken off what is on order.")

    def count_repeats_once(self) -> None:
        sheet = self._sheet
        if len(self._items) == len(sheet.labels.names):
            return
        for role in ("on_hand", "on_order", "backlog"):
            if not (column := sheet.column(role)):
                continue
            grouping = repeats.stock_groups if role == "on_hand" else repeats.order_groups
            groups = grouping(sheet, column.table.columns)
            once = repeats.repeated(self.units[role], groups, column, sheet, self._choices)
            parts = ("reserved", "unusable", "available") if role == "on_hand" else ()
            is_empty = np.bincount(groups, np.abs(self.filled(role)))[groups] == 0
            for name in (role, *parts):
                units = self.units[name]
                same = (once | is_empty) & repeats.equal_rows(units, groups)[0]
                self.units[name] = np.where(repeats.later_copies(units, groups, same), 0, units)

    def complete_on_hand(self) -> None:
        """An available figure lacks what is reserved or unusable, and an unrestricted the last."""
        if not (column := self._sheet.column("on_hand")):
            return
        is_net = "available" in senses(column)
        lacking = ["reserved"] * is_net + ["unusable"] * (
            is_net or "unrestricted" in senses(column)
        )
        for role in lacking:
            if (rows := (self.units[role] > 0) & ~np.isnan(self.units["on_hand"])).any():
                self._add("on_hand", self.filled(role), rows)
                self._choices.note(f"The stock on hand is {column.header} plus what is {role}.")

    def apply_states(self) -> None:
        sheet = self._sheet
        marks = sheet.columns.get("stock_status", [])
        for column in sheet.columns.get("status", []) + marks:
            said = line_states(column)[sheet.kept]
            if column in marks and self._marks_parts(column):
                said[said == "blocked"] = "spoiled"
            why = f"It is blocked or on hold under {column.header}. Check that it may be ordered."
            sheet.hold(said == "blocked", why)
            self._set_aside("unusable", column, said == "spoiled")
            self._set_aside("reserved", column, said == "reserved")
            self._count_as_coming(column, said == "coming")
            over = np.isin(said, ("cancelled", "done", "draft")) & (self.units["on_order"] > 0)
            is_order = sheet.column("order") or sheet.column("due_date") or "order" in column.ideas
            if is_order and over.any():
                self._add("on_order", -self.filled("on_order"), over)
                self._note_states(column, over, "have nothing on order")
        for column in sheet.unread:
            if column.kind == TEXT and only(senses(column), "site bin code name type"):
                self._set_aside("unusable", column, column.lines_with(_is_bad_place)[sheet.kept])

    def _set_aside(self, role: str, column: Column, rows: Mask) -> None:
        on_hand = self.filled("on_hand")
        if (rows := rows & (on_hand > 0)).any():
            self._add(
                role, (on_hand - self.filled("unusable") - self.filled("reserved")).clip(0), rows
            )
            self._note_states(column, rows, f"count as {role}")

    def _count_as_coming(self, column: Column, rows: Mask) -> None:
        """On an item's only row, On order is a remark, and its stock on hand is there."""
        stock, on_hand = self._sheet.column("on_hand"), self.filled("on_hand")
        if not stock or self._sheet.column("on_order"):
            return
        is_part = (np.bincount(self._items)[self._items] > 1) | ("stock" not in stock.ideas)
        if (rows := rows & is_part & (on_hand > 0)).any():
            self._add("on_order", on_hand, rows)
            self._add("on_hand", -on_hand, rows)
            self._note_states(column, rows, "count as on order")

    def _marks_parts(self, column: Column) -> bool:
        """Whether Blocked is said of some stock. In a list of items it is said of the item."""
        ideas = [senses(other) for other in column.table.columns]
        is_named = has(senses(column), "stock condition") or any(
            has(own, "lot bin") for own in ideas
        )
        has_states = "status" in column.ideas and "item" not in column.ideas
        return is_named or has_states or len(self._items) > len(self._sheet.labels.names)

    def _note_states(self, column: Column, rows: Mask, effect: str) -> None:
        codes = np.unique(column.codes[self._sheet.kept][rows]).tolist()
        words = listing(text_of(column.cells[code]) for code in codes)
        self._choices.note(f"Rows with {words} under {column.header} {effect}.")

    def reserve_what_is_not_available(self, expired: Floats) -> None:
        """Where no column says what is reserved, the available figure does."""
        sheet = self._sheet
        if not (column := sheet.column("available")):
            return
        stated = ~np.isnan(self.units["available"]) & ~np.isnan(self.units["on_hand"])
        on_hand, available, coming = map(self.filled, ("on_hand", "available", "on_order"))
        free = on_hand - self.filled("unusable") - self.filled("reserved")
        if (stated & (coming > 0) & (available > on_hand.clip(0) + _TINY)).any():
            available = available - coming  # this system counts what is on order as available
        lacking = free - expired - self.filled("backlog") - available
        rows = stated & (lacking > _TINY)
        if sheet.column("reserved"):
            sheet.hold(
                rows & (self._totals(lacking * stated)[self._items] > _TINY),
                f"{column.header} is less than the stock that is neither reserved nor unusable. "
                "Check what else is set aside.",
            )
        elif rows.any():
            self._add("reserved", lacking, rows)
            self._choices.note(
                f"What {column.header} lacks of the stock on hand counts as reserved."
            )

    def days(self, role: str, of: str) -> Ints:
        """The day in the column of `role`, for the units `of` each row."""
        column, sheet = self._sheet.column(role), self._sheet
        if not column or not (matters := self.units[of] > 0).any():
            return np.full(len(self._items), NO_DAY)
        found = days_under(column, self._choices, last=True)
        unreadable = found.unreadable[sheet.kept] & matters
        sheet.hold(unreadable, f"{column.header} is not a date, and was ignored. Correct it.")
        return found.days[sheet.kept]

    def texts(self, name: str) -> dict[str, str]:
        names, units = self._sheet.labels.names, self.units[name]
        totals = self._totals(units).round(9).tolist()
        stated = np.unique(self._items[~np.isnan(units)]).tolist()
        column = self._sheet.column(name)
        if column and len(
            added := np.flatnonzero(self._totals((np.abs(units) > 0).astype(float)) > 1)
        ):
            self._choices.note(
                f"{column.header} is the sum of several rows for {count_of(len(added), 'item')}: "
                f"{listing((names[item] for item in added), 3)}."
            )
        texts = {names[n]: f"{totals[n] + 0.0:.12g}" for n in ticking(stated, self._choices.tick)}
        return texts | self._unreadable[name]


def _is_bad_place(cell: Cell) -> bool:
    """A warehouse or a bin called Quarantine. QC and QA may be anywhere."""
    return any(len(word) > 2 and state_of(word) == "spoiled" for word in words_of(text_of(cell)))


def _sum(*columns: Floats, size: int) -> Floats:
    """NaN where all are."""
    parts = np.reshape(columns, (len(columns), size))
    return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
