"""The main window's frame. It loads no numerical library, so that it appears at once."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from core.errors import InputError
from stgui.jobs import Jobs
from stgui.preferences import Preferences
from stgui.theme import apply_theme
from stgui.widgets.basics import column, holder
from stgui.widgets.message_bar import Action, MessageBar
from stgui.widgets.welcome import Welcome


class MainWindow(QMainWindow):
    """`home` is the folder for preferences, the log and unsaved work.

    Once `before_closing` is set, it is called in place of closing, and closes with `leave`.
    """

    dropped = Signal(object)
    left = Signal()

    def __init__(self, home: Path) -> None:
        super().__init__()
        self.preferences = Preferences(home)
        self.jobs = Jobs(self)
        self.before_closing: Callable[[], None] | None = None
        self._leaving = False
        if theme := self.preferences.text("theme"):
            apply_theme(theme)
        self.messages, self.welcome, self.pages = MessageBar(), Welcome(), QStackedWidget()
        self.pages.addWidget(self.welcome)
        self.setCentralWidget(holder(column((self.pages, 1), self.messages, margin=4)))
        self.setWindowTitle("ST Planner[*]")
        self.setAcceptDrops(True)
        if not self.restoreGeometry(self.preferences.layout("geometry")):
            screen = self.screen().availableGeometry()
            self.resize(min(1440, screen.width() - 16), min(880, screen.height() - 48))

    def tell(self, text: str, level: str, *actions: Action) -> None:
        """A message that stays until it is dismissed. It stands below, so that no field moves."""
        self.messages.say(text, level, [*actions, (self.tr("OK"), lambda: self.messages.say(""))])

    def tell_error(self, error: InputError, *actions: Action) -> None:
        self.tell(str(error), "error", *actions)

    def tell_saved(self, path: Path) -> None:
        self.statusBar().showMessage(self.tr("Saved {}").format(path), 6000)

    def leave(self) -> None:
        """Close without asking, once every thread has ended: destroying one would abort."""
        if not self._leaving:
            self._leaving = True
            self.preferences.set("geometry", self.saveGeometry())
            self.setEnabled(False)
            self.jobs.close()
            self.jobs.changed.connect(self.leave)
        if self.jobs.idle:
            self.left.emit()
            self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.before_closing and not self._leaving:
            self.before_closing()
        event.setAccepted(self.before_closing is None or (self._leaving and self.jobs.idle))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(local_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := local_files(event):
            self.dropped.emit(paths)


def local_files(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
