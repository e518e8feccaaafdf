"""Lead times and review periods as typed: in periods of the history, or in plain units."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from core.model.distribution import LeadTime
from core.project.parsing import number, pairs, summing_to_one, whole
from core.project.periods import Scale

MAX_LEAD_TIME = 2000
MAX_REVIEW_PERIOD = 730

LETTERS = {"day": "d", "working day": "wd", "week": "w", "month": "m", "year": "y", "period": ""}
_UNITS = {
    spelling: unit for unit, letters in LETTERS.items() for spelling in (letters, unit, f"{unit}s")
} | {
    "wk": "week",
    "wks": "week",
    "mo": "month",
    "workday": "working day",
    "workdays": "working day",
}
_WITH_UNIT = re.compile(r"(.*\d\.?)\s*([^\W\d_][\D]*)")
_DASH = re.compile(r"(?<=\S)\s*(?:(?<![eE])[-\u2013]|\bto\b)")


class Time(NamedTuple):
    amount: float
    unit: str = "period"

    def steps(self, scale: Scale) -> float:
        return round(self.amount * scale.periods_in(self.unit) * scale.steps, 12)

    def whole_steps(self, scale: Scale) -> int:
        return max(round(self.steps(scale)), 1)

    def needs_days(self, scale: Scale) -> bool:
        """Whether it names a unit, and is no whole number of weeks or months where those count."""
        periods = round(self.amount * scale.periods_in(self.unit), 6)
        return scale.days >= 7 and self.unit != "period" and not periods.is_integer()

    def text(self, unit: str) -> str:
        """With `unit` in place of "period"."""
        return f"{self.amount:.12g}{LETTERS[unit if self.unit == 'period' else self.unit]}"


@dataclass(frozen=True)
class Times:
    """Several `times`: each with one of `chances`, or else to choose among.

    If they `span` a range, every step between the first and the last is as likely.
    """

    times: tuple[Time, ...]
    chances: tuple[float, ...] = ()
    span: bool = False

    def needs_days(self, scale: Scale) -> bool:
        return scale.days >= 7 and any(time.needs_days(scale) for time in self.times)

    def longest(self, scale: Scale) -> float:
        return max(time.steps(scale) for time in self.times)

    def lead_time(self, scale: Scale) -> LeadTime:
        """A fraction of a step is shared between the whole steps around it, keeping the mean."""
        steps, chances = [time.steps(scale) for time in self.times], self.chances
        if self.span:
            first, last = sorted(steps)
            count = math.ceil(last - first) + 1
            steps = [first + n * (last - first) / max(count - 1, 1) for n in range(count)]
            chances = (1 / count,) * count
        table: dict[float, float] = {}
        for value, chance in zip(steps, chances, strict=True):
            below = math.floor(value)
            for periods, part in ((below, 1 - (value - below)), (below + 1, value - below)):
                table[periods] = table.get(periods, 0) + chance * part
        return LeadTime.of(table.items())

    def reviews(self, scale: Scale) -> tuple[int, ...]:
        return tuple(sorted({time.whole_steps(scale) for time in self.times}))

    def text(self, unit: str) -> str:
        """As it could be typed, with `unit` in place of "period"."""
        texts = [time.text(unit) for time in self.times]
        if len(self.chances) > 1:
            return "; ".join(f"{t}:{c:.12g}" for t, c in zip(texts, self.chances, strict=True))
        amounts = [time.amount for time in self.times]
        unbroken = len(amounts) > 2 and amounts == list(
            range(int(amounts[0]), int(amounts[-1]) + 1)
        )
        return f"{texts[0]}-{texts[-1]}" if self.span or unbroken else ",".join(texts)


def time(text: str, high: float = MAX_LEAD_TIME) -> Time:
    """'14', '14d' or '2 weeks'."""
    amount, unit = _apart(text)
    return Time(number(amount, 0, high), unit)


def interval(text: str, high: int = MAX_REVIEW_PERIOD) -> Time:
    """A time above zero. Periods must be whole."""
    amount, unit = _apart(text)
    if unit == "period":
        return Time(whole(amount, 1, high))
    if not (value := number(amount, 0, high)):
        raise ValueError("It must be above 0.")
    return Time(value, unit)


def lead_time(text: str) -> Times:
    """'14d', a range such as '10-14d', or times with probabilities: '7d:0.8,14d:0.2'."""
    if re.fullmatch(r"\s*[1-9]\d*,[1-9]\d\s*", _apart(text)[0] if ":" not in text else ""):
        raise ValueError(
            f"'{text.strip()}' could be one lead time or two. Use a decimal point, or give "
            "probabilities like 7:0.5,14:0.5."
        )
    if ":" in text:
        given = pairs(text)
        times = _in_one_unit([time(left) for left, _ in given])
        return Times(tuple(times), summing_to_one(times, [right for _, right in given]))
    if len(ends := _DASH.split(text.strip(), maxsplit=1)) == 1:
        return Times((time(text),), (1.0,))
    return Times(tuple(_range(text, [time(end) for end in ends])), span=True)


def review_periods(text: str) -> Times:
    """'7', '2 weeks', '1-30' or '7,14,28d'."""
    groups = []
    for part in re.split(r"[,;]", text.strip(" ,;")):
        ends = _range(part, [interval(end) for end in _DASH.split(part.strip(), maxsplit=1)])
        first, last = ends[0], ends[-1]
        if first.unit == last.unit:
            ends = [
                Time(first.amount + n, last.unit)
                for n in range(int(last.amount - first.amount) + 1)
            ]
        elif len(ends) > 1:
            raise ValueError(f"'{part.strip()}' mixes units. Type it like 7-28d.")
        groups += ends
    return Times(tuple(sorted(set(_in_one_unit(groups)))))


def _apart(text: str) -> tuple[str, str]:
    if not (found := _WITH_UNIT.fullmatch(text.strip())):
        return text, "period"
    if (unit := _UNITS.get(found[2].strip(" .").casefold())) is None:
        raise ValueError(f"'{text.strip()}' is not a time. Type one such as 14d, 2 weeks or 1m.")
    return found[1], unit


def _in_one_unit(times: list[Time]) -> list[Time]:
    """In '10-14d' and '7,14d', the last unit holds for the numbers that have none."""
    return [Time(t.amount, times[-1].unit) if t.unit == "period" else t for t in times]


def _range(text: str, ends: list[Time]) -> list[Time]:
    ends = _in_one_unit(ends)
    first, last = ends[0], ends[-1]
    if first.unit == last.unit and first.amount > last.amount:
        raise ValueError(
            f"'{text.strip()}' runs backwards. Type it as {last.amount:g}-{first.text('period')}."
        )
    return ends
