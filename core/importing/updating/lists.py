"""Add newer events and receipts to the project's, without the ones that it has."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.importing.values.codes import supplier_key
from core.project.tables import Event, EventTable, ReceiptTable
from core.wording import count_of


def merged_events(
    old: EventTable | None, new: EventTable, typed: Sequence[Event]
) -> tuple[EventTable, list[str]]:
    """The newer file's factor wins. An event that was typed is not added a second time."""
    earlier = {_occasion(event): event for event in (old.lines if old else ())}
    own = set(map(_occasion, typed))
    lines = earlier | {key: e for e in new.lines if (key := _occasion(e)) not in own}
    changed = sum(lines[key] != event for key, event in earlier.items())
    said = f"adds {len(lines) - len(earlier):,}" + f", changes {changed:,}" * bool(changed)
    return EventTable(tuple(lines.values()), new.reading), [f"{said}."]


def _occasion(event: Event) -> Event:
    name, supplier = event.name.casefold(), supplier_key(event.supplier)
    return replace(event, name=name, supplier=supplier, factor=None)


def merged_receipts(old: ReceiptTable | None, new: ReceiptTable) -> tuple[ReceiptTable, list[str]]:
    """Receipts keep no dates, so lines equal in item, supplier, days and quantity are one."""
    if old is None:
        return new, [f"adds {count_of(len(new.days), 'line')}."]
    items, item = _renumbered(old.items, new.items, new.item, str)
    suppliers, supplier = _renumbered(old.suppliers, new.suppliers, new.supplier, supplier_key)
    new = replace(new, item=item, supplier=supplier)
    unmatched = Counter(_lines(new))
    kept = np.ones(len(old.days), bool)
    for number, line in enumerate(_lines(old)):
        if unmatched[line]:
            unmatched[line] -= 1
            kept[number] = False
    if not (added := unmatched.total()):
        return old, ["nothing new."]
    merged = ReceiptTable(
        items=items,
        suppliers=suppliers,
        item=np.r_[old.item[kept], item],
        supplier=np.r_[old.supplier[kept], supplier],
        order=np.r_[old.order[kept], new.order + old.order.max(initial=-1) + 1],
        days=np.r_[old.days[kept], new.days],
        quantity=np.r_[old.quantity[kept], new.quantity],
        supplier_of=old.supplier_of | new.supplier_of,
        reading=new.reading,
    )
    known = len(new.days) - added
    return merged, [f"adds {count_of(added, 'line')}" + f", {known:,} known" * bool(known) + "."]


def _lines(table: ReceiptTable) -> list[tuple[float, ...]]:
    columns = table.item, table.supplier, table.days, np.nan_to_num(table.quantity, nan=-1)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _renumbered(
    known: tuple[str, ...], names: tuple[str, ...], codes: Ints, key: Callable[[str], str]
) -> tuple[tuple[str, ...], Ints]:
    """All the names, and `codes` as positions among them. -1 stays."""
    keys = set(map(key, known))
    every = (*known, *(name for name in names if key(name) not in keys))
    position = {key(name): number for number, name in enumerate(every)}
    return every, np.array([*(position[key(name)] for name in names), -1], np.int64)[codes]
