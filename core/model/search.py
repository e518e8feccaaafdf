"""Find the best policy, or price a given one, on a table that is proven wide enough."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.model.curves import Curves
from core.model.distribution import Floats
from core.model.models import EXACT, Model
from core.model.problem import Measures, Problem
from core.model.table import stock_table

Search = Literal["full", "paper", "each"]
"""Every S and T; the paper's Steps 0-5; or every S and T, with the best S of each T proven too."""

COST_ERROR = 0.001
"""The share by which counting in a coarser unit may move the cost."""

_EXACT_ENTRIES = 2_000_000  # a table this large takes about 0.1 s
_EXACT_CELLS = 1 << 15
_MOST_ENTRIES = 12_000_000
_FIRST_COARSE_CELLS = 4096
_TIE = 1e-12


@dataclass(frozen=True)
class Solution:
    """A policy's measures, and how they were found.

    `unit` is the grid that demand was counted on. Where that is coarser than the demand's own
    step, `cost_error` is the share by which the cost moved at the last refinement; else None.
    `implied_shortage_cost` is the C_S at which a fill-rate target's S would be the cheapest.
    """

    measures: Measures
    unit: float
    cost_error: float | None = None
    implied_shortage_cost: float | None = None


def solve(
    problem: Problem, reviews: Sequence[int], model: Model = EXACT, search: Search = "full"
) -> Solution:
    """The cheapest policy with T among `reviews` (ascending). Ties go to smaller T, then S."""
    return solve_with_curves(problem, reviews, model, search)[0]


def solve_with_curves(
    problem: Problem, reviews: Sequence[int], model: Model = EXACT, search: Search = "full"
) -> tuple[Solution, Curves]:
    """`solve`, with the curves that it chose from."""
    reach = _likely_reach(problem, reviews, search)

    def attempt(most_cells: int) -> tuple[Measures, Curves]:
        nonlocal reach
        while True:
            curves = _curves(problem, model, reviews, reach, most_cells)
            row = _proven_best_row(curves, search)
            if row is not None:
                return curves.measures(row, best_level(curves, row)), curves
            reach = 1.6 * curves.levels[-1]

    measures, curves, error = _refined(attempt, problem)
    implied = None if problem.fill_rate is None else _implied_shortage_cost(curves, measures)
    return Solution(measures, curves.table.unit, error, implied), curves


def price(problem: Problem, level: float, review: int, model: Model = EXACT) -> Solution:
    """The measures of ordering up to `level` every `review` periods."""
    most = (problem.demand.largest + problem.demand.step) * (problem.lead_time.longest + review)

    def attempt(most_cells: int) -> tuple[Measures, Curves]:
        curves = _curves(problem, model, [review], min(level, 2 * most), most_cells)
        return curves.measures(0, level), curves

    measures, curves, error = _refined(attempt, problem)
    return Solution(measures, curves.table.unit, error)


def curves_up_to(
    problem: Problem, model: Model, reviews: Sequence[int], reach: float, unit: float
) -> Curves:
    """Curves that hold every level up to `reach`, in a solution's `unit` if they then fit."""
    while reach / unit * (reviews[-1] + 1) > _MOST_ENTRIES:
        unit *= 2
    cells = math.ceil(reach / unit) + 2
    table = stock_table(problem.demand, problem.lead_time, reviews[-1], cells, unit)
    return Curves(problem, model, reviews, table)


def best_level(curves: Curves, row: int) -> float:
    """The smallest level of a row that is as cheap as any, to within rounding."""
    cost = curves.allowed_cost[row]
    least = float(cost.min())
    return float(curves.levels[np.argmax(cost <= least + _tolerance(curves, least))])


def _tolerance(curves: Curves, cost: float) -> float:
    costs = curves.problem.costs
    return _TIE * abs(cost) + (costs.shortage + costs.overflow) * curves.table.noise


def _proven_best_row(curves: Curves, search: Search) -> int | None:
    """The best row, or None if a level beyond the table might change the answer."""
    cheapest = curves.allowed_cost.min(axis=1)
    least = float(cheapest.min())
    if math.isinf(least):
        return None
    tolerance = _tolerance(curves, least)
    floor = curves.floor_beyond() + 2 * tolerance
    if search == "paper":
        no_better = np.flatnonzero(~(cheapest[1:] < cheapest[:-1] - tolerance))
        row = int(no_better[0]) if len(no_better) else len(cheapest) - 1
        to_beat = np.minimum.accumulate(cheapest)[: row + 2]
        return row if (floor[: row + 2] >= to_beat).all() else None
    if (floor >= (cheapest if search == "each" else least)).all():
        return int(np.argmax(cheapest <= least + tolerance))
    return None


def _likely_reach(problem: Problem, reviews: Sequence[int], search: Search) -> float:
    """A first guess at the highest level that matters. It affects speed only."""
    demand, lead_time = problem.demand, problem.lead_time
    longest = reviews[-1]
    cover = longest if search == "each" else (longest + reviews[0]) / 2
    variance = demand.variance * (lead_time.mean + cover) + demand.mean**2 * lead_time.variance
    likely = demand.scenario_means.max() * (lead_time.mean + cover) + 3.5 * math.sqrt(variance)
    return float(min(likely, demand.largest * (lead_time.longest + longest)))


def _curves(
    problem: Problem, model: Model, reviews: Sequence[int], reach: float, most_cells: int
) -> Curves:
    """In the demand's own step if that is quick, else in a round unit that gives `most_cells`."""
    unit, rows = problem.demand.step, reviews[-1] + 1
    most_cells = min(most_cells, _MOST_ENTRIES // rows)
    exact_cells = max(_EXACT_ENTRIES // rows, min(_EXACT_CELLS, _MOST_ENTRIES // rows), most_cells)
    if reach / unit > exact_cells:
        decade = 10.0 ** math.floor(math.log10(reach / most_cells))
        unit = next(decade * m for m in (1, 2, 5, 10) if decade * m * most_cells >= reach)
    return curves_up_to(problem, model, reviews, reach, unit)


def _refined(
    attempt: Callable[[int], tuple[Measures, Curves]], problem: Problem
) -> tuple[Measures, Curves, float | None]:
    """Repeat `attempt` on finer grids until it is exact, or two in a row agree on the cost."""
    cells, error = _FIRST_COARSE_CELLS, math.inf
    measures, curves = attempt(cells)
    while curves.table.unit > problem.demand.step:
        if error <= COST_ERROR / 2:
            return measures, curves, error
        before, coarser = measures.total_cost, curves.table.unit
        most = _MOST_ENTRIES // len(curves.table.left)
        if cells >= most:
            return measures, curves, error
        cells *= 4
        measures, curves = attempt(cells)
        if curves.table.unit < coarser:
            error = abs(measures.total_cost - before) / (abs(measures.total_cost) or 1)
    return measures, curves, None


def _implied_shortage_cost(curves: Curves, measures: Measures) -> float | None:
    """Midway between what the last unit of S, and the next, pay per unit of shortage avoided."""
    row = int(np.searchsorted(curves.reviews, measures.review_period))
    cell = round(measures.order_up_to / curves.table.unit)
    around = slice(max(cell - 1, 0), cell + 2)
    avoided: Floats = -np.diff(curves.shortage[row, around])
    paid = np.diff(curves.stock_cost[row, around]) * measures.review_period
    useful = avoided > 10 * curves.table.noise
    return float(np.mean(paid[useful] / avoided[useful])) if useful.any() else None
