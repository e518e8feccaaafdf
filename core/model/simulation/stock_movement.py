"""Draw demand and lead times, and move stock with them. No formula of the models is used here.

Arrays have a row for each independent replication and a column for each period or review.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import LeadTime

Rounding = Callable[[Floats], Floats]
"""Turns needs (S less the inventory position, perhaps negative) into quantities to order."""

_BUCKET_BITS = 14


class Sampler:
    """Draws from a discrete distribution, exactly and several times faster than a search.

    The unit interval is cut into equal buckets. Most lie within one value; a draw that lands in
    one of the others is placed inside it by a second random number.
    """

    def __init__(self, values: Floats, chances: Floats) -> None:
        self._values = values[chances > 0].astype(float)
        kept = chances[chances > 0]
        self._edges = np.cumsum(kept)[:-1] / kept.sum() * (1 << _BUCKET_BITS)
        starts = np.arange(1 << _BUCKET_BITS)
        first = np.searchsorted(self._edges, starts, side="right")
        last = np.searchsorted(self._edges, starts + 1, side="left")
        self._buckets = np.where(first == last, self._values[first], -1.0)

    def draw(self, random: np.random.Generator, rows: int, columns: int) -> Floats:
        count = rows * columns
        words = random.bit_generator.random_raw(-(-count // 4))
        buckets = words.view(np.uint16)[:count] >> (16 - _BUCKET_BITS)
        drawn = self._buckets.take(buckets)
        unsure = np.flatnonzero(drawn < 0)
        inside = buckets[unsure] + random.random(len(unsure))
        drawn[unsure] = self._values[np.searchsorted(self._edges, inside, side="right")]
        return drawn.reshape(rows, columns)


def may_cross(lead_time: LeadTime, review: int) -> bool:
    """Whether independent lead times would let an order overtake the one before."""
    return lead_time.longest - lead_time.shortest > review


def in_sequence(drawn: Ints, review: int | Ints) -> Ints:
    """Keep the last lead time wherever the next differs from it by more than the review period.

    Orders then arrive in the sequence they were placed, and each lead time keeps its probability.
    """
    leads = np.ascontiguousarray(drawn.T)
    for last, this in pairwise(leads):
        np.copyto(this, last, where=np.abs(this - last) > review)
    return leads.T


@dataclass(frozen=True, eq=False)
class Movements:
    """Stock as a drawdown below S, so that one run serves every S: net stock is S - drawdown.

    `drawdown` is taken after each period's receipts and before its demand. `orders` and
    `before_delivery` (the drawdown just before that order arrives) have a column for each review.
    """

    drawdown: Floats
    orders: Floats
    before_delivery: Floats


def move_stock(demand: Floats, leads: Ints, review: int, rounding: Rounding | None) -> Movements:
    """Start with S in stock and review in periods 0, T, 2T, ..., once for each column of `leads`.

    `demand` must go on until the last order has arrived.
    """
    runs, reviews = leads.shape
    length = demand.shape[1] + 1
    taken = np.empty((runs, length))
    taken[:, 0] = 0
    np.cumsum(demand, axis=1, out=taken[:, 1:])
    orders = np.diff(taken[:, : reviews * review : review], axis=1, prepend=0)
    if rounding is not None:
        need = np.zeros(runs)
        for column in orders.T:
            need += column
            column[:] = rounding(need)
            need -= column

    arrival = leads + (review * np.arange(reviews) + length * np.arange(runs)[:, None])
    receipts = np.bincount(arrival.ravel(), orders.ravel(), runs * length).reshape(runs, length)
    before_delivery = taken.take(arrival) - (np.cumsum(orders, axis=1) - orders)
    taken -= np.cumsum(receipts, axis=1)
    return Movements(taken[:, : reviews * review], orders, before_delivery)


def lose_sales(
    demand: Floats, leads: Ints, review: int, rounding: Rounding | None, level: float
) -> Movements:
    """As `move_stock`, but demand that finds no stock goes away. The run holds for one S only.

    Where `move_stock` has the backlog before a delivery, this has the sales lost since the last.
    """
    (runs, reviews), length = leads.shape, demand.shape[1]
    run, arrival = np.arange(runs), leads + review * np.arange(reviews)
    due, shelf, lost = np.zeros((3, length + 1, runs))
    stock, on_order, orders = np.full(runs, float(level)), np.zeros(runs), np.zeros((runs, reviews))
    if rounding and 0 < (first := rounding(stock[:1]).item()) < level:
        stock[:] = first  # no odd units, which only a stock-out would clear
    for period, asked in enumerate(np.ascontiguousarray(demand.T)):
        number, day = divmod(period, review)
        if day == 0 and number < reviews:
            need = np.round(level - stock - on_order, 9)
            orders[:, number] = rounding(need) if rounding else np.maximum(need, 0)
            due[arrival[:, number], run] += orders[:, number]
            on_order += orders[:, number]
        stock += due[period]
        on_order -= due[period]
        shelf[period] = stock
        sold = np.minimum(asked, stock)
        stock -= sold
        lost[period + 1] = lost[period] + (asked - sold)
    since_last = np.diff(lost[arrival, run[:, None]], axis=1, prepend=0)
    return Movements(level - shelf[: reviews * review].T, orders, level + since_last)
