"""Reports that name each item in a heading above its lines."""

import numpy as np

from core.arrays import Ints, any_in_row
from core.errors import Question
from core.importing.cells.table import Column, ticking
from core.importing.columns import roles
from core.importing.columns.picking import Picker
from core.importing.rows import Labels, RowFilter, mentions_total
from core.importing.spelling.cell import text_of
from core.importing.spelling.date_forms import stamp_of
from core.importing.spelling.meaning import has, ideas_of
from core.wording import listing


def is_grouped_report(picker: Picker, date: Column | None) -> bool:
    """Whether headings are a likelier place for the items than any column.

    Such a report has a number, a name and a memo on each line, and none of them is the item. Its
    headings have a column to themselves, or come again in the totals.
    """
    table, answer = picker.table, picker.choices.get("headings")
    if not date or picker.is_told("item_column") or answer == "ignore":
        return False
    if max(roles.item_scores(picker.free).values(), default=0) >= 6:
        return False
    dated = date.lines_with(lambda cell: stamp_of(cell) is not None)
    headings, totals = [], []
    for row in table.rows[~dated][:200].tolist():
        cells = [cell for cell in table.grid.row(row) if cell != ""]
        if any(map(mentions_total, cells)):
            totals.append(" ".join(map(text_of, cells)))
        elif len(cells) <= 2:
            headings.append(text_of(cells[0]))
    echoed = {heading for heading in headings if any(heading in total for total in totals)}
    apart = {text_of(cell) for c in picker.free if not c.ids[dated].any() for cell in c.cells}
    return len(echoed | apart.intersection(headings)) >= max(2, len(set(headings)) / 2)


def items_in_headings(row_filter: RowFilter, days: Ints, is_grouped: bool) -> Labels | None:
    """Each line's heading as its item, if the same days recur under several headings."""
    table = row_filter.table
    if row_filter.kept.all() or not (headings := _headings(row_filter)):
        return None
    above = np.searchsorted(list(headings), table.rows, "right")
    names, numbers = np.unique(["(no heading)", *headings.values()], return_inverse=True)
    codes = numbers[above]
    pairs = np.unique(days[row_filter.kept] * len(names) + codes[row_filter.kept])
    if not is_grouped and len(pairs) == len(np.unique(days[row_filter.kept])):
        return None
    if not (answer := row_filter.choices.use("headings")):
        shown = listing((f"'{names[code]}'" for code in np.unique(codes[row_filter.kept])), 3)
        raise Question(
            f"{table.name} has no item column, but headings such as {shown}. Is each an item?",
            "headings",
            [("items", "Yes: each heading is an item"), ("ignore", "No: pass over them")],
        )
    return Labels(names.tolist(), codes) if answer == "items" else None


def _headings(row_filter: RowFilter) -> dict[int, str]:
    """The text of each row that is no line, header or total. 'Item: A1' comes before any other."""
    table, grid = row_filter.table, row_filter.table.grid
    labelled, others = {}, {}
    titles = np.flatnonzero(any_in_row(grid.ids[: table.titled_until] > 0))
    for row in ticking(np.r_[titles, table.rows[~row_filter.kept]].tolist(), table.tick, 200):
        text = " ".join(text_of(cell) for cell in grid.row(row) if cell != "")
        label, colon, name = text.partition(":")
        if colon and name.strip() and has(ideas_of(label), "item code"):
            labelled[row] = name.strip()
        elif not mentions_total(text) and not has(ideas_of(text), "opening"):
            others[row] = text
    return labelled or others
