"""Every item's steps along its envelope, ranked by what they save per unit of space."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.planning.space.envelope import Envelope
from core.planning.space.knapsack import Menu

_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Bidder:
    """An item that shares the free space. `error` is the share by which a coarse unit may have
    moved its costs."""

    envelope: Envelope
    mean: float
    step: float
    error: float


class Ladder:
    """Rung k takes `item[k]` up to the capacity `end[k]`, in `space[k]` more space, and saves
    `saving[k]`. `worth` is saving per space, and falls from rung to rung."""

    def __init__(
        self, bidders: Sequence[Bidder], volumes: Floats, tick: Callable[[], None]
    ) -> None:
        self.volumes = volumes
        self.errors = np.array([bidder.error for bidder in bidders])
        self.steps = np.array([bidder.step for bidder in bidders])
        capacities, costs, self._prices, self._floors = _in_rows(bidders, tick)
        self.without_space: Floats = costs[:, 0]

        units, saving = np.diff(capacities), -np.diff(np.minimum.accumulate(costs, axis=1))
        real = units > 0
        space = units * volumes[:, None]
        worth = np.divide(saving, space, out=np.full_like(space, np.inf), where=space > 0)
        # Rounding must not put an item's later rung before an earlier one.
        worth = np.minimum.accumulate(worth, axis=1)[real]
        order = np.argsort(-worth, kind="stable")
        self.worth: Floats = worth[order]
        self.item: Ints = np.nonzero(real)[0][order]
        self.end: Floats = capacities[:, 1:][real][order]
        self.space: Floats = space[real][order]
        self.saving: Floats = saving[real][order]

    def menu(self, without: Sequence[int] = ()) -> tuple[Menu, Ints]:
        """Space and total cost before and after each rung, and those rungs, less some items'."""
        rungs = np.flatnonzero(~np.isin(self.item, without))
        start = np.delete(self.without_space, list(without)).sum()
        spaces = np.cumsum(np.append(0, self.space[rungs]))
        return Menu(spaces, start - np.cumsum(np.append(0, self.saving[rungs]))), rungs

    def climbed(self, rungs: Ints) -> Floats:
        """Each item's capacity after `rungs`."""
        capacities = np.zeros(len(self.volumes))
        np.maximum.at(capacities, self.item[rungs], self.end[rungs])
        return capacities

    def cost_at(self, capacities: Floats) -> float:
        """The total cost of the last rungs that `capacities` reach. The true cost is no higher."""
        return float(
            self.without_space.sum() - self.saving[self.end <= capacities[self.item]].sum()
        )

    def topped_up(self, capacities: Floats, space: float, part_rungs: bool) -> Floats:
        """Hand out what is left of `space`, best rung first. More never costs an item more."""
        left = max(space - math.fsum((capacities * self.volumes).tolist()), 0)
        held = capacities.copy()
        for first in range(0, len(self.item), _AT_ONCE):
            rungs = slice(first, first + _AT_ONCE)
            items, ends = self.item[rungs], self.end[rungs]
            least = self.steps[items] if part_rungs else ends - held[items]
            might_fit = (ends > held[items]) & (least * self.volumes[items] <= left)
            for item, end in zip(items[might_fit].tolist(), ends[might_fit].tolist(), strict=True):
                volume, step = self.volumes.item(item), self.steps.item(item)
                units = end - held.item(item)
                if units * volume <= left:
                    held[item] = end
                else:
                    units = left // (step * volume) * step if part_rungs else 0
                    held[item] += units
                left = max(left - units * volume, 0)
        return held

    def floor(self, price: float, space: float) -> float:
        """No split of `space` costs less: each item's least cost at `price`, less the space's."""
        prices, floors, each = self._prices, self._floors, price * self.volumes
        items = np.arange(len(each))
        above = (prices < each[:, None]).sum(axis=1).clip(1, prices.shape[1] - 1)
        low, high = (items, above - 1), (items, above)
        span = prices[high] - prices[low]
        along = ((each - prices[low]) / np.where(span > 0, span, np.inf)).clip(0, 1)
        least = floors[low] + along * (floors[high] - floors[low])
        return math.fsum(((1 - self.errors) * least).tolist()) - price * space


def _in_rows(bidders: Sequence[Bidder], tick: Callable[[], None]) -> Floats:
    """The envelopes' four arrays with a row for each item, filled up with its last point."""
    rows = np.empty((4, len(bidders), max(len(bidder.envelope.costs) for bidder in bidders)))
    for item, bidder in enumerate(bidders):
        if item % _AT_ONCE == 0:
            tick()
        envelope, count = bidder.envelope, len(bidder.envelope.costs)
        rows[:, item, :count] = (
            envelope.capacities,
            envelope.costs,
            envelope.prices,
            envelope.floors,
        )
        rows[:, item, count:] = rows[:, item, count - 1, None]
    return rows
