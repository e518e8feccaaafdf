"""Fit the adaptive demand model to a history, and give each item's demand from it."""

import math
from dataclasses import dataclass

import numpy as np

from core.files.history import History
from core.model.distribution import Demand, Floats, Ints
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.counts import counting_unit, excess_of, tabulate
from core.planning.adaptive.learning import Forecaster, learn
from core.planning.adaptive.network import Scenarios, within
from core.planning.adaptive.notes import notes_on
from core.planning.adaptive.sales import Sales
from core.planning.adaptive.season import SIGNALS, has_season, season_signals
from core.planning.adaptive.state import States, states_at
from core.planning.adaptive.survey import Survey, past_forecasts, survey_of
from core.progress import Progress, silent

_SEED = 0
_NEGLIGIBLE = 2e-4  # of the weight and of the mean
_NEARER = 4
_SPREAD_LIMITS = (0.5, 1.5)
_MOST_VALUES = 120


@dataclass(frozen=True, eq=False)
class _Learned:
    """`places` gives the survey's entry for each row of the history that has sold."""

    survey: Survey
    forecaster: Forecaster
    places: dict[int, int]


@dataclass(frozen=True, eq=False)
class AdaptiveFit:
    """What was learned from one history. It does not depend on costs, and never changes."""

    history: History
    notes: tuple[str, ...]
    _learned: _Learned | None = None

    def demand(self, row: int, horizon: float) -> Demand:
        """The demand to plan an item on, for a policy that must cover `horizon` periods."""
        learned = self._learned
        if learned is None or row not in learned.places:
            return Demand.of([(0, 1)])
        survey, place = learned.survey, learned.places[row]
        past = np.minimum(self.history.demand[row], survey.ceilings[place])
        own, step = float(survey.own_weights[place]), survey.steps[place : place + 1]
        if survey.constant[place]:
            return Demand(past[past > 0][None, :1], np.ones((1, 1)), np.ones(1), float(step[0]))

        state = survey.states.take(slice(place, place + 1))
        forecast = _forecast(learned, past, own, state, np.array([len(past)]), horizon)
        levels, excesses, weights = (part[:, 0] for part in forecast)
        kept = (1 - own) * weights * np.maximum(levels / (weights @ levels), 1) > _NEGLIGIBLE
        unit = counting_unit(state.dispersion, step)
        counts, chances = tabulate(
            levels[kept] / unit, excesses[kept] * excess_of(state.dispersion, unit)
        )
        values, weights = counts * unit, (1 - own) * weights[kept]
        if own > 0:
            own_values, own_chances = _empirical(past)
            values, chances = _stacked(own_values, values), _stacked(own_chances, chances)
            weights = np.append(own, weights)
        return Demand(values, chances, weights / weights.sum(), float(step[0]))

    def ceiling(self, row: int) -> float:
        """What a one-off spike of the item counts as, or infinity if it has none."""
        learned = self._learned
        if learned is None or row not in learned.places:
            return math.inf
        return float(learned.survey.ceilings[learned.places[row]])

    def level(self, row: int) -> Floats:
        """The level assumed at each period of the history; NaN before the item starts.

        It is the mean demand expected next, once that period is known.
        """
        learned = self._learned
        level = np.full(self.history.demand.shape[1], np.nan)
        if learned is None or row not in learned.places:
            return level
        place, clock = learned.places[row], learned.forecaster.clock
        past = np.minimum(self.history.demand[row], learned.survey.ceilings[place])
        first = int(np.argmax(past > 0))
        own = float(learned.survey.own_weights[place])
        if learned.survey.constant[place]:
            level[first:] = past[first]
            return level
        origins = np.arange(first, len(past)) + 1
        states = states_at(Sales.of(past[None, :]), np.zeros_like(origins), origins, clock)
        levels, _, weights = _forecast(learned, past, own, states, origins, clock.usual_horizon)
        level[first:] = own * np.nanmean(past) + (1 - own) * (weights * levels).sum(axis=0)
        return level


def fit_adaptive(history: History, progress: Progress = silent) -> AdaptiveFit:
    """Learn the demand of every item of `history`. The order of its rows does not matter."""
    clock = Clock(history.demand.shape[1], history.periods_per_year)
    survey = survey_of(history, clock, progress)
    if survey is None:
        return AdaptiveFit(history, ("There is no demand to learn from.",))
    rng = np.random.default_rng(_SEED)
    examples, teachers = past_forecasts(history, survey, clock, rng, progress)
    if examples is None:
        forecaster = Forecaster.untrained(survey.states, clock, rng)
    else:
        forecaster = learn(examples, teachers, clock, rng, progress)
    places = {row: place for place, row in enumerate(survey.rows.tolist())}
    return AdaptiveFit(history, notes_on(survey, clock), _Learned(survey, forecaster, places))


def _forecast(
    learned: _Learned, past: Floats, own: float, states: States, origins: Ints, horizon: float
) -> tuple[Floats, Floats, Floats]:
    """Levels, multiples of the excess and weights: a row a scenario, and a column an origin.

    The levels move to the mean of all history as far as the item's `own` distribution counts.
    """
    clock, horizons = learned.forecaster.clock, np.full(len(origins), float(horizon))
    season = np.zeros((len(origins), SIGNALS))
    if has_season(clock):
        sales, catalogue = Sales.of(past[None, :]), learned.survey.catalogue
        rows = np.zeros_like(origins)
        season = season_signals(sales, catalogue, states, rows, origins, horizons, clock)
    scenarios = learned.forecaster.scenarios(states, season, horizons)
    multiples, weights = np.exp(scenarios.log_level), scenarios.weights
    beyond = horizon / max(clock.longest_horizon, clock.usual_horizon)
    if beyond > 1:
        # Drift widens the levels' spread with the horizon, and luck that averages out narrows it.
        # Further ahead than the history can show, the spread goes on as it was going.
        nearer = np.full(len(origins), clock.longest_horizon / _NEARER)
        ratio = _spread(scenarios) / _spread(learned.forecaster.scenarios(states, season, nearer))
        power = within(beyond ** (np.log(ratio) / np.log(_NEARER)), *_SPREAD_LIMITS)
        moved = multiples**power
        multiples = moved * (weights * multiples).sum(axis=0) / (weights * moved).sum(axis=0)
    levels = states.level * multiples
    if own > 0:
        levels *= (np.nanmean(past) / (weights * levels).sum(axis=0)) ** own
    return levels, np.exp(scenarios.log_excess), weights


def _spread(scenarios: Scenarios) -> Floats:
    """The levels' coefficient of variation."""
    levels, weights = np.exp(scenarios.log_level), scenarios.weights
    relative = levels / (weights * levels).sum(axis=0)
    spread: Floats = np.sqrt((weights * (relative - 1) ** 2).sum(axis=0)) + 1e-9
    return spread


def _empirical(past: Floats) -> tuple[Floats, Floats]:
    """The known periods' values and chances. Too many are merged, least at either end."""
    values, counts = np.unique(past[~np.isnan(past)], return_counts=True)
    chances = counts / counts.sum()
    if len(values) <= _MOST_VALUES:
        return values, chances
    angles = np.arccos(np.linspace(1, -1, len(values)))
    _, group = np.unique(np.round(angles / np.pi * (_MOST_VALUES - 1)), return_inverse=True)
    merged = np.bincount(group, chances).astype(np.float64)
    return np.bincount(group, chances * values) / merged, merged


def _stacked(first: Floats, rest: Floats) -> Floats:
    """`first` as a row on top of `rest`, padded with zeros."""
    table = np.zeros((1 + len(rest), max(len(first), rest.shape[1])))
    table[0, : len(first)] = first
    table[1:, : rest.shape[1]] = rest
    return table
