"""Turn what a user typed into values, or say why not. Each parser raises ValueError."""

import math
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from core.model.distribution import Demand

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+\.\d+|(,\d{3}){2,})")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SUM_TOLERANCE = 1e-6
_MAX_FILL_RATE = 0.99999
_CLASSES = ("A", "B", "C")


class OverflowCost(NamedTuple):
    """An amount of money, or a multiple of the item's holding cost."""

    amount: float
    times_holding: bool


class FillRates(NamedTuple):
    """The target of each class. They are `separate` unless one was typed for all."""

    by_class: dict[str, float]
    separate: bool


def number(text: str, low: float = 0, high: float = 1e12) -> float:
    """A finite number from `low` to `high`. '1,5' is one and a half; '1,500' is refused."""
    plain = text.strip()
    if _AMBIGUOUS.fullmatch(plain):
        raise ValueError(
            f"'{plain}' could mean {plain.replace(',', '')} or "
            f"{float(plain.replace(',', '.')):g}. Type it without the comma."
        )
    plain = plain.replace(",", "" if _GROUPED.fullmatch(plain) else ".")
    if not _NUMBER.fullmatch(plain):
        raise ValueError(f"'{text.strip()}' is not a number. Type one such as 12 or 0.5.")
    value = float(plain)
    if value < low:
        raise ValueError(f"{text.strip()} is too small. The least allowed is {low:,.12g}.")
    if value > high:
        raise ValueError(f"{text.strip()} is too large. The most allowed is {high:,.15g}.")
    return value + 0.0  # turns -0.0 into 0.0


def positive(text: str) -> float:
    """A number above zero."""
    value = number(text)
    if value == 0:
        raise ValueError("It must be above 0. Leave it empty if it does not apply.")
    return value


def stock(text: str) -> float | None:
    """'unknown' hides a file's figure."""
    return None if text.strip().casefold() == "unknown" else number(text, low=-1e12)


def whole(text: str, low: int = 0, high: int = 10**12) -> int:
    """A whole number from `low` to `high`."""
    value = number(text, low, high)
    if not value.is_integer():
        raise ValueError(f"{text.strip()} is not a whole number. Round it.")
    return int(value)


def share(text: str) -> float:
    """'0.7' or '70%' as 0.7."""
    plain = text.strip()
    return number(plain[:-1], 0, 100) / 100 if plain.endswith("%") else number(plain, 0, 1)


def day(text: str) -> date:
    """A date as year-month-day."""
    try:
        value = date.fromisoformat(text.strip())
    except ValueError:
        raise ValueError(f"'{text.strip()}' is not a date. Type it like 2025-01-31.") from None
    if not 1900 <= value.year < 2400:
        raise ValueError(f"The year {value.year} is too far off. Use the Western year, like 2025.")
    return value


def pairs(text: str) -> list[tuple[str, str]]:
    """Split 'a:1,b:2' or 'a:1;b:2' into its pairs."""
    # A comma parts two pairs only where a colon follows, so '1:0,7,2:0,3' reads as meant.
    parts = re.split(r";" if ";" in text else r",(?=[^,:]*:)", text.strip(" ,;"))
    for part in parts:
        if part.count(":") != 1:
            raise ValueError(f"'{part.strip()}' is not a pair. Type pairs like 1:0.7,2:0.3.")
    return [(left, right) for left, right in (part.split(":") for part in parts)]


def summing_to_one(values: Sequence[object], shares: Sequence[str]) -> tuple[float, ...]:
    """The probabilities typed for `values`."""
    if len(set(values)) < len(values):
        raise ValueError("A value is listed twice. Give each value once.")
    parts = [share(text) for text in shares]
    if abs((total := math.fsum(parts)) - 1) > _SUM_TOLERANCE:
        raise ValueError(f"The probabilities sum to {total:.7g}. Make them sum to 1 (100%).")
    return tuple(part / total for part in parts)


def demand(text: str) -> Demand:
    """'14', or units:probability pairs such as '1:0.7,2:0.3' or '1:70%; 2:30%'."""
    given = pairs(text) if ":" in text else [(text, "1")]
    units = [number(left) for left, _ in given]
    chances = summing_to_one(units, [right for _, right in given])
    return Demand.of(pair for pair in zip(units, chances, strict=True) if pair[1])


def overflow_cost(text: str) -> OverflowCost:
    plain = text.strip()
    if plain.lower().endswith(("x", "\u00d7")):
        return OverflowCost(number(plain[:-1], 1, 1e6), True)
    return OverflowCost(number(plain), False)


def capacity(text: str) -> float:
    return math.inf if text.strip().lower() in ("unlimited", "inf") else number(text)


def yearly_percentage(text: str) -> float:
    value = number(text.strip().removesuffix("%"), 0, 1000)
    if value < 1 and "%" not in text:
        raise ValueError(f"Does {value:g} mean {value:g}% or {100 * value:g}%? Add the % sign.")
    return value / 100


def _fill_rate(text: str) -> float:
    plain = text.strip()
    value = number(plain.removesuffix("%"), 0, 100)
    if plain.endswith("%") or value > 1:
        value /= 100
    if not 0 < value <= _MAX_FILL_RATE + 1e-12:
        raise ValueError(f"{plain} is not a target between 0 and {_MAX_FILL_RATE:.3%}. Try 98%.")
    return value


def fill_rates(text: str) -> FillRates:
    """'98%' for every class, or 'A:99%,B:97%,C:95%'."""
    if ":" not in text:
        return FillRates(dict.fromkeys(_CLASSES, _fill_rate(text)), separate=False)
    given = pairs(text)
    if sorted(name.strip().upper() for name, _ in given) != list(_CLASSES):
        raise ValueError("Give each class one target, like A:99%,B:97%,C:95%.")
    rates = {name.strip().upper(): _fill_rate(target) for name, target in given}
    return FillRates(rates, separate=True)
