"""A policy's figures at every top level, and the best level among them."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import Demand
from core.model.order_up_to import OrderUpTo, Policy
from core.model.problem import Measures, Practice, Problem
from core.model.review_cycle import ON_HAND, ORDERS, OVER, RISK, SHORT, ReviewCycle, prices
from core.model.search.one_item import Solution
from core.model.search.table_growth import round_unit
from core.model.stock_left import value_at

_MOST_CELLS = 1 << 16
_MOST_PACK_CELLS = 1000
TIE = 1e-9


def on_common_step(problem: Problem, *amounts: float) -> Problem:
    """With a step fine enough for `amounts`, such as a pack of 2.5 where demand is whole."""
    demand: Demand = problem.demand
    steps = (demand.step / parts for parts in (1, 2, 4, 5, 10, 20, 100, 1000))
    whole = (s for s in steps if all(abs(a / s - round(a / s)) < 1e-6 for a in amounts))
    step = next(whole, demand.step / 1000)
    return problem if step == demand.step else replace(problem, demand=replace(demand, step=step))


def cycle_up_to(problem: Problem, review: int, reach: float, pack: float = 0) -> ReviewCycle:
    """In the demand's own step if that fits, or else in a round unit or a part of a pack."""
    unit, least = problem.demand.step, max(reach / _MOST_CELLS, pack / _MOST_PACK_CELLS)
    if least > unit:
        unit = round_unit(least, upward=True)
        unit = pack / (pack // unit) if pack > unit else unit
    return ReviewCycle(problem, review, max(math.ceil(reach / unit) + 3, 16), unit)


def allowed_costs(cycle: ReviewCycle, figures: Floats, lowest: Ints) -> Floats:
    """[gap, cell]. Infinite below a gap's `lowest` cell, above the ceiling or short of target."""
    problem, cells = cycle.problem, np.arange(cycle.cells)
    ruled_out = cells < lowest[:, None]
    # The last cell has no stock-out probability, which is read from the next.
    ruled_out |= cells > min(problem.ceiling / cycle.unit + 1e-6, cycle.cells - 2)
    if problem.fill_rate is not None:
        tolerated = (1 - problem.fill_rate) * problem.demand.mean * cycle.review
        ruled_out |= figures[SHORT] > tolerated * (1 + TIE) + cycle.noise
    costs = (prices(problem, cycle.review) @ figures.reshape(len(figures), -1)).reshape(
        ruled_out.shape
    )
    return np.where(ruled_out, np.inf, costs)


def first_cheapest(costs: Floats) -> int:
    least = costs.min()
    return int(np.argmax(costs <= least + TIE * abs(least)))


@dataclass(frozen=True, eq=False)
class Candidate:
    """One policy with one `gap`, its `figures` [figure, cell], and the `cell` of its top level.

    `error` is the standard error of the cost, as a share, where lost sales were estimated.
    """

    policy: Policy
    cycle: ReviewCycle
    gap: float
    figures: Floats
    cell: int
    cost: float
    mean_below_top: float = 0.0
    error: float | None = None

    @property
    def top(self) -> float:
        return round(self.cell * self.cycle.unit, 9)

    def at_level(self, top: float) -> "Candidate":
        """With backlog, stock and shortage are linear between two cells."""
        cell = int(top / self.cycle.unit + 1e-6)
        above, figures = max(top - cell * self.cycle.unit, 0), self.figures.copy()
        figures[:RISK, cell] += above / self.cycle.unit * np.diff(figures[:RISK])[:, cell]
        rented = top - self.cycle.problem.capacity
        figures[OVER, cell] = value_at(self.figures[ON_HAND], self.cycle.unit, rented)
        return replace(self, figures=figures, cell=cell, mean_below_top=self.mean_below_top - above)

    @property
    def shortage_price(self) -> float | None:
        """What the levels around the top pay in stock cost for each unit of shortage avoided."""
        cycle = self.cycle
        change = self.figures[:, self.cell + 1] - self.figures[:, max(self.cell - 1, 0)]
        paid = prices(cycle.problem, cycle.review)[[ON_HAND, OVER]] @ change[[ON_HAND, OVER]]
        avoided = -change.item(SHORT)
        return float(paid) * cycle.review / avoided if avoided > 10 * cycle.noise else None

    def solution(self, practice: Practice) -> Solution:
        problem, review, unit = self.cycle.problem, self.cycle.review, self.cycle.unit
        costs, mean, figures = (
            problem.costs,
            problem.demand.mean,
            self.figures[:, self.cell].tolist(),
        )
        on_hand, over, short = figures[ON_HAND], figures[OVER], figures[SHORT]
        end_on_hand = max(on_hand - mean + short / review, 0)
        demanded = self.mean_below_top + mean * (problem.lead_time.mean + (review + 1) / 2)
        owed = end_on_hand - self.top + demanded
        parts: dict[str, Any] = {
            "ordering_cost": costs.order * figures[ORDERS] / review,
            "holding_cost": costs.holding * (on_hand - over),
            "overflow_cost": costs.overflow * over,
            "shortage_cost": costs.shortage * short / review,
        }
        total = math.fsum(parts.values())
        measures = Measures(
            **self.policy.described(self.top, self.gap),
            review_period=review,
            on_hand=on_hand,
            over_storage=over,
            shortage_per_cycle=short,
            stockout_probability=min(figures[RISK], 1.0),
            fill_rate=max(round(1 - short / (mean * review), 12), 0.0) if mean else 1.0,
            orders_per_period=figures[ORDERS] / review,
            end_on_hand=end_on_hand,
            end_backlog=0.0 if practice.lost or owed < 10 * self.cycle.noise else owed,
            total_cost=total,
            **parts,
        )
        coarse = unit > problem.demand.step
        return Solution(
            measures,
            unit,
            cost_error=costs.overflow * unit / (total or math.inf) if coarse else None,
            implied_shortage_cost=None if problem.fill_rate is None else self.shortage_price,
            sampling_error=self.error,
        )


def with_backlog(policy: Policy, cycle: ReviewCycle, gap: float, pack: float) -> Candidate:
    """The best level for one gap. Its cost is infinite if the table has none that is allowed."""
    gaps = np.array([max(round(gap / cycle.unit), 1)])
    positions = policy.positions(cycle, gaps, round(pack / cycle.unit))
    figures = cycle.figures(positions)
    costs = allowed_costs(cycle, figures, gaps * (policy is not OrderUpTo))[0]
    cell = first_cheapest(costs) if np.isfinite(costs.min()) else cycle.cells - 2
    below = positions.chances[0] @ np.arange(positions.chances.shape[2])
    return Candidate(
        policy=policy,
        cycle=cycle,
        gap=gap,
        figures=figures[:, 0],
        cell=cell,
        cost=costs.item(cell),
        mean_below_top=float((cycle.weights * below).sum()) * cycle.unit,
    )
