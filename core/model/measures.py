"""Read one policy's measures off a stack."""

import math

import numpy as np

from core.model.cost_table import Stack
from core.model.distribution import Floats
from core.model.models import mean_based_stock
from core.model.problem import Measures


def measure(stack: Stack, item: int, row: int, level: float) -> Measures:
    """Price one policy. `level` may be off the grid, or beyond a table that reaches x_max."""
    problem, review = stack.problems[item], stack.reviews.item(row)
    unit, noise, last = stack.units.item(item), stack.noise.item(item), stack.cells - 1
    costs, mean = problem.costs, problem.demand.mean

    def cleaned(units: float) -> float:
        return units if units > noise else 0.0

    def at(values: Floats, row: int, level: float, slope_beyond: float = 1) -> float:
        if level <= 0:
            return values.item(row, item, 0)
        position = level / unit
        if position >= last:
            return values.item(row, item, last) + slope_beyond * (level - last * unit)
        below = int(position)
        share = position - below
        return values.item(row, item, below) * (1 - share) + share * values.item(
            row, item, below + 1
        )

    if stack.model.mean_leads:
        leads = stack.model.mean_leads(problem.lead_time)
        stock = mean_based_stock(problem, leads, np.array([review]), np.array([level]))
        on_hand, over = stock[0].item(), stock[1].item()
        counted = sum(at(stack.left, j, level) for j in range(review)) / review
    else:
        on_hand = counted = cleaned(at(stack.on_hand, row, level))
        over = cleaned(at(stack.on_hand, row, level - problem.capacity))
    served = at(stack.left, 0, level) - at(stack.left, review, level)
    end_on_hand = cleaned(counted - served / review)

    shortage = risk = end_backlog = 0.0
    if level < stack.most_demand.item(row, item) - unit * 1e-6:
        shortage = cleaned(at(stack.shortage, row, level, 0))
        below = min(int(level / unit + 1e-9), last - 1)
        rise = stack.left.item(review, item, below + 1) - stack.left.item(review, item, below)
        risk = min(cleaned(unit - rise) / unit, 1.0)
        demanded = mean * (problem.lead_time.mean + (review + 1) / 2)
        end_backlog = cleaned(end_on_hand - level + demanded)

    parts = (
        stack.ordering_cost.item(row, item),
        costs.holding * (on_hand - over),
        costs.overflow * over,
        costs.shortage * shortage / review,
    )
    fill_rate = 1 - shortage / (mean * review) if mean else 1.0
    return Measures(
        round(level, 9),
        review,
        on_hand,
        over,
        shortage,
        risk,
        fill_rate if fill_rate > 1e-9 else 0.0,
        stack.orders.item(row, item),
        end_on_hand,
        end_backlog,
        *parts,
        math.fsum(parts),
    )


def implied_shortage_cost(stack: Stack, item: int, row: int, cell: int) -> float | None:
    """Midway between what the last unit of S, and the next, pay per unit of shortage avoided."""
    around = slice(max(cell - 1, 0), cell + 2)
    short = stack.shortage[row, item, around].tolist()
    paid = stack.stock_cost[row, item, around].tolist()
    rates = [
        (paid[i + 1] - paid[i]) * stack.reviews.item(row) / (short[i] - short[i + 1])
        for i in range(len(short) - 1)
        if short[i] - short[i + 1] > 10 * stack.noise.item(item)
    ]
    return sum(rates) / len(rates) if rates else None
