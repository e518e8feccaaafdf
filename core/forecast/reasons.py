"""A forecast in a buyer's words: why it is what it is, and what a person should look at first."""

import calendar
from typing import NamedTuple

import numpy as np

from core.forecast.forecast import Forecast, Status
from core.forecast.outlook import Outlook, Window
from core.forecast.season import is_long_enough
from core.forecast.timeline import dates_ahead
from core.wording import count_of

_NEW = 4  # blocks since the first sale
_UNKNOWN = 4  # blocks since the last known demand
_RECENT_ONE_OFF = 0.5  # years
_NOTABLE_SEASON, _NOTABLE_CHANGE, _BURST = 1.25, 1.5, 4
_SALES_FOR_A_CHANGE = 6
_TIMES = {2: "twice", 3: "three times", 4: "four times", 5: "five times", 6: "six times"}


class Reasons(NamedTuple):
    why: str
    hold: str | None


def reasons_for(forecast: Forecast, row: int, in_stock: bool | None, window: Window) -> Reasons:
    status, past = forecast.status(row, in_stock), _Past(forecast, row)
    if status == "stopped":
        why = f"No sale since {past.when(past.sold[-1])}."
        if forecast.status(row, None) == "silent":
            hold = "In stock but suddenly unsold. Check that it can be found and sold."
            return Reasons(why, hold)
        return Reasons(why, _one_season_only(past, window))
    why = _why(forecast, past, forecast.outlook(row, in_stock), window)
    return Reasons(why, _hold(forecast, past, status, window))


def forecast_notes(forecast: Forecast) -> list[str]:
    """What holds for the forecast as a whole."""
    grid, notes = forecast.grid, []
    if seasonal := int((forecast.season.max(axis=1, initial=0) > _NOTABLE_SEASON).sum()):
        notes.append(f"The forecast follows a yearly season for {count_of(seasonal, 'item')}.")
    elif not is_long_enough(grid):
        notes.append("Seasons are not foreseen: that takes 14 months of history, better two years.")
    if one_offs := int((forecast.one_offs >= 0).sum()):
        notes.append(
            f"Sales that dwarf all others count as one-offs in {count_of(one_offs, 'item')}."
        )
    return notes


class _Past:
    """One item's sales, and the periods in which it `sold`."""

    def __init__(self, forecast: Forecast, row: int) -> None:
        self.history, self.entry = forecast.history, forecast.entries.get(row, -1)
        self.units = self.history.demand[row]
        self.sold = (self.units > 0).nonzero()[0]

    def when(self, period: int) -> str:
        history = self.history
        if history.dates is None:
            return f"{history.period} {period + 1:,}"
        return str(history.dates[period])[: 7 if history.period == "month" else None]


def _why(forecast: Forecast, past: _Past, outlook: Outlook, window: Window) -> str:
    grid, entry, year = forecast.grid, past.entry, sorted(outlook.season.tolist())
    ordinary = year[len(year) // 2]
    season = outlook.season_in(window.start, window.length)
    if ordinary < 0.2:  # most of the year is off-season
        ordinary = 1.0
    rate, usual = outlook.rate_in(window) * ordinary, forecast.earlier.item(entry) * ordinary
    span, blocks = _span_for(rate, grid.per_year)
    text = f"Sells about {_about(rate * blocks)} a {span}"
    changed = max(rate, usual) > _NOTABLE_CHANGE * min(rate, usual)
    changed = changed and _about(rate * blocks) != _about(usual * blocks)
    if changed and len(past.sold) >= _SALES_FOR_A_CHANGE:
        text += f", {'up' if rate > usual else 'down'} from {_about(usual * blocks)}"
    as_sold = forecast.one_offs[entry] < 0 and year[-1] < _NOTABLE_SEASON
    if as_sold and (best := outlook.records.item(0)) > _BURST * max(rate, 1, usual):
        block = "month" if grid.per_year == 12 else "week"
        text += f", with up to {_about(best)} in one {block}"

    times, name = season / ordinary, "this time of year"
    if not 1 / _NOTABLE_SEASON < times.sum() / len(times) < _NOTABLE_SEASON:
        if past.history.dates is not None:
            edges = dates_ahead(past.history, int(window.start) + len(times) + 1)[-len(times) - 1 :]
            months = (edges[:-1] + np.diff(edges) // 2).astype("M8[M]").astype(int) % 12
            month = int((np.bincount(months, times - 1) * (times.mean() - 1)).argmax())
            name, times = calendar.month_name[month + 1], times[months == month]
        text += f"; {name} is usually {_times(float(times.mean()))}"
    return text + "."


def _hold(forecast: Forecast, past: _Past, status: Status, window: Window) -> str | None:
    grid, periods = forecast.grid, len(past.units)
    first, last = past.sold.item(0), past.sold.item(-1)
    known = periods - 1 - int(np.isnan(past.units)[::-1].argmin())
    if periods - known > _UNKNOWN * grid.size:
        return f"Its demand is unknown after {past.when(known)}, so the forecast is an old one."
    if status == "out of stock":
        return (
            f"No sale since {past.when(last)} and no stock: planned as if it had been out of "
            "stock. Check that you still sell it."
        )
    if status == "silent":
        return f"Suddenly silent: no sale since {past.when(last)}. Out of stock, or finished?"
    if first == last:
        return f"First and only sale: {past.units[last]:,.6g}, {past.when(last)}."
    if forecast.silence.overdue[past.entry]:
        return f"No sale since {past.when(last)}, longer than ever before. Is it finished?"
    if forecast.surging[past.entry]:
        return "A sudden surge is taken as the new level. If it is a one-off, order less."
    block = forecast.one_offs.item(past.entry)
    a_year_on = (block - grid.count + grid.per_year) * grid.size - window.start
    if block >= 0 and -grid.size < a_year_on < window.length + _NEW * grid.size / 2:
        return "A peak at this time last year is taken as a one-off. If it is a season, order more."
    if block >= 0 and grid.count - block <= _RECENT_ONE_OFF * grid.per_year:
        end = periods - (grid.count - 1 - block) * grid.size
        start = max(end - grid.size, 0)
        peak = start + int(np.nanargmax(past.units[start:end]))
        return (
            f"A likely one-off around {past.when(peak)} ({past.units[peak]:,.6g} in a "
            f"{past.history.period}) is not expected again."
        )
    if periods - first <= min(_NEW * grid.size, periods / 2):
        return f"New: first sold {past.when(first)}, so there is little to go by."
    return None


def _one_season_only(past: _Past, window: Window) -> str | None:
    """For a stopped item that came and went within half a year, at about this time last year."""
    year = past.history.periods_per_year
    first, last = past.sold[[0, -1]].tolist()
    then = len(past.units) + window.start - year
    if first > year / 24 and last - first < year / 2 and first - window.length < then <= last:
        return "It sold only at this time last year. If that is its season, it needs stock."
    return None


def _span_for(rate: float, per_year: int) -> tuple[str, float]:
    """The shortest of a week, a month and a year in which about one sells, and its blocks."""
    spans = (("week", per_year / 52), ("month", per_year / 12))
    fitting = ((name, n) for name, n in spans if n >= 1 and rate * n >= 1.5)
    return next(fitting, ("year", per_year))


def _about(units: float) -> str:
    return f"{float(f'{units:.{2 if units >= 10 else 1}g}'):,.10g}"


def _times(multiple: float) -> str:
    if multiple < 1:
        return f"{min(round(1 - multiple, 1), 0.95):.0%} lower"
    if multiple < 1.75:
        return f"{round(multiple - 1, 1):.0%} higher"
    return f"{_TIMES.get(round(multiple), f'{multiple:,.0f} times')} that"
