"""A project's tables, as the readers return them and the project file holds them."""

from dataclasses import dataclass
from functools import cached_property

from core.arrays import Floats, Ints
from core.project.entries import ItemEntries
from core.project.history import History
from core.project.origin import Reading


@dataclass(frozen=True, eq=False)
class DemandTable:
    """A demand history and its account.

    `positive` and `negative` are the file's own sums for each of `history.items`, as signed there.
    `flags` holds remarks on single items. `left_out` gives the reason for each item that is in
    the history but is not to be planned.
    """

    history: History
    reading: Reading
    positive: Floats
    negative: Floats
    facts: ItemEntries
    flags: dict[str, tuple[str, ...]]
    left_out: dict[str, str]

    @cached_property
    def fact_names(self) -> frozenset[str]:
        """The fields that any item has a fact for."""
        return frozenset(name for row in self.facts.values() for name in row)


@dataclass(frozen=True)
class ItemTable:
    """An item sheet. A cell that cannot be read is kept, with the reason."""

    values: ItemEntries
    reading: Reading


@dataclass(frozen=True, eq=False)
class ReceiptTable:
    """The usable lines of a purchase file, one entry of each array to a line.

    `item` and `supplier` index `items` and `suppliers`, or are -1. Lines of one order share a
    number in `order`. `days` is calendar days from order to receipt. `supplier_of` names each
    item's latest supplier.
    """

    items: tuple[str, ...]
    suppliers: tuple[str, ...]
    item: Ints
    supplier: Ints
    order: Ints
    days: Ints
    supplier_of: dict[str, str]
    reading: Reading
