"""An item's stock ahead, by date: as it is expected, and with its chances.

Times are in the item's steps from the start of today, and need not be whole.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from core.arrays import Floats
from core.planning.catalogue import Catalogue
from core.planning.terms import Terms

Closures = tuple[tuple[float, float], ...]
"""From when until when the supplier does not deliver, in order."""


class Change(NamedTuple):
    time: float
    units: float
    cause: Literal["order", "booked", "expiry"]


@dataclass(frozen=True, slots=True)
class Supply:
    """Stock that is `usable` now, on order but `undated`, and `changes` to it in order of time."""

    usable: float
    undated: float = 0.0
    changes: tuple[Change, ...] = ()
    closed: Closures = ()

    def before(self, time: float, cause: str = "") -> float:
        """The sum of the changes before `time`, or of those with one cause."""
        return sum(c.units for c in self.changes if c.time < time and cause in ("", c.cause))

    def dated(self, lead_time: float) -> "Supply":
        """Nothing says when undated orders will come, so they are taken to be halfway here."""
        if not self.undated:
            return self
        arrival = Change(moved(math.ceil(lead_time / 2), self.closed), self.undated, "order")
        return Supply(self.usable, 0, tuple(sorted([*self.changes, arrival])), self.closed)


def moved(time: float, closed: Closures) -> float:
    """When a delivery that is due at `time` comes."""
    for first, end in closed:
        time = end if first <= time < end else time
    return time


def next_arrival(lead: float, review: float, closed: Closures) -> float:
    """When the first order comes that is later than today's. A closure brings several together."""
    reviews = math.floor((moved(lead, closed) - lead) / review + 1e-9) + 1
    return moved(lead + reviews * review, closed)


@dataclass(frozen=True, eq=False)
class Path:
    """The demand expected from today: `running` totals at `times`, and after those at `rate`."""

    times: Floats
    running: Floats
    rate: float

    @classmethod
    def of(cls, catalogue: Catalogue, item: str, terms: Terms) -> "Path":
        gap, scale = catalogue.start.gap, terms.scale
        first, year = int(gap), round(scale.periods_per_year)
        ahead = year + math.ceil((terms.lead_time.longest + terms.reviews[-1]) / scale.steps)
        each = catalogue.ordinary_units(item, terms, first + ahead)[first:] * (not terms.ended)
        moments, running = np.arange(ahead + 1.0), np.zeros(ahead + 1)
        each.cumsum(out=running[1:])
        if lifts := catalogue.lifts(item, terms):
            moments, running, _ = lifts.running(first, each)
        if lifts or gap != first:
            moments = moments - (gap - first)
            running = running - np.interp(0, moments, running)
        return cls(moments * scale.steps, running, float(each[-year:].sum()) / year / scale.steps)

    def later(self, steps: float) -> "Path":
        """The same, seen from a later day."""
        return Path(self.times - steps, self.running - self.by(steps), self.rate)

    def by(self, time: float) -> float:
        beyond = max(time - self.times.item(-1), 0) * self.rate
        return float(np.interp(time, self.times, self.running)) + beyond

    def when(self, amount: float) -> float:
        """The time from which more than `amount` has been demanded."""
        after = int(self.running.searchsorted(amount + 1e-9))
        if after == len(self.running):
            left = amount - self.running.item(-1)
            return self.times.item(-1) + left / self.rate if self.rate else math.inf
        around = slice(max(after - 1, 0), after + 1)
        return max(float(np.interp(amount, self.running[around], self.times[around])), 0)

    def runs_out(self, usable: float, changes: Sequence[Change]) -> float:
        """The first time at which stock is expected to fall short."""
        now = 0.0
        for change in changes:
            if change.time > now and (empty := max(self.when(usable), now)) < change.time:
                return empty
            now, usable = change.time, usable + change.units
        return max(self.when(usable), now)

    def stock(self, supply: Supply, until: float, lost: bool) -> tuple[Floats, Floats]:
        """Times and the stock expected then, with both sides of every change."""
        inner = self.times[(self.times > 0) & (self.times < until)].tolist()
        points = [(0.0, 0.0), *((time, 0.0) for time in inner), (until, 0.0)]
        points += [
            (c.time, part) for c in supply.changes if c.time <= until for part in (0, c.units)
        ]
        points.sort(key=lambda point: point[0])
        levels, stock, seen = [], supply.usable, 0.0
        for time, change in points:
            asked, seen = self.by(time) - seen, self.by(time)
            stock += change - (min(asked, max(stock, 0)) if lost else asked)
            levels.append(stock)
        return np.array([time for time, _ in points]), np.array(levels)
