"""Demand as one list of lines, whatever the layout that it came in."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.importing import limits
from core.importing.import_report import Ledger, left_out
from core.project.entries import ItemEntries


@dataclass(eq=False)
class Lines:
    """One entry of `item`, `day`, `units` and `place` for each line, or each cell of a wide sheet.

    `item` indexes `items`. `covered` lists the distinct days that the file speaks of, and `unknown`
    has a row of item and day wherever it gives no value. `closing` is the minute of the last line
    on each covered day, where lines have times. `unit` and `dated` are as in `Dates`.
    """

    items: list[str]
    item: Ints
    day: Ints
    units: Floats
    place: Ints
    covered: Ints
    unknown: Ints
    unit: str
    dated: bool
    is_wide: bool
    closing: dict[int, int] = field(default_factory=dict)
    facts: ItemEntries = field(default_factory=dict)

    def drop(self, which: Mask, reason: str, ledger: Ledger) -> None:
        if which.any():
            ledger.add(left_out(reason), self.place[which], self.units[which])
            self.keep(~which)

    def keep(self, which: Mask) -> None:
        self.item = self.item[which]
        self.day = self.day[which]
        self.units = self.units[which]
        self.place = self.place[which]

    def rename(self, names: Sequence[str]) -> None:
        """Give each item its entry of `names`. Items that get the same name become one."""
        numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
        limits.ITEMS.check(len(numbers), "The history", "item_column")
        new = np.array([numbers[name] for name in names], np.int64)
        facts: ItemEntries = {}
        for old, name in zip(self.items, names, strict=True):
            if old in self.facts:
                facts[name] = self.facts[old] | facts.get(name, {})
        self.items, self.item, self.facts = list(numbers), new[self.item], facts
        self.unknown[:, 0] = new[self.unknown[:, 0]]


def joined(parts: Sequence[Lines]) -> Lines:
    """The lines of several tables, whose items are matched by their codes."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(part.items) for part in parts)])
    shifted = list(zip(parts, starts, strict=False))
    whole = Lines(
        items=[item for part in parts for item in part.items],
        item=np.concatenate([part.item + start for part, start in shifted]),
        day=np.concatenate([part.day for part in parts]),
        units=np.concatenate([part.units for part in parts]),
        place=np.concatenate([part.place for part in parts]),
        covered=np.unique(np.concatenate([part.covered for part in parts])),
        unknown=np.concatenate([part.unknown + np.array([start, 0]) for part, start in shifted]),
        unit=next((part.unit for part in parts if part.unit), ""),
        dated=parts[0].dated,
        is_wide=all(part.is_wide for part in parts),
    )
    for part in parts:
        whole.closing |= part.closing
        whole.facts |= {item: whole.facts.get(item, {}) | own for item, own in part.facts.items()}
    whole.rename(whole.items)
    return whole
