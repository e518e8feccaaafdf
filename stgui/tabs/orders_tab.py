"""Orders: what to order today, by supplier."""

from core.ordering.order_list import OrderList
from core.progress import Progress
from core.report import order_content
from core.report.content import Table
from stgui.exporting import Exporter
from stgui.state import State
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import PlanPanel, Results
from stgui.widgets.table_view import TableView

_SUPPLIERS_HEIGHT = 170


class OrdersTab(PlanPanel):
    def __init__(self, state: State, exporter: Exporter) -> None:
        super().__init__(state)
        self.caption, self.arithmetic = label(wrap=True), label(wrap=True)
        self.table, self.suppliers = TableView(), TableView(snug=True)
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.table.picked.connect(state.select)
        self.suppliers.setMaximumHeight(_SUPPLIERS_HEIGHT)
        tip = self.tr(
            "Records today's review, and adds its quantities to what is on order. Export first."
        )
        self.ordered = button(self.tr("Mark as ordered"), self._mark_ordered, tip)
        self._export = button(self.tr("Export to Excel…"), exporter.export)
        top = row((self.caption, 1), self._export, self.ordered)
        self.lay_out(column(top, (self.table, 1), self.arithmetic, self.suppliers))
        state.changed.connect(self._explain)

    def compute(self, progress: Progress, orders: OrderList) -> Results:
        table = order_content.order_table(orders, progress)
        return table, order_content.supplier_table(orders.plan)

    def present(self, orders: Table, suppliers: Table) -> None:
        self.caption.setText(orders.note)
        self.table.show_table(orders)
        self.suppliers.show_table(suppliers)
        self.suppliers.setVisible(bool(suppliers.rows))

    def _explain(self) -> None:
        orders, item, said = self.state.orders, self.state.item, ""
        self.ordered.setEnabled(orders is not None)
        self._export.setEnabled(orders is not None)
        if orders and (order := orders.by_item.get(item)):
            said = f"{item}: {order_content.arithmetic(orders.plan.row(item), order)}"
        self.arithmetic.setText(said)

    def _mark_ordered(self) -> None:
        if orders := self.state.orders:
            self.state.edit(orders.as_ordered())
