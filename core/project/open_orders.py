"""A project's open orders: which lists count, and changes to their lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from core.project.entries import BLANK
from core.project.project import Project
from core.project.tables import OpenOrder


def listed_orders(project: Project) -> list[OpenOrder]:
    """The lines in the user's files. An item's come from one file only, so none counts twice.

    The file of open orders comes first, then the stock file, then the item sheet. What was typed
    for an item's quantity on order replaces a sheet's lines.
    """
    lines = list(project.open_orders.lines) if project.open_orders else []
    settled = {line.item for line in lines}
    settled |= {item for item, typed in project.overrides.items() if "on_order" in typed}
    for sheet in filter(None, (project.stock, project.items)):
        lines += [line for line in sheet.orders if line.item not in settled]
        settled |= {item for item, own in sheet.values.items() if "on_order" in own}
    return lines


def all_open(project: Project) -> list[OpenOrder]:
    """Every open line, with what a sheet has on order beyond its dated lines as an undated one."""
    listed = listed_orders(project)
    left = {item: entry.value or 0.0 for item, entry in project.column("on_order").items()}
    for line in (*listed, *(line for line in project.placed if line.in_total)):
        left[line.item] = left.get(line.item, 0) - line.quantity
    undated = (OpenOrder(item, round(units, 9)) for item, units in left.items() if units > 1e-9)
    return [*project.placed, *listed, *undated]


def with_changed(
    project: Project, changes: Sequence[tuple[OpenOrder, OpenOrder | None]]
) -> Project:
    """With each line of `all_open` replaced, or with None cancelled.

    A sheet cannot hold the change, so the item's lines there become the project's own.
    """
    items, table = {old.item for old, _ in changes}, project.open_orders
    in_file = list(table.lines) if table else []
    known = Counter([*project.placed, *in_file])
    adopted = list((Counter(o for o in all_open(project) if o.item in items) - known).elements())
    placed = list(project.placed)
    for old, new in changes:
        lines = next(lines for lines in (placed, in_file, adopted) if old in lines)
        at = lines.index(old)
        lines[at : at + 1] = [new] if new and new.quantity > 0 else []
    own = [*placed, *(replace(line, in_total=True) for line in adopted)]
    in_sheets = (item for item in items if project.values_of(item).own.get("on_order", BLANK).value)
    return replace(
        project.with_overrides((item, "on_order", "0") for item in in_sheets),
        placed=tuple(own),
        open_orders=table and replace(table, lines=tuple(in_file)),
    )


def count_since(project: Project, lines: Sequence[OpenOrder]) -> date | None:
    """The date of the stock count, if that may already hold some of `lines`."""
    counts = [s.counted for s in (project.stock, project.items) if s and s.counted]
    if not counts:
        return None
    could = (counts[0] > o.ordered if o.ordered else not o.due or counts[0] >= o.due for o in lines)
    return counts[0] if any(could) else None


def with_received(
    project: Project, deliveries: Sequence[tuple[OpenOrder, float]], counted: bool = False
) -> Project:
    """What has come of each line is added to the stock, unless it is `counted` there already."""
    came: dict[str, float] = {}
    for line, units in () if counted else deliveries:
        came[line.item] = came.get(line.item, 0) + units
    counts = {item: project.values_of(item).own.get("on_hand", BLANK).value for item in came}
    rest = [(line, replace(line, quantity=round(line.quantity - n, 9))) for line, n in deliveries]
    return with_changed(project, rest).with_overrides(
        (item, "on_hand", f"{count + came[item]:.12g}")
        for item, count in counts.items()
        if count is not None
    )
