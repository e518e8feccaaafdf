"""Every model and policy, by the name that settings and results use."""

from core.model.cost_table import Model
from core.model.exact import Exact
from core.model.fixed_lot import FixedLot
from core.model.mean_based import ExtendedMeanBased, MeanBased
from core.model.min_max import MinMax
from core.model.order_up_to import OrderUpTo, Policy
from core.model.period_based import PeriodBased
from core.model.problem import Measures

_ALL: tuple[Model, ...] = (Exact, PeriodBased, ExtendedMeanBased, MeanBased)
MODELS = {model.name: model for model in _ALL}

_SIMPLEST_FIRST: tuple[Policy, ...] = (OrderUpTo, MinMax, FixedLot)
POLICIES = {policy.name: policy for policy in _SIMPLEST_FIRST}


def rule_of(measures: Measures, pack: float = 0.0) -> OrderUpTo:
    """The ordering rule that `measures` are for."""
    top, point = measures.order_up_to, measures.reorder_point
    return POLICIES[measures.policy](top, 0.0 if point is None else round(top - point, 9), pack)
