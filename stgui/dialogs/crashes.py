"""An unexpected error goes to a local log and a dialog. The work stays open."""

import logging
import platform
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler

from PySide6.QtCore import QObject, Qt, Signal, Slot
from PySide6.QtWidgets import QApplication, QMessageBox

import core
from stgui.window import MainWindow

_LOG_BYTES, _OLD_LOGS = 500_000, 3


class CrashReporter(QObject):
    _raised = Signal(object)

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.log_path = window.preferences.home / "st-planner.log"
        self.dialog: QMessageBox | None = None
        self._raised.connect(self.report, Qt.ConnectionType.QueuedConnection)
        window.jobs.crashed.connect(self.report)

    def install(self) -> None:
        sys.excepthook = lambda kind, error, trace: self._raised.emit(error)

    @Slot(object)
    def report(self, error: BaseException) -> None:
        details = f"ST Planner {core.__version__} on {platform.platform()}\n"
        details += "".join(traceback.format_exception(error))
        self._log(details)
        if self.dialog and self.dialog.isVisible():  # a fault in drawing would repeat without end
            return
        text = self.tr(
            "Something went wrong in ST Planner itself. Your work is still open: save it, then "
            "try again.\n\nThe details are in {}."
        ).format(self.log_path)
        self.dialog = box = QMessageBox(self._window)
        box.setIcon(QMessageBox.Icon.Critical)
        box.setWindowTitle(self.tr("Unexpected error"))
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setDetailedText(details)
        copy = box.addButton(self.tr("Copy details"), QMessageBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(details))
        box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Close))
        box.open()

    def _log(self, details: str) -> None:
        with suppress(OSError):  # the dialog still has the details
            self.log_path.parent.mkdir(parents=True, exist_ok=True)
            log = RotatingFileHandler(self.log_path, "a", _LOG_BYTES, _OLD_LOGS, "utf-8")
            log.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            log.handle(logging.makeLogRecord({"msg": details}))
            log.close()
