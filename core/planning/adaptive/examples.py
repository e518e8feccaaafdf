"""Past forecasts to learn from: how an item stood at some moment, and what it sold afterwards."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats, Ints
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.sales import Sales
from core.planning.adaptive.season import season_signals
from core.planning.adaptive.state import States, states_at

WINDOWS_PER_STATE = 4


@dataclass(frozen=True, eq=False)
class Examples:
    """Each sold `units` in a later window that had `periods` known periods."""

    states: States
    season: Floats
    steps: Floats
    units: Floats
    periods: Floats

    @classmethod
    def joined(cls, parts: Sequence["Examples"]) -> "Examples":
        return cls(
            States.joined([part.states for part in parts]),
            np.concatenate([part.season for part in parts]),
            np.concatenate([part.steps for part in parts]),
            np.concatenate([part.units for part in parts]),
            np.concatenate([part.periods for part in parts]),
        )


def draw_examples(
    seen: Sales,
    actual: Sales,
    catalogue: Sales,
    steps: Floats,
    moments: int,
    clock: Clock,
    rng: np.random.Generator,
) -> Examples | None:
    """From up to `moments` moments of each item, or None if nothing follows any of them.

    States come from `seen` and outcomes from `actual`. A window starts anywhere in a plan's life.
    """
    if clock.periods < 2:
        return None
    stops = _draw_moments(moments, clock, rng)
    rows, columns = np.nonzero(seen.total_units[:, stops] > 0)
    origins = stops[columns]

    state = np.repeat(np.arange(len(rows)), WINDOWS_PER_STATE)
    limits = np.log([clock.shortest_horizon - 0.3, clock.longest_horizon])
    horizons = np.round(np.exp(rng.uniform(limits[0], limits[1], len(state))))
    starts = origins[state] + rng.integers(0, clock.plan_life, len(state))
    ends = starts + horizons.astype(np.int64)
    units, periods = actual.between(rows[state], *np.minimum([starts, ends], clock.periods))
    kept = (ends <= clock.periods) & (periods > 0)
    if not kept.any():
        return None

    state = state[kept]
    states = states_at(seen, rows, origins, clock).take(state)
    rows, origins = rows[state], origins[state]
    season = season_signals(seen, catalogue, states, rows, origins, horizons[kept], clock)
    return Examples(states, season, steps[rows], units[kept], periods[kept])


def _draw_moments(count: int, clock: Clock, rng: np.random.Generator) -> Ints:
    """Recent ones more often."""
    moments = np.arange(1, clock.periods)
    odds = 0.5 ** ((clock.periods - moments) / clock.memory) + 1e-12
    return rng.choice(moments, min(count, len(moments)), replace=False, p=odds / odds.sum())
