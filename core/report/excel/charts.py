"""Native Excel charts. Their numbers go on one last sheet."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_range_abs

from core.report.content import Chart, Series
from core.report.excel.text_width import printable

CHART_ROWS = 16
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#444444", "#E69F00")
"""Okabe and Ito's palette, which colour-blind readers can tell apart."""

_DASHES = ("solid", "dash", "dash_dot", "round_dot", "long_dash", "square_dot")
_SYMBOLS = ("circle", "square", "triangle", "diamond", "x", "plus")
_DATA = "Chart data"
_EXCEL_1970 = 25569
_MOVE_BUT_KEEP_SIZE = 2
_SIZE = {"width": 860, "height": 305}


class ChartWriter:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._columns: list[tuple[str, list[float]]] = []

    def add(self, sheet: Any, row: int, chart: Chart) -> None:
        native = self._book.add_chart({"type": "scatter", "subtype": "straight"})
        drawn = [line for series in chart.series for line in _as_lines(series)]
        for series in drawn:
            native.add_series(self._series(chart, series))
        shift = _EXCEL_1970 * chart.dated
        left, right = chart.x_extent
        bottom, top = _round_ends(*chart.y_range)
        left, right = (left + shift, right + shift) if chart.dated else _round_ends(left, right)
        for rule in chart.rules:
            ends = [rule.value, rule.value]
            x, y = (ends, [bottom, top]) if rule.axis == "x" else ([left, right], ends)
            line = {"color": "#808080", "width": 1, "dash_type": "dash"}
            ranges = {"categories": self._put(chart.x_label, x), "values": self._put(rule.label, y)}
            native.add_series(ranges | {"name": _literal(rule.label), "line": line})

        font = {"size": 9, "bold": False}
        grid = {"visible": True, "line": {"color": "#E4E4E4"}}
        axis = {"name_font": font, "label_position": "low", "major_gridlines": grid}
        x_axis = {"name": _literal(chart.x_label), "min": left, "max": right}
        x_format = "yyyy-mm-dd" if chart.dated else "General"
        native.set_x_axis(axis | x_axis | {"num_format": x_format})
        native.set_y_axis(axis | {"name": _literal(chart.y_label), "min": bottom, "max": top})
        native.set_title({"name": _literal(chart.title), "name_font": {"size": 11}})
        unnamed = [index for index, series in enumerate(drawn) if not series.name]
        native.set_legend({"position": "right", "delete_series": unnamed})
        native.set_size(_SIZE)
        placing = {"y_offset": 6, "object_position": _MOVE_BUT_KEEP_SIZE}
        sheet.insert_chart(row, 0, native, placing | {"description": printable(chart.title)})

    def finish(self) -> None:
        if not self._columns:
            return
        sheet = self._book.add_worksheet(_DATA)
        header = self._book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        sheet.set_column(0, len(self._columns), 14)
        sheet.freeze_panes(1, 0)
        for column, (name, values) in enumerate(self._columns):
            sheet.write_string(0, column, name, header)
            for row, value in enumerate(values, 1):
                if math.isfinite(value):
                    sheet.write_number(row, column, value)
        sheet.hide()

    def _series(self, chart: Chart, series: Series) -> dict[str, Any]:
        low, high = chart.x_range or (-math.inf, math.inf)
        inside = np.flatnonzero((series.x >= low) & (series.x <= high))
        name = series.name or ("Best level" if series.shape == "points" else "Low")
        colour = _COLOURS[series.look]
        line = {"color": colour, "width": 1.5, "dash_type": _DASHES[series.look]}
        marker = {"type": _SYMBOLS[series.look], "size": 7 if series.shape == "points" else 4}
        paint = {"border": {"color": colour}, "fill": {"color": colour, "none": series.look > 3}}
        x = series.x[inside] + _EXCEL_1970 * chart.dated
        native = {
            "name": _literal(name),
            "categories": self._put(chart.x_label, x.tolist()),
            "values": self._put(f"{chart.title}: {name}", series.y[inside].tolist()),
            "line": {"none": True} if series.shape == "points" else line,
            "marker": {"type": "none"} if series.shape == "line" else marker | paint,
        }
        if series.error is not None:
            errors = series.error[inside].tolist()
            cells = self._put("± (95%)", errors)
            native["y_error_bars"] = {
                "type": "custom",
                "plus_values": cells,
                "minus_values": cells,
                "plus_data": errors,
                "minus_data": errors,
                "line": {"color": colour},
            }
        return native

    def _put(self, name: str, values: list[float]) -> str:
        """Queue a column of numbers, and return the formula of its cells."""
        self._columns.append((name, values))
        column = len(self._columns) - 1
        return f"='{_DATA}'!{xl_range_abs(1, column, max(len(values), 1), column)}"


def _as_lines(series: Series) -> list[Series]:
    """A scatter chart cannot shade, so a band shows as its two edges and an area not at all."""
    if series.shape != "band":
        return [] if series.shape == "area" else [series]
    edge = replace(series, shape="line", look=_DASHES.index("round_dot"))
    return [edge, replace(edge, name="", y=np.asarray(series.base))]


def _literal(text: str) -> str:
    """XlsxWriter takes a name such as 'Stock of A!B1' for a reference to a cell."""
    return printable(text.replace("!", "!\u200b"))


def _round_ends(low: float, high: float) -> tuple[float, float]:
    """The next round values outwards, so that an axis gets round ticks."""
    rough = (high - low or 1) / 8
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough)
    first, last = math.floor(round(low / step, 6)), math.ceil(round(high / step, 6))
    return round(first * step, 12), round(max(last, first + 1) * step, 12)
