"""What was learned from a history: each item's outlook, and what stands out in its sales."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.forecast.blocks import Grid
from core.forecast.outlook import SPANS, Outlook
from core.forecast.prospects import Prospects
from core.forecast.silence import Silence
from core.project.history import History

Status = Literal["selling", "silent", "out of stock", "stopped"]

_UNSOLD_IN_STOCK = 1 / 12  # years of silence after which an item in stock has stopped


@dataclass(frozen=True, eq=False)
class Forecast:
    """`entries` numbers the rows of the history that have sold, and the arrays follow it.

    An item that fell silent has a further entry in `prospects`, given by `if_out_of_stock`, for
    which the silence does not count. `one_offs` is the block of each item's latest one-off, or -1.
    `earlier` is what a block used to sell, without season, or NaN if there is no sign of a change.
    """

    history: History
    grid: Grid
    entries: dict[int, int]
    prospects: Prospects
    if_out_of_stock: dict[int, int]
    season: Floats
    day_shares: Floats
    month_cycle: Floats
    steps: Floats
    constant: Mask
    silence: Silence
    one_offs: Ints
    surging: Mask
    earlier: Floats

    def status(self, row: int, in_stock: bool | None) -> Status:
        """Stock, where it is known, tells an item that ran out from one that nobody wants."""
        entry = self.entries.get(row)
        if entry is None or self.silence.stopped[entry]:
            return "stopped"
        if not self.silence.unusual[entry]:
            return "selling"
        if in_stock is False:
            return "out of stock"
        long = self.silence.blocks[entry] >= max(_UNSOLD_IN_STOCK * self.grid.per_year, 2)
        return "stopped" if in_stock and long else "silent"

    def outlook(self, row: int, in_stock: bool | None = None) -> Outlook:
        status = self.status(row, in_stock)
        if status == "stopped":
            return self._unvarying(units=0.0, step=1.0)
        entry = source = self.entries[row]
        step = self.steps.item(entry)
        if self.constant[entry]:
            return self._unvarying(float(np.nanmax(self.history.demand[row])), step)
        if status == "out of stock":
            source = self.if_out_of_stock[entry]
        return Outlook(
            rates=self.prospects.rates[source],
            season=self.season[entry],
            day_shares=self.day_shares[entry],
            month_cycle=self.month_cycle,
            scenarios=self.prospects.scenarios[source],
            records=self.prospects.records[source],
            longest_cover=max(self.grid.count, self.grid.per_year) * self.grid.size,
            unit=self.prospects.units.item(source),
            step=step,
        )

    def _unvarying(self, units: float, step: float) -> Outlook:
        size = self.grid.size
        rates = np.full(len(SPANS), units * size)
        shares, flat = np.full(size, 1 / size), np.ones(1)
        return Outlook(
            rates=rates,
            season=flat,
            day_shares=shares,
            month_cycle=flat,
            scenarios=None,
            records=rates * SPANS,
            longest_cover=0,
            unit=step,
            step=step,
        )
