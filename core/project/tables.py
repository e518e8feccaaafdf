"""What the readers return: plain data that a project file can hold."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from core.arrays import Floats, Ints
from core.errors import InputError
from core.importing.options import Options
from core.project.fields import ItemValues
from core.project.history import History
from core.project.parsing import Chances


def signature_of(headers: Iterable[str]) -> str:
    """Identifies a set of headers, whatever their order, case and the periods that they name."""
    names = {header.casefold() for header in headers}
    fixed = {name for name in names if not any(letter.isdigit() for letter in name)}
    return hashlib.sha256("\n".join(sorted(fixed or names)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class ReportLine:
    """One line of the import report, in which "Read" is the sum of all the lines below it.

    `units` is the signed sum of quantities. `rows` lists the first rows as Excel numbers them.
    """

    reason: str
    lines: int
    units: float
    rows: str


@dataclass(frozen=True)
class Reading:
    """How a file was read.

    `chosen` holds every choice in force, guessed or given: passed back, it gives the same result.
    `preview` is the first rows under the headers, as text.
    """

    sources: tuple[str, ...]
    chosen: Options
    headers: tuple[str, ...]
    sheets: tuple[str, ...]
    preview: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]
    report: tuple[ReportLine, ...]

    @property
    def signature(self) -> str:
        """The key under which `chosen` is remembered for the next file with these headers."""
        return signature_of(self.headers)


def reading_of(error: InputError) -> Reading | None:
    """What had been read when `error` was raised, if the table itself could be loaded."""
    reading = getattr(error, "reading", None)
    return reading if isinstance(reading, Reading) else None


@dataclass(frozen=True, eq=False)
class DemandImport:
    """A demand history and its account.

    `positive` and `negative` are the file's own sums for each of `history.items`, as signed there.
    `flags` holds remarks on single items. `left_out` gives the reason for each item that is in
    the history but is not to be planned.
    """

    history: History
    reading: Reading
    positive: Floats
    negative: Floats
    facts: ItemValues
    flags: dict[str, tuple[str, ...]]
    left_out: dict[str, str]

    @cached_property
    def fact_names(self) -> frozenset[str]:
        """The fields that any item has a fact for."""
        return frozenset(name for row in self.facts.values() for name in row)


@dataclass(frozen=True)
class ItemImport:
    """An item sheet. A cell that cannot be read is kept as text that its field refuses."""

    values: ItemValues
    reading: Reading


@dataclass(frozen=True, eq=False)
class ReceiptImport:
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


@dataclass(frozen=True)
class ObservedLeadTime:
    """Lead time in whole periods, from the `orders` of the item, its supplier or all suppliers."""

    chances: Chances
    basis: Literal["item", "supplier", "all"]
    orders: int
