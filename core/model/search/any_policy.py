"""Min-max, fixed lots and lost sales: find the best policy, or price a given one.

Each search starts from the exact model's best order-up-to policy with backlog.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.model.fixed_lot import FixedLot
from core.model.min_max import MinMax
from core.model.models import POLICIES
from core.model.order_up_to import OrderUpTo, Policy
from core.model.problem import Practice, Problem
from core.model.review_cycle import FIGURES, RISK, SHORT, prices
from core.model.search.effort import FOR_CATALOGUE, FOR_ONE_ITEM, Effort
from core.model.search.gaps import allowed_gap, best_gaps
from core.model.search.level_curves import TIE, Candidate, cycle_up_to, on_common_step, with_backlog
from core.model.search.lost_levels import LostLevels
from core.model.search.lost_search import best_if_lost
from core.model.search.one_item import Solution, price

WORTH_A_CHANGE = 0.01
"""The share of cost that a policy must save to be preferred to a simpler one."""

_HOPELESS = 1.03  # times the best cost: longer review periods are not tried after three so dear
_MANY_LEVELS = 4096  # with more, a longer review period gains nothing by how the levels round


def best_under(
    problem: Problem,
    reviews: Sequence[int],
    practice: Practice,
    plain: Solution,
    effort: Effort = FOR_ONE_ITEM,
) -> Solution:
    """The cheapest policy that `practice` allows. `plain` is the best order-up-to with backlog."""
    if practice.is_papers:
        return plain
    names = list(POLICIES) if practice.policy == "best" else [practice.policy]
    if len(names) > 1 and not (effort.is_thorough or practice.lost or problem.fill_rate):
        names.remove(FixedLot.name)  # it rarely beats min-max then, and never by enough
    found = _each_policy(problem, reviews, practice, plain, effort, names)
    baseline = found[OrderUpTo.name].measures.total_cost
    least = min(found[name].measures.total_cost for name in names)
    chosen = next(
        found[name]
        for name in names
        if found[name].measures.total_cost * (1 - WORTH_A_CHANGE) <= least
    )
    return chosen if names == [OrderUpTo.name] else replace(chosen, order_up_to_cost=baseline)


def _each_policy(
    problem: Problem,
    reviews: Sequence[int],
    practice: Practice,
    plain: Solution,
    effort: Effort,
    names: Sequence[str],
) -> dict[str, Solution]:
    """The best of order-up-to and of each policy named.

    Beside other policies, order-up-to is priced as it would be placed: in its smallest orders.
    """
    others = [POLICIES[name] for name in names if name != OrderUpTo.name]
    if not others or practice.least <= problem.demand.step:
        practice = replace(practice, pack=0.0, least=0.0)
    problem = on_common_step(problem, practice.pack, practice.least)
    search = _Search(problem, reviews, practice, plain, effort)
    sells = problem.demand.mean > 0
    simplest = search.order_up_to() if sells else plain
    found = {OrderUpTo.name: simplest}
    with_gaps = search.with_gaps(others) if sells and others else [None] * len(others)
    for policy, best in zip(others, with_gaps, strict=True):
        same = _as_special_case(simplest, policy, problem.demand.step, practice.least)
        cheaper = best and best.measures.total_cost < simplest.measures.total_cost * (1 - TIE)
        found[policy.name] = (best if cheaper else same or best) or simplest
    return found


def price_rule(problem: Problem, rule: OrderUpTo, review: int, lost: bool) -> Solution:
    """The measures of following `rule` every `review` periods."""
    policy, top, gap = type(rule), float(rule.top), float(rule.gap)
    most = (problem.demand.largest + problem.demand.step) * (problem.lead_time.longest + review)
    if (policy is OrderUpTo and not lost) or not problem.demand.mean:
        found = price(problem, top, review)
    elif (idle := top - gap - most) > most + gap:
        found = _on_idle_stock(problem, rule, review, idle)
    else:
        found = _in_one_table(replace(problem, fill_rate=None), rule, review, lost)
    return _named(found, policy, top, gap)


def _in_one_table(problem: Problem, rule: OrderUpTo, review: int, lost: bool) -> Solution:
    top, gap, pack = float(rule.top), float(rule.gap), float(rule.pack)
    problem = on_common_step(problem, rule.multiple or top * lost)
    step, practice = problem.demand.step, Practice(lost=lost, pack=pack)
    if lost:  # an empty shelf is refilled in whole steps, so s and S act as the steps below them
        top, point = (step * math.floor(level / step + 1e-6) for level in (top, top - gap))
        gap = round(top - point, 9)
    else:
        gap = step * math.ceil(gap / step - 1e-6)
    cycle = cycle_up_to(problem, review, max(top, gap), pack)
    backlog = with_backlog(type(rule), cycle, gap, pack)
    if not lost:
        return backlog.at_level(top).solution(practice)
    backlog = replace(backlog, cell=round(top / cycle.unit))
    if top < max(gap, cycle.unit / 2):
        return _never_ordering(backlog).solution(practice)
    return LostLevels(pack, gap, FOR_ONE_ITEM).priced(backlog).solution(practice)


def _on_idle_stock(problem: Problem, rule: OrderUpTo, review: int, idle: float) -> Solution:
    """No sale ever reaches the last `idle` units. Left out, they cannot coarsen the table."""
    costs, idle = problem.costs, idle // problem.demand.step * problem.demand.step
    rented = max(idle - problem.capacity, 0)
    rest = replace(problem, capacity=max(problem.capacity - idle, 0))
    found = price_rule(
        rest, replace(rule, top=round(float(rule.top) - idle, 9)), review, lost=False
    )
    own, holding, overflow = (
        found.measures,
        costs.holding * (idle - rented),
        costs.overflow * rented,
    )
    measures = replace(
        own,
        on_hand=own.on_hand + idle,
        end_on_hand=own.end_on_hand + idle,
        over_storage=own.over_storage + rented,
        holding_cost=own.holding_cost + holding,
        overflow_cost=own.overflow_cost + overflow,
        total_cost=own.total_cost + holding + overflow,
    )
    return replace(found, measures=measures)


class _Search:
    def __init__(
        self,
        problem: Problem,
        reviews: Sequence[int],
        practice: Practice,
        plain: Solution,
        effort: Effort,
    ) -> None:
        self._problem, self._reviews, self._practice = problem, reviews, practice
        self._plain, self._effort = plain, effort

    def order_up_to(self) -> Solution:
        practice, plain = self._practice, self._plain.measures
        if not practice.lost and not (practice.least and plain.order_up_to):
            return self._plain
        policy, gap = OrderUpTo, 0.0
        if practice.least:
            policy, gap = MinMax, allowed_gap(practice, self._problem.demand.step, 0)
        cover = self._problem.demand.mean * (self._problem.lead_time.mean + plain.review_period)
        reach = 1.15 * max(plain.order_up_to, cover) + gap
        cycle = cycle_up_to(self._problem, plain.review_period, reach, practice.pack)
        best = with_backlog(policy, cycle, gap, practice.pack)
        if practice.lost:
            never = _never_ordering(replace(best, policy=OrderUpTo, gap=0.0, cell=0))
            fixed = practice.least or self._problem.ceiling < math.inf  # a ceiling holds for one T
            reviews = [plain.review_period] if fixed else self._reviews
            best = best_if_lost(best, reviews, practice, self._effort)
            best = never if never.cost <= best.cost and math.isfinite(never.cost) else best
        return best.solution(practice)

    def with_gaps(self, policies: list[Policy]) -> list[Solution | None]:
        """With no cost for a review, the shortest T is nearly always best for these policies."""
        plain, reviews = self._plain.measures, self._reviews
        if len(reviews) > self._effort.reviews:
            reviews = sorted(
                {reviews[0], plain.review_period if self._practice.least else reviews[0]}
            )
        problem, practice, level = self._problem, self._practice, plain.order_up_to
        share = max(self._effort.entries // len(reviews), FOR_CATALOGUE.entries)
        effort = replace(self._effort, entries=share)
        by_review: list[list[Candidate]] = []
        for review in reviews:
            fine = by_review and by_review[0][0].cycle.cells > _MANY_LEVELS
            if fine and review != plain.review_period:
                continue
            by_review.append(best_gaps(problem, review, policies, practice, level, effort))
            costs = np.array([[found.cost for found in row] for row in by_review])
            if review > plain.review_period and (costs[-3:] > _HOPELESS * costs.min(axis=0)).all():
                break
        return [self._cheapest(list(own)) for own in zip(*by_review, strict=True)]

    def _cheapest(self, by_review: list[Candidate]) -> Solution | None:
        least = min(found.cost for found in by_review)
        if not math.isfinite(least):
            return None
        best = next(found for found in by_review if found.cost <= least * (1 + TIE))
        if self._practice.lost:
            starts = dict.fromkeys([by_review[0], best])
            lost = (best_if_lost(start, (), self._practice, self._effort) for start in starts)
            best = min(lost, key=lambda found: found.cost)
        return best.solution(self._practice) if math.isfinite(best.cost) else None


def _never_ordering(like: Candidate) -> Candidate:
    """No stock, and every sale lost."""
    problem, review = like.cycle.problem, like.cycle.review
    figures = np.zeros((len(FIGURES), like.cycle.cells))
    figures[SHORT] = problem.demand.mean * review
    leads, chances = problem.lead_time.periods, problem.lead_time.chances
    later = leads - leads[:, None]
    days = review + later * (np.abs(later) <= review)  # between two arrivals
    idle = problem.demand.zero_chances ** days[..., None] @ problem.demand.weights
    figures[RISK] = 1 - chances @ idle @ chances
    cost = math.inf if problem.fill_rate else float(prices(problem, review) @ figures[:, 0])
    return replace(like, figures=figures, cost=cost)


def _as_special_case(found: Solution, policy: Policy, step: float, least: float) -> Solution | None:
    """The simplest policy's solution as one of `policy`, which then orders after every sale."""
    measures = found.measures
    if measures.policy != OrderUpTo.name:
        return found if measures.policy == policy.name else None
    if least and policy is not MinMax:  # nothing is stocked, and no lot says that
        return found
    return _named(found, policy, measures.order_up_to, step)


def _named(found: Solution, policy: Policy, top: float, gap: float) -> Solution:
    return replace(found, measures=replace(found.measures, **policy.described(top, gap)))
