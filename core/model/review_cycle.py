"""One item's review cycle, for policies whose inventory position after a review varies.

If that position lies U below the top, then U is one more demand on the top level. So every formula
of the exact model holds with G_j(S) = E(S - U - D_{L+j})+, and a policy only has to say how U is
distributed. In a Fourier transform, adding U is one more factor.
"""

from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.model.distribution import on_grid
from core.model.period_based import over_storage
from core.model.problem import Problem
from core.model.shortage import stockout_probability
from core.model.stock_left import RELATIVE_NOISE, Circle, Spectrum, demand_over_lead_time

ON_HAND, OVER, SHORT, ORDERS, RISK = FIGURES = range(5)
"""The first axis of a policy's figures: mean stock, the part of it in rented space, and per cycle
the units short, the orders placed and the probability of a stock-out."""


class Positions(NamedTuple):
    """For each of several gaps: P(U = cell) as [gap, scenario, cell], and orders per cycle.

    One scenario stands for all where U does not depend on it.
    """

    chances: Floats
    orders: Floats


class ReviewCycle:
    """Levels are `unit` apart. `one_period` and `demand` transform each scenario's D_1 and D_T."""

    def __init__(self, problem: Problem, review: int, cells: int, unit: float) -> None:
        self.problem, self.review, self.unit = problem, review, unit
        self.circle = circle = Circle(cells)
        self.cells, self.weights = circle.cells, problem.demand.weights
        self.noise = RELATIVE_NOISE * self.cells * unit
        grid = on_grid([problem.demand], np.array([unit], dtype=float), self.cells)[:, 0]
        self.one_period = one_period = circle.forward(grid)
        self.demand, days = power_and_sum(one_period, review)
        arrival = demand_over_lead_time(one_period, problem.lead_time)
        arrival *= circle.kernel * (self.weights[:, None] * unit)
        end = arrival * self.demand
        self.spectra = np.stack([arrival * days / review, arrival - end, end])

    def figures(self, positions: Positions, with_risk: bool = True) -> Floats:
        """[figure, gap, cell of the top level], if customers wait."""
        below, spectra = self.circle.forward(positions.chances), self.spectra[: 2 + with_risk]
        if below.shape[1] == 1:
            mixed = spectra.sum(axis=1)[:, None] * below[:, 0]
        else:
            mixed = np.stack([(below * spectrum).sum(axis=1) for spectrum in spectra])
        on_hand, served, *end = self.circle.back(mixed)
        figures = np.zeros((len(FIGURES), *on_hand.shape))
        figures[ON_HAND] = on_hand
        figures[OVER] = over_storage(on_hand, self.problem.capacity / self.unit)
        figures[SHORT] = self.problem.demand.mean * self.review - served
        for left in end:
            figures[RISK, :, :-1] = stockout_probability(
                left[:, :-1], left[:, 1:], np.asarray(self.unit)
            )
        figures[figures <= self.noise * np.array([1, 1, 1, 0, 1 / self.unit])[:, None, None]] = 0
        figures[ORDERS] = positions.orders[:, None]
        return figures


def prices(problem: Problem, review: int) -> Floats:
    """What one of each figure costs per period. With them, Eq. 17 is a dot product."""
    costs = problem.costs
    return np.array(
        [costs.holding, costs.surcharge, costs.shortage / review, costs.order / review, 0]
    )


def power_and_sum(base: Spectrum, count: int) -> tuple[Spectrum, Spectrum]:
    """base^count, and 1 + base + ... + base^(count - 1), by doubling."""
    power, total = base, np.ones_like(base)
    if not count:
        return total, np.zeros_like(base)
    for bit in f"{count:b}"[1:]:
        power, total = power * power, total * (1 + power)
        if bit == "1":
            power, total = power * base, total + power
    return power, total
