"""Orders: what to order today, by supplier."""

from typing import Any

from core.planning.plan import Plan
from core.progress import Progress
from core.report import order_content
from stgui.state import State
from stgui.theme import emphasise
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import PlanPanel, Work
from stgui.widgets.table_view import TableView

_SUPPLIERS_HEIGHT = 170


class OrdersTab(PlanPanel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.caption, self.arithmetic = label(wrap=True), label(wrap=True)
        emphasise(self.caption)
        self.table, self.suppliers = TableView(), TableView(snug=True)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.picked.connect(state.select)
        self.suppliers.setMaximumHeight(_SUPPLIERS_HEIGHT)
        tip = self.tr("Records today as the last review of the items that are due. Ctrl+Z undoes.")
        self.reviewed = button(self.tr("Mark as reviewed"), self._mark_reviewed, tip)
        top = row((self.caption, 1), self.reviewed)
        self.lay_out(column(top, (self.table, 1), self.arithmetic, self.suppliers))
        state.changed.connect(self._explain)

    def work(self, *inputs: Any) -> Work:
        plan: Plan = inputs[0]

        def work(progress: Progress) -> object:
            return order_content.order_table(plan, progress), order_content.supplier_table(plan)

        return work

    def present(self, result: Any) -> None:
        orders, suppliers = result
        self.caption.setText(orders.note)
        self.table.show_table(orders)
        self.suppliers.show_table(suppliers)
        self.suppliers.setVisible(bool(suppliers.rows))

    def _explain(self) -> None:
        plan = self.state.plan
        self.reviewed.setEnabled(plan is not None)
        row = plan.by_item.get(self.state.item) if plan else None
        said = (
            f"{row.item}: {order_content.arithmetic(row, row.order)}" if row and row.order else ""
        )
        self.arithmetic.setText(said)

    def _mark_reviewed(self) -> None:
        if plan := self.state.plan:
            due = (row for row, order in order_content.order_lines(plan) if order.due)
            self.state.edit([(row.item, "last_review", plan.today.isoformat()) for row in due])
