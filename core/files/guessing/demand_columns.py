"""The item, date and quantity columns of a table of demand."""

from core.files.choices import listing
from core.files.guessing import roles
from core.files.guessing.picking import Picker, are_alike, leaders
from core.files.tables.table import Column, spread
from core.files.values.date_forms import stamp_of
from core.files.values.kinds import DATE, EMPTY, NUMBER, TEXT
from core.files.values.meaning import OTHER, has

_SINGLE_ITEM = "None: the file is about one item"
_ONE_UNIT = "None: each line is one unit"


def date_column(picker: Picker) -> Column | None:
    scores = roles.date_scores(picker.free)
    if not scores:
        if len(picker.table.columns) == 1 or picker.choices.get("layout") == "item-columns":
            return None
        raise picker.question(
            "date_column", "has no column that reads as dates.", none="None: a row for each period"
        )
    column = picker.best("date_column", "the date of demand", leaders(scores, 0.5), _same_days)
    assert column is not None
    if others := [c.header for c in scores if c.kind == DATE and not _same_days(c, column)]:
        picker.choices.note(f"Demand is dated by {column.header}, and not by {listing(others)}.")
    return column


def _same_days(one: Column, other: Column) -> bool:
    lines = spread(len(one.table.rows), 200).tolist()
    return all(stamp_of(one.text_at(line)) == stamp_of(other.text_at(line)) for line in lines)


def quantity_column(picker: Picker) -> Column | None:
    free = picker.free
    scores = roles.quantity_scores(free)
    unexplained = [column for column in free if roles.is_unexplained(column)]
    if max(scores.values(), default=0) > 6:
        best = leaders(scores, 0.9)
        # Ordered and shipped are both quantities, whichever header reads best.
        rivals = [c for c in scores if scores[c] > 6 and has(c.ideas, "order shipped delivery")]
        return picker.best("quantity_column", "the units", list(dict.fromkeys(best + rivals)))
    likely = list(dict.fromkeys(leaders(scores, 10) + unexplained))
    if len(likely) > 1 and scores:
        likely = [c for c in likely if c in scores or roles.is_whole(c)]
    if len(likely) == 1 and _may_be_units(likely[0], picker):
        if likely[0] not in scores or not roles.is_whole(likely[0]):
            picker.choices.note(f"The column {likely[0].header} was taken for units demanded.")
        return likely[0]
    named = [c for c in free if roles.QUANTITY.score(c.ideas) > 6]
    if named and named[0].kind != EMPTY and not likely:
        return named[0]  # its cells are reported as unreadable
    is_ambiguous = any(
        column.kind == NUMBER and not has(column.ideas, f"{roles.CALENDAR} code document line item")
        for column in free
        if not roles.is_counter(column)
    )
    if likely or named or is_ambiguous or not picker.table.has_header:
        problem = "has no column that clearly holds the units demanded."
        numeric = [column for column in free if column.kind == NUMBER]
        raise picker.question("quantity_column", problem, likely + numeric, _ONE_UNIT)
    return None


def _may_be_units(column: Column, picker: Picker) -> bool:
    """For the only candidate. Sales or amounts with decimals may well be money."""
    if column.ideas == {"order"}:
        return False
    if has(column.ideas, "sales amount total") and not roles.is_whole(column):
        return False
    is_named = roles.QUANTITY.score(column.ideas) > 0
    return is_named or len(picker.table.columns) <= 3 or not picker.table.has_header


def item_column(
    picker: Picker, known: tuple[str, ...] = (), none: str = _SINGLE_ITEM
) -> Column | None:
    free = picker.free
    scores = roles.item_scores(free, known)
    lines = len(picker.table.rows)
    varied = [c for c in free if len(c.sample) > 1 and not roles.is_counter(c)]
    unknown = [c for c in varied if c.ideas <= {OTHER} and roles.is_whole(c) and c.kind != DATE]
    best = leaders(scores)
    if best and scores[best[0]] < 6:
        # A bare "No." or "Name" is as likely to be a document's or a customer's.
        best = [c for c in leaders(scores, 2.1) if lines < 50 or len(c.sample) > 1] or best
        if scores[best[0]] < 4:
            best = list(dict.fromkeys(best + [c for c in unknown if c.kind == TEXT]))
        best.sort(key=lambda column: (-scores.get(column, 0), column.share(_has_space)))
    if best:
        return picker.best("item_column", "the item codes", best, are_alike)
    if len(unknown) == 1 and len(free) == 1:
        return unknown[0]
    labels = [c for c in varied if c.kind == TEXT and not has(c.ideas, f"{roles.CALENDAR} site")]
    if unknown or labels or not none:
        problem = "has no column that clearly holds the item codes."
        raise picker.question("item_column", problem, unknown + labels, none)
    return None


def _has_space(cell: object) -> bool:
    return " " in str(cell)
