"""Plan: totals, a row for each item, and the selected one in a plain sentence."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from core.evaluation.service_curve import service_curve
from core.ordering.order_list import OrderList
from core.planning.changes import Change
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import forecast_content, plan_content, service_content
from core.report.content import Chart, text_table
from stgui.charts.chart_view import ChartView
from stgui.exporting import Exporter
from stgui.state import State
from stgui.tabs.plan_table import PlanTable
from stgui.theme import emphasise
from stgui.widgets.basics import button, column, holder, label, row, tabbed, tooltip
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.table_view import TableView

_HEADLINES = 5
_MOST_DETAILED = 20


class PlanTab(QWidget):
    def __init__(self, state: State, exporter: Exporter) -> None:
        super().__init__()
        self._state = state
        self.results = ResultsPanel(state)
        self.sentence, self.remarks = label(wrap=True), label(wrap=True)
        emphasise(self.sentence, 1.12)
        self.remarks.setMinimumHeight(self.fontMetrics().lineSpacing())
        self.details = QCheckBox(self.tr("with sheets for the selected items"))
        tip = self.tr("Adds the forecast, the comparison and the simulation for up to {} items.")
        self.details.setToolTip(tooltip(tip.format(_MOST_DETAILED)))
        self.export_button = button(self.tr("E&xport to Excel…"), exporter.export)
        emphasise(self.export_button)
        exporter.details = self._detailed_items
        words = column(self.sentence, self.remarks)
        foot = row((words, 1), column(self.export_button, self.details), margin=6)
        self.setLayout(column((self.results, 1), foot))
        self.setFocusProxy(self.results.table)
        state.changed.connect(self._sync)

    def _detailed_items(self) -> list[str]:
        wanted = self.details.isChecked()
        return self.results.table.selected_items()[:_MOST_DETAILED] if wanted else []

    def _sync(self) -> None:
        selected = self._state.selected
        self.export_button.setEnabled(self._state.plan is not None)
        for text in (self.sentence, self.remarks):
            text.setEnabled(selected is not None)
        if selected is None:
            return
        if isinstance(selected.outcome, str):
            self.sentence.setText(self.tr("{} is not planned.").format(selected.item))
            self.remarks.setText(selected.outcome)
        else:
            said = plan_content.sentence(selected.outcome, selected.catalogue.words)
            self.sentence.setText(f"{selected.item}: {said}")
            self.remarks.setText(forecast_content.remarks(selected.outcome))


class ResultsPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.figures = [(label(), label(faint=True)) for _ in range(_HEADLINES)]
        totals = row()
        for figure, meaning in self.figures:
            emphasise(figure, 1.5)
            totals.addLayout(column(figure, meaning, spacing=0), 1)

        self.table, self.refusal = PlanTable(state), MessageBar(margin=4)
        self.search = QLineEdit(clearButtonEnabled=True)
        self.search.setPlaceholderText(self.tr("Filter by code, description, pattern or note…"))
        self.search.setAccessibleName(self.tr("Filter"))
        self.search.textChanged.connect(self._filter)
        self.count = label(faint=True)
        self.editing = QCheckBox(self.tr("Edit item va&lues"))
        tip = self.tr(
            "Give single items their own values. Delete takes an edit back; Ctrl+Z undoes."
        )
        self.editing.setToolTip(tooltip(tip))
        self.editing.toggled.connect(self.table.set_editing)
        self.table.values.refused.connect(lambda text: self.refusal.say(text, "error"))

        self.skipped, self.notes = TableView(sortable=True), TableView()
        self.changes, self.service = TableView(sortable=True), ServicePanel(state)
        for view in (self.skipped, self.changes):
            view.picked.connect(state.select)
        top = row((self.search, 1), self.count, self.editing)
        items = column(top, self.refusal, (self.table, 1))
        items.setContentsMargins(0, 6, 0, 0)
        self.pools, self.pool_chart = TableView(snug=True), ChartView()
        self.shared_target = holder(column(self.pools, (self.pool_chart, 1), margin=6))
        self.pages = tabbed(
            (holder(items), self.tr("Items")),
            (self.service, self.tr("Cost of service")),
            (self.shared_target, self.tr("Shared target")),
        )
        for view in (self.notes, self.skipped, self.changes):
            self.pages.addTab(view, "")
        self.lay_out(column(totals, (self.pages, 1)))
        self.table.rows.modelReset.connect(self._count)
        state.opened.connect(self._reset)

    def _reset(self) -> None:
        self.search.clear()
        self.editing.setChecked(False)
        self.pages.setCurrentIndex(0)

    def _filter(self, text: str) -> None:
        self.table.rows.search(text)
        if text:
            self.table.scrollToTop()

    def _count(self) -> None:
        shown, rows = self.table.rows.rowCount(), len(self.table.rows.table.rows)
        self.count.setText(
            self.tr("{:,} of {:,} shown").format(shown, rows) if shown < rows else ""
        )

    def inputs(self) -> Inputs | None:
        return (self.state.orders, self.state.changes) if self.state.orders else None

    def compute(
        self, progress: Progress, orders: OrderList, changes: list[Change] | None
    ) -> Results:
        plan, words = orders.plan, orders.plan.catalogue.words
        table = plan_content.editable_plan(orders, progress).prepared()
        changed = None if changes is None else plan_content.changes_table(changes, words)
        notes = text_table("", self.tr("About this plan"), plan.notes)
        pools = plan.pools and (service_content.pool_table(plan), service_content.pool_chart(plan))
        return plan_content.headline(plan), table, notes, plan_content.skipped(plan), changed, pools

    def present(self, *results: Any) -> None:
        headline, table, notes, skipped, changes, pools = results
        self.pages.setTabVisible(self.pages.indexOf(self.shared_target), bool(pools))
        if pools:
            self.pools.show_table(pools[0])
            self.pool_chart.show_chart(pools[1])
        for (figure, meaning), (value, what) in zip(self.figures, headline, strict=True):
            figure.setText(value)
            meaning.setText(what)
        self.table.show_table(table)
        listed = (
            (self.notes, notes, self.tr("Notes ({:,})")),
            (self.skipped, skipped, self.tr("Not planned ({:,})")),
            (self.changes, changes, self.tr("Changed by the refresh ({:,})")),
        )
        for view, rows, title in listed:
            index = self.pages.indexOf(view)
            self.pages.setTabVisible(index, bool(rows and (rows.rows or view is self.changes)))
            if rows:
                view.show_table(rows)
                self.pages.setTabText(index, title.format(len(rows.rows)))
        if changes:
            self.pages.setCurrentWidget(self.changes)
        elif not self.pages.isTabVisible(self.pages.currentIndex()):
            self.pages.setCurrentIndex(0)


class ServicePanel(Panel):
    """Cost and stock against fill rate, for the selected item."""

    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.cost, self.stock = ChartView(), ChartView()
        self.lay_out(row(self.cost, self.stock))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        curve = service_curve(selected.catalogue, selected.row, progress)
        return service_content.service_charts(curve, selected.row, selected.catalogue.words)

    def present(self, cost: Chart, stock: Chart) -> None:
        self.cost.show_chart(cost)
        self.stock.show_chart(stock)
