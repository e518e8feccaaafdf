"""How the policies that the models choose stand against the item's plan."""

from collections.abc import Mapping
from dataclasses import dataclass

from core.model.exact import Exact
from core.model.order_up_to import OrderUpTo
from core.model.problem import Measures
from core.model.search.any_policy import price_rule
from core.model.search.one_item import price
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.progress import Progress, counted, silent

_SAME_SERVICE, _SAME_SHORTFALL = 0.001, 0.1


@dataclass(frozen=True, eq=False)
class Standing:
    """What the `plan` and each model's policy would `real`ly do.

    All are priced exactly, on the plan's demand, and with lost sales if the item has them.
    """

    catalogue: Catalogue
    row: ItemPlan
    plan: Measures
    real: dict[str, Measures]

    def is_plan(self, policy: Measures) -> bool:
        return same_policy(policy, self.plan)

    def excess(self, policy: Measures) -> float | None:
        """Cost over the plan's, as a share. None where the two cannot be compared: a target leaves
        shortage out of the cost, so both must then reach it, or serve alike."""
        rates, target = (policy.fill_rate, self.plan.fill_rate), self.row.target
        fair = target is None or min(rates) >= target - 1e-6 or same_service(*rates)
        if not (fair and self.plan.total_cost):
            return None
        return policy.total_cost / self.plan.total_cost - 1


def same_service(one: float, other: float) -> bool:
    """Judged by what goes short: 99.5% is far from 99%, but 80.5% is near 80%."""
    return abs(one - other) <= max(_SAME_SERVICE, _SAME_SHORTFALL * (1 - max(one, other)))


def same_policy(one: Measures, other: Measures) -> bool:
    def numbers(policy: Measures) -> tuple[float | None, ...]:
        steps = (policy.reorder_point, policy.lot_size) if policy.has_minimum else ()
        return policy.order_up_to, policy.review_period, *steps

    return numbers(one) == numbers(other)


def standing_of(
    catalogue: Catalogue,
    row: ItemPlan,
    chosen: Mapping[str, Measures],
    progress: Progress = silent,
) -> Standing:
    """`chosen` holds an order-up-to policy for each model, by its name."""
    problem, plan = problem_of(catalogue, row), row.measures
    if catalogue.settings.model is not Exact:  # its figures are then only that model's prediction
        plan = price(problem, plan.order_up_to, plan.review_period).measures
    priced = {} if plan.has_minimum else {(plan.order_up_to, plan.review_period): plan}
    real = {}
    for name in counted(list(chosen), "Pricing the models", progress):
        key = level, review = chosen[name].order_up_to, chosen[name].review_period
        if key not in priced:
            priced[key] = price_rule(problem, OrderUpTo(level), review, row.terms.lost).measures
        real[name] = priced[key]
    return Standing(catalogue, row, plan, real)
