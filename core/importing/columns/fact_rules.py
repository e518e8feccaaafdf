"""The headers under which each fact about an item is found."""

import re

from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Rules
from core.importing.columns.states import senses
from core.importing.spelling.cell import text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import is_no, is_yes
from core.importing.spelling.meaning import OTHER, has, ideas_of, words_of
from core.project.fields import ITEM_FIELDS, STOCK_FIELDS

OWN_HEADER = 20.0
"""The score of a header that is the field's own name or label."""

_NOT_UNITS = f"{roles.MONEY} amount date code name percent status type"
_NOT_COST = "percent total code name date type"
_NOT_STOCK = f"{_NOT_UNITS} {roles.CALENDAR} last statistic minimum maximum"
_NOT_ON_HAND = (
    "reserved outgoing spoiled blocked ordered outstanding awaited projected advice expiry"
)
_NOT_CODE = f"{roles.MONEY} {roles.CALENDAR} amount quantity lead type supplier"
_IN_UNITS = (*STOCK_FIELDS, "minimum_order")
_MANY_CASES = re.compile(r"\b(cases|boxes|cartons|packs|kartons|cajas|caisses)\b")
_BASIS = re.compile(r"per|price ?unit|preiseinheit|unite de prix|unidad de precio")
_PREFERRED = re.compile(
    r"prefer|primary|default|\bmain|princip|haupt|bevorzugt|fest|standard|habitu|predetermin|"
    r"padrao|voorkeur|glown|основн|หลัก"
)
_SPAN = "day|week|month|period"

# fmt: off
RULES = {
    "description": roles.DESCRIPTION,
    "supplier": roles.SUPPLIER,
    "unit_cost": Rules(
        {"cost unit": 10, "price purchase|supplier": 9.5, "price cost": 9.5, "cost": 9,
         "price unit": 6, "price": 5.5},
        f"{_NOT_COST} sales order ordering holding shortage overflow backlog stock pack shipped "
        "delivery amount site",
    ),
    "order_cost": Rules({"cost order|ordering": 9}, f"{_NOT_COST} backlog year"),
    "holding_cost": Rules(
        {"cost holding": 9, f"holding money|{_SPAN}|year": 8, f"cost stock unit {_SPAN}|year": 9},
        f"{_NOT_COST} overflow amount last",
    ),
    "shortage_cost": Rules({"cost shortage|backlog": 9}, _NOT_COST),
    "overflow_cost": Rules({"cost overflow": 9}, _NOT_COST),
    "capacity": Rules({"capacity": 9}, f"{_NOT_UNITS} supplier volume"),
    "lead_time": Rules(
        {"lead": 9, f"delivery {_SPAN}": 7},
        f"{roles.MONEY} date minimum maximum demand threshold quantity spread",
    ),
    "review_period": Rules(
        {f"review {_SPAN}|cycle": 9, "cycle order|ordering": 8, "review": 7},
        f"{_NOT_UNITS} last stock service quantity person statistic",
    ),
    "fill_rate": Rules({"service": 9}, f"{roles.MONEY} code name date actual review type"),
    "volume": Rules({"volume unit": 9, "volume": 7}, f"{_NOT_UNITS} sales demand total pack year"),
    "pack_size": Rules(
        {"pack size|quantity|unit|order": 9, "pack": 7}, f"{_NOT_UNITS} stock volume"
    ),
    "minimum_order": Rules(
        {"moq": 9, "minimum order|purchase": 9}, f"{_NOT_UNITS} lead level threshold stock"
    ),
    "minimum_order_value": Rules(
        {"mov": 9, "moq money|amount": 9, "minimum order|purchase money|amount": 9},
        "quantity percent date code price cost level",
    ),
    "on_hand": Rules(
        {"stock quantity": 9, "stock": 9, "stock level|unit": 9, "unrestricted": 8.2,
         "actual quantity": 8.2, "available": 7, "left quantity": 5, "quantity": 4},
        f"{_NOT_UNITS} {roles.CALENDAR} minimum maximum threshold order onorder open backlog "
        "demand sales moq statistic receipt planned capacity site shortage returned review "
        f"opening last held spread {_NOT_ON_HAND}",
    ),
    "reserved": Rules({"outgoing": 9.9, "reserved": 9}, f"{_NOT_STOCK} onorder open threshold"),
    "unusable": Rules({"spoiled|blocked": 9}, f"{_NOT_STOCK} reserved expiry lead"),
    "on_order": Rules(
        {"outstanding": 10, "onorder|awaited": 9, "open order|purchase|quantity": 8, "open": 6,
         "ordered": 5},
        f"{_NOT_UNITS} sales person backlog last statistic year month minimum",
    ),
    "backlog": Rules({"backlog": 9}, f"{_NOT_UNITS} allowed"),
    "policy": Rules({"policy": 9}),
    "unmet": Rules({"backlog allowed": 9}),
    "replaced_by": Rules({"successor": 9}, f"{_NOT_CODE} name"),
    "sells_like": Rules({"alike": 9}, f"{_NOT_CODE} name"),
    "shelf_life": Rules({"shelflife": 9}, f"{roles.MONEY} date percent left minimum"),
    "expected_demand": Rules(
        {"planned demand|sales day|week|month|year": 9}, f"{_NOT_UNITS} lead last spread"
    ),
    "last_review": Rules({"last review": 9}),
    "current_level": Rules(
        {"maximum stock|level|quantity": 9, "maximum": 8},
        f"{_NOT_UNITS} {roles.CALENDAR} lead demand sales order capacity size",
    ),
}
# fmt: on
AVAILABLE = Rules({"available": 9, "unrestricted": 8}, f"{_NOT_STOCK} supplier projected capacity")
EXPIRY = Rules({"expiry": 9, "shelflife": 8}, "price supplier order delivery receipt")


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text.partition("(")[0])))


_OWN = {_plain(text): field.name for field in ITEM_FIELDS for text in (field.name, field.label)}


def field_scores(column: Column) -> dict[str, float]:
    """The fields that the header may stand for."""
    name, ideas = _OWN.get(_plain(column.header)), senses(column)
    is_minimum = RULES["minimum_order"].score(ideas) > 0
    if is_minimum and column.share(lambda cell: "money" in ideas_of(text_of(cell))) > 0.5:
        return {"minimum_order_value": 9}
    is_other_measure = name in _IN_UNITS and has(ideas, f"{roles.MONEY} amount day week month")
    if name and not is_other_measure and (name == "fill_rate" or "percent" not in ideas):
        return {name: OWN_HEADER}
    if is_price_basis(column) or is_preference(column):
        return {}
    if counts_cases := names_cases(column):
        ideas = ideas - {"pack"} | {"quantity"}
    scores = {name: rules.score(ideas) for name, rules in RULES.items()}
    if "cost" in ideas and has(ideas, "day week month year") and not has(ideas, "price last"):
        scores["unit_cost"] = 0  # a cost by the year is no price
    if "pack" in ideas or (OTHER in ideas and not has(ideas, "stock available unrestricted")):
        scores["on_hand"] = 0  # a quantity of who knows what
    if (has(ideas, "lot bin") and has(ideas, "size")) or ("lot" in ideas and "stock" not in ideas):
        scores["on_hand"] = min(scores["on_hand"], 2 * ("size" not in ideas))
    scores["on_hand"] -= 0.4 * counts_cases + 2.5 * ({"stock", "available"} <= ideas)
    return {name: score for name, score in scores.items() if score > 0}


def names_cases(column: Column) -> bool:
    """'On hand (cases)' and 'Cartons' count cases, and 'Case qty' the units in one."""
    ideas = senses(column)
    if "pack" not in ideas or has(ideas, "unit size volume"):
        return False
    is_stock = has(ideas, "stock onorder ordered outstanding reserved available receipt spoiled")
    is_bracketed = "pack" in ideas_of(column.header.partition("(")[2])
    return is_stock or is_bracketed or bool(_MANY_CASES.search(" ".join(words_of(column.header))))


def is_preference(column: Column) -> bool:
    """Whether the column says yes on the row of the supplier that an item is bought from."""
    if not _PREFERRED.search(fold(column.header)):
        return False
    is_of_supplier = any("supplier" in other.ideas for other in column.table.columns)
    is_flag = column.share(lambda cell: is_yes(cell) or is_no(cell)) == 1
    return is_of_supplier and is_flag and column.ideas <= {"supplier", "driver", OTHER}


def is_price_basis(column: Column) -> bool:
    """Whether the column says how many units the price beside it is for: 1, 100 or 1000."""
    if not _BASIS.fullmatch(fold(column.header)):
        return False
    has_price = any(has(c.ideas, "price cost") for c in column.table.columns if c is not column)
    return (
        has_price and column.share(lambda cell: re.fullmatch(r"10*|1[., ]000", text_of(cell))) == 1
    )
