"""The buyer's desk: the age of the data, the tiles, and the list of items."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from core.forecast.timeline import dates_ahead
from core.model.order_up_to import OrderUpTo
from core.ordering.order_list import OrderList
from core.ordering.orders import Order
from core.planning.item_plan import ItemPlan
from core.progress import Progress, counted, silent
from core.project.entries import BLANK
from core.project.fields import STOCK_FIELDS
from core.project.project import Project
from core.project.words import Words
from core.report.content import Cell, Column, Table
from core.wording import count_of

_OLD_DAYS = 8
_URGENCY = ("out", "running out", "order", "overstocked", "ok", "not selling")
_ROUTINE = {*STOCK_FIELDS, "last_review"}


class Tile(NamedTuple):
    """`rows` are those of the list that it counts."""

    name: str
    rows: frozenset[int]
    worth: str
    help: str


@dataclass(frozen=True, eq=False)
class Desk:
    table: Table
    tiles: tuple[Tile, ...]
    rows: dict[str, int]


def money(amount: float, words: Words) -> str:
    return f"{amount:,.{0 if abs(amount) >= 100 else 2}f} {words.currency}".strip()


def data_age(project: Project, today: date) -> tuple[str, bool]:
    """'Sales to 14 Mar · stock of 16 Mar', and whether either is old."""

    def dated(day: date, allowed: float) -> tuple[str, bool]:
        old = (today - day).days > allowed
        text = f"{day.day} {day:%b}" + f" {day.year}" * (day.year != today.year)
        return text + f" ({count_of((today - day).days, 'day')} old)" * old, old

    sales, stock = ("Sales undated", False), ("no stock", False)
    if project.demand and project.span:
        last = dates_ahead(project.demand.history, 1)[0].item() - timedelta(1)
        text, old = dated(last, _OLD_DAYS + project.scale.days)
        sales = f"Sales to {text}", old
    sheets = [
        s
        for s in (project.stock, project.items)
        if s and any("on_hand" in own for own in s.values.values())
    ]
    if sheets and sheets[0].counted:
        text, old = dated(sheets[0].counted, _OLD_DAYS)
        stock = f"stock of {text}", old
    elif project.column("on_hand"):
        stock = "stock undated", False
    return f"{sales[0]} · {stock[0]}", sales[1] or stock[1]


def desk(orders: OrderList, as_before: dict[str, int], progress: Progress = silent) -> Desk:
    """The most urgent items first, but a row stays `as_before`, so as not to jump when edited."""
    plan, order_of = orders.plan, orders.by_item.get
    project, words = plan.catalogue.project, plan.words
    with_minimum = any(row.terms.policy != OrderUpTo.name for row in plan.rows)
    ranks = {state: rank for rank, state in enumerate(_URGENCY)}
    listed = sorted(plan.rows, key=lambda row: ranks[o.state] if (o := order_of(row.item)) else 9)
    listed.sort(key=lambda row: as_before.get(row.item, -1))
    span, days = ("month", 365.25 / 12) if project.period == "month" else ("week", 7)
    per_span, has_stock = days / project.scale.days, bool(orders.by_item)
    columns = {
        Column("Item"): True,
        Column("Description"): any(row.terms.description for row in listed),
        Column("State"): True,
        Column("Sells", "exact", f"a {span}", "The demand expected."): True,
        Column("On hand", "exact", help="Type or paste a count.", field="on_hand"): True,
        Column("Cover", "exact", "days", "How long the usable stock lasts."): has_stock,
        Column("Order", "exact", help="What is to be ordered today."): has_stock,
        Column("Value", "exact", words.currency, "Of that order."): has_stock
        and bool(plan.catalogue.unit_costs),
        Column("Every", "exact", f"{words.step}s", "How often to order (T)."): len(
            set(map(plan.listed_review, listed))
        )
        > 1
        or "review_period" not in project.settings,
        Column(
            "Min", "exact", help="Order when on hand and on order is down to this (s)."
        ): with_minimum,
        Column(
            "Up to", "exact", help="The level of on hand and on order to order up to (S)."
        ): True,
    }
    on_hand = project.column("on_hand")

    def cells(row: ItemPlan) -> tuple[Cell, ...]:
        order, measures, sells = order_of(row.item), row.measures, row.mean_demand * per_span
        said: list[str] = [order.state if order else "" if row.mean_demand else "not selling"]
        said += ["check"] * bool(orders.hold(row))
        said += ["edited"] * bool(project.overrides.get(row.item, {}).keys() - _ROUTINE)
        return (
            row.item,
            row.terms.description,
            ", ".join(filter(None, said)),
            round(sells, 0 if sells >= 10 else 1),
            on_hand.get(row.item, BLANK).value,
            None if not order or order.days_of_cover is None else float(round(order.days_of_cover)),
            (order.due and order.quantity) or None if order else None,
            (order.due and order.value and float(round(order.value))) or None if order else None,
            plan.listed_review(row),
            measures.reorder_point if measures.has_minimum else None,
            measures.order_up_to,
        )

    rows = [cells(row) for row in counted(listed, "Listing", progress)]
    rows += [
        (item, "", "not planned", None, on_hand.get(item, BLANK).value, *[None] * 6)
        for item in plan.skipped
    ]
    kept = [number for number, shown in enumerate(columns.values()) if shown]
    table = Table(
        "Plan",
        tuple(column for column, shown in columns.items() if shown),
        [tuple([row[number] for number in kept]) for row in counted(rows, "Listing", progress)],
    )
    numbers = {str(row[0]): number for number, row in enumerate(rows)}
    return Desk(table.prepared(), _tiles(orders, numbers, progress), numbers)


def _tiles(orders: OrderList, numbers: dict[str, int], progress: Progress) -> tuple[Tile, ...]:
    plan, lines = orders.plan, orders.lines

    def tile(
        name: str, fits: Callable[[Order], object], units: Callable[[Order], float], help: str
    ) -> Tile:
        progress("Listing", 0, 0)
        own = [(row, order) for row, order in lines if fits(order)]
        if plan.catalogue.unit_costs or plan.catalogue.settings.unit_cost:
            value = sum((row.terms.unit_cost or 0) * units(order) for row, order in own)
            worth = f"worth {money(value, plan.words)}"
        else:
            worth = f"of {count_of(round(sum(units(order) for _, order in own)), 'unit')}"
        worth = {"Overstocked": "excess ", "Not selling": "stock "}.get(name, "orders ") + worth
        return Tile(
            name, frozenset(numbers[row.item] for row, _ in own), worth if own else "", help
        )

    def to_order(order: Order) -> float:
        return order.quantity * order.due

    doubtful = [*(row.item for row in plan.rows if orders.hold(row)), *plan.skipped]
    check = Tile(
        "To check", frozenset(map(numbers.__getitem__, doubtful)), "", "Held, or not planned."
    )
    if not lines:
        return (check,)
    return (
        tile(
            "Out",
            lambda o: o.state == "out",
            to_order,
            "Nothing usable is left.",
        ),
        tile(
            "Running out",
            lambda o: o.state == "running out",
            to_order,
            "Likely to run out before a new order can come.",
        ),
        tile("To order", to_order, to_order, "All that is to be ordered today."),
        tile(
            "Overstocked",
            lambda o: o.state == "overstocked",
            lambda o: o.excess,
            "Over twice the level.",
        ),
        tile(
            "Not selling",
            lambda o: o.state == "not selling",
            lambda o: max(o.sum.usable, 0),
            "Stopped, discontinued or replaced.",
        ),
        check,
    )
