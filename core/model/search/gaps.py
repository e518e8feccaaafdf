"""The best gap (S - s, or the lot) and top level at one review period, if customers wait."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Ints
from core.model.min_max import MinMax
from core.model.order_up_to import Policy
from core.model.problem import Practice, Problem
from core.model.review_cycle import ReviewCycle
from core.model.search.effort import Effort
from core.model.search.level_curves import (
    Candidate,
    allowed_costs,
    cycle_up_to,
    first_cheapest,
    with_backlog,
)

_LONGEST_LOT = 730  # periods of demand, where holding costs next to nothing
_FEWEST_GAPS = 6
_SAME_GAP = 1.001
_WIDE_GAP = 0.5  # as a share of the level
_STEADY_ENTRIES = 1 << 15
_MOST_WIDENINGS = 12


def economic_lot(problem: Problem) -> float:
    """The economic order quantity."""
    costs, mean = problem.costs, problem.demand.mean
    lot = math.sqrt(2 * costs.order * mean / costs.holding) if costs.holding else math.inf
    return min(lot, _LONGEST_LOT * mean) if costs.order else 0.0


def allowed_gap(practice: Practice, unit: float, wanted: float) -> float:
    """The nearest that is whole packs, or whole units, and no less than the smallest order."""
    grain = practice.pack or unit
    return round(max(round(wanted / grain), math.ceil(practice.least / grain - 1e-9), 1) * grain, 9)


def best_gaps(
    problem: Problem,
    review: int,
    policies: list[Policy],
    practice: Practice,
    level: float,
    effort: Effort,
) -> list[Candidate]:
    """Each policy's best, from one table. `level` is about the best order-up-to level."""
    demand = problem.demand
    widest = 2 * economic_lot(problem) / max(problem.fill_rate or 1, 0.3)
    widest += 2 * practice.least + 2 * demand.step
    if demand.mean * review < widest < demand.steadiness * review**2 * demand.mean / 4:
        # Orders come a whole number of reviews apart, and each number is a dip in the cost.
        effort = replace(effort, entries=max(effort.entries, _STEADY_ENTRIES), gap_ratio=1.0)
    if effort.is_thorough:
        widest += widest / 2 + 2 * demand.mean * review + 2 * math.sqrt(demand.variance * review)
    reach = max(level, demand.mean * (problem.lead_time.mean + review)) + widest
    if len(demand.weights) > 1 and MinMax in policies:
        # A wide gap lets stock run down in the slow scenarios, which can make a second dip.
        widest = max(widest, _WIDE_GAP * level)
        reach += _WIDE_GAP * level / 3
    for _ in range(_MOST_WIDENINGS):
        cycle = cycle_up_to(problem, review, min(reach, problem.ceiling), practice.pack)
        found = [_best_gap(policy, cycle, practice, widest, effort) for policy in policies]
        wider = any(best.gap > 0.85 * widest for best in found)
        wider &= widest < min(_LONGEST_LOT * demand.mean, problem.ceiling)
        higher = any(best.cell >= cycle.cells - 2 for best in found) and reach < problem.ceiling
        if not (wider or higher):
            break
        reach, widest = reach * (1 + higher) + widest * wider, widest * (1 + wider)
    return found


def _best_gap(
    policy: Policy, cycle: ReviewCycle, practice: Practice, widest: float, effort: Effort
) -> Candidate:
    unit, pack = cycle.unit, round(practice.pack / cycle.unit)
    grain = max(pack, 1)
    low = max(math.ceil(practice.least / unit / grain - 1e-9), 1)
    high = max(int(min(widest / unit, cycle.cells - 2) / grain), low)
    count = max(effort.entries // (cycle.cells * len(cycle.weights)), _FEWEST_GAPS)
    best = (math.inf, low)
    while high * grain < cycle.cells:
        tried = _spread(low, high, count)
        gaps = tried * grain
        figures = cycle.figures(policy.positions(cycle, gaps, pack), with_risk=False)
        costs = allowed_costs(cycle, figures, gaps).min(axis=1)
        if not np.isfinite(costs.min()):
            break
        at = first_cheapest(costs)
        best = min(best, (costs.item(at), tried.item(at)))
        low, high = tried.item(max(at - 1, 0)), tried.item(min(at + 1, len(tried) - 1))
        if np.diff(tried).max(initial=0) <= 1 or high <= low * max(effort.gap_ratio**2, _SAME_GAP):
            break
    gap = allowed_gap(practice, unit, best[1] * grain * unit)
    return with_backlog(policy, cycle, gap, practice.pack)


def _spread(low: int, high: int, count: int) -> Ints:
    """At most `count` whole numbers from `low` to `high`, closer together at the low end."""
    if high - low < count:
        return np.arange(low, high + 1)
    roots = low**0.5 + (high**0.5 - low**0.5) / (count - 1) * np.arange(count)
    return np.unique(np.round(roots**2).astype(np.int64))
