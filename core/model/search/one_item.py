"""Find one item's best policy, or price a given one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from core.errors import InputError
from core.model.cost_table import Stack
from core.model.curves import Curves
from core.model.measures import measure
from core.model.models import EXACT, Model
from core.model.problem import Measures, Problem
from core.model.search.first_size import first_table
from core.model.search.full_search import Policy, best_policy, papers_policy
from core.model.search.table_growth import Answer, Examine, Found, Probe, pursue, unit_that_fits
from core.model.stock_left import stock_table

Search = Literal["full", "paper"]
"""Every S and T, or the paper's Steps 0-5."""


@dataclass(frozen=True)
class Solution:
    """A policy's measures, and how they were found.

    `unit` is the grid that demand was counted on. Where that is coarser than the demand's own
    step, `cost_error` estimates the share by which it may have moved the cost; else it is None.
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
    return solution_of(pursue(first_probe(problem, reviews, model), model, examiner(search)))


def price(problem: Problem, level: float, review: int, model: Model = EXACT) -> Solution:
    """The measures of ordering up to `level` every `review` periods."""
    most = (problem.demand.largest + problem.demand.step) * (problem.lead_time.longest + review)

    def examine(stack: Stack, reviews: Sequence[int]) -> list[Found[Policy]]:
        measures = measure(stack, 0, 0, level)
        return [Found((measures, None), measures.total_cost)]

    return solution_of(pursue(Probe(problem, (review,), 1, min(level, 2 * most)), model, examine))


def curves_up_to(
    problem: Problem, model: Model, reviews: Sequence[int], reach: float, unit: float
) -> Curves:
    """Curves that hold every level up to `reach`, in a solution's `unit` if they then fit."""
    unit = unit_that_fits(problem, reviews[-1] + 1, reach, unit)
    cells = math.ceil(reach / unit) + 2
    table = stock_table(problem.demand, problem.lead_time, reviews[-1], cells, unit)
    return Curves(problem, model, reviews, table)


def first_probe(
    problem: Problem, reviews: Sequence[int], model: Model, every_review: bool = False
) -> Probe[Answer]:
    """The start of a search for the best T or, with `every_review`, for the best S of each."""
    if not len(reviews):
        raise InputError("It has no review period to choose from.", "review_period")
    costs = problem.costs
    numbers = problem.demand.mean + costs.order + costs.holding + costs.shortage + costs.overflow
    if not math.isfinite(numbers) or math.isnan(problem.capacity):
        raise InputError("Its demand, capacity or one of its costs is not a finite number.")
    return Probe(problem, tuple(reviews), *first_table(problem, reviews, model, every_review))


def examiner(search: Search) -> Examine[Policy]:
    return papers_policy if search == "paper" else best_policy


def solution_of(probe: Probe[Policy]) -> Solution:
    measures, implied = probe.answer
    return Solution(measures, probe.unit, probe.cost_error, implied)
