"""A project's tables, as the readers return them and the project file holds them."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from core.arrays import Floats, Ints
from core.project.entries import ItemEntries
from core.project.history import History
from core.project.origin import Reading

OUT_OF_STOCK, CLOSED = "out of stock", "closed"
"""The names of the two events that have a meaning of their own."""


@dataclass(frozen=True, slots=True)
class Dated:
    """Units of an item with a date: a customer's booked order, or a lot and its expiry."""

    item: str
    day: date
    units: float


@dataclass(frozen=True, slots=True)
class OpenOrder:
    """One line of a purchase order. `quantity` is what is still to come.

    A recorded line is `in_total` once a sheet's total on order is known to include it.
    """

    item: str
    quantity: float
    due: date | None = None
    supplier: str = ""
    order: str = ""
    ordered: date | None = None
    in_total: bool = False


@dataclass(frozen=True, slots=True)
class Event:
    """From `first` to `last` inclusive, for one item, one supplier's items, or all.

    `factor` multiplies demand. Without one, a future event does what past ones of its name did.
    """

    name: str
    first: date
    last: date
    item: str = ""
    supplier: str = ""
    factor: float | None = None

    @property
    def stops_deliveries(self) -> bool:
        return self.name == CLOSED and bool(self.supplier)


@dataclass(frozen=True, slots=True)
class Drafted:
    """What the buyer has changed on an item's line of the next order. None is as suggested."""

    item: str
    quantity: float | None = None
    ticked: bool | None = None


@dataclass(frozen=True)
class OrderTable:
    lines: tuple[OpenOrder, ...]
    reading: Reading


@dataclass(frozen=True)
class EventTable:
    lines: tuple[Event, ...]
    reading: Reading


@dataclass(frozen=True, eq=False)
class DemandTable:
    """A demand history and its account.

    `positive` and `negative` are the file's own sums for each of `history.items`, as signed there.
    `flags` holds remarks on single items. `left_out` gives the reason for each item that is in
    the history but is not to be planned. `booked` are the lines dated after the day of reading.
    """

    history: History
    reading: Reading
    positive: Floats
    negative: Floats
    facts: ItemEntries
    flags: dict[str, tuple[str, ...]]
    left_out: dict[str, str]
    booked: tuple[Dated, ...] = ()

    @cached_property
    def fact_names(self) -> frozenset[str]:
        """The fields that any item has a fact for."""
        return frozenset(name for row in self.facts.values() for name in row)


@dataclass(frozen=True)
class ItemTable:
    """An item sheet or a stock file. A cell that cannot be read is kept, with the reason.

    `orders` are the dated parts of what is on order, and `lots` the parts of the stock on hand
    that expire. `holds` says by item why its stock may be misread. `counted` is the stock's date.
    """

    values: ItemEntries
    reading: Reading
    orders: tuple[OpenOrder, ...] = ()
    lots: tuple[Dated, ...] = ()
    holds: dict[str, str] = field(default_factory=dict)
    counted: date | None = None


@dataclass(frozen=True, eq=False)
class ReceiptTable:
    """The usable lines of a purchase file, one entry of each array to a line.

    `item` and `supplier` index `items` and `suppliers`, or are -1. Lines of one order share a
    number in `order`. `days` is calendar days from order to receipt, and `quantity` is NaN where it
    is unknown. `supplier_of` names each item's latest supplier.
    """

    items: tuple[str, ...]
    suppliers: tuple[str, ...]
    item: Ints
    supplier: Ints
    order: Ints
    days: Ints
    quantity: Floats
    supplier_of: dict[str, str]
    reading: Reading
