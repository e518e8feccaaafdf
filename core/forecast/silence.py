"""Items that have not sold for a while: is that one of their usual gaps, or have they stopped?"""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Mask
from core.forecast.blocks import Blocks, running_total

_STOPPED_AFTER = 0.325  # years: just under 120 days
_UNLIKELY = np.log(1000)
_OVERDUE, _ENDED = 1.5, 2  # times the longest wait for a sale so far
_FEW_WAITS = 5  # _ENDED grows by this over the number of waits: a few say little of the longest


@dataclass(frozen=True, eq=False)
class Silence:
    """`blocks` is the exposure since each item's last sale, so an off-season hardly counts.

    It is `unusual` if chance does not explain it and the item never had so long a gap. An item has
    `stopped` if it is long too, or far outlasts every earlier wait. Before that it is `overdue`.
    """

    blocks: Floats
    unusual: Mask
    overdue: Mask
    stopped: Mask


def silences(blocks: Blocks) -> Floats:
    """[item, t]: the exposure since the last sale, before block t."""
    age = running_total(blocks.exposure)
    at_sale = np.where(blocks.units > 0, age[:, 1:] - blocks.quiet, 0)
    age[:, 1:] -= np.maximum.accumulate(at_sale, axis=1)
    return np.maximum(age, 0)


def judge_silence(blocks: Blocks, orders: Floats, year: int) -> Silence:
    """`orders` is about how many separate orders each item's sales amount to."""
    gaps = silences(blocks)
    now, age = gaps[:, -1], blocks.exposure.sum(axis=1)
    longest = (gaps[:, :-1] * (blocks.units > 0)).max(axis=1)
    # Were the orders spread at random, all would lie before the silence with this log chance.
    surprise = (orders - 1) * np.log(age / np.maximum(age - now, 1))
    unusual = (surprise > _UNLIKELY) & (now > np.maximum(longest + 1, 1) - 1e-9)
    before_first = blocks.known.sum(axis=1) - age
    wait, long = np.maximum(longest + 1, before_first), now > _STOPPED_AFTER * year
    ended = _ENDED + _FEW_WAITS / (blocks.units > 0).sum(axis=1)
    stopped = long & (unusual | (now > ended * wait))
    return Silence(now, unusual, overdue=long & (now > _OVERDUE * wait), stopped=stopped)
