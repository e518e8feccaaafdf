"""Try one policy in the simulator, beside what the exact model predicts for it."""

from dataclasses import dataclass

from core.arrays import Floats
from core.model.problem import Measures, Problem
from core.model.search.one_item import price
from core.model.simulation.estimates import (
    DEFAULT_PERIODS,
    FEWEST_PERIODS,
    MOST_PERIODS,
    Estimate,
    sample_path,
    simulate,
)
from core.ordering.packs import PackRule
from core.progress import Progress, silent
from core.project import parsing
from core.project.fields import MAX_REVIEW_PERIOD, Field

_PATH_PERIODS, _PATH_CYCLES = 200, 12

# fmt: off
LEVEL = Field("order_up_to", "Order-up-to level (S)", "units",
              "Each order brings stock on hand and on order up to this.", parsing.number, "plan")
REVIEW = Field("review_period", "Order every (T)", "{period}s",
               "Periods from one order to the next.",
               lambda text: parsing.whole(text, 1, MAX_REVIEW_PERIOD), "plan")
PERIODS = Field("periods", "Run length", "{period}s", "Periods to simulate, warm-up aside. The "
                "paper uses 30000.",
                lambda text: parsing.whole(text, FEWEST_PERIODS, MOST_PERIODS), "plan",
                f"{DEFAULT_PERIODS:,}")
SEED = Field("seed", "Seed", "", "The same seed gives the same random demand.",
             lambda text: parsing.whole(text, 0, 2**53), "plan", "0")
# fmt: on


@dataclass(frozen=True, eq=False)
class Trial:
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


def run_trial(
    problem: Problem,
    level: float,
    review: int,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    rule: PackRule | None = None,
    progress: Progress = silent,
) -> Trial:
    predicted = price(problem, level, review).measures
    (run,) = simulate(problem, [level], review, periods, seed, progress=progress)
    in_packs, packing = None, rule.packing if rule else None
    if packing:
        (packed,) = simulate(problem, [level], review, periods, seed, packing, progress)
        in_packs = packed.estimates(problem.costs)
    path = sample_path(
        problem, level, review, max(_PATH_PERIODS, _PATH_CYCLES * review), seed, packing
    )
    return Trial(
        problem, predicted, run.periods, seed, run.estimates(problem.costs), in_packs, path
    )
