"""Columns that tell of an item's life in other terms than its fields: Replaces and End of life."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np

from core.errors import Question
from core.importing.cells.table import Column
from core.importing.choices import Choices, split_list
from core.importing.columns.states import senses
from core.importing.items.fact_values import is_void
from core.importing.items.sheet import FactSheet
from core.importing.sites import plain_codes
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, is_no
from core.importing.values.codes import loose_code
from core.importing.values.dates import NO_DAY
from core.importing.values.days import day_number, days_under
from core.project.entries import BLANK, ItemEntries
from core.project.fields import FIELDS
from core.project.history import SITE_JOINT
from core.wording import count_of, listing


def tells_of_life(column: Column) -> bool:
    ideas = senses(column)
    return "predecessor" in ideas or ("discontinued" in ideas and column.kind == DATE)


def add_lives(
    sheet: FactSheet, values: ItemEntries, known: Sequence[str], choices: Choices, today: date
) -> None:
    """Add to `values`, where the sheet's own fields say nothing else."""
    for column in filter(tells_of_life, sheet.unread):
        if "predecessor" in senses(column):
            _add_successors(column, sheet, values, known, choices)
            continue
        with suppress(Question):  # dates that fit both ways are not worth a question here
            days = days_under(column, choices).days[sheet.kept]
            passed = (days != NO_DAY) & (days <= day_number(today))
            # An item is still sold while any row of it is.
            passed &= ~np.isin(sheet.labels.codes, sheet.labels.codes[~passed])
            ended = sheet.labels.among(passed).names
            for item in ended:
                values[item].setdefault("status", FIELDS["status"].read("discontinued"))
            stated = (values[item].get("status", BLANK).text for item in sheet.labels.names)
            is_active = np.array([text == "active" for text in stated], bool)
            why = f"Its {column.header} has passed. Check that it is still sold."
            sheet.hold(passed & is_active[sheet.labels.codes], why)
            if ended := [item for item in ended if values[item]["status"].text != "active"]:
                choices.note(
                    f"Discontinued, as {column.header} has passed: "
                    f"{count_of(len(ended), 'item')} ({listing(ended, 3)})."
                )


def _add_successors(
    column: Column, sheet: FactSheet, values: ItemEntries, known: Sequence[str], choices: Choices
) -> None:
    """A predecessor that is in no file has no history to hand on."""
    codes = {loose_code(code): code for code in (*plain_codes(tuple(known)), *known, *values)}
    heirs: dict[str, dict[str, None]] = {}
    for item, code in zip(sheet.labels.codes, column.codes[sheet.kept], strict=True):
        new, cell = sheet.labels.names[item], column.cells[code]
        text = "" if is_void(cell) or is_no(cell) else text_of(cell)
        for old in [text] if loose_code(text) in codes else split_list(text):
            old = "".join([old, *new.partition(SITE_JOINT)[1:]])
            old = old if old in values else codes.get(loose_code(old), new)
            if old != new:
                heirs.setdefault(old, {})[new] = None
    used = []
    for old, news in heirs.items():
        named = values.get(old, {}).get("replaced_by")
        plain = plain_codes((*news, *([named.text] if named else ())))
        if len(set(plain)) == 1:
            values.setdefault(old, {})["replaced_by"] = FIELDS["replaced_by"].read(plain[0])
            used.append(f"{old} by {plain[0]}")
        else:
            for new in news:
                sheet.holds.setdefault(
                    new, f"{old} has several successors. Name one under {column.header}."
                )
    if used:
        choices.note(f"Replaced, as {column.header} says: {listing(used, 3)}.")
