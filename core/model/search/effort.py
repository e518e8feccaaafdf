"""How far a search for min-max, fixed lots or lost sales goes."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Effort:
    """A round prices `entries` (gaps times levels times scenarios), and the next narrows in on its
    best until the neighbours are within `gap_ratio`. All allowed review periods are tried if there
    are at most `reviews`.

    Lost sales are exact up to `chain_work`. Else they are run until the cost's standard error is
    within `precision`, for `periods`: at first, at most while searching, and at most for the
    result. A correction worth less than a `slight` share of the cost is taken to move no optimum.
    """

    entries: int
    gap_ratio: float
    reviews: int
    chain_work: float
    periods: tuple[int, int, int]
    precision: float
    slight: float

    @property
    def is_thorough(self) -> bool:
        return self.gap_ratio == 1


FOR_ONE_ITEM = Effort(
    entries=1 << 19,
    gap_ratio=1.0,
    reviews=730,
    chain_work=6e7,
    periods=(1 << 17, 1 << 18, 1 << 22),
    precision=0.0015,
    slight=0.002,
)
FOR_CATALOGUE = Effort(
    entries=1 << 12,
    gap_ratio=1.35,
    reviews=4,
    chain_work=2e4,
    periods=(1 << 15, 1 << 16, 1 << 19),
    precision=0.004,
    slight=0.03,
)
