"""The cheapest of all S and T: read off a table, once bounds show that none outside beats it."""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.model.cost_table import CostTable
from core.model.measures import implied_shortage_cost, measure
from core.model.problem import Measures
from core.model.search.bounds import beyond_levels, last_open_review, steady_demand
from core.model.search.table_growth import Found, TooSmall

Priced = tuple[Measures, float | None]
"""A policy's measures and, under a fill-rate target, the shortage cost that it implies."""


def best_policy(table: CostTable, reviews: Sequence[int]) -> list[Found[Priced] | TooSmall]:
    """The cheapest of all S and T."""
    cheapest, beyond = cheapest_and_floor(table)
    least = cheapest.min(axis=0)
    tolerance = table.tolerance(least)
    wide_enough = (beyond >= least - 2 * tolerance).all(axis=0)
    floors = np.minimum(cheapest, beyond)
    still_open = last_open_review(table, reviews, floors[None], (least - 2 * tolerance)[None])
    rows = np.argmax(cheapest <= least + tolerance, axis=0)
    return policies_in_rows(table, rows, wide_enough, still_open, share_behind(floors, least))


def cost_of_each_review(table: CostTable, reviews: Sequence[int]) -> list[Found[Floats] | TooSmall]:
    """The least cost of every row."""
    cheapest, beyond = cheapest_and_floor(table)
    cells = table.allowed_cost.argmin(axis=2)
    proven = (beyond >= cheapest - 2 * table.tolerance(cheapest)) & np.isfinite(cheapest)
    # Rounding can leave a cost of nothing a hair off zero.
    cheapest = np.where(np.abs(cheapest) > 2 * table.tolerance(cheapest), cheapest, 0)
    findings: list[Found[Floats] | TooSmall] = []
    for item in range(len(table.problems)):
        if proven[:, item].all():
            costs = cheapest[:, item].copy()
            saving = rounding(table, item, np.arange(len(costs)), cells[:, item])
            findings.append(Found(costs, costs, saving))
        else:
            findings.append(TooSmall())
    return findings


def _best_cells(table: CostTable, rows: Ints) -> Ints:
    """In a row for each item, the lowest level that is as cheap as any, to within rounding."""
    costs = table.allowed_cost[rows, np.arange(len(rows))]
    least = costs.min(axis=1)
    cells: Ints = np.argmax(costs <= (least + table.tolerance(least))[:, None], axis=1)
    return cells


def rounding(table: CostTable, item: int, rows: Ints | int, cells: Ints | int) -> float:
    """The largest share of these policies' cost that a level off a coarse grid might save.

    That is at most the stock cost of one cell, and less where the cost is flat on both sides.
    """
    if table.units.item(item) <= table.problems[item].demand.step:
        return 0.0
    cost, stock_cost = table.allowed_cost[:, item], table.stock_cost[:, item]
    below, above = np.maximum(cells - 1, 0), np.minimum(cells + 1, table.cells - 1)
    here = np.abs(cost[rows, cells])
    rise = np.maximum(cost[rows, below], cost[rows, above]) - cost[rows, cells]
    saving = np.minimum(rise, np.abs(stock_cost[rows, above] - stock_cost[rows, cells]))
    return float(np.max(saving / np.where(here > 0, here, 1)))


def share_behind(floors: Floats, least: Floats) -> Floats:
    """The share by which `floors` lie above the `least` cost."""
    least = np.where(np.isfinite(least), least, 0)
    return (floors - least) / np.where(least != 0, np.abs(least), 1)


def cheapest_and_floor(table: CostTable) -> tuple[Floats, Floats]:
    """[row, item]: the least cost in the table, and a floor for the levels beyond it."""
    steady = table.ordering_cost + steady_demand(table, table.periods)
    return table.allowed_cost.min(axis=2), np.maximum(beyond_levels(table), steady)


def policies_in_rows(
    table: CostTable,
    rows: Ints,
    wide_enough: Mask,
    still_open: Ints,
    behind: Floats | None = None,
) -> list[Found[Priced] | TooSmall]:
    """Each item's best policy in its row, unless it needs higher levels or a T `still_open`."""
    cells = _best_cells(table, rows)
    # The stock-out probability of a level is read from the next one.
    wide_enough = wide_enough & (cells < table.cells - 1)
    wide_enough &= np.isfinite(table.allowed_cost[rows, np.arange(len(rows)), cells])
    findings: list[Found[Priced] | TooSmall] = []
    each = zip(
        rows.tolist(), cells.tolist(), wide_enough.tolist(), still_open.tolist(), strict=True
    )
    for item, (row, cell, wide, review) in enumerate(each):
        if not wide or review:
            findings.append(TooSmall(review if wide else None))
            continue
        measures = measure(table, item, row, cell * table.units.item(item))
        implied = implied_shortage_cost(table, item, row, cell) if table.has_target[item] else None
        saving = rounding(table, item, row, cell)
        rows_behind = None if behind is None else behind[:, item]
        findings.append(Found((measures, implied), measures.total_cost, saving, rows_behind))
    return findings
