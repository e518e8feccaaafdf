"""Today's orders for a whole plan."""

from dataclasses import dataclass

from core.ordering.orders import Order, order_for
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.progress import Progress, counted, silent
from core.project.project import Edit


@dataclass(frozen=True, eq=False)
class OrderList:
    """An order for each item of `plan` whose stock is known."""

    plan: Plan
    by_item: dict[str, Order]

    @property
    def lines(self) -> list[tuple[ItemPlan, Order]]:
        return [(self.plan.by_item[item], order) for item, order in self.by_item.items()]

    def as_ordered(self) -> list[Edit]:
        """Edits that record today's review, and put its quantities on order."""
        edits = []
        for item, order in self.by_item.items():
            if order.due:
                edits.append((item, "last_review", self.plan.catalogue.today.isoformat()))
            if order.due and order.quantity:
                edits.append((item, "on_order", f"{order.stock.on_order + order.quantity:.12g}"))
        return edits


def list_orders(plan: Plan, progress: Progress = silent) -> OrderList:
    orders = {
        row.item: order_for(plan.catalogue, row, stock)
        for row in counted(plan.rows, "Listing", progress)
        if (stock := row.terms.stock)
    }
    return OrderList(plan, orders)
