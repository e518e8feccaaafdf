"""Hold the lines whose order may depend on a column that was not understood."""

from collections import Counter
from contextlib import suppress

import numpy as np

from core.arrays import Floats, Mask
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.choices import Choices
from core.importing.columns import roles
from core.importing.columns.states import line_states, senses
from core.importing.items.sheet import FactSheet
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import NUMBER
from core.importing.spelling.meaning import OTHER, has, words_of
from core.importing.spelling.senses import UNKNOWN
from core.importing.values.numbers import numbers_in
from core.project.fields import STOCK_FIELDS

_DECIDING = (
    "stock available unrestricted reserved outgoing spoiled blocked backlog onorder open ordered "
    "outstanding awaited left"
)
_HARMLESS = (
    f"{roles.MONEY} {roles.CALENDAR} amount percent code name line document group type size volume "
    "minimum maximum moq threshold advice projected statistic spread last opening planned demand "
    "sales receipt shipped delivery returned adjusted purchase capacity lead cycle service unit "
    "pack lot bin person shortage holding allowed cancelled status"
)
_FIX = "Choose what the column holds, or ignore it under Unclear columns."


def hold_unclear_columns(sheet: FactSheet, read: dict[str, Floats], choices: Choices) -> None:
    """`read` are the units of each kept row that were understood, by role."""
    if not any(map(sheet.column, STOCK_FIELDS)):
        return
    doubtful = {}
    for column in sheet.unread:
        why = f"{column.header} was not understood, and may change the order. {_FIX}"
        with suppress(Question):  # a column that is not read is not worth a question
            if _may_be_stock(column):
                doubtful[why] = (
                    column,
                    np.nan_to_num(numbers_in(column, choices).values[sheet.kept]),
                )
    known = [np.nan_to_num(units) for units in read.values()]
    if doubtful:
        known += [
            np.nan_to_num(numbers_in(column, choices).values[sheet.kept])
            for role in read
            for column in sheet.columns.get(role, ())
        ]
    on_hand, reserved, unusable, on_order, backlog, _, received = (
        np.nan_to_num(read[role])
        for role in (
            "on_hand",
            "reserved",
            "unusable",
            "on_order",
            "backlog",
            "available",
            "received",
        )
    )
    free = on_hand - reserved
    known += [free, free - unusable, on_hand - unusable, on_hand + on_order, on_order + received]
    known += [free + on_order, free + on_order - backlog]
    if _is_among(sum(values for _, values in doubtful.values()), known):
        return  # they are the parts of a total that was read
    for why, (column, values) in doubtful.items():
        if not _is_among(values, known):
            sheet.hold(~_explained(column, values, sheet, read), why)


def _explained(column: Column, values: Floats, sheet: FactSheet, read: dict[str, Floats]) -> Mask:
    """The rows on which a column that was read says all that `column` could."""
    ideas = senses(column)

    def is_read_as(role: str, idea: str) -> bool:
        return any(idea in senses(other) for other in sheet.columns.get(role, ()))

    explained: Mask = values == 0
    if "reserved" in ideas and is_read_as("reserved", "outgoing"):
        explained |= values <= read["reserved"]
    if has(ideas, "order ordered onorder") and is_read_as("on_order", "outstanding"):
        explained |= values >= np.nan_to_num(read["on_order"])
    if ideas == {"quantity"} and is_read_as("on_hand", "available"):
        explained |= values >= read["on_hand"]
    return explained


def _may_be_stock(column: Column) -> bool:
    ideas = senses(column)
    if column.kind != NUMBER or has(ideas, _HARMLESS):
        is_promised = has(frozenset(words_of(column.header)), "promised expected due confirmed")
        return column.kind == NUMBER and is_promised and ideas <= {"planned", "quantity"}
    is_quantity = "quantity" in ideas and has(ideas, f"{OTHER} order site production supplier")
    return is_quantity or has(ideas, _DECIDING) or ideas == {"quantity"}


def _is_among(values: Floats | int, known: list[Floats]) -> bool:
    return any(np.allclose(values, other) for other in known)


def hold_unclear_states(sheet: FactSheet, choices: Choices) -> None:
    """Where no word of a status column says that all is well, its most usual word is taken to."""
    for column in sheet.columns.get("status", []) + sheet.columns.get("stock_status", []):
        said, codes = line_states(column)[sheet.kept], column.codes[sheet.kept]
        odd = (UNKNOWN,) if sheet.column("on_order") else (UNKNOWN, "open", "draft", "cancelled")
        unknown = Counter(codes[np.isin(said, odd)].tolist())
        if unknown and not (np.isin(said, ("good", "active", "open")) & ~np.isin(said, odd)).any():
            usual, count = unknown.most_common(1)[0]
            if count >= np.count_nonzero(said == ""):
                del unknown[usual]
                choices.note(
                    f"{text_of(column.cells[usual])} under {column.header} was taken for normal."
                )
        for code, _ in unknown.most_common(50):
            word = text_of(column.cells[code])
            sheet.hold(codes == code, f"'{word}' under {column.header} was not understood. {_FIX}")
        sheet.hold(np.isin(codes, list(unknown)), f"{column.header} was not understood. {_FIX}")
