"""Every setting and item fact, declared once.

The form, the command-line options, the item sheet's columns and the Assumptions sheet all follow
from these declarations.
"""

from collections.abc import Mapping
from datetime import date
from functools import cache, partial
from typing import Any

from core.model.cost_table import Model
from core.model.models import MODELS, POLICIES
from core.project import parsing, times
from core.project.entries import Entries, Entry, Field, ItemEntries, Layered
from core.project.parsing import FillRates, OverflowCost, number
from core.project.times import Time, Times

STOCK_FIELDS = ("on_hand", "reserved", "unusable", "on_order", "backlog")

_PER_UNIT_PERIOD = "{currency} per unit per {period}"


class Values(Layered):
    """The settings, or an item's own values in front of them.

    Reading an attribute raises InputError if what was typed for it cannot be read.
    """

    # fmt: off
    description: Field[str | None] = Field(
        "Description", str.strip, "item", help="What the item is.")
    supplier: Field[str | None] = Field(
        "Supplier", str.strip, "item", help="Who the item is ordered from.")
    company: Field[str | None] = Field(
        "Your company", str.strip, help="The name at the top of your purchase orders.")
    currency: Field[str | None] = Field(
        "Currency", str.strip, blank="no label",
        help="A label for money, such as THB or EUR. Nothing is converted.")
    order_cost = Field(
        "Order cost", number, "both", unit="{currency} per order", default="0.2", from_paper=True,
        help="What placing one order for one item costs, whatever its size (C_P).")
    holding_cost = Field(
        "Holding cost", number, "both", unit=_PER_UNIT_PERIOD, default="0.0119", from_paper=True,
        help="What keeping one unit in your own space for one period costs (C_H).")
    unit_cost: Field[float | None] = Field(
        "Unit cost", number, "both", unit="{currency} per unit", blank="not given",
        help="What one unit costs to buy. With a yearly percentage it gives the holding cost.")
    holding_rate: Field[float | None] = Field(
        "Yearly holding cost", parsing.yearly_percentage, unit="% of unit cost", blank="not used",
        help="Holding cost as a yearly percentage of the unit cost, such as 25%.")
    shortage_cost = Field(
        "Shortage cost", number, "both", unit="{currency} per unit short", default="8",
        from_paper=True,
        help="What one unit costs you when a customer must wait for it, "
        "paid once, or the margin lost if the sale is (C_S).")
    fill_rate: Field[FillRates | None] = Field(
        "Fill-rate target", parsing.fill_rates, "both", unit="% served from stock",
        blank="use shortage cost", help="Plan for this service instead of a shortage cost: 98%, "
        "or A:99%,B:97%,C:95% by class.")
    fill_rate_scope = Field(
        "Target is for", str, default="item",
        choices={"catalogue": "All together", "item": "Each item"},
        help="All items together reach the target with the least stock: steady items do better "
        "than it, and erratic ones worse. With unit costs, service counts by value. With a target "
        "for each class, each class reaches its own.")
    capacity: Field[float | None] = Field(
        "Own space", parsing.capacity, "both", unit="units per item", blank="unlimited",
        help="Units of an item that fit in your own space (W). The rest is rented; 0 rents it all.")
    overflow_cost: Field[OverflowCost] = Field(
        "Rented-space cost", parsing.overflow_cost, "both", unit=_PER_UNIT_PERIOD, default="2x",
        default_words="twice the holding cost",
        help="The whole cost of one unit in rented space for one period (C_O), or a multiple of "
        "the holding cost such as 3x.")
    lead_time: Field[Times] = Field(
        "Lead time", times.lead_time, "both", unit="{period}s", default="1:0.7,2:0.2,3:0.1",
        default_words="1 to 3", from_paper=True,
        help="From order to delivery (L): 2 weeks; or 10-14d, all as likely; or "
        "with probabilities, where 7d:0.8,14d:0.2 is 7 days for 80% of orders and 14 for 20%.")
    review_period: Field[Times | None] = Field(
        "Order every", times.review_periods, "both", unit="{period}s",
        blank="the cheapest",
        help="The review periods (T) to choose from: 1 week, a range 1-30d, or a list 1w,2w,1m.")
    policy = Field(
        "Policy", str, "both", default="order-up-to",
        choices={name: policy.title for name, policy in POLICIES.items()} | {"best": "Cheapest"},
        help="Order-up-to refills at every review. Min-max waits until stock is down to a minimum. "
        "Fixed lot does too, and always orders the same quantity.")
    unmet = Field(
        "When out of stock", str, "both", default="backlog",
        choices={"backlog": "Customers wait", "lost": "Sales are lost"},
        help="Whether demand that finds no stock waits for the next delivery, or is lost.")
    replan_every: Field[Time | None] = Field(
        "Plan anew every", partial(times.interval, high=10**12), unit="{period}s", blank="review",
        help="How long the levels stay in use. They must then cover the seasons of all that "
        "time. The replay plans anew this often, or else every 4 weeks.")
    model: Field[Model] = Field(
        "Model", MODELS.__getitem__, default="exact",
        choices={name: model.title for name, model in MODELS.items()},
        help="The formulas that price a policy. Exact is the one to order by.")
    search = Field(
        "Search", str, default="full",
        choices={"full": "Every policy", "paper": "The paper's Steps 0-5"},
        help="The paper's steps stop at the first review period that is no better, and can miss "
        "the best one.")
    demand_model = Field(
        "Demand", str, default="adaptive",
        choices={"adaptive": "Adaptive", "empirical": "Plain history"},
        help="Adaptive forecasts the dates ahead, with season and trend. Plain history weighs "
        "every period the same, as the paper does.")
    warehouse_space: Field[float | None] = Field(
        "Warehouse size", number, unit="{space}", blank="not shared",
        help="Own space to split among all items by their volume, in place of one figure per item.")
    space_unit = Field(
        "Space is in", str, default="units",
        choices={"units": "space units", "pallets": "pallets", "m3": "m³"},
        help="The unit of the warehouse size and of items' volumes.")
    shared_review = Field(
        "Supplier's items", "yes".__eq__, default="no",
        choices={"no": "Each its own day", "yes": "On one day"},
        help="Items of one supplier can be reviewed together, at the best common review period.")
    today: Field[date | None] = Field(
        "Order date", parsing.day, unit="date", blank="today",
        help="The day from which the forecast and the orders start.")
    volume: Field[float | None] = Field(
        "Volume", parsing.positive, "item", unit="{space} per unit",
        help="The space that one unit takes.")
    pack_size: Field[float | None] = Field(
        "Pack size", number, "item", unit="units", help="Orders are whole multiples of this.")
    minimum_order: Field[float | None] = Field(
        "Minimum order", number, "item", unit="units",
        help="The least that can be ordered at once.")
    minimum_order_value: Field[float | None] = Field(
        "Minimum order value", number, "item", unit="{currency}",
        help="The least that the item's supplier takes for a whole order, in money.")
    on_hand: Field[float | None] = Field(
        "On hand", parsing.stock, "item", unit="units",
        help="Stock now, in own and rented space. Negative is backlog.")
    reserved: Field[float | None] = Field(
        "Reserved", number, "item", unit="units",
        help="The part of the stock on hand that is promised to customers.")
    unusable: Field[float | None] = Field(
        "Unusable", number, "item", unit="units",
        help="The part of the stock on hand that is damaged, blocked or expired.")
    on_order: Field[float | None] = Field(
        "On order", number, "item", unit="units", help="Ordered and not yet received.")
    backlog: Field[float | None] = Field(
        "Backlog", number, "item", unit="units", help="Owed to customers.")
    last_review: Field[date | None] = Field(
        "Last review", parsing.day, "item", unit="date",
        help="When the item was last reviewed for an order.")
    status = Field(
        "Status", str, "item", default="active",
        choices={"active": "Active", "discontinued": "Discontinued"},
        help="A discontinued item is not ordered.")
    replaced_by: Field[str | None] = Field(
        "Replaced by", str.strip, "item",
        help="The code of the item that takes over this one's history, and uses up its stock.")
    shelf_life: Field[Time | None] = Field(
        "Shelf life", partial(times.time, high=10**6), "item", unit="{period}s",
        help="How long a delivery keeps, such as 5 days. No more is ordered than sells by then.")
    expected_demand: Field[float | None] = Field(
        "Expected demand", number, "item", unit="units per {period}",
        help="For a new item: what it should sell, until it has a history of its own.")
    sells_like: Field[str | None] = Field(
        "Sells like", str.strip, "item",
        help="For a new item: the code of an item whose demand it copies, until it has its own.")
    own_forecast: Field[float | None] = Field(
        "Your forecast", number, "item", unit="units per {period}",
        help="What you expect the item to sell. It replaces the forecast's level, trend and "
        "season; events still apply.")
    own_level: Field[float | None] = Field(
        "Your level", number, "item", unit="units",
        help="Order up to this, whatever the plan would choose.")
    current_level: Field[float | None] = Field(
        "Current level", number, "item", unit="units",
        help="The order-up-to level that you use today.")
    current_review: Field[Time | None] = Field(
        "Current review period", times.interval, "both", unit="{period}s",
        blank="as recommended",
        help="How often you order today. The replay uses it with your current level.")
    # fmt: on

    @classmethod
    def of(cls, texts: Mapping[str, str]) -> "Values":
        return cls(with_texts({}, texts))

    @property
    def shares_space(self) -> bool:
        return "warehouse_space" in self

    @property
    def joint_target(self) -> bool:
        return "fill_rate" in self and self.fill_rate_scope == "catalogue"

    @property
    def items_interact(self) -> bool:
        """Whether an item's policy depends on the others', so that it cannot be planned alone."""
        return self.shares_space or self.shared_review or self.joint_target


FIELDS: dict[str, Field[Any]] = {n: f for n, f in vars(Values).items() if isinstance(f, Field)}
PLAN_FIELDS = tuple(field for field in FIELDS.values() if field.scope != "item")
ITEM_FIELDS = tuple(field for field in FIELDS.values() if field.scope != "plan")

TYPED_DEMAND = Field("Demand", parsing.demand, name="demand", help="Units:probability pairs.")


def with_texts(entries: Entries, texts: Mapping[str, str]) -> Entries:
    """`entries`, changed by what was typed for some fields. Empty text takes an entry away."""
    typed = {name: _read(name, text.strip()) for name, text in texts.items()}
    return {name: entry for name, entry in (entries | typed).items() if entry.text}


def item_entries(texts: Mapping[str, Mapping[str, str]]) -> ItemEntries:
    """A catalogue repeats a few texts many times, so equal ones share one entry."""
    read = cache(_read)
    return {item: {n: read(n, text) for n, text in row.items()} for item, row in texts.items()}


def _read(name: str, text: str) -> Entry:
    """A field of a later release is kept as it was saved."""
    return FIELDS[name].read(text) if name in FIELDS else Entry(text)
