"""Reach a fill-rate target over many items with the least stock cost.

Every unit short gets one price, times its item's worth. Each item takes the level that is cheapest
at that price, and the price rises until the items together reach the target. The outcome is a fill
rate for each item, which the rest of the plan treats like any other target.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats, Ints
from core.errors import InputError
from core.model.cost_table import CostTable, Model
from core.model.search.batches import Job, search_all
from core.model.search.full_search import best_policy
from core.model.search.many_items import Task
from core.model.search.one_item import start_search
from core.model.search.table_growth import Found, ItemSearch, TooSmall
from core.progress import Progress

_FURTHEST = 50  # no item is taken beyond this many times less shortage than the target allows
_STEPS_BELOW, _STEPS_ABOVE = 50, 40
# Ceilings can put a target out of reach. The last of the shortage that stock could still avoid
# would take every item to its ceiling, so this share of what the target allows is left alone.
_LEFT_UNCHASED = 0.25
_CURVE_POINTS = 40
_COST, _SHORT, _STOCK, _ASKED = range(4)


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """Mean stock in units, and its cost per period, against the fill rate (ascending)."""

    fill_rates: Floats
    stock: Floats
    costs: Floats


@dataclass(frozen=True, eq=False)
class JointTarget:
    """`fill_rates` are the items' own parts in a `target`, and `reached` is their joint result.

    `expected` is the plan's, which differs under another policy or with lost sales.
    `price` is per unit of worth short. `each` is the trade-off if all items had one target.
    """

    target: float
    reached: float
    expected: float
    price: float
    fill_rates: Floats
    cost: float
    together: Tradeoff
    each: Tradeoff

    @property
    def saving(self) -> float | None:
        """The share of stock cost saved against one target for each item, at equal service."""
        each = self.each
        if not each.fill_rates[0] <= self.reached <= each.fill_rates[-1]:
            return None
        other = float(np.interp(self.reached, each.fill_rates, each.costs))
        return max(1 - self.cost / other, 0) if other > 0 else None


def service_steps(
    tasks: Sequence[Task], model: Model, progress: Progress
) -> list[Floats | InputError]:
    """For each task, [cost | short | stock | asked, step] per period at rising fill rates.

    A task has one review period and a target, which is the step `_STEPS_BELOW`.
    """

    def start(index: int) -> ItemSearch[Floats]:
        problem = tasks[index].problem()
        furthest = 1 - (1 - (problem.fill_rate or 0)) / _FURTHEST
        return start_search(replace(problem, fill_rate=furthest), tasks[index].reviews, model)

    job = Job(model, start, _steps_of, lambda search: search.answer)
    return search_all(job, len(tasks), "Pricing service", progress)


def _steps_of(table: CostTable, reviews: Sequence[int]) -> list[Found[Floats] | TooSmall]:
    findings: list[Found[Floats] | TooSmall] = []
    for item, found in enumerate(best_policy(table, reviews)):
        if isinstance(found, TooSmall):
            findings.append(found)
            continue
        highest = round(found.answer[0].order_up_to / table.units[item])
        short = table.shortage[0, item, : highest + 1] / reviews[0]
        allowed = _shares_short(_FURTHEST * (1 - table.target[item])) * table.mean[item]
        cells = np.searchsorted(-np.minimum.accumulate(short), -allowed - table.noise[item])
        cells = np.minimum(cells, highest)
        cost, stock = table.stock_cost[0, item, cells], table.on_hand[0, item, cells]
        steps = np.stack([cost, short[cells].clip(0), stock, np.full(len(cells), table.mean[item])])
        findings.append(Found(steps, found.costs, found.rounding))
    return findings


def per_period(steps: Floats, days: float) -> Floats:
    """The steps of an item that is planned on days, of which a period has `days`."""
    if days != 1:
        steps = steps.copy()
        steps[[_SHORT, _ASKED]] *= days
    return steps


def _shares_short(at_target: float) -> Floats:
    below = at_target ** (np.arange(_STEPS_BELOW) / _STEPS_BELOW)
    return np.append(below, at_target / _FURTHEST ** np.linspace(0, 1, _STEPS_ABOVE))


def share_target(steps: Floats, worth: Floats, free: np.ndarray, target: float) -> JointTarget:
    """`steps` has those of `service_steps` for each item. Only `free` items leave their target."""
    if not free.all():
        steps = np.where(free[:, None, None], steps, steps[:, :, _STEPS_BELOW, None])
    valued = steps * np.where(np.isin(np.arange(4), (_SHORT, _ASKED)), worth[:, None], 1)[..., None]
    market = _Market(valued, target)
    price, chosen = market.cleared()
    same = np.full(len(chosen), _STEPS_BELOW)
    if market.serves(same) >= target - 1e-9:
        dearer = market.totals(chosen)[_COST] > market.totals(same)[_COST]
        chosen = same if dearer or market.serves(chosen) < target - 1e-9 else chosen

    cheapest, dearest = market.price_range()
    prices = np.geomspace(max(cheapest, price / 100), min(dearest, price * 100), _CURVE_POINTS)
    own = steps[np.arange(len(steps)), :, chosen[market.kind_of]]
    return JointTarget(
        target=target,
        reached=market.serves(chosen),
        expected=market.serves(chosen),
        price=price,
        fill_rates=np.maximum(1 - own[:, _SHORT] / np.maximum(own[:, _ASKED], 1e-300) - 1e-9, 0),
        cost=market.totals(chosen).item(_COST),
        together=market.tradeoff([chosen, *map(market.picks_at, prices.tolist())]),
        each=market.tradeoff([np.full(len(chosen), step) for step in range(steps.shape[2])]),
    )


class _Market:
    """Items with equal steps are one kind and move together, so their order decides nothing."""

    def __init__(self, steps: Floats, target: float) -> None:
        rounded = [row.tobytes() for row in steps.astype(np.float32)]
        _, first, self.kind_of, counts = np.unique(rounded, True, True, True)
        self._steps = steps[first] * counts[:, None, None]
        self._costs, self._short = self._steps[:, _COST].copy(), self._steps[:, _SHORT].copy()
        self._asked = float(self._steps[:, _ASKED, 0].sum()) or 1.0
        allowed, unavoidable = (1 - target) * self._asked, self._short[:, -1].sum()
        self._allowed = max(allowed, unavoidable + _LEFT_UNCHASED * allowed) * (1 + 1e-9)

    def totals(self, picks: Ints) -> Floats:
        sums: Floats = self._steps[np.arange(len(picks)), :, picks].sum(axis=0)
        return sums

    def serves(self, picks: Ints) -> float:
        return 1 - self.totals(picks).item(_SHORT) / self._asked

    def picks_at(self, price: float) -> Ints:
        picks: Ints = (self._costs + price * self._short).argmin(axis=1)
        return picks

    def price_range(self) -> tuple[float, float]:
        """Below the first no step that costs anything is taken, and above the second all are."""
        paid, saved = np.diff(self._costs), -np.diff(self._short)
        real = (paid > 0) & (saved > 1e-9 * self._steps[:, _ASKED, :1])
        prices = paid[real] / saved[real]
        return (prices.min() / 2, prices.max() * 2) if len(prices) else (1e-9, 1e-9)

    def cleared(self) -> tuple[float, Ints]:
        """The price at which the target is reached, and each kind's step."""
        low, high = self.price_range()
        while high > low * (1 + 1e-6):
            middle = (low * high) ** 0.5
            enough = self.totals(self.picks_at(middle))[_SHORT] <= self._allowed
            low, high = (low, middle) if enough else (middle, high)
        # The last step may overshoot far. Another item may close the gap for less.
        under, over = self.picks_at(low), self.picks_at(high)
        gap, kinds = self.totals(under)[_SHORT] - self._allowed, np.arange(len(under))
        closes = self._short[kinds, under, None] - self._short >= gap
        extra = np.where(closes, self._costs - self._costs[kinds, under, None], np.inf)
        if gap > 0 and self.totals(under)[_COST] + extra.min() < self.totals(over)[_COST]:
            kind, step = np.unravel_index(extra.argmin(), extra.shape)
            under[kind] = step
            return high, under
        return high, over

    def tradeoff(self, choices: Sequence[Ints]) -> Tradeoff:
        totals = np.array([self.totals(picks) for picks in choices])
        rates, first = np.unique(1 - totals[:, _SHORT] / self._asked, return_index=True)
        return Tradeoff(rates, totals[first, _STOCK], totals[first, _COST])
