"""First guesses at how large a table an item needs. They affect speed only.

The factors were tuned on the daily sales of an online retailer, as they were and as forecast.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from core.model.cost_table import Model
from core.model.distribution import Demand
from core.model.exact import Exact
from core.model.problem import Problem

_FEWEST_DAYS = 4


def first_table(
    problem: Problem, reviews: Sequence[int], model: Model, every_review: bool
) -> tuple[int, float]:
    """How many of `reviews` to begin with, and up to what level."""
    demand, lead_time, costs = problem.demand, problem.lead_time, problem.costs
    mean = demand.mean
    if not mean:
        return len(reviews), 0
    holding = (costs.holding + costs.overflow) / 2 if problem.capacity < math.inf else costs.holding
    review: float = reviews[-1]
    if holding and not every_review:
        review = min(max(_likely_review(problem, model, holding), reviews[0]), review)

    days = lead_time.mean + review
    rare, variance = _tail(problem, holding)
    busy = mean if problem.fill_rate is None else _busy_mean(demand, problem.fill_rate)
    spread = math.sqrt(variance * days + busy**2 * lead_time.variance)
    reach = min(busy * days + 2 * spread + 0.9 * rare, problem.ceiling)
    if every_review:
        return len(reviews), reach

    if model is not Exact or len(demand.weights) > 1 or problem.fill_rate is not None:
        # Only the floor of a steady demand rules long review periods out.
        longest = review + 2 * (reach / mean - lead_time.mean)
    else:
        longest = 2.5 * review
    return count_up_to(reviews, longest), reach


def count_up_to(reviews: Sequence[int], longest: float) -> int:
    """How many of `reviews` cover `longest`, rounded up so that like items get the same count."""
    days = max(1 << math.ceil(math.log2(min(max(longest, 1), reviews[-1]))), _FEWEST_DAYS)
    return max(bisect_right(reviews, days), 1)


def _likely_review(problem: Problem, model: Model, holding: float) -> float:
    """The economic order interval, or 1 where most reviews would find nothing to order."""
    demand = problem.demand
    squared = 2 * problem.costs.order / (holding * demand.mean)
    if model is Exact and squared * (1 - demand.zero_chances.item(0)) ** 2 < 4:
        return 1
    return 0.7 * math.sqrt(squared)


def _busy_mean(demand: Demand, target: float) -> float:
    """The mean of the busiest scenario that the target cannot leave unserved."""
    spare = (1 - target) * demand.mean
    scenarios = zip(demand.scenario_means.tolist(), demand.weights.tolist(), strict=True)
    for mean, weight in sorted(scenarios, reverse=True):
        if (spare := spare - mean * weight) < 0:
            return max(mean, demand.mean)
    return demand.mean


def _tail(problem: Problem, holding: float) -> tuple[float, float]:
    """The largest demand of a period that is worth covering, and the variance up to it."""
    demand = problem.demand
    values, chances = demand.values.ravel(), (demand.chances * demand.weights[:, None]).ravel()
    order = values.argsort(kind="stable")
    values, chances = values[order], chances[order]
    below = chances.cumsum()
    if problem.fill_rate is not None:
        served = (values * chances).cumsum() + values * (1 - below)
        rare = float(np.interp((1 - 0.6 * (1 - problem.fill_rate)) * demand.mean, served, values))
    else:
        risk = 0.3 * holding / problem.costs.shortage if problem.costs.shortage else 1
        rare = values.item(min(int(below.searchsorted(1 - max(risk, 1e-6))), len(values) - 1))
    return rare, float((np.minimum(values, rare) - demand.mean) ** 2 @ chances)
