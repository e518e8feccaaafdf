"""Five weighted scenarios around an item's first guess, and how well they fit what then sold.

Three terms shape them all: a shift of the levels, their spread, and the noise. Three more for each
scenario move its own level, noise and weight. With every term at 0 they are the prior.
"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.forecast.counts import log_likelihood

PLACES = np.arange(-2.0, 3)[:, None]
SHARED_TERMS, SPREAD = 3, 1
TERMS = SHARED_TERMS + 3 * len(PLACES)
_PRIOR_LOGITS = -(PLACES**2) / 2
PRIOR_WEIGHTS = np.exp(_PRIOR_LOGITS) / np.exp(_PRIOR_LOGITS).sum()
MOST_OF_RECORD = 4
"""No scenario, and no outcome that is learned from, goes further beyond the item's own record."""

_PRIOR_SPREAD = 0.3
_LARGEST_TERM = 5.0
_DEEPEST_FALL = 7.0
_MEAN_WEIGHT = 0.6


@dataclass(frozen=True, eq=False)
class Scenarios:
    """A row for each scenario and a column for each case.

    `levels` and `excesses` are multiples of the first guesses. The rest is kept for the slopes.
    """

    levels: Floats
    excesses: Floats
    weights: Floats
    _offsets: Floats
    _level_slopes: Floats
    _term_slopes: Floats

    @classmethod
    def of(cls, terms: Floats, doubt: Floats, records: Floats) -> "Scenarios":
        """`records` is the most that the item has sold in such a span, over its first guess."""
        bent = _tanh(terms / _LARGEST_TERM)
        shift, spread, noise = _LARGEST_TERM * bent[:SHARED_TERMS]
        own = bent[SHARED_TERMS:].reshape(3, len(PLACES), len(doubt))
        level, excess, logit = _LARGEST_TERM * own
        offsets = _PRIOR_SPREAD * PLACES * np.exp(spread)
        free = doubt * (shift + offsets + level)
        limits = np.where(free > 0, np.log(MOST_OF_RECORD * np.maximum(records, 1)), _DEEPEST_FALL)
        used = _tanh(free / limits)
        odds = np.exp(_PRIOR_LOGITS + logit)
        log_levels = limits * used
        return cls(
            levels=np.exp(log_levels),
            excesses=np.exp(noise + excess + log_levels / 2),
            weights=odds / odds.sum(axis=0),
            _offsets=offsets,
            _level_slopes=doubt * (1 - used**2),
            _term_slopes=1 - bent**2,
        )

    def fit_to(self, counts: Floats, means: Floats, excesses: Floats) -> tuple[Floats, Floats]:
        """Each case's score, and its slopes [term, case].

        The score is the log likelihood and a reward for the right mean. Likelihood alone would
        match the many small outcomes at the cost of the mean.
        """
        logs, by_mean, by_excess = log_likelihood(
            counts, means * self.levels, excesses * self.excesses
        )
        highest = logs.max(axis=0)
        shares = self.weights * np.exp(logs - highest)
        total = shares.sum(axis=0)
        shares /= total
        by_excess *= shares

        parts = self.weights * self.levels
        multiple, care = parts.sum(axis=0), _MEAN_WEIGHT / (1 + excesses + means / 4)
        reward = care * (counts * np.log(multiple) - means * multiple)
        surplus = care * (counts / multiple - means)

        by_level = self._level_slopes * (shares * by_mean + by_excess / 2 + surplus * parts)
        by_logit = shares - self.weights + surplus * (parts - self.weights * multiple)
        shared = np.sum([by_level, by_level * self._offsets, by_excess], axis=1)
        slopes = np.concatenate([shared, by_level, by_excess, by_logit]) * self._term_slopes
        return highest + np.log(total) + reward, slopes


def _tanh(x: Floats) -> Floats:
    """Twice as fast as numpy's."""
    bent: Floats = 1 - 2 / (np.exp(2 * np.minimum(x, 20)) + 1)
    return bent
