"""The plan as a whole: its totals and notes, its warehouse, and what an update changed."""

from core.errors import InputError
from core.ordering.order_list import OrderList
from core.planning.changes import Change
from core.progress import Progress
from core.project.words import Words
from core.report import plan_content, service_content, space_content
from core.report.content import Chart, Table, text_table
from stgui.charts.chart_view import ChartView
from stgui.state import State
from stgui.widgets.basics import column, row
from stgui.widgets.panel import Inputs, Panel, PlanPanel, Results
from stgui.widgets.table_view import TableView


class SummaryPanel(PlanPanel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.totals, self.notes, self.chart = TableView(), TableView(), ChartView()
        self.totals.horizontalHeader().hide()
        self.lay_out(row((self.totals, 2), (column((self.notes, 1), (self.chart, 1)), 3)))

    def compute(self, progress: Progress, orders: OrderList) -> Results:
        plan = orders.plan
        notes = text_table("", self.tr("About this plan"), plan.notes)
        return (
            plan_content.summary(plan),
            notes,
            service_content.pool_chart(plan) if plan.pools else None,
        )

    def present(self, totals: Table, notes: Table, chart: Chart | None) -> None:
        self.totals.show_table(totals)
        self.notes.show_table(notes)
        self.chart.setVisible(chart is not None)
        self.chart.show_chart(chart)


class ChangesPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.table = TableView(sortable=True)
        self.table.picked.connect(state.select)
        self.lay_out(column(self.table))

    def inputs(self) -> Inputs | None:
        return (self.state.changes, self.state.words) if self.state.changes else None

    def compute(self, progress: Progress, changes: list[Change], words: Words) -> Results:
        return (plan_content.changes_table(changes, words),)

    def present(self, table: Table) -> None:
        self.table.show_table(table)


class SpacePanel(PlanPanel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.summary, self.chart = TableView(), ChartView()
        self.items = TableView(sortable=True)
        self.summary.horizontalHeader().hide()
        self.items.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        self.items.picked.connect(state.select)
        self.lay_out(column((row((self.summary, 1), (self.chart, 1)), 3), (self.items, 2)))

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
