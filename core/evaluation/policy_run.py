"""Try one policy in the simulator, beside what the exact model predicts for it."""

from dataclasses import dataclass

from core.arrays import Floats
from core.model.order_up_to import OrderUpTo
from core.model.problem import Measures, Problem
from core.model.search.any_policy import price_rule
from core.model.simulation.estimates import (
    DEFAULT_PERIODS,
    Estimate,
    Packing,
    Simulated,
    sample_path,
    simulate,
)
from core.ordering.packs import pack_rule
from core.planning.terms import Terms
from core.progress import Progress, silent

_PATH_PERIODS, _PATH_CYCLES = 200, 12


@dataclass(frozen=True, eq=False)
class PolicyRun:
    """`in_packs` is a second run on the same demand, for order-up-to in packs.

    `path` is net stock (negative is backlog) over a short stretch of one run.
    """

    problem: Problem
    lost: bool
    predicted: Measures
    periods: int
    seed: int
    estimates: dict[str, Estimate]
    in_packs: dict[str, Estimate] | None
    path: Floats


def run_policy(
    problem: Problem,
    rule: OrderUpTo,
    review: int,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    terms: Terms | None = None,
    progress: Progress = silent,
) -> PolicyRun:
    """`terms` say whether sales are lost, and in what packs order-up-to must order."""
    level, lost = float(rule.top), bool(terms and terms.lost)
    solution = price_rule(problem, rule, review, lost)

    def run(packing: Packing | None) -> Simulated:
        return simulate(problem, [level], review, periods, seed, packing, progress, lost)[0]

    packing = Packing(rule.for_need, float(rule.gap)) if rule.gap else None
    plain, in_packs = run(packing), None
    if terms and not packing and (packs := pack_rule(problem, solution.unit, terms, level, review)):
        packing = packs.packing
        in_packs = run(packing).estimates(problem.costs)
    length = max(_PATH_PERIODS, _PATH_CYCLES * review)
    return PolicyRun(
        problem=problem,
        lost=lost,
        predicted=solution.measures,
        periods=plain.periods,
        seed=seed,
        estimates=plain.estimates(problem.costs),
        in_packs=in_packs,
        path=sample_path(problem, level, review, length, seed, packing, lost),
    )
