"""Merge a newer item sheet or stock file into the last, column by column."""

from dataclasses import replace

from core.project.entries import BLANK, ItemEntries
from core.project.fields import FIELDS, ITEM_FIELDS, STOCK_FIELDS
from core.project.origin import NONE
from core.project.tables import Dated, ItemTable
from core.wording import count_of, listing

_STALE = "The newest stock file does not list it, so its stock is an older figure. Check it."


def fields_in(sheet: ItemTable) -> set[str]:
    """The fields that a sheet has a column for, even an empty one."""
    chosen = sheet.reading.chosen
    named = {f.name for f in ITEM_FIELDS if chosen.get(f"{f.name}_column", NONE) != NONE}
    return named | {name for own in sheet.values.values() for name in own}


def merged_sheet(old: ItemTable | None, new: ItemTable) -> tuple[ItemTable, list[str]]:
    """An empty cell clears a value. A missing column or row keeps it."""
    if old is None:
        return new, [f"{count_of(len(new.values), 'item')}."]
    fields, earlier = fields_in(new), fields_in(old)
    # An empty cell of stock hid the figures in other tables, and must go on doing so.
    hidden = {name: BLANK for name in STOCK_FIELDS if name in earlier - fields}
    values = {item: hidden | own for item, own in old.values.items()}
    for item, own in new.values.items():
        values[item] = {n: e for n, e in values.get(item, {}).items() if n not in fields} | own
    counted = set(new.values) if "on_hand" in fields else set()
    ordered = set(new.values) if "on_order" in fields else set()
    stocked = [item for item, own in old.values.items() if own.get("on_hand", BLANK).text]
    unlisted = [item for item in stocked if item not in counted] if counted else []
    is_partial = 2 * len(unlisted) > len(stocked)
    stale = [i for i in unlisted if any(values[i].get(n, BLANK).value for n in STOCK_FIELDS)]
    holds = {item: why for item, why in old.holds.items() if item not in counted}
    merged = ItemTable(
        values=values,
        reading=new.reading,
        orders=(*(line for line in old.orders if line.item not in ordered), *new.orders),
        lots=(*_lots_left(old, new, counted), *new.lots),
        holds=holds | dict.fromkeys([] if is_partial else stale, _STALE) | new.holds,
        counted=new.counted if counted and not is_partial else old.counted,
    )

    changed = sum(_filled(values, item) != _filled(old.values, item) for item in old.values)
    added = len(values) - len(old.values)
    parts = [f"changes {count_of(changed, 'item')}", *[count_of(added, "new item")] * bool(added)]
    said = [f"{', '.join(parts)}."]
    if kept := [FIELDS[n].label.lower() for n in FIELDS if n in earlier - fields]:
        said.append(f"not in the file, and kept as they were: {listing(kept, 8)}.")
    if is_partial:
        said.append(
            f"the file is taken for a count of some items. {len(unlisted):,} others keep their "
            f"older stock: {listing(unlisted, 3)}."
        )
    elif stale:
        said.append(
            f"the file no longer lists {count_of(len(stale), 'item')} with stock "
            f"({listing(stale, 3)}). They keep the older figure, and their orders are held."
        )
    if counted and old.counted and new.counted and new.counted < old.counted:
        said.append(
            f"the file is of {new.counted}, before the last ({old.counted}). Is it the right file?"
        )
    return merged, said


def under_newer_items(stock: ItemTable, old: ItemTable | None, new: ItemTable) -> ItemTable:
    """The stock file lies over the item sheet, so it takes the values that changed there."""
    values, fields = dict(stock.values), fields_in(stock)
    changed: dict[str, set[str]] = {name: set() for name in FIELDS}
    for item in values.keys() & new.values.keys():
        before = old.values.get(item, {}) if old else {}
        for name, entry in new.values[item].items():
            if name in fields and entry != before.get(name):
                values[item] = values[item] | {name: entry}
                changed[name].add(item)
    orders = [line for line in stock.orders if line.item not in changed["on_order"]]
    orders += [line for line in new.orders if line.item in changed["on_order"]]
    lots = [lot for lot in stock.lots if lot.item not in changed["on_hand"]]
    lots += [lot for lot in new.lots if lot.item in changed["on_hand"]]
    return replace(stock, values=values, orders=tuple(orders), lots=tuple(lots))


def without_stale_holds(sheet: ItemTable, count: ItemTable) -> ItemTable:
    """A stock file's figure ends the doubt about an item that the item sheet no longer lists."""
    holds = {i: why for i, why in sheet.holds.items() if why != _STALE or i not in count.values}
    return replace(sheet, holds=holds)


def _filled(values: ItemEntries, item: str) -> dict[str, str]:
    return {name: entry.text for name, entry in values[item].items() if entry.text}


def _lots_left(old: ItemTable, new: ItemTable, counted: set[str]) -> list[Dated]:
    """A count with no expiry dates keeps the freshest lots that it can hold."""
    lots = [lot for lot in old.lots if lot.item not in counted]
    if new.lots or new.reading.chosen.get("expiry_column", NONE) != NONE:
        return lots
    room = {item: new.values[item].get("on_hand", BLANK).value or 0 for item in counted}
    for lot in sorted(old.lots, key=lambda lot: lot.day, reverse=True):
        if room.get(lot.item, 0) > 0 and not (new.counted and lot.day < new.counted):
            lots.append(replace(lot, units=min(lot.units, room[lot.item])))
            room[lot.item] -= lot.units
    return lots
