"""The chances of running short along a projection.

The state is the distribution of the units taken from stock so far, in each scenario. Demand adds
to it between two dates. At a date, whatever exceeds the supply until then has been short.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.forecast.by_day import shared_out
from core.model.distribution import Demand, LeadTime, on_grid
from core.model.stock_left import Circle, Spectrum, demand_over_lead_time
from core.ordering.projection import Path, Supply, moved, next_arrival

_MOST_CELLS = 8192
_SLIGHT = 0.02  # of the variance
_EVEN = 0.005  # of the demand: the table's own mean can be off by nearly that
_LEAD_GROUPS = (0.3, 0.6, 0.85, 0.97)  # many lead times are priced as five, finer in the tail

_Moment = tuple[float, float, Floats]
"""A time, the supply until then, and the shortfall at each amount."""


class Cover(NamedTuple):
    """The `need` to last `until` a time, and the sales `lost` before an order can arrive."""

    need: float
    until: float
    lost: float


class Chances:
    """For amounts up to `reach`. `demand` is a step's, and is stretched to follow each path."""

    def __init__(self, demand: Demand, lead_time: LeadTime, reach: float) -> None:
        self._demand, self.leads = demand, _grouped(lead_time)
        self._lead_time = lead_time
        self._unit = demand.step * max(math.ceil(reach / demand.step / _MOST_CELLS), 1)
        self._last = math.ceil(round(reach / self._unit, 9))
        self._circle = Circle(self._last + 2)

    def usual_risk(self, amount: float, steps: int, after_lead_time: bool = True) -> float:
        """That the plan's own demand, which knows no dates, is above `amount`."""
        cell = int(round(amount / self._unit, 9))
        if amount < 0 or cell > self._last or not self._demand.mean:
            return float(amount < 0)
        risk = 1 - float(self._usual(steps, after_lead_time)[: cell + 1].sum())
        return probability(risk)

    def quick_risk(self, amount: float, path: Path, steps: int, after_lead_time: bool) -> float:
        """The same, with the amount scaled for days that are busier or quieter than the plan's."""
        leads = self.leads if after_lead_time else [(0.0, 1.0)]
        asked = sum(weight * path.by(lead + steps) for lead, weight in leads)
        usual = self._demand.mean * (self._lead_time.mean * after_lead_time + steps)
        if amount < 0 or not asked:
            return float(amount < 0)
        if math.isclose(asked, usual, rel_tol=_EVEN):
            return self.usual_risk(amount, steps, after_lead_time)
        middle = (int(round(amount / self._unit, 9)) + 0.5) * self._unit  # of its cell
        scaled = middle * usual / asked
        chances = self
        if amount <= self._last * self._unit < scaled - self._unit / 2:  # beyond this table
            chances = Chances(self._demand, self._lead_time, scaled)
        return chances.usual_risk(scaled, steps, after_lead_time)

    def usual_left(self, amount: float) -> float:
        """What is expected to be left of `amount` after the lead time."""
        if amount <= 0 or amount > self._last * self._unit:
            return max(amount - self._demand.mean * self._lead_time.mean, 0.0) * (amount > 0)
        left = np.maximum(amount - self._unit * np.arange(self._circle.cells), 0)
        return max(round(float(self._usual(0, True) @ left), 10), 0.0)

    def _usual(self, steps: int, after_lead_time: bool) -> Floats:
        if not steps and after_lead_time:
            return self._circle.back(self._demand.weights @ self._over_lead)
        spectrum = _power(self._one_step, steps)
        return self._circle.back(
            self._demand.weights @ (spectrum * self._over_lead if after_lead_time else spectrum)
        )

    @cached_property
    def _one_step(self) -> Spectrum:
        return self._spectrum(self._demand)

    @cached_property
    def _over_lead(self) -> Spectrum:
        return demand_over_lead_time(self._one_step, self._lead_time)

    def run_out_risk(self, supply: Supply, path: Path, wait: float) -> float:
        """Of any shortage before an order that is placed after `wait` arrives."""
        risk = 0.0
        for lead, weight in self.leads:
            taken = self._until(supply, path, moved(wait + lead, supply.closed), lost=False)
            risk += weight * (1 - float(self._demand.weights @ taken.sum(axis=1)))
        return probability(risk)

    def short_at(self, level: float, path: Path, review: int) -> float:
        """The units of demand expected above `level`, over the lead time and `review`."""
        cell = min(int(level / self._unit + 1e-9), self._last)
        return sum(
            weight
            * self._shortfall(self._start(), path.by(lead + review), in_units=True).item(cell)
            for lead, weight in self.leads
        )

    def cover(self, supply: Supply, path: Path, review: float, most: float, lost: bool) -> Cover:
        """The least order that leaves, until the next one arrives, at `most` this risk of a `lost`
        sale, or else this many units waiting."""
        groups, missed = self._cycles(supply, path, review, lost, in_units=not lost)
        lowest = min(have for _, _, tails in groups for _, have, _ in tails)
        risks = [
            np.array([self._shifted(tail, have - lowest) for _, have, tail in tails])
            for _, _, tails in groups
        ]
        total = sum(group[0] * own.max(axis=0) for group, own in zip(groups, risks, strict=True))
        enough = np.asarray(total) <= most * (1 + 1e-6) + 1e-10 * (
            1 if lost else self._last * self._unit
        )
        cell = int(enough.argmax()) if enough.any() else self._last
        # The moment that decides, by the likeliest lead time.
        likeliest = max(range(len(groups)), key=lambda number: groups[number][0])
        binding = risks[likeliest][::-1, max(cell - 1, 0)].argmax()
        until = sum(weight * end for weight, end, _ in groups)
        until = groups[likeliest][2][-1 - binding][0] if binding else until
        return Cover(round(cell * self._unit - lowest, 9), until, missed)

    def missed(self, supply: Supply, path: Path) -> float:
        """The sales expected to be lost before a new order arrives."""
        missed = 0.0
        for lead, weight in self.leads:
            arrival = moved(lead, supply.closed)
            taken = self._until(self._along(supply, arrival), path, arrival, lost=True)
            missed += weight * self._missed(taken, path.by(arrival))
        return missed

    def cycle_risk(
        self, supply: Supply, path: Path, review: int, order: float, lost: bool
    ) -> float:
        """Of a shortage from when `order` arrives until the next one does."""
        return sum(
            weight
            * max(
                self._shifted(tail, have + order).item(0) if have + order >= 0 else 1
                for _, have, tail in tails
            )
            for weight, _, tails in self._cycles(supply, path, review, lost, in_units=False)[0]
        )

    def _cycles(
        self, supply: Supply, path: Path, review: float, lost: bool, in_units: bool
    ) -> tuple[list[tuple[float, float, list[_Moment]]], float]:
        """For each lead time its chance, its cycle's end and the moments to cover. Also the sales
        lost before the cycle.

        An open order counts from its date, so the moment before it comes must be covered too.
        """
        groups, missed = [], 0.0
        for lead, weight in self.leads:
            arrival, end = moved(lead, supply.closed), next_arrival(lead, review, supply.closed)
            own = self._along(supply, arrival)
            taken, start = self._start(), 0.0
            if lost:
                taken, start = self._until(own, path, arrival, lost=True), arrival
                missed += weight * self._missed(taken, path.by(arrival))
            moments = [c.time for c in own.changes if c.units > 0 and arrival < c.time < end]
            tails = [
                (time, own.usable + own.before(time), self._shortfall(taken, asked, in_units))
                for time in (*moments, end)
                for asked in [path.by(time) - path.by(start)]
            ]
            groups.append((weight, end, tails))
        return groups, missed

    def _along(self, supply: Supply, arrival: float) -> Supply:
        """If a new order comes at `arrival`. It does not overtake those that are due no later than
        it usually takes, and one that is due just then is as early or as late as it is."""
        usual = moved(self._lead_time.mean, supply.closed) - 1e-9
        first, last = min(arrival, usual), math.ceil(usual)
        changes = (
            c._replace(time=arrival) if c.units > 0 and first < c.time <= last else c
            for c in supply.changes
        )
        return replace(supply, changes=tuple(changes))

    def _shortfall(self, taken: Floats, asked: float, in_units: bool) -> Floats:
        """With `asked` more, the units expected beyond each cell, or else the chance of any."""
        beyond: Floats = 1 - (self._demand.weights @ self._after(taken, asked)).cumsum()
        # With any other mean than the table's, the shortfall would never fall to zero.
        asked = self._steps(asked) * self._demand.mean
        return asked - self._unit * (beyond.cumsum() - beyond) if in_units else beyond

    def _shifted(self, tail: Floats, more: float) -> Floats:
        cells = np.arange(self._last + 1) + min(int(more / self._unit + 1e-9), self._last + 1)
        return np.where(cells <= self._last, tail.take(cells, mode="clip"), 0)

    def _until(self, supply: Supply, path: Path, end: float, lost: bool) -> Floats:
        """Where stock falls short, the sales are `lost`; or else those chances are dropped."""
        taken, now = self._start(), 0.0
        # Lost sales take what is there before a booked order does, which is then owed.
        causes = ("order", "booked") if lost else ("order",)
        dates = {c.time for c in supply.changes if c.cause in causes and 0 < c.time < end}
        for time in sorted({*dates, end}):
            asked, now = path.by(time) - path.by(now), time
            have = supply.usable + supply.before(max(time, 1e-9))
            cell = max(math.floor(round(have / self._unit, 9)), -1)
            owing = taken[:, cell + 1 :].copy()  # with nothing left, these sell no more
            taken = self._after(taken, asked)
            if cell > self._last:
                continue
            taken[:, cell + 1 :] = owing if lost else 0
            if lost and cell >= 0:
                taken[:, cell] += 1 - taken.sum(axis=1)
        return taken

    def _missed(self, taken: Floats, asked: float) -> float:
        chances = self._demand.weights @ taken
        if chances.sum() < 1 - 1e-6:  # there is more stock than the table holds
            return 0.0
        return max(asked - float(chances @ np.arange(len(chances))) * self._unit, 0)

    def _start(self) -> Floats:
        taken = np.zeros((len(self._demand.weights), self._circle.cells))
        taken[:, 0] = 1
        return taken

    def _steps(self, expected: float) -> float:
        """How many steps' demand that is."""
        return round(expected / self._demand.mean, 10) if self._demand.mean else 0.0

    def _after(self, taken: Floats, expected: float) -> Floats:
        if (steps := self._steps(expected)) <= 0:
            return taken.copy()
        demand, one = self._demand, self._one_step
        whole, part = int(steps), steps % 1
        # Taking a part of a step as the chance of a whole one is quick, but adds variance.
        if part * (1 - part) * demand.mean**2 <= _SLIGHT * steps * self._noise:
            spectrum = _power(one, whole) * (1 + part * (one - 1))
        elif whole and self._noise < demand.mean * demand.step / 2:
            # So steady that sharing it out would invent a tail. Its last step is stretched.
            means = demand.scenario_means[:, None]
            values = means * (1 + part) + (demand.values - means) * math.sqrt(1 + part)
            spectrum = _power(one, whole - 1) * self._spectrum(replace(demand, values=values))
        else:
            whole = max(round(steps), 1)
            spectrum = _power(self._spectrum(shared_out(demand, whole / steps)), whole)
        is_start = taken[:, 0].min() == 1
        return self._circle.back(spectrum if is_start else self._circle.forward(taken) * spectrum)

    @cached_property
    def _noise(self) -> float:
        """The variance of a step's demand within its scenario."""
        demand = self._demand
        return demand.variance - float(demand.weights @ (demand.scenario_means - demand.mean) ** 2)

    def _spectrum(self, demand: Demand) -> Spectrum:
        grid = on_grid([demand], np.array([self._unit], dtype=float), self._circle.cells)
        return self._circle.forward(grid[:, 0])


def probability(value: float) -> float:
    """Without the arithmetic's noise, which includes a negative zero."""
    return min(max(0.0, round(value, 9)), 1.0)


def _power(base: Spectrum, count: int) -> Spectrum:
    """By squaring, which is several times faster than numpy's complex power."""
    power = base if count else np.ones_like(base)
    for bit in f"{count:b}"[1:]:
        power = power * power * base if bit == "1" else power * power
    return power


def _grouped(lead_time: LeadTime) -> list[tuple[float, float]]:
    """(lead time, probability) pairs, with the same mean."""
    if len(lead_time.periods) <= len(_LEAD_GROUPS) + 1:
        return [(float(lead), chance) for lead, chance in lead_time.pairs]
    chances = lead_time.chances
    group = np.searchsorted(_LEAD_GROUPS, chances.cumsum() - chances / 2)
    weights, sums = np.bincount(group, chances), np.bincount(group, chances * lead_time.periods)
    return [(s / w, w) for s, w in zip(sums.tolist(), weights.tolist(), strict=True) if w]
