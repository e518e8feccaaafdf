"""Reports that name each item in a heading above its lines."""

import numpy as np

from core.errors import Question
from core.files.arrays import any_in_row
from core.files.imported import Ints
from core.files.sifting import Labels, Sieve, mentions_total
from core.files.tables.grid import text_of
from core.files.tables.table import ticking
from core.files.values.meaning import has, ideas_of
from core.wording import listing


def items_in_headings(sieve: Sieve, days: Ints) -> Labels | None:
    """Each line's heading as its item, if the same days recur under several headings."""
    table = sieve.table
    if sieve.kept.all() or not (headings := _headings(sieve)):
        return None
    above = np.searchsorted(list(headings), table.rows, "right")
    names, numbers = np.unique(["(no heading)", *headings.values()], return_inverse=True)
    codes = numbers[above]
    pairs = np.unique(days[sieve.kept] * len(names) + codes[sieve.kept])
    if len(pairs) == len(np.unique(days[sieve.kept])):
        return None
    if not (answer := sieve.choices.use("headings")):
        shown = listing((f"'{names[code]}'" for code in np.unique(codes[sieve.kept])), 3)
        raise Question(
            f"{table.name} has no item column, but headings such as {shown}. Is each an item?",
            "headings",
            [("items", "Yes: each heading is an item"), ("ignore", "No: it is all one item")],
        )
    return Labels(names.tolist(), codes) if answer == "items" else None


def _headings(sieve: Sieve) -> dict[int, str]:
    """The text of each row that is no line, header or total. 'Item: A1' comes before any other."""
    table, grid = sieve.table, sieve.table.grid
    labelled, others = {}, {}
    titles = np.flatnonzero(any_in_row(grid.ids[: table.titled_until] > 0))
    for row in ticking(np.r_[titles, table.rows[~sieve.kept]].tolist(), table.tick, 200):
        text = " ".join(text_of(cell) for cell in grid.row(row) if cell != "")
        label, colon, name = text.partition(":")
        if colon and name.strip() and has(ideas_of(label), "item code"):
            labelled[row] = name.strip()
        elif not mentions_total(text):
            others[row] = text
    return labelled or others
