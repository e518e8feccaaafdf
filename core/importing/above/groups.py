"""Rows of a pivot table that head a group and hold its sum."""

from dataclasses import replace

import numpy as np

from core.arrays import Floats, Ints, any_in_row, how_many
from core.importing.above.levels import Level, level_of, period_in, with_levels
from core.importing.cells.table import Column, Table, ticking
from core.importing.columns import roles
from core.importing.spelling.cell import Cell
from core.importing.spelling.kinds import DATE, NUMBER, kind_of
from core.importing.spelling.meaning import has, says_total

GROUP = "group row"

_DEEPEST = 3
_MOST_ROWS = 200_000


def with_group_rows(table: Table) -> Table:
    """A pivot table has its labels at one side, and only numbers beside those of groups."""
    at = (
        -1
        if all(c.kind == NUMBER for c in table.columns[:-1]) and table.columns[-1].kind != NUMBER
        else 0
    )
    label = table.columns[at]
    others = [column for column in table.columns if column is not label]
    if len(table.rows) > _MOST_ROWS:
        return table
    numeric = [column for column in others if column.kind == NUMBER][:24]
    is_outline = not label.ids.all()  # the labels have the column to themselves
    has_dates = any(column.kind == DATE for column in others)
    if not numeric or not label.ids[0] or (has_dates and not is_outline):
        return table
    values = np.nan_to_num(np.column_stack([column.amounts for column in numeric]))
    adds = np.array(
        [not has(c.ideas, f"price percent statistic code {roles.CALENDAR}") for c in numeric]
    )
    is_total = label.lines_with(says_total)
    # A document's number is not added up.
    values = values[:, adds & values[~is_total][:1].any(axis=0) if is_outline else adds]
    if not is_total.any() and len(values) > 12:  # a grand total in any language
        is_total[-1] = any(np.allclose(values[:-1].sum(axis=0), n * values[-1]) for n in (2, 3, 4))
    lines = np.flatnonzero(~is_total)
    levels: list[Level] = []
    heads: list[int] = []
    deepest = 0
    for depth in range(_DEEPEST, 0, -1):
        found = lines[_heads(values[lines], depth, table)]
        if depth == 1 and not len(found) and not is_outline:
            found = lines[_unlike_the_rest(label, lines, values[lines])]
        rest = np.setdiff1d(lines, found)
        if not len(found) or how_many(any_in_row(values[rest] != 0)) <= len(found):
            continue
        # Small numbers add up by chance, so something else must agree.
        kinds = [{_sort_of(label.cells[n]) for n in label.codes[own]} for own in (found, rest)]
        is_summed = np.isclose(values[is_total], values[found].sum(axis=0)).all(axis=1).any()
        is_ample = len(found) > 1 and how_many(values[found] > 3) >= 8
        if is_outline and not np.array_equal(found, lines[label.ids[lines] > 0]):
            continue
        if is_summed or is_ample or (len(found) > 1 and kinds[0].isdisjoint(kinds[1])):
            cells = {int(table.rows[n]): label.cells[label.codes[n]] for n in found}
            levels.insert(0, level_of(cells, label.header if is_outline else GROUP))
            deepest = depth
            lines, heads = rest, [*heads, *cells]
    if not levels or deepest != 1:  # equal rows fit any depth but the last
        return table
    table = table.without("totals", table.rows[is_total]).without("sums of groups", heads)
    label = table.columns[at]
    if not is_outline and label.kind != DATE and not roles.ITEM.score(label.ideas):
        name = level_of(dict(enumerate(label.cells)), "item name").name  # in place of Row Labels
        table.columns[at] = replace(label, label=(name,))
    return with_levels(table, levels)


def _sort_of(cell: Cell) -> str:
    return period[0] if (period := period_in(cell)) else kind_of(cell)


def _is_period(cell: Cell) -> bool:
    return period_in(cell) is not None


def _unlike_the_rest(label: Column, lines: Ints, values: Floats) -> Ints:
    """Dates among items, or items among dates, if some column adds up under them. Returns and
    averages hide such groups from `_heads`."""
    if not len(lines) or not any(map(_is_period, label.cells[:3])):
        return lines[:0]
    are_periods = label.lines_with(_is_period)[lines]
    heads = np.flatnonzero(are_periods == are_periods[0])
    fits = np.isclose(np.add.reduceat(values, heads), 2 * values[heads])
    return heads if (fits.mean(axis=0) > 0.9).any() else heads[:0]


def _heads(values: Floats, depth: int, table: Table) -> list[int]:
    """Rows that divide all the others among them, each followed by `depth` times its numbers."""
    heads: list[int] = []
    owed = 0.0
    for row, units in enumerate(ticking(values.sum(axis=1).tolist(), table.tick)):
        if abs(owed) > 1e-6:
            owed -= units
        elif units:
            heads.append(row)
            owed = depth * units
    if not heads or abs(owed) > 1e-6:
        return []
    return heads if np.allclose(np.add.reduceat(values, heads), (depth + 1) * values[heads]) else []
