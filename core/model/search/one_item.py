"""Find one item's best policy, or price a given one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.model.cost_table import CostTable, Model
from core.model.exact import Exact
from core.model.measures import measure
from core.model.problem import Measures, Problem
from core.model.search.first_size import first_table
from core.model.search.full_search import Priced, best_policy
from core.model.search.paper_steps import papers_policy
from core.model.search.table_growth import (
    Answer,
    Examine,
    Found,
    ItemSearch,
    search_alone,
    unit_that_fits,
)

SEARCHES: dict[str, Examine[Priced]] = {"full": best_policy, "paper": papers_policy}


@dataclass(frozen=True)
class Solution:
    """A policy's measures, and how they were found.

    `unit` is the grid that demand was counted on. Where that is coarser than the demand's own
    step, `cost_error` estimates the share by which it may have moved the cost; else it is None.
    `implied_shortage_cost` is the C_S at which a fill-rate target's S would be the cheapest.
    `sampling_error` is the standard error of the cost, as a share, where lost sales are estimated.
    `order_up_to_cost` is what that policy would cost, where another was asked for.
    """

    measures: Measures
    unit: float
    cost_error: float | None = None
    implied_shortage_cost: float | None = None
    sampling_error: float | None = None
    order_up_to_cost: float | None = None

    def reaches(self, ceiling: float) -> bool:
        coarse = self.cost_error is not None
        return self.measures.order_up_to + coarse * self.unit >= ceiling - 1e-9

    @property
    def saving(self) -> float | None:
        """Per period against order-up-to. Negative where the policy asked for is dearer."""
        other = self.order_up_to_cost
        return None if other is None else other - self.measures.total_cost


def solve(
    problem: Problem, reviews: Sequence[int], model: Model = Exact, method: str = "full"
) -> Solution:
    """The cheapest policy with T among `reviews` (ascending). Ties go to smaller T, then S."""
    return solution_of(search_alone(start_search(problem, reviews, model), model, SEARCHES[method]))


def price(problem: Problem, level: float, review: int, model: Model = Exact) -> Solution:
    """The measures of ordering up to `level` every `review` periods."""
    most = (problem.demand.largest + problem.demand.step) * (problem.lead_time.longest + review)

    def examine(table: CostTable, reviews: Sequence[int]) -> list[Found[Priced]]:
        measures = measure(table, 0, 0, level)
        return [Found((measures, None), measures.total_cost)]

    return solution_of(
        search_alone(ItemSearch(problem, (review,), 1, min(level, 2 * most)), model, examine)
    )


def table_up_to(
    problem: Problem, model: Model, review: int, reach: float, unit: float
) -> CostTable:
    """One row with every level up to `reach`, in a solution's `unit` if it then fits."""
    unit = unit_that_fits(problem, review + 1, reach, unit)
    return model([problem], [review], math.ceil(reach / unit) + 2, np.array([unit], dtype=float))


def start_search(
    problem: Problem, reviews: Sequence[int], model: Model, every_review: bool = False
) -> ItemSearch[Answer]:
    """The start of a search for the best T or, with `every_review`, for the best S of each."""
    if not len(reviews):
        raise InputError("It has no review period to choose from.", "review_period")
    costs = problem.costs
    numbers = problem.demand.mean + costs.order + costs.holding + costs.shortage + costs.overflow
    if not math.isfinite(numbers) or math.isnan(problem.capacity):
        raise InputError("Its demand, capacity or one of its costs is not a finite number.")
    return ItemSearch(problem, tuple(reviews), *first_table(problem, reviews, model, every_review))


def solution_of(search: ItemSearch[Priced]) -> Solution:
    measures, implied = search.answer
    return Solution(measures, search.unit, search.cost_error, implied)
