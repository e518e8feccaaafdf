"""A project: all that a plan is made from."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from core.project.entries import BLANK, Entry, ItemEntries
from core.project.fields import STOCK_FIELDS, Values, with_texts
from core.project.origin import NONE, Options, Origin, Reading
from core.project.periods import PERIODS_PER_YEAR, Period, Scale
from core.project.tables import (
    DemandTable,
    Drafted,
    Event,
    EventTable,
    ItemTable,
    OpenOrder,
    OrderTable,
    ReceiptTable,
)

Kind = Literal["demand", "items", "stock", "open_orders", "receipts", "events"]
KINDS: dict[Kind, str] = {
    "demand": "Demand history",
    "items": "Item sheet",
    "stock": "Stock",
    "open_orders": "Open orders",
    "receipts": "Purchase receipts",
    "events": "Events",
}
SUFFIX = ".stplan"
TYPED_ITEM = "Typed demand"

Edit = tuple[str, str, str]
"""(item, field, text)"""


@dataclass(frozen=True, eq=False)
class Project:
    """Never changed in place, so a worker can plan it while the user edits the next one.

    Demand is a history, or else `typed_demand`: one distribution, for a single item. `overrides`
    are the values that the user typed for single items. `placed` are the open orders that were
    created here, and are in no file yet; `orders_made` numbers them.
    """

    demand: DemandTable | None = None
    typed_demand: Entry = BLANK
    items: ItemTable | None = None
    stock: ItemTable | None = None
    open_orders: OrderTable | None = None
    receipts: ReceiptTable | None = None
    events: EventTable | None = None
    placed: tuple[OpenOrder, ...] = ()
    orders_made: int = 0
    draft: dict[str, Drafted] = field(default_factory=dict)
    typed_events: tuple[Event, ...] = ()
    settings: Values = field(default_factory=Values)
    overrides: ItemEntries = field(default_factory=dict)
    origins: dict[Kind, Origin] = field(default_factory=dict)
    synthetic: bool = False

    @property
    def codes(self) -> tuple[str, ...]:
        """The items that have demand to plan from."""
        if self.demand:
            return self.demand.history.items
        return (TYPED_ITEM,) if self.typed_demand.text else ()

    @property
    def readings(self) -> dict[Kind, Reading]:
        return {kind: table.reading for kind in KINDS if (table := getattr(self, kind))}

    @property
    def notes(self) -> list[str]:
        """What the readers had to say."""
        return [note for reading in self.readings.values() for note in reading.notes]

    @property
    def input_paths(self) -> list[Path]:
        """The files that no save or export may overwrite."""
        return [s.path for origin in self.origins.values() for s in origin.sources if s.path]

    @property
    def period(self) -> Period:
        return self.demand.history.period if self.demand else "day"

    @property
    def periods_per_year(self) -> float:
        return self.demand.history.periods_per_year if self.demand else PERIODS_PER_YEAR["day"]

    @property
    def scale(self) -> Scale:
        return Scale(self.period, self.periods_per_year)

    @property
    def all_events(self) -> tuple[Event, ...]:
        return (*(self.events.lines if self.events else ()), *self.typed_events)

    @property
    def span(self) -> tuple[date, date] | None:
        """The first days of the history's first and last periods, if it has dates."""
        dates = self.demand.history.dates if self.demand else None
        return None if dates is None else (dates[0].item(), dates[-1].item())

    def values_of(self, item: str) -> Values:
        """An item's own values, in front of the settings."""
        own = {n: entry for table in self._layers for n, entry in table.get(item, {}).items()}
        return Values({name: entry for name, entry in own.items() if entry.text}, self.settings.own)

    def column(self, name: str) -> dict[str, Entry]:
        """The items' own entries for one field, by item."""
        lacking = self.demand.facts if self.demand and name not in self.demand.fact_names else None
        tables = (table for table in self._layers if table is not lacking)
        entries = {i: row[name] for table in tables for i, row in table.items() if name in row}
        return {item: entry for item, entry in entries.items() if entry.text}

    @cached_property
    def _layers(self) -> tuple[ItemEntries, ...]:
        """Where items' values come from. A later table overrides an earlier one.

        An empty cell of the stock file does too: it must not let older stock show through.
        """
        stock, chosen = (self.stock.values, self.stock.reading.chosen) if self.stock else ({}, {})
        empty = {name: BLANK for name in STOCK_FIELDS if chosen.get(f"{name}_column", NONE) != NONE}
        suppliers = self.receipts.supplier_of if self.receipts else {}
        return (
            {item: {"supplier": Entry(name, name)} for item, name in suppliers.items()},
            self.demand.facts if self.demand else {},
            self.items.values if self.items else {},
            dict.fromkeys(stock, empty),
            stock,
            self.overrides,
        )

    def is_merged(self, kind: Kind) -> bool:
        """Whether a table holds more than one file gave."""
        return kind in self.readings and len(self.readings[kind].sources) > 1

    def choices(self, kind: Kind) -> Options:
        """The choices, guessed and made, with which the next export of a table is read."""
        return self.readings[kind].chosen | self.origins[kind].options

    def without(self, kind: Kind) -> "Project":
        origins = {other: origin for other, origin in self.origins.items() if other != kind}
        gone: dict[str, Any] = {kind: None}
        return replace(self, origins=origins, **gone)

    def with_setting(self, name: str, text: str) -> "Project":
        """Empty text takes the setting back to its default."""
        return replace(self, settings=Values(with_texts(self.settings.own, {name: text})))

    def with_overrides(self, edits: Iterable[Edit]) -> "Project":
        """Empty text takes an edit back."""
        overrides = dict(self.overrides)
        for item, name, text in edits:
            overrides[item] = with_texts(overrides.get(item, {}), {name: text})
        return replace(self, overrides={item: row for item, row in overrides.items() if row})
