"""What each item can count on: its usable stock, and whatever comes or goes on a known date."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

from core.importing.values.codes import supplier_key
from core.ordering.projection import Change, Path, Supply, moved
from core.ordering.schedule import Calendar
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.planning.terms import Stock
from core.project.open_orders import listed_orders
from core.project.tables import Dated, OpenOrder
from core.wording import exact, listing

_Line = TypeVar("_Line", Dated, OpenOrder)


@dataclass(frozen=True, slots=True)
class Holdings:
    """`taken_off` names what keeps the stock on hand from being usable, or adds to it."""

    supply: Supply
    on_hand: float
    taken_off: tuple[tuple[str, float], ...]
    on_order: float
    holds: tuple[str, ...]


class Stockroom:
    """A plan's dated lines, by item."""

    def __init__(self, plan: Plan) -> None:
        catalogue: Catalogue = plan.catalogue
        project = catalogue.project
        self._plan, self._today = plan, catalogue.today
        from_files = listed_orders(project)
        self._orders = _by_item([*from_files, *project.placed])
        # A sheet's total on order includes the lines that the files list.
        in_totals = _by_item([*from_files, *(line for line in project.placed if line.in_total)])
        self._listed = {item: sum(o.quantity for o in own) for item, own in in_totals.items()}
        self._booked = catalogue.booked
        self._lots: dict[str, list[Dated]] = {}
        self._doubts: dict[str, str] = {}
        for sheet in filter(None, (project.items, project.stock)):
            lots = _by_item(sheet.lots)
            self._lots |= {
                i: lots.get(i, []) for i, own in sheet.values.items() if "on_hand" in own
            }
            self._doubts |= sheet.holds
        self._closures = [event for event in project.all_events if event.stops_deliveries]

    def knows(self, row: ItemPlan) -> bool:
        """A successor that was never delivered is on no stock sheet yet."""
        return bool(row.terms.stock or self._old_stocks(row.item))

    def holdings(self, row: ItemPlan, calendar: Calendar, path: Path) -> Holdings:
        """For an item that it `knows`. The stock of the items that it replaces counts too."""
        stock, stocks = row.terms.stock or Stock(0, 0, 0, 0, 0), self._old_stocks(row.item)
        item, today = row.item, self._today
        codes = [item, *self._plan.catalogue.predecessors.get(item, ())]
        owners = [(item, stock), *stocks]
        shelves = [_shelf(own, self._lots.get(code, []), today) for code, own in owners]
        taken_off = {
            "reserved": stock.reserved,
            "unusable": stock.unusable,
            "expired": sum(shelf.expired for shelf in shelves),
            "owed": stock.backlog,
            **{f"of {code}": -old.net for code, old in stocks},
        }
        reserved = sum(own.reserved for _, own in owners)
        promised = reserved + sum(own.backlog - min(own.on_hand, 0) for _, own in owners)
        usable = sum(shelf.sound for shelf in shelves) - promised

        closed = self._closed(row, calendar)
        undated = sum(max(own.on_order - self._listed.get(code, 0), 0) for code, own in owners)
        changes, overdue = [], []
        for line in _of(self._orders, codes):
            time = moved(calendar.due_in(line.due), closed) if line.due else 0
            if line.due and time >= 0:
                changes.append(Change(time, line.quantity, "order"))
            elif -time > row.terms.lead_time.mean:
                overdue.append(f"{exact(line.quantity)} due on {line.due}")
            else:
                undated += line.quantity
        on_order = undated + sum(change.units for change in changes)
        # A replaced item's customers are its successor's.
        booked = [] if row.terms.successor else self._bookings(codes, calendar, reserved)
        lots = sorted((lot for shelf in shelves for lot in shelf.lots), key=lambda lot: lot.day)
        changes += [*booked, *_spoilage(lots, calendar, path, promised, booked)]

        holds = [self._doubts[code] for code in codes if code in self._doubts]
        if not row.terms.stock:
            holds.append("Its own stock is not given, and was taken as 0.")
        if overdue:
            holds.append(
                f"Overdue, and not counted: {listing(overdue, 3)}. Get a new date, or cancel it."
            )
        return Holdings(
            supply=Supply(round(usable, 9), undated, tuple(sorted(changes)), closed),
            on_hand=stock.on_hand,
            taken_off=tuple((name, part) for name, part in taken_off.items() if part),
            on_order=on_order,
            holds=tuple(holds),
        )

    def _old_stocks(self, item: str) -> list[tuple[str, Stock]]:
        rows, earlier = self._plan.by_item, self._plan.catalogue.predecessors.get(item, ())
        return [(c, stock) for c in earlier if c in rows and (stock := rows[c].terms.stock)]

    def _closed(self, row: ItemPlan, calendar: Calendar) -> tuple[tuple[float, float], ...]:
        return tuple(
            sorted(
                (calendar.steps_until(event.first), calendar.steps_until(event.last + timedelta(1)))
                for event in self._closures
                if event.last >= self._today
                and event.item in ("", row.item)
                and supplier_key(event.supplier) == supplier_key(row.terms.supplier)
            )
        )

    def _bookings(self, codes: list[str], calendar: Calendar, reserved: float) -> list[Change]:
        """Reserved stock is taken to be for the first of them, so that they count only once."""
        changes = []
        for line in sorted(_of(self._booked, codes), key=lambda line: line.day):
            if line.day >= self._today and line.units > 0:
                left, reserved = line.units - reserved, max(reserved - line.units, 0)
                changes += [Change(calendar.steps_until(line.day), -left, "booked")] * (left > 0)
        return changes


class _Shelf(NamedTuple):
    """One code's stock: what is `sound`, what has `expired`, and the `lots` that still will."""

    sound: float
    expired: float
    lots: list[Dated]


def _shelf(stock: Stock, lots: list[Dated], today: date) -> _Shelf:
    """Stock that is both blocked and expired, say, is missing only once.

    Nothing says which lots are blocked, so the sound stock is taken to expire first.
    """
    expired = sum(lot.units for lot in lots if lot.day < today)
    sound = left = max(stock.on_hand - stock.unusable - expired, 0)
    ahead = []
    for lot in sorted(lots, key=lambda lot: lot.day):
        if lot.day >= today and (units := min(lot.units, left)) > 0:
            ahead.append(Dated(lot.item, lot.day, units))
            left -= units
    return _Shelf(sound, expired, ahead)


def _spoilage(
    lots: list[Dated], calendar: Calendar, path: Path, promised: float, booked: list[Change]
) -> list[Change]:
    """What is expected to be left of each lot when it expires, if the oldest sell first."""
    changes, used = [], 0.0
    for lot in lots:
        time = calendar.steps_until(lot.day + timedelta(1))
        sold = promised - sum(change.units for change in booked if change.time < time)
        sells = min(max(sold + _rounded(path.by(time)) - used, 0), lot.units)
        changes += [Change(time, sells - lot.units, "expiry")] * (sells < lot.units)
        used += sells
    return changes


def _rounded(units: float) -> float:
    """To whole units, unless there are so few that they may be tonnes."""
    return round(units, 0 if units >= 10 else 1)


def _by_item(lines: Iterable[_Line]) -> dict[str, list[_Line]]:
    found = defaultdict(list)
    for line in lines:
        found[line.item].append(line)
    return found


def _of(lines: dict[str, list[_Line]], codes: list[str]) -> list[_Line]:
    return [line for code in codes for line in lines.get(code, ())]
