"""One item's inventory problem, and the measures of a policy for it."""

import math
from dataclasses import dataclass

from core.model.distribution import Demand, LeadTime


@dataclass(frozen=True)
class Costs:
    """Per order (C_P), per unit held a period (C_H), per unit short (C_S), and per unit held a
    period in rented space (C_O, which includes C_H and is never below it)."""

    order: float
    holding: float
    shortage: float
    overflow: float

    @property
    def surcharge(self) -> float:
        """What rented space costs on top of own space."""
        return self.overflow - self.holding


@dataclass(frozen=True, eq=False)
class Problem:
    """All that decides an item's policy. `capacity` is own space in units (W).

    With a `fill_rate` target, only policies that reach it count, and `costs.shortage` is 0. No
    level above `ceiling` counts, and a target that it puts out of reach gives way to it. A ceiling
    belongs to one review period, so a problem that has one is solved for that period alone.
    """

    demand: Demand
    lead_time: LeadTime
    costs: Costs
    capacity: float = math.inf
    fill_rate: float | None = None
    ceiling: float = math.inf


@dataclass(frozen=True, kw_only=True)
class Practice:
    """How an item is ordered and sold, where that goes beyond the paper.

    `policy` names one, or is "best". Unmet demand is `lost`, or else waits. Orders are whole
    multiples of `pack` and no smaller than `least`, each 0 where there is no such limit.
    """

    policy: str = "order-up-to"
    lost: bool = False
    pack: float = 0.0
    least: float = 0.0

    @property
    def is_papers(self) -> bool:
        return self.policy == "order-up-to" and not self.lost


@dataclass(frozen=True, kw_only=True)
class Measures:
    """What a policy is expected to do. Stock is in units, and costs are per period.

    `on_hand` includes `over_storage`. `holding_cost` prices the units in own space and
    `overflow_cost` those in rented space, so the four costs add up to `total_cost`. A cycle is one
    review period, whether or not it brings an order. `order_up_to` is the highest inventory
    position under any `policy`.
    """

    order_up_to: float
    review_period: int
    on_hand: float
    over_storage: float
    shortage_per_cycle: float
    stockout_probability: float
    fill_rate: float
    orders_per_period: float
    end_on_hand: float
    end_backlog: float
    ordering_cost: float
    holding_cost: float
    overflow_cost: float
    shortage_cost: float
    total_cost: float
    policy: str = "order-up-to"
    reorder_point: float | None = None
    lot_size: float | None = None

    @property
    def has_minimum(self) -> bool:
        """Whether stock is held, and an order waits until it is down to the reorder point."""
        return self.reorder_point is not None and self.order_up_to > 0
