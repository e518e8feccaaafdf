"""One item's page: what to do, and the stock ahead."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.ordering.orders import Order
from core.ordering.projection import Change, Path, moved
from core.ordering.schedule import Calendar
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.planning.selected_item import SelectedItem
from core.project.fields import FIELDS
from core.report.content import Chart, Rule, Series
from core.report.data_content import histogram
from core.report.forecast_content import sales_chart
from core.report.order_content import arithmetic
from core.report.plan_content import sentence
from core.wording import exact

_SOON_DAYS = 365
_CYCLES_SHOWN = 1.4


@dataclass(frozen=True, eq=False)
class ItemPage:
    title: str
    facts: str
    verdict: str
    hold: str = ""
    lines: tuple[str, ...] = ()
    sales: Chart | None = None
    stock: Chart | None = None


def item_page(selected: SelectedItem, order: Order | None) -> ItemPage:
    catalogue, item, row = selected.catalogue, selected.item, selected.outcome
    values = catalogue.project.values_of(item)
    title = f"{item}  {values.text('description')}".strip()
    if isinstance(row, str):
        sales = sales_chart(catalogue, item, None) if item in catalogue.rows else None
        return ItemPage(title, values.text("supplier"), "Not planned.", hold=row, sales=sales)
    typed = catalogue.project.overrides.get(item, {})
    edits = ", ".join(
        f"{FIELDS[n].label.lower()} {e.text}" for n, e in typed.items() if n != "last_review"
    )
    rule = sentence(row, catalogue.words, with_parts=order is None)
    lines = (
        arithmetic(row, order) if order else "",
        rule if order else "",
        " ".join((row.why, *row.notes)).strip(),
        edits and f"Entered here: {edits}.",
    )
    return ItemPage(
        title=title,
        facts=" · ".join(filter(None, (row.terms.supplier, f"class {row.abc_class}"))),
        verdict=verdict(row, order, catalogue) if order else rule,
        hold=" ".join((*(order.holds if order else ()), row.hold or "")).strip(),
        lines=tuple(filter(None, lines)),
        sales=sales_chart(catalogue, item, row) or histogram(catalogue, item),
        stock=stock_chart(catalogue, row, order) if order and row.mean_demand else None,
    )


def verdict(row: ItemPlan, order: Order, catalogue: Catalogue) -> str:
    day = order.run_out_date
    soon = day and (day - catalogue.today).days < _SOON_DAYS
    when = f"about {day.day} {day:%B}" if day and soon else ""
    if order.state == "not selling":
        left = order.sum.usable
        return "Not selling" + (f", with {exact(left)} in stock." if left > 0 else ".")
    to_do = f"Order {exact(order.quantity)} today." if order.due and order.quantity else ""
    comes = f"{order.arrives.day} {order.arrives:%B}"
    if order.state == "out":
        return f"Out of stock. {to_do and f'{to_do} It should come on {comes}.'}".strip()
    if order.state == "running out" and day and day < order.arrives:
        return f"{to_do or 'No order today.'} You run out {when}, before a new order can come."
    if to_do:
        return to_do + f" Without it you run out {when}." * bool(when)
    if order.state == "overstocked":
        lasts = f"until {when}" if when else "over a year"
        return f"Overstocked by {exact(round(order.excess))}. Stock lasts {lasts}."
    later = "" if order.due else f" Next review {order.next_review.day} {order.next_review:%B}."
    return f"No order today.{later}" + f" Stock lasts until {when}." * bool(
        when and row.measures.order_up_to
    )


def stock_chart(catalogue: Catalogue, row: ItemPlan, order: Order) -> Chart:
    """Until a little after the next review's order could come."""
    terms, lead = row.terms, row.terms.lead_time.mean
    calendar = Calendar(catalogue.history, catalogue.today, terms.scale.on_days)
    path, supply = Path.of(catalogue, row.item, terms), order.holdings.supply.dated(lead)
    cycle = max(calendar.steps_until(order.sum.until), lead + row.measures.review_period)
    until = max(_CYCLES_SHOWN * cycle, 14 / calendar.days_in(1))
    today = float(np.datetime64(catalogue.today, "D").astype(np.int64))

    def line(name: str, changes: tuple[Change, ...], look: int) -> Series:
        times, stock = path.stock(replace(supply, changes=changes), until, terms.lost)
        return Series(name, today + times * calendar.days_in(1), stock, look=look)

    series = [line("Stock", supply.changes, 0)]
    if order.due and order.quantity:
        arrival = Change(moved(lead, supply.closed), order.quantity, "order")
        with_order = line("With today's order", tuple(sorted((*supply.changes, arrival))), 0)
        series = [with_order, replace(series[0], name="Without", look=1)]
    rules = [Rule("", "y", 0.0)]
    if math.isfinite(row.capacity) and row.capacity <= 2 * series[0].y.max():
        rules.append(Rule("Own space", "y", row.capacity))
    return Chart("Stock ahead", "", "units", tuple(series), rules=tuple(rules), dated=True)
