"""An item whose level the user has set."""

from core.model.min_max import MinMax
from core.model.models import rule_of
from core.model.order_up_to import OrderUpTo
from core.model.problem import Problem
from core.model.search.any_policy import price_rule
from core.model.search.one_item import Solution
from core.planning.terms import Terms


def at_own_level(problem: Problem, terms: Terms, planned: Solution, level: float) -> Solution:
    """The planned policy, moved to `level`. A minimum keeps its distance, where that fits."""
    measures, rule = planned.measures, OrderUpTo(level)
    if measures.has_minimum and level >= max(terms.least_order, problem.demand.step):
        usual = rule_of(measures, terms.pack_size)
        policy = type(usual) if usual.gap <= level else MinMax
        rule = policy(level, min(float(usual.gap), level), usual.pack)
    return price_rule(problem, rule, measures.review_period, terms.lost)
