"""What a check found: its verdict in words, then its charts and its table."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QWidget

from core.report.content import Chart, Table
from core.report.verdicts import Drawn
from stgui.charts.chart_view import ChartView
from stgui.charts.legend import legend_html, unbroken
from stgui.theme import emphasise
from stgui.widgets.basics import column, holder, label, row, scrolling
from stgui.widgets.table_view import TableView

_NARROWEST_CHART = 340  # beside a table


class FindingView(QWidget):
    """Several charts share one legend. What the window has no room for scrolls.

    A table that may stand `beside` its chart does so where there is room.
    """

    def __init__(self, charts: int = 1, beside: bool = False) -> None:
        super().__init__()
        self.headline, self.detail = label(wrap=True), label(wrap=True)
        emphasise(self.headline, 1.1)
        self.footnote = label(wrap=True, faint=True)
        for words in (self.headline, self.detail):
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.charts = [ChartView(with_legend=charts == 1) for _ in range(charts)]
        self.table, self._beside = TableView(snug=bool(charts)), beside
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        plots = row(*((view, 1) for view in self.charts))
        self._plots = holder(column((plots, 1), self._legend, spacing=2))
        self._middle = column((self._plots, 1), self.table, spacing=4)
        self._page = column(self.headline, self.detail, self._middle, self.footnote, spacing=4)
        self._page.addStretch(0)  # takes the room that no chart does
        page = holder(self._page)
        self.area = scrolling(page)
        for ground in (page, self.area.viewport()):  # the tab's own colour shows through
            ground.setAutoFillBackground(False)
        self.setLayout(column(self.area))
        self.show_finding(Table("", (), ()))

    def show_finding(self, table: Table, charts: Sequence[Drawn] = (), footnote: str = "") -> None:
        """The first line of the table's note is the verdict."""
        headline, _, detail = table.note.partition("\n")
        drawn = [chart if isinstance(chart, Chart) else None for chart in charts]
        for number, view in enumerate(self.charts):
            chart = drawn[number] if drawn else None
            view.setVisible(chart is not None)
            view.show_chart(chart)
        self._plots.setVisible(any(drawn))
        self._page.setStretchFactor(self._middle, int(any(drawn) or self._fills(table)))
        self.table.show_table(table)
        self.table.setVisible(bool(table.rows))
        left_out = [reason for reason in charts if isinstance(reason, str)]
        texts = {
            self.headline: headline,
            self.detail: detail,
            self.footnote: " ".join([*left_out, footnote]).strip(),
            self._legend: self._shared_legend(drawn[-1]) if len(drawn) > 1 and drawn[-1] else "",
        }
        for place, text in texts.items():
            place.setText(text)
            place.setVisible(bool(text))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _shared_legend(self, chart: Chart) -> str:
        marks = self.tr("Large mark: best")
        return f"{legend_html(chart)} &nbsp; {unbroken(marks)}"

    def _fills(self, table: Table) -> bool:
        """A table alone takes the page, and scrolls under its own headings."""
        return not self.charts and bool(table.rows)

    def _arrange(self) -> None:
        room = self.width() - self.table.sizeHint().width()
        beside = self._beside and not self._plots.isHidden() and room >= _NARROWEST_CHART
        ways = QBoxLayout.Direction
        self._middle.setDirection(ways.LeftToRight if beside else ways.TopToBottom)
        place = Qt.AlignmentFlag.AlignTop if beside else Qt.AlignmentFlag(0)
        self._middle.setAlignment(self.table, place)
