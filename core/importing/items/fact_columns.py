"""Which column of an item sheet holds each fact."""

from collections.abc import Callable, Iterable

from core.importing.cells.table import Column
from core.importing.columns import order_columns, roles, states
from core.importing.columns.fact_rules import AVAILABLE, EXPIRY, OWN_HEADER, field_scores
from core.importing.columns.picking import Picker, Rules, leader, leaders
from core.importing.columns.states import senses
from core.importing.items.fact_values import CODE_FIELDS, RHYTHMS, TEXT_FIELDS, choice_of
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.kinds import DATE, EMPTY, TEXT, is_no, is_yes
from core.importing.spelling.meaning import has
from core.project.fields import FIELDS, ITEM_FIELDS
from core.wording import listing

Roles = dict[str, list[Column]]

_NAMES = tuple(field.name for field in ITEM_FIELDS)
_TYPED_AS_TEXT = ("lead_time", "review_period", "fill_rate", "last_review", "shelf_life")
# Beside demand, a bare Qty, Volume or Max is a summary of that demand, and Damaged a past loss.
_LEAST_BESIDE_DEMAND = {
    "on_hand": 4, "volume": 7, "current_level": 8, "on_order": 5, "reserved": 7, "unusable": 10,
    "expected_demand": 10,
}  # fmt: skip
_LOOSE_ORDER = Rules({"order quantity": 1}, f"{roles.MONEY} minimum threshold advice sales last")


def fact_score(column: Column) -> float:
    return max(field_scores(column).values(), default=0)


def fact_columns(
    picker: Picker,
    in_demand_file: bool = False,
    names: Iterable[str] = _NAMES,
    fits: Callable[[Column], bool] = lambda _: True,
) -> Roles:
    """A demand file has no options for its facts, so there a doubtful column is left unread."""
    found: Roles = {}
    for name in names:
        option, label = f"{name}_column", FIELDS[name].label
        least = _LEAST_BESIDE_DEMAND.get(name, 0) if in_demand_file else 0
        scores = {c: score for c in picker.free if (score := _score(c, name)) > least and fits(c)}
        adds_up = name in ("status", "reserved", "unusable")
        best = leaders(scores)[: 1 if name in TEXT_FIELDS or adds_up else None]
        if in_demand_file:
            if len(best) > 1:
                headers = listing(column.header for column in best)
                picker.choices.note(f"{label} was not read: it could be any of {headers}.")
            column = best[0] if len(best) == 1 else None
        elif picker.is_told(option):
            column = picker.take(option, picker.told(option))
        else:
            column = picker.best(option, f"the {label.lower()}", best)
            column = column and picker.take(option, column)
        if column:
            others = [c for c in scores if adds_up and c is not column and _adds(c, column, name)]
            found[name] = [column, *others]
            picker.withhold(others)
    guessed = [
        f"{FIELDS[name].label.lower()} from {' and '.join(column.header for column in columns)}"
        for name, columns in found.items()
        if name not in TEXT_FIELDS
        if in_demand_file or len(columns) > 1 or fact_score(columns[0]) < OWN_HEADER
    ]
    if guessed:
        picker.choices.note(f"Read for each item: {listing(guessed, len(guessed))}.")
    return found


def _adds(other: Column, first: Column, name: str) -> bool:
    """Damaged and blocked stock add up. Allocated and committed may be the same units."""
    if name == "status":
        return True
    if "total" in first.ideas or "total" in other.ideas or first.header.casefold() == "unusable":
        return False
    return name == "unusable" or "production" in senses(other)


def stock_roles(picker: Picker, found: Roles) -> Roles:
    """The columns that say more about the stock in `found`."""
    more: dict[str, Column | None] = {}
    marks: list[Column] = []
    if "on_hand" in found:
        free = order_columns.numbers(AVAILABLE, picker)
        more["available"] = picker.find("available_column", lambda: leader(free))
        expiring = leaders(order_columns.dates(EXPIRY, picker))
        more["expiry"] = picker.find(
            "expiry_column", lambda: picker.best("expiry_column", "the expiry date", expiring)
        )
    if "on_order" not in found and not picker.is_told("on_order_column"):
        # An order quantity may be the usual lot. With a due date, it is an order.
        loose = leader(order_columns.numbers(_LOOSE_ORDER, picker))
        if loose and (
            order_columns.dates(order_columns.DUE, picker) or picker.told("due_date_column")
        ):
            picker.choices.note(f"Read for each item: on order from {loose.header}.")
            more["on_order"] = picker.take("on_order_column", loose)
    if on_order := more.get("on_order") or next(iter(found.get("on_order", ())), None):
        more["due_date"] = picker.find("due_date_column", lambda: order_columns.due_column(picker))
        more["order"] = picker.find("order_column", lambda: order_columns.number_column(picker))
        more["received"] = picker.find("received_column", lambda: _received(on_order, picker))
    if "on_hand" in found or on_order:
        marks = picker.find_all("stock_status_column", states.tells_state)
    return {role: [column] for role, column in more.items() if column} | {"stock_status": marks}


def _received(on_order: Column, picker: Picker) -> Column | None:
    """Not where the orders are already net of it, nor in a report of a period's movements."""
    if has(senses(on_order), "outstanding open") or _lists_movements(on_order):
        return None
    scores = order_columns.numbers(order_columns.RECEIVED, picker)
    return leader({c: s for c, s in scores.items() if not has(c.ideas, "total stock sales")})


def _lists_movements(column: Column) -> bool:
    return any("opening" in other.ideas for other in column.table.columns)


def _score(column: Column, name: str) -> float:
    if name == "status":
        return states.tells_life(column)
    scores = field_scores(column)
    score = scores.get(name, 0)
    if score and FIELDS[name].choices:
        is_read = column.share(lambda cell: choice_of(cell, name, column))
        return score * (is_read > 0 or column.header == name)
    if score and name in ("reserved", "unusable") and states.flag_of(column):
        return 0
    if score == OWN_HEADER:
        return score
    if not score or score < max(s for n, s in scores.items() if not FIELDS[n].choices):
        return 0
    if name == "reserved" and "outgoing" in senses(column) and _lists_movements(column):
        return 0
    if name in CODE_FIELDS:
        is_flag = column.share(lambda cell: is_yes(cell) or is_no(cell)) == 1
        return score * (column.kind not in (DATE, EMPTY) and not is_flag)
    if name in TEXT_FIELDS:
        return score * (column.kind == TEXT or name == "supplier")
    fits = roles.is_numeric(column) or (name in _TYPED_AS_TEXT and column.share(_is_duration) > 0.5)
    return score * (fits and not (name == "shelf_life" and column.kind == DATE))


def _is_duration(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell))) or text_of(cell).casefold() in RHYTHMS
