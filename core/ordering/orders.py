"""Today's order for an item whose stock is known."""

import calendar
import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from core.arrays import Floats
from core.model.cost_table import CostTable
from core.model.distribution import LeadTime
from core.model.models import rule_of
from core.model.shortage import stockout_probability
from core.model.stock_left import stock_left
from core.ordering.packs import PackRule, exact_table, nearest_orders
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of
from core.planning.terms import Stock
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


def order_for(catalogue: Catalogue, row: ItemPlan, stock: Stock) -> Order:
    """What the policy orders at today's inventory position, in quantities that are sold."""
    problem, terms = problem_of(catalogue, row), row.terms
    level, review = row.measures.order_up_to, row.measures.review_period
    position, step = stock.position, terms.least_order
    need = quantity = max(round(level - position, 9), 0.0)
    table = exact_table(problem, row.solution.unit, review, max(level + step, position))
    choices: tuple[tuple[float, float], ...] = ()
    if row.measures.has_minimum:
        need = quantity = round(
            rule_of(row.measures, terms.pack_size).quantity(np.array([position])).item(), 9
        )
    elif step and need:
        rule, needs = PackRule.of(table, level, terms), np.array([need])
        quantity = round(float(rule.quantity(needs)[0]), 9)
        both = np.unique(np.concatenate(nearest_orders(needs, terms.pack_size, step)))
        choices = tuple(zip(both.tolist(), rule.cost(position + both).tolist(), strict=True))
    schedule = Calendar(catalogue.history, catalogue.today).schedule
    wait, next_review = schedule(terms.last_review, review)
    # If nothing is ordered today, the next order is the next review's.
    risk = _run_out_risk(table, stock, wait or (0 if quantity else review))
    return Order(
        stock=stock,
        need=need,
        quantity=quantity,
        choices=choices,
        due=wait == 0,
        next_review=next_review,
        run_out_risk=risk,
        overflow_on_arrival=table.read(table.left[0, 0], 0, position + quantity - problem.capacity),
    )


def _run_out_risk(table: CostTable, stock: Stock, wait: int) -> float:
    """The chance of a shortage before an order that is placed in `wait` periods arrives."""
    if stock.net < 0:
        return 1.0
    unit = table.units.item()
    risk = _risk(table.left[wait, 0], unit, stock.position)
    if stock.on_order:
        # Nothing says when stock on order will come, so it is taken to be halfway.
        halfway = LeadTime.of([(math.ceil(table.lead_time.mean / 2), 1)])
        until_then = stock_left(table.demands, halfway, 0, table.cells, table.units)
        risk = max(risk, _risk(until_then[0, 0], unit, stock.net))
    return risk


def _risk(left: Floats, unit: float, units: float) -> float:
    """The probability that the demand behind a row of stock `left` is above `units`."""
    cell = int(round(max(units, 0) / unit, 9))
    if cell + 1 >= len(left):
        return 0.0
    risk = stockout_probability(left.item(cell), left.item(cell + 1), unit)
    return min(max(0.0, round(risk, 9)), 1.0)
