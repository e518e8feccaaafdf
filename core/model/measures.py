"""Read one policy's measures off a cost table."""

import math
from typing import Any

from core.model.cost_table import CostTable
from core.model.problem import Measures
from core.model.shortage import stockout_probability
from core.model.stock_left import value_at


def measure(table: CostTable, item: int, row: int, level: float) -> Measures:
    """Price one policy. `level` may be off the grid, or beyond a table that reaches x_max."""
    problem, review, left = table.problems[item], table.reviews.item(row), table.left[row, item]
    unit, noise = table.units.item(item), table.noise.item(item)
    costs, mean = problem.costs, problem.demand.mean

    def cleaned(units: float) -> float:
        return units if units > noise else 0.0

    on_hand, over = table.stock_at(row, item, level)
    sold = value_at(table.at_delivery[item], unit, level) - value_at(left, unit, level)
    end_on_hand = cleaned(value_at(table.mean_left[row, item], unit, level) - sold / review)
    shortage = risk = end_backlog = 0.0
    if level < table.most_demand.item(row, item) - unit * 1e-6:
        shortage = table.read(table.shortage[row, item], item, level, slope_beyond=0)
        cell = min(int(level / unit + 1e-9), table.cells - 2)
        risk = stockout_probability(left.item(cell), left.item(cell + 1), unit)
        demanded = mean * (problem.lead_time.mean + (review + 1) / 2)
        end_backlog = cleaned(end_on_hand - level + demanded)
    fill_rate = 1 - shortage / (mean * review) if mean else 1.0
    parts: dict[str, Any] = {
        "ordering_cost": table.ordering_cost.item(row, item),
        "holding_cost": costs.holding * (on_hand - over),
        "overflow_cost": costs.overflow * over,
        "shortage_cost": costs.shortage * shortage / review,
    }
    return Measures(
        order_up_to=round(level, 9),
        review_period=review,
        on_hand=on_hand,
        over_storage=over,
        shortage_per_cycle=shortage,
        stockout_probability=min(risk, 1.0) if risk * unit > noise else 0.0,
        fill_rate=fill_rate if fill_rate > 1e-9 else 0.0,
        orders_per_period=table.orders.item(row, item),
        end_on_hand=end_on_hand,
        end_backlog=end_backlog,
        total_cost=math.fsum(parts.values()),
        **parts,
    )


def implied_shortage_cost(table: CostTable, item: int, row: int, cell: int) -> float | None:
    """Midway between what the last unit of S, and the next, pay per unit of shortage avoided."""
    around = slice(max(cell - 1, 0), cell + 2)
    short = table.shortage[row, item, around].tolist()
    paid = table.stock_cost[row, item, around].tolist()
    rates = [
        (paid[i + 1] - paid[i]) * table.reviews.item(row) / (short[i] - short[i + 1])
        for i in range(len(short) - 1)
        if short[i] - short[i + 1] > 10 * table.noise.item(item)
    ]
    return sum(rates) / len(rates) if rates else None
