"""Every setting and item fact, declared once.

The form, the command-line options, the item sheet's columns and the Assumptions sheet all follow
from `FIELDS`. Values travel and are saved as text, the way a user would type them.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from core.errors import InputError
from core.project import parsing

MAX_LEAD_TIME = 2000
MAX_REVIEW_PERIOD = 730
MAX_FILL_RATE = 0.99999
ABC_CLASSES = ("A", "B", "C")
STOCK_FIELDS = ("on_hand", "on_order", "backlog")


class OverflowCost(NamedTuple):
    """An amount of money, or a multiple of the item's holding cost."""

    amount: float
    times_holding: bool


@dataclass(frozen=True)
class Field:
    """One value that a user can give.

    `unit` may hold {period}, {currency} and {space}. `default` applies while nothing is typed, and
    `blank` says what an empty field means where there is no default. `from_paper` marks defaults
    that are only the paper's example and must not be taken for the user's own.
    """

    name: str
    label: str
    unit: str
    help: str
    parser: Callable[[str], Any]
    scope: Literal["plan", "item", "both"]
    default: str = ""
    blank: str = ""
    from_paper: bool = False
    choices: tuple[tuple[str, str], ...] = ()

    def parse(self, text: str) -> Any:
        """The value of `text`, or an InputError that names this field."""
        try:
            if self.choices and text not in dict(self.choices):
                raise ValueError(f"'{text}' is not one of {', '.join(dict(self.choices))}.")
            return self.parser(text)
        except ValueError as error:
            raise InputError(f"{self.label}: {error}", self.name) from None

    def value(self, text: str) -> Any:
        """As `parse`, but empty text gives the default, or None if there is none."""
        text = text.strip() or self.default
        return self.parse(text) if text else None


def _lead_time(text: str) -> parsing.Chances:
    """A fraction of a period is shared between the whole periods around it, keeping the mean."""
    if re.fullmatch(r"\s*[1-9]\d*,[1-9]\d\s*", text):
        raise ValueError(
            f"'{text.strip()}' could be one lead time or two. Use a decimal point, or give "
            "probabilities like 7:0.5,14:0.5."
        )
    if re.fullmatch(r"\s*\d+\s*[-\u2013]\s*\d+\s*", text):
        whole = parsing.whole_list(text, 0, MAX_LEAD_TIME)
        return tuple((float(periods), 1 / len(whole)) for periods in whole)
    table: dict[float, float] = {}
    for value, chance in parsing.chances(text, MAX_LEAD_TIME):
        below = math.floor(value)
        for periods, part in ((below, 1 - (value - below)), (below + 1, value - below)):
            if part > 0:
                table[periods] = table.get(periods, 0) + chance * part
    return tuple(sorted(table.items()))


def _review_periods(text: str) -> tuple[int, ...]:
    return parsing.whole_list(text, 1, MAX_REVIEW_PERIOD)


def _review_period(text: str) -> int:
    return parsing.whole(text, 1, MAX_REVIEW_PERIOD)


def _replan_every(text: str) -> int:
    return parsing.whole(text, 1)


def _overflow_cost(text: str) -> OverflowCost:
    plain = text.strip()
    if plain.lower().endswith(("x", "\u00d7")):
        return OverflowCost(parsing.number(plain[:-1], 1, 1e6), True)
    return OverflowCost(parsing.number(plain), False)


def _capacity(text: str) -> float:
    return math.inf if text.strip().lower() in ("unlimited", "inf") else parsing.number(text)


def _yearly_percentage(text: str) -> float:
    value = parsing.number(text.strip().removesuffix("%"), 0, 1000)
    if value < 1 and "%" not in text:
        raise ValueError(f"Does {value:g} mean {value:g}% or {100 * value:g}%? Add the % sign.")
    return value / 100


def _fill_rate(text: str) -> float:
    plain = text.strip()
    value = parsing.number(plain.removesuffix("%"), 0, 100)
    if plain.endswith("%") or value > 1:
        value /= 100
    if not 0 < value <= MAX_FILL_RATE + 1e-12:
        raise ValueError(f"{plain} is not a target between 0 and {MAX_FILL_RATE:.3%}. Try 98%.")
    return value


def _fill_rates(text: str) -> dict[str, float]:
    """'98%' for every class, or 'A:99%,B:97%,C:95%'."""
    if ":" not in text:
        return dict.fromkeys(ABC_CLASSES, _fill_rate(text))
    pairs = parsing.pairs(text)
    if sorted(name.strip().upper() for name, _ in pairs) != list(ABC_CLASSES):
        raise ValueError("Give each class one target, like A:99%,B:97%,C:95%.")
    return {name.strip().upper(): _fill_rate(target) for name, target in pairs}


def _signed(text: str) -> float:
    return parsing.number(text, -1e12)


_PER_UNIT_PERIOD = "{currency} per unit per {period}"

# fmt: off
_ALL = (
    Field("description", "Description", "", "What the item is.", str.strip, "item"),
    Field("supplier", "Supplier", "", "Who the item is ordered from.", str.strip, "item"),
    Field("currency", "Currency", "", "A label for money, such as THB or EUR. Nothing is "
          "converted.", str.strip, "plan", blank="no label"),
    Field("order_cost", "Order cost", "{currency} per order",
          "What placing one order for one item costs, whatever its size (C_P).",
          parsing.number, "both", "0.2", from_paper=True),
    Field("holding_cost", "Holding cost", _PER_UNIT_PERIOD,
          "What keeping one unit in your own space for one period costs (C_H).",
          parsing.number, "both", "0.0119", from_paper=True),
    Field("unit_cost", "Unit cost", "{currency} per unit",
          "What one unit costs to buy. With a yearly percentage it gives the holding cost.",
          parsing.number, "both", blank="not given"),
    Field("holding_rate", "Yearly holding cost", "% of unit cost",
          "Holding cost as a yearly percentage of the unit cost, such as 25%.",
          _yearly_percentage, "plan", blank="not used"),
    Field("shortage_cost", "Shortage cost", "{currency} per unit short",
          "What one unit costs you when a customer must wait for it, paid once (C_S).",
          parsing.number, "both", "8", from_paper=True),
    Field("fill_rate", "Fill-rate target", "% served from stock",
          "Plan for this service instead of a shortage cost: 98%, or A:99%,B:97%,C:95% by class.",
          _fill_rates, "both", blank="use shortage cost"),
    Field("fill_rate_scope", "Target is for", "", "All items together reach the target with the "
          "least stock: steady, cheap items do better than it, and erratic, dear ones worse. With "
          "a target for each class, each class does.", str, "plan", "item", choices=(
              ("catalogue", "All together"), ("item", "Each item"))),
    Field("capacity", "Own space", "units per item",
          "Units of an item that fit in your own space (W). The rest is rented; 0 rents it all.",
          _capacity, "both", blank="unlimited"),
    Field("overflow_cost", "Rented-space cost", _PER_UNIT_PERIOD,
          "The whole cost of one unit in rented space for one period (C_O), or a multiple of the "
          "holding cost such as 3x.", _overflow_cost, "both", "2x"),
    Field("lead_time", "Lead time", "{period}s",
          "Periods from order to delivery (L): 14; or 5-9, all as likely; or with probabilities, "
          "where 1:0.7,2:0.3 is 1 period for 70% of orders and 2 for 30%.",
          _lead_time, "both", "1:0.7,2:0.2,3:0.1", from_paper=True),
    Field("review_period", "Order every", "{period}s",
          "The review periods (T) to choose from: 7, a range 1-30, or a list 7,14,28.",
          _review_periods, "both", blank="best of the first 30"),
    Field("replan_every", "Plan anew every", "{period}s", "How long the levels stay in use. They "
          "must then cover the seasons of all that time. The replay plans anew this often, or "
          "else every 4 weeks.", _replan_every, "plan", blank="review"),
    Field("model", "Model", "", "The formulas that price a policy. Exact is the one to order by.",
          str, "plan", "exact", choices=(
              ("exact", "Exact"), ("pb", "Period-based (PB)"),
              ("emb", "Extended mean-based (EMB)"), ("mb", "Mean-based (MB)"))),
    Field("search", "Search", "", "The paper's steps stop at the first review period that is no "
          "better, and can miss the best one.", str, "plan", "full", choices=(
              ("full", "Every S and T"), ("paper", "The paper's Steps 0-5"))),
    Field("demand_model", "Demand", "", "Adaptive forecasts the dates ahead, with season and "
          "trend. Plain history weighs every period the same, as the paper does.", str, "plan",
          "adaptive", choices=(("adaptive", "Adaptive"), ("empirical", "Plain history"))),
    Field("warehouse_space", "Warehouse size", "{space}",
          "Own space to split among all items by their volume, in place of one figure per item.",
          parsing.number, "plan", blank="not shared"),
    Field("space_unit", "Space is in", "", "The unit of the warehouse size and of items' volumes.",
          str, "plan", "units", choices=(
              ("units", "space units"), ("pallets", "pallets"), ("m3", "m³"))),
    Field("shared_review", "Supplier's items", "", "Items of one supplier can be reviewed "
          "together, at the best common review period.", str, "plan", "no", choices=(
              ("no", "Separate T"), ("yes", "Share one T"))),
    Field("today", "Order date", "date", "The day from which the forecast and the orders start.",
          parsing.day, "plan", blank="today"),
    Field("volume", "Volume", "{space} per unit", "The space that one unit takes.",
          parsing.positive, "item"),
    Field("pack_size", "Pack size", "units", "Orders are whole multiples of this.",
          parsing.number, "item"),
    Field("minimum_order", "Minimum order", "units", "The least that can be ordered at once.",
          parsing.number, "item"),
    Field("on_hand", "On hand", "units", "Stock now, in own and rented space. Negative is backlog.",
          _signed, "item"),
    Field("on_order", "On order", "units", "Ordered and not yet received.", parsing.number, "item"),
    Field("backlog", "Backlog", "units", "Owed to customers.", parsing.number, "item"),
    Field("last_review", "Last review", "date", "When the item was last reviewed for an order.",
          parsing.day, "item"),
    Field("current_level", "Current level", "units", "The order-up-to level that you use today.",
          parsing.number, "item"),
    Field("current_review", "Current review period", "{period}s",
          "How often you order today. The replay uses it with your current level.",
          _review_period, "both", blank="as recommended"),
)
# fmt: on

FIELDS = {field.name: field for field in _ALL}
PLAN_FIELDS = tuple(field for field in _ALL if field.scope != "item")
ITEM_FIELDS = tuple(field for field in _ALL if field.scope != "plan")

ItemValues = dict[str, dict[str, str]]
"""Item code -> field name -> text that the field parses. Empty cells are absent."""
