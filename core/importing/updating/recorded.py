"""Find the orders that were recorded here among those that the user's files now list."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date
from math import isclose

import numpy as np

from core.importing.values.codes import supplier_key
from core.project.entries import BLANK
from core.project.open_orders import listed_orders
from core.project.project import Project
from core.project.tables import OpenOrder
from core.wording import count_of, exact, listing

_NEARLY = 0.9
"""A delivery shows in the stock only roughly, as sales and counts are of different hours."""


@dataclass
class _Listed:
    """What the files have on order for one item. `rest` is in a total, but on no line."""

    lines: list[OpenOrder]
    rest: float


def unlisted_orders(
    before: Project, after: Project, counted: Collection[str], today: date
) -> tuple[tuple[OpenOrder, ...], list[str]]:
    """The recorded orders that still count beside the files. `counted` items have new stock."""
    waiting = [line for line in before.placed if not line.in_total]
    own, items = _by_item(waiting), {line.item for line in before.placed}
    earlier, now = (_listed(project, items) for project in (before, after))
    left: dict[str, list[float]] = {}
    arrived = []
    for item, lines in own.items():
        came = _delivered(before, after, item) if item in counted else 0.0
        expected = earlier[item].rest + sum(line.quantity for line in earlier[item].lines)
        left[item] = _left(lines, earlier[item], now[item], came, _part_received(after), today)
        ahead = [
            u for u, o in zip(left[item], lines, strict=True) if u and (o.due or today) >= today
        ]
        # With an empty shelf, sales beyond the stock are no sign of a delivery.
        is_there = bool(after.values_of(item).own.get("on_hand", BLANK).value)
        arrived += [item] * bool(is_there and ahead and came - expected >= _NEARLY * min(ahead))
    pairs = [(line, left[line.item].pop(0)) for line in waiting]
    said = []
    if found := sum(not units for _, units in pairs):
        said.append(f"your files now list {count_of(found, 'line')}, which will count once.")
    if parts := [f"{exact(u)} of {o.item} ({o.order})" for o, u in pairs if 0 < u < o.quantity]:
        said.append(f"your files list only a part of some. Still expected: {listing(parts, 3)}.")
    if whole := sum(units == line.quantity for line, units in pairs):
        said.append(f"not in your files, and still on order: {count_of(whole, 'line')}.")
    if arrived:
        said.append(
            f"the stock of {listing(arrived, 3)} suggests a delivery. If so, receive its order."
        )
    absorbed = [line for line in before.placed if line.in_total]
    absorbed += [
        replace(o, quantity=o.quantity - u, in_total=True) for o, u in pairs if u < o.quantity
    ]
    kept = (replace(line, quantity=units) for line, units in pairs if units)
    return (*_within_totals(absorbed, now), *kept), said


def _within_totals(lines: list[OpenOrder], now: dict[str, _Listed]) -> list[OpenOrder]:
    """A total has no numbers or dates, so the latest lines that it has room for keep theirs."""
    room, kept = {item: listed.rest for item, listed in now.items()}, []
    for line in sorted(lines, key=lambda line: line.ordered or date.min, reverse=True):
        if (units := round(min(line.quantity, room[line.item]), 9)) > 0:
            room[line.item] -= units
            kept.append(replace(line, quantity=units))
    return kept[::-1]


def _left(
    own: list[OpenOrder], earlier: _Listed, now: _Listed, came: float, received: float, today: date
) -> list[float]:
    """How much of each of one item's recorded lines the files do not account for.

    `came` was delivered since the last count. `received` is what a list says it has partly had.
    """
    numbers = {_number(line) for line in own} & {_number(line) for line in now.lines} - {""}
    left = [0.0 if _number(line) in numbers else line.quantity for line in own]
    fresh = [line for line in now.lines if _number(line) not in numbers]
    older = earlier.rest  # listed before, and perhaps still, but on no line that can be told
    for line in earlier.lines:
        if same := [other for other in fresh if _is_same(line, other)]:
            fresh.remove(same[0])
            came -= line.quantity - same[0].quantity
        elif (line.due and line.due < today) or (
            line.order and all(o.order for o in now.lines) and not now.rest
        ):
            came -= line.quantity
        else:
            older += line.quantity
    for line in [line for line in fresh if not any(_may_be(ours, line) for ours in own)]:
        fresh.remove(line)
        older = max(older - line.quantity, 0)

    came = max(came, 0)
    for is_it in (_is_equal, _is_rest):
        for number, ours in enumerate(own):
            for line in fresh if left[number] else ():
                is_older = isclose(line.quantity, older) and len(fresh) == 1 and not line.ordered
                if _may_be(ours, line) and not is_older and is_it(ours, line):
                    fresh.remove(line)
                    left[number] = 0
                    break

    total = now.rest + sum(line.quantity for line in fresh)
    if isclose(total, sum(left)) and not isclose(total, older):
        return [0.0] * len(own)
    # New for certain, and new if the older orders are what was delivered.
    certain, likely = max(total - older, 0), total - max(older - came, 0)
    had = max(came - older, 0) + received * bool(fresh)
    for number in sorted(range(len(own)), key=lambda n: own[n].ordered or date.min):
        units = left[number]
        if units and likely > 0 and min(total, likely / _NEARLY) + had / _NEARLY >= units - 1e-9:
            left[number], had = 0, max(had - max(units - likely, 0), 0)
        else:
            left[number] = round(max(units - certain, 0), 9)
        certain, likely, total = (max(part - units, 0) for part in (certain, likely, total))
    return left


def _number(line: OpenOrder) -> str:
    return "".join(filter(str.isalnum, line.order.casefold()))


def _is_same(one: OpenOrder, other: OpenOrder) -> bool:
    """Whether lines of two exports are one line."""
    if one.order and other.order:
        return _number(one) == _number(other)
    if one.ordered and other.ordered:
        return one.ordered == other.ordered
    return one.due == other.due and other.quantity <= one.quantity and bool(one.due)


def _may_be(ours: OpenOrder, line: OpenOrder) -> bool:
    """Not if it is older than ours, or has another of our numbers. Suppliers may be codes."""
    days = filter(None, (line.ordered, line.due))
    is_older = any(day < ours.ordered for day in days) if ours.ordered else False
    stem = ours.order.rstrip("0123456789")
    is_another = len(stem) > len("PO-") and line.order.startswith(stem)
    names = supplier_key(ours.supplier), supplier_key(line.supplier)
    are_words = all(name.isalpha() for name in names)
    is_elsewhere = are_words and names[0][:3] != names[1][:3]
    return not (is_older or is_another or is_elsewhere)


def _is_equal(ours: OpenOrder, line: OpenOrder) -> bool:
    return isclose(ours.quantity, line.quantity)


def _is_rest(ours: OpenOrder, line: OpenOrder) -> bool:
    """What is left of it after a part has come, or after the supplier cut it."""
    return line.quantity < ours.quantity and bool(ours.ordered) and ours.ordered == line.ordered


def _by_item(lines: Iterable[OpenOrder]) -> dict[str, list[OpenOrder]]:
    found = defaultdict(list)
    for line in lines:
        found[line.item].append(line)
    return found


def _listed(project: Project, items: Iterable[str]) -> dict[str, _Listed]:
    lines, totals = _by_item(listed_orders(project)), project.column("on_order")
    recorded = _by_item(line for line in project.placed if line.in_total)

    def rest(item: str) -> float:
        """A total that was set to 0 when its lines were changed here stands for those lines."""
        left = (totals.get(item, BLANK).value or 0) - sum(o.quantity for o in lines[item])
        is_typed = "on_order" in project.overrides.get(item, {})
        return max(left, is_typed * sum(o.quantity for o in recorded[item]), 0.0)

    return {item: _Listed(lines[item], rest(item)) for item in items}


def _part_received(project: Project) -> float:
    """Lines hold only what is still to come. The import report has the sum of the rest."""
    report = project.open_orders.reading.report if project.open_orders else ()
    return sum(line.units for line in report if "already received" in line.reason)


def _delivered(before: Project, after: Project, item: str) -> float:
    """The rise of the stock, plus the sales that the update adds."""
    counts = [p.values_of(item).own.get("on_hand", BLANK).value for p in (before, after)]
    if None in counts:
        return 0.0
    return max(float(counts[1] - counts[0]) + _sold(after, item) - _sold(before, item), 0)


def _sold(project: Project, item: str) -> float:
    history = project.demand.history if project.demand else None
    if history is None or item not in history.rows:
        return 0.0
    return float(np.nansum(history.demand[history.rows[item]]))
