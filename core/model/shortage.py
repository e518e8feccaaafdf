"""Eqs. 2 and 3: how likely, and how large, a shortage is at the end of a cycle.

Both are read off G_T(S) = E(S - x)+, where x is the demand over L + T periods.
"""

from typing import TypeVar

from core.arrays import Floats

_Number = TypeVar("_Number", float, Floats)


def stockout_probability(left: _Number, left_one_higher: _Number, unit: _Number) -> _Number:
    """Eq. 2: P_S = P(x > S), from G_T at S and at S + `unit`.

    One more unit of S is left over unless x is above S, so the slope of G_T is 1 - P_S.
    """
    return 1 - (left_one_higher - left) / unit


def expected_shortage(
    left: Floats, level: Floats, mean_demand: Floats, mean_lead: Floats, review: Floats
) -> Floats:
    """Eq. 3: E_S = E(x - S)+ in units per cycle, which is G_T(S) - S + μ_D (μ_L + T)."""
    return left + mean_demand * review - (level - mean_demand * mean_lead)
