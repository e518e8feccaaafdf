"""Whether the items are named above their lines."""

import numpy as np

from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker, are_alike, determines
from core.importing.spelling.kinds import NUMBER
from core.importing.spelling.meaning import OTHER, has
from core.wording import listing


def item_above(picker: Picker, date: Column | None) -> Column | None:
    """A report's lines have a number, a name and a memo, and none of them need be the item."""
    table, answer = picker.table, picker.choices.get("headings")
    scores = roles.item_scores(picker.free)
    spare = [c for c in picker.spare if len(c.cells) > 1 and c.label != ("sheet",)]
    named = [c for c in spare if roles.ITEM.score(c.ideas) > 5]
    unnamed = [c for c in spare if c.ideas <= {OTHER} or c.label == ("group row",)]
    if not named + unnamed or answer == "ignore" or max(scores.values(), default=0) >= 6:
        return None
    column = (named + unnamed)[0]
    is_pivot = "sums of groups" in table.aside and not scores
    if not answer and not named and not is_pivot and not _sets_the_price(column, picker):
        if not date or (determines(date, column) and "totals" not in table.aside):
            return None
        shown = listing((f"'{cell}'" for cell in column.cells), 3)
        raise Question(
            f"{table.name} has no item column, but headings such as {shown}. Is each an item?",
            "headings",
            [("items", "Yes: each heading is an item"), ("ignore", "No: pass over them")],
        )
    picker.choices.settle("headings", "items")
    picker.choices.note("Each item is named above its lines.")
    return column


def _sets_the_price(heading: Column, picker: Picker) -> bool:
    """Lines under a customer or a site have many prices, and those under an item have one."""
    if any(are_alike(heading, column) for column in roles.item_scores(picker.free)):
        return False
    prices = [c for c in picker.free if c.kind == NUMBER and has(c.ideas, "price cost")]
    is_ample = len(heading.codes) >= 3 * len(heading.cells)
    return is_ample and any(len(np.unique(c.ids)) > 1 and determines(heading, c) for c in prices)
