"""The menu bar and the keyboard shortcuts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from stgui.dialogs.help import about
from stgui.theme import apply_theme
from stgui.widgets.basics import literal
from stgui.window import MainWindow
from stgui.workspace import Workspace


class Menus(QObject):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._space = space
        self._need_project: list[QAction] = []
        bar = space.window.menuBar()
        self._fill_file(bar.addMenu(self.tr("&File")))
        self._fill_edit(bar.addMenu(self.tr("&Edit")))
        self._fill_view(bar.addMenu(self.tr("&View")))
        menu = bar.addMenu(self.tr("&Help"))
        self._add(menu, self.tr("Planner's &guide"), space.show_guide, "F1")
        menu.addSeparator()
        self._add(menu, self.tr("&About ST Planner"), lambda: about(space.window))
        space.state.changed.connect(self._sync)
        self._sync()

    def _add(self, menu: QMenu, text: str, act: Callable[[], object], key: str = "") -> QAction:
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: act())
        return action

    def _fill_file(self, menu: QMenu) -> None:
        space, add = self._space, partial(self._add, menu)
        documents, importer, exporter = space.documents, space.importer, space.exporter
        add(self.tr("&Open a demand file or project…"), documents.browse, "Ctrl+O")
        self.recent = menu.addMenu(self.tr("&Recent"))
        self.recent.aboutToShow.connect(self._list_recent)
        add(self.tr("&Paste demand from Excel"), documents.paste, "Ctrl+Shift+V")
        add(self.tr("&Type a demand table…"), space.type_demand)
        examples = menu.addMenu(self.tr("Exa&mples"))
        self._add(examples, self.tr("Synthetic &catalogue"), documents.open_example)
        self._add(examples, self.tr("The &paper's section 4.4.1"), space.open_paper_example)
        menu.addSeparator()
        self._need_project.append(
            add(self.tr("&Update with new files…"), importer.browse, "Ctrl+R")
        )
        menu.addSeparator()
        save_as = partial(documents.save, ask_name=True)
        self._need_project += [
            add(self.tr("&Save project"), documents.save, "Ctrl+S"),
            add(self.tr("Save project &as…"), save_as, "Ctrl+Shift+S"),
            add(self.tr("&Export to Excel…"), exporter.export, "Ctrl+E"),
        ]
        menu.addSeparator()
        add(self.tr("E&xit"), space.window.close, "Ctrl+Q")

    def _fill_edit(self, menu: QMenu) -> None:
        stack = self._space.state.undo_stack
        undo = stack.createUndoAction(self, self.tr("&Undo"))
        redo = stack.createRedoAction(self, self.tr("&Redo"))
        undo.setShortcuts(QKeySequence.StandardKey.Undo)
        redo.setShortcuts(QKeySequence.StandardKey.Redo)
        menu.addActions([undo, redo])
        menu.addSeparator()
        find = self._add(menu, self.tr("&Find an item"), self._space.find_item, "Ctrl+F")
        self._add(menu, self.tr("&Stop working"), self._space.stop, "Esc")
        go_on = self._add(menu, self.tr("&Go on working"), self._space.resume, "F5")
        self._need_project += [find, go_on]

    def _fill_view(self, menu: QMenu) -> None:
        space, preferences = self._space, self._space.window.preferences
        self._need_project += [
            self._add(menu, space.tabs.tabText(n), partial(space.show_tab, n), f"Ctrl+{n + 1}")
            for n in range(space.tabs.count())
        ]
        menu.addSeparator()
        self._need_project += [
            self._add(menu, self.tr("&Assumptions"), space.toggle_assumptions, "F4"),
            self._add(menu, self.tr("&Next item"), lambda: space.picker.step(1), "Alt+Right"),
            self._add(menu, self.tr("&Previous item"), lambda: space.picker.step(-1), "Alt+Left"),
        ]
        menu.addSeparator()
        themes = QActionGroup(self)
        names = {
            "": self.tr("Theme of the &system"),
            "light": self.tr("&Light"),
            "dark": self.tr("&Dark"),
        }
        for name, text in names.items():
            action = self._add(menu, text, partial(self._choose_theme, name))
            action.setCheckable(True)
            action.setChecked(name == preferences.text("theme"))
            themes.addAction(action)

    def _choose_theme(self, name: str) -> None:
        self._space.window.preferences.set("theme", name)
        apply_theme(name)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._space.window.preferences.recent:
            self._add(self.recent, literal(str(path)), partial(self._space.documents.open, [path]))
        if self.recent.isEmpty():
            self.recent.addAction(self.tr("Nothing yet")).setEnabled(False)

    def _sync(self) -> None:
        for action in self._need_project:
            action.setEnabled(bool(self._space.state.project.codes))


def fill_window(window: MainWindow) -> Workspace:
    """Give the empty frame its tabs and their menus."""
    space = Workspace(window)
    Menus(space)
    return space
