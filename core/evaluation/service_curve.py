"""What each level of service costs for one item."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.cost_table import Model
from core.model.problem import Problem
from core.model.search.one_item import Solution, solve
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.progress import Progress, silent

TARGETS = (0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)


def service_curve(
    catalogue: Catalogue, row: ItemPlan, progress: Progress = silent
) -> dict[float, Solution]:
    """A forecast and its ceiling belong to one review period, so that one is kept."""
    problem = replace(problem_of(catalogue, row), ceiling=row.ceiling)
    reviews = (row.measures.review_period,) if catalogue.forecast else row.reviews
    return cheapest_by_target(problem, reviews, catalogue.settings.model, progress)


def cheapest_by_target(
    problem: Problem, reviews: Sequence[int], model: Model, progress: Progress = silent
) -> dict[float, Solution]:
    """The cheapest policy for each fill-rate target. Shortage cost is left out of its cost."""
    free = replace(problem, costs=replace(problem.costs, shortage=0.0))
    targets = sorted({*TARGETS, problem.fill_rate or TARGETS[0]})
    curve = {}
    for done, target in enumerate(targets):
        progress("Pricing service", done, len(targets))
        curve[target] = solve(replace(free, fill_rate=target), reviews, model)
    return curve
