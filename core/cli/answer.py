"""What a command has to say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from core.model.problem import Measures
from core.model.search.one_item import Solution
from core.report.content import Block

MEASURES = (
    *("order_up_to", "review_period", "on_hand", "over_storage", "shortage_per_cycle"),
    *("stockout_probability", "fill_rate", "total_cost"),
)
_COSTS = ("ordering_cost", "holding_cost", "overflow_cost", "shortage_cost")
_WHERE_THEY_APPLY = ("implied_shortage_cost", "order_up_to_cost", "sampling_error")

Json = dict[str, object]


@dataclass(frozen=True)
class Answer:
    """Only the form that was asked for is built."""

    json: Callable[[], Json]
    tables: Callable[[], Sequence[Block]]
    notes: Sequence[str]


def quantity(units: float) -> float | int:
    """Whole units are JSON integers."""
    return int(units) if float(units).is_integer() else units


def measures_json(measures: Measures) -> Json:
    values = {key: getattr(measures, key) for key in MEASURES}
    return values | policy_json(measures)


def policy_json(measures: Measures) -> Json:
    point, lot = measures.reorder_point, measures.lot_size
    return {
        "order_up_to": quantity(measures.order_up_to),
        "review_period": measures.review_period,
        "policy": measures.policy,
        "reorder_point": None if point is None else quantity(point),
        "lot_size": None if lot is None else quantity(lot),
    }


def solution_json(solution: Solution) -> Json:
    measures = solution.measures
    values = measures_json(measures)
    values["costs"] = {key.removesuffix("_cost"): getattr(measures, key) for key in _COSTS}
    further = {key: getattr(solution, key) for key in _WHERE_THEY_APPLY}
    return values | {key: value for key, value in further.items() if value is not None}
