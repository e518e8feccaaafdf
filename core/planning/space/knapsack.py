"""Take one option from each of a few menus, for the least cost within a space."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints

_OPTIONS_BETWEEN_TICKS = 500


@dataclass(frozen=True, eq=False)
class Menu:
    """Options whose `spaces` ascend and whose `costs` never rise."""

    spaces: Floats
    costs: Floats

    def within(self, price: float, slack: float) -> Ints:
        """The options that, with space at `price`, cost at most `slack` more than the best."""
        priced = self.costs + price * self.spaces
        return np.flatnonzero(priced <= priced.min() + slack)


def choose(
    menus: Sequence[Menu], spaces: Floats, most_cost: float, grain: float, tick: Callable[[], None]
) -> tuple[Ints, Floats]:
    """For each of `spaces`: an option from each menu [menu, space], and a floor for any choice.

    Dynamic programming over costs rounded down to `grain`, so space is never rounded, and a choice
    costs at most a grain a menu above its floor. Each space must allow a choice within `most_cost`.
    """
    base = sum(float(menu.costs[-1]) for menu in menus)
    length = int(max(most_cost - base, 0) / grain) + 2
    least_space = np.zeros(length)  # that keeps the cost within each number of grains
    stages = []
    for menu in menus:
        rounded = np.minimum((menu.costs - menu.costs[-1]) / grain, length).astype(np.int64)
        grains, options = np.unique(rounded, return_index=True)
        options, grains = options[grains < length], grains[grains < length]
        before, least_space = least_space, np.full(length, np.inf)
        for number, (cost, space) in enumerate(zip(grains, menu.spaces[options], strict=True)):
            if number % _OPTIONS_BETWEEN_TICKS == 0:
                tick()
            np.minimum(least_space[cost:], before[: length - cost] + space, out=least_space[cost:])
        stages.append((before, grains, options, menu.spaces[options]))

    budget = np.minimum(np.searchsorted(-least_space, -spaces), length - 1)
    floors = base + grain * budget
    chosen = []
    for before, grains, options, taken in reversed(stages):
        left = budget[:, None] - grains
        best = np.where(left >= 0, before[np.maximum(left, 0)] + taken, np.inf).argmin(axis=1)
        chosen.append(options[best])
        budget = budget - grains[best]
    return np.array(chosen[::-1]), floors
