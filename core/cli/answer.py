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
    return values | {"order_up_to": quantity(measures.order_up_to)}


def solution_json(solution: Solution) -> Json:
    measures = solution.measures
    values = measures_json(measures)
    values["costs"] = {key.removesuffix("_cost"): getattr(measures, key) for key in _COSTS}
    if solution.implied_shortage_cost is not None:
        values["implied_shortage_cost"] = solution.implied_shortage_cost
    return values
