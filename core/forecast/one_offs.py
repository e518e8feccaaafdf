"""Blocks that dwarf all the rest of an item's sales: a single large order, or a promotion."""

from dataclasses import dataclass, replace

import numpy as np

from core.arrays import Floats, Mask
from core.forecast.blocks import Blocks, ratio

_MOST_BLOCKS = 10
_SELLING_BLOCKS_FOR_EACH = 5
_OVER_THE_REST = 3  # times as far above the median as the highest of the other blocks
_LEAST_MULTIPLE = 2  # of the highest of the other blocks
_BEYOND_DOUBT = 10  # such a multiple needs no more than one other sale to judge by
_YOUNG = 12  # weeks
_FEW_DAYS = 0.15  # scatter over squared units: sales on three days of a week give more than this


@dataclass(frozen=True, eq=False)
class OneOffs:
    """`limits` is each item's highest rate that is no one-off, or infinity if it has none.

    A `regular` seller's one-off says nothing of its demand, and is left out. Among lumpy sales
    large orders do come again, so there it counts as the limit. A `surging` item's blocks stand
    out as much but have not ended, so they may be its new level.
    """

    limits: Floats
    regular: Mask
    found: Mask
    surging: Mask

    def removed(self, blocks: Blocks, leeway: float = 1) -> Blocks:
        most = leeway * self.limits[:, None] * np.maximum(blocks.exposure, 1)
        cut = replace(
            blocks,
            units=np.minimum(blocks.units, most),
            scatter=blocks.scatter * ~self.found,
            freedom=blocks.freedom * ~self.found,
        )
        return cut.without(self.found & self.regular[:, None])


def cut_early_one_offs(folded: Floats) -> Mask:
    """An item with too few weeks to judge by is judged by its days, which are cut in place.

    Returns [item, block]: where that was done.
    """
    marked = np.zeros(folded.shape[:2], dtype=bool)
    young = np.flatnonzero(~(folded[:, :-_YOUNG] > 0).any(axis=(1, 2)) & (folded.shape[2] > 1))
    weeks = folded[young, -_YOUNG:]
    days = weeks.reshape(len(young), weeks.shape[1] * weeks.shape[2], 1)
    one_offs = find_one_offs(Blocks.of(days, np.ones(1)), np.full(len(young), np.inf))
    found = one_offs.found.reshape(weeks.shape)
    instead = np.where(one_offs.regular, np.nan, one_offs.limits)[:, None, None]
    folded[young, -_YOUNG:] = np.where(found, instead, weeks)
    marked[young, -_YOUNG:] = found.any(axis=2)
    return marked


def find_one_offs(blocks: Blocks, closing: Floats) -> OneOffs:
    """`closing` is the rate of each item's very last period, or infinity if that says nothing."""
    rates = blocks.units / np.maximum(blocks.exposure, 1)
    ranked = np.pad(-np.sort(-rates, axis=1), ((0, 0), (0, _MOST_BLOCKS)))
    median = np.take_along_axis(ranked, (blocks.exposure > 0).sum(axis=1)[:, None] // 2, 1)
    # Column k tries the k + 1 highest blocks as the one-offs.
    lowest, rest = ranked[:, :_MOST_BLOCKS], ranked[:, 1 : _MOST_BLOCKS + 1]
    limits = median + _OVER_THE_REST * (rest - median)
    apart = (lowest > limits * (1 + 1e-9)) & (ranked[:, :1] > _LEAST_MULTIPLE * rest * (1 + 1e-9))
    selling = (rates > 0).sum(axis=1)[:, None]
    apart &= _SELLING_BLOCKS_FOR_EACH * np.arange(1, _MOST_BLOCKS + 1) <= selling
    apart[:, 0] |= (lowest[:, 0] > _BEYOND_DOUBT * rest[:, 0] * (1 + 1e-9)) & (rest[:, 0] > 0)
    mean = ratio(blocks.units.sum(axis=1), blocks.exposure.sum(axis=1))[:, None]
    apart &= ranked[:, :1] > _LEAST_MULTIPLE * mean
    # What has been high on most days up to the end may be the new level.
    last_two = rates[:, -2:].min(axis=1, keepdims=True) > rest
    on_few_days = blocks.scatter[:, -1:] > _FEW_DAYS * blocks.units[:, -1:] ** 2
    lasting = np.where(blocks.freedom[:, -1:] > 0, (rates[:, -1:] > rest) & ~on_few_days, last_two)
    lasting &= closing[:, None] > limits
    limit = np.where(apart & ~lasting, limits, np.inf).min(axis=1)
    regular = limit < (1 + _OVER_THE_REST) * median[:, 0]
    found = rates > limit[:, None] * (1 + 1e-9)
    return OneOffs(limit, regular, found, surging=np.asarray((apart & lasting).any(axis=1)))
