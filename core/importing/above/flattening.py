"""Turn a report or a pivot table of demand into a plain table."""

from itertools import pairwise

from core.importing.above.blocks import with_blocks_stacked
from core.importing.above.groups import with_group_rows
from core.importing.above.headings import with_headings
from core.importing.above.levels import Level, period_in, with_levels
from core.importing.cells.table import Table
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import is_count


def flattened(table: Table, is_one_of_several: bool) -> Table:
    """`is_one_of_several` says that the table's workbook has other sheets."""
    if not table.has_header or not len(table.rows):
        return table
    table = with_blocks_stacked(with_group_rows(with_headings(table)))
    sheet = table.grid.sheet
    levels = [Level("sheet", {-1: sheet})] if is_one_of_several else []
    return with_levels(table, levels + _period_of_all(table, is_one_of_several))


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
    periods = filter(None, map(period_in, [table.grid.sheet, *titles]))
    found = [(unit, cell) for unit, cell in periods if unit in wanted.split()]
    found = [pair for pair in found if pair[0] == "year" or not is_count(pair[1])] or found * (
        not dates
    )
    return [Level(unit, {-1: cell}) for unit, cell in found[:1]]
