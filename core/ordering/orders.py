"""Today's order for an item whose stock is known."""

import calendar
import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from core.model.distribution import LeadTime
from core.model.problem import Problem
from core.model.search.one_item import Solution
from core.model.stock_left import StockTable, stock_table, value_at
from core.ordering.packs import PackRule, exact_curves, nearest_orders, order_step
from core.planning.terms import Stock, Terms
from core.project.history import History

LIKELY = 0.5
"""From this probability on, an item counts as likely to run out."""


@dataclass(frozen=True, slots=True)
class Order:
    """`quantity` is what a review today would order, whether or not one is `due`.

    `choices` are the (quantity, expected cost of the cycle) that rounding chose between.
    `run_out_risk` is the probability of a shortage before the next new order arrives.
    `overflow_on_arrival` is the units expected in rented space when today's order has come.
    """

    stock: Stock
    need: float
    quantity: float
    choices: tuple[tuple[float, float], ...]
    due: bool
    next_review: date
    run_out_risk: float
    overflow_on_arrival: float


class Calendar:
    """Counts a history's periods on the calendar."""

    def __init__(self, history: History | None, today: date) -> None:
        self.today = today
        self._period = history.period if history else "day"
        self._open_days = history.open_days if history else []

    def after(self, day: date, periods: int) -> date:
        if self._period == "working day":
            moved = np.busday_offset(day, periods, "backward", self._open_days)
            return date.fromisoformat(str(moved))
        if self._period == "month":
            year, month = divmod(12 * day.year + day.month - 1 + periods, 12)
            return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))
        return day + timedelta(periods * (7 if self._period == "week" else 1))

    def schedule(self, last_review: date | None, review: int) -> tuple[int, date]:
        """Periods until a review is due (0 if it is today), and the first review after today."""
        due_on = self.after(min(last_review, self.today), review) if last_review else self.today
        if due_on <= self.today:
            return 0, self.after(self.today, review)
        waits = (wait for wait in range(1, review) if self.after(self.today, wait) >= due_on)
        return next(waits, review), due_on


def order_for(
    problem: Problem, solution: Solution, terms: Terms, stock: Stock, schedule: tuple[int, date]
) -> Order:
    """S less the inventory position, never below 0, rounded to what the supplier sells."""
    level, review = solution.measures.order_up_to, solution.measures.review_period
    position, step = stock.position, order_step(terms)
    need = quantity = max(round(level - position, 9), 0.0)
    curves = exact_curves(problem, solution.unit, review, max(level + step, position))
    choices: tuple[tuple[float, float], ...] = ()
    if step and need:
        rule, needs = PackRule.of(curves, level, terms), np.array([need])
        quantity = round(float(rule.quantity(needs)[0]), 9)
        both = np.unique(np.concatenate(nearest_orders(needs, terms.pack_size, step)))
        choices = tuple(zip(both.tolist(), rule.cost(position + both).tolist(), strict=True))
    wait, next_review = schedule
    table = curves.table
    # If nothing is ordered today, the next order is the next review's.
    risk = _risk(table, wait or (0 if quantity else review), position)
    if stock.on_order and stock.net >= 0:
        risk = max(risk, _risk(_until_on_order_arrives(problem, table), 0, stock.net))
    over = float(value_at(table.left[0], table.unit, position + quantity - problem.capacity, 1))
    return Order(
        stock,
        need,
        quantity,
        choices,
        wait == 0,
        next_review,
        1.0 if stock.net < 0 else risk,
        over if over > table.noise else 0.0,
    )


def _until_on_order_arrives(problem: Problem, like: StockTable) -> StockTable:
    """Nothing says when stock on order will come, so it is taken to be halfway."""
    halfway = LeadTime.of([(math.ceil(problem.lead_time.mean / 2), 1)])
    return stock_table(problem.demand, halfway, 0, like.cells, like.unit)


def _risk(table: StockTable, wait: int, units: float) -> float:
    """P(demand over `wait` periods and the lead time > `units`): one less the slope of G."""
    left, cell = table.left[wait], int(round(max(units, 0) / table.unit, 9))
    if cell + 1 >= len(left):
        return 0.0
    return min(max(0.0, round(1 - float(left[cell + 1] - left[cell]) / table.unit, 9)), 1.0)
