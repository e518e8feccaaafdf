"""An unexpected error goes to a local log and a dialog. The work stays open."""

import logging
import platform
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

import core
from core import streams
from stgui.window import MainWindow

_LOG_NAME = "st-planner.log"
_LOG_BYTES, _OLD_LOGS = 500_000, 3


class CrashReporter(QObject):
    _raised = Signal(object)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.log_path = window.preferences.home / _LOG_NAME
        self.dialog: QMessageBox | None = None
        self._raised.connect(self.report, Qt.ConnectionType.QueuedConnection)
        window.jobs.crashed.connect(self.report)

    def install(self) -> None:
        sys.excepthook = lambda kind, error, trace: self._raised.emit(error)

    @Slot(object)
    def report(self, error: BaseException) -> None:
        details = _logged(error, self.log_path)
        if self.dialog and self.dialog.isVisible():  # a fault in drawing would repeat without end
            return
        text = self.tr(
            "Something went wrong in ST Planner itself. Your work is still open: save it, then "
            "try again.\n\nThe details are in {}."
        ).format(self.log_path)
        self.dialog = _ErrorBox(self._window, text, details)
        self.dialog.open()


def report_failed_start(error: BaseException, home: Path) -> None:
    """Returns once the user has closed the dialog."""
    details = _logged(error, home / _LOG_NAME)
    streams.write_note(details)
    text = QApplication.translate(
        "CrashReporter",
        "ST Planner could not start. Your projects are not touched. If it happens again, install "
        "the program again.\n\nThe details are in {}.",
    ).format(home / _LOG_NAME)
    _ErrorBox(None, text, details).exec()


class _ErrorBox(QMessageBox):
    def __init__(self, parent: QWidget | None, text: str, details: str) -> None:
        super().__init__(parent)
        self.setIcon(QMessageBox.Icon.Critical)
        self.setWindowTitle(self.tr("Unexpected error"))
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setDetailedText(details)
        copy = self.addButton(self.tr("Copy details"), QMessageBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
        self.setEscapeButton(self.addButton(QMessageBox.StandardButton.Close))


def _logged(error: BaseException, path: Path) -> str:
    """The error's details, once they are added to the log."""
    details = f"ST Planner {core.__version__} on {platform.platform()}\n"
    details += "".join(traceback.format_exception(error))
    with suppress(OSError):  # the dialog still has the details
        path.parent.mkdir(parents=True, exist_ok=True)
        log = RotatingFileHandler(path, "a", _LOG_BYTES, _OLD_LOGS, "utf-8")
        log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        log.handle(logging.makeLogRecord({"msg": details}))
        log.close()
    return details
