"""Round a need to whole packs and a minimum order, by expected cost."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.model.cost_table import CostTable
from core.model.exact import Exact
from core.model.measures import measure
from core.model.problem import Problem
from core.model.search.one_item import table_up_to
from core.model.simulation.estimates import Packing
from core.planning.terms import Terms

_MOST_CELLS = 8192


def nearest_orders(
    need: Floats, pack: Floats | float, least: Floats | float
) -> tuple[Floats, Floats]:
    """The allowed quantities next below and above each need. `least` is `Terms.least_order`."""
    need = np.maximum(np.round(need, 9), 0)
    packs = np.round(need / np.where(pack, pack, 1), 9)
    down = np.where(pack, np.floor(packs) * pack, need)
    up = np.where(pack, np.ceil(packs) * pack, need)
    return np.where(down < least - 1e-9, 0, down), np.where(need > 0, np.maximum(up, least), 0)


def _exact_table(problem: Problem, unit: float, review: int, reach: float) -> CostTable:
    """One row of exact costs up to `reach`, or to x_max, in `unit` or a multiple of it."""
    most = problem.demand.largest * (problem.lead_time.longest + review)
    reach = max(min(reach, most + 2 * unit), unit)
    while reach / unit > _MOST_CELLS:
        unit *= 2
    return table_up_to(problem, Exact, review, reach, unit)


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
    def of(cls, table: CostTable, level: float, terms: Terms) -> "PackRule":
        """`table` comes from `_exact_table`, and reaches a step beyond `level` or else x_max."""
        review, least = int(table.reviews[0]), terms.least_order
        positions = table.levels[0]
        costs = (table.total_cost[0, 0] - table.ordering_cost[0, 0]) * review
        if positions[-1] < level + least:
            beyond = np.linspace(positions[-1], level + least, 33)[1:]
            priced = [measure(table, 0, 0, float(position)) for position in beyond]
            positions = np.append(positions, beyond)
            costs = np.append(costs, [(m.total_cost - m.ordering_cost) * review for m in priced])
        floor = _floor(table, level, terms.pack_size)
        return cls(
            level=level,
            pack=terms.pack_size,
            least=least,
            floor=floor,
            positions=positions,
            costs=costs,
        )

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
    if not terms.least_order:
        return None
    return PackRule.of(_exact_table(problem, unit, review, level + terms.least_order), level, terms)


def _floor(table: CostTable, level: float, pack: float) -> float:
    """0, so that no customer is left waiting; or as much as a fill-rate target needs.

    In the long run, positions after ordering spread evenly over one pack above the floor. So the
    floor is the lowest at which the mean shortage over such a pack keeps the target.
    """
    problem, shortage = table.problems[0], table.shortage[0, 0]
    if problem.fill_rate is None:
        return 0.0
    cells = int(pack / table.units.item() + 1e-9)
    if cells < 2:
        return level
    sums = np.append(0, np.cumsum(shortage))
    starts = np.flatnonzero(table.levels[0] <= level)
    means = (sums[np.minimum(starts + cells, len(shortage))] - sums[starts]) / cells
    enough = means <= (1 - problem.fill_rate) * problem.demand.mean * table.reviews[0]
    return float(table.levels[0, enough.argmax()]) if enough.any() else level
