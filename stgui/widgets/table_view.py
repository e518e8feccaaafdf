"""A table on screen, which copies to Excel with Ctrl+C."""

import csv
import html
import io
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QLocale, QMimeData, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QSizePolicy, QTableView

from core.report.content import Table
from stgui.widgets.table_model import TableModel

_MEASURED_ROWS = 40
_WIDEST_LETTERS, _WIDEST_IN_CROWD, _FEW_COLUMNS = 48, 30, 4
_YIELDING, _LEAST_LETTERS = "Description", 16
_STATE_LETTERS = 16
_WRAPPED_ROWS = 60
_PADDING, _BOX = 12, 22


class TableView(QTableView):
    """A `snug` view is as tall as its rows. `picked` gives the item of the row that was chosen.

    Where cells can be edited, `pasted` gives the clipboard's text and `cleared` a column's field.
    """

    picked = Signal(str)
    pasted = Signal(str)
    cleared = Signal(str)

    def __init__(
        self, *, snug: bool = False, sortable: bool = False, model: TableModel | None = None
    ) -> None:
        super().__init__()
        self.rows = model or TableModel()
        self.rows.setParent(self)
        self._snug = snug
        self._wraps = False
        self._natural: dict[int, int] = {}
        self._waiting: Callable[[], None] | None = None
        self.setModel(self.rows)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        # To draw a heading, Qt would ask every row of a selected column for its flags.
        header.setSelectionModel(QItemSelectionModel(self.rows, self))
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(sortable)
        if snug:
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            self.horizontalScrollBar().rangeChanged.connect(self.updateGeometry)

    def after_typing(self, action: Callable[[], None]) -> None:
        """At once or, if a cell is being typed in, when that ends. A later action replaces it."""
        self._waiting = action if self.state() == QTableView.State.EditingState else None
        if not self._waiting:
            action()

    def closeEditor(self, editor: Any, hint: Any) -> None:
        """Enter goes down a row, as in Excel."""
        super().closeEditor(editor, hint)
        below = self.currentIndex().siblingAtRow(self.currentIndex().row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)
        if self._waiting:
            self.after_typing(self._waiting)

    def keyboardSearch(self, text: str) -> None:
        """Typing must not jump to another item."""

    def go_to(self, number: int | None, column: int = 0) -> None:
        """Make a row of the table current, if it is shown."""
        with suppress(ValueError):
            index = self.rows.index(
                self.rows.order.index(-1 if number is None else number), max(column, 0)
            )
            if index != self.currentIndex():
                across = self.horizontalScrollBar().value()
                self.setCurrentIndex(index)
                self.horizontalScrollBar().setValue(across)

    def selected_numbers(self) -> list[int]:
        """In the table, of the rows that are selected."""
        return [self.rows.order[row] for row in self.selected()[0]]

    def show_table(self, table: Table) -> None:
        """Widths and scrolling stay if the columns are the same."""
        same = table.columns == self.rows.table.columns
        across, down = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
        self.rows.set_table(table)
        self.setAccessibleName(table.title)
        header = self.horizontalHeader()
        if not same:
            header.blockSignals(True)
            header.setSortIndicator(self.rows.sorted_column, header.sortIndicatorOrder())
            header.blockSignals(False)
        prose = any(column.kind == "prose" for column in table.columns)
        small = len(table.rows) <= _WRAPPED_ROWS and len(table.columns) <= _FEW_COLUMNS
        self._wraps = prose and small
        header.setStretchLastSection(prose and not table.columns[-1].field)
        self._fit_columns(widen_only=same and not self._wraps)
        self._squeeze()
        self.setWordWrap(self._wraps)
        self._fit_rows()
        if same:
            self.horizontalScrollBar().setValue(across)
            self.verticalScrollBar().setValue(down)
        self.updateGeometry()

    def item_at(self, row: int) -> str:
        """The item code in a row, or nothing for a subtotal or a table that has no items."""
        table = self.rows.table
        labels = [column.label for column in table.columns]
        if row < 0 or "Item" not in labels or self.rows.order[row] in table.strong:
            return ""
        return self.rows.text(row, labels.index("Item"))

    def selected(self) -> tuple[list[int], list[int]]:
        """The rows and the visible columns that the selection touches."""
        selection = self.selectionModel().selection()
        parts = [selection.at(number) for number in range(selection.count())]
        rows = {row for part in parts for row in range(part.top(), part.bottom() + 1)}
        columns = {n for part in parts for n in range(part.left(), part.right() + 1)}
        return sorted(rows), [n for n in sorted(columns) if not self.isColumnHidden(n)]

    def copy(self) -> None:
        """Whole columns bring their headings. In Excel, codes stay text and figures stay exact."""
        rows, columns = self.selected()
        table, point = self.rows.table, QLocale.system().decimalPoint()
        lines: list[list[object]] = [
            [table.style(self.rows.order[row], n)[0] for n in columns] for row in rows
        ]
        if len(rows) == len(self.rows.order) > 1:
            lines.insert(0, [table.columns[n].heading for n in columns])
        text, markup = io.StringIO(), ['<meta charset="utf-8"><table>']
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        for line in lines:
            cells = [f"{c:.15g}".replace(".", point) if isinstance(c, float) else c for c in line]
            writer.writerow(cells)
            markup.append("<tr>" + "".join(map(_html_cell, line, cells)) + "</tr>")
        data = QMimeData()
        data.setText(text.getvalue())
        data.setHtml("".join(markup) + "</table>")
        QApplication.clipboard().setMimeData(data)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
            return
        current, columns = self.currentIndex(), self.rows.table.columns
        editable = [n for n, column in enumerate(columns) if column.field]
        if current.isValid() and editable:
            column = current.column() if current.column() in editable else editable[0]
            if event.matches(QKeySequence.StandardKey.Paste):
                self.pasted.emit(QApplication.clipboard().text())
                return
            if event.matches(QKeySequence.StandardKey.Delete):
                self.cleared.emit(columns[column].field)
                return
            if event.text() == " " and self.rows.ticks is not None:
                ticked = self.rows.order[current.row()] in self.rows.ticks
                self.rows.ticked.emit(self.selected_numbers(), not ticked)
                return
            if event.text().isdigit():  # anywhere in a row, a number is meant for its open cell
                self.setCurrentIndex(current.siblingAtColumn(column))
        super().keyPressEvent(event)

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        if item := self.item_at(current.row()):
            self.picked.emit(item)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()
        self._squeeze()

    def sizeHint(self) -> QSize:
        header, frame = self.horizontalHeader(), 2 * self.frameWidth()
        if not self._snug:
            return super().sizeHint()
        height = header.sizeHint().height() + self.verticalHeader().length() + frame
        if self.horizontalScrollBar().maximum():
            height += self.horizontalScrollBar().sizeHint().height()
        return QSize(header.length() + frame, height)

    def _squeeze(self) -> None:
        """A description gives way, so that the figures after it stay in sight."""
        labels = [column.label for column in self.rows.table.columns]
        if _YIELDING in labels and (index := labels.index(_YIELDING)) in self._natural:
            header, letter = self.horizontalHeader(), self.fontMetrics().averageCharWidth()
            others = sum(map(self.columnWidth, range(len(labels) - header.stretchLastSection())))
            room = self.viewport().width() - others + self.columnWidth(index)
            room -= _LEAST_LETTERS * letter * header.stretchLastSection()
            self.setColumnWidth(
                index, max(min(room, self._natural[index]), _LEAST_LETTERS * letter)
            )

    def _fit_rows(self) -> None:
        if self._wraps:
            self.resizeRowsToContents()

    def _fit_columns(self, widen_only: bool) -> None:
        table, font = self.rows.table, self.font()
        font.setBold(bool(table.strong))
        metrics, plain = QFontMetrics(font), self.fontMetrics()
        sample = range(0, len(table.rows), len(table.rows) // _MEASURED_ROWS + 1)
        for index, column in enumerate(table.columns):
            texts = sorted((table.text(row, index) for row in sample), key=len)[-3:]
            cells = max(map(metrics.horizontalAdvance, texts), default=0)
            if len(sample) < len(table.rows):
                cells += 2 * metrics.averageCharWidth()
            roomy = len(table.columns) <= _FEW_COLUMNS
            widest = metrics.averageCharWidth() * (_WIDEST_LETTERS if roomy else _WIDEST_IN_CROWD)
            widest = widest * 3 // 2 if column.kind == "prose" else widest
            widest = (
                metrics.averageCharWidth() * _STATE_LETTERS if column.label == "State" else widest
            )
            heading = max(map(plain.horizontalAdvance, self.rows.heading_lines(index)))
            width = max(min(cells, widest), heading) + _PADDING
            width += _BOX * (index == 0 and self.rows.ticks is not None)
            self.setColumnWidth(index, max(width, self.columnWidth(index) * widen_only))
            self._natural[index] = width


def _html_cell(value: object, shown: object) -> str:
    style = " style='mso-number-format:\"\\@\"'" if isinstance(value, str) else ""
    return f"<td{style}>{html.escape('' if shown is None else str(shown))}</td>"
