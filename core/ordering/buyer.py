"""How much to order, given an item's policy and its stock ahead. The replay asks the same."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.model.models import rule_of
from core.ordering.chances import Chances, Cover
from core.ordering.packs import PackRule, nearest_orders, pack_rule
from core.ordering.projection import Path, Supply, moved, next_arrival
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, problem_of

# Of successive stock-outs, for each share of the cover that is lead time. It brings the cost within
# 1% of the optimum on Zipkin's (2008) test bed.
_CORRELATION = 0.5
_HEADROOM = 1.6  # times the level: as far as a projection may take an order


class Purchase(NamedTuple):
    """`cover.need` may be negative. `choices` are the (quantity, cycle cost) that rounding had."""

    cover: Cover
    quantity: float
    choices: tuple[tuple[float, float], ...] = ()


class Buyer:
    """With backlog and nothing dated in the way, the order is the policy's own.

    Otherwise it is the least that keeps the shortage that the policy accepts.
    """

    def __init__(self, catalogue: Catalogue, row: ItemPlan) -> None:
        self.row, self._plain = row, not catalogue.forecast
        self.problem = problem = problem_of(catalogue, row)
        self._review, self._top = row.measures.review_period, row.measures.order_up_to
        self._step = problem.demand.step

    @cached_property
    def pack_rule(self) -> PackRule | None:
        return pack_rule(
            self.problem, self.row.solution.unit, self.row.terms, self._top, self._review
        )

    def chances(self, supply: Supply, path: Path, beyond: float = 0) -> Chances:
        """For the amounts that matter until the next order arrives, and `beyond`."""
        lead = self.problem.lead_time
        usual = self.problem.demand.mean * (lead.mean + self._review)
        slowest = lead.longest if supply.closed else lead.mean  # it alone may meet the closure
        ahead = path.by(next_arrival(slowest, self._review + beyond, supply.closed))
        stretch = max(ahead / usual, 1) if usual else 1
        reach = min(_HEADROOM * self._top + 2 * self._step, self.row.ceiling) * stretch
        return Chances(self.problem.demand, lead, reach)

    def purchase(self, supply: Supply, path: Path) -> Purchase:
        terms = self.row.terms
        if terms.ended:
            return Purchase(Cover(0.0, 0.0, 0.0), 0.0)
        if self.row.measures.has_minimum:
            return self._at_minimum(supply, path)
        if terms.lost and self._top and terms.own_level is None:
            dated = supply.dated(terms.lead_time.mean)
            cover = self.chances(supply, path).cover(
                dated, path, self._review, self._risk, lost=True
            )
            cover = self._kept_fresh(cover, supply, path)
        else:
            cover = self._up_to(self._top, supply, path)
            if supply.closed:  # the level is within the shelf life, but the gap need not be
                cover = self._kept_fresh(cover, supply, path)
        if cover.need <= 0 or not (rule := self.pack_rule):
            return Purchase(cover, max(cover.need, 0.0))
        needs = np.array([cover.need])
        both = np.unique(np.concatenate(nearest_orders(needs, terms.pack_size, terms.least_order)))
        costs = rule.cost(self._top - cover.need + both) / terms.scale.steps
        choices = tuple(zip(both.tolist(), costs.tolist(), strict=True))
        return Purchase(cover, round(rule.quantity(needs).item(), 9), choices)

    def fresh(self, supply: Supply, path: Path) -> float:
        """The most that an order should be, to sell within its shelf life."""
        terms = self.row.terms
        if not terms.shelf_life:
            return math.inf
        arrival = moved(terms.lead_time.mean, supply.closed)
        end = arrival + terms.shelf_life
        # What comes with it is as fresh, and must sell in the same time.
        along = supply.before(math.ceil(arrival) + 1e-9, "order") - supply.before(arrival, "order")
        sells = path.by(end) - supply.before(end, "booked") - along
        if terms.lost:
            return max(self._whole(sells - path.by(arrival) - min(supply.usable, 0)), 0.0)
        # Those who wait get it too. Older stock that is still there on arrival may not keep.
        there = supply.usable + supply.undated + supply.before(arrival, "order")
        there += supply.before(arrival, "expiry")
        return max(self._whole(sells - min(there, path.by(arrival))), 0.0)

    def _kept_fresh(self, cover: Cover, supply: Supply, path: Path) -> Cover:
        terms = self.row.terms
        if cover.need <= (fresh := self.fresh(supply, path)):
            return cover
        keeps = moved(terms.lead_time.mean, supply.closed) + (terms.shelf_life or 0)
        return cover._replace(need=fresh, until=min(cover.until, keeps))

    @property
    def _risk(self) -> float:
        """The risk r of a stock-out at which one more unit just pays, under lost sales.

        For one cycle alone that is m = holding / shortage. But a unit that is left over is held
        on, and the next order can only allow for that on average. This adds the covariance of
        successive stock-outs: r = m + c r (1 - r). The policy's own risk is the least.
        """
        row, lead = self.row, self.problem.lead_time.mean
        price = row.solution.implied_shortage_cost or row.terms.costs.shortage
        held = row.terms.costs.holding * self._review / row.terms.scale.steps
        m = min(held / price, 1) if price else 0
        c = _CORRELATION * lead / (lead + self._review)
        c /= 1 if row.target is None else 2  # a target is a promise, so err towards more stock
        r = 2 * m / (1 - c + math.sqrt((1 - c) ** 2 + 4 * c * m))
        return min(max(row.measures.stockout_probability, r), 0.999)

    def _up_to(self, level: float, supply: Supply, path: Path, beyond: float = 0) -> Cover:
        """What lifts the position to `level` if customers wait, or lasts `beyond` the cycle."""
        lead, review, row = self.problem.lead_time, self._review, self.row
        if row.forecast and self._plain and row.terms.own_level is None:
            # A level from plain history knows of no event ahead.
            expected = sum(chance * path.by(own + review) for own, chance in lead.pairs)
            level = self._whole(level * expected / row.forecast)
        first, last = lead.shortest, lead.longest + review
        usual = math.ceil(lead.mean - 1e-9)
        in_the_way = any(
            (usual if change.units > 0 else first + review - 1e-9) < change.time < last
            for change in supply.changes
        )
        if not (in_the_way or beyond or any(a <= last and b > first for a, b in supply.closed)):
            position = supply.usable + supply.undated + supply.before(last)
            return Cover(round(level - position, 9), lead.mean + review, 0.0)
        chances = self.chances(supply, path, beyond)
        most = chances.short_at(level, path, review) if level else math.inf
        return chances.cover(supply.dated(lead.mean), path, review + beyond, most, lost=False)

    def _at_minimum(self, supply: Supply, path: Path) -> Purchase:
        measures, terms = self.row.measures, self.row.terms
        rule, point = rule_of(measures, terms.pack_size), measures.reorder_point or 0
        cover = self._up_to(point + self._step, supply, path)
        position = point + self._step - cover.need
        spared = 0.0
        if terms.lost and position <= point:
            lost, spared = self._lost(supply, path, point)
            cover, position = cover._replace(lost=lost), position + spared
        quantity = round(rule.quantity(np.array([position])).item(), 9)
        lasts = cover.until + float(rule.gap) / self.problem.demand.mean
        soon = [c for c in supply.changes if c.units > 0 and cover.until <= c.time < lasts]
        if quantity and soon and not measures.lot_size:
            # An open order will come while this one lasts, so only the gap until then is bridged.
            bridge = self._up_to(
                point + self._step, supply, path, soon[0].time - cover.until + 1e-6
            )
            needs = np.array([max(bridge.need - spared, self._top - position - soon[0].units)])
            less = nearest_orders(needs, terms.pack_size, terms.least_order)[1].item()
            if less < quantity:
                return Purchase(bridge._replace(need=needs.item(), lost=cover.lost), less)
        aim = self._top if quantity else point
        return Purchase(cover._replace(need=round(aim - position, 9)), quantity)

    def _lost(self, supply: Supply, path: Path, point: float) -> tuple[float, float]:
        """The sales lost before an order can come, and those of them that the policy does not
        allow for: it expects to lose what stock at its minimum `point` would."""
        chances, dated = self.chances(supply, path), supply.dated(self.problem.lead_time.mean)
        lost = chances.missed(dated, path)
        beyond = lost - chances.missed(Supply(point), path) if lost >= self._step else 0
        return lost, max(-self._whole(-beyond), 0)

    def _whole(self, amount: float) -> float:
        return round(math.ceil(amount / self._step - 1e-6) * self._step, 9)
