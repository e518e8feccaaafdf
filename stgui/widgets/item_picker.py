"""Choose the item that every tab shows, by typing any part of its code or description."""

from operator import is_not

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView, QToolButton, QWidget

from core.progress import Progress, counted
from core.project.entries import BLANK
from stgui.state import State
from stgui.widgets.basics import label, row, tooltip


class ItemPicker(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._listed: tuple[object, ...] = ()
        self._codes: dict[str, str] = {}
        self._names = QStringListModel(self)
        self._completer = QCompleter(self._names, self)
        self._completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._completer.setMaxVisibleItems(15)
        if isinstance(popup := self._completer.popup(), QListView):
            popup.setUniformItemSizes(True)
            popup.setLayoutMode(QListView.LayoutMode.Batched)
        self._completer.activated.connect(self.choose)
        self.edit = QLineEdit()
        self.edit.setCompleter(self._completer)
        self.edit.setFixedWidth(250)
        self.edit.setPlaceholderText(self.tr("search…"))
        self.edit.setToolTip(tooltip(self.tr("Type part of an item's code or description.")))
        self.edit.returnPressed.connect(lambda: self.choose(self.edit.text()))
        self.edit.editingFinished.connect(self._show)
        name = label(self.tr("&Item"))
        name.setBuddy(self.edit)
        before = self._stepper(Qt.ArrowType.LeftArrow, -1, self.tr("Previous item"))
        after = self._stepper(Qt.ArrowType.RightArrow, 1, self.tr("Next item"))
        self.setLayout(row(name, self.edit, before, after))
        state.changed.connect(self._sync)

    def choose(self, text: str) -> None:
        """A code or an entry of the list; or else the first entry that holds the text."""
        wanted = text.strip().casefold()
        found = text.strip() if text.strip() in self._state.project.codes else self._codes.get(text)
        matches = (code for name, code in self._codes.items() if wanted in name.casefold())
        if found := found or next(matches, None):
            self._state.select(found)
        self._show()
        self.edit.selectAll()

    def step(self, by: int) -> None:
        if codes := self._state.project.codes:
            at = codes.index(self._state.item) if self._state.item in codes else 0
            self._state.select(codes[(at + by) % len(codes)])
            self._show()

    def _stepper(self, arrow: Qt.ArrowType, by: int, tip: str) -> QToolButton:
        button = QToolButton(arrowType=arrow)
        button.setToolTip(tip)
        button.setAccessibleName(tip)
        button.clicked.connect(lambda: self.step(by))
        return button

    def _sync(self) -> None:
        project = self._state.project
        tables = (project.demand, project.typed_demand, project.items, project.stock)
        if not self._listed or any(map(is_not, tables, self._listed)):
            self._listed = tables

            def work(progress: Progress) -> dict[str, str]:
                progress("Listing", 0, 0)
                described = project.column("description")
                return {
                    _entry(code, described.get(code, BLANK).text): code
                    for code in counted(project.codes, "Listing", progress)
                }

            self._state.jobs.start(self, work, self._list, quiet=True)
        if not (self.edit.hasFocus() and self.edit.isModified()):
            self._show()

    def _list(self, codes: dict[str, str]) -> None:
        self._codes = codes
        self._names.setStringList(list(codes))

    def _show(self) -> None:
        project = self._state.project
        item = self._state.item
        self.edit.setText(_entry(item, project.values_of(item).text("description")))
        self.edit.setCursorPosition(0)


def _entry(code: str, description: str) -> str:
    return f"{code} – {description}" if description else code
