"""The lost-sales chain of order-up-to, with the open orders pooled.

Its only state is the stock at a review, which also gives the total on order. The part of that total
which comes next is drawn as if the open orders were independent but for their sum. Their
distribution is fitted until what arrives is distributed as what is sold. With one open order, or
geometric demand, that is exact.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints

_MOST_FITS = 10
_CUT_SHORT = 1e-3  # a stock-out can cut an order to a size that demand never has
_RESTART = 1e-9  # a chance to start anew, which gives every chain a single long run


class LongRun(NamedTuple):
    """The chances of each stock, and that a review finds neither stock nor anything due."""

    at_review: Floats
    on_arrival: Floats
    nothing_due: Floats


class PooledChain:
    """From one review to the next: `early` demand, the oldest of `count` orders, `late` demand.

    Demands are [lead time, scenario, top, cell], and `leads` has the chances of the first axis.
    `tops` are in cells.
    """

    def __init__(self, early: Floats, late: Floats, leads: Floats, count: int, tops: Ints) -> None:
        self._early, self._count, self._size = early, count, early.shape[-1]
        self._rows, self._on_order = (
            np.arange(len(tops))[:, None],
            tops[:, None] - np.arange(self._size),
        )
        meets, leads = _shifts(late), leads[:, None, None, None, None]
        self._demand = (meets[0] @ early[0, ..., None])[..., 0]
        self._early_sells = np.fft.rfft(_sells(_shifts(early)))
        self._late_sells = _sells(meets) * ((1 - _RESTART) * leads)
        # [sales, stock]: the chance that demand allows so many, if the order is large enough.
        allows = (meets * _at_least(early)[..., None, :]).cumsum(axis=-1)
        self._allows = ((allows + (1 - late.cumsum(axis=-1)[..., None])) * leads).sum(axis=0)
        self._start = (self._on_order == 0)[..., None].astype(float)

    def with_backlog(self) -> Floats:
        """The chances of each stock on arrival if customers wait. The rest is below zero."""
        taken = _convolved(self._early, self._demand, self._count - 1)
        return np.asarray(taken[..., self._rows, self._on_order] * (self._on_order >= 0))

    def fits(self) -> Iterator[LongRun]:
        """The long run, closer each time."""
        sizes = self._demand + _CUT_SHORT * _at_least(self._demand)
        for _ in range(_MOST_FITS):
            comes = self._next_order(sizes)
            arrives = np.fft.irfft(np.fft.rfft(comes) * self._early_sells, self._size)
            moves = (arrives @ self._late_sells).sum(axis=0).swapaxes(-1, -2)
            shares = np.maximum(np.linalg.solve(np.eye(self._size) - moves, self._start), 0)
            shares = shares.swapaxes(-1, -2) / shares.sum(axis=-2, keepdims=True)
            at_review = shares[..., 0, :]
            yield LongRun(
                at_review, (shares @ arrives)[..., 0, :], at_review[..., 0] * comes[..., 0, 0]
            )
            came = (shares @ comes)[..., 0, :]
            sizes = sizes * (self._sales(at_review, comes) + 1e-9) / (came + 1e-9)

    def _next_order(self, sizes: Floats) -> Floats:
        """[stock, size of the oldest open order]."""
        sizes = sizes / sizes.sum(axis=-1, keepdims=True) + 1e-12
        if self._count == 1:
            others = np.broadcast_to(np.eye(1, self._size), sizes.shape)
        else:
            others = _convolved(sizes, sizes, self._count - 2) + 1e-280
        joint = _shifts(others)[:, self._rows, np.maximum(self._on_order, 0)] * sizes[..., None, :]
        return np.asarray(joint / joint.sum(axis=-1, keepdims=True))

    def _sales(self, at_review: Floats, comes: Floats) -> Floats:
        """The chances of each amount sold from one review to the next."""
        enough = _at_least(comes)[..., np.arange(self._size), np.maximum(_lags(self._size), 0)]
        sold = ((self._allows * enough) @ at_review[..., None])[..., 0]
        sold[..., :-1] -= sold[..., 1:]
        return np.asarray(np.maximum(sold, 0))


def _at_least(chances: Floats) -> Floats:
    return np.asarray(np.maximum(1 - chances.cumsum(axis=-1) + chances, 0))


@cache
def _lags(size: int) -> Ints:
    return np.arange(size)[:, None] - np.arange(size)


def _shifts(chances: Floats) -> Floats:
    """[i, j]: the chance of i - j."""
    padded = np.concatenate([chances, np.zeros(chances.shape)], axis=-1)
    return padded.take(_lags(chances.shape[-1]), axis=-1)


def _sells(meets: Floats) -> Floats:
    """[stock before, stock after], where more demand than stock leaves none."""
    sells = meets.copy()
    sells[..., 0] += 1 - meets.sum(axis=-1)
    return sells


def _convolved(first: Floats, other: Floats, times: int) -> Floats:
    """`first` plus `other` so many times. Not by FFT, as the smallest chances count too."""
    total, power = first[..., None], other[..., None]
    while times:
        adds = _shifts(power[..., 0])
        if times & 1:
            total = adds @ total
        if times := times >> 1:
            power = adds @ power
    return total[..., 0]
