"""Data: the files as read, and the selected item's demand."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import data_content, forecast_content
from stgui.charts.chart_view import ChartView
from stgui.importing import Importer
from stgui.state import State
from stgui.tabs.files_view import FilesView
from stgui.widgets.basics import column, row, tabbed
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Panel, Results
from stgui.widgets.table_view import TableView


class DataTab(QSplitter):
    def __init__(self, state: State, importer: Importer) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.files, self.demand = FilesView(state, importer), DemandPanel(state)
        self.addWidget(self.files)
        self.addWidget(self.demand)
        self.setChildrenCollapsible(False)
        self.setSizes([1000, 950])
        state.changed.connect(lambda: self.demand.setVisible(bool(state.project.codes)))


class DemandPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.history, self.histogram, self.lead_time = ChartView(), ChartView(), ChartView()
        self.statistics, self.warnings = TableView(), MessageBar(margin=4)
        self.statistics.horizontalHeader().hide()
        self.details = tabbed(
            (self.statistics, self.tr("Statistics")),
            (self.histogram, self.tr("Histogram")),
            (self.lead_time, self.tr("Lead time")),
        )
        self.lay_out(column(self.warnings, (row((self.history, 5), (self.details, 3)), 1)))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        catalogue, item = selected.catalogue, selected.item
        row = None if isinstance(selected.outcome, str) else selected.outcome
        lead_time = row and data_content.lead_time_chart(row.terms, catalogue.words)
        histogram = data_content.histogram(catalogue, item)
        history = forecast_content.sales_chart(catalogue, item, row) or histogram
        plain = row and row.why and not row.hold
        said = data_content.warnings(selected), "info" if plain else "warning"
        return history, histogram, lead_time, data_content.statistics(catalogue, item), said

    def present(self, *results: Any) -> None:
        history, histogram, lead_time, statistics, warnings = results
        self.history.show_chart(history)
        self.histogram.show_chart(histogram)
        self.lead_time.show_chart(lead_time)
        self.statistics.show_table(statistics)
        self.warnings.say(*warnings)
