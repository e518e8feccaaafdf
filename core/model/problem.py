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
class Measures:
    """What a policy is expected to do. Stock is in units, and costs are per period.

    `on_hand` includes `over_storage`. `holding_cost` prices the units in own space and
    `overflow_cost` those in rented space, so the four costs add up to `total_cost`.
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
