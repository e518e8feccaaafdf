"""Past events as the cells of a history that they touch."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.forecast.blocks import ratio
from core.forecast.timeline import spans_of
from core.project.history import History
from core.project.tables import Event


class Placed(NamedTuple):
    """An event, and the rows of the history that it concerns."""

    event: Event
    rows: Sequence[int]


@dataclass(frozen=True, eq=False)
class Cells:
    """The cells that events of one name touch, by row and then by period, each once.

    `shares` is the part of the period that they cover. `factors` is NaN where none was given.
    """

    rows: Ints
    periods: Ints
    shares: Floats
    factors: Floats

    @property
    def at(self) -> tuple[Ints, Ints]:
        return self.rows, self.periods

    @property
    def occasions(self) -> Ints:
        """Numbers the unbroken runs of periods."""
        new = (np.diff(self.rows, prepend=-1) != 0) | (np.diff(self.periods, prepend=0) != 1)
        numbers: Ints = np.cumsum(new) - 1
        return numbers


def cells_by_name(history: History, events: Sequence[Placed]) -> dict[str, Cells]:
    """Without the names that touch no cell."""
    named: dict[str, list[Placed]] = {}
    for placed in events:
        named.setdefault(name_key(placed.event), []).append(placed)
    found = {name: _cells(history, named[name]) for name in sorted(named)}
    return {name: cells for name, cells in found.items() if len(cells.rows)}


def name_key(event: Event) -> str:
    """The same for 'Leaflet' and 'leaflet'."""
    return " ".join(event.name.casefold().split())


def _cells(history: History, events: Sequence[Placed]) -> Cells:
    width, counts = history.demand.shape[1], [len(placed.rows) for placed in events]
    rows = np.array([row for placed in events for row in placed.rows], dtype=np.int64)
    spans = spans_of(history, [placed.event for placed in events]) + width
    # All rows lie end to end on one line, so a day that is listed twice is easy to count once.
    starts, ends = np.repeat(spans.clip(0, width), counts, axis=1) + rows * width
    factors = np.repeat(np.array([placed.event.factor for placed in events], float), counts)
    order = np.argsort(starts, kind="stable")
    starts, ends, factors = starts[order], ends[order], factors[order]
    starts[1:] = np.maximum(starts[1:], np.maximum.accumulate(ends)[:-1])

    first = starts.astype(np.int64)
    lengths = np.where(ends > starts, np.ceil(ends).astype(np.int64) - first, 0)
    span = np.repeat(np.arange(len(first)), lengths)
    cell = first[span] + np.arange(len(span)) - (np.cumsum(lengths) - lengths)[span]
    parts = np.minimum(ends[span], cell + 1) - np.maximum(starts[span], cell)
    cells, number = np.unique(cell, return_inverse=True)
    shares = np.bincount(number, parts).astype(float)
    factors = ratio(np.bincount(number, parts * factors[span]).astype(float), shares)
    return Cells(cells // width, cells % width, shares.round(6), factors)
