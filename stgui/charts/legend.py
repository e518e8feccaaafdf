"""How each series is drawn, and a legend that wraps."""

import base64
import html

import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPixmap

from core.report.content import Chart, Series
from stgui.theme import line_colour

SYMBOLS = ("o", "s", "t1", "d", "x", "+")
_DASHES = ((), (5, 3), (6, 2, 1, 2), (1, 2), (9, 3), (3, 3))
_JOINER = "\N{WORD JOINER}"
_WIDTH, _HEIGHT, _SCALE = 28, 12, 3


def pen(series: Series, width: float) -> QPen:
    """`width` is in the pixels of the device."""
    made: QPen = pg.mkPen(line_colour(series.look), width=width, dash=_DASHES[series.look] or None)
    return made


def shade(series: Series) -> QColor:
    colour = line_colour(series.look)
    colour.setAlpha({"area": 120, "band": 60}.get(series.shape, 190))
    return colour


def legend_html(chart: Chart) -> str:
    named = [series for series in chart.series if series.name]
    entries = (
        f'<img src="data:image/png;base64,{_sample(series)}" width="{_WIDTH}" '
        f'height="{_HEIGHT}">{unbroken(" " + series.name)}'
        for series in named
    )
    return " &nbsp; ".join(entries) if len(named) > 1 else ""


def unbroken(text: str) -> str:
    """As markup that stays on one line. Qt's <nobr> breaks at hyphens."""
    return html.escape(text).replace(" ", "&nbsp;").replace("-", f"-{_JOINER}")


def png_bytes(picture: QImage | QPixmap) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _sample(series: Series) -> str:
    image = QImage(_WIDTH * _SCALE, _HEIGHT * _SCALE, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SCALE, _SCALE)
        if series.shape in ("bars", "area", "band"):
            painter.fillRect(QRectF(10, 1, _WIDTH - 12, _HEIGHT - 2), shade(series))
        if series.shape in ("line", "marked line"):
            painter.setPen(pen(series, 2 * _SCALE))
            painter.drawLine(0, _HEIGHT // 2, _WIDTH, _HEIGHT // 2)
        if series.shape in ("points", "marked line"):
            colour = line_colour(series.look)
            painter.translate(_WIDTH / 2, _HEIGHT / 2)
            drawSymbol(painter, SYMBOLS[series.look], 9, pg.mkPen(colour), pg.mkBrush(colour))
    return base64.b64encode(png_bytes(image)).decode()
