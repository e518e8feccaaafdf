"""An item's least cost at every capacity. Unlike its envelope, this keeps the bumps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.model.cost_table import CostTable
from core.model.search.bounds import last_open_review
from core.model.search.full_search import cheapest_and_floor, rounding
from core.model.search.table_growth import Found, TooSmall

PRECISION = 1e-4
"""A capacity is left out only if a smaller one costs no more than this share above it."""


@dataclass(frozen=True, eq=False)
class Frontier:
    """`capacities` ascend from 0, and `costs` fall."""

    capacities: Floats
    costs: Floats


def frontiers(table: CostTable, reviews: Sequence[int]) -> list[Found[Frontier] | TooSmall]:
    """For items without a capacity.

    Less space never raises a row's best level, and no capacity costs more than none. So it is
    enough to hold the best unlimited level of each row that might cost less than no space does.
    """
    cheapest, beyond = cheapest_and_floor(table)
    without = (table.allowed_cost + table.surcharge[:, None] * table.on_hand).min(axis=(0, 2))
    to_beat = without - 2 * table.tolerance(without)
    proven = beyond >= np.minimum(cheapest - 2 * table.tolerance(cheapest), to_beat)
    still_open = last_open_review(table, reviews, np.minimum(cheapest, beyond)[None], to_beat[None])
    findings: list[Found[Frontier] | TooSmall] = []
    for item, wide_enough in enumerate(proven.all(axis=0).tolist()):
        if not wide_enough or still_open[item]:
            findings.append(TooSmall(int(still_open[item]) if wide_enough else None))
            continue
        row = int(cheapest[:, item].argmin())
        cell = int(table.allowed_cost[row, item].argmin())
        rows = np.flatnonzero(cheapest[:, item] <= without[item] + table.tolerance(without)[item])
        frontier = _frontier(table, item, rows, cell)
        ends = frontier.costs[[0, -1]]
        findings.append(Found(frontier, ends, rounding(table, item, row, cell)))
    return findings


def _frontier(table: CostTable, item: int, rows: Ints, ample: int) -> Frontier:
    """Halve the spacing of capacities until it is fine enough.

    A row's best level rises with the capacity, since stock on hand is convex. So a new capacity's
    best level lies between those of its neighbours, and a round costs one pass over the table.
    """
    own = table.allowed_cost[rows, item]
    rented = table.surcharge[item] * table.on_hand[rows, item]
    spacing = 1 << ample.bit_length()
    capacities = np.array([0, spacing])
    highest = np.repeat(own.argmin(axis=1)[:, None], 2, axis=1)
    cells, costs = _best_between(own, rented, capacities, np.zeros_like(highest), highest)
    while True:
        least = costs.min(axis=0)
        noise = 4 * table.tolerance(np.full(len(table.problems), least[0]))[item]
        if spacing == 1 or (least[:-1] - least[1:] <= PRECISION * least[1:] + noise).all():
            break
        useful = (costs[:, 1:] <= least[:-1] + noise).any(axis=1)
        own, rented, cells, costs = own[useful], rented[useful], cells[useful], costs[useful]
        spacing //= 2
        ends = np.sort([cells[:, :-1], cells[:, 1:]], axis=0)
        new_cells, new_costs = _best_between(own, rented, capacities[:-1] + spacing, *ends)
        gaps = np.arange(1, len(capacities))
        cells, costs = np.insert(cells, gaps, new_cells, 1), np.insert(costs, gaps, new_costs, 1)
        capacities = np.arange(costs.shape[1]) * spacing
    falls = np.append(True, least[1:] < np.minimum.accumulate(least)[:-1])
    return Frontier(capacities[falls] * table.units[item], least[falls])


def _best_between(
    own: Floats, rented: Floats, capacities: Ints, lowest: Ints, highest: Ints
) -> tuple[Ints, Floats]:
    """[row, capacity]: the best cell from `lowest` to `highest`, and its cost."""
    counts = (highest - lowest + 1).ravel()
    starts = np.cumsum(counts) - counts
    cell = np.arange(counts.sum()) + np.repeat(lowest.ravel() - starts, counts)
    row = np.repeat(np.arange(len(own)), counts.reshape(lowest.shape).sum(axis=1))
    capacity = np.repeat(np.tile(capacities, len(own)), counts)
    cost = own[row, cell] + rented[row, np.maximum(cell - capacity, 0)]
    least = np.minimum.reduceat(cost, starts)
    best = np.minimum.reduceat(
        np.where(cost == np.repeat(least, counts), cell, own.shape[1]), starts
    )
    return best.reshape(lowest.shape), least.reshape(lowest.shape)
