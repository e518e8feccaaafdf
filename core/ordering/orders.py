"""Today's order for an item whose stock is known, with its risk and its state."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Literal

from core.ordering.buyer import Buyer
from core.ordering.chances import probability
from core.ordering.projection import Path, Supply, moved
from core.ordering.risks import chances_for, plain_risk, run_out_risk
from core.ordering.schedule import FURTHEST_DAYS, Calendar
from core.ordering.sums import Sum, sum_of
from core.ordering.supply import Holdings, Stockroom
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.wording import count_of, exact

State = Literal["out", "running out", "order", "ok", "overstocked", "not selling"]

LIKELY = 0.5
"""From this probability on, an item counts as likely to run out."""

_OVERSTOCK_TIMES, _OVERSTOCK_DAYS = 2, 30
_RECENT_DAYS, _RECENT_COVERS, _TIMES_SOLD, _FEW_UNITS = 56, 3, 3, 20


@dataclass(frozen=True, slots=True)
class Order:
    """`quantity` is what a review today would order, whether or not one is `due`.

    `choices` are the (quantity, expected cost of the cycle) that rounding chose between.
    `run_out_risk` is the probability of a shortage before the next new order arrives.
    `cycle_risk` is `risk_with` its quantity, where that is asked for and quick.
    `run_out_date` counts open orders but not today's, and `days_of_cover` counts neither.
    `overflow_on_arrival` is the units expected in rented space when today's order has come, and
    `excess` those beyond what the policy holds.
    """

    holdings: Holdings
    sum: Sum
    quantity: float
    choices: tuple[tuple[float, float], ...]
    value: float | None
    arrives: date
    due: bool
    next_review: date
    state: State
    run_out_risk: float
    cycle_risk: float | None
    run_out_date: date | None
    days_of_cover: float | None
    overflow_on_arrival: float
    excess: float
    holds: tuple[str, ...]

    @property
    def need(self) -> float:
        return max(self.sum.need, 0.0)


def order_for(
    catalogue: Catalogue, stockroom: Stockroom, row: ItemPlan, for_desk: bool
) -> Order | None:
    """Only the window's desk shows the `cycle_risk`."""
    terms, review = row.terms, row.measures.review_period
    if not stockroom.knows(row):
        return None
    calendar = Calendar(catalogue.history, catalogue.today, terms.scale.on_days)
    path, lead = Path.of(catalogue, row.item, terms), terms.lead_time.mean
    holdings = stockroom.holdings(row, calendar, path)
    supply, holds = holdings.supply, list(holdings.holds)
    buyer = Buyer(catalogue, row)
    cover, quantity, choices = buyer.purchase(supply, path)
    if quantity > (fresh := buyer.fresh(supply, path)):
        holds.append(f"Only about {exact(fresh)} will sell within its shelf life.")
    if terms.ended and (owed := _unserved(supply)):
        holds.append(f"It is discontinued, but booked orders exceed its stock by {exact(owed)}.")

    parts = sum_of(buyer, supply, path, cover, calendar)
    holds += _beyond_sales(catalogue, row, parts) if quantity else ()

    wait, next_review = calendar.schedule(terms.last_review, review)
    # If nothing is ordered today, the next order is the next review's.
    chances = chances_for(buyer, supply, path, quantity * (for_desk or row.capacity < math.inf))
    until = wait or (0 if quantity else review)
    has_events = bool(catalogue.lifts(row.item, terms))
    risk = run_out_risk(chances, supply, path, terms.lead_time, until, has_events)
    changes, arrival = supply.dated(lead).changes, moved(lead, supply.closed)
    empty, lasts = (
        path.runs_out(supply.usable, own) for own in (changes, [c for c in changes if c.units < 0])
    )
    on_arrival = supply.usable + supply.undated + supply.before(arrival + 1e-9) + quantity
    on_arrival += cover.lost - path.by(arrival) + path.by(lead)
    top = row.measures.order_up_to + terms.least_order
    excess = supply.usable + supply.undated + supply.before(cover.until) - top
    there = supply.usable + supply.before(1e-9)
    if not row.mean_demand and not quantity:
        state: State = "not selling"
    elif (there <= 0 and row.measures.order_up_to) or (there < 0 and quantity):
        state = "out"
    elif risk >= LIKELY and (row.measures.order_up_to or quantity):
        state = "running out"
    elif quantity and not wait:
        state = "order"
    elif min(excess, supply.usable) > max(
        (_OVERSTOCK_TIMES - 1) * top, path.by(_OVERSTOCK_DAYS / calendar.days_in(1))
    ):
        state = "overstocked"
    else:
        state = "ok"
    return Order(
        holdings=holdings,
        sum=parts,
        quantity=quantity,
        choices=choices,
        value=None if terms.unit_cost is None else terms.unit_cost * quantity,
        arrives=calendar.delivery_day(arrival),
        due=wait == 0,
        next_review=next_review,
        state=state,
        run_out_risk=risk,
        cycle_risk=plain_risk(chances, row, supply, quantity) if for_desk else None,
        run_out_date=calendar.day_at(empty) if calendar.days_in(empty) < FURTHEST_DAYS else None,
        days_of_cover=calendar.days_until(lasts) if lasts < math.inf else None,
        overflow_on_arrival=chances.usual_left(on_arrival - row.capacity),
        excess=max(excess, 0.0),
        holds=tuple(holds),
    )


def _unserved(supply: Supply) -> float:
    """What is booked beyond all the stock in sight."""
    left = supply.usable + supply.undated + supply.before(math.inf)
    return max(round(min(-left, -supply.before(math.inf, "booked")), 9), 0)


def _beyond_sales(catalogue: Catalogue, row: ItemPlan, parts: Sum) -> list[str]:
    """An order that rests on older sales alone, far beyond the recent ones, needs a look."""
    history, terms = catalogue.history, row.terms
    for_sale = min(parts.need, parts.need + parts.usable) - parts.booked
    for_sale = min(for_sale, row.measures.reorder_point or math.inf)
    is_given = terms.own_level is not None or row.item in catalogue.given.items
    if (
        for_sale < _FEW_UNITS
        or not history
        or row.hold
        or is_given
        or catalogue.lifts(row.item, terms)
    ):
        return []
    cover = (terms.lead_time.mean + row.measures.review_period) / terms.scale.steps
    periods = math.ceil(max(_RECENT_DAYS / terms.scale.days, _RECENT_COVERS * cover))
    recent = history.demand[history.rows[row.item], -periods:]
    if for_sale <= _TIMES_SOLD * (sold := float(recent.sum())) or math.isnan(sold):
        return []
    span = count_of(len(recent), history.period)
    return [f"It sold only {exact(round(sold, 1))} in the last {span}. Will it sell as it used to?"]


def risk_with(catalogue: Catalogue, row: ItemPlan, order: Order, quantity: float) -> float:
    """The chance of a shortage from when `quantity` arrives until the next review's order does."""
    if quantity == order.quantity and order.cycle_risk is not None:
        return order.cycle_risk
    supply, path = order.holdings.supply, Path.of(catalogue, row.item, row.terms)
    chances = chances_for(Buyer(catalogue, row), supply, path, quantity)
    if (risk := plain_risk(chances, row, supply, quantity)) is None:
        dated, review = supply.dated(row.terms.lead_time.mean), row.measures.review_period
        risk = chances.cycle_risk(dated, path, review, quantity, row.terms.lost)
    return probability(risk)
