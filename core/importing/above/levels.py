"""A value that holds for the rows under it, and the column that it becomes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.importing.cells.table import Column, Table
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import is_day, split_label, stamp_of
from core.importing.spelling.meaning import has, ideas_of
from core.project.origin import ABOVE

_PERIODS = ("date", "week", "month", "year")


class Level(NamedTuple):
    """Each of `values` holds from its row of the grid to the next. `name` says what they are."""

    name: str
    values: dict[int, Cell]


def period_in(cell: Cell) -> tuple[str, Cell] | None:
    """Which of `_PERIODS` a text such as 'Sales January 2025' names, and the part that does."""
    words, part = split_label(text_of(cell))
    if has(ideas_of(words), "clerical planned stock") or re.search(
        r"(?i)\bFY|fiscal", text_of(cell)
    ):
        return None
    rest = re.sub(r"^\D*|\s*\(\d+\)$", "", text_of(cell))  # a pivot table may count its rows
    for own in (cell, part, rest * is_day(rest)) if len(words.split()) < 5 else ():
        if re.fullmatch(r"(199|20[0-4]|25[4-8])\d", text_of(own)):
            return "year", own
        if (stamp := stamp_of(own)) and (stamp.is_distinctive or stamp.unit == "month name"):
            return {"day": "date", "week": "week"}.get(stamp.family, "month"), own
    return None


def with_levels(table: Table, levels: Sequence[Level]) -> Table:
    """A column for each level. It is spare unless it gives sites, or dates that are lacking."""
    if not levels:
        return table
    stamps = [period.stamp for period in max(period_groups(table).values(), key=len, default=[])]
    is_dated = any(s.is_distinctive for s in stamps) or any(map(roles.holds_dates, table.columns))
    values, added = list(table.grid.values), []
    for level in levels:
        if level.name not in _PERIODS:
            level = level._replace(values={-2: "(no heading)"} | level.values)
        rows = sorted(level.values)
        numbers = {cell: len(values) + n for n, cell in enumerate(set(level.values.values()))}
        values += numbers
        ids = [0, *(numbers[level.values[row]] * (level.values[row] != "") for row in rows)]
        added.append(
            np.array(ids, np.int32)[np.searchsorted(rows, range(len(table.grid.ids)), "right")]
        )
    width = table.grid.ids.shape[1]
    whole = np.asfortranarray(np.column_stack([table.grid.ids, *added]))
    table = table.changed(grid=replace(table.grid, values=values, ids=whole))
    for position, level in enumerate(levels, width):
        header = f"{ABOVE}{level.name}"
        header += f" {position - width + 2}" * (header in table.headers)
        column = Column(table, position, header, (level.name,))
        is_used = not is_dated if level.name in _PERIODS else roles.SITE.score(column.ideas)
        (table.columns if is_used else table.spare).append(column)
    return table


def level_of(values: dict[int, Cell], name: str) -> Level:
    """Called `name`, unless the values show that they are periods or sites."""
    periods = {row: period_in(cell) for row, cell in values.items()}
    units = {period and period[0] for period in periods.values()}
    # 'Diary 2025' and 'Calendar 2026' are items, where 'Sales 2025' and 'Sales 2026' are years.
    words = {split_label(text_of(cell))[0] for cell in values.values()}
    if len(units) == 1 and (unit := units.pop()) and (len(words) == 1 or unit == "date"):
        return Level(unit, {row: period[1] for row, period in periods.items() if period})
    are_sites = all("site" in ideas_of(text_of(cell)) for cell in values.values())
    return Level("site" if are_sites and "item" not in ideas_of(name) else name, values)
