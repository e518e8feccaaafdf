"""The headers under which each fact about an item is found."""

import re

from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Rules
from core.importing.spelling.cell import text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.meaning import OTHER, has
from core.project.fields import ITEM_FIELDS

OWN_HEADER = 20.0
"""The score of a header that is the field's own name or label."""

_NOT_UNITS = f"{roles.MONEY} amount date code name percent status type"
_NOT_COST = "percent total code name date type"
_BASIS = re.compile(r"per|price ?unit|preiseinheit|unite de prix|unidad de precio")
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
    "order_cost": Rules({"cost order|ordering": 9}, f"{_NOT_COST} backlog"),
    "holding_cost": Rules({"cost holding": 9}, f"{_NOT_COST} overflow"),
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
    "minimum_order": Rules({"moq": 9, "minimum order|purchase": 9}, f"{_NOT_UNITS} lead"),
    "on_hand": Rules(
        {"stock quantity": 9, "stock": 9, "stock level|unit": 9, "available": 7, "quantity": 4},
        f"{_NOT_UNITS} {roles.CALENDAR} minimum maximum threshold order onorder open backlog "
        "demand sales pack moq statistic receipt planned capacity site shortage returned review "
        "opening last held spread",
    ),
    "on_order": Rules(
        {"onorder": 9, "open order|purchase|quantity": 8, "open": 6},
        f"{_NOT_UNITS} sales person backlog",
    ),
    "backlog": Rules({"backlog": 9}, _NOT_UNITS),
    "last_review": Rules({"last review": 9}),
    "current_level": Rules(
        {"maximum stock|level|quantity": 9, "maximum": 8},
        f"{_NOT_UNITS} {roles.CALENDAR} lead demand sales order capacity size",
    ),
}
# fmt: on


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text.partition("(")[0])))


_OWN = {_plain(text): field.name for field in ITEM_FIELDS for text in (field.name, field.label)}


def field_scores(column: Column) -> dict[str, float]:
    """The fields that the header may stand for."""
    name = _OWN.get(_plain(column.header))
    if name and (name == "fill_rate" or "percent" not in column.ideas):
        return {name: OWN_HEADER}
    if is_price_basis(column):
        return {}
    scores = {name: rules.score(column.ideas) for name, rules in RULES.items()}
    if OTHER in column.ideas and not has(column.ideas, "stock available"):
        scores["on_hand"] = 0  # a quantity of who knows what
    return {name: score for name, score in scores.items() if score > 0}


def is_price_basis(column: Column) -> bool:
    """Whether the column says how many units the price beside it is for: 1, 100 or 1000."""
    if not _BASIS.fullmatch(fold(column.header)):
        return False
    has_price = any(has(c.ideas, "price cost") for c in column.table.columns if c is not column)
    return (
        has_price and column.share(lambda cell: re.fullmatch(r"10*|1[., ]000", text_of(cell))) == 1
    )
