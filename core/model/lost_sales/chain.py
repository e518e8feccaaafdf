"""Lost sales, exactly: the long run of the Markov chain that a review sees.

A state is the stock on hand and a pipeline: the units due in each period ahead, and last the
number of the latest lead time, where that decides the next one. All amounts are in cells.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Ints
from core.model.distribution import LeadTime, on_grid
from core.model.order_up_to import OrderUpTo
from core.model.problem import Problem
from core.model.review_cycle import FIGURES, ON_HAND, ORDERS, OVER, RISK, SHORT

_MOST_SOLVED = 1200  # states; larger chains are iterated
_RESTART = 1e-10  # a chance to start anew, which gives every chain a single long run
_MOST_ITERATIONS = 400
_SETTLED = 1e-7


def exact_figures(
    problem: Problem, review: int, rule: OrderUpTo, unit: float, most_work: float
) -> Floats | None:
    """The figures of `rule`, which is in cells of `unit`. None if the chain is too large."""
    lead_time, demand, top = problem.lead_time, problem.demand, int(rule.top)
    most_states = most_work / ((top + 1) * len(demand.weights) * (1 + lead_time.longest + review))
    if _likely_states(lead_time, review, rule) > 2 * most_states:
        return None
    chain = _Chain(lead_time, review, rule, round(demand.grain(rule.multiple * unit) / unit))
    if not chain.explore(most_states):
        return None
    grid = on_grid([demand], np.array([unit], dtype=float), top + 1)[:, 0]
    figures = np.zeros(len(FIGURES))
    for weight, chances in zip(demand.weights, grid, strict=True):
        if (own := chain.figures(chances, problem.capacity / unit)) is None:
            return None
        figures += weight * own
    figures[[ON_HAND, OVER, SHORT]] *= unit
    figures[SHORT] += demand.mean * review
    return figures * (figures > 1e-12)


def _likely_states(lead_time: LeadTime, review: int, rule: OrderUpTo) -> int:
    """Ways to place the open orders in time and to share the stock among them and the shelf."""
    top, earlier = int(rule.top), max(lead_time.longest - 1, 0) // review
    orders = min(earlier, top // max(int(rule.gap), 1))
    sizes = math.comb(top + 1 - orders * max(int(rule.gap) - 1, 0) + orders, orders + 1)
    return math.comb(earlier, orders) * sizes * len(lead_time.periods)


class _Chain:
    """A move is a state, with the order that it places and one lead time for that order."""

    def __init__(self, lead_time: LeadTime, review: int, rule: OrderUpTo, grain: int) -> None:
        self._grain = grain
        self._lead_time, self._review, self._rule = lead_time, review, rule
        self._size, self._slots = int(rule.top) + 1, lead_time.longest + 1
        # As in the simulator, a lead time that could let orders cross gives way to the last one.
        near = np.abs(lead_time.periods - lead_time.periods[:, None]) <= review
        self._next_lead = near * lead_time.chances
        self._next_lead += np.diag(1 - self._next_lead.sum(axis=1)) * ~near.all(axis=1)
        self._remembers = not near.all()

    def explore(self, most_moves: float) -> bool:
        """List every move from the empty pipelines on. False if there are too many."""
        starts = len(self._lead_time.periods) if self._remembers else 1
        fresh = np.zeros((starts, self._slots + 1), dtype=np.int64)
        fresh[:, -1] = np.arange(starts)
        numbers = {row.tobytes(): number for number, row in enumerate(fresh)}
        parts: list[tuple[NDArray[Any], ...]] = []
        done = 0
        while len(fresh):
            pipeline, stock, lead, chance, ordered, due = self._moves_from(fresh)
            if sum(len(part[0]) for part in parts) + len(stock) > most_moves:
                return False
            after = np.zeros((len(due), self._slots + 1), dtype=np.int64)
            after[:, : max(self._slots - self._review, 0)] = due[:, self._review :]
            after[:, -1] = lead * self._remembers
            known = len(numbers)
            keys = after.view(f"V{after.strides[0]}").ravel().tolist()
            target = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
            parts.append((pipeline + done, stock, lead, chance, ordered, due, target))
            found, first = np.unique(target, return_index=True)
            fresh, done = after[first[found >= known]], known
        columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
        pipeline, self._stock, self._lead, self._chance, self._ordered, self._due, target = columns
        self._source = pipeline * self._size + self._stock
        self._targets = target[:, None] * self._size + np.arange(self._size)
        self._start = np.zeros((len(numbers), self._size))
        stock = np.arange(self._size - max(int(self._rule.gap), 1), self._size)
        shares = np.bincount(stock - stock % self._grain, minlength=self._size)
        self._start[:starts] = shares * (self._lead_time.chances[:, None] if starts > 1 else 1)
        return True

    def _moves_from(self, pipelines: Ints) -> tuple[Ints, Ints, Ints, Floats, Floats, Ints]:
        on_order = pipelines[:, :-1].sum(axis=1)
        pipeline, stock = np.nonzero(np.arange(self._size) < self._size - on_order[:, None])
        state, lead = np.nonzero(self._next_lead[pipelines[pipeline, -1]])
        pipeline, stock = pipeline[state], stock[state]
        ordered = self._rule.quantity((stock + on_order[pipeline]).astype(float))
        due = pipelines[pipeline, :-1]
        due[np.arange(len(due)), self._lead_time.periods[lead]] += ordered.astype(np.int64)
        return pipeline, stock, lead, self._next_lead[pipelines[pipeline, -1], lead], ordered, due

    def figures(self, demand: Floats, capacity: float) -> Floats | None:
        """For one scenario. SHORT is given less the cycle's mean demand."""
        cells = np.arange(self._size)
        meets = np.tril(demand[cells[:, None] - cells])
        sells = meets.copy()
        sells[:, 0] = 1 - sells[:, 1:].sum(axis=1)
        at_review, on_arrival = self._stock_ahead(sells)
        shares = self._long_run(at_review * self._chance[:, None])
        if shares is None:
            return None
        weights = shares[self._source] * self._chance
        leads = self._lead_time.periods
        stock = (weights * (self._lead == np.arange(len(leads))[:, None])) @ on_arrival

        # From one arrival to the next, stock only falls. `covered` has met all demand so far.
        figures, covered = np.zeros(len(FIGURES)), stock
        length = self._review + leads - leads[:, None]
        figures[ORDERS], figures[RISK] = weights @ (self._ordered > 0), 1
        for day in range(int(length[self._next_lead > 0].max()) + 1):
            figures[RISK] -= (self._next_lead * (length == day)).sum(axis=1) @ covered.sum(axis=1)
            goes_on = (self._next_lead * (length > day)).sum(axis=1)
            before, stock, covered = goes_on @ stock, stock @ sells, covered @ meets
            figures[ON_HAND] += before @ cells / self._review
            figures[OVER] += before @ np.maximum(cells - capacity, 0) / self._review
            figures[SHORT] -= (before - goes_on @ stock) @ cells
        return figures

    def _stock_ahead(self, sells: Floats) -> tuple[Floats, Floats]:
        """[move, stock]: its chances at the next review, and once this move's order has come."""
        stock = np.zeros((len(self._stock), self._size))
        stock[np.arange(len(stock)), self._stock] = 1
        at_review, on_arrival = stock, np.empty_like(stock)
        leads = self._lead_time.periods[self._lead]
        for day in range(max(self._review + 1, self._slots)):
            stock = stock @ sells if day else stock
            at_review = stock if day == self._review else at_review
            if day < self._slots and self._due[:, day].any():
                # No stock is above the top, so what wraps around is all zeros.
                stock = np.take_along_axis(
                    stock, np.arange(self._size) - self._due[:, day, None], 1
                )
            on_arrival[leads == day] = stock[leads == day]
        return at_review, on_arrival

    def _long_run(self, chances: Floats) -> Floats | None:
        """The share of reviews in each state. None if the iteration does not settle."""
        start = self._start.ravel() / self._start.sum()
        move, stock = np.nonzero(chances > 1e-15)
        source, target = self._source[move], self._targets[move, stock]
        chance, states = chances[move, stock], np.unique(self._source)
        if (count := len(states)) <= _MOST_SOLVED:
            place = np.searchsorted(states, target) * count + np.searchsorted(states, source)
            matrix = np.bincount(place, chance, count**2).reshape(count, count)
            shares: Floats = np.zeros(len(start))
            shares[states] = np.linalg.solve(np.eye(count) - (1 - _RESTART) * matrix, start[states])
            return shares / float(shares.sum())
        shares = start
        for _ in range(_MOST_ITERATIONS):
            # Keeping a part of the last shares damps a chain that goes round in a fixed cycle.
            change = np.bincount(target, shares[source] * chance, len(start)) - shares
            shares = shares + 0.6 * change
            if np.abs(change).sum() < _SETTLED:
                return np.asarray(shares)
        return None
