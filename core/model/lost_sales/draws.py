"""Seeded demand and lead times for paired runs. Nothing here is shared with the simulator."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import Demand, LeadTime

_GOLDEN = 0.6180339887  # its multiples spread evenly between 0 and 1


class Timetable(NamedTuple):
    """When things happen, as [review, run]. Times are places in a [period, run] array.

    A cycle lasts `days` from one `arrival` to the next, and its stock is counted once: `counted`.
    `arrived` is the number of orders that came before each review.
    """

    arrival: Ints
    days: Floats
    counted: Ints
    arrived: Ints


@lru_cache(maxsize=24)
def timetable(
    leads: tuple[tuple[int, float], ...], review: int, reviews: int, runs: int, batch: int
) -> Timetable:
    """A lead time that could let orders cross gives way to the last."""
    lead_time, random = LeadTime.of(leads), np.random.default_rng([review, batch])
    run, picks = np.arange(runs), random.random((reviews, runs))
    picks[0] = evenly(runs, batch)
    waits = lead_time.periods[np.cumsum(lead_time.chances)[:-1].searchsorted(picks)]
    if lead_time.longest - lead_time.shortest > review:
        for last, this in pairwise(waits):
            np.copyto(this, last, where=np.abs(this - last) > review)
    arrival = review * np.arange(reviews)[:, None] + waits
    days = np.diff(arrival, axis=0)
    count = arrival[:-1] + (random.random(days.shape) * days).astype(np.int64)
    next_review = np.minimum(arrival // review + 1, reviews) * runs + run
    arrived = np.bincount(next_review.ravel(), minlength=(reviews + 1) * runs).reshape(-1, runs)
    return Timetable(
        arrival * runs + run, days.astype(float), count * runs + run, arrived.cumsum(axis=0)
    )


def evenly(runs: int, batch: int) -> Floats:
    """A number from 0 to 1 for each run."""
    return np.asarray(_GOLDEN * (np.arange(runs) + batch * runs) % 1)


def cumulative_demand(demand: Demand, length: int, runs: int, batch: int) -> tuple[Floats, Floats]:
    """[period, run]: all demand before that period. Also each run's weight.

    A scenario's runs are dealt from one shuffled pack that holds each value in proportion. Busy
    scenarios get more runs than their weight, since most is lost there.
    """
    interest = np.cumsum(demand.weights * (demand.scenario_means + demand.mean / 4))
    last = np.round(interest / interest[-1] * (runs - len(interest))).astype(np.int64)
    counts = 1 + np.diff(last, prepend=0)
    ends = np.cumsum(demand.chances, axis=1)
    ends = np.floor(ends / ends[:, -1:] * (counts * length)[:, None] + (0.5 + _GOLDEN * batch) % 1)
    copies = np.diff(ends.astype(np.int64), axis=1, prepend=0)
    taken, first = np.zeros((length + 1, runs)), 0
    for values, times, count in zip(demand.values, copies, counts.tolist(), strict=True):
        order = _permutation((count * length).bit_length(), batch)
        order = order.compress(order < count * length)
        taken[1:, first : first + count] = values.repeat(times).take(order).reshape(length, count)
        first += count
    for before, after in pairwise(taken):  # several times faster than cumsum down the columns
        after += before
    return taken, (demand.weights / counts).repeat(counts)


@lru_cache(maxsize=64)
def _permutation(bits: int, batch: int) -> Ints:
    return np.random.default_rng([bits, batch]).permutation(1 << bits)
