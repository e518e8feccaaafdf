"""The paper's equations and a warehouse as plain loops, sharing nothing with the engine."""

import math
from collections import defaultdict
from functools import cache

from hypothesis import strategies as st

from core.model.distribution import Demand, LeadTime
from core.model.problem import Costs, Problem

PAPER_DEMAND = ((0, 0.2), (1, 0.2), (2, 0.2), (4, 0.2), (6, 0.2))
PAPER_LEAD = ((1, 0.7), (2, 0.2), (3, 0.1))
PAPER_COSTS = Costs(0.2, 0.0119, 8, 0.0476)


def problem(demand=PAPER_DEMAND, lead=PAPER_LEAD, costs=PAPER_COSTS, capacity=math.inf, **more):
    return Problem(Demand.of(demand), LeadTime.of(lead), costs, capacity, **more)


def tables(largest, size):
    """Small (value, probability) tables."""
    counts = st.dictionaries(st.integers(0, largest), st.integers(1, 9), min_size=1, max_size=size)
    return counts.map(lambda c: tuple((v, n / sum(c.values())) for v, n in sorted(c.items())))


demands = tables(9, 4).filter(lambda table: table[-1][0] > 0)
leads = tables(4, 3)
capacities = st.sampled_from([0, 3, 7.5, 20, math.inf])
costs = st.builds(
    lambda order, holding, shortage, ratio: Costs(order, holding, shortage, holding * ratio),
    st.sampled_from([0, 0.2, 5]),
    st.sampled_from([0.0119, 0.3]),
    st.sampled_from([0.05, 1, 8, 200]),
    st.sampled_from([1, 2, 10]),
)


@cache
def total_of(demand, periods):
    if periods == 0:
        return {0: 1.0}
    total = defaultdict(float)
    for before, chance in total_of(demand, periods - 1).items():
        for value, probability in demand:
            total[before + value] += chance * probability
    return total


@cache
def left(demand, periods, level):
    return sum((level - y) * p for y, p in total_of(demand, periods).items() if y < level)


@cache
def beyond(demand, lead, periods, level):
    """Eqs. 1-3: the probability and the mean of demand above `level` in L + `periods`."""
    pairs = [(x, f * p) for n, f in lead for x, p in total_of(demand, n + periods).items()]
    over = [(x - level, p) for x, p in pairs if x > level + 1e-9]
    return sum(p for _, p in over), sum(x * p for x, p in over)


def day_by_day(demand, lead, level, review):
    """Eqs. 11-14, literally: (P_i, E_OH(i)) for each day i."""
    shortest, longest = lead[0][0], lead[-1][0]
    days = []
    for i in range(1, review + longest - shortest + 1):
        a = {l1: f1 * sum(f2 for l2, f2 in lead if l2 >= i + l1 - review) for l1, f1 in lead}
        b = sum(a.values())
        days.append((b / review, sum(a[l1] / b * left(demand, l1 + i - 1, level) for l1 in a)))
    return days


def triangle(mean, lead, level, review, capacity):
    """Eq. 5."""
    gamma = level - capacity - mean * lead
    omega = max(0, gamma + mean)
    if omega / mean <= review + 1e-9:
        return max(0, gamma) * omega / mean / 2 / review
    return gamma - mean * review / 2


def measures(model, demand, lead, costs, capacity, level, review):
    mean, mean_lead = (sum(v * p for v, p in table) for table in (demand, lead))
    if model in ("mb", "emb"):
        on_hand = level - mean * mean_lead - mean * review / 2
        each = lead if model == "emb" else [(mean_lead, 1)]
        over = sum(f * triangle(mean, n, level, review, capacity) for n, f in each)
    else:
        on_hand, over = (
            sum(f * left(demand, n + j, top) for n, f in lead for j in range(review)) / review
            for top in (level, level - capacity)
        )
    risk, short = beyond(demand, lead, review, level)
    orders = 1 / review
    if model == "exact":
        short -= beyond(demand, lead, 0, level)[1]
        orders *= 1 - total_of(demand, review).get(0, 0)
    cost = costs.order * orders + costs.holding * on_hand + costs.shortage * short / review
    return {
        "on_hand": on_hand,
        "over_storage": over,
        "shortage_per_cycle": short,
        "stockout_probability": risk,
        "fill_rate": max(0, 1 - short / (mean * review)),
        "total_cost": cost + (costs.overflow - costs.holding) * over,
    }


def best_for(model, demand, lead, costs, capacity, review, target=0):
    """(cost, S) by trying every S."""
    lowest = 0 if model == "exact" else demand[0][0] * (lead[0][0] + review)
    best = (math.inf, None)
    for level in range(lowest, demand[-1][0] * (lead[-1][0] + review) + 1):
        found = measures(model, demand, lead, costs, capacity, level, review)
        if found["fill_rate"] >= target - 1e-12 and found["total_cost"] < best[0] - 1e-11:
            best = (found["total_cost"], level)
    return best


def best(model, demand, lead, costs, capacity, reviews, target=0, stop_early=False):
    """(cost, S, T) by trying every S and T, or by the paper's Steps 0-5."""
    found = (math.inf, None, None)
    for review in reviews:
        cost, level = best_for(model, demand, lead, costs, capacity, review, target)
        if cost < found[0] - 1e-11:
            found = (cost, level, review)
        elif stop_early:
            break
    return found


def warehouse(demand, lead_times, level, review, rounding=None):
    """One period at a time: net stock at each count, orders, and backlog before each delivery."""
    net = position = level
    pipeline, counted, orders, backlogs = [], [], [], []
    for period, asked in enumerate(demand):
        if period % review == 0 and len(orders) < len(lead_times):
            quantity = rounding(level - position) if rounding else level - position
            pipeline.append((period + lead_times[len(orders)], quantity))
            orders.append(quantity)
            position += quantity
        while pipeline and pipeline[0][0] == period:
            backlogs.append(max(-net, 0))
            net += pipeline.pop(0)[1]
        counted.append(net)
        net -= asked
        position -= asked
    return counted, orders, backlogs
