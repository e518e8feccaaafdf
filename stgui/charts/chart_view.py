"""A `Chart` on screen, with a read-out under the cursor. Its context menu saves it as PNG."""

import html
import re
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QAction, QPalette, QShowEvent
from PySide6.QtWidgets import QApplication, QLabel, QSizePolicy, QWidget

from core.errors import InputError
from core.report.content import Chart, Rule, Series
from core.safe_write import replacing
from stgui.charts.legend import SYMBOLS, legend_html, pen, png_bytes, shade
from stgui.dialogs import prompts
from stgui.theme import emphasise, line_colour
from stgui.widgets.basics import column, label, tooltip

_DAY_SECONDS = 86_400
_SMOOTH_POINTS = 250  # longer lines over time are drawn thinner


class _NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Ticks in full, as a planner writes them, never as 1e+06."""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        decimals = max(0, int(np.ceil(-np.log10(spacing) - 1e-9)))
        decimals += abs(round(spacing, decimals) - spacing) > 1e-3 * spacing
        return [f"{value:z,.{decimals}f}" for value in values]


class ChartView(QWidget):
    """Drag to pan and turn the wheel to zoom; a double click goes back."""

    def __init__(self, with_legend: bool = True, zooms: bool = True) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._with_legend, self._dated = with_legend, False
        self._title = label()
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        emphasise(self._title)
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._save = QAction(self.tr("Save as a picture…"), self)
        self._save.triggered.connect(self._ask_and_save)
        self._whole = QAction(self.tr("Reset the zoom"), self)
        self._whole.triggered.connect(self._reset_view)
        self.addActions([self._save, self._whole])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that the Menu key reaches it

        axes = {side: _NumberAxis(side) for side in ("left", "bottom")}
        self._view = pg.PlotWidget(enableMenu=False, axisItems=axes)
        self._view.setMinimumSize(150, 110)
        self._view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # leaves it to ours
        self._plot = self._view.getPlotItem()
        self._box = self._plot.getViewBox()
        self._box.disableAutoRange()
        self._box.setMouseEnabled(zooms, zooms)  # in a page that scrolls, the wheel is the page's
        self._drawn: list[object] = []
        self._axes_for: tuple[object, ...] = ()
        self._plot.hideButtons()
        self._plot.layout.setContentsMargins(2, 8, 12, 2)
        self._view.scene().sigMouseMoved.connect(self._point_at)
        self._view.scene().sigMouseClicked.connect(
            lambda click: self._reset_view() if click.double() else None
        )
        self.read_out = label(wrap=True)
        self.read_out.setParent(self._view)
        self.read_out.setAutoFillBackground(True)
        self.read_out.setMargin(3)
        self.read_out.hide()
        self.setLayout(column(self._title, (self._view, 1), self._legend, spacing=2))
        self.show_chart(None)

    def show_chart(self, chart: Chart | None) -> None:
        """It is drawn once it can be seen."""
        self.chart, self._waiting = chart, not self.isVisible()
        if self._waiting:
            return
        for item in self._drawn:
            self._box.removeItem(item)
        self._drawn = []
        self.read_out.hide()
        self._title.setText(chart.title if chart else "")
        hint = self.tr("Right-click to save it as a picture.")
        self._title.setToolTip(tooltip(f"{chart.title}\n{hint}" if chart else ""))
        self.setAccessibleName(self._title.text())
        self._save.setEnabled(chart is not None)
        self._legend.setText(legend_html(chart) if chart and self._with_legend else "")
        self._legend.setVisible(bool(self._legend.text()))
        self._set_axes(chart)
        if chart:
            self._reset_view()
            for series in chart.series:
                self._draw(series)
            for number, rule in enumerate(chart.rules):
                self._draw_rule(rule, number, chart)

    def save_png(self, path: Path) -> None:
        """With its legend, also where that is shown elsewhere."""
        if self.chart:
            self._legend.setText(legend_html(self.chart))
        self._legend.show()
        self.read_out.hide()
        if layout := self.layout():
            layout.activate()
        picture = png_bytes(self.grab())
        self._legend.setVisible(self._with_legend and bool(self._legend.text()))
        with replacing(path) as stream:
            stream.write(picture)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_chart(self.chart)

    def showEvent(self, event: QShowEvent) -> None:
        if self._waiting:
            self.show_chart(self.chart)

    def leaveEvent(self, event: QEvent) -> None:
        self.read_out.hide()

    @property
    def _x_scale(self) -> int:
        return _DAY_SECONDS if self._dated else 1

    def _set_axes(self, chart: Chart | None) -> None:
        palette = QApplication.palette()
        ink = palette.color(QPalette.ColorRole.Text)
        labels = (chart.x_label, chart.y_label) if chart else ("", "")
        dated = bool(chart and chart.dated)
        if (labels, ink, dated) == self._axes_for:
            return
        self._axes_for = (labels, ink, dated)
        if dated != self._dated:
            self._dated = dated
            bottom = pg.DateAxisItem(utcOffset=0) if dated else _NumberAxis("bottom")
            self._plot.setAxisItems({"bottom": bottom})
        self._view.setBackground(palette.color(QPalette.ColorRole.Base))
        for side, text in zip(("bottom", "left"), labels, strict=True):
            axis = self._plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
            axis.setTextPen(ink)
            axis.setStyle(maxTickLevel=1, showValues=chart is not None)
            axis.setGrid(35)
            axis.setLabel(html.escape(text), color=ink.name())

    def _add(self, item: object) -> None:
        self._box.addItem(item, ignoreBounds=True)
        self._drawn.append(item)

    def _draw(self, series: Series) -> None:
        x, y, colour = series.x * self._x_scale, series.y, line_colour(series.look)
        if series.shape == "bars":
            width = 0.85 * (float(np.diff(x).min()) if len(x) > 1 else 1)
            drawn = y > 0
            look = {"brush": shade(series), "pen": pg.mkPen(shade(series))}
            if drawn.any():
                self._add(pg.BarGraphItem(x=x[drawn], height=y[drawn], width=width, **look))
        elif series.shape == "area":
            self._add(pg.PlotCurveItem(x, y, fillLevel=series.base, brush=shade(series), pen=None))
        elif series.shape == "band":
            edges = (pg.PlotCurveItem(x, edge) for edge in (y, series.base))
            self._add(pg.FillBetweenItem(*edges, brush=shade(series)))
        elif series.shape != "points":
            smooth = len(x) <= _SMOOTH_POINTS or not self._dated
            line = pen(series, (2 if smooth else 1.4) * self.devicePixelRatioF())
            y_or_gap = np.where(np.isfinite(y), y, np.nan)
            self._add(pg.PlotCurveItem(x, y_or_gap, pen=line, antialias=True, connect="finite"))
        if series.shape in ("points", "marked line"):
            size = 6 if series.shape == "marked line" else 8 if series.name else 11
            look = {"symbol": SYMBOLS[series.look], "size": size, "pen": colour, "brush": colour}
            self._add(pg.ScatterPlotItem(x, y, **look))
        if series.error is not None:
            self._add(pg.ErrorBarItem(x=x, y=y, height=2 * series.error, pen=pg.mkPen(colour)))

    def _draw_rule(self, rule: Rule, number: int, chart: Chart) -> None:
        palette, upright = QApplication.palette(), rule.axis == "x"
        ink = palette.color(QPalette.ColorRole.Text)
        look: dict[str, object] = {"position": 0.02, "color": ink, "anchors": [(0, 1), (0, 0)]}
        look["fill"] = palette.color(QPalette.ColorRole.Base)
        if upright:  # each label on a line of its own, and on the side that has room for it
            side = (int(rule.value > sum(chart.x_extent) / 2), -(number % 3))
            look |= {"position": 1, "anchors": [side, side]}
        line = pg.InfiniteLine(
            rule.value * (self._x_scale if upright else 1),
            angle=90 * upright,
            pen=pg.mkPen(ink, style=Qt.PenStyle.DashLine),
            label=rule.label.replace("{", "{{").replace("}", "}}"),
            labelOpts=look,
        )
        self._add(line)

    def _reset_view(self) -> None:
        if self.chart:
            left, right = (end * self._x_scale for end in self.chart.x_extent)
            low, high = self.chart.y_range
            room = 0.04 * (high - low)
            self._box.setRange(xRange=(left, right), yRange=(low - room, high + room), padding=0.02)

    def _point_at(self, place: QPointF) -> None:
        area = self._box.sceneBoundingRect()
        self.read_out.setVisible(self.chart is not None and area.contains(place))
        if self.chart and area.contains(place):
            x = self._box.mapSceneToView(place).x() / self._x_scale
            self.read_out.setText(self.chart.read_out(x))
            width = int(area.width()) - 8
            width = min(width, self.fontMetrics().horizontalAdvance(self.read_out.text()) + 12)
            height = self.read_out.heightForWidth(width)
            self.read_out.setGeometry(int(area.left()) + 4, int(area.top()), width, height)

    def _ask_and_save(self) -> None:
        name = re.sub(r"[^\w ]+", " ", self._title.text()).strip() + ".png"
        if path := prompts.file_to_save(self, self.tr("Save the plot"), name, self.tr("Picture")):
            window = prompts.main_window(self)
            try:
                self.save_png(path)
                window.tell_saved(path)
            except InputError as error:
                window.tell_error(error)
