"""The types of arrays, and small helps for work on large ones."""

from collections.abc import Callable, Iterator
from typing import cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

_CELLS_PER_STEP = 250_000


def how_many(mask: Mask) -> int:
    return int(np.count_nonzero(mask))


def any_in_row(mask: Mask) -> Mask:
    return cast(Mask, mask.any(axis=1))


def slices(rows: int, width: int, tick: Callable[[], None]) -> Iterator[slice]:
    """The rows of an array, a few milliseconds of work at a time."""
    step = max(1, _CELLS_PER_STEP // max(1, width))
    for start in range(0, rows, step):
        tick()
        yield slice(start, start + step)
