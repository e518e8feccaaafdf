"""Everything that can be said about one item's models, for a workbook or a command."""

from dataclasses import dataclass

from core.evaluation.comparison import (
    Comparison,
    Estimates,
    ReviewCurve,
    compare_models,
    paper_review,
    review_curves,
    simulate_comparison,
)
from core.evaluation.paper_study import StudyCell, run_study, study_reviews
from core.evaluation.policy_run import PolicyRun, run_policy
from core.model.simulation.estimates import DEFAULT_PERIODS
from core.ordering.packs import pack_rule
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Analysis:
    row: ItemPlan
    comparison: Comparison
    simulated: dict[float, Estimates]
    reviews: list[ReviewCurve]
    study: list[StudyCell]


def given_reviews(row: ItemPlan) -> tuple[int, ...] | None:
    """The review periods that the user allows, or None if each model takes its own range."""
    return row.terms.reviews if row.terms.reviews_given else None


def comparison_review(catalogue: Catalogue, row: ItemPlan) -> int:
    """The recommended T; or, if the paper does not allow it, the first allowed T that it does."""
    wanted = paper_review(problem_of(catalogue, row), row.measures.review_period)
    allowed = (review for review in given_reviews(row) or [wanted] if review >= wanted)
    return next(allowed, row.measures.review_period)


def analyse(
    catalogue: Catalogue,
    row: ItemPlan,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> Analysis:
    problem, review = problem_of(catalogue, row), comparison_review(catalogue, row)
    comparison = compare_models(problem, review)
    swept = study_reviews(problem, given_reviews(row), review)
    return Analysis(
        row,
        comparison,
        simulate_comparison(comparison, periods, seed, progress),
        review_curves(problem, given_reviews(row), progress),
        run_study(problem, swept, periods, seed, progress),
    )


def try_policy(
    catalogue: Catalogue,
    row: ItemPlan,
    level: float | None = None,
    review: int | None = None,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> PolicyRun:
    """Simulate (S, T), or else the recommendation; in packs too if the item has them."""
    level = row.measures.order_up_to if level is None else level
    review = review or row.measures.review_period
    problem = problem_of(catalogue, row)
    rule = pack_rule(problem, row.solution.unit, row.terms, level, review)
    return run_policy(problem, level, review, periods, seed, rule, progress)
