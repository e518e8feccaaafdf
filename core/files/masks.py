"""Questions about arrays of true and false, with plain answers."""

from typing import cast

import numpy as np

from core.files.imported import Mask


def how_many(mask: Mask) -> int:
    return int(np.count_nonzero(mask))


def any_in_row(mask: Mask) -> Mask:
    return cast(Mask, mask.any(axis=1))
