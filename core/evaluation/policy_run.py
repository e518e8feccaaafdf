"""Try one policy in the simulator, beside what the exact model predicts for it."""

from dataclasses import dataclass

from core.arrays import Floats
from core.model.problem import Measures, Problem
from core.model.search.one_item import price
from core.model.simulation.estimates import DEFAULT_PERIODS, Estimate, sample_path, simulate
from core.ordering.packs import PackRule
from core.progress import Progress, silent

_PATH_PERIODS, _PATH_CYCLES = 200, 12


@dataclass(frozen=True, eq=False)
class PolicyRun:
    """`in_packs` is a second run on the same demand, for an item that is ordered in packs.

    `path` is net stock (negative is backlog) over a short stretch of one run.
    """

    problem: Problem
    predicted: Measures
    periods: int
    seed: int
    estimates: dict[str, Estimate]
    in_packs: dict[str, Estimate] | None
    path: Floats


def run_policy(
    problem: Problem,
    level: float,
    review: int,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    rule: PackRule | None = None,
    progress: Progress = silent,
) -> PolicyRun:
    predicted = price(problem, level, review).measures
    (run,) = simulate(problem, [level], review, periods, seed, progress=progress)
    in_packs, packing = None, rule.packing if rule else None
    if packing:
        (packed,) = simulate(problem, [level], review, periods, seed, packing, progress)
        in_packs = packed.estimates(problem.costs)
    path = sample_path(
        problem, level, review, max(_PATH_PERIODS, _PATH_CYCLES * review), seed, packing
    )
    return PolicyRun(
        problem=problem,
        predicted=predicted,
        periods=run.periods,
        seed=seed,
        estimates=run.estimates(problem.costs),
        in_packs=in_packs,
        path=path,
    )
