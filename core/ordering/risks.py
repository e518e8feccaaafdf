"""An order's risks: of running out before it comes, and while it must last."""

import math
from dataclasses import replace

from core.model.distribution import LeadTime
from core.ordering.buyer import Buyer
from core.ordering.chances import Chances
from core.ordering.projection import Path, Supply, next_arrival
from core.planning.item_plan import ItemPlan

_FAR_TAIL = 40  # standard deviations


def plain_risk(chances: Chances, row: ItemPlan, supply: Supply, quantity: float) -> float | None:
    if supply.changes or supply.closed or row.terms.lost:
        return None
    return chances.usual_risk(supply.usable + supply.undated + quantity, row.measures.review_period)


def chances_for(buyer: Buyer, supply: Supply, path: Path, quantity: float) -> Chances:
    """For all the stock in sight, or for as much as could be demanded where that is far less."""
    demand, lead = buyer.problem.demand, buyer.problem.lead_time
    end = next_arrival(lead.longest, buyer.row.measures.review_period, supply.closed)
    stock = supply.usable + supply.undated + supply.before(end, "order") + quantity
    steps = max(path.by(end) / demand.mean, end) if demand.mean else 0
    if stock > (most := demand.mean * steps):
        busiest = float(demand.scenario_means.max()) * steps
        most = min(busiest + _FAR_TAIL * math.sqrt(demand.variance * steps), demand.largest * steps)
    return Chances(demand, lead, max(min(stock, most + steps * demand.step), 0) + demand.step)


def run_out_risk(
    chances: Chances, supply: Supply, path: Path, lead: LeadTime, wait: int, has_events: bool
) -> float:
    """The chance of a shortage before an order that is placed in `wait` steps arrives."""
    if supply.usable + supply.before(1e-9) < 0:
        return 1.0
    dated = supply.dated(lead.mean)
    if not (supply.changes or supply.closed or has_events):
        until_then = (
            chances.quick_risk(supply.usable, path, int(c.time), False) for c in dated.changes
        )
        return max(
            [chances.quick_risk(supply.usable + supply.undated, path, wait, True), *until_then]
        )
    risk = chances.run_out_risk(dated, path, wait)
    # An order that is due no sooner than a new one would be is no help before that one arrives.
    sooner = tuple(c for c in dated.changes if c.units < 0 or c.time < math.floor(lead.mean))
    if len(lead.periods) > 1 and sooner != dated.changes:
        risk = max(risk, chances.run_out_risk(replace(dated, changes=sooner), path, 0))
    return risk
