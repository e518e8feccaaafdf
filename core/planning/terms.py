"""The costs, lead time and limits that apply to one item."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from core.errors import InputError
from core.model.distribution import LeadTime
from core.model.exact import Exact
from core.model.order_up_to import OrderUpTo
from core.model.problem import Costs, Practice
from core.planning.timing import Observed, timing_for
from core.project.fields import PLAN_FIELDS, STOCK_FIELDS, Values
from core.project.periods import Scale

_DAILY = Scale()
_ORDER_FIELDS = (*STOCK_FIELDS, "pack_size", "minimum_order")


@dataclass(frozen=True, slots=True)
class Stock:
    """Units now. Negative `on_hand` is backlog. `reserved` and `unusable` are parts of it."""

    on_hand: float
    reserved: float
    unusable: float
    on_order: float
    backlog: float

    @property
    def net(self) -> float:
        return self.on_hand - self.reserved - self.unusable - self.backlog


class Terms(NamedTuple):
    """`pack_size` and `minimum_order` are 0 where there is none; `stock` is None if unknown.

    Times are in the steps of `scale`, and `costs` are per period as they were given.
    `paper_defaults` names the fields for which the item still uses the paper's example values.
    """

    scale: Scale
    costs: Costs
    lead_time: LeadTime
    lead_time_source: str
    capacity: float
    own_capacity: bool
    reviews: tuple[int, ...]
    reviews_given: bool
    fill_rate: float | None
    own_target: bool
    volume: float
    unit_cost: float | None
    pack_size: float
    minimum_order: float
    minimum_value: float
    policy: str
    lost: bool
    shelf_life: float | None
    discontinued: bool
    successor: str
    stock: Stock | None
    last_review: date | None
    own_level: float | None
    current_level: float | None
    current_review: int | None
    description: str
    supplier: str
    paper_defaults: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def in_stock(self) -> bool | None:
        return self.stock.net > 0 if self.stock else None

    @property
    def step_costs(self) -> Costs:
        """For the engine, which counts in steps: its cost of a step is then that of a period."""
        costs, steps = self.costs, self.scale.steps
        if steps == 1:
            return costs
        return replace(costs, order=costs.order * steps, shortage=costs.shortage * steps)

    @property
    def steps_per_year(self) -> float:
        return self.scale.periods_per_year * self.scale.steps

    @property
    def ended(self) -> bool:
        return self.discontinued or bool(self.successor)

    @property
    def least_order(self) -> float:
        """The smallest order that can be placed, or 0 if any quantity can."""
        if pack := self.pack_size:
            return pack * max(1, math.ceil(round(self.minimum_order / pack, 9)))
        return self.minimum_order

    @property
    def practice(self) -> Practice:
        return Practice(
            policy=self.policy, lost=self.lost, pack=self.pack_size, least=self.least_order
        )


def paper_defaults(terms: Iterable[Terms]) -> list[str]:
    """The fields for which any of the items uses the paper's example value."""
    return list(dict.fromkeys(name for own in terms for name in own.paper_defaults))


def check_settings(settings: Values, one_holding_cost: bool = True, scale: Scale = _DAILY) -> None:
    """Raises InputError. Where items have holding costs of their own, each checks its own rent."""
    for field in PLAN_FIELDS:
        getattr(settings, field.name)
    timing_for(settings, scale, None, None)
    check_practice(settings, settings.policy, settings.unmet)
    rent = settings.overflow_cost
    if one_holding_cost and not rent.times_holding and settings.holding_rate is None:
        _check_rent(rent.amount, settings.holding_cost)


def terms_for(
    values: Values,
    abc_class: str = "A",
    scale: Scale = _DAILY,
    observed: Observed | None = None,
) -> Terms:
    """Raises InputError if a value that the policy rests on cannot be read or used."""
    own, notes = values.own, []

    def optional(name: str) -> Any:
        """A value that the policy can do without. If it cannot be read, it is noted and None."""
        if name in own and own[name].error:
            notes.append(own[name].error)
            return None
        return getattr(values, name)

    rate = None if "holding_cost" in own else values.holding_rate
    unit_cost = optional("unit_cost") if rate is None else values.unit_cost
    holding = values.holding_cost
    if rate is not None and unit_cost:
        holding = unit_cost * rate / scale.periods_per_year
    elif rate is not None and "holding_cost" not in values:
        notes.append(f"No unit cost, so the holding cost is {holding:g} a period.")

    capacity = math.inf if values.capacity is None else values.capacity
    own_capacity = "capacity" in own and math.isfinite(capacity)
    if values.shares_space and not own_capacity:
        capacity = math.inf
    rent = values.overflow_cost
    overflow = rent.amount * holding if rent.times_holding else rent.amount
    if "overflow_cost" in own or math.isfinite(capacity) or values.shares_space:
        _check_rent(overflow, holding)

    targets = values.fill_rate
    shortage = 0.0 if targets else values.shortage_cost
    timing = timing_for(values, scale, observed, optional("shelf_life"))
    scale, current = timing.scale, optional("current_review")
    settled = {
        "order_cost": False,
        "holding_cost": rate is not None and bool(unit_cost),
        "shortage_cost": bool(targets),
        "lead_time": observed is not None,
    }
    policy, unmet = (optional(n) or getattr(Values(values.overall), n) for n in ("policy", "unmet"))
    check_practice(values, policy, unmet)
    noted = len(notes)
    on_hand, *parts, pack_size, minimum_order = map(optional, _ORDER_FIELDS)
    stock = None
    if on_hand is not None and len(notes) == noted:  # an order needs all of these read
        stock = Stock(on_hand, *(part or 0.0 for part in parts))
        if on_hand < 0 < stock.backlog:
            notes.append("Negative stock and backlog are both counted as owed: check that.")
    return Terms(
        costs=Costs(values.order_cost, holding, shortage, max(overflow, holding)),
        scale=scale,
        lead_time=timing.lead_time,
        lead_time_source=timing.source,
        capacity=capacity,
        own_capacity=own_capacity,
        reviews=timing.reviews,
        reviews_given="review_period" in values,
        fill_rate=targets.by_class[abc_class] if targets else None,
        own_target="fill_rate" in own,
        volume=_volume(values),
        unit_cost=unit_cost,
        pack_size=pack_size or 0.0,
        minimum_order=minimum_order or 0.0,
        minimum_value=optional("minimum_order_value") or 0.0,
        shelf_life=timing.shelf_life,
        discontinued=optional("status") == "discontinued",
        successor=values.replaced_by or "",
        policy=policy,
        lost=unmet == "lost",
        stock=stock,
        last_review=optional("last_review"),
        own_level=optional("own_level"),
        current_level=optional("current_level"),
        current_review=current and current.whole_steps(scale),
        description=values.text("description"),
        supplier=values.supplier or "",
        paper_defaults=tuple(
            name for name, done in settled.items() if not (done or name in values)
        ),
        notes=tuple(notes),
    )


def check_practice(values: Values, policy: str, unmet: str) -> None:
    if values.model is not Exact and (policy != OrderUpTo.name or unmet == "lost"):
        raise InputError(
            f"The paper's {values.model.label} model covers only order-up-to with backlog: choose "
            "the Exact model for other policies and for lost sales.",
            "model",
        )
    if values.shares_space and policy != OrderUpTo.name:
        raise InputError(
            "A shared warehouse can be split only for the order-up-to policy: choose that, or "
            "give each item its own space.",
            "policy",
        )


def _check_rent(overflow: float, holding: float) -> None:
    if overflow < holding * (1 - 1e-12):
        raise InputError(
            f"Rented-space cost: {overflow:g} is below the holding cost of {holding:g}. Give the "
            "whole cost of a unit in rented space, not the surcharge alone.",
            "overflow_cost",
        )


def _volume(values: Values) -> float:
    if not values.shares_space:
        return 1.0
    if values.volume is None and values.space_unit != "units":
        raise InputError("It has no volume, so it cannot share the warehouse. Give it one.")
    return values.volume or 1.0
