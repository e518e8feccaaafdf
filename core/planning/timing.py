"""An item's lead time and review periods, in whole steps: periods of the history, or days."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from core.errors import InputError
from core.model.distribution import LeadTime
from core.planning.lead_times import ObservedLeadTime
from core.project.fields import FIELDS, Values
from core.project.periods import Scale
from core.project.times import MAX_LEAD_TIME, MAX_REVIEW_PERIOD, Time, Times
from core.wording import count_of

Observed = Callable[[Scale], ObservedLeadTime]
"""What the receipts show of an item's lead time, in the steps of a scale."""

_BASIS = {"item": "of this item", "supplier": "of its supplier", "all": "of all suppliers"}


class Timing(NamedTuple):
    scale: Scale
    lead_time: LeadTime
    source: str
    reviews: tuple[int, ...]
    shelf_life: float | None


def timing_for(
    values: Values, scale: Scale, observed: Observed | None, shelf_life: Time | None
) -> Timing:
    """On days if a time does not fit the history's weeks or months, or if `scale` already is.

    Counting ten days as "a month, one time in three" would add a risk that is not there.
    """
    given = values.review_period
    observed = None if "lead_time" in values.own else observed
    if scale.days >= 7 and not scale.on_days:
        days = scale._replace(on_days=True)
        seen = observed(days).lead_time if observed else None
        uneven = (seen.periods % scale.days).any() if seen else values.lead_time.needs_days(scale)
        uneven |= bool(given and given.needs_days(scale))
        uneven |= bool(shelf_life and 0 < shelf_life.steps(scale) < 2)
        longest = seen.longest if seen else values.lead_time.longest(days)
        if (
            uneven
            and longest <= MAX_LEAD_TIME
            and (not given or given.longest(days) <= MAX_REVIEW_PERIOD)
        ):
            scale = days
    lead_time, source = _lead_time(values, scale, observed)
    reviews = _reviews(given, scale) if given else values.model.default_reviews(lead_time)
    if scale.on_days and not given:
        periods = range(1, int(MAX_REVIEW_PERIOD / scale.steps) + 1)
        whole = [round(count * scale.steps) for count in periods]
        reviews = tuple([days for days in whole if days >= reviews[0]][: len(reviews)]) or reviews
    return Timing(
        scale, lead_time, source, reviews, (shelf_life and shelf_life.steps(scale)) or None
    )


def _lead_time(values: Values, scale: Scale, observed: Observed | None) -> tuple[LeadTime, str]:
    if observed is None:
        source = "item's own" if "lead_time" in values.own else "setting"
        return _typed_lead_time(values.lead_time, scale), source
    seen = observed(scale)
    if seen.lead_time.longest > MAX_LEAD_TIME:
        raise InputError(
            f"The receipts give a lead time of over {MAX_LEAD_TIME:,} periods. Check their dates, "
            "or type this item's lead time.",
            "lead_time",
        )
    return seen.lead_time, f"{count_of(seen.orders, 'order')} {_BASIS[seen.basis]}"


@lru_cache(maxsize=1024)
def _typed_lead_time(times: Times, scale: Scale) -> LeadTime:
    _check_length("lead_time", times, scale, MAX_LEAD_TIME)
    return times.lead_time(scale)


@lru_cache(maxsize=1024)
def _reviews(times: Times, scale: Scale) -> tuple[int, ...]:
    _check_length("review_period", times, scale, MAX_REVIEW_PERIOD)
    return times.reviews(scale)


def _check_length(name: str, times: Times, scale: Scale, most: int) -> None:
    if round(times.longest(scale)) > most:
        limit = count_of(most, scale.step)
        raise InputError(
            f"{FIELDS[name].label}: it is too long. The most allowed is {limit}.", name
        )
