"""How likely a column is to hold item codes, dates, quantities, names or sites."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from core.importing.cells.table import Column, spread
from core.importing.columns.picking import Rules, Scores, determines, leaders
from core.importing.spelling.cell import Cell, text_of
from core.importing.spelling.date_forms import WEEKDAYS, is_count, is_day, stamp_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import DATE, EMPTY, NUMBER, TEXT
from core.importing.spelling.meaning import OTHER, has, ideas_of, only
from core.importing.values.codes import loose_code
from core.importing.values.numbers import is_quantity
from core.project.origin import ABOVE

MONEY = "price cost money"
CALENDAR = "date day week month year period pc_date hour"
ONE_UNIT = "None: each line is one unit"
NO_ITEMS = f"{CALENDAR} site person supplier place status unit document order"
_PARTIES = "supplier person site place"
_NOT_LABELS = f"{MONEY} {CALENDAR} quantity amount percent status size volume lead"

ITEM = Rules(
    {
        "item code": 10, "item": 9.5, "stock code": 8, "barcode": 7, "item name": 6.5, "code": 5.5,
        "brand code": 5,
        "name": 4.5, "brand": 3.5, "item brand": 3.5, "item group|type|line": 2.5, "group": 2,
    },
    f"{_NOT_LABELS} {_PARTIES} order document group type movement line unit demand sales brand",
)  # fmt: skip
QUANTITY = Rules(
    {
        "quantity demand|sales": 10, "unit demand": 10, "quantity": 9, "demand code": 8,
        "demand": 8, "pack demand|shipped": 7, "stock demand": 7, "sales volume": 7,
        "unit sales": 7, "sales": 5.5, "pack sales": 5.5, "shipped|delivery": 5,
        "order": 4, "amount": 4, "volume": 3, "unit": 3, "total": 2,
    },
    f"{MONEY} date code name stock planned returned cancelled adjusted pack percent receipt lead "
    "minimum maximum threshold statistic open backlog onorder person size driver last "
    "opening available held shortage",
)  # fmt: skip
DESCRIPTION = Rules(
    {"item name": 9, "name": 8, "item": 5},
    f"{_NOT_LABELS} {_PARTIES} code group type order document unit brand",
)
SITE = Rules({"site": 8, "site code|name": 8}, f"{_NOT_LABELS} type stock item capacity")
SUPPLIER = Rules(
    {"supplier name": 9, "supplier": 8, "supplier code": 7},
    f"{_NOT_LABELS} item place type order document group",
)

_KNOWN_NUMBERS = (
    f"{MONEY} {CALENDAR} {_PARTIES} code line document stock percent size driver statistic lead "
    "group type movement status barcode item brand planned threshold minimum maximum pack capacity "
    "opening available held spread"
)
_JOINT = re.compile(r"[_|/:\s-]+")


def is_numeric(column: Column) -> bool:
    return column.kind == NUMBER or column.share(is_quantity) > 0.6


def has_fraction(cell: Cell) -> bool:
    return re.search(r"[.,]\d*[1-9]", text_of(cell)) is not None


def is_whole(column: Column) -> bool:
    return column.share(has_fraction) < 0.02


def is_counter(column: Column) -> bool:
    """Whether the column numbers the lines."""
    texts = [column.text_at(line) for line in range(min(len(column.table.rows), 30))]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    counts = len(numbers) >= max(4, len(texts) - 1) and set(np.diff(numbers)) == {1}
    return counts and numbers[0] <= 1


def adds_up(total: Column, parts: Sequence[Column]) -> bool:
    lines = spread(len(total.table.rows), 40)
    values, *others = (np.nan_to_num(column.amounts_at(lines)) for column in (total, *parts))
    return bool(values.any()) and np.allclose(values, sum(others))


def is_flag(column: Column) -> bool:
    return column.share(lambda cell: text_of(cell) in ("0", "1", "0.0", "1.0")) == 1


def is_unexplained(column: Column) -> bool:
    """Whether the column holds numbers that its header does not account for."""
    is_plain = not has(column.ideas, _KNOWN_NUMBERS) and not only(column.ideas, "order")
    return is_plain and is_numeric(column) and not is_counter(column)


def item_scores(columns: Sequence[Column], known: Collection[str] = ()) -> Scores:
    """`known` are codes from another file: a column that holds them comes first."""
    columns = [column for column in columns if column.kind != EMPTY]
    scores = {c: score for c, score in ITEM.of(columns).items() if c.kind != DATE or score > 7}
    for column, score in list(scores.items()):
        if score < 7 and (is_counter(column) or (column.kind == NUMBER and not is_whole(column))):
            del scores[column]
        elif _is_position(column, columns):
            scores[column] = min(score, 7.5)
    for column in columns:
        is_label = column.kind == TEXT and column.ideas <= {OTHER} and not is_numeric(column)
        if is_label and column.share(lambda cell: fold(text_of(cell)) in WEEKDAYS) < 0.9:
            scores[column] = 2 - column.share(_is_clock_time)
    scores = {c: s for c, s in scores.items() if s > 6 or (s > 1.2 and c.share(_is_movement) < 0.6)}
    if scores and (part := _item_part(leaders(scores)[0], columns)):
        scores[part] = max(scores.values()) + 1
    codes = {loose_code(code) for code in known}
    for column in columns if codes else ():
        if column in scores or not has(column.ideas, f"{_NOT_LABELS} {_PARTIES} order stock line"):
            found = codes.intersection(column.each(lambda cell: loose_code(text_of(cell))))
            share = len(found) / min(len(codes), len(column.cells))
            if share >= 0.2 and (column in scores or column.kind == TEXT or len(found) > 20):
                scores[column] = scores.get(column, 0) + 10 + 10 * len(found) / len(codes)
    return scores


def _is_movement(cell: Cell) -> bool:
    """As on a stock card, whose lines are described as sales and purchases."""
    return has(ideas_of(text_of(cell)), "sales purchase receipt opening")


def _is_clock_time(cell: Cell) -> bool:
    return re.fullmatch(r"\d\d?:\d\d.{0,12}", text_of(cell)) is not None


def _is_position(column: Column, columns: Sequence[Column]) -> bool:
    """Some systems call the position in a document its item: 10, 20, 30. It fixes no name."""
    small = column.share(lambda cell: re.fullmatch(r"0*\d{1,2}0?", text_of(cell)))
    if not column.ideas <= {"item", "code"} or small < 1:
        return False
    names = [c for c in DESCRIPTION.of(columns) if c.kind == TEXT and len(c.sample) > 1]
    is_repeated = len(column.table.rows) >= 2 * len(column.cells)
    return not (is_repeated and any(determines(column, name) for name in names))


def _item_part(key: Column, columns: Sequence[Column]) -> Column | None:
    """The column of item codes, if `key` only joins them to a site, as in 12_NORTH_5255."""
    lines = spread(len(key.table.rows), 60).tolist()
    pieces = [_JOINT.split(key.text_at(line)) for line in lines]

    def is_part(column: Column) -> bool:
        found = sum(column.text_at(line) in own for line, own in zip(lines, pieces, strict=True))
        return column is not key and found >= 0.95 * len(lines)

    if min(map(len, pieces)) < 2 or not any(map(is_part, SITE.of(columns))):
        return None
    parts = [column for column in ITEM.of(columns) if is_part(column)]
    names = list(DESCRIPTION.of(columns))
    fitting = [part for part in parts if all(determines(part, name) for name in names)]
    return max(fitting, key=lambda part: len(part.sample), default=None)


def holds_dates(column: Column) -> bool:
    """By its content, or by its header where the content could be numbers too."""
    if column.kind == DATE:
        return not (ITEM.score(column.ideas) > 7 and column.share(is_day) < 0.9)
    ideas = column.ideas
    if has(ideas, "date") or only(ideas, f"{CALENDAR} code {OTHER}"):
        is_named = has(ideas, "date day week month period") or only(ideas, "pc_date hour")
        return is_named and column.share(_is_period) > 0.6
    is_bare = column.ideas <= {OTHER} and len(column.sample) > 1
    return is_bare and column.share(lambda cell: is_day(cell) and len(text_of(cell)) == 8) == 1


def holds_years(column: Column) -> bool:
    is_year_number = column.share(
        lambda cell: re.fullmatch(r"(199|20[0-4]|25[4-8])\d", text_of(cell))
    )
    return is_year_number > 0.6 and ("year" in column.ideas or column.ideas <= {OTHER})


def _is_period(cell: Cell) -> bool:
    stamp = stamp_of(cell)
    return stamp is not None and stamp.form != "count"


def date_scores(columns: Sequence[Column]) -> Scores:
    """Days before weeks and months, the sale before what follows it, and numbered periods last."""
    scores: Scores = {}
    for column in columns:
        ideas = column.ideas
        if holds_dates(column):
            score = 10.0 + 2 * has(ideas, "date day") + 4 * (column.share(is_day) > 0.5)
            score += has(ideas, "demand sales order") + has(ideas, "demand sales document")
            score -= 3 * has(ideas, "week month year shipped delivery receipt returned")
            score -= 7 * has(ideas, "planned last lead") + 4 * has(ideas, "clerical")
            score += 2 * has(ideas, "created") - 4 * float(np.mean(column.ids == 0))
            score -= 0.75 * has(ideas, f"purchase {OTHER}") + 0.75 * bool(
                re.search("end|until|_to$", column.header.casefold())
            )
            scores[column] = max(score - 8 * (len(column.sample) == 1), 1)
        elif only(ideas, f"{CALENDAR} code") and column.share(is_count) > 0.9:
            units = {"day": 4.0, "week": 3.0, "month": 2.0, "period": 1.5, "date": 1.5}
            if named := [score for unit, score in units.items() if unit in ideas]:
                scores[column] = min(named)
    months = [c for c, score in scores.items() if score >= 1 and c.ideas & {"month", "period"}]
    for column in [c for c in scores if months and only(c.ideas, "day date code")]:
        numbers = column.amounts_at(spread(len(column.table.rows), 300))
        if not holds_dates(column) and (
            7 < np.nanmax(numbers) <= 31 or months[0].header.startswith(ABOVE)
        ):
            scores[column] = max(scores[column], scores[months[0]] + 1)  # the days of those months
    return scores


def quantity_scores(columns: Sequence[Column]) -> Scores:
    scores = QUANTITY.of([column for column in columns if is_numeric(column)])
    for column, score in list(scores.items()):
        if score < 7 and (has(column.ideas, "document line") or is_counter(column)):
            del scores[column]
        elif has(column.ideas, "amount") and not has(column.ideas, "quantity"):
            scores[column] = min(score, 5)
    return scores
