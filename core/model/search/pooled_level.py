"""A catalogue's best order-up-to level under lost sales, from the pooled chain."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.model.lost_sales.coarse_twins import CoarseTwins, can_pool
from core.model.search.corrections import (
    applied,
    change_between,
    cheapest,
    cost_of,
    share_of_cost,
    worth_of,
)
from core.model.search.level_curves import Candidate

_STRIDE = 0.25  # standard deviations of the demand in a lead time and a review period
_MOST_ROUNDS = 8
_SETTLED = 0.004  # of the cost
# The chain errs by up to a hundredth of its correction, whose size is a share of the cost.
_LARGE, _TOO_LARGE = 0.7, 2.5
_FINER = 3


def pooled_best(backlog: Candidate, cell: int, levels: range) -> Candidate | None:
    """Starting from `cell`. None where the chain cannot be trusted.

    The correction is measured at three levels, which move until the best lies between them.
    """
    cycle, problem = backlog.cycle, backlog.cycle.problem
    if not can_pool(problem, cycle.review):
        return None
    twins, found = CoarseTwins(cycle), replace(backlog, cell=cell)
    deviation = math.sqrt(problem.demand.variance * (problem.lead_time.mean + cycle.review))
    stride = max(round(_STRIDE * min(deviation / cycle.unit, cell)), 1)

    def changes(cells: list[int], finer: float = 1) -> Floats | None:
        worth = worth_of(found) / (_SETTLED * cost_of(found, found.figures[:, found.cell]))
        both = twins.at(cells, worth, finer)
        return None if both is None else change_between(*both)

    for _ in range(_MOST_ROUNDS):
        near = (found.cell + side * stride for side in (-1, 0, 1))
        cells = sorted({min(max(cell, levels[0]), levels[-1]) for cell in near})
        if (measured := changes(cells)) is None:
            return None
        table = measured @ _parabola(cells, cycle.cells, 2 * stride)
        found = cheapest(backlog, applied(backlog.figures, table), levels)
        if cells[0] <= found.cell <= cells[-1]:
            break
    else:
        return None
    share = share_of_cost(found, backlog.figures[:, found.cell])
    if share < _LARGE:
        return found
    if share > _TOO_LARGE or (measured := changes([found.cell], _FINER)) is None:
        return None
    table += measured - table[:, [found.cell]]
    return cheapest(backlog, applied(backlog.figures, table), levels)


def _parabola(known: list[int], cells: int, beyond: int) -> Floats:
    """[known, cell]: Lagrange's weights. They stay as they are from `beyond` the known cells on."""
    at = np.arange(cells).clip(known[0] - beyond, known[-1] + beyond)
    weights = np.ones((len(known), cells))
    for row, own in zip(weights, known, strict=True):
        for other in set(known) - {own}:
            row *= (at - other) / (own - other)
    return weights
