"""Estimate a policy's measures, with 95% intervals, from many short independent replications.

Replications are made in batches and only their sums are kept, so memory does not grow with the
run. What stays fixed for a whole replication (the demand scenario, and the first lead time where
orders could cross) is shared out by its probability instead of drawn, which narrows the intervals.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from core.arrays import Floats, Ints
from core.model.distribution import LeadTime
from core.model.problem import Costs, Problem
from core.model.simulation.stock_movement import (
    Movements,
    Rounding,
    Sampler,
    in_sequence,
    lose_sales,
    may_cross,
    move_stock,
)
from core.progress import Progress, silent

PAPER_PERIODS = 30_000
DEFAULT_PERIODS = 10_000_000
FEWEST_PERIODS = 100
MOST_PERIODS = 2_000_000_000

_FEWEST_REPLICATIONS = 200
_FEWEST_IN_STRATUM = 4
_MOST_LEAD_STRATA = 8
_BATCH = 1 << 16
_UNSEEN_EVENTS = 2.3  # gives the "rule of three" for an event that a run never met
_ON_HAND, _OVER, _SHORT, _ORDERS, _BACKLOG, _STOCKOUT, _DEMAND = _COUNTS = range(7)


@dataclass(frozen=True)
class Packing:
    """How needs become orders, by packs or by a policy's rule, and their usual size in units."""

    rounding: Rounding
    size: float


@dataclass(frozen=True)
class Estimate:
    """A simulated mean and the half-width of its 95% interval."""

    value: float
    half_width: float


@dataclass(frozen=True, eq=False)
class Simulated:
    """One policy's run. It can be priced at any costs afterwards."""

    order_up_to: float
    review_period: int
    periods: int
    means: Floats
    covariances: Floats  # of each stratum's share of `means`
    replications: Ints

    def estimates(self, costs: Costs) -> dict[str, Estimate]:
        """By the keys of `Measures`, plus the two measures of the paper's accounting."""
        review, demand = self.review_period, self.means[_DEMAND] or 1.0
        stock = {_ON_HAND: costs.holding, _OVER: costs.surcharge}
        unserved = self.means[_SHORT] / demand
        ratio = self._combined({_SHORT: 1 / demand, _DEMAND: -unserved / demand})
        return {
            "on_hand": self._combined({_ON_HAND: 1}),
            "over_storage": self._combined({_OVER: 1}),
            "shortage_per_cycle": self._combined({_SHORT: review}),
            "stockout_probability": self._combined({_STOCKOUT: review}),
            "fill_rate": Estimate(float(1 - unserved), ratio.half_width),
            "orders_per_period": self._combined({_ORDERS: 1}),
            "total_cost": self._combined(stock | {_ORDERS: costs.order, _SHORT: costs.shortage}),
            "paper_shortage_per_cycle": self._combined({_BACKLOG: review}),
            "paper_total_cost": self._combined(
                stock | {_BACKLOG: costs.shortage}, costs.order / review
            ),
        }

    def _combined(self, factors: dict[int, float], constant: float = 0) -> Estimate:
        weights = np.array([factors.get(count, 0.0) for count in _COUNTS])
        parts = np.maximum(self.covariances @ weights @ weights, 0)
        variance, half_width = float(parts.sum()), 0.0
        if variance > 0:
            freedom = 1 / float(((parts / variance) ** 2 / (self.replications - 1)).sum())
            half_width = _student_t(freedom) * math.sqrt(variance)
        return Estimate(float(self.means @ weights) + constant, half_width)


@dataclass(frozen=True, eq=False)
class _Stratum:
    weight: float
    demand: Sampler
    first_lead: Sampler


def simulate(
    problem: Problem,
    levels: Sequence[float],
    review: int,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    packing: Packing | None = None,
    progress: Progress = silent,
    lost: bool = False,
) -> list[Simulated]:
    """Count at least `periods` periods, warm-up aside, for each level on the same random draws.

    With `lost` sales there must be one level only.
    """
    random = np.random.default_rng(seed)
    lead_time = problem.lead_time
    leads = Sampler(lead_time.periods.astype(float), lead_time.chances)
    warm_up = _warm_up_reviews(problem, review, packing, lost)
    longest = max(256 // review, 20 * warm_up)
    counted = max(1, min(longest, periods // (_FEWEST_REPLICATIONS * review)))
    length = (warm_up + counted) * review + lead_time.longest
    at_once = max(_BATCH // length, min(128, 32 * _BATCH // length), 1)
    wanted = periods / (counted * review)

    strata = _strata(problem, review)
    sizes = np.array([max(_FEWEST_IN_STRATUM, math.ceil(wanted * s.weight)) for s in strata])
    means = np.zeros((len(levels), len(_COUNTS)))
    covariances = np.zeros((len(levels), len(strata) + 1, len(_COUNTS), len(_COUNTS)))
    done = 0
    for index, (stratum, size) in enumerate(zip(strata, sizes.tolist(), strict=True)):
        moments = _Moments()
        for start in range(0, size, at_once):
            progress("Simulating", done + start, int(sizes.sum()))
            runs = min(at_once, size - start)
            demand = stratum.demand.draw(random, runs, length)
            if packing:  # each replication starts at its own point of the way through a pack
                order = packing.rounding(np.array([packing.size])).item() or packing.size
                step = problem.demand.grain(order) if lost else problem.demand.step
                demand[:, 0] += step * np.floor(random.random(runs) * order / step)
            drawn = leads.draw(random, runs, warm_up + counted).astype(np.int64)
            if may_cross(lead_time, review):
                drawn[:, :1] = stratum.first_lead.draw(random, runs, 1)
                drawn = in_sequence(drawn, review)
            moved = _moved(demand, drawn, review, packing, levels[0] if lost else None)
            moments.add(count_per_period(moved, demand, levels, problem.capacity, warm_up))
        done += size
        means += stratum.weight * moments.mean
        covariances[:, index] = stratum.weight**2 * moments.covariance / size

    total = done * counted * review
    for index, level in enumerate(levels):
        covariances[index, -1] = _unseen_events(problem, level, review, packing) / total**2
    replications = np.append(sizes, done)
    return [
        Simulated(
            order_up_to=level,
            review_period=review,
            periods=total,
            means=means[index],
            covariances=covariances[index],
            replications=replications,
        )
        for index, level in enumerate(levels)
    ]


def count_per_period(
    moved: Movements, demand: Floats, levels: Sequence[float], capacity: float, warm_up: int
) -> Floats:
    """[level, count, replication]: each count per period, after `warm_up` reviews."""
    review = moved.drawdown.shape[1] // moved.orders.shape[1]
    drawdown = moved.drawdown[:, warm_up * review :]
    asked = demand[:, warm_up * review : moved.drawdown.shape[1]]
    counts = np.zeros((len(levels), len(_COUNTS), len(demand)))
    counts[:, _DEMAND] = asked.sum(axis=1)
    counts[:, _ORDERS] = np.count_nonzero(moved.orders[:, warm_up:], axis=1)
    shelf, scratch = np.empty_like(drawdown), np.empty_like(drawdown)
    for row, level in zip(counts, levels, strict=True):
        np.maximum(np.subtract(level, drawdown, out=shelf), 0, out=shelf)
        row[_ON_HAND] = shelf.sum(axis=1)
        if math.isfinite(capacity):
            row[_OVER] = row[_ON_HAND] - np.minimum(shelf, capacity, out=scratch).sum(axis=1)
        row[_SHORT] = row[_DEMAND] - np.minimum(asked, shelf, out=scratch).sum(axis=1)
        backlog = np.maximum(moved.before_delivery[:, warm_up:] - level, 0)
        row[_BACKLOG] = backlog.sum(axis=1)
        row[_STOCKOUT] = np.count_nonzero(backlog > 1e-9 * (level or 1), axis=1)
    per_period: Floats = np.maximum(counts, 0) / drawdown.shape[1]
    return per_period


def sample_path(
    problem: Problem,
    level: float,
    review: int,
    periods: int,
    seed: int,
    packing: Packing | None,
    lost: bool,
) -> Floats:
    """Net stock (negative is backlog) in each period of one run, in the most typical scenario."""
    random = np.random.default_rng(seed)
    demand, lead_time = problem.demand, problem.lead_time
    typical = int(np.argmin(np.abs(demand.scenario_means - demand.mean)))
    warm_up = _warm_up_reviews(problem, review, packing, lost)
    reviews = warm_up + math.ceil(periods / review)
    sampler = Sampler(demand.values[typical], demand.chances[typical])
    asked = sampler.draw(random, 1, reviews * review + lead_time.longest)
    leads = in_sequence(random.choice(lead_time.periods, (1, reviews), p=lead_time.chances), review)
    moved = _moved(asked, leads, review, packing, level if lost else None)
    return level - moved.drawdown[0, warm_up * review :][:periods]


class _Moments:
    """The running mean and covariance of counts, centred on the first batch to keep precision."""

    def __init__(self) -> None:
        self._size = 0

    def add(self, counts: Floats) -> None:
        if not self._size:
            self._centre = counts.mean(axis=2)
            self._sum = np.zeros_like(self._centre)
            self._products = np.zeros((*self._centre.shape, len(_COUNTS)))
        centred = counts - self._centre[:, :, None]
        self._size += counts.shape[2]
        self._sum += centred.sum(axis=2)
        self._products += centred @ centred.transpose(0, 2, 1)

    @property
    def mean(self) -> Floats:
        mean: Floats = self._centre + self._sum / self._size
        return mean

    @property
    def covariance(self) -> Floats:
        outer = self._sum[:, :, None] * self._sum[:, None, :] / self._size
        covariance: Floats = (self._products - outer) / (self._size - 1)
        return covariance


def _moved(
    demand: Floats, leads: Ints, review: int, packing: Packing | None, losing_at: float | None
) -> Movements:
    rounding = packing.rounding if packing else None
    if losing_at is None:
        return move_stock(demand, leads, review, rounding)
    return lose_sales(demand, leads, review, rounding, losing_at)


def _warm_up_reviews(problem: Problem, review: int, packing: Packing | None, lost: bool) -> int:
    """With backlog and no packs, the start is forgotten once the first order can have arrived."""
    reviews = (math.ceil(problem.lead_time.longest / review) + 1) * (10 if lost else 1)
    if packing and problem.demand.mean:
        reviews += min(math.ceil(5 * packing.size / (problem.demand.mean * review)), 2000)
    return reviews


def _strata(problem: Problem, review: int) -> list[_Stratum]:
    demand = problem.demand
    groups = _lead_groups(problem.lead_time, review)
    samplers = map(Sampler, demand.values, demand.chances)
    return [
        _Stratum(float(weight) * share, sampler, first_lead)
        for weight, sampler in zip(demand.weights, samplers, strict=True)
        for share, first_lead in groups
    ]


def _lead_groups(lead_time: LeadTime, review: int) -> list[tuple[float, Sampler]]:
    count = len(lead_time.periods)
    parts = min(count, _MOST_LEAD_STRATA) if may_cross(lead_time, review) else 1
    periods, chances = lead_time.periods.astype(float), lead_time.chances
    return [
        (float(chances[part].sum()), Sampler(periods[part], chances[part]))
        for part in np.array_split(np.arange(count), parts)
    ]


def _unseen_events(problem: Problem, level: float, review: int, packing: Packing | None) -> Floats:
    """Variance for shortages that can happen but that a short run may have missed."""
    demand, sizes = problem.demand, np.zeros(len(_COUNTS))
    can_run_short = packing or level < demand.largest * (problem.lead_time.longest + review)
    if can_run_short and (demand.variance > 1e-18 or problem.lead_time.variance):
        sizes[[_SHORT, _BACKLOG]] = (demand.variance + demand.mean**2) / (demand.mean or 1)
        sizes[_STOCKOUT] = 1
    return _UNSEEN_EVENTS * np.outer(sizes, sizes)


def _student_t(freedom: float) -> float:
    """The 97.5% point, by its series in 1 / freedom: within 0.2% from 3 degrees of freedom."""
    z = NormalDist().inv_cdf(0.975)
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + sum(term / freedom**power for power, term in enumerate(terms, 1))
