"""The sum behind an order's quantity."""

import math
from dataclasses import dataclass
from datetime import date

from core.ordering.buyer import Buyer
from core.ordering.chances import Cover
from core.ordering.projection import Path, Supply
from core.ordering.schedule import Calendar


@dataclass(frozen=True, slots=True)
class Sum:
    """expected + safety - usable - arriving = need, for the time `until` a day.

    `expected` includes what is `booked`, and leaves out the sales `lost` before the order can
    come. `usable` leaves out what is `expiring` unsold.
    """

    expected: float
    safety: float
    usable: float
    arriving: float
    until: date
    booked: float
    lost: float
    expiring: float

    @property
    def need(self) -> float:
        return round(self.expected + self.safety - self.usable - self.arriving, 9)


def sum_of(buyer: Buyer, supply: Supply, path: Path, cover: Cover, calendar: Calendar) -> Sum:
    """In whole units, so that it adds up as it is shown."""
    row, step, until = buyer.row, buyer.problem.demand.step, cover.until
    booked, expiring = (-supply.before(until, cause) for cause in ("booked", "expiry"))
    asked = path.by(until)
    if math.isclose(until, row.terms.lead_time.mean + row.measures.review_period):
        review = row.measures.review_period
        asked = sum(chance * path.by(lead + review) for lead, chance in row.terms.lead_time.pairs)
    digits = round(-math.log10(step)) + (asked < 10 * step)
    expected, lost = round(asked - cover.lost + booked, digits), round(cover.lost, digits)
    usable, arriving = supply.usable - expiring, supply.undated + supply.before(until, "order")
    need = min(-usable - arriving, 0) if row.terms.ended else cover.need
    return Sum(
        expected=expected,
        safety=round(need - expected + usable + arriving, 9),
        usable=usable,
        arriving=arriving,
        until=calendar.day_at(until),
        booked=booked,
        lost=lost,
        expiring=expiring,
    )
