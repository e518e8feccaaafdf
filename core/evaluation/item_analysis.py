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
from core.evaluation.given_policy import given_rule
from core.evaluation.paper_study import StudyCell, run_study, study_reviews
from core.evaluation.policy_run import PolicyRun, run_policy
from core.evaluation.standing import Standing, standing_of
from core.model.models import POLICIES, rule_of
from core.model.order_up_to import OrderUpTo
from core.model.search.one_item import Solution, solve
from core.model.simulation.estimates import DEFAULT_PERIODS
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.planning.practice import in_practice
from core.progress import Progress, counted, silent


@dataclass(frozen=True, eq=False)
class Analysis:
    row: ItemPlan
    comparison: Comparison
    simulated: dict[float, Estimates]
    reviews: list[ReviewCurve]
    study: list[StudyCell]
    policies: dict[str, Solution]
    at_one_review: Standing
    at_best_reviews: Standing


def given_reviews(row: ItemPlan) -> tuple[int, ...] | None:
    """The review periods that the user allows, or None if each model takes its own range."""
    return row.terms.reviews if row.terms.reviews_given else None


def comparison_review(catalogue: Catalogue, row: ItemPlan) -> int:
    """The recommended T; or, if the paper does not allow it, the first allowed T that it does."""
    wanted = paper_review(problem_of(catalogue, row), row.cycle)
    allowed = (review for review in given_reviews(row) or [wanted] if review >= wanted)
    return next(allowed, row.cycle)


def compare_item(
    catalogue: Catalogue, row: ItemPlan, review: int | None, cycle_level: float | None = None
) -> Comparison:
    review = review or comparison_review(catalogue, row)
    return compare_models(problem_of(catalogue, row), review, cycle_level)


def compare_reviews(
    catalogue: Catalogue, row: ItemPlan, progress: Progress = silent
) -> tuple[list[ReviewCurve], Standing]:
    problem, planned = problem_of(catalogue, row), row.measures.review_period
    curves = review_curves(problem, given_reviews(row), planned, progress)
    best = {curve.model.name: curve.best for curve in curves}
    return curves, standing_of(catalogue, row, best, progress)


def analyse(
    catalogue: Catalogue,
    row: ItemPlan,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> Analysis:
    problem, review = problem_of(catalogue, row), comparison_review(catalogue, row)
    comparison = compare_item(catalogue, row, review)
    swept = study_reviews(problem, given_reviews(row), review)
    curves, at_best_reviews = compare_reviews(catalogue, row, progress)
    return Analysis(
        row,
        comparison,
        simulate_comparison(comparison, periods, seed, progress),
        curves,
        run_study(problem, swept, periods, seed, progress),
        compare_policies(catalogue, row, progress),
        standing_of(catalogue, row, comparison.chosen, progress),
        at_best_reviews,
    )


def try_policy(
    catalogue: Catalogue,
    row: ItemPlan,
    rule: OrderUpTo | None = None,
    review: int | None = None,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> PolicyRun:
    """Simulate `rule` every `review` periods, or else the recommendation."""
    rule = rule or recommended_rule(row)
    review = review or row.measures.review_period
    return run_policy(problem_of(catalogue, row), rule, review, periods, seed, row.terms, progress)


def recommended_rule(row: ItemPlan) -> OrderUpTo:
    if row.measures.has_minimum:
        return rule_of(row.measures, row.terms.pack_size)
    return OrderUpTo(row.measures.order_up_to)


def typed_rule(
    row: ItemPlan, level: float | None, point: float | None, lot: float | None
) -> OrderUpTo:
    """The recommendation, with whichever of its numbers were typed anew."""
    measures = row.measures
    if point is None and measures.has_minimum:
        point = measures.reorder_point
    if level is None and lot is None:
        lot = measures.lot_size if measures.has_minimum else None
        level = None if lot else measures.order_up_to
    return given_rule(level, point, lot, row.terms)


def compare_policies(
    catalogue: Catalogue, row: ItemPlan, progress: Progress = silent
) -> dict[str, Solution]:
    """What the plan would give the item under each policy."""
    problem = problem_of(catalogue, row, capped=True)
    plain, found = solve(problem, [row.cycle]), {}
    for name in counted(list(POLICIES), "Comparing policies", progress):
        terms, year = row.terms._replace(policy=name), row.terms.steps_per_year
        found[name] = in_practice(problem, row.reviews, terms, plain, year)[0]
    return found
