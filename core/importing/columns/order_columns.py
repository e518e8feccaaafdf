"""The columns of purchase orders that are still open, in a file of their own or beside stock."""

from core.importing.cells.table import Column, Table
from core.importing.columns import roles
from core.importing.columns.picking import Picker, Rules, Scores, leader, leaders
from core.importing.columns.receipt_columns import ORDER, dated_columns
from core.importing.columns.states import flag_of, senses
from core.importing.spelling.kinds import DATE, EMPTY
from core.importing.spelling.meaning import has, words_of

_NO_COUNT = f"{roles.MONEY} {roles.CALENDAR} amount code percent status line document"
_NO_ORDER = f"{_NO_COUNT} returned cancelled minimum moq threshold reserved spoiled advice unit"

ORDERED = Rules(
    {"quantity order|ordered|purchase": 10, "ordered|onorder": 9.5, "quantity": 9, "pack": 3},
    f"{_NO_ORDER} receipt delivery shipped stock outstanding awaited left open size",
)
OUTSTANDING = Rules({"outstanding": 10, "left|open": 9, "awaited": 8, "backlog": 6}, _NO_ORDER)
RECEIVED = Rules(
    {"receipt": 9, "delivery quantity": 8, "delivery": 7},
    f"{_NO_ORDER} planned outstanding awaited left open last statistic lead",
)
CANCELLED = Rules({"cancelled": 9}, _NO_COUNT)
DUE = Rules(
    {
        "planned receipt|delivery": 10, "planned": 9, "outstanding|onorder|open": 8,
        "delivery": 7, "receipt order|purchase": 6,
    },
    "last expiry clerical actual document review sales first",
)  # fmt: skip
ORDER_DATE = Rules(
    {"order|ordered": 9, "purchase": 8, "created": 7, "document": 6},
    "planned receipt delivery shipped cancelled last sales",
)
# The latest estimate, then what the supplier promised, and only then what was asked of them.
_BEST_DUE = ("expected eta estimated", "promised confirmed")


def numbers(rules: Rules, picker: Picker) -> Scores:
    """An empty column counts: nothing may have been received yet."""
    columns = (c for c in picker.free if c.kind == EMPTY or roles.is_numeric(c))
    return {c: score for c in columns if (score := rules.score(senses(c))) > 0 and not flag_of(c)}


def dates(rules: Rules, picker: Picker) -> Scores:
    return {c: score for c in dated_columns(picker.free) if (score := rules.score(senses(c))) > 0}


def due_column(picker: Picker, in_own_file: bool = False) -> Column | None:
    """Beside stock, a plain receipt date is that of a lot. In a list of orders it is to come."""
    scores = dates(DUE, picker)
    if in_own_file and not scores:
        scores = dates(Rules({"receipt": 1}, "last actual"), picker)
        scores = {column: score for column, score in scores.items() if not _is_past(column)}
    best = leaders(scores)
    for words in _BEST_DUE:
        best = [column for column in best if has(frozenset(words_of(column.header)), words)] or best
    return picker.best("due_date_column", "the day on which the order is due", best)


def arrival_column(picker: Picker) -> Column | None:
    """The day on which a line did arrive."""
    return next(filter(_is_past, dated_columns(picker.free)), None)


def _is_past(column: Column) -> bool:
    words = frozenset(words_of(column.header))
    is_about_arrival = has(column.ideas, "receipt delivery") and not has(
        column.ideas, "planned last"
    )
    return is_about_arrival and has(words, "received delivered arrived actual")


def balance_column(picker: Picker) -> Column | None:
    """A Balance that never exceeds the quantity ordered is what remains of it."""
    ordered = leader(numbers(ORDERED, picker))
    for column in picker.free:
        is_named = has(frozenset(words_of(column.header)), "balance saldo solde")
        if ordered and is_named and column.ideas <= {"stock", "quantity"} and column.sample:
            return None if (column.amounts > ordered.amounts).any() else column
    return None


def number_column(picker: Picker) -> Column | None:
    columns = [c for c in picker.free if c.kind != DATE and not has(senses(c), "lot ordered sales")]
    scores = {
        c: score for c, score in ORDER.of(columns).items() if not has(c.ideas, "minimum open")
    }
    return next(iter(leaders(scores)), None)


def order_fitness(table: Table) -> int:
    ideas = [senses(column) for column in table.columns]
    has_units = any(ORDERED.score(own) or OUTSTANDING.score(own) for own in ideas)
    return has_units + any(map(DUE.score, ideas)) + any(map(ORDER.score, ideas))
