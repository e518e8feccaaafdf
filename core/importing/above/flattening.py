"""Turn a report or a pivot table of demand into a plain table."""

from core.importing.above.blocks import with_blocks_stacked
from core.importing.above.groups import with_group_rows
from core.importing.above.headings import with_headings
from core.importing.above.levels import Level, period_in, with_levels
from core.importing.cells.table import Table
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import stamp_of


def flattened(table: Table, is_one_of_several: bool) -> Table:
    """`is_one_of_several` says that the table's workbook has other sheets."""
    if not table.has_header or not len(table.rows):
        return table
    table = with_blocks_stacked(with_group_rows(with_headings(table)))
    sheet = table.grid.sheet
    levels = [Level("sheet", {-1: sheet})] if is_one_of_several else []
    dates = roles.date_scores(table.columns)
    if not any(map(roles.holds_dates, dates)) and not period_groups(table):
        titles = [" ".join(map(text_of, table.grid.row(row))) for row in table.titles[::-1]]
        if dates and not any(map(roles.holds_years, table.columns)):  # numbered days or months
            has_days = all(column.ideas & {"day", "date"} for column in dates)
            periods = filter(None, map(period_in, [sheet, *titles]))
            wanted = "month" if has_days else "year"
            levels += [Level(unit, {-1: cell}) for unit, cell in periods if unit == wanted][:1]
        elif is_one_of_several and not dates and roles.item_scores(table.columns):
            if (period := period_in(sheet)) and (stamp_of(sheet) or period[0] == "month"):
                levels.append(Level(period[0], {-1: period[1]}))
    return with_levels(table, levels)
