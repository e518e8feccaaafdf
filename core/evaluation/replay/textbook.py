"""The textbook order-up-to level, which takes demand over T + L to be normal."""

import math
from statistics import NormalDist

import numpy as np

from core.arrays import Floats
from core.planning.terms import Terms

WINDOW_YEARS = 0.25
FEWEST_PERIODS = 12

_NORMAL = NormalDist()
_Z = np.linspace(6, -6, 1201)
_LOSS = np.array([_NORMAL.pdf(z) - z * (1 - _NORMAL.cdf(z)) for z in _Z])


def normal_policy(recent: Floats, terms: Terms, review: int) -> tuple[float, float]:
    """S = mean + z deviations, and the fill rate that this promises, from recent demand."""
    known = recent[~np.isnan(recent)]
    if not known.any():
        return 0.0, 0.0
    mean, lead, costs = float(known.mean()) / terms.scale.steps, terms.lead_time, terms.step_costs
    variance = float(known.var(ddof=1)) / terms.scale.steps if len(known) > 1 else 0.0
    cover = review + lead.mean
    spread = math.sqrt(variance * cover + mean**2 * lead.variance)
    if not spread:
        return mean * cover, 1.0
    if terms.fill_rate is not None:
        z = float(np.interp((1 - terms.fill_rate) * mean * review / spread, _LOSS, _Z))
    elif costs.holding * review >= costs.shortage:
        return 0.0, 0.0
    else:
        z = _NORMAL.inv_cdf(1 - max(costs.holding * review / costs.shortage, 1e-9))
    level = max(mean * cover + z * spread, 0.0)
    if np.array_equal(known, np.floor(known)):
        level = math.ceil(round(level, 9))
    short = spread * float(np.interp((mean * cover - level) / spread, -_Z, _LOSS))
    return float(level), max(1 - short / (mean * review), 0.0)
