"""What each level of service costs for one item."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.cost_table import Model
from core.model.problem import Problem
from core.model.search.one_item import Solution, solve
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.planning.practice import in_practice
from core.progress import Progress, counted, silent

TARGETS = (0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)


def service_curve(
    catalogue: Catalogue, row: ItemPlan, progress: Progress = silent
) -> dict[float, Solution]:
    """A forecast and its ceiling belong to one review period, so that one is kept."""
    problem, year = problem_of(catalogue, row, capped=True), row.terms.steps_per_year
    reviews = (row.cycle,) if catalogue.forecast else row.reviews
    curve = cheapest_by_target(problem, reviews, catalogue.settings.model, progress)
    for target in counted(list(curve), "Pricing service", progress):
        aim = _with_target(problem, target)
        curve[target] = in_practice(aim, row.reviews, row.terms, curve[target], year)[0]
    return curve


def _with_target(problem: Problem, target: float) -> Problem:
    return replace(problem, costs=replace(problem.costs, shortage=0.0), fill_rate=target)


def cheapest_by_target(
    problem: Problem, reviews: Sequence[int], model: Model, progress: Progress = silent
) -> dict[float, Solution]:
    """The cheapest policy for each fill-rate target. Shortage cost is left out of its cost."""
    targets = sorted({*TARGETS, problem.fill_rate or TARGETS[0]})
    curve = {}
    for done, target in enumerate(targets):
        progress("Pricing service", done, len(targets))
        curve[target] = solve(_with_target(problem, target), reviews, model)
    return curve
