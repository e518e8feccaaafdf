"""A file's first rows, coloured by role. A role is set by pointing at a column or a row."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCursor, QPalette
from PySide6.QtWidgets import QApplication, QMenu

from core.importing.options import ReadOption
from core.project.origin import NONE, Reading
from core.report import data_content
from core.report.content import Table
from stgui.theme import line_colour
from stgui.widgets.table_model import Index, TableModel
from stgui.widgets.table_view import TableView

_Role = Qt.ItemDataRole
_LOOKS = {"item": 0, "date": 2, "quantity": 1, "site": 3}
_OTHER_LOOK, _ALPHA = 5, 50


class _PreviewModel(TableModel):
    reading: Reading | None = None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        reading = self.reading
        if not reading or role not in (_Role.BackgroundRole, _Role.ForegroundRole):
            return super().data(index, role)
        numbers = reading.preview_rows[index.row() :][:1]
        if numbers and numbers[0] in reading.preview_unused:
            faint = QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
            return faint if role == _Role.ForegroundRole else None
        if role == _Role.ForegroundRole or not (
            name := "".join(reading.roles[index.column() :][:1])
        ):
            return None
        colour = line_colour(_LOOKS.get(name, _OTHER_LOOK))
        colour.setAlpha(_ALPHA)
        return colour

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        numbers = self.reading.preview_rows if self.reading else ()
        if orientation == Qt.Orientation.Vertical and role == _Role.DisplayRole:
            return str(numbers[section]) if section < len(numbers) else ""
        return super().headerData(section, orientation, role)


class Preview(TableView):
    """`chosen` gives the options to read the file again with."""

    chosen = Signal(dict)

    def __init__(self) -> None:
        self._model = _PreviewModel()
        super().__init__(model=self._model)
        self._options: tuple[ReadOption, ...] = ()
        self.setAlternatingRowColors(False)
        self.verticalHeader().show()
        self.horizontalHeader().sectionClicked.connect(lambda n: self._pop_up(self.column_menu(n)))
        self.verticalHeader().sectionClicked.connect(lambda n: self._pop_up(self.row_menu(n)))

    def show_reading(self, reading: Reading | None, options: tuple[ReadOption, ...]) -> None:
        self._model.reading, self._options = reading, options
        self.show_table(data_content.preview(reading) if reading else Table("", (), ()))

    def column_menu(self, number: int) -> QMenu:
        """A column that is given a role gives up the one that it had."""
        reading, menu = self._model.reading, QMenu(self)
        assert reading
        header = reading.headers[number]
        columns = [option for option in self._options if option.kind == "column"]
        had = {o.name: "" for o in columns if reading.chosen.get(o.name) == header}
        for option in columns:
            action = menu.addAction(option.label)
            action.setCheckable(True)
            action.setChecked(option.name in had)
            action.triggered.connect(
                lambda _, name=option.name: self.chosen.emit(had | {name: header})
            )
        if had and all(NONE in dict(o.choices) for o in columns if o.name in had):
            unread = menu.addAction(self.tr("Do not read it"))
            unread.triggered.connect(lambda: self.chosen.emit(dict.fromkeys(had, NONE)))
        return menu

    def row_menu(self, number: int) -> QMenu:
        reading, menu = self._model.reading, QMenu(self)
        for row in reading.preview_rows[number : number + 1] if reading else ():
            action = menu.addAction(self.tr("Row {} holds the headers").format(row))
            action.triggered.connect(lambda _, row=row: self.chosen.emit({"header_row": str(row)}))
        return menu

    def _pop_up(self, menu: QMenu) -> None:
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(QCursor.pos())
