"""Judge whether a stack's tables prove what a search asks, and if so read the answers off."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.model.cost_table import Stack
from core.model.distribution import Floats, Ints
from core.model.measures import implied_shortage_cost, measure
from core.model.problem import Measures
from core.model.search.bounds import beyond_levels, last_open_review, steady_demand
from core.model.search.table_growth import Found, Unproven

Policy = tuple[Measures, float | None]
"""A policy's measures and, under a fill-rate target, the shortage cost that it implies."""


def best_policy(stack: Stack, reviews: Sequence[int]) -> list[Found[Policy] | Unproven]:
    """The cheapest of all S and T."""
    cheapest, beyond = cheapest_and_floor(stack)
    least = cheapest.min(axis=0)
    tolerance = stack.tolerance(least)
    wide_enough = (beyond >= least - 2 * tolerance).all(axis=0)
    floors = np.minimum(cheapest, beyond)
    still_open = last_open_review(stack, reviews, floors[None], (least - 2 * tolerance)[None])
    rows = np.argmax(cheapest <= least + tolerance, axis=0)
    return _policies(stack, rows, wide_enough, still_open, share_behind(floors, least))


def papers_policy(stack: Stack, reviews: Sequence[int]) -> list[Found[Policy] | Unproven]:
    """Steps 0-5: the last T before the first that is no better."""
    cheapest, beyond = cheapest_and_floor(stack)
    tolerance = stack.tolerance(cheapest.min(axis=0))
    stops = np.ones(cheapest.shape, dtype=bool)
    stops[:-1] = ~(cheapest[1:] < cheapest[:-1] - tolerance)
    rows = np.argmax(stops, axis=0)
    proven = beyond >= np.minimum.accumulate(cheapest) - 2 * tolerance
    unseen = np.arange(len(cheapest))[:, None] > rows + 1
    goes_on = (rows == len(cheapest) - 1) & (len(cheapest) < len(reviews))
    return _policies(stack, rows, (proven | unseen).all(axis=0), goes_on * reviews[-1])


def cost_of_each_review(stack: Stack, reviews: Sequence[int]) -> list[Found[Floats] | Unproven]:
    """The least cost of every row."""
    cheapest, beyond = cheapest_and_floor(stack)
    cells = stack.allowed_cost.argmin(axis=2)
    proven = (beyond >= cheapest - 2 * stack.tolerance(cheapest)) & np.isfinite(cheapest)
    # Rounding can leave a cost of nothing a hair off zero.
    cheapest = np.where(np.abs(cheapest) > 2 * stack.tolerance(cheapest), cheapest, 0)
    findings: list[Found[Floats] | Unproven] = []
    for item in range(len(stack.problems)):
        if proven[:, item].all():
            costs = cheapest[:, item].copy()
            saving = rounding(stack, item, np.arange(len(costs)), cells[:, item])
            findings.append(Found(costs, costs, saving))
        else:
            findings.append(Unproven())
    return findings


def best_cells(stack: Stack, rows: Ints) -> Ints:
    """In a row for each item, the lowest level that is as cheap as any, to within rounding."""
    costs = stack.allowed_cost[rows, np.arange(len(rows))]
    least = costs.min(axis=1)
    cells: Ints = np.argmax(costs <= (least + stack.tolerance(least))[:, None], axis=1)
    return cells


def rounding(stack: Stack, item: int, rows: Ints | int, cells: Ints | int) -> float:
    """The largest share of these policies' cost that a level off a coarse grid might save.

    That is at most the stock cost of one cell, and less where the cost is flat on both sides.
    """
    if stack.units.item(item) <= stack.problems[item].demand.step:
        return 0.0
    cost, stock_cost = stack.allowed_cost[:, item], stack.stock_cost[:, item]
    below, above = np.maximum(cells - 1, 0), np.minimum(cells + 1, stack.cells - 1)
    here = np.abs(cost[rows, cells])
    rise = np.maximum(cost[rows, below], cost[rows, above]) - cost[rows, cells]
    saving = np.minimum(rise, np.abs(stock_cost[rows, above] - stock_cost[rows, cells]))
    return float(np.max(saving / np.where(here > 0, here, 1)))


def share_behind(floors: Floats, least: Floats) -> Floats:
    """The share by which `floors` lie above the `least` cost."""
    least = np.where(np.isfinite(least), least, 0)
    return (floors - least) / np.where(least != 0, np.abs(least), 1)


def cheapest_and_floor(stack: Stack) -> tuple[Floats, Floats]:
    """[row, item]: the least cost in the table, and a floor for the levels beyond it."""
    steady = stack.ordering_cost + steady_demand(stack, stack.periods)
    return stack.allowed_cost.min(axis=2), np.maximum(beyond_levels(stack), steady)


def _policies(
    stack: Stack,
    rows: Ints,
    wide_enough: NDArray[np.bool_],
    still_open: Ints,
    behind: Floats | None = None,
) -> list[Found[Policy] | Unproven]:
    cells = best_cells(stack, rows)
    # The stock-out probability of a level is read from the next one.
    wide_enough = wide_enough & (cells < stack.cells - 1)
    wide_enough &= np.isfinite(stack.allowed_cost[rows, np.arange(len(rows)), cells])
    findings: list[Found[Policy] | Unproven] = []
    each = zip(
        rows.tolist(), cells.tolist(), wide_enough.tolist(), still_open.tolist(), strict=True
    )
    for item, (row, cell, wide, review) in enumerate(each):
        if not wide or review:
            findings.append(Unproven(review if wide else None))
            continue
        measures = measure(stack, item, row, cell * stack.units.item(item))
        implied = implied_shortage_cost(stack, item, row, cell) if stack.has_target[item] else None
        saving = rounding(stack, item, row, cell)
        rows_behind = None if behind is None else behind[:, item]
        findings.append(Found((measures, implied), measures.total_cost, saving, rows_behind))
    return findings
