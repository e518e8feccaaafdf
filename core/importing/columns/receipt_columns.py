"""The columns of a table of purchase orders and their receipts."""

from core.importing.cells.table import Column, Table
from core.importing.columns import roles
from core.importing.columns.picking import Picker, Rules, Scores, leader, leaders
from core.importing.spelling.kinds import DATE, EMPTY, kind_of

ORDER_DATE = Rules(
    {
        "order sent": 10, "order": 9.5, "order clerical": 8, "purchase": 8, "sent supplier": 7,
        "sent": 6, "confirmation": 6,
    },
    "planned receipt delivery shipped cancelled actual",
)  # fmt: skip
RECEIPT_DATE = Rules(
    {"receipt|delivery actual": 11, "receipt": 10, "delivery": 9, "posted": 9},
    "planned clerical document sent cancelled",
)
ORDER = Rules(
    {"order code": 10, "order": 9, "purchase document|code": 8, "document": 4},
    f"{roles.MONEY} {roles.CALENDAR} quantity amount status type line item receipt supplier total",
)
STATUS = Rules({"status order": 10, "status": 9, "cancelled": 7}, "date clerical quantity item")
QUANTITY = Rules(
    {"quantity receipt|delivery": 10, "receipt|delivery": 8, "quantity": 7},
    f"{roles.MONEY} {roles.CALENDAR} code open stock pack returned adjusted cancelled planned",
)


def dated_columns(columns: list[Column]) -> list[Column]:
    """Many orders may have a remark in place of a date."""
    return [
        column
        for column in columns
        if roles.holds_dates(column) or column.share(lambda cell: kind_of(cell) == DATE) > 0.1
    ]


def receipt_fitness(table: Table) -> int:
    dated = dated_columns(table.columns)
    return (len(dated) > 1) + bool(ORDER_DATE.of(dated)) + bool(RECEIPT_DATE.of(dated))


def date_columns(picker: Picker) -> tuple[Column, Column]:
    """When each line was ordered, and when it was received."""
    found = []
    for option, rules, what in (
        ("order_date_column", ORDER_DATE, "the date of the order"),
        ("receipt_date_column", RECEIPT_DATE, "the date on which the goods arrived"),
    ):
        dated = dated_columns(picker.free)
        if picker.is_told(option):
            column = picker.told(option)
        else:
            scores = rules.of(dated) or _last_left(dated, picker)
            column = picker.best(option, what, leaders(scores))
        if not column or column in found:
            raise picker.question(option, f"has no column that clearly holds {what}.", dated)
        picker.take(option, column)
        found.append(column)
    return found[0], found[1]


def _last_left(dated: list[Column], picker: Picker) -> Scores:
    """Of just two dates, one that is merely called Date is whichever the other is not.

    In a list of purchasing documents, the document's date is the order's.
    """
    documents = [c.ideas for c in picker.table.columns if "document" in c.ideas]
    own = [column for column in dated if column.ideas == {"document", "date"}]
    if own and {"purchase", "document"} in documents and len(documents) == 2:
        return {own[0]: 1}
    if len(dated_columns(picker.table.columns)) != 2:
        return {}
    unclaimed = [column for column in dated if not RECEIPT_DATE.score(column.ideas)]
    is_plain = len(unclaimed) == 1 and unclaimed[0].ideas <= {"date", "other"}
    return {unclaimed[0]: 1} if is_plain else {}


def label_column(rules: Rules, picker: Picker) -> Column | None:
    return leader(rules.of([column for column in picker.free if column.kind not in (DATE, EMPTY)]))


def quantity_column(picker: Picker) -> Column | None:
    return leader(QUANTITY.of([column for column in picker.free if roles.is_numeric(column)]))
