"""From an item's best order-up-to policy with backlog to the one that its terms ask for.

The demand stays the one forecast for that policy's cycle, which is about as long as a lot lasts.
"""

from collections.abc import Sequence
from dataclasses import replace

from core.model.order_up_to import OrderUpTo
from core.model.problem import Problem
from core.model.search.any_policy import best_under
from core.model.search.effort import FOR_CATALOGUE
from core.model.search.gaps import economic_lot
from core.model.search.one_item import Solution
from core.planning.terms import Terms


def in_practice(
    problem: Problem, reviews: Sequence[int], terms: Terms, plain: Solution, periods_per_year: float
) -> tuple[Solution, float]:
    """The policy, and the ceiling that it was held to. `plain` solves `problem`.

    A ceiling limits the stock held against chance. So a lot may come on top of it, though not one
    that lasts over a year, and not where it would only serve to get round the ceiling.
    """
    if terms.practice.is_papers:
        return plain, problem.ceiling
    room = terms.least_order
    if not plain.reaches(problem.ceiling):
        room += min(economic_lot(problem), problem.demand.mean * periods_per_year)
    elif problem.fill_rate:
        problem = replace(problem, fill_rate=min(problem.fill_rate, plain.measures.fill_rate))
    if terms.policy != OrderUpTo.name:
        step = problem.demand.step
        problem = replace(problem, ceiling=round(problem.ceiling + room // step * step, 9))
    return best_under(problem, reviews, terms.practice, plain, FOR_CATALOGUE), problem.ceiling
