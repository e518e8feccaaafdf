"""Today's orders for a whole plan."""

from dataclasses import dataclass
from functools import cached_property

from core.ordering.orders import Order, order_for
from core.ordering.suppliers import SupplierOrder, supplier_orders
from core.ordering.supply import Stockroom
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.progress import Progress, counted, silent


@dataclass(frozen=True, eq=False)
class OrderList:
    """An order for each item of `plan` whose stock is known."""

    plan: Plan
    by_item: dict[str, Order]

    @property
    def lines(self) -> list[tuple[ItemPlan, Order]]:
        return [(self.plan.by_item[item], order) for item, order in self.by_item.items()]

    @cached_property
    def suppliers(self) -> list[SupplierOrder]:
        return supplier_orders(self.lines)

    def hold(self, row: ItemPlan) -> str | None:
        """All that a person should look at before the item is ordered."""
        order = self.by_item.get(row.item)
        return (
            " ".join((*order.holds, row.hold or "")).strip() if order and order.holds else row.hold
        )


def list_orders(plan: Plan, progress: Progress = silent, for_desk: bool = False) -> OrderList:
    stockroom = Stockroom(plan)
    orders = {
        row.item: order
        for row in counted(plan.rows, "Listing", progress)
        if (order := order_for(plan.catalogue, stockroom, row, for_desk))
    }
    return OrderList(plan, orders)
