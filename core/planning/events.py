"""Which items each event concerns, and what those ahead do to an item's demand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.forecast.events.cells import Placed, name_key
from core.forecast.events.effects import Effect
from core.forecast.lifts import Lift, Lifts
from core.forecast.outlook import Window
from core.forecast.reasons import Reasons
from core.forecast.timeline import dates_ahead, spans_of
from core.importing.values.codes import supplier_key
from core.planning.lives import Lives
from core.project.history import SITE_JOINT, History
from core.project.project import Project
from core.project.tables import CLOSED, OUT_OF_STOCK, Event
from core.wording import count_of, listing

_DAY = timedelta(1)


class Audience:
    """The rows that an event concerns. A replaced item's own events pass to its successor."""

    def __init__(self, project: Project, rows: Mapping[str, int], lives: Lives) -> None:
        self._project, self._rows, self._lives = project, rows, lives

    def of(self, event: Event) -> Sequence[int]:
        if event.item:
            return self._by_code.get(event.item, ())
        if event.supplier:
            return self._by_supplier.get(supplier_key(event.supplier), ())
        return range(len(self._rows))

    @cached_property
    def _by_code(self) -> dict[str, list[int]]:
        """A code without a site stands for the item at every site."""
        found: dict[str, list[int]] = {}
        for item in self._rows:
            for code in {item, item.partition(SITE_JOINT)[0]}:
                found.setdefault(code, []).append(
                    self._rows[self._lives.successors.get(item, item)]
                )
        return found

    @cached_property
    def _by_supplier(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for item, supplier in self._project.column("supplier").items():
            if item in self._rows:
                found.setdefault(supplier_key(supplier.text), []).append(self._rows[item])
        return found


def past_events(project: Project, read: History, lives: Lives) -> list[Placed]:
    """The events that touch a history, which is as it was `read`, before `lives` change it."""
    if read.dates is None or not project.all_events:
        return []
    rows = {item: row for row, item in enumerate(read.items + lives.added)}
    audience, end = Audience(project, rows, lives), dates_ahead(read, 1)[0].item()
    events = [e for e in project.all_events if e.first < end and not e.stops_deliveries]
    return [Placed(_while_alone(event, read, lives), audience.of(event)) for event in events]


def _while_alone(event: Event, read: History, lives: Lives) -> Event:
    """No sale is lost for want of an old item once its successor sells, nor of that one before."""
    successor = lives.successors.get(event.item, event.item)
    if event.name != OUT_OF_STOCK or successor not in lives.predecessors:
        return event
    assert read.dates is not None
    sold = read.dates[read.demand[read.rows[successor]] > 0] if successor in read.rows else []
    launch = sold[0].item() if len(sold) else date.max
    if event.item == successor:
        return replace(event, first=max(event.first, launch))
    return replace(event, last=min(event.last, launch - _DAY))


class _Timed(NamedTuple):
    """An event's start and end on a plan's clock, which counts periods after the history.

    A plan on days takes all months to be equally long, and so has a clock of its own.
    """

    event: Event
    by_period: list[float]
    on_days: list[float]


class EventsAhead:
    """The day `today` lies `gap` periods after the history."""

    def __init__(
        self,
        project: Project,
        history: History | None,
        audience: Audience,
        effects: Mapping[str, Effect],
        today: date,
        gap: float,
    ) -> None:
        self._effects, self._audience, self._today = effects, audience, today
        self._all = [event for event in project.all_events if not event.stops_deliveries]
        self._dated = history is not None and history.dates is not None
        self._for_all: list[_Timed] = []
        self._by_row: dict[int, list[_Timed]] = {}
        self._lifts: dict[tuple[int, bool], Lifts | None] = {}
        # The widest first, so that an item's own entry holds over its supplier's.
        events = [e for e in self._all if e.last >= today and e.name != OUT_OF_STOCK]
        events.sort(key=lambda event: (bool(event.item), bool(event.supplier)))
        listed = [Event("today", today, today), *events]
        days = [(event.first.toordinal(), event.last.toordinal() + 1) for event in listed]
        even = np.transpose(days) / project.scale.days
        exact = spans_of(history, listed) if history and self._dated and events else even
        clocks = (
            ((spans[:, 1:].T - spans[0, 0]).round(9) + gap).tolist() for spans in (exact, even)
        )
        for timed in map(_Timed, events, *clocks):
            if not (timed.event.item or timed.event.supplier):
                self._for_all.append(timed)
                continue
            for row in audience.of(timed.event):
                self._by_row.setdefault(row, []).append(timed)

    def __bool__(self) -> bool:
        return bool(self._for_all or self._by_row)

    def lifts(self, row: int, on_days: bool) -> Lifts | None:
        if self and (row, on_days) not in self._lifts:
            lifts = [lift for _, lift in self._of(row, on_days) if lift.factor is not None]
            self._lifts[row, on_days] = Lifts.of(lifts) if lifts else None
        return self._lifts.get((row, on_days))

    def reasons(self, row: int, window: Window) -> Reasons:
        """Of the events that a level must cover."""
        end = window.start + window.longest + max(window.life - window.cycle, 0)
        said, unknown = {}, dict[str, None]()
        for event, lift in self._of(row, window.steps > 1):
            if lift.start < end - 1e-6 and lift.end > window.start:
                if lift.factor is None:
                    unknown[f"'{event.name}' {_when(event)}"] = None
                else:
                    said[lift.name, lift.start] = _phrase(event, lift.factor)
        phrases = [said[key] for key in sorted(said, key=lambda key: key[1])]
        hold = (
            f"The forecast leaves out {listing(unknown, 2)}: there is no factor, and no past "
            "event of that name to learn one from."
        )
        return Reasons(f"Ahead: {listing(phrases, 3)}." if said else "", hold if unknown else None)

    def notes(self) -> Iterator[str]:
        """For the plan as a whole."""
        if astray := {e.item or e.supplier: None for e in self._all if not self._audience.of(e)}:
            yield f"Events for items or suppliers that are not in the plan: {listing(astray)}."
        if not self._dated and (past := sum(event.first < self._today for event in self._all)):
            yield f"The history has no dates, so it keeps {count_of(past, 'past event')} in it."
        ahead = (e for e in self._all if e.last >= self._today and e.factor is None)
        known = {CLOSED, OUT_OF_STOCK, *self._effects}
        if unknown := {event.name: None for event in ahead if name_key(event) not in known}:
            yield (
                "Events ahead with no factor, and no past one of their name to learn from, are "
                f"not in the forecast: {listing(unknown)}."
            )

    def _of(self, row: int, on_days: bool) -> Iterator[tuple[Event, Lift]]:
        for event, *clocks in (*self._for_all, *self._by_row.get(row, ())):
            start, end = clocks[on_days]
            lift = Lift(name_key(event), start, end, 0.0 if event.name == CLOSED else event.factor)
            if lift.factor is None and lift.name in self._effects:
                factors, doubts = self._effects[lift.name].of(np.array([row]))
                lift = lift._replace(factor=factors.item(), doubt=doubts.item())
            if end > start:
                yield event, lift


def _when(event: Event) -> str:
    return f"on {event.first}" if event.first == event.last else f"{event.first} to {event.last}"


def _phrase(event: Event, factor: float) -> str:
    if event.name == CLOSED:
        return f"closed {_when(event)}"
    source = "as given" if event.factor is not None else "going by past ones"
    times = round(factor, 2 - (factor > 2))
    return f"{event.name} {_when(event)} ({times:g} times the usual, {source})"
