"""Follow a change of stock or of open orders without planning the catalogue again."""

from copy import copy
from dataclasses import fields, replace
from datetime import date

from core.ordering.order_list import OrderList
from core.ordering.orders import order_for
from core.ordering.supply import Stockroom
from core.planning.catalogue import Catalogue
from core.planning.terms import Terms
from core.progress import Progress, counted, silent
from core.project.fields import STOCK_FIELDS
from core.project.project import Project

_FOR_PAPERWORK = {"draft", "orders_made"}
_FOR_ORDERS = {"placed", "open_orders", "overrides"}
_ORDER_FIELDS = {*STOCK_FIELDS, "last_review"}


def differences(old: Project, new: Project) -> set[str]:
    """The parts of a project that differ, and that a plan or its orders rest on."""
    changed = {f.name for f in fields(old) if getattr(old, f.name) is not getattr(new, f.name)}
    before, after = (project.settings.own | {"company": None} for project in (old, new))
    return changed - _FOR_PAPERWORK - ({"settings"} if before == after else set())


def may_restock(orders: OrderList, project: Project) -> bool:
    catalogue = orders.plan.catalogue
    same_day = catalogue.today == (catalogue.settings.today or date.today())
    return same_day and differences(catalogue.project, project) <= _FOR_ORDERS


def restocked(orders: OrderList, project: Project, progress: Progress = silent) -> OrderList | None:
    """The orders for `project`, or None unless its policies are sure to be the same."""
    plan, old = orders.plan, orders.plan.catalogue.project
    if not may_restock(orders, project):
        return None
    touched = {line.item for line in set(old.placed) ^ set(project.placed)}
    for own in (old, project) if old.open_orders is not project.open_orders else ():
        touched |= {line.item for line in own.open_orders.lines} if own.open_orders else set()
    catalogue, rows = copy(plan.catalogue), dict(plan.by_item)
    catalogue.project = project
    for item in counted(list(old.overrides | project.overrides), "Listing", progress):
        before, after = old.overrides.get(item, {}), project.overrides.get(item, {})
        names = {name for name in before | after if before.get(name) != after.get(name)}
        if names - _ORDER_FIELDS:
            return None
        if names and (row := rows.get(item)):
            terms = catalogue.terms(item)
            if terms.notes != row.terms.notes or _status(catalogue, row.item, terms) != _status(
                catalogue, row.item, row.terms
            ):
                return None
            terms = row.terms._replace(stock=terms.stock, last_review=terms.last_review)
            rows[item] = replace(row, terms=terms)
            touched.add(item)
    touched |= {new for item in touched if (new := catalogue.lives.successors.get(item))}
    plan = replace(plan, catalogue=catalogue, rows=tuple(rows.values()), by_item=rows)
    stockroom = Stockroom(plan)
    found = {
        item: order_for(catalogue, stockroom, rows[item], for_desk=True)
        if item in touched
        else orders.by_item.get(item)
        for item in counted(list(rows), "Listing", progress)
    }
    return OrderList(plan, {item: order for item, order in found.items() if order})


def _status(catalogue: Catalogue, item: str, terms: Terms) -> str:
    """Whether an item is in stock changes what its silence means."""
    forecast = catalogue.forecast
    return forecast.status(catalogue.rows[item], terms.in_stock) if forecast else ""
