"""Rows of a report that head the lines under them, and the totals that close them."""

import re
from collections.abc import Hashable

import numpy as np

from core.arrays import Ints, Mask
from core.importing.above.levels import Level, level_of, period_in, with_levels
from core.importing.cells.table import Column, Table, spread, ticking
from core.importing.columns import roles
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import split_label
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, TEXT, kind_of
from core.importing.spelling.meaning import OTHER, has, ideas_of, mentions_total, only

HEADING = "heading"
HEADING_NAME = "heading's name"

_CODE = "code"
_PAGE = re.compile(r"(?i)\b(page|seite|p[aá]g(ina)?|strona|blatt|стр|หน้า)\W*\d")
_Found = dict[Hashable, dict[int, list[Cell]]]


def with_headings(table: Table) -> Table:
    """Headings of one shape are a level. The first of them may stand above the headers."""
    counts = np.count_nonzero(table.grid.ids, axis=1)[table.rows]
    usual = np.percentile(counts, 80, method="higher")
    short = table.rows[counts <= min(4, usual - 1)]
    full = table.rows[counts > min(4, usual - 1)]
    if not len(short) or not len(full):
        return table
    sample = table.changed(rows=full[spread(len(full), 300)])
    kinds = {c.position: _kind(c) for c in sample.columns}
    first = sample.columns[0]
    # Otherwise a name with no numbers beside it is an item without demand.
    are_apart = DATE in kinds.values() or len(first.cells) <= 0.6 * len(sample.rows)
    are_apart = are_apart or _head_sections(table, short, counts)
    if not _by_shape(table, short[:300], kinds, are_apart):
        return table
    found, titles = (
        _by_shape(table, short, kinds, are_apart),
        _by_shape(table, table.titles, kinds, True),
    )
    table = table.without("repeated headers", list(found.pop(_PAGE, {})))
    totals = list(found.pop("total", {}))
    others = np.setdiff1d(table.rows, [*totals, *(row for rows in found.values() for row in rows)])
    start, end = others.min(initial=full[0]), others.max(initial=0)
    vacant = {(c.position,): c.header for c in sample.columns if c.kind == EMPTY and c.label}
    levels: list[Level] = []
    heads: list[int] = []
    for shape, rows in sorted(found.items(), key=lambda pair: -len(pair[1])):
        above = list(titles.get(shape, {}).items())
        own = dict(above[-1:]) if min(rows) > start else {}
        again = [cells for row, cells in above if row not in own]  # at the top of each page
        own |= {row: cells for row, cells in rows.items() if row < end and cells not in again}
        if own and (min(own) < start or len(own) > 1 or min(own) + 1 in table.repeated_headers):
            heads += [row for row in rows if row < end]
            name = vacant.get(shape[:1], HEADING) if isinstance(shape, tuple) else str(shape)
            levels += _levels(own, name)
    if not heads:
        return table
    table = table.without("headings", heads).without("totals", totals)
    is_bare = np.count_nonzero(table.grid.ids, axis=1)[table.rows] < usual
    return with_levels(table.without("totals", _closing_sums(table, heads, is_bare)), levels)


def _head_sections(table: Table, short: Ints, counts: Ints) -> bool:
    """Whether lone names open the table and part it, and the other rows are unlike them: all
    complete, or all with a digit in their label."""
    is_short, first = np.isin(table.rows, short), table.columns[0]
    if not is_short[0] or len(short) < 2 or 2 * len(short) > len(is_short):
        return False
    has_digit = first.lines_with(lambda cell: any(map(str.isdigit, text_of(cell))))
    is_parted = not is_short[-1] and not (is_short[1:] & is_short[:-1]).any()
    are_unlike = has_digit[~is_short].mean() > 0.9 or (is_parted and not np.ptp(counts[~is_short]))
    return bool(are_unlike) and not has_digit[is_short].any()


def _kind(column: Column) -> str:
    if column.kind == NUMBER and only(column.ideas, "item code document barcode"):
        return _CODE
    return DATE if roles.holds_dates(column) else column.kind


def _by_shape(table: Table, rows: Ints, kinds: dict[int, str], are_apart: bool) -> _Found:
    """The cells of each of `rows` that is no line, by its label or else by where they stand."""
    found: _Found = {}
    for row in ticking(rows.tolist(), table.tick, 200):
        filled = np.flatnonzero(table.grid.ids[row]).tolist()
        cells = [table.grid.values[number] for number in table.grid.ids[row, filled].tolist()]
        text = " ".join(map(text_of, cells))
        pairs = [(kind_of(c), kinds.get(at, EMPTY)) for at, c in zip(filled, cells, strict=True)]
        label, colon, value = text_of(cells[0]).partition(":")
        has_numbers = (NUMBER, NUMBER) in pairs[1:] or pairs == [(NUMBER, NUMBER)]
        shape: Hashable = None
        if (DATE, DATE) in pairs or has(ideas_of(text), "opening"):
            continue
        if _PAGE.search(text) and not has_numbers:
            shape = _PAGE
        elif mentions_total(text) and any(own == NUMBER for own, _ in pairs[1:]):
            shape = "total"
        elif not has_numbers and DATE not in kinds.values() and (days := _days_among(cells)):
            shape, cells = "date", days[:1]
        elif not (are_apart or row + 1 in table.repeated_headers) and _is_unknown(label):
            shape = tuple(filled) if not has_numbers and pairs[0][1] not in (TEXT, _CODE) else None
        elif colon and not re.search(r"\d", label) and (value or cells[1:]) and not has_numbers:
            shape, cells = label.strip(), [cell for cell in (value.strip(), *cells[1:]) if cell]
        elif (
            (period := period_in(cells[0]))
            and not has_numbers
            and pairs[0] not in ((NUMBER, NUMBER), (NUMBER, _CODE))
        ):
            shape = (filled[0], period[0]) if DATE not in kinds.values() else tuple(filled)
        elif not has_numbers and not mentions_total(text):
            is_apart = (
                are_apart or pairs[0][1] not in (TEXT, _CODE) or row + 1 in table.repeated_headers
            )
            shape = tuple(filled) if is_apart else None
        if shape and cells:
            found.setdefault(shape, {})[row] = cells
    return found


def _days_among(cells: list[Cell]) -> list[Cell]:
    """As in the heading of an invoice, with its number and its customer."""
    is_clerical = has(ideas_of(" ".join(map(text_of, cells))), "clerical")
    periods = [] if is_clerical else filter(None, map(period_in, cells))
    return [cell for unit, cell in periods if unit == "date"]


def _is_unknown(label: str) -> bool:
    """'Diary 2025' may be an item without demand, unlike 'Sales 2025'."""
    return OTHER in ideas_of(split_label(label)[0])


def _levels(rows: dict[int, list[Cell]], name: str) -> list[Level]:
    """A heading of several cells gives a code and a name."""
    if all(kind_of(cells[-1]) == NUMBER != kind_of(cells[0]) for cells in rows.values()):
        rows = {row: cells[::-1] for row, cells in rows.items()} if name == HEADING else rows
    first = level_of({row: cells[0] for row, cells in rows.items()}, name)
    rest: dict[int, Cell] = {r: " ".join(map(text_of, cells[1:])) for r, cells in rows.items()}
    if first.name != name or not all(rest.values()):
        return [first]
    if len(set(first.values.values())) * 2 <= len(set(rest.values())):  # a label with no colon
        return [level_of(rest, text_of(next(iter(first.values.values()))))]
    return [first, Level(HEADING_NAME, rest)]


def _closing_sums(table: Table, heads: list[int], is_bare: Mask) -> Ints:
    """The last row under a heading, if it adds up the others and that is no chance: it says so,
    or lacks their labels, or nearly every heading has one. Likewise the last row of all."""
    if not len(table.rows):
        return table.rows
    group = np.searchsorted(sorted(heads), table.rows)
    last = np.flatnonzero(np.diff(group, append=-1))
    adds_up, is_grand = np.zeros(len(last), bool), False
    firsts = np.r_[0, last[:-1] + 1]
    for column in [c for c in table.columns if c.kind == NUMBER][:12]:
        if (column.amounts[firsts] == 1).all():  # it numbers the lines, and 1 and 2 make 3
            continue
        sums = np.bincount(group, np.nan_to_num(column.amounts))[group[last]]
        adds_up |= (sums != 0) & np.isclose(sums, 2 * column.amounts[last])
        times = np.nansum(column.amounts) / (column.amounts[-1] or np.nan)
        is_grand |= (
            len(group) > 12
            and times in (2, 3)
            and column.amounts[-1] > np.nanmax(column.amounts[:-1], initial=0)
        )
    is_usual = (adds_up & (np.diff(last, prepend=-1) > 2)).sum() >= max(3, 0.6 * len(last))
    rows = {line: table.grid.row(table.rows[line]) for line in last[adds_up].tolist()}
    found = [
        line
        for line, cells in rows.items()
        if is_usual
        or any(map(mentions_total, cells))
        or (is_bare[line] and cells[0] == "" and set(map(kind_of, cells)) <= {EMPTY, NUMBER})
    ]
    return table.rows[found + [-1] * int(is_grand)]
