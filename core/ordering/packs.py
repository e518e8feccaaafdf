"""Round a need to whole packs and a minimum order, by expected cost."""

import math
from dataclasses import dataclass

import numpy as np

from core.model.curves import Curves
from core.model.distribution import Floats
from core.model.models import EXACT
from core.model.problem import Problem
from core.model.search.one_item import curves_up_to
from core.model.simulation.estimates import Packing
from core.planning.terms import Terms

_MOST_CELLS = 8192
_LARGE_SHARE = 0.5


def order_step(terms: Terms) -> float:
    """The smallest order that can be placed, or 0 if any quantity can."""
    if terms.pack_size:
        return terms.pack_size * max(1, math.ceil(round(terms.minimum_order / terms.pack_size, 9)))
    return terms.minimum_order


def packs_are_large(terms: Terms, cycle_demand: float) -> bool:
    """Whether orders in packs stray far enough from S to upset the predicted measures."""
    return order_step(terms) > max(1, _LARGE_SHARE * cycle_demand)


def nearest_orders(
    need: Floats, pack: Floats | float, least: Floats | float
) -> tuple[Floats, Floats]:
    """The allowed quantities next below and above each need. `least` is from `order_step`."""
    need = np.maximum(np.round(need, 9), 0)
    packs = np.round(need / np.where(pack, pack, 1), 9)
    down = np.where(pack, np.floor(packs) * pack, need)
    up = np.where(pack, np.ceil(packs) * pack, need)
    return np.where(down < least - 1e-9, 0, down), np.where(need > 0, np.maximum(up, least), 0)


def exact_curves(problem: Problem, unit: float, review: int, reach: float) -> Curves:
    """One row of exact curves up to `reach`, or to x_max, in `unit` or a multiple of it."""
    most = problem.demand.largest * (problem.lead_time.longest + review)
    reach = max(min(reach, most + 2 * unit), unit)
    while reach / unit > _MOST_CELLS:
        unit *= 2
    return curves_up_to(problem, EXACT, [review], reach, unit)


@dataclass(frozen=True, eq=False)
class PackRule:
    """Orders in packs towards `level`. `costs` are a cycle's, at the positions in `positions`.

    Rounding down never leaves the inventory position below `floor`.
    """

    level: float
    pack: float
    least: float
    floor: float
    positions: Floats
    costs: Floats

    @classmethod
    def of(cls, curves: Curves, level: float, terms: Terms) -> "PackRule":
        """`curves` come from `exact_curves`, and reach a step beyond `level` or else x_max."""
        review, least = int(curves.reviews[0]), order_step(terms)
        positions = curves.levels
        costs = (curves.total_cost[0] - curves.ordering_cost[0]) * review
        if positions[-1] < level + least:
            beyond = np.linspace(positions[-1], level + least, 33)[1:]
            priced = [curves.measures(0, float(position)) for position in beyond]
            positions = np.append(positions, beyond)
            costs = np.append(costs, [(m.total_cost - m.ordering_cost) * review for m in priced])
        floor = _floor(curves, level, terms.pack_size)
        return cls(level, terms.pack_size, least, floor, positions, costs)

    def cost(self, position: Floats) -> Floats:
        """Expected holding, rent and shortage over the cycle that starts from `position`."""
        return np.asarray(np.interp(position, self.positions, self.costs))

    def quantity(self, need: Floats) -> Floats:
        """The cheaper allowed neighbour of each need."""
        down, up = nearest_orders(need, self.pack, self.least)
        position = self.level - need
        cheaper = self.cost(position + down) <= self.cost(position + up) * (1 + 1e-9) + 1e-9
        return np.where(cheaper & (position + down > self.floor - 1e-9), down, up)

    @property
    def packing(self) -> Packing:
        return Packing(self.quantity, self.least)


def pack_rule(
    problem: Problem, unit: float, terms: Terms, level: float, review: int
) -> PackRule | None:
    """The rule for a policy, or None for an item that can be ordered in any quantity."""
    if not order_step(terms):
        return None
    return PackRule.of(exact_curves(problem, unit, review, level + order_step(terms)), level, terms)


def _floor(curves: Curves, level: float, pack: float) -> float:
    """0, so that no customer is left waiting; or as much as a fill-rate target needs.

    In the long run, positions after ordering spread evenly over one pack above the floor. So the
    floor is the lowest at which the mean shortage over such a pack keeps the target.
    """
    problem, shortage = curves.problem, curves.shortage[0]
    if problem.fill_rate is None:
        return 0.0
    cells = int(pack / curves.table.unit + 1e-9)
    if cells < 2:
        return level
    sums = np.append(0, np.cumsum(shortage))
    starts = np.flatnonzero(curves.levels <= level)
    means = (sums[np.minimum(starts + cells, len(shortage))] - sums[starts]) / cells
    enough = means <= (1 - problem.fill_rate) * problem.demand.mean * curves.reviews[0]
    return float(curves.levels[enough.argmax()]) if enough.any() else level
