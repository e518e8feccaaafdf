"""What the same time of earlier years says about the periods ahead."""

import numpy as np

from core.model.distribution import Floats, Ints
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.sales import Sales
from core.planning.adaptive.state import States

SIGNALS = 4
MONTHS_NEEDED = 14
_YEARS = 3


def has_season(clock: Clock) -> bool:
    """Whether the history is long enough to have tried out last year's pattern."""
    return clock.periods >= clock.per_year * MONTHS_NEEDED / 12


def season_signals(
    sales: Sales,
    catalogue: Sales,
    states: States,
    rows: Ints,
    origins: Ints,
    horizons: Floats,
    clock: Clock,
) -> Floats:
    """Two columns from the item's own earlier years and two from the catalogue's; 0 if unknown."""
    if not has_season(clock):
        return np.zeros((len(rows), SIGNALS))
    year = round(clock.per_year)
    span = np.minimum(np.ceil(horizons).astype(np.int64) + clock.plan_life - 1, year)
    then = origins - year * np.arange(1, _YEARS + 1)[:, None]
    behind = 2 * clock.plan_life
    starts = np.maximum([then, then - behind, then], 0)
    ends = np.maximum([then + span, then, then + year], 0)
    noise = states.dispersion / span + 0.1 * states.level
    own = _rises(*sales.between(rows, starts, ends), span, noise)
    shared = _rises(*catalogue.between(np.zeros_like(rows), starts, ends), span, np.array(0.05))
    return np.concatenate([own, 2 * shared]).T / states.doubt[:, None]


def _rises(units: Floats, periods: Floats, span: Ints, noise: Floats) -> Floats:
    """Log of demand in the span ahead over that just before it, and over that of its year."""
    usable = (periods[0] > span / 2) & (periods[1] > 0)
    means = (units / np.maximum(periods, 1) * usable).sum(axis=1) + noise
    rises: Floats = np.log(means[0] / means[1:])
    return rises
