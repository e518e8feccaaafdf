"""The paper's computational study (Tables 4 and 5), for any item."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.evaluation.comparison import cost_gap, paper_review, simulated_cost
from core.model.models import MODELS
from core.model.problem import Problem
from core.model.search.one_item import solve
from core.model.simulation.estimates import DEFAULT_PERIODS, Estimate, simulate
from core.progress import Progress, silent

RATIOS = tuple(range(2, 11))
_MOST_REVIEWS = 6


@dataclass(frozen=True)
class StudyCell:
    """One model's best S at one T and one ratio C_O / C_H, and its ΔTC there."""

    review: int
    ratio: int
    model: str
    order_up_to: float
    predicted_cost: float
    simulated_cost: Estimate
    gap: Estimate


def study_reviews(problem: Problem, given: Sequence[int] | None, review: int) -> tuple[int, ...]:
    """The user's own few review periods; else the paper's two, and the one being compared."""
    if given and len(given) <= _MOST_REVIEWS:
        return tuple(given)
    first = paper_review(problem, 1)
    return tuple(sorted({first, first + 1, review}))


def run_study(
    problem: Problem,
    reviews: Sequence[int],
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> list[StudyCell]:
    """One simulation for each T serves every ratio, since costs do not change how stock moves."""
    costs = {r: replace(problem.costs, overflow=r * problem.costs.holding) for r in RATIOS}
    cells = []
    for done, review in enumerate(reviews):
        best = {}
        for ratio in RATIOS:
            progress("Sweeping", 100 * done, 100 * len(reviews))
            for name, model in MODELS.items():
                priced = replace(problem, costs=costs[ratio])
                best[ratio, name] = solve(priced, [review], model).measures

        def report(activity: str, part: int, whole: int, done: int = done) -> None:
            progress("Sweeping", 100 * done + 100 * part // whole, 100 * len(reviews))

        levels = sorted({measures.order_up_to for measures in best.values()})
        runs = simulate(problem, levels, review, periods, seed, progress=report)
        for (ratio, name), measures in best.items():
            level, cost = measures.order_up_to, measures.total_cost
            estimates = runs[levels.index(level)].estimates(costs[ratio])
            simulated = simulated_cost(MODELS[name], estimates)
            gap = cost_gap(cost, simulated)
            cells.append(
                StudyCell(
                    review=review,
                    ratio=ratio,
                    model=name,
                    order_up_to=level,
                    predicted_cost=cost,
                    simulated_cost=simulated,
                    gap=gap,
                )
            )
    return cells
