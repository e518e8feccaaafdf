"""Items that are planned from what the user says: a forecast, an expected rate, an item to copy."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.forecast.blocks import Grid
from core.forecast.forecast import Forecast
from core.forecast.given import at_rate, blended, guessed, level_outlook, own_weight
from core.forecast.outlook import Outlook, Window
from core.model.distribution import Demand, LeadTime
from core.planning.learned import Learned
from core.project.project import Project
from core.wording import count_of

_AT_ONCE = LeadTime.of([(0, 1)])
_PEERS = 9
_TIMES_RECORD = 3
_FEWEST_SALES = 8  # periods that sold, before an item's own noise is believed


class Given(NamedTuple):
    outlook: Outlook
    why: str
    hold: str | None = None

    @property
    def rate(self) -> float:
        """Units a period, outside any season."""
        return self.outlook.rates.item(0) / len(self.outlook.day_shares)

    @property
    def demand(self) -> Demand:
        """Of a period, in the coming block."""
        return self.outlook.need(Window(0, _AT_ONCE, len(self.outlook.day_shares))).demand


class GivenDemand:
    def __init__(self, project: Project, learned: Learned, forecast: Forecast | None) -> None:
        self._project, self._learned, self._forecast = project, learned, forecast
        self._lives, self._history = learned.lives, learned.ordinary
        self.items = frozenset(project.column("own_forecast")) | self._lives.new
        # Plain history knows no weekdays, but still weighs a guess against weeks of sales.
        self._grid = forecast.grid if forecast else Grid.of(1, project.periods_per_year)
        self._found: dict[tuple[str, bool | None], Given | None] = {}

    def of(self, item: str, in_stock: bool | None) -> Given | None:
        """None for an item that is planned from its own sales. Raises InputError."""
        if item in self.items and (item, in_stock) not in self._found:
            self._found[item, in_stock] = self._given(item, in_stock, ())
        return self._found.get((item, in_stock))

    def _given(self, item: str, in_stock: bool | None, copying: tuple[str, ...]) -> Given | None:
        values, period = self._project.values_of(item), self._project.period
        own, sold = self._own(item, in_stock), np.flatnonzero(self._sales(item) > 0)
        if (rate := values.own_forecast) is not None:
            if not (own and own.scenarios is not None and len(sold) >= _FEWEST_SALES):
                own = guessed(self._usual(rate or 1), None, self._grid)
            why = f"Planned on your forecast of {rate:,.10g} a {period}."
            is_known = len(sold) >= _FEWEST_SALES
            return Given(at_rate(own, rate), why, self._beyond(item, rate) if is_known else None)

        rate, model = values.expected_demand, self._lives.models.get(item)
        periods = int((self._sales(item) >= 0).sum()) if len(sold) else 0
        like = self._model(model, (*copying, item)) if model else None
        if not (like or rate):
            if len(sold):
                return None
            raise InputError(
                f"It is to sell like {model}, which has no demand to copy."
                if model
                else "Its expected demand is 0, so there is nothing to stock for."
            )
        guess = guessed(like or self._usual(rate or 1), rate or None, self._grid)
        if (weight := own_weight(guess, periods, self._grid)) >= 1:
            return None
        basis = [f"the expected {rate:,.10g} a {period}"] if rate else []
        why = f"New: planned on {' and '.join(basis + [f'the demand of {model}'] * bool(like))}"
        if not weight:
            return Given(guess, f"{why}, with a wide margin until it has sold.")
        why += f". Its own {count_of(periods, period)} of sales count for {min(weight, 0.99):.0%}."
        return Given(blended(guess, own or self._plain(item), weight), why)

    def _beyond(self, item: str, rate: float) -> str | None:
        """A week's figure is easily typed where a day's is asked for."""
        size, period = self._grid.size, self._project.period
        best = float(np.convolve(np.nan_to_num(self._sales(item)), np.ones(size)).max())
        if rate * size <= _TIMES_RECORD * best:
            return None
        return (
            f"Your forecast counts per {period}, and is {rate * size / best:,.0f} times its best "
            f"{'week' if size > 1 else period}. Is that meant?"
        )

    def _model(self, item: str, copying: tuple[str, ...]) -> Outlook | None:
        """An item that has stopped, or is copied in a circle, is taken as it was while it sold."""
        if (
            item in self.items
            and item not in copying
            and (given := self._given(item, None, copying))
        ):
            return given.outlook if given.rate else None
        if not len(sold := np.flatnonzero(self._sales(item) > 0)):
            return None
        forecast = self._forecast
        if forecast and forecast.status(forecast.history.rows[item], None) == "selling":
            return self._own(item, None)
        return self._plain(item, slice(sold[0], sold[-1] + 1 if self._forecast else None))

    def _own(self, item: str, in_stock: bool | None) -> Outlook | None:
        """From the item's own sales, if it has any to go by."""
        if not (self._sales(item) > 0).any():
            return None
        if not (forecast := self._forecast):
            return self._plain(item)
        outlook = forecast.outlook(forecast.history.rows[item], in_stock)
        return outlook if outlook.rates[0] else None

    def _plain(self, item: str, periods: slice = slice(None)) -> Outlook:
        demand = Demand.observed(self._sales(item)[periods])
        return level_outlook(demand.mean, demand.variance / demand.mean, demand.step, self._grid)

    def _sales(self, item: str) -> Floats:
        history = self._history
        return (
            history.demand[history.rows[item]] if history and item in history.rows else np.empty(0)
        )

    def _usual(self, rate: float) -> Outlook:
        """An item of this catalogue that sells at `rate`: as noisy as the nearest ones."""
        means, dispersions = self._peers
        near = np.argsort(np.abs(np.log(means / rate)), kind="stable")[:_PEERS]
        noise = dispersions[near] * np.sqrt(rate / means[near])
        dispersion = float(np.median(noise)) if len(near) else math.sqrt(rate)
        return replace(level_outlook(rate, dispersion, 1.0, self._grid), day_shares=self._weekdays)

    @cached_property
    def _peers(self) -> Floats:
        """[mean | dispersion, item]"""
        known = (own for own in self._learned.profiles if own.deviation)
        return np.reshape([(own.mean, own.deviation**2 / own.mean) for own in known], (-1, 2)).T

    @cached_property
    def _weekdays(self) -> Floats:
        if self._forecast and len(self._forecast.day_shares):
            shares: Floats = self._forecast.day_shares.mean(axis=0)
            return shares
        return np.full(self._grid.size, 1 / self._grid.size)
