"""What a reading is judged by, and what can be found against it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints
from core.errors import Question
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker
from core.importing.demand.lines import Lines
from core.importing.import_report import Ledger
from core.importing.spelling.kinds import NUMBER
from core.wording import listing

_LINES_JUDGED = 3_000
UNDATED = "has no dates"


class Fault(NamedTuple):
    """`text` follows "this reading". A fault with a `question` must be put to the user, and a
    reading with one that `is_fatal` is not worth offering. One that `is_slight` does not settle
    a choice in favour of another reading."""

    text: str
    question: Question | None = None
    is_fatal: bool = False
    is_slight: bool = False


class Evidence:
    """The lines of the first few items, which are enough to see how a table is built.

    `at` is the position of each in the table, and `keys` numbers its item and day.
    """

    def __init__(self, picker: Picker, lines: Lines, ledger: Ledger) -> None:
        self.picker, self.table, self.lines, self.ledger = picker, picker.table, lines, ledger
        self.item, self.date, self.quantity = (
            picker.roles.get(f"{role}_column") for role in ("item", "date", "quantity")
        )
        named = picker.choices.roles
        block = [c for c in self.table.columns if named.get(c.header) == "quantity"]
        self.counted = block if lines.is_wide else list(filter(None, [self.quantity]))
        enough = np.searchsorted(np.cumsum(np.bincount(lines.item)), _LINES_JUDGED)
        some = np.flatnonzero(lines.item <= max(int(enough), 4))[: 10 * _LINES_JUDGED]
        self.items, self.days, self.units = lines.item[some], lines.day[some], lines.units[some]
        self.at = np.searchsorted(self.table.places(self.table.rows), lines.place[some])
        self.keys = paired(self.items, self.days)

    @cached_property
    def values(self) -> dict[Column, Floats]:
        """The numbers on the lines judged, but for dates and codes."""
        numeric = [c for c in self.table.columns if c.kind == NUMBER and c is not self.date]
        numeric = [column for column in numeric if not roles.ITEM.score(column.ideas)]
        return {column: column.amounts_at(self.at) for column in numeric[:12]}

    def ask(self, option: str, text: str, likely: list[Column], none: str = "") -> Fault:
        """What the user chose is not asked again."""
        picker = self.picker
        if picker.is_told(option):
            return Fault(text)
        own = [column] if (column := picker.roles.get(option)) else []
        problem = f"can be read by {listing(c.header for c in own)}, but that {text}."
        return Fault(text, picker.question(option, problem, own + likely, none))


def left_open(question: Question) -> Question:
    """The same question, but not to be settled by trying its answers."""
    return Question(str(question), question.option or "", question.choices)


def paired(one: Ints, other: Ids | Ints) -> Ints:
    """A number from 0 up for each pair."""
    second = pd.factorize(other)[0]
    return np.asarray(pd.factorize(one.astype(np.int64) * (second.max(initial=0) + 1) + second)[0])


def recurs(codes: Ids | Ints, days: Ints) -> bool:
    return bool(paired(days, codes).max() + 1 > 1.05 * len(np.unique(codes)))
