"""Lost sales, estimated: the same sampled demand is run twice, once lost and once backlogged.

The backlog figures are known exactly, so only the difference between the twins is left to chance.
That is far smaller and steadier than the figures themselves.
"""

import math

import numpy as np

from core.arrays import Floats
from core.model.lost_sales.draws import Timetable, cumulative_demand, evenly, timetable
from core.model.order_up_to import OrderUpTo
from core.model.problem import Problem
from core.model.review_cycle import FIGURES, ON_HAND, ORDERS, OVER, RISK, SHORT

_FEWEST_RUNS, _USUAL_RUNS = 32, 256
_IN_CACHE, _MOST_AT_ONCE = 1 << 15, 1 << 19  # periods
_WARM_UP, _COUNTED = 3, 9  # times the longer of a lead time with its review and a lot's life
_MOST_REVIEWS, _MOST_PERIODS = 300, 9000  # that a run allows for a lot's life or for settling
_MOST_KEPT = 1 << 20  # periods

Draws = dict[tuple[int, int, int], tuple[Floats, Floats]]


def paired_runs(
    problem: Problem, review: int, rule: OrderUpTo, lot: float, periods: int, draws: Draws
) -> tuple[Floats, Floats]:
    """[figure, lost or backlog, top, run] over about `periods`, and each run's weight.

    `rule` has an array of tops. Runs are long enough for orders of `lot`, and rules that are given
    the same `lot` meet the same `draws`, which are kept there for one demand.
    """
    demand, lead_time = problem.demand, problem.lead_time
    cover = lead_time.longest / review + 1
    # Steady demand on a shelf that is often empty repeats its pattern of orders for a long time.
    settling = (cover - 1) * min(demand.steadiness * review / 2, 24)
    slowest = min(
        max(lot / (demand.mean * review), settling), _MOST_REVIEWS, _MOST_PERIODS / review
    )
    span = math.ceil(max(cover, slowest))
    counted, reviews = _COUNTED * span, (_WARM_UP + _COUNTED) * span + 1
    length = reviews * review + lead_time.longest
    at_once = min(max(_IN_CACHE // length, _USUAL_RUNS), min(periods, _MOST_AT_ONCE) // length)
    runs = max(at_once, _FEWEST_RUNS, 2 * len(demand.weights))
    batches = max(round(periods / (runs * length)), 1)
    # Tapered, so that a stock that goes round in a steady cycle is counted evenly.
    taper = np.minimum(np.arange(counted, 0, -1), np.arange(1, counted + 1)).clip(max=span)
    figures, weights = [], []
    for batch in range(batches):
        key = length, runs, batch
        taken, weight = draws.get(key) or cumulative_demand(demand, *key)
        if sum(kept.size for kept, _ in draws.values()) < _MOST_KEPT:
            draws[key] = taken, weight
        times = timetable(tuple(lead_time.pairs), review, reviews, runs, batch)
        start = _start(problem, rule, evenly(runs, batch + batches)[::-1])
        figures.append(_run(problem, review, rule, start, taken, times, taper / taper.sum()))
        weights.append(weight / batches)
    return np.concatenate(figures, axis=3), np.concatenate(weights)


def _start(problem: Problem, rule: OrderUpTo, shares: Floats) -> Floats:
    """[lost or backlog, top, run]: the stock at first, anywhere within the gap."""
    step, grain = problem.demand.step, problem.demand.grain(rule.multiple)
    stock = np.asarray(rule.top)[:, None] - step * np.floor(shares * rule.gap / step)
    return np.stack([np.floor(stock / grain + 1e-6) * grain if grain > step else stock, stock])


def _run(
    problem: Problem,
    review: int,
    rule: OrderUpTo,
    start: Floats,
    taken: Floats,
    times: Timetable,
    taper: Floats,
) -> Floats:
    """[figure, lost or backlog, top, run]: the mean of the last cycles, weighted by `taper`.

    Between two arrivals stock only falls, so all the sales lost up to a moment are the most by
    which demand has ever run ahead of supply. That needs a step for each review, not each period.
    """
    reviews, tops, tiny = len(times.arrival), np.asarray(rule.top), 1e-6 * problem.demand.step
    at_review, at_arrival = taken[::review], taken.take(times.arrival)
    # Row k + 1 holds all supply with order k, and all sales lost before that order arrives.
    supply, lost = np.empty((reviews + 1, *start.shape)), np.zeros((reviews + 1, *start.shape[1:]))
    supply[0], places = start, np.arange(start[0].size).reshape(start[0].shape)
    each = type(rule)(tops[:, None], rule.gap, rule.pack)
    for k in range(reviews):
        latest = times.arrived[k] * places.size
        run_out = at_review[k] - supply.take(2 * latest + places)
        position = supply[k] - at_review[k]
        position[0] += np.maximum(lost.take(latest + places), run_out)
        np.add(supply[k], each.quantity(position), out=supply[k + 1])
        np.maximum(lost[k], at_arrival[k] - supply[k, 0], out=lost[k + 1])

    now, then = slice(-len(taper) - 1, -1), slice(-len(taper), None)
    stock = supply[now] - at_arrival[now, None, None]
    stock[:, 0] += lost[now]
    asked = (at_arrival[then] - at_arrival[now])[:, None, None]
    gone = (taken.take(times.counted[then]) - at_arrival[now])[:, None, None]
    in_time = times.days[then] * (taper / review)[:, None]
    figures, scratch = np.zeros((len(FIGURES), *start.shape)), stock - gone
    figures[ON_HAND] = np.einsum("kr,kwtr->wtr", in_time, np.maximum(scratch, 0, out=scratch))
    if problem.capacity < tops.max():
        scratch -= problem.capacity
        figures[OVER] = np.einsum("kr,kwtr->wtr", in_time, np.maximum(scratch, 0, out=scratch))
    np.subtract(asked, stock, out=scratch)
    figures[RISK] = np.tensordot(taper, scratch > tiny, 1)
    np.minimum(np.maximum(scratch, 0, out=scratch), asked, out=scratch)
    figures[SHORT] = np.tensordot(taper, scratch, 1)
    np.subtract(supply[now], supply[-len(taper) - 2 : -2], out=scratch)
    figures[ORDERS] = np.tensordot(taper, scratch > tiny, 1)
    return figures
