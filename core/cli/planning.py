"""`plan`: every item of a file."""

import math
from argparse import Namespace
from pathlib import Path

from core.cli.answer import Answer, Json, quantity, solution_json
from core.cli.inputs import project_of, workbook_path
from core.errors import InputError
from core.ordering.order_list import OrderList, list_orders
from core.ordering.purchasing import purchase_orders
from core.planning.item_plan import ItemPlan
from core.planning.plan import make_plan
from core.progress import Progress
from core.project.project import SUFFIX, Project
from core.report import order_content, plan_content, service_content, space_content
from core.report.content import Table
from core.report.purchase_content import file_name
from core.wording import count_of, listing

_SUM = ("expected", "safety", "usable", "arriving", "need")


def run_plan(words: Namespace, progress: Progress) -> Answer:
    out = workbook_path(words)
    if words.item and not out:
        raise InputError("An item's sheets need a workbook to go in. Name one.", "out")
    project = project_of(words, progress)
    plan = make_plan(project, progress)
    orders = list_orders(plan, progress)
    notes = [*project.notes, *plan.notes, *order_content.shortfalls(orders)]
    if words.save_project is not None:
        _save(project, Path(words.save_project), progress)
    if out:
        from core.report.excel.workbook import export_plan

        export_plan(orders, out, words.item, progress=progress)
    if words.purchase_orders is not None:
        notes += _write_orders(orders, words.purchase_orders)
    said = [*notes, f"Saved {out}."] if out else notes
    return Answer(lambda: _plan_json(orders, notes), lambda: _tables(orders, brief=bool(out)), said)


def _save(project: Project, path: Path, progress: Progress) -> None:
    from core.project.project_file import save_project

    try:
        if path.suffix.lower() != SUFFIX:
            raise InputError(f"'{path}' does not end in {SUFFIX}. Name a project file.")
        save_project(project, path, progress)
    except InputError as error:
        raise InputError(str(error), "save_project") from error


def _write_orders(orders: OrderList, name: str) -> list[str]:
    from core.report.excel.workbook import export_purchase_order

    folder, project, made = Path(name), orders.plan.catalogue.project, purchase_orders(orders)
    if not name.strip():
        raise InputError("Name a folder for the purchase orders.", "purchase_orders")
    if not orders.by_item:
        raise InputError("Purchase orders need the stock on hand. Give a stock file.", "stock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"Cannot use the folder {folder}: {error.strerror}.", "purchase_orders"
        ) from error
    for order in made:
        export_purchase_order(order, folder / f"{file_name(order)}.xlsx", project)
    written = {line.row.item for order in made for line in order.lines}
    held = [row.item for row, o in orders.lines if o.due and o.quantity and row.item not in written]
    said = f"Wrote {count_of(len(made), 'purchase order')} to {folder}."
    return [said + f" Left out, to be looked at first: {listing(held)}." * bool(held)]


def _tables(orders: OrderList, brief: bool) -> list[Table]:
    """With a workbook to hold them, the items of a long catalogue are not printed too."""
    plan, tables = orders.plan, []
    if not brief or len(plan.rows) <= 100:
        tables += [plan_content.recommendations(orders)]
        tables += [plan_content.skipped(plan)] if plan.skipped else []
    tables += [order_content.supplier_table(plan)] if plan.shared else []
    tables += [space_content.space_summary(plan, plan.split)] if plan.split else []
    tables += [service_content.pool_table(plan)] if plan.pools else []
    return [*tables, plan_content.summary(plan)]


def _plan_json(orders: OrderList, notes: list[str]) -> Json:
    plan = orders.plan
    result: Json = {
        "period": plan.catalogue.words.period,
        "items": [_item_json(row, orders) for row in plan.rows],
        "skipped": [{"item": item, "reason": reason} for item, reason in plan.skipped.items()],
        "notes": notes,
    }
    if orders.by_item:
        result["supplier_orders"] = [
            {
                "supplier": own.supplier or None,
                "order_value": own.value,
                "minimum_order_value": own.minimum or None,
                "shortfall": own.shortfall,
                "top_up": [
                    {"item": item, "quantity": quantity(more)} for item, more in own.top_up.items()
                ],
            }
            for own in orders.suppliers
        ]
    if split := plan.split:
        result |= {
            "space_price": split.price,
            "lower_bound": split.lower_bound,
            "rented_space": split.rented_space,
            "proportional_cost": split.proportional_cost,
        }
    if plan.pools:
        result["shared_targets"] = [
            {
                "abc_class": name or None,
                "target": pool.target,
                "fill_rate": pool.expected,
                "shortage_price": pool.price,
                "saving": pool.saving,
            }
            for name, pool in plan.pools.items()
        ]
    if plan.shared:
        result["suppliers"] = [
            {
                "supplier": group.supplier,
                "review_period": group.review and quantity(plan.row(group.items[0]).review_periods),
                "total_cost": group.cost,
                "separate_cost": group.separate_cost,
            }
            for group in plan.shared
        ]
    return result


def _item_json(row: ItemPlan, orders: OrderList) -> Json:
    result: Json = {
        "item": row.item,
        **solution_json(row.solution),
        "review_period": quantity(row.review_periods),
        "capacity": quantity(row.capacity) if math.isfinite(row.capacity) else None,
        "mean_demand": row.mean_demand,
        "mean_lead_time": row.terms.lead_time.mean / row.terms.scale.steps,
        "abc_class": row.abc_class,
        "pattern": row.profile.pattern,
        "forecast": row.forecast,
        "safety_stock": row.safety_stock,
        "why": row.why or None,
        "hold": orders.hold(row),
        "notes": row.notes,
    }
    if order := orders.by_item.get(row.item):
        result |= {
            "order_quantity": quantity(order.quantity),
            "due": order.due,
            "next_review": order.next_review.isoformat(),
            "run_out_risk": order.run_out_risk,
            "overflow_on_arrival": order.overflow_on_arrival,
            "state": order.state,
            "run_out_date": order.run_out_date and order.run_out_date.isoformat(),
            "days_of_cover": order.days_of_cover,
            "order_value": order.value,
            "arrives": order.arrives.isoformat(),
            "sum": {key: quantity(getattr(order.sum, key)) for key in _SUM},
        }
    return result
