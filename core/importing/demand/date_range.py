"""The first and last day of the history, and the days that the user leaves out."""

import re

import numpy as np

from core.arrays import Ints, how_many
from core.errors import InputError, Question
from core.importing import limits
from core.importing.choices import Choices, split_list
from core.importing.demand.lines import Lines
from core.importing.values.date_order import date_of
from core.wording import count_of

_FAR_DAYS, _ODD_DAYS = 180, 14


def date_range(lines: Lines, choices: Choices) -> tuple[int, int]:
    start, end = choices.use("from_date"), choices.use("until_date")
    first = typed_span(start, "from_date", lines)[0] if start else lines.covered[0]
    last = typed_span(end, "until_date", lines)[1] if end else lines.covered[-1]
    within = lines.covered[(lines.covered >= first) & (lines.covered <= last)]
    if not len(within):
        raise InputError(
            f"No demand is left between the dates chosen. The file runs from "
            f"{date_of(lines.covered[0])} to {date_of(lines.covered[-1])}.",
            "from_date" if start else "until_date",
        )
    first, last = max(first, lines.covered[0]), min(last, lines.covered[-1])
    if lines.dated and len(within) > 3 and not lines.is_wide:
        steps = np.diff(within)
        far = max(_FAR_DAYS, 20 * np.median(steps))
        # Of a dozen steps by chance, one is hardly ever four times all the others.
        odd = max(_ODD_DAYS, 4 * np.sort(steps)[-2 - len(steps) // 25]) if len(steps) > 10 else far
        for gap in np.flatnonzero(steps > min(far, odd))[:10].tolist():
            ends, is_far = (first, last), steps[gap] > far
            _ask_about_strays(lines, within[gap : gap + 2], ends, (start, end), is_far)
    limits.YEARS.check((last - first) / 365.25, "The history", "from_date")
    return int(first), int(last)


def _ask_about_strays(
    lines: Lines, gap: Ints, ends: tuple[int, int], typed: tuple[str, str], is_far: bool
) -> None:
    """A mistyped date would add months without demand to every item."""
    before, after = gap.tolist()
    early = how_many((lines.day <= before) & (lines.day >= ends[0]))
    late = how_many((lines.day >= after) & (lines.day <= ends[1]))
    side = int(late < early)
    count = min(early, late)
    if typed[side] or count > max(1, 0.02 * (early + late)) or early + late < 8:
        return
    dates = how_many(lines.covered >= after if side else lines.covered <= before)
    if not is_far and count > max(3, 0.5 * dates * len(lines.day) / len(lines.covered)):
        return  # days as busy as any, beyond a closure
    if not (is_far or side or lines.units[lines.day <= before].sum()):
        return  # a sale and its cancellation start no item's history
    word, option = ("until", "until_date") if side else ("from", "from_date")
    near, far = date_of(before if side else after), date_of(ends[side])
    raise Question(
        f"Nothing is dated between {date_of(before)} and {date_of(after)}, and only "
        f"{count_of(count, 'line')} {'after' if side else 'before'} that gap, which may be a "
        "mistyped date. Which dates are to be used?",
        option,
        [(str(near), f"Those {word} {near}"), (str(far), f"All, {word} {far}")],
    )


def left_out_spans(lines: Lines, choices: Choices) -> list[tuple[int, int]]:
    spans = []
    for entry in split_list(choices.use("leave_out_dates")):
        ends = re.split(r"\s*\.\.+\s*|\s+(?:to|-|–)\s+", entry, maxsplit=1)
        first = typed_span(ends[0], "leave_out_dates", lines)[0]
        last = typed_span(ends[-1], "leave_out_dates", lines)[1]
        if first > last:
            raise InputError(f"The dates '{entry}' run backwards.", "leave_out_dates")
        spans.append((first, last))
    return spans


def typed_span(text: str, option: str, lines: Lines) -> tuple[int, int]:
    """The first and last day of a typed day or month."""
    if not lines.dated:
        raise InputError("The file has no dates to choose from.", option)
    try:
        if not re.fullmatch(r"(19|2[01])\d\d-\d\d(-\d\d)?", text):
            raise ValueError(text)
        typed = np.datetime64(text)
    except ValueError:
        raise InputError(f"'{text}' is not a date. Type it like 2025-01-31.", option) from None
    first, after = np.array([typed, typed + 1]).astype("datetime64[D]").astype(np.int64).tolist()
    return first, after - 1
