"""Space: how one warehouse is split, and what more of it would be worth."""

from core.errors import InputError
from core.ordering.order_list import OrderList
from core.progress import Progress
from core.report import space_content
from core.report.content import Chart, Table
from stgui.charts.chart_view import ChartView
from stgui.state import State
from stgui.widgets.basics import column, row
from stgui.widgets.panel import PlanPanel, Results
from stgui.widgets.table_view import TableView


class SpaceTab(PlanPanel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.summary, self.chart = TableView(snug=True), ChartView()
        self.items = TableView(sortable=True)
        self.summary.horizontalHeader().hide()
        self.items.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.items.picked.connect(state.select)
        self.lay_out(column((row(column(self.summary, None), (self.chart, 1)), 1), (self.items, 1)))

    def compute(self, progress: Progress, orders: OrderList) -> Results:
        plan = orders.plan
        if plan.split is None:
            raise InputError(self.tr("No item is planned, so there is nothing to split."))
        return (
            space_content.space_summary(plan, plan.split),
            space_content.space_chart(plan, plan.split),
            space_content.space_by_item(plan, progress),
        )

    def present(self, summary: Table, chart: Chart, items: Table) -> None:
        self.summary.show_table(summary)
        self.chart.show_chart(chart)
        self.items.show_table(items)
