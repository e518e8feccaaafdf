"""Tell the items whose level stands still, for which the whole history is the best guide."""

from functools import lru_cache

import numpy as np

from core.arrays import Floats, Ints, Mask

_WAVES = 48
# Drift is a random walk under the noise. Its strengths are the variance that it adds to the
# slowest wave of the history, over that of the noise.
_STRENGTHS = np.array([4.0, 16, 64, 256, 1024, 16384])
_PRIOR_STEADY, _PRIOR_DRIFTING = 1.8, 0.2  # items' worth
_DOUBTFUL, _SURE = 0.5, 0.8
_PEERS_PER_SALE = 4  # similar items that teach as much as one sale of the item itself
_REPEAT_SALES_TO_TEACH = 1000
_PERIODS_TO_BE_CONSTANT = 12


def drift_evidence(demand: Floats) -> Floats:
    """For each item, the log Bayes factor of a wandering level against independent periods.

    A cosine transform makes both hypotheses diagonal: independent periods put the same variance
    in every wave, and a random walk puts more in the slow ones.
    """
    periods = demand.shape[1]
    if periods < 3:
        return np.zeros(len(demand))
    known = ~np.isnan(demand)
    roots = np.sqrt(np.fmax(demand, 0))
    centre = roots.sum(axis=1) / np.maximum(known.sum(axis=1), 1)
    deviations = (roots - centre[:, None]) * known
    total = (deviations**2).sum(axis=1)
    varies = total > 1e-18 * periods * centre**2
    waves, gains = _waves(periods)
    shares = (deviations @ waves) ** 2 / np.where(varies, total, np.inf)[:, None]
    unexplained = np.maximum(1 - shares @ (gains / (1 + gains)), 1e-12)
    logs = -(np.log1p(gains).sum(axis=0) + (periods - 1) * np.log(unexplained)) / 2
    evidence: Floats = np.logaddexp.reduce(logs, axis=1) - np.log(len(_STRENGTHS))
    return evidence


def is_constant(demand: Floats) -> Mask:
    """Whether each item has always sold the same, or has for long enough since its launch."""
    highest = np.fmax.reduce(demand, axis=1, initial=0)
    same = (demand == highest[:, None]).sum(axis=1)
    since_launch = (np.logical_or.accumulate(demand > 0, axis=1) & (demand >= 0)).sum(axis=1)
    always = (same == (demand >= 0).sum(axis=1)) & (2 * same >= demand.shape[1])
    constant: Mask = always | ((same == since_launch) & (same >= _PERIODS_TO_BE_CONSTANT))
    return constant


def steady_beliefs(evidence: Floats, sales: Floats, peers: Ints) -> Floats:
    """From 0 for an item that may well drift to 1 for one that is most likely steady.

    How common steady items are is estimated from the catalogue, so an item that says little
    follows the others. A single sale says nothing, even in the last period.
    """
    odds_of_drift = np.exp(np.clip(evidence, -30, 30))
    share, voters = 0.5, len(peers) + _PRIOR_STEADY + _PRIOR_DRIFTING
    for _ in range(50):
        steady = share / (share + (1 - share) * odds_of_drift)
        share = (steady[peers].sum() + _PRIOR_STEADY) / voters
    steady = np.where(sales > 1, steady, share)
    beliefs: Floats = np.clip((steady - _DOUBTFUL) / (_SURE - _DOUBTFUL), 0, 1)
    return beliefs


def own_weights(beliefs: Floats, sales: Floats, peers: Ints) -> Floats:
    """How far each item is planned on its own mean, given the number of blocks with `sales`.

    The fewer those are and the larger the catalogue, the more weight stays with what similar
    items teach, which holds for steady items too. A catalogue with few sales teaches little.
    """
    learned = min(float((sales[peers] - 1).sum()) / _REPEAT_SALES_TO_TEACH, 1) ** 2
    return beliefs * sales / (sales + len(peers) * learned / _PEERS_PER_SALE)


@lru_cache(maxsize=4)
def _waves(periods: int) -> tuple[Floats, Floats]:
    """The slowest cosines, a column each, and what each strength of drift adds to each."""
    angles = np.pi * np.arange(1, min(_WAVES + 1, periods)) / periods
    waves = np.sqrt(2 / periods) * np.cos(np.outer(np.arange(periods) + 0.5, angles))
    return waves, np.outer((np.sin(angles[0] / 2) / np.sin(angles / 2)) ** 2, _STRENGTHS)
