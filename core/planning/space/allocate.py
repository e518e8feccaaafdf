"""Share out the free space: by worth along the envelopes, then exactly among the bulkiest items."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.planning.space.frontier import PRECISION, Frontier
from core.planning.space.knapsack import Menu, choose
from core.planning.space.ladder import Ladder

_MOST_EXACT = 16
_CLOSE_ENOUGH = 2e-4  # as a share of total cost
_MOST_GRAINS = 100_000
_PLOT_POINTS = 200
_PLOT_GRAINS = 4000


@dataclass(frozen=True, eq=False)
class Allocation:
    """`capacities` for the ladder's items, and their total cost against free space."""

    capacities: Floats
    price: float
    lower_bound: float
    sizes: Floats
    costs: Floats


def allocate(
    ladder: Ladder,
    space: float,
    frontiers_of: Callable[[list[int]], dict[int, Frontier]],
    tick: Callable[[], None],
) -> Allocation:
    """`frontiers_of` gives those items' frontiers that it can. `tick` may raise to cancel."""
    whole, rungs = ladder.menu()
    fitting = int(np.searchsorted(whole.spaces, space, side="right")) - 1
    scarce = fitting < len(rungs)
    price = float(ladder.worth[fitting]) if scarce else 0.0
    capacities = ladder.topped_up(ladder.climbed(rungs[:fitting]), space, part_rungs=False)
    floor = ladder.floor(price, space)
    tick()
    sizes = np.unique(np.linspace(0, whole.spaces[np.count_nonzero(ladder.worth)], _PLOT_POINTS))
    costs = np.interp(sizes, whole.spaces, whole.costs)

    # Whole rungs can leave much unused, and an envelope hides what part of a rung would save.
    cost, hoped = ladder.cost_at(capacities), float(np.interp(space, whole.spaces, whole.costs))
    count = len(capacities)
    if count <= _MOST_EXACT or (scarce and cost - hoped > _CLOSE_ENOUGH * cost):
        frontiers = frontiers_of(_bulkiest(ladder, fitting))
        choice = _Choice(ladder, frontiers, tick)
        better, exact_floor = choice.best(space, price, cost, hoped)
        capacities = capacities if better is None else better
        if len(frontiers) == count:
            error = PRECISION + float(ladder.errors.max())
            floor = max(floor, exact_floor * (1 - error))
            costs = choice.costs_at(sizes)
    return Allocation(ladder.topped_up(capacities, space, True), price, floor, sizes, costs)


def in_proportion(means: Floats, volumes: Floats, steps: Floats, space: float) -> Floats:
    """Capacities in proportion to mean demand, in whole steps: largest remainders round up."""
    shares = means / steps * (space / (float(means @ volumes) or np.inf))
    whole = np.floor(shares)
    sizes = (steps * volumes).tolist()
    left = space - float((whole * steps * volumes).sum())
    for item in np.argsort(whole - shares, kind="stable").tolist():
        if sizes[item] <= left and shares[item] - whole[item] > 1e-6:
            whole[item] += 1
            left -= sizes[item]
    return whole * steps


def _bulkiest(ladder: Ladder, first_left_out: int) -> list[int]:
    """The item whose rung did not fit, and those with the largest rungs."""
    largest = np.zeros(len(ladder.volumes))
    np.maximum.at(largest, ladder.item, ladder.saving)
    largest[ladder.item[first_left_out : first_left_out + 1]] = np.inf
    items: list[int] = np.argsort(-largest, kind="stable")[:_MOST_EXACT].tolist()
    return items


class _Choice:
    """A menu for each item with a frontier, and last one for all others, climbing together."""

    def __init__(
        self, ladder: Ladder, frontiers: dict[int, Frontier], tick: Callable[[], None]
    ) -> None:
        self._ladder, self._frontiers, self._tick = ladder, frontiers, tick
        others, self._other_rungs = ladder.menu(without=list(frontiers))
        self._menus = [
            Menu(frontier.capacities * ladder.volumes[item], frontier.costs)
            for item, frontier in frontiers.items()
        ] + [others]

    def best(
        self, space: float, price: float, known: float, hoped: float
    ) -> tuple[Floats | None, float]:
        """Capacities that cost less than `known`, if any are found, and a floor for the menus."""
        # Frontiers are sampled, and may be in another unit than the envelopes behind `known`.
        most = known * (1 + 2 * PRECISION + 2 * float(self._ladder.errors.max()))
        priced = sum(float((menu.costs + price * menu.spaces).min()) for menu in self._menus)
        kept = [menu.within(price, max(most - priced + price * space, 0)) for menu in self._menus]
        menus = [Menu(m.spaces[k], m.costs[k]) for m, k in zip(self._menus, kept, strict=True)]
        span = most - sum(float(menu.costs[-1]) for menu in menus)
        if span <= 0:
            return None, 0.0
        grain = max(_CLOSE_ENOUGH * hoped / len(menus), span / _MOST_GRAINS)
        chosen, floors = choose(menus, np.array([space]), most, grain, self._tick)
        used, cost = _totals(menus, chosen)
        if used[0] > space or cost[0] >= known:
            return None, float(floors[0])
        options = [int(k[option]) for k, option in zip(kept, chosen[:, 0], strict=True)]
        capacities = self._ladder.climbed(self._other_rungs[: options.pop()])
        for (item, frontier), option in zip(self._frontiers.items(), options, strict=True):
            capacities[item] = frontier.capacities[option]
        return capacities, float(floors[0])

    def costs_at(self, sizes: Floats) -> Floats:
        """Total costs that can be had in `sizes` (ascending), fine enough to plot."""
        most = sum(float(menu.costs[0]) for menu in self._menus)
        span = most - sum(float(menu.costs[-1]) for menu in self._menus)
        if span <= 0:
            return np.full(len(sizes), most)
        chosen, _ = choose(self._menus, sizes, most, span / _PLOT_GRAINS, self._tick)
        return np.minimum.accumulate(_totals(self._menus, chosen)[1])


def _totals(menus: Sequence[Menu], chosen: Ints) -> tuple[Floats, Floats]:
    pairs = list(zip(menus, chosen, strict=True))
    spaces = np.sum([menu.spaces[options] for menu, options in pairs], axis=0)
    return spaces, np.sum([menu.costs[options] for menu, options in pairs], axis=0)
