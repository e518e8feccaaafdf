"""One item's page: what to do and why, with what the buyer can change about it."""

from collections.abc import Callable
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import Qt

from core.evaluation.service_curve import service_curve
from core.ordering.order_list import OrderList
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import data_content, service_content
from core.report.content import Chart, Table
from core.report.item_content import ItemPage, item_page
from stgui.charts.chart_view import ChartView
from stgui.dialogs.event import EventDialog
from stgui.dialogs.item_values import ItemValuesDialog
from stgui.exporting import Exporter
from stgui.state import State
from stgui.theme import emphasise
from stgui.widgets.basics import (
    button,
    column,
    fold_button,
    holder,
    label,
    row,
    scrolling,
    shrinking,
)
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.table_view import TableView

_CHART_HEIGHT = 190
_SIDE_BY_SIDE = 520


class ItemPanel(Panel):
    """`chosen` gives the items selected in the list, to which an edit applies."""

    def __init__(self, state: State, exporter: Exporter, chosen: Callable[[], list[str]]) -> None:
        super().__init__(state)
        self._chosen = chosen
        self.title, self.facts = shrinking(label()), label(faint=True)
        self.verdict, self.lines, self.hold = (
            label(wrap=True),
            label(wrap=True),
            MessageBar(margin=4),
        )
        self.lines.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        emphasise(self.title)
        emphasise(self.verdict, 1.1)
        self.sales, self.stock, self.details = (
            ChartView(zooms=False),
            ChartView(zooms=False),
            DetailsPanel(state),
        )
        for chart in (self.sales, self.stock):
            chart.setMinimumHeight(_CHART_HEIGHT)
        self._charts = row((self.stock, 1), (self.sales, 1))
        self.details.hide()
        self.more = fold_button(
            self.tr("Statistics, and the cost of service"), self.details.setVisible
        )

        tip = self.tr("Your own level or forecast, or any other value, for the selected items.")
        self.edit_button = button(self.tr("&Edit…"), self.edit_values, tip)
        self.event_button = button(self.tr("Add e&vent…"), self.add_event)
        self.stop_button = button("", self._toggle_stocking)
        tip = self.tr("The plan, with forecast, comparison and simulation of the selected items.")
        sheets = button(self.tr("Sheets…"), lambda: exporter.export(chosen()), tip)
        page = column(
            row((self.title, 1), self.facts),
            self.verdict,
            self.hold,
            self.lines,
            (self._charts, 1),
            self.more,
            self.details,
            spacing=5,
        )
        page.setContentsMargins(0, 0, 4, 0)
        actions = row(self.edit_button, self.event_button, self.stop_button, None, sheets)
        self._scroll = scrolling(holder(page))
        self.lay_out(column((self._scroll, 1)), actions)
        state.changed.connect(self._name_stop_button)

    def inputs(self) -> Inputs | None:
        state = self.state
        return (state.selected, state.orders) if state.selected else None

    def compute(
        self, progress: Progress, selected: SelectedItem, orders: OrderList | None
    ) -> Results:
        return (item_page(selected, orders.by_item.get(selected.item) if orders else None),)

    def present(self, page: ItemPage) -> None:
        if page.title != self.title.text():
            self._scroll.verticalScrollBar().setValue(0)
        self.title.setText(page.title)
        self.facts.setText(page.facts[:40])
        self.verdict.setText(page.verdict)
        self.hold.say(page.hold, "warning")
        self.lines.setText("\n".join(page.lines))
        for view, chart in ((self.sales, page.sales), (self.stock, page.stock)):
            view.setVisible(chart is not None)
            view.show_chart(chart)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        ways = self._charts.Direction
        wide = self.width() >= _SIDE_BY_SIDE and self.width() > self.height()
        self._charts.setDirection(ways.LeftToRight if wide else ways.TopToBottom)

    def edit_values(self) -> ItemValuesDialog:
        dialog = ItemValuesDialog(self, self.state, self._chosen())
        dialog.open()
        return dialog

    def add_event(self) -> EventDialog:
        dialog = EventDialog(self, self.state)
        dialog.open()
        return dialog

    @property
    def _stopped_stocking(self) -> bool:
        return self.state.project.values_of(self.state.item).text("status") == "discontinued"

    def _name_stop_button(self) -> None:
        self.stop_button.setText(
            self.tr("Stock again") if self._stopped_stocking else self.tr("Stop stocking")
        )

    def _toggle_stocking(self) -> None:
        status = "active" if self._stopped_stocking else "discontinued"
        self.state.edit([(item, "status", status) for item in self._chosen()])


class DetailsPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.statistics, self.charts = (
            TableView(snug=True),
            [ChartView(zooms=False) for _ in range(4)],
        )
        self.statistics.horizontalHeader().hide()
        for chart in self.charts:
            chart.setMinimumHeight(_CHART_HEIGHT)
        self.lay_out(column(self.statistics, *self.charts))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        catalogue, item, planned = selected.catalogue, selected.item, selected.row
        charts = [data_content.histogram(catalogue, item)]
        if len(planned.terms.lead_time.periods) > 1:
            charts.append(data_content.lead_time_chart(planned.terms, catalogue.words))
        if planned.mean_demand:
            curve = service_curve(catalogue, planned, progress)
            charts += service_content.service_charts(curve, planned, catalogue.words)
        return data_content.statistics(catalogue, item), charts

    def present(self, statistics: Table, charts: list[Chart]) -> None:
        self.statistics.show_table(statistics)
        for view, chart in zip_longest(self.charts, charts):
            view.setVisible(chart is not None)
            view.show_chart(chart)
