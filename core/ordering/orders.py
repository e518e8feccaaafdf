"""Today's order for an item whose stock is known, with its risk and its state."""

import math
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from core.model.distribution import LeadTime
from core.ordering.buyer import Buyer
from core.ordering.chances import Chances, Cover
from core.ordering.projection import Path, Supply, moved
from core.ordering.schedule import Calendar
from core.ordering.supply import Holdings, Stockroom
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.wording import count_of, exact

State = Literal["out", "running out", "order", "ok", "overstocked", "not selling"]

LIKELY = 0.5
"""From this probability on, an item counts as likely to run out."""

_OVERSTOCK_TIMES, _OVERSTOCK_DAYS = 2, 30
_RECENT_DAYS, _RECENT_COVERS, _TIMES_SOLD, _FEW_UNITS = 56, 3, 3, 20
_FURTHEST_DAYS = 36_500
_FAR_TAIL = 40  # standard deviations


@dataclass(frozen=True, slots=True)
class Sum:
    """expected + safety - usable - arriving = need, for the time `until` a day.

    `expected` includes what is `booked`, and leaves out the sales `lost` before the order can
    come. `usable` leaves out what is `expiring` unsold.
    """

    expected: float
    safety: float
    usable: float
    arriving: float
    until: date
    booked: float
    lost: float
    expiring: float

    @property
    def need(self) -> float:
        return round(self.expected + self.safety - self.usable - self.arriving, 9)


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
    if not terms.stock:
        return None
    calendar = Calendar(catalogue.history, catalogue.today, terms.scale.on_days)
    path, lead = Path.of(catalogue, row.item, terms), terms.lead_time.mean
    holdings = stockroom.holdings(row, calendar, path)
    supply, holds = holdings.supply, list(holdings.holds)
    buyer = Buyer(catalogue, row)
    cover, quantity, choices = buyer.purchase(supply, path)
    if quantity > (fresh := buyer.fresh(supply, path)):
        holds.append(f"Only about {exact(fresh)} will sell within its shelf life.")

    parts = _sum(buyer, supply, path, cover, calendar)
    holds += _beyond_sales(catalogue, row, parts) if quantity else ()

    wait, next_review = calendar.schedule(terms.last_review, review)
    # If nothing is ordered today, the next order is the next review's.
    chances = _chances_for(buyer, supply, path, quantity * (for_desk or row.capacity < math.inf))
    risk = _run_out_risk(
        chances, supply, path, terms.lead_time, wait or (0 if quantity else review)
    )
    changes, arrival = supply.dated(lead).changes, moved(lead, supply.closed)
    empty, lasts = (
        path.runs_out(supply.usable, own) for own in (changes, [c for c in changes if c.units < 0])
    )
    on_arrival = supply.usable + supply.undated + supply.before(arrival + 1e-9) + quantity
    on_arrival += cover.lost - path.by(arrival) + path.by(lead)
    top = row.measures.order_up_to + terms.least_order
    excess = supply.usable + supply.undated + supply.before(cover.until) - top
    if not row.mean_demand and not quantity:
        state: State = "not selling"
    elif supply.usable + supply.before(1e-9) <= 0 and (row.measures.order_up_to or quantity):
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
        arrives=calendar.day_at(math.ceil(arrival - 1e-9) if calendar.days_in(1) < 7 else arrival),
        due=wait == 0,
        next_review=next_review,
        state=state,
        run_out_risk=risk,
        cycle_risk=_plain_risk(chances, row, supply, quantity) if for_desk else None,
        run_out_date=calendar.day_at(empty) if calendar.days_in(empty) < _FURTHEST_DAYS else None,
        days_of_cover=calendar.days_in(lasts) if lasts < math.inf else None,
        overflow_on_arrival=chances.usual_left(on_arrival - row.capacity),
        excess=max(excess, 0.0),
        holds=tuple(holds),
    )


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


def _sum(buyer: Buyer, supply: Supply, path: Path, cover: Cover, calendar: Calendar) -> Sum:
    """In whole units, so that it adds up as it is shown."""
    row, step, until = buyer.row, buyer.problem.demand.step, cover.until
    booked, expiring = (-supply.before(until, cause) for cause in ("booked", "expiry"))
    asked = path.by(until)
    if math.isclose(until, row.terms.lead_time.mean + row.measures.review_period):
        review = row.measures.review_period
        asked = sum(chance * path.by(lead + review) for lead, chance in row.terms.lead_time.pairs)
    digits = round(-math.log10(step)) + (asked < 10 * step)
    expected, lost = round(asked - cover.lost + booked, digits), round(cover.lost, digits)
    usable, arriving = supply.usable - expiring, supply.undated + supply.before(until, "order")
    need = -usable - arriving if row.terms.ended else cover.need
    return Sum(
        expected=expected,
        safety=round(need - expected + usable + arriving, 9),
        usable=usable,
        arriving=arriving,
        until=calendar.day_at(until),
        booked=booked,
        lost=lost,
        expiring=expiring,
    )


def risk_with(catalogue: Catalogue, row: ItemPlan, order: Order, quantity: float) -> float:
    """The chance of a shortage from when `quantity` arrives until the next review's order does."""
    if quantity == order.quantity and order.cycle_risk is not None:
        return order.cycle_risk
    supply, path = order.holdings.supply, Path.of(catalogue, row.item, row.terms)
    chances = _chances_for(Buyer(catalogue, row), supply, path, quantity)
    if (risk := _plain_risk(chances, row, supply, quantity)) is None:
        dated, review = supply.dated(row.terms.lead_time.mean), row.measures.review_period
        risk = chances.cycle_risk(dated, path, review, quantity, row.terms.lost)
    return min(max(round(risk, 9), 0.0), 1.0)


def _plain_risk(chances: Chances, row: ItemPlan, supply: Supply, quantity: float) -> float | None:
    if supply.changes or supply.closed or row.terms.lost:
        return None
    return chances.usual_risk(supply.usable + supply.undated + quantity, row.measures.review_period)


def _chances_for(buyer: Buyer, supply: Supply, path: Path, quantity: float) -> Chances:
    """For all the stock in sight, or for as much as could be demanded where that is far less."""
    demand, lead = buyer.problem.demand, buyer.problem.lead_time
    end = moved(lead.longest + buyer.row.measures.review_period, supply.closed)
    stock = supply.usable + supply.undated + supply.before(end, "order") + quantity
    steps = max(path.by(end) / demand.mean, end) if demand.mean else 0
    spread = math.sqrt(demand.variance * steps)
    most = min(
        float(demand.scenario_means.max()) * steps + _FAR_TAIL * spread, demand.largest * steps
    )
    return Chances(demand, lead, max(min(stock, most + steps * demand.step), 0) + demand.step)


def _run_out_risk(chances: Chances, supply: Supply, path: Path, lead: LeadTime, wait: int) -> float:
    """The chance of a shortage before an order that is placed in `wait` steps arrives."""
    if supply.usable + supply.before(1e-9) < 0:
        return 1.0
    dated = supply.dated(lead.mean)
    if not (supply.changes or supply.closed):
        until_then = (chances.usual_risk(supply.usable, int(c.time), False) for c in dated.changes)
        return max([chances.usual_risk(supply.usable + supply.undated, wait), *until_then])
    risk = chances.run_out_risk(dated, path, wait)
    # An order that is due no sooner than a new one would be is no help before that one arrives.
    sooner = tuple(c for c in dated.changes if c.units < 0 or c.time < math.floor(lead.mean))
    if len(lead.periods) > 1 and sooner != dated.changes:
        risk = max(risk, chances.run_out_risk(replace(dated, changes=sooner), path, 0))
    return risk
