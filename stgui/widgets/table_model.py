"""A `Table` as a Qt model that sorts and filters."""

from collections.abc import Container
from operator import itemgetter
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from core.report.content import Table
from stgui.jobs import Drawing
from stgui.theme import tint
from stgui.widgets.basics import tooltip

Index = QModelIndex | QPersistentModelIndex

_Role = Qt.ItemDataRole
_DISPLAY, _FONT = int(_Role.DisplayRole), int(_Role.FontRole)
_ALIGNMENT = int(_Role.TextAlignmentRole)
_BACKGROUND, _TOOLTIP = int(_Role.BackgroundRole), int(_Role.ToolTipRole)
_EDIT, _TICK = int(_Role.EditRole), int(_Role.CheckStateRole)
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_WIDE_TABLE, _LONG_LABEL = 9, 10
_EMPTY = frozenset({None, ""})
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    """`order` holds the numbers of the table's rows as they are shown.

    The model changes nothing itself: `edited` gives a row's number, the column's field and the
    text, and `ticked` rows' numbers and their new state. Rows have boxes once `ticks` is set.
    """

    edited = Signal(int, str, str)
    ticked = Signal(list, bool)

    def __init__(self) -> None:
        super().__init__()
        self.table = Table("", (), ())
        self.order: list[int] = []
        self.ticks: Container[int] | None = None
        self.only: Container[int] | None = None
        self._wanted = ""
        self._sorted_by: tuple[str, bool] | None = None
        self._bold = QFont()
        self._bold.setBold(True)

    def set_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        self._arrange()
        self.endResetModel()

    def search(self, text: str) -> None:
        self._wanted = text.strip().casefold()
        self.set_table(self.table)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        before, self._sorted_by = self._sorted_by, None
        if 0 <= column < len(self.table.columns):
            heading = self.table.columns[column].heading
            self._sorted_by = (heading, order == Qt.SortOrder.DescendingOrder)
        if self._sorted_by != before:  # Qt asks twice for one click
            self.set_table(self.table)

    @property
    def sorted_column(self) -> int:
        headings = [column.heading for column in self.table.columns]
        heading = self._sorted_by[0] if self._sorted_by else None
        return headings.index(heading) if heading in headings else -1

    def text(self, row: int, column: int) -> str:
        return self.table.text(self.order[row], column)

    def heading_lines(self, index: int) -> list[str]:
        """In a wide table a long label takes two lines. The unit always has one of its own."""
        column = self.table.columns[index]
        words, lines = column.label.split(), [column.label]
        if len(self.table.columns) > _WIDE_TABLE and len(column.label) > _LONG_LABEL:
            splits = ([" ".join(words[:n]), " ".join(words[n:])] for n in range(1, len(words)))
            lines = min(splits, key=lambda pair: max(map(len, pair)), default=lines)
        return [*lines, column.unit] if column.unit else lines

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if index.isValid() and self.table.columns[index.column()].field:
            return flags | Qt.ItemFlag.ItemIsEditable
        has_box = self.ticks is not None and index.column() == 0
        return flags | Qt.ItemFlag.ItemIsUserCheckable if has_box else flags

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        row = self.order[index.row()]
        if role == _TICK:
            self.ticked.emit([row], Qt.CheckState(value) == Qt.CheckState.Checked)
        elif (text := str(value).strip()) != self.data(index, _EDIT):
            self.edited.emit(row, self.table.columns[index.column()].field, text)
        return True

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        Drawing.goes_on()
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _ALIGNMENT:
            return _LEFT if self.table.columns[index.column()].worded else _RIGHT
        if role in (_FONT, _BACKGROUND) and self.order[index.row()] in self.table.strong:
            return self._bold if role == _FONT else tint("info")
        if role == _BACKGROUND:
            return tint("info") if self.table.columns[index.column()].field else None
        if role == _EDIT:
            return self.text(index.row(), index.column()).replace(",", "")
        if role == _TICK and self.ticks is not None and index.column() == 0:
            ticked = self.order[index.row()] in self.ticks
            return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        if role == _TOOLTIP and len(text := self.text(index.row(), index.column())) > 20:
            return tooltip(text)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        Drawing.goes_on()
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == _DISPLAY:
            return "\n".join(self.heading_lines(section))
        if role == _ALIGNMENT:
            return _LEFT if column.worded else _RIGHT
        return tooltip(column.help) if role == _TOOLTIP else None

    def _arrange(self) -> None:
        """Empty cells go last, whichever way the column is sorted."""
        rows, column = self.table.rows, self.sorted_column
        self.order = list(range(len(rows)))
        if self._wanted:
            self.order = [n for n, words in enumerate(self.table.words) if self._wanted in words]
        if self.only is not None:
            self.order = [n for n in self.order if n in self.only]
        if self._sorted_by is None or column < 0 or self.table.strong:
            return
        cells: list[Any] = list(map(itemgetter(column), rows))
        kinds, descending = set(map(type, cells)), self._sorted_by[1]
        if kinds <= {int, float, type(None)}:
            figures = np.array(cells, dtype=float)[self.order]  # None becomes NaN, which goes last
            places = np.argsort(-figures if descending else figures, kind="stable")
            self.order = np.array(self.order, dtype=int)[places].tolist()
            return
        empty = [n for n in self.order if cells[n] in _EMPTY]
        filled = [n for n in self.order if cells[n] not in _EMPTY] if empty else self.order
        if kinds == {str}:
            cells = list(map(str.casefold, cells))
        elif str in kinds:
            cells = [str(cell).casefold() for cell in cells]
        self.order = sorted(filled, key=cells.__getitem__, reverse=descending) + empty
