"""What each level of service costs for one item."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.models import Model
from core.model.problem import Problem
from core.model.search import Solution, solve
from core.progress import Progress, silent

TARGETS = (0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999)


def service_curve(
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
