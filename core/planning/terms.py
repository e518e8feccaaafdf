"""The costs, lead time and limits that apply to one item."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from core.errors import InputError
from core.model.distribution import LeadTime
from core.model.problem import Costs
from core.planning.settings import Settings, check_overflow_cost, parsed
from core.project.fields import FIELDS, MAX_LEAD_TIME, STOCK_FIELDS
from core.project.parsing import Chances
from core.project.periods import count_of
from core.project.tables import ObservedLeadTime

_LEAD_BASIS = {"item": "of this item", "supplier": "of its supplier", "all": "of all suppliers"}
_ORDER_FIELDS = (*STOCK_FIELDS, "pack_size", "minimum_order")

_lead_time = lru_cache(maxsize=4096)(LeadTime.of)


@dataclass(frozen=True, slots=True)
class Stock:
    """Units now. Negative `on_hand` is backlog."""

    on_hand: float
    on_order: float
    backlog: float

    @property
    def net(self) -> float:
        return self.on_hand - self.backlog

    @property
    def position(self) -> float:
        return self.net + self.on_order


class Terms(NamedTuple):
    """`pack_size` and `minimum_order` are 0 where there is none; `stock` is None if unknown.

    `paper_defaults` names the fields for which the item still uses the paper's example values.
    """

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
    stock: Stock | None
    last_review: date | None
    current_level: float | None
    current_review: int | None
    description: str
    supplier: str
    paper_defaults: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def in_stock(self) -> bool | None:
        return self.stock.net > 0 if self.stock else None


def paper_defaults(terms: Iterable[Terms]) -> list[str]:
    """The fields for which any of the items uses the paper's example value."""
    return list(dict.fromkeys(name for own in terms for name in own.paper_defaults))


class _Values:
    """An item's own values, in front of the settings."""

    def __init__(self, own: Mapping[str, str], settings: Settings) -> None:
        self.own, self.settings = own, settings
        self.notes: list[str] = []
        self.unreadable: set[str] = set()

    def needed(self, name: str) -> Any:
        """A value that the policy rests on. Raises InputError if it cannot be read."""
        if name in self.own:
            return parsed(name, self.own[name])
        return None if FIELDS[name].scope == "item" else self.settings[name]

    def optional(self, name: str) -> Any:
        """A value that the policy can do without. If it cannot be read, it is noted and None."""
        try:
            return self.needed(name)
        except InputError as error:
            self.notes.append(str(error))
            self.unreadable.add(name)
            return None

    def given(self, name: str) -> bool:
        return name in self.own or name in self.settings.typed


def terms_for(
    own: Mapping[str, str],
    settings: Settings,
    abc_class: str = "A",
    periods_per_year: float = 365,
    observed: ObservedLeadTime | None = None,
) -> Terms:
    """Raises InputError if the item cannot be planned on these values."""
    values = _Values(own, settings)
    by_rate = settings["holding_rate"] is not None and "holding_cost" not in own
    unit_cost = values.needed("unit_cost") if by_rate else values.optional("unit_cost")
    holding = values.needed("holding_cost")
    if by_rate and unit_cost:
        holding = unit_cost * settings["holding_rate"] / periods_per_year
    elif by_rate:
        values.notes.append(f"No unit cost, so the holding cost is {holding:g} a period.")

    capacity = values.needed("capacity")
    own_capacity = "capacity" in own and math.isfinite(capacity)
    if capacity is None or (settings.shares_space and not own_capacity):
        capacity = math.inf
    rent = values.needed("overflow_cost")
    overflow = rent.amount * holding if rent.times_holding else rent.amount
    if "overflow_cost" in own or math.isfinite(capacity) or settings.shares_space:
        check_overflow_cost(overflow, holding)

    targets = values.needed("fill_rate")
    shortage = 0.0 if targets else values.needed("shortage_cost")
    chances, source = _lead_chances(values, observed)
    lead_time = _lead_time(chances)
    settled = {
        "order_cost": False,
        "holding_cost": bool(by_rate and unit_cost),
        "shortage_cost": bool(targets),
        "lead_time": observed is not None,
    }
    on_hand, on_order, backlog, pack_size, minimum_order = map(values.optional, _ORDER_FIELDS)
    stock = None
    if on_hand is not None and values.unreadable.isdisjoint(_ORDER_FIELDS):
        stock = Stock(on_hand, on_order or 0.0, backlog or 0.0)
        if on_hand < 0 < stock.backlog:
            values.notes.append("Negative stock and backlog are both counted as owed: check that.")
    return Terms(
        costs=Costs(values.needed("order_cost"), holding, shortage, max(overflow, holding)),
        lead_time=lead_time,
        lead_time_source=source,
        capacity=capacity,
        own_capacity=own_capacity,
        reviews=values.needed("review_period") or settings.model.default_reviews(lead_time),
        reviews_given=values.given("review_period"),
        fill_rate=targets[abc_class] if targets else None,
        own_target="fill_rate" in own,
        volume=_volume(values),
        unit_cost=unit_cost,
        pack_size=pack_size or 0.0,
        minimum_order=minimum_order or 0.0,
        stock=stock,
        last_review=values.optional("last_review"),
        current_level=values.optional("current_level"),
        current_review=values.optional("current_review"),
        description=own.get("description", ""),
        supplier=own.get("supplier", "").strip(),
        paper_defaults=tuple(n for n, done in settled.items() if not (done or values.given(n))),
        notes=tuple(values.notes),
    )


def _lead_chances(values: _Values, observed: ObservedLeadTime | None) -> tuple[Chances, str]:
    if "lead_time" in values.own:
        return values.needed("lead_time"), "item's own"
    if observed is None:
        return values.needed("lead_time"), "setting"
    if observed.chances[-1][0] > MAX_LEAD_TIME:
        raise InputError(
            f"The receipts give a lead time of over {MAX_LEAD_TIME:,} periods. Check their dates, "
            "or type this item's lead time.",
            "lead_time",
        )
    return observed.chances, f"{count_of(observed.orders, 'order')} {_LEAD_BASIS[observed.basis]}"


def _volume(values: _Values) -> float:
    if not values.settings.shares_space:
        return 1.0
    volume: float | None = values.needed("volume")
    if volume is None and values.settings["space_unit"] != "units":
        raise InputError("It has no volume, so it cannot share the warehouse. Give it one.")
    return volume or 1.0
