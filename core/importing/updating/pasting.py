"""Turn cells copied from a spreadsheet into edits. They are read as an item sheet is."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.errors import InputError
from core.importing.into_project import with_table
from core.importing.sites import plain_codes
from core.importing.spelling.kinds import NUMBER, is_placeholder, kind_of
from core.importing.spelling.meaning import OTHER, ideas_of
from core.importing.updating.sheets import fields_in
from core.importing.values.codes import loose_code
from core.project.entries import BLANK
from core.project.fields import FIELDS, STOCK_FIELDS
from core.project.origin import Options, Origin, Source
from core.project.project import Edit, Project
from core.project.tables import ItemTable
from core.wording import count_of, listing

UNKNOWN = "unknown"
"""Typed as the stock on hand, it hides a file's figure, and the item gets no order."""

_Rows = list[list[str]]
_NAME_FIELDS = ("replaced_by", "sells_like")
_LONGEST_PLAIN_NUMBER = 3


@dataclass(frozen=True)
class Pasted:
    edits: list[Edit]
    summary: str


def pasted_values(
    text: str,
    project: Project,
    field: str = "",
    items: Sequence[str] = (),
    options: Options | None = None,
) -> Pasted:
    """Cells with no header are for `field`, and those with no codes for `items`.

    `options` answers a Question, such as which mark is the decimal one.
    """
    rows = _rows(text)
    known = {*project.codes, *project.overrides}
    for table in filter(None, (project.items, project.stock)):
        known.update(table.values)
    loose = set(map(loose_code, [*known, *plain_codes(tuple(known))])) - {""}
    if len(rows[0]) == 1:
        pairs = _beside_items([row[0] for row in rows], field, items, loose)
    else:
        rows = [row for row in rows if any(row)]
        codes = _code_column(rows, loose)
        if loose_code(rows[0][codes]) not in loose and _is_header(rows[0], codes, field):
            if not (field and len(rows[0]) == 2 and _says_little(rows[0][1 - codes])):
                chosen = {"item_column": rows[0][codes]} | (options or {})
                return _edits(_read(rows, project, chosen), project, known)
            rows = rows[1:]
        values = _value_column(rows, codes, field)
        pairs = [[row[codes], row[values]] for row in rows]
    _check_codes(pairs)
    chosen = {"item_column": "item", f"{field}_column": field} | (options or {})
    sheet = _read([["item", field], *pairs], project, chosen)
    for code, cell in pairs:
        if cell and not is_placeholder(cell) and field not in sheet.values.get(code, {field: ""}):
            raise InputError(f"{code}: '{cell}' is no value for {FIELDS[field].label}.")
    return _edits(sheet, project, known)


def _rows(text: str) -> _Rows:
    """A quoted cell may hold a line break, but never a tab, so no quote swallows a row."""
    text = re.sub(r"\r\n?", "\n", text).removesuffix("\n")
    inside = '[^"\t]' if "\t" in text else '[^"\n]'
    quoted = re.compile(f'(?<![^\t\n])"((?:{inside}|"")*)"(?![^\t\n])')
    text = quoted.sub(lambda found: found[1].replace('""', '"').replace("\n", " "), text)
    rows = [[cell.strip() for cell in line.split("\t")] for line in text.split("\n")]
    if not any(map(any, rows)):
        raise InputError("There is nothing to paste. Copy some cells first.")
    width = max(map(len, rows))
    return [row + [""] * (width - len(row)) for row in rows]


def _check_field(field: str) -> None:
    if field not in FIELDS or FIELDS[field].scope == "plan":
        raise InputError("Copy the headers too, or paste into the column that the values are for.")


def _beside_items(cells: list[str], field: str, items: Sequence[str], loose: set[str]) -> _Rows:
    filled = [cell for cell in cells if cell]
    codes = {cell for cell in filled if loose_code(cell) in loose}
    # Where items are numbered from 1, a small number is a code by chance.
    is_plain = len(cells) == 1 and len(cells[0]) <= _LONGEST_PLAIN_NUMBER and cells[0].isdecimal()
    is_chance = is_plain and cells[0] not in items
    if field not in _NAME_FIELDS and 2 * len(codes) > len(filled) and not is_chance:
        raise InputError("These look like item codes. Copy the codes together with their values.")
    _check_field(field)
    if not items or len(cells) not in (1, len(items)):
        raise InputError(
            f"{count_of(len(cells), 'value')} cannot be matched to {count_of(len(items), 'item')}. "
            "Copy the item codes together with the values."
        )
    return [[item, cells[number % len(cells)]] for number, item in enumerate(items)]


def _code_column(rows: _Rows, loose: set[str]) -> int:
    """Quantities can be codes by chance, so the first column that has many comes first."""
    columns = zip(*rows, strict=True)
    counts = [len({cell for cell in column if loose_code(cell) in loose}) for column in columns]
    if not any(counts):
        raise InputError("No pasted cell is an item's code. Copy the codes with their values.")
    return next(number for number, count in enumerate(counts) if 2 * count >= max(counts))


def _is_header(row: list[str], codes: int, field: str) -> bool:
    """As against the row of an item that is not known."""
    others = [cell for number, cell in enumerate(row) if number != codes and cell]
    if any(kind_of(cell) == NUMBER for cell in others) or not others:
        return False
    is_value = field in FIELDS and not FIELDS[field].read(others[-1]).error
    return not (is_value and any(map(str.isdigit, row[codes])))


def _says_little(header: str) -> bool:
    """Qty means the stock on hand in a file, but here the column that it is pasted into."""
    is_own = any(header.casefold() in (name, f.label.casefold()) for name, f in FIELDS.items())
    return not is_own and ideas_of(header) <= {"quantity", "unit", OTHER}


def _check_codes(pairs: _Rows) -> None:
    counts = Counter(code for code, _ in pairs)
    if "" in counts:
        raise InputError("A pasted row has no item code. Copy a code with each value.")
    if twice := [code for code, count in counts.items() if count > 1]:
        raise InputError(f"More than one row is for {listing(twice, 3)}. Copy each item once.")


def _value_column(rows: _Rows, codes: int, field: str) -> int:
    """Beside a description, the one column of numbers."""
    _check_field(field)
    others = [number for number in range(len(rows[0])) if number != codes]
    if len(others) > 1 and FIELDS[field].unit:
        others = [n for n in others if any(kind_of(row[n]) == NUMBER for row in rows)]
    if len(others) != 1:
        raise InputError("It is not clear which column holds the values. Copy the headers too.")
    return others[0]


def _read(rows: _Rows, project: Project, options: Options) -> ItemTable:
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerows(rows)
    options = {"separator": "tab", "header_row": "1", "unclear": "ignore"} | options
    sheet = with_table(project, "items", Origin((Source.pasted(text.getvalue()),), options)).items
    assert sheet
    return sheet


def _edits(sheet: ItemTable, project: Project, known: set[str]) -> Pasted:
    filled = fields_in(sheet)
    if not (fields := [name for name in FIELDS if name in filled]):
        raise InputError("No header names a value. Use headers such as On hand and Unit cost.")
    edits: list[Edit] = []
    blank: dict[str, list[str]] = {}
    from_files = replace(project, overrides={})
    for name in fields:
        now, read = project.column(name), from_files.column(name)
        for item, own in sheet.values.items():
            entry = own.get(name, BLANK)
            if item not in known:
                continue
            if entry.error:
                raise InputError(f"{item}: {entry.error} Nothing was pasted.")
            text = entry.text
            if not text and item in read and name in STOCK_FIELDS:
                text = UNKNOWN if name == "on_hand" else "0"
            if not entry.text and item in now:
                blank.setdefault(name, []).append(item)
            if (text or read.get(item, BLANK).text) != now.get(item, BLANK).text:
                edits.append((item, name, text))
    labels = listing(FIELDS[n].label.lower() for n in dict.fromkeys(edit[1] for edit in edits))
    count = count_of(len({edit[0] for edit in edits}), "item")
    said = [f"Changed {labels} for {count}." if edits else "Nothing changed."]
    for name, empty in blank.items():
        state = "cleared" if name in STOCK_FIELDS else "left to the files and settings"
        state = "now unknown" if name == "on_hand" else state
        said.append(f"{FIELDS[name].label} was empty, and is {state}, for {listing(empty, 3)}.")
    if strangers := [item for item in sheet.values if item not in known]:
        said.append(f"Not in this project, and skipped: {listing(strangers)}.")
    return Pasted(edits, " ".join([*said, *sheet.reading.notes]))
