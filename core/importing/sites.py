"""Match the lines of a file about stock, orders or events to the sites of the history."""

from collections.abc import Iterable

import numpy as np

from core.arrays import Mask
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker, leaders
from core.importing.options import ALL_SITES
from core.importing.rows import Labels, RowFilter, sites_to_split
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.meaning import words_of
from core.importing.values.codes import loose_code
from core.project.history import SITE_JOINT
from core.project.origin import NONE


def plain_codes(known: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(code.partition(SITE_JOINT)[0] for code in known))


def codes_by_item(known: Iterable[str]) -> dict[str, list[str]]:
    """The history's codes for each item, if it is planned per site."""
    found: dict[str, list[str]] = {}
    for code in known:
        if SITE_JOINT in code:
            found.setdefault(code.partition(SITE_JOINT)[0], []).append(code)
    return found


def follow_sites(
    picker: Picker, row_filter: RowFilter, known: tuple[str, ...], site: str, asks: bool = True
) -> tuple[Labels | None, Mask]:
    """Each line's site if the history is planned per site, and the lines at other sites than
    `site`, which is the one that the history is limited to. A line that names no site is at none.

    If no line is at that site its name may differ here, which is a question if the caller `asks`.
    """
    choices, nowhere = picker.choices, np.zeros(len(row_filter.kept), bool)
    own = choices.get("site")
    columns = [c for c in leaders(roles.SITE.of(picker.free), 10) if c.sample]
    if picker.is_told("site_column"):
        columns = list(filter(None, [picker.told("site_column")]))
    if not site or own not in ("", NONE) or not columns:
        return sites_to_split(picker, row_filter, any(SITE_JOINT in c for c in known)), nowhere
    found = ((column, here) for column in columns if (here := _lines_at(column, site)).any())
    column, here = next(found, (columns[0], nowhere))
    if not here.any() and not own:
        if not asks:
            return None, nowhere
        problem = f"the demand is that of {site}, which no line has under {column.header}."
        asked = row_filter.which_value(column, "site", f"{problem} Which lines are to be used?")
        others = [(ALL_SITES, "All of them"), (NONE, f"None: nothing is at {site}")]
        raise Question(str(asked), "site", [*asked.choices, *others])
    picker.withhold([column])
    choices.note(f"{picker.table.name} was read for {site} under {column.header}, like the demand.")
    return None, ~here & (column.ids > 0)


def _lines_at(column: Column, site: str) -> Mask:
    """By the site's name, or else by a path under it, such as South/Stock or South - AC."""
    wanted = [site, *site.split(";")]
    names = {loose_code(name.strip()) for name in wanted}
    paths = [words for name in wanted if (words := words_of(name))]

    def is_under(cell: Cell) -> bool:
        head = text_of(cell).replace(" - ", "/").partition("/")[0]
        return words_of(head) in paths

    return column.lines_with(lambda cell: loose_code(text_of(cell)) in names or is_under(cell))
