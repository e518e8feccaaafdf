"""What events of one name do to demand.

An occasion's factor is the name's, times the item's own part, times chance. Both spreads are
measured, and an item's own part counts as far as its occasions outweigh their noise.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.forecast.blocks import ratio

_PRIOR_SPREAD = 0.25  # between items, and between one item's occasions
_PRIOR_WORTH = 2  # occasions
_LEAST_SPREAD = 0.02
_LEAST_FACTOR = 0.02
_ROUNDS = 4


class Occasions(NamedTuple):
    """An entry for each time that an item had the event.

    It sold `extra` units above the baseline, which was `exposed` during the event itself. Chance
    gives `extra` a variance of `noise`, and `growth` more for each 1 that the factor lies above 1.
    """

    rows: Ints
    extra: Floats
    exposed: Floats
    noise: Floats
    growth: Floats


@dataclass(frozen=True, eq=False)
class Effect:
    """For each of `rows`, then for any other item: the factor to expect next time, and its
    `doubts`, a standard deviation as a share of it."""

    rows: Ints
    factors: Floats
    doubts: Floats

    def of(self, rows: Ints) -> tuple[Floats, Floats]:
        places = np.searchsorted(self.rows, rows)
        places[self.rows.take(places, mode="clip") != rows] = len(self.rows)
        return self.factors[places], self.doubts[places]


def effect_of(seen: Occasions) -> Effect:
    rows, item = np.unique(seen.rows, return_inverse=True)

    def by_item(values: Floats) -> Floats:
        return np.bincount(item, values).astype(float)

    factors = 1 + seen.extra / seen.exposed
    pooled = max(1 + float(seen.extra.sum() / seen.exposed.sum()), _LEAST_FACTOR)
    between = within = _PRIOR_SPREAD**2
    for _ in range(_ROUNDS):
        # Variances are over the square of the pooled factor.
        noise = (seen.noise + seen.growth * (pooled - 1)) / (seen.exposed * pooled) ** 2
        weights = 1 / (noise + within)
        evidence = by_item(weights)
        means, voices = by_item(weights * factors) / evidence, 1 / (1 / evidence + between)
        pooled = max(float(voices @ means / voices.sum()), _LEAST_FACTOR)
        # Each spread is the scatter that the noise does not explain.
        freedom = 1 - weights / evidence[item]
        scatter = ((factors - means[item]) / pooled) ** 2 - freedom * noise
        within = _spread(scatter, freedom, (weights * within) ** 2)
        freedom = 1 - voices / voices.sum()
        scatter = (means / pooled - 1) ** 2 - freedom / evidence
        between = _spread(scatter, freedom, (voices * between) ** 2)

    # A rise or fall that chance could have made counts for less.
    chance = pooled**2 * float(voices**2 @ (by_item(weights**2 * noise) / evidence**2))
    prior = max((pooled - 1) ** 2, 1)
    pooled = 1 + (pooled - 1) * prior / (prior + chance / voices.sum() ** 2)
    own = np.append(between * voices, 0)
    expected = np.maximum(pooled + own * (np.append(means, 0) - pooled), _LEAST_FACTOR * pooled)
    variance = within + (1 - own) * between + (1 - own) ** 2 / voices.sum()
    return Effect(rows, expected, np.minimum(np.sqrt(variance), 1))


def _spread(scatter: Floats, freedom: Floats, weights: Floats) -> float:
    """A variance. `weights` are 1 for what is seen without noise."""
    worth = weights @ freedom
    measured = max(float(ratio(weights @ scatter, worth)), _LEAST_SPREAD**2)
    return float((worth * measured + _PRIOR_WORTH * _PRIOR_SPREAD**2) / (worth + _PRIOR_WORTH))
