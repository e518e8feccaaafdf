"""A policy that the user gives by its numbers, checked."""

from core.errors import InputError
from core.evaluation.run_options import LEVEL, LOT_SIZE, REORDER_POINT
from core.model.fixed_lot import FixedLot
from core.model.min_max import MinMax
from core.model.order_up_to import SLACK, OrderUpTo
from core.planning.terms import Terms


def given_rule(
    level: float | None, point: float | None, lot: float | None, terms: Terms, named: str = "best"
) -> OrderUpTo:
    """The numbers say which policy is meant. It must be the one `named`, unless that is "best"."""
    if point is None and (lot is not None or named in (MinMax.name, FixedLot.name)):
        raise InputError("Give the reorder point (s) too.", REORDER_POINT.name)
    if point is not None and (lot is not None or named == FixedLot.name):
        rule: OrderUpTo = _fixed_lot(level, point, lot, terms)
    elif level is None:
        raise InputError("Give the order-up-to level (S).", LEVEL.name)
    else:
        rule = OrderUpTo(level) if point is None else _min_max(level, point, terms)
    if named not in ("best", rule.name):
        raise InputError(
            f"These numbers give a {rule.name} policy, not {named}. Change one or the other.",
            "policy",
        )
    return rule


def _min_max(level: float, point: float, terms: Terms) -> MinMax:
    if point >= level:
        raise InputError(
            f"The reorder point of {point:,.12g} is not below the order-up-to level of "
            f"{level:,.12g}. Lower it, or raise the level.",
            REORDER_POINT.name,
        )
    if level - point < terms.least_order - SLACK:
        raise InputError(
            f"The smallest order of {terms.least_order:,.12g} does not fit between the reorder "
            "point and the order-up-to level. Move them at least that far apart.",
            REORDER_POINT.name,
        )
    return MinMax(level, round(level - point, 9), terms.pack_size)


def _fixed_lot(level: float | None, point: float, lot: float | None, terms: Terms) -> FixedLot:
    if lot is None:
        raise InputError("Give the lot size (Q) too.", LOT_SIZE.name)
    top, pack = round(point + lot, 9), terms.pack_size
    if level is not None and abs(level - top) > SLACK:
        raise InputError(
            f"With fixed lots the highest level is the reorder point and one lot, {top:,.12g}. "
            "Leave the order-up-to level out.",
            LEVEL.name,
        )
    if top < 0:
        raise InputError(
            "A lot would not lift this reorder point to 0. Raise it.", REORDER_POINT.name
        )
    if lot < terms.least_order - SLACK or (pack and abs(lot / pack - round(lot / pack)) > SLACK):
        packs = f"whole packs of {pack:,.12g}, and " if pack else ""
        raise InputError(
            f"A lot of {lot:,.12g} cannot be ordered. Give {packs}at least "
            f"{terms.least_order:,.12g}.",
            LOT_SIZE.name,
        )
    return FixedLot(top, lot, pack)
