"""Find the columns of a wide sheet whose headers name periods."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from core.errors import Question
from core.importing.cells.table import Column, Table
from core.importing.choices import Choices
from core.importing.columns.roles import MONEY, QUANTITY, adds_up, is_numeric
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import Stamp, is_day, is_year, split_label, stamp_of
from core.importing.spelling.kinds import EMPTY
from core.importing.spelling.meaning import OTHER, has, ideas_of
from core.wording import listing


class PeriodColumn(NamedTuple):
    """`label` is the part of the header that names the period."""

    column: Column
    label: Cell
    stamp: Stamp


def period_groups(table: Table) -> dict[str, list[PeriodColumn]]:
    """The period columns by the other words of their headers, such as qty and value."""
    groups: dict[str, list[PeriodColumn]] = {}
    for column in table.columns:
        words, label = _split(column.label)
        stamp = stamp_of(label)
        is_yearly = stamp and stamp.form == "count" and is_year(stamp.numbers[0]) and not stamp.unit
        if stamp and not (is_yearly and len(groups.get(words, ())) < 1000):
            groups.setdefault(words, []).append(PeriodColumn(column, label, stamp))
    for words, group in groups.items():
        families = Counter(period.stamp.family for period in group)
        if families["count"] * 2 > len(group):  # numbered columns may be anything
            group = [p for p in group if p.column.kind == EMPTY or is_numeric(p.column)]
        groups[words] = group
    if lone := groups.get(""):
        groups[""] = _with_unknown_months(lone, table)
    series = {words: group for words, group in groups.items() if _is_series(group)}
    lone = groups.get("", [])
    return series or ({"": lone} if len(lone) == 1 and lone[0].stamp.is_distinctive else {})


def _with_unknown_months(group: list[PeriodColumn], table: Table) -> list[PeriodColumn]:
    """In twelve columns of which some name their month, the others name the rest."""
    starts = {p.column.position - p.stamp.numbers[0] for p in group}
    if (
        len(starts) > 1
        or not 1 < len(group) < 12
        or {p.stamp.unit for p in group} != {"month name"}
    ):
        return group
    start, known = starts.pop(), {period.column for period in group}
    year = [c for c in table.columns if 0 < c.position - start <= 12 and len(c.label) == 1]
    others = [c for c in year if c not in known and c.ideas == {OTHER} and is_numeric(c)]
    has_gaps = group[-1].column.position - group[0].column.position >= len(group)
    if (
        len(known) + len(others) < 12
        or (len(others) > 3 and not has_gaps)
        or adds_up(year[-1], year[:-1])
    ):
        return group
    names = (f"{date(2000, month, 1):%b}" for month in range(1, 13))
    return [
        PeriodColumn(c, name, stamp_of(name) or group[0].stamp)
        for c, name in zip(year, names, strict=True)
    ]


def _split(label: tuple[Cell, ...]) -> tuple[str, Cell]:
    """The words of a header, and what may be its period."""
    whole = " ".join(map(text_of, label))
    if len(label) == 1 and stamp_of(label[0]):
        return "", label[0]
    dated = [cell for cell in label if (stamp := stamp_of(cell)) and stamp.is_distinctive]
    if dated and (len(label) == 1 or is_day(dated[-1]) or not is_day(whole)):
        others = " ".join(text_of(cell) for cell in label if cell not in dated)
        return split_label(others)[0], dated[-1]
    return split_label(whole)


def _is_series(group: list[PeriodColumn]) -> bool:
    stamps = {period.stamp for period in group}
    numbers = [stamp.numbers[0] for stamp in stamps if stamp.form == "count"]
    if len(numbers) * 2 <= len(stamps) or len(stamps) < 2:
        return len(stamps) >= 2
    is_named = all(stamp.unit for stamp in stamps)
    return is_named or (len(numbers) >= 3 and max(numbers) - min(numbers) < 2 * len(numbers))


def demand_periods(table: Table, choices: Choices) -> list[PeriodColumn]:
    """The group that holds demand. `quantity_column` names it, by its words or by one header."""
    groups = period_groups(table)
    largest = max(map(len, groups.values()), default=0)
    groups = {
        words: group
        for words, group in groups.items()
        if len(group) == largest or not has(ideas_of(words), "total statistic")
    }
    if len(groups) < 2:
        for words, group in groups.items():
            if has(ideas_of(words), f"planned stock receipt {MONEY}"):
                choices.note(f"Columns like {group[0].column.header} were read as units demanded.")
        return next(iter(groups.values()), [])
    told = choices.get("quantity_column")
    headers = {p.column.header: words for words, group in groups.items() for p in group}
    words = headers.get(told, split_label(told)[0])
    if not told or words not in groups:
        words = _demand_words(table, groups)
    choices.settle("quantity_column", words or groups[words][0].column.header)
    others = listing(group[0].column.header for key, group in groups.items() if key != words)
    choices.note(
        f"Demand was read from the columns like {groups[words][0].column.header}, and not from "
        f"those like {others}."
    )
    return groups[words]


def _demand_words(table: Table, groups: dict[str, list[PeriodColumn]]) -> str:
    largest = max(map(len, groups.values()))
    scores = {}
    for words, group in groups.items():
        ideas = ideas_of(words)
        is_bare = not words or ideas == {"actual"}
        scores[words] = (6 if is_bare else QUANTITY.score(ideas)) * (len(group) * 2 >= largest)
    first, second, *_ = sorted(scores, key=lambda words: -scores[words])
    periods = [{period.stamp for period in groups[words]} for words in (first, second)]
    goes_on = periods[0].isdisjoint(periods[1]) and not has(ideas_of(second), "planned")
    if scores[first] >= max(5, scores[second] + 1.5) and not (goes_on and scores[second]):
        return first
    raise Question(
        f"{table.name} has several columns for each period. Which of them hold units demanded?",
        "quantity_column",
        [
            (words or group[0].column.header, listing((p.column.header for p in group), 2))
            for words, group in groups.items()
        ],
    )
