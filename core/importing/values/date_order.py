"""Settle the order of day, month and year, and the century, from all the dates of a table."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise

import numpy as np

from core.errors import Question
from core.importing.cells.table import Table
from core.importing.choices import Choices
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.folding import has_thai
from core.importing.spelling.kinds import DATE
from core.importing.spelling.meaning import has

Triple = tuple[int, ...]

_YEAR_MONTH_DAY = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_BUDDHIST_OFFSET = 543
_EITHER_ERA = range(50, 80)
_EPOCH = date(1970, 1, 1).toordinal()


def date_of(day: int) -> date:
    """Days are counted from 1970-01-01, as numpy counts them."""
    return date.fromordinal(int(day) + _EPOCH)


def day_of(year: int, month: int, day: int) -> int | None:
    try:
        return date(year, month, day).toordinal() - _EPOCH
    except ValueError:
        return None


def full_year(year: int, era: str) -> int:
    # Excel takes a Buddhist 68 for 1968.
    if era == "buddhist" and (year < 100 or year - 1900 in _EITHER_ERA):
        return 2500 + year % 100 - _BUDDHIST_OFFSET
    if year < 100:
        return year + (2000 if year < _EITHER_ERA.start else 1900)
    return year - _BUDDHIST_OFFSET if 2400 < year < 2800 else year


def arranged(triple: Triple, order: str) -> Triple:
    """As year, month and day."""
    return tuple(triple[position] for position in _YEAR_MONTH_DAY[order])


def settle_era(years: set[int], table: Table, choices: Choices) -> str:
    """'buddhist' or 'common' where years such as 68 occur, else ''."""
    doubtful = {year for year in years if year in _EITHER_ERA or year - 1900 in _EITHER_ERA}
    if any(2400 < year < 2800 for year in years):
        choices.note("Buddhist years were converted: 2568 is 2025.")
    if not doubtful or len(doubtful) * 2 <= len(years):
        return choices.given.get("era", "") if max(years, default=0) < 100 else ""
    year = max(doubtful) % 100
    era = choices.given.get("era") or choices.likely("era")
    texts = (text_of(cell) for c in table.columns[:30] for cell in (*c.label, *c.sample))
    if not era and any(map(has_thai, texts)):
        era = "buddhist"
    readings = [
        ("buddhist", f"Buddhist 25{year}, which is {full_year(year, 'buddhist')}"),
        ("common", f"19{year}"),
    ]
    if not era:
        raise Question(f"In {table.name}, which year is {year}?", "era", readings)
    choices.note(f"The year {year} was read as {dict(readings)[era]}.")
    return choices.settle("era", era)


def settle_order(triples: dict[Triple, str], table: Table, choices: Choices) -> str:
    """The order of dates written as three numbers. `triples` gives each as it was written."""
    if not triples:
        return ""
    days = {order: _days(triples, order, table) for order in _YEAR_MONTH_DAY}
    orders = _fitting(days)
    given = choices.given.get("date_order", "")
    best = given or orders[0]
    for triple, text in triples.items():
        others = [order for order in ("dmy", "mdy", orders[0]) if triple in days[order]]
        if triple not in days[best] and others:
            if given and len(days[given]) < len(days[orders[0]]) == len(triples):
                problem = f"In {table.name}, {text} does not fit the date order {given}."
                raise _question(problem, triple, [o for o in orders if triple in days[o]], days)
            if not given:
                other = next((triples[t] for t in days[best] if t not in days[others[0]]), "")
                raise Question(
                    f"{table.name} mixes two date orders, as in {text} and {other}. Correct the "
                    "file, or choose the order that is right.",
                    "date_order",
                    [("dmy", "Day, month, year"), ("mdy", "Month, day, year")],
                )
    if given:
        return given
    differing = [t for t in days[best] if len({days[order].get(t) for order in orders}) > 1]
    if not differing:
        return choices.settle("date_order", best) if len(orders) == 1 else best
    orders = _agreeing(orders, table)
    if len(orders) > 1 and choices.likely("date_order") in orders:
        orders = [choices.likely("date_order")]
        choices.note(
            f"{triples[differing[0]]} was read as {_spelt(days[orders[0]][differing[0]])}, in the "
            "date order of another file with these headers."
        )
    if len(orders) > 1:
        is_named = any(c.kind == DATE and "month" in c.ideas for c in table.columns)
        orders = [o for o in orders if _is_monthly(sorted(days[o].values()), is_named)] or orders
    if len(orders) > 1:
        problem = f"The dates in {table.name}, such as {triples[differing[0]]}, fit two orders."
        raise _question(problem, differing[0], orders, days)
    return choices.settle("date_order", orders[0])


def _days(triples: Iterable[Triple], order: str, table: Table) -> dict[Triple, int]:
    table.tick()
    found = {}
    for triple in triples:
        year, month, day = arranged(triple, order)
        # 29/02/67 exists in the Buddhist era only.
        era = "buddhist" if year in _EITHER_ERA else ""
        if (number := day_of(full_year(year, era), month, day)) is not None:
            found[triple] = number
    return found


def _fitting(days: dict[str, dict[Triple, int]]) -> list[str]:
    """The orders that read the most dates, without those that take days for years."""
    most = max(map(len, days.values()))
    spread = {
        order: np.diff(sorted(found.values()))
        for order, found in days.items()
        if len(found) >= 0.9 * most
    }
    least = min(steps.sum() for steps in spread.values())
    close = [
        order
        for order, steps in spread.items()
        if steps.sum() <= 1.5 * least + 340 or (steps.max() < 300 and steps.sum() < 20 * 365)
    ]
    most = max(len(days[order]) for order in close)
    return [order for order in close if len(days[order]) == most]


def _agreeing(orders: list[str], table: Table) -> list[str]:
    """Those of `orders` that the table's other dates allow too."""
    for column in table.columns:
        if column.kind == DATE and not has(column.ideas, "item code"):
            triples = {s.numbers for s in column.each(stamp_of) if s and s.form == "triple"}
            fitting = _fitting({order: _days(triples, order, table) for order in _YEAR_MONTH_DAY})
            orders = [order for order in orders if order in fitting] or orders
    return orders


def _is_monthly(days: list[int], is_named: bool) -> bool:
    """More than a year of months in a row, or first days under a header that says months."""
    steps = [after - before for before, after in pairwise(days)]
    are_firsts = is_named and all(date_of(day).day == 1 for day in days)
    return are_firsts or (len(steps) >= 12 and all(28 <= step <= 31 for step in steps))


def _spelt(day: int) -> str:
    return f"{date_of(day).day} {date_of(day):%B %Y}"


def _question(
    problem: str, triple: Triple, orders: Sequence[str], days: dict[str, dict[Triple, int]]
) -> Question:
    readings = [(order, _spelt(days[order][triple])) for order in orders if triple in days[order]]
    return Question(f"{problem} Which date is it?", "date_order", readings)
