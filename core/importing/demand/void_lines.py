"""Leave out the lines that a file itself marks as no sale: drafts, quotations and cancellations."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.arrays import Ints, Mask, how_many
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns.picking import Picker
from core.importing.demand.movements import which_are_demand
from core.importing.rows import RowFilter
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import DATE, TEXT, is_no, is_yes
from core.importing.spelling.meaning import has, ideas_of, only, words_of
from core.importing.spelling.senses import UNKNOWN, state_of
from core.wording import listing

_VOID = {"draft": "drafts and quotations", "cancelled": "cancelled", "returned": "returned"}
_MOST_STATES = 25
_LABELS = "item name remark person supplier site group brand unit quantity amount price money"


def drop_void_lines(picker: Picker, rows: RowFilter, items: Ints) -> None:
    """`items` numbers each row's item. A filter by no column keeps every line."""
    choices = picker.choices
    if picker.is_told("filter_column") and not picker.told("filter_column"):
        return
    item = picker.roles.get("item_column")
    for column in [*picker.free, *filter(None, [item])]:
        states = np.array(column.each(_suffixed_state) if column is item else _states(column))
        if not len(states):
            continue
        marked = np.isin(states, list(_VOID))[column.codes] & rows.kept
        if marked.any():
            cancelled = marked & (states != "draft")[column.codes]
            marked &= ~_cancelling(cancelled, rows, items)
        if not marked.any():
            _note_unknown(column, states, rows, items, picker)
            continue
        words = listing(text_of(column.cells[code]) for code in pd.unique(column.codes[marked]))
        # In places, 'cancelado' is paid and 'oferta' a bargain, and beer is sold on draft.
        is_clear = column is item or _is_state(column, states)
        if not is_clear and _describes_items(column, rows, items):
            continue
        if not (answer := choices.use("void_lines")) and not (
            is_clear
            and "returned" not in states[column.codes[marked]]
            and 2 * how_many(marked) <= how_many(rows.kept)
        ):
            raise Question(
                f"{rows.table.name} has {words} under {column.header} on "
                f"{rows.ledger.describe(rows.places[marked])}. Are those lines demand?",
                "void_lines",
                [("skip", "No: leave them out"), ("keep", "Yes: count them")],
            )
        if answer == "keep":
            choices.note(f"Lines with {words} under {column.header} count as demand, as chosen.")
            continue
        for state, reason in _VOID.items():
            rows.drop(marked & (states == state)[column.codes], reason)
        choices.note(
            f"Left out, with {words} under {column.header}: "
            f"{rows.ledger.describe(rows.places[marked])}. If they are demand, keep them under "
            "Drafts and cancelled lines."
        )


def _states(column: Column) -> list[str]:
    """The state of each distinct cell, or none at all if the column cannot hold states."""
    if (named := _flagged_state(column)) and column.kind == DATE:
        is_event = not column.is_mostly_filled  # and not the last day to cancel on
        return column.each(lambda cell: named if is_event and cell != "" else "")
    if named and column.share(lambda cell: is_yes(cell) or is_no(cell)) == 1:
        return column.each(lambda cell: named if is_yes(cell) else "")
    is_label = has(column.ideas, _LABELS) and not _names_states(column)
    if column.kind != TEXT or is_label or has(column.ideas, "person supplier"):
        return []
    if len(column.sample) > _MOST_STATES or len(column.cells) > 2 * _MOST_STATES:
        return []
    states = dict(zip(column.each(text_of), column.each(state_of), strict=True))
    if states.keys() >= {"sale", "sent"}:  # what is sent before a sale is its quotation
        states["sent"] = "draft"
    if _names_states(column):
        states |= {
            t: "returned"
            for t, s in states.items()
            if s == UNKNOWN and ideas_of(t) <= {"returned", "order"} and "returned" in ideas_of(t)
        }
    else:  # only the bare word counts, and not 'Bank draft'
        states |= {text: "" for text in states if states[text] in _VOID and len(words_of(text)) > 1}
    return column.each(lambda cell: states[text_of(cell)])


def _suffixed_state(item: Cell) -> str:
    """A till may mark the item's own name: 'Tea (Voided)'."""
    suffix = text_of(item).rpartition("(")[2] if str(item).endswith(")") else ""
    return "cancelled" if len(words_of(suffix)) == 1 and state_of(suffix) == "cancelled" else ""


def _flagged_state(column: Column) -> str:
    """A yes under Quote or Offer tells where a sale came from, so only Draft itself counts."""
    state = "" if has(column.ideas, _LABELS) else state_of(column.header)
    if "returned" in column.ideas and only(column.ideas, "returned status driver order item"):
        return "returned"
    is_draft = state == "draft" and "open" in column.ideas and column.kind != DATE
    return state if is_draft or state == "cancelled" else ""


def _names_states(column: Column) -> bool:
    is_state = column.header.casefold() in ("state", "stan")
    return is_state or "status" in column.ideas or {"document", "type"} <= column.ideas


def _is_state(column: Column, states: NDArray[np.str_]) -> bool:
    """By the header, or by the other cells: Done, Invoice or Order. Active is said of items."""

    def names_sale(cell: Cell) -> bool:
        return only(ideas_of(text_of(cell)), "document order sales demand delivery shipped")

    if _flagged_state(column) or np.isin(states, ("open", "done")).any():
        return True
    is_named = _names_states(column) and not {"active", "draft"} <= set(states)
    return is_named or any(column.each(names_sale))


def _describes_items(column: Column, rows: RowFilter, items: Ints) -> bool:
    pairs = (items.astype(np.int64) * len(column.cells) + column.codes)[rows.kept]
    return len(pd.unique(items[rows.kept])) == len(pd.unique(pairs)) <= len(pairs) / 2


def _cancelling(cancelled: Mask, rows: RowFilter, items: Ints) -> Mask:
    """The `cancelled` lines that netting needs: a reversal, or a sale that has an unmarked one."""
    units = np.nan_to_num(rows.units)
    is_reversal = units * (np.sign(np.sign(units[rows.kept]).sum()) or 1) < 0
    frame = pd.DataFrame({"item": items, "size": np.abs(units)})

    def paired(ones: Mask, others: Mask) -> Mask:
        keys = [frame[which] for which in (ones, others)]
        keys = [own.assign(turn=own.groupby(["item", "size"]).cumcount()) for own in keys]
        found = np.zeros(len(ones), bool)
        found[ones] = pd.MultiIndex.from_frame(keys[0]).isin(pd.MultiIndex.from_frame(keys[1]))
        return found

    sales, reversals = cancelled & ~is_reversal, cancelled & is_reversal
    alone = sales & ~paired(sales, reversals)
    unmatched: Mask = reversals & ~paired(reversals, sales)
    return unmatched | paired(alone, rows.kept & ~cancelled & is_reversal)


def _note_unknown(
    column: Column, states: NDArray[np.str_], rows: RowFilter, items: Ints, picker: Picker
) -> None:
    """Where no word is understood, any of them may mean cancelled."""
    if "status" in column.ideas and UNKNOWN in states and len(states) > 1:
        words = listing(text_of(cell) for cell in column.cells if cell != "")
        is_foreign = set(states) <= {UNKNOWN, ""} and column.ideas <= {
            "status",
            "order",
            "document",
            "sales",
        }
        if (
            is_foreign
            and not picker.is_told("filter_column")
            and not rows.choices.get("filter")
            and not _describes_items(column, rows, items)
        ):
            raise which_are_demand(rows, column)
        rows.choices.note(
            f"Lines with {words} under {column.header} all count as demand. Filter by that column "
            "to leave some out."
        )
