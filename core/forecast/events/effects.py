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
_WILD = 3  # deviations: no single miss counts for more in a spread
_ROUNDS = 8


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

    # Ratios of sums, since a mean of ratios is led by the occasions whose baseline was too low.
    shares = seen.exposed / by_item(seen.exposed)[item]
    factors = 1 + seen.extra / seen.exposed
    means, overlap = by_item(shares * factors), by_item(shares**2)
    pooled = max(1 + float(seen.extra.sum() / seen.exposed.sum()), _LEAST_FACTOR)
    between = within = _PRIOR_SPREAD**2
    for _ in range(_ROUNDS):
        # Variances are over the square of the pooled factor.
        noise = (seen.noise + seen.growth * (pooled - 1)) / (seen.exposed * pooled) ** 2
        item_noise = by_item(shares**2 * noise)
        error = item_noise + within * overlap
        voices = 1 / (error + between)
        pooled = max(float(voices @ means / voices.sum()), _LEAST_FACTOR)
        freedom = np.maximum(1 - 2 * shares + overlap[item], 0)
        chance = (1 - 2 * shares) * noise + item_noise[item]
        within = _spread((factors - means[item]) / pooled, chance, freedom, within)
        freedom = 1 - voices / voices.sum()
        between = _spread(means / pooled - 1, freedom * error, freedom, between)

    # A rise or fall that chance could have made counts for less.
    prior, luck = max((pooled - 1) ** 2, 1), float(voices**2 @ item_noise / voices.sum() ** 2)
    pooled = 1 + (pooled - 1) * prior / (prior + luck * pooled**2)
    own = np.append(between / (between + error), 0)
    expected = np.maximum(pooled + own * (np.append(means, 0) - pooled), _LEAST_FACTOR * pooled)
    variance = within + (1 - own) * between + (1 - own) ** 2 / voices.sum()
    return Effect(rows, expected, np.minimum(np.sqrt(variance), 1))


def _spread(misses: Floats, noise: Floats, freedom: Floats, before: float) -> float:
    """The variance that `misses` hold `freedom` times beside `noise`. `before` is a guess."""
    expected = noise + freedom * before
    # The weight is 1 for what is seen without noise.
    weights = ratio(freedom * before, expected) ** 2
    beyond = ratio(np.minimum(misses**2, _WILD**2 * expected) - noise, freedom)
    worth = float(weights @ np.minimum(freedom, 1))
    measured = max(float(weights @ (beyond * np.minimum(freedom, 1))), worth * _LEAST_SPREAD**2)
    return (measured + _PRIOR_WORTH * _PRIOR_SPREAD**2) / (worth + _PRIOR_WORTH)
