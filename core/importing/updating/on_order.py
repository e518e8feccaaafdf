"""What is on order can stand in two files. The older must not outlive the newer."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from core.project.entries import BLANK
from core.project.project import Project
from core.project.tables import ItemTable


def without_older_totals(project: Project, items: Collection[str]) -> Project:
    """A new list of open orders speaks for `items`, in place of the sheets' totals and lines."""

    def cleared(sheet: ItemTable | None) -> ItemTable | None:
        if sheet is None:
            return None
        values = {
            item: own | {"on_order": BLANK} if item in items and "on_order" in own else own
            for item, own in sheet.values.items()
        }
        orders = tuple(line for line in sheet.orders if line.item not in items)
        return replace(sheet, values=values, orders=orders)

    return replace(project, items=cleared(project.items), stock=cleared(project.stock))


def within_newer_totals(project: Project, totals: dict[str, float]) -> tuple[Project, list[str]]:
    """Cut the older list of open orders down to `totals`: the earliest have come.

    Also returns the items concerned.
    """
    if project.open_orders is None:
        return project, []
    room, lines = dict(totals), project.open_orders.lines
    left = [line.quantity for line in lines]
    for number in sorted(range(len(lines)), key=lambda n: lines[n].due or date.min, reverse=True):
        if (item := lines[number].item) in room:
            left[number] = min(left[number], room[item])
            room[item] -= left[number]
    pairs = list(zip(lines, left, strict=True))
    kept = tuple(replace(line, quantity=units) for line, units in pairs if units > 1e-9)
    cut = dict.fromkeys(line.item for line, units in pairs if units < line.quantity)
    return replace(project, open_orders=replace(project.open_orders, lines=kept)), list(cut)
