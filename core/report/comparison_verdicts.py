"""What a comparison comes to, in words, and why it may differ from the plan."""

from collections.abc import Iterator, Mapping, Sequence

from core.evaluation.comparison import Comparison, ReviewCurve
from core.evaluation.standing import Standing, same_policy
from core.model.exact import Exact
from core.model.models import POLICIES
from core.model.problem import Measures
from core.project.words import Words
from core.report.content import percent
from core.report.verdicts import SAME, every, more_or_less, policy_phrase, units, verdict
from core.wording import count_of, exact

_WORTH_A_CHANGE = 0.01


def levels_verdict(standing: Standing, comparison: Comparison, words: Words) -> str:
    plan, review = standing.plan, comparison.review
    longest, details = comparison.problem.lead_time.longest, []
    needs = (
        "The paper needs orders further apart than the longest delivery "
        f"({count_of(longest, words.step)})"
    )
    if review <= longest:
        details.append(f"{needs}, so its formulas are stretched here.")
    elif standing.row.cycle <= longest:
        details.append(f"{needs}, so the models here order {every(review, words)}.")
    elif review != plan.review_period:
        details.append(f"The models here order {every(review, words)}, unlike the plan.")
    details += _differences(standing, words, review_is_free=False)
    if any(view.predicted.on_hand < 0 for view in comparison.views):
        details.append("Mean-based formulas give negative stock here, which cannot be.")
    return verdict(_headline(standing, words, "The"), details)


def reviews_verdict(standing: Standing, curves: Sequence[ReviewCurve], words: Words) -> str:
    terms, details = standing.row.terms, []
    one = terms.reviews_given and len(terms.reviews) == 1
    if terms.reviews_given:
        allowed = f"order {every(terms.reviews[0], words)}" if one else "allow only some intervals"
        details.append(f"You {allowed}, and the table keeps to that.")
        curve = curves[0]
        best, least = curve.reviews[int(curve.costs.argmin())], float(curve.costs.min())
        cheaper = least < (1 - _WORTH_A_CHANGE) * curve.best.total_cost
        if cheaper and best not in terms.reviews and terms.practice.is_papers:
            change = more_or_less(least / curve.best.total_cost - 1)
            details.append(f"Ordering {every(best, words)} might cost {change}.")
    elif standing.row.cycle <= (longest := terms.lead_time.longest):
        details.append(
            f"Only the exact model can order {every(longest, words)} or more often: the paper "
            "needs orders further apart than the longest delivery."
        )
    details += _differences(standing, words, review_is_free=True)
    opening = "The" if one else "At their own intervals, the"
    return verdict(_headline(standing, words, opening), details)


def policies_verdict(standing: Standing, policies: Mapping[str, Measures], words: Words) -> str:
    row, plan = standing.row, standing.plan
    gains = {name: standing.excess(found) or 0.0 for name, found in policies.items()}
    best, details = min(gains, key=gains.__getitem__), []
    outcome = "No other policy would cost noticeably less."
    if gains[best] <= -_WORTH_A_CHANGE:
        outcome = f"{POLICIES[best].title} would cost {more_or_less(gains[best])}."
        shared = standing.catalogue.settings.shares_space
        details.append(
            "A shared warehouse allows only order-up-to."
            if shared
            else "To plan with it, change Policy in the assumptions."
        )
    if row.terms.least_order:
        details.append("Order-up-to is priced as if any quantity could be ordered.")
    return verdict(f"Follow the plan: {policy_phrase(plan, words)}. {outcome}", details)


def _headline(standing: Standing, words: Words, opening: str) -> str:
    paper, textbook = (_outcome(standing, standing.real[name]) for name in ("pb", "mb"))
    others = f"{opening} paper's model would {paper}; the textbook's would {textbook}."
    if paper == textbook:
        others = f"{opening} paper's model and the textbook's would both {paper}."
    return f"Follow the plan: {policy_phrase(standing.plan, words)}. {others}"


def _outcome(standing: Standing, policy: Measures) -> str:
    excess = standing.excess(policy)
    if standing.is_plan(policy):
        return "do the same"
    if excess is None:
        return (
            f"serve {percent(policy.fill_rate)} (plan: {percent(standing.plan.fill_rate)}) with "
            f"{units(policy.on_hand)} in stock (plan: {units(standing.plan.on_hand)})"
        )
    return "cost about the same" if abs(excess) < SAME else f"cost {more_or_less(excess)}"


def _differences(standing: Standing, words: Words, review_is_free: bool) -> Iterator[str]:
    """Whatever the plan takes into account and the exact model here does not."""
    row, plan, best = standing.row, standing.plan, standing.real[Exact.name]
    catalogue, settings = standing.catalogue, standing.catalogue.settings
    if row.target is not None:
        shared = settings.joint_target and not row.terms.own_target
        aim = "this item's part of the shared target" if shared else "the target"
        yield f"All aim at {aim}, {percent(row.target)}, so costs leave shortage out."
    if row.terms.lost:
        yield "The models assume that customers wait; real costs count their sales as lost."
    if same_policy(best, plan):
        return
    if plan.has_minimum:
        yield f"The models cannot use {POLICIES[plan.policy].title.lower()}."
    if settings.model is not Exact:
        yield f"Your assumptions plan with the {settings.model.title} model."
    elif settings.search != "full":
        yield "Your assumptions plan with the paper's search, which can stop short of the best."
    if row.at_ceiling:
        limit = "shelf life or past sales" if row.terms.shelf_life else "past sales"
        yield f"The plan stocks at most {exact(row.ceiling)}, going by {limit}; the models do not."
    if best.review_period == plan.review_period:
        return
    if review_is_free and row.reviews != row.terms.reviews:
        yield "The plan orders it together with the supplier's other items."
    elif review_is_free and best.review_period not in row.reviews:
        yield f"The plan does not consider ordering {every(best.review_period, words)}."
    elif review_is_free and settings.items_interact:
        yield "The plan chose its interval together with the other items."
    elif catalogue.forecast and best.review_period != row.cycle:
        yield "The forecast is for the plan's interval."
