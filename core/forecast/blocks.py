"""Sales in blocks: weeks that end with the history, or its own months.

Everything is learned on blocks, so the same sales give much the same plan in days and in weeks.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.progress import Progress

T = TypeVar("T")
Arrays = TypeVar("Arrays")
"""A dataclass of arrays, or of such dataclasses, with a row for each item."""

_MOST_BLOCKS = 260
_CELLS_AT_ONCE = 20_000
_UNLIKELY_GAP = np.log(5000)
_OFF_SEASON = 0.2


@dataclass(frozen=True)
class Grid:
    """`count` blocks of `size` periods cover the history. `per_year` of them make a year."""

    size: int
    count: int
    per_year: int

    @classmethod
    def of(cls, periods: int, periods_per_year: float) -> "Grid":
        size = max(round(periods_per_year / 52), 1)
        return cls(size, min(-(-periods // size), _MOST_BLOCKS), round(periods_per_year / size))

    def fold(self, demand: Floats) -> Floats:
        """[item, block, period of the block]. Periods before the history are unknown."""
        kept = demand[:, -self.count * self.size :]
        folded = np.full((len(demand), self.count * self.size), np.nan)
        folded[:, -kept.shape[1] :] = kept
        return folded.reshape(len(demand), self.count, self.size)

    def in_parts(
        self, work: Callable[[slice], T], items: int, activity: str, progress: Progress
    ) -> list[T]:
        """Do `work` on a few items at a time, which keeps arrays small, and on two cores.

        There is one part at least.
        """
        size = max(_CELLS_AT_ONCE // self.count, 1)
        parts = [slice(start, start + size) for start in range(0, max(items, 1), size)]
        progress(activity, 0, items)
        pool, done = ThreadPoolExecutor(2, "forecast"), []
        try:
            for part, result in zip(parts, pool.map(work, parts), strict=True):
                progress(activity, part.start, items)
                done.append(result)
        finally:
            pool.shutdown(cancel_futures=True)
        return done


@dataclass(frozen=True, eq=False)
class Blocks:
    """Arrays [item, block].

    `exposure` is how much of a usual block's demand the block had the chance to show: less for
    unknown periods, 0 before the first sale, and more or less in a season. `sales` counts the
    periods that sold. `scatter` is the sum of their squared deviations within the block, with
    `freedom` degrees of freedom. `quiet` is the exposure after the block's last sale, and `known`
    is exposure that counts before the first sale too. `live` leaves out likely stock-outs.
    """

    units: Floats
    exposure: Floats
    sales: Floats
    scatter: Floats
    freedom: Floats
    quiet: Floats
    known: Floats
    live: Floats

    @classmethod
    def of(cls, folded: Floats, shares: Floats) -> "Blocks":
        """From `Grid.fold`, and each period's usual share of a block's demand."""
        sold = folded > 0
        in_a_row = sold.reshape(len(sold), sold.shape[1] * sold.shape[2])
        started = np.logical_or.accumulate(in_a_row, axis=1).reshape(sold.shape)
        known = ~np.isnan(folded) * shares
        weights = known * started
        periods = np.fmax(folded, 0)
        units, exposure = periods.sum(axis=2), weights.sum(axis=2)
        expected = weights * ratio(units, exposure)[..., None]
        later_sale = np.logical_or.accumulate(sold[..., ::-1], axis=2)[..., ::-1]
        return cls(
            units=units,
            exposure=exposure,
            sales=sold.sum(axis=2).astype(float),
            scatter=((periods - expected) ** 2).sum(axis=2),
            freedom=1 - ratio((weights**2).sum(axis=2), exposure**2, 1),
            quiet=(weights * ~later_sale).sum(axis=2),
            known=known.sum(axis=2),
            live=(weights * ~_in_long_gap(in_a_row, weights).reshape(sold.shape)).sum(axis=2),
        )

    @property
    def rates(self) -> Floats:
        """Units for a whole, usual block; 0 where nothing is known."""
        return ratio(self.units, self.exposure)

    def in_season(self, index: Floats) -> "Blocks":
        """An off-season says little of the level: it is unknown, if the item sells in season."""
        scale = np.maximum(index, _OFF_SEASON)
        names = ("exposure", "quiet", "known", "live")
        scaled = replace(self, **{name: getattr(self, name) * scale for name in names})
        off = index < _OFF_SEASON
        sells_in_season = (self.units * ~off).sum(axis=1, keepdims=True) > 0
        return scaled.without(off & (sells_in_season | (self.units == 0)))

    def until_last_sale(self) -> "Blocks":
        """With all that follows each item's last sale unknown."""
        more = np.logical_or.accumulate(self.units[:, ::-1] > 0, axis=1)[:, ::-1]
        last = more & ~np.pad(more[:, 1:], ((0, 0), (0, 1)))
        silent = self.quiet * last
        kept = replace(
            self,
            exposure=self.exposure - silent,
            known=self.known - silent,
            live=np.minimum(self.live, self.exposure - silent),
            quiet=self.quiet - silent,
            scatter=self.scatter * (silent == 0),
            freedom=self.freedom * (silent == 0),
        )
        return kept.without(~more)

    def without(self, unknown: Mask) -> "Blocks":
        return Blocks(*(array * ~unknown for array in vars(self).values()))


def _in_long_gap(sold: Mask, weights: Floats) -> Mask:
    """[item, period]: in a run without sales that is too long for chance, as a stock-out is."""
    periods = np.arange(sold.shape[1], dtype=np.int32)
    last = np.maximum.accumulate(np.where(sold, periods, -1), axis=1)
    following = np.minimum.accumulate(np.where(sold, periods, len(periods))[:, ::-1], axis=1)
    selling = sold.sum(axis=1) / ((weights > 0).sum(axis=(1, 2)) + 1)
    long: Mask = (following[:, ::-1] - last - 1) * -np.log1p(-selling)[:, None] > _UNLIKELY_GAP
    return long


def joined(parts: Sequence[Arrays]) -> Arrays:
    first: Any = parts[0]
    if isinstance(first, np.ndarray):
        whole: Any = np.concatenate(parts)  # type: ignore[arg-type]
    else:
        whole = type(first)(*(joined([vars(part)[name] for part in parts]) for name in vars(first)))
    return cast(Arrays, whole)


def taken(arrays: Arrays, rows: Ints | slice) -> Arrays:
    return type(arrays)(*(array[rows] for array in vars(arrays).values()))


def ratio(above: Floats, below: Floats, otherwise: float = 0.0) -> Floats:
    """`above` / `below`, or `otherwise` where `below` is not positive."""
    result = np.full(np.broadcast_shapes(np.shape(above), np.shape(below)), float(otherwise))
    np.divide(above, below, out=result, where=below > 0)
    return result


def running_total(series: Floats) -> Floats:
    """Column t adds up the columns before t."""
    total = np.zeros((*series.shape[:-1], series.shape[-1] + 1))
    np.cumsum(series, axis=-1, out=total[..., 1:])
    return total


def moving_sum(series: Floats, before: int, after: int) -> Floats:
    """Each column with the `before` and `after` columns around it, as far as there are any."""
    total, columns = running_total(series), np.arange(series.shape[-1])
    ends = np.minimum(columns + after + 1, len(columns))
    return np.maximum(total[..., ends] - total[..., np.maximum(columns - before, 0)], 0)
