"""Turn a report or a pivot table of demand into a plain table."""

from dataclasses import replace
from itertools import pairwise

from core.importing.above.blocks import LABEL, with_blocks_stacked, with_tables_stacked
from core.importing.above.groups import with_group_rows
from core.importing.above.headings import with_headings
from core.importing.above.levels import Level, level_of, period_in, with_levels
from core.importing.cells.table import Table
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import is_count
from core.importing.spelling.kinds import TEXT
from core.importing.spelling.meaning import ideas_of


def flattened(table: Table, is_one_of_several: bool) -> Table:
    """`is_one_of_several` says that the table's workbook has other sheets."""
    if not table.has_header or not len(table.rows):
        return table
    table = with_blocks_stacked(with_group_rows(with_headings(with_tables_stacked(table))))
    table = _with_corners(table)
    sheet = table.grid.sheet
    levels = [Level("sheet", {-1: sheet})] if is_one_of_several else []
    return with_levels(table, levels + _period_of_all(table, is_one_of_several))


def _with_corners(table: Table) -> Table:
    """The first cell of each row of headers may name its table's year, site or measure."""
    first = table.columns[0]
    if len(first.label) != 1 or first.position or not period_groups(table):
        return table
    corners = {-1: first.label[0]} | {
        r: table.grid.row(r)[0] for r in table.repeated_headers.tolist()
    }
    level = level_of(corners, LABEL)
    are_names = len(
        {ideas_of(text_of(cell)) & {"item", "code", "name"} for cell in corners.values()}
        - {frozenset()}
    )
    if level.name != "year" and (
        len(set(corners.values())) < 2 or are_names or "" in corners.values()
    ):
        return table
    table.columns[0] = replace(first, label=("item name",) * (first.kind == TEXT))
    return with_levels(table, [level])


def _period_of_all(table: Table, is_one_of_several: bool) -> list[Level]:
    """What the sheet's name or a title says of the dates, where the table itself does not."""
    dates = roles.date_scores(table.columns)
    if any(map(roles.holds_dates, dates)) or any(map(roles.holds_years, table.columns)):
        return []
    if groups := period_groups(table):
        stamps = [period.stamp for period in max(groups.values(), key=len)]
        is_in_order = all(one.numbers < other.numbers for one, other in pairwise(stamps))
        are_named = all(s.form == "count" and s.unit[:1] in ("m", "w") for s in stamps)
        wanted = "year" * (is_in_order and are_named)
    elif dates:
        wanted = "month" if any(column.ideas & {"day", "date"} for column in dates) else "year"
    else:
        wanted = "date week month" * bool(is_one_of_several and roles.item_scores(table.columns))
    titles = [" ".join(map(text_of, table.grid.row(row))) for row in table.titles[::-1]]
    periods = filter(None, map(period_in, [table.grid.dated_sheet, *titles]))
    found = [(unit, cell) for unit, cell in periods if unit in wanted.split()]
    found = [pair for pair in found if pair[0] == "year" or not is_count(pair[1])] or found * (
        not dates
    )
    return [Level(unit, {-1: cell}) for unit, cell in found[:1]]
