"""The Plan tab's table, whose last columns are the items' own values and can be edited."""

import csv
import io
from contextlib import suppress
from operator import itemgetter
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView

from core.errors import InputError
from core.project.fields import FIELDS
from core.project.project import Edit
from core.report.content import Table
from core.report.plan_content import LEVEL, REVIEW
from stgui.state import State
from stgui.theme import tint
from stgui.widgets.table_model import Index, TableModel
from stgui.widgets.table_view import TableView

_Role = Qt.ItemDataRole
_ALWAYS_SHOWN = {REVIEW, LEVEL.label, "Min", "Max"}


class _PlanModel(TableModel):
    """Own values come from the project as it is now, so an edit shows before its plan does."""

    refused = Signal(str)

    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state

    def edit(self, cells: list[tuple[int, int, str]]) -> bool:
        """From (row, column, text). If one value cannot be read, none is taken."""
        edits: list[Edit] = []
        for row, column, text in cells:
            item, name = self.text(row, 0), self.table.columns[column].field
            if not name or text.strip() == self.text(row, column):
                continue
            try:
                if text.strip():
                    FIELDS[name].parse(text.strip())
            except InputError as error:
                self.refused.emit(f"{item}: {error}")
                return False
            edits.append((item, name, text.strip()))
        self.refused.emit("")
        self._state.edit(edits)
        return True

    def text(self, row: int, column: int) -> str:
        if name := self.table.columns[column].field:
            return self._state.project.values_of(super().text(row, 0)).text(name)
        return super().text(row, column)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        editable = index.isValid() and self.table.columns[index.column()].field
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.EditRole:
            return self.text(index.row(), index.column())
        if role == _Role.BackgroundRole and (name := self.table.columns[index.column()].field):
            edited = self._state.project.overrides.get(self.text(index.row(), 0), ())
            return tint("info") if name in edited else None
        return super().data(index, role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        """The row's header is its item, which so stays in view while the values scroll."""
        if orientation == Qt.Orientation.Vertical and role == _Role.DisplayRole:
            return self.text(section, 0) if section < len(self.order) else None
        return super().headerData(section, orientation, role)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        return self.edit([(index.row(), index.column(), str(value))])


class PlanTable(TableView):
    def __init__(self, state: State) -> None:
        self.values = _PlanModel(state)
        super().__init__(sortable=True, model=self.values)
        self._state, self._editing = state, False
        self._waiting: Table | None = None
        self._codes: list[object] = []
        self.horizontalHeader().sortIndicatorChanged.connect(self.scrollToTop)
        self.picked.connect(state.select)
        self.rows.modelReset.connect(self._follow)
        state.changed.connect(self._follow)
        self.set_editing(editing=False)

    def show_table(self, table: Table) -> None:
        """A new plan waits for a cell that is being typed in."""
        self._waiting = table if self.state() == QTableView.State.EditingState else None
        if self._waiting:
            return
        column = self.currentIndex().column()
        self._codes = list(map(itemgetter(0), table.rows))
        super().show_table(table)
        self._choose_columns()
        self._follow(column)

    def set_editing(self, editing: bool) -> None:
        """Show the items' own values in place of most results."""
        self._editing = editing
        behaviour = QTableView.SelectionBehavior
        self.setSelectionBehavior(behaviour.SelectItems if editing else behaviour.SelectRows)
        self.verticalHeader().setFixedWidth(self.columnWidth(0) or self.verticalHeader().width())
        self.verticalHeader().setVisible(editing)
        self._choose_columns()
        self._follow(self._first_column())
        self.horizontalScrollBar().setValue(0)

    def selected_items(self) -> list[str]:
        return [self.rows.text(row, 0) for row in self.selected()[0]] or [self._state.item]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._editing and event.matches(QKeySequence.StandardKey.Paste):
            self._paste(QApplication.clipboard().text())
        elif self._editing and event.matches(QKeySequence.StandardKey.Delete):
            self._paste("")
        else:
            super().keyPressEvent(event)

    def closeEditor(self, *details: Any) -> None:
        super().closeEditor(*details)
        if self._waiting:
            self.show_table(self._waiting)

    def _paste(self, text: str) -> None:
        """One value fills the selection; a block starts at the current cell."""
        lines = list(csv.reader(io.StringIO(text), delimiter="\t")) or [[""]]
        if len(lines) == 1 and len(lines[0]) <= 1:
            value = "".join(lines[0])
            self.values.edit([(at.row(), at.column(), value) for at in self.selectedIndexes()])
            return
        start = self.currentIndex()
        columns = range(start.column(), self.rows.columnCount())
        shown = [column for column in columns if not self.isColumnHidden(column)]
        rows = range(start.row(), self.rows.rowCount()) if start.isValid() else ()
        self.values.edit(
            [
                (row, column, cell)
                for row, line in zip(rows, lines, strict=False)
                for column, cell in zip(shown, line, strict=False)
            ]
        )

    def _choose_columns(self) -> None:
        for index, column in enumerate(self.rows.table.columns):
            shown = bool(column.field) == self._editing or column.label in _ALWAYS_SHOWN
            self.setColumnHidden(index, not shown)

    def _first_column(self) -> int:
        return next((n for n in range(self.rows.columnCount()) if not self.isColumnHidden(n)), 0)

    def _follow(self, column: int = -1) -> None:
        """Keep the selected item's row current."""
        self.viewport().update()
        current, item = self.currentIndex(), self._state.item
        if self.item_at(current.row()) == item and column in (-1, current.column()):
            return
        with suppress(ValueError):  # the item may be filtered out
            row = self.rows.order.index(self._codes.index(item))
            flag = QItemSelectionModel.SelectionFlag
            flags = flag.ClearAndSelect | (flag.NoUpdate if self._editing else flag.Rows)
            across = self.horizontalScrollBar().value()
            self.selectionModel().setCurrentIndex(
                self.rows.index(row, column if column >= 0 else self._first_column()), flags
            )
            self.horizontalScrollBar().setValue(across)
