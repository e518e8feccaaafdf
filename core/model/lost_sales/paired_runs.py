"""Lost sales, estimated: the same sampled demand is run twice, once lost and once backlogged.

The backlog figures are known exactly, so only the difference between the twins is left to chance.
That is far smaller and steadier than the figures themselves. Draws are seeded, and the same for
every policy at one review period. Nothing here is shared with the simulator, which checks it.
"""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import Demand, LeadTime
from core.model.order_up_to import OrderUpTo, Policy
from core.model.problem import Problem
from core.model.review_cycle import FIGURES, ON_HAND, ORDERS, OVER, RISK, SHORT

_FEWEST_RUNS = 32
_MOST_AT_ONCE = 1 << 19  # periods
_WARM_UP, _COUNTED = 3, 6  # times the longer of a lead time with its review and a lot's life
_LONGEST_LOT = 300  # reviews


def paired_runs(
    problem: Problem,
    review: int,
    policy: Policy,
    tops: Floats,
    gap: float,
    pack: float,
    periods: int,
) -> tuple[Floats, Floats]:
    """[figure, lost or backlog, top, run] over about `periods`, and each run's weight."""
    demand, lead_time = problem.demand, problem.lead_time
    lot = min(gap / (demand.mean * review), _LONGEST_LOT)
    span = max(lead_time.longest / review + 1, lot)
    warm_up, counted = math.ceil(_WARM_UP * span), math.ceil(_COUNTED * span)
    length = (warm_up + counted + 1) * review + lead_time.longest
    runs = max(periods // length, _FEWEST_RUNS)
    batches = math.ceil(runs / max(_MOST_AT_ONCE // length, _FEWEST_RUNS))
    rule = policy(np.tile(tops, 2)[:, None], gap, pack)
    # Tapered, so that a stock that goes round in a steady cycle is counted evenly.
    taper = np.minimum(np.arange(counted, 0, -1), np.arange(1, counted + 1)).clip(max=span)
    figures, weights = [], []
    for batch in range(batches):
        random = np.random.default_rng([review, batch])
        taken, weight = _cumulative_demand(demand, length, runs // batches, batch)
        leads = _lead_times(lead_time, review, (warm_up + counted + 1, len(weight)), random)
        cycles = _cycles(problem, review, rule, taken, leads, warm_up, random)
        figures.append(np.einsum("k,fkcr->fcr", taper / taper.sum(), cycles))
        weights.append(weight / batches)
    by_twin = np.concatenate(figures, axis=2).reshape(len(FIGURES), 2, len(tops), -1)
    return by_twin, np.concatenate(weights)


def _cumulative_demand(demand: Demand, length: int, runs: int, batch: int) -> tuple[Floats, Floats]:
    """[period, run]: all demand before that period. Also each run's weight.

    A scenario's runs are dealt from one shuffled pack that holds each value in proportion. Busy
    scenarios get more runs than their weight, since most is lost there.
    """
    interest = demand.weights * (demand.scenario_means + demand.mean / 4)
    counts = np.ceil(interest / interest.sum() * runs - 1e-9).astype(np.int64)
    taken, first = np.zeros((length + 1, int(counts.sum()))), 0
    ends = np.cumsum(demand.chances, axis=1)
    ends = np.floor(ends / ends[:, -1:] * (counts * length)[:, None] + (0.5 + 0.618 * batch) % 1)
    copies = np.diff(ends.astype(np.int64), axis=1, prepend=0)
    for values, times, count in zip(demand.values, copies, counts.tolist(), strict=True):
        order = _shuffle(count * length, batch)
        taken[1:, first : first + count] = values.repeat(times)[order].reshape(length, count)
        first += count
    return np.cumsum(taken, axis=0, out=taken), (demand.weights / counts.clip(1)).repeat(counts)


def _shuffle(size: int, batch: int) -> Ints:
    order = _permutation(size.bit_length(), batch)
    return order[order < size]


@lru_cache(maxsize=16)
def _permutation(bits: int, batch: int) -> Ints:
    return np.random.default_rng([bits, batch]).permutation(1 << bits)


def _lead_times(
    lead_time: LeadTime, review: int, shape: tuple[int, int], random: np.random.Generator
) -> Ints:
    """[review, run]. One that could let orders cross gives way to the last."""
    if len(lead_time.periods) == 1:
        return np.full(shape, lead_time.longest)
    leads = lead_time.periods[np.cumsum(lead_time.chances)[:-1].searchsorted(random.random(shape))]
    if lead_time.longest - lead_time.shortest > review:
        for last, this in pairwise(leads):
            np.copyto(this, last, where=np.abs(this - last) > review)
    return leads


def _cycles(
    problem: Problem,
    review: int,
    rule: OrderUpTo,
    taken: Floats,
    leads: Ints,
    warm_up: int,
    random: np.random.Generator,
) -> Floats:
    """[figure, cycle, twin, run] after the warm-up. The first half of the twins lose sales.

    Between two arrivals stock only falls, so all the sales lost up to a moment are the most by
    which demand has ever run ahead of supply. That needs a step for each review, not each period.
    """
    (reviews, runs), twins, step = leads.shape, len(np.asarray(rule.top)), problem.demand.step
    run, times = np.arange(runs), review * np.arange(reviews)[:, None]
    arrival = times + leads
    at_review, at_arrival = taken[times[:, 0]], taken[arrival, run]
    # Row k + 1 holds all supply with order k, and all sales lost before that order arrives.
    supply, lost = np.zeros((2, reviews + 1, twins, runs))
    supply[0] = rule.top - step * np.floor(random.random(runs) * rule.gap / step)
    loses = (np.arange(twins) < twins // 2)[:, None].astype(float)
    next_review = np.minimum(arrival // review + 1, reviews) * runs + run
    arrived = np.bincount(next_review.ravel(), minlength=(reviews + 1) * runs).reshape(-1, runs)
    places = np.arange(twins * runs).reshape(twins, runs)
    latest = arrived.cumsum(axis=0)[:, None] * places.size + places
    for k in range(reviews):
        so_far = np.maximum(lost.take(latest[k]), at_review[k] - supply.take(latest[k]))
        supply[k + 1] = supply[k] + rule.quantity(supply[k] - at_review[k] + so_far * loses)
        np.maximum(lost[k], at_arrival[k] - supply[k], out=lost[k + 1])

    now = slice(warm_up, -1)
    stock = supply[1:][now] + lost[1:][now] * loses - at_arrival[now, None]
    days, asked = np.diff(arrival, axis=0)[warm_up:], np.diff(at_arrival, axis=0)[warm_up:, None]
    # One day, picked at random, stands for the cycle's stock.
    day = arrival[now] + (random.random(days.shape) * days).astype(np.int64)
    shelf = np.maximum(stock - (taken[day, run] - at_arrival[now])[:, None], 0)
    figures, share = np.empty((len(FIGURES), *stock.shape)), days[:, None] / review
    figures[ON_HAND] = shelf * share
    figures[OVER] = np.maximum(shelf - problem.capacity, 0) * share
    figures[SHORT] = np.maximum(asked - np.maximum(stock, 0), 0)
    figures[ORDERS] = supply[1:][now] - supply[:-1][now] > 1e-6 * step
    figures[RISK] = asked - stock > 1e-6 * step
    return figures
