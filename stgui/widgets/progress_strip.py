"""What is being done, how far it has come, and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from stgui.jobs import Jobs
from stgui.widgets.basics import button, label, row

_REFRESH_MS = 100
_COUNTED = {"Planning": "items", "Replaying plan": ""}


class ProgressStrip(QWidget):
    def __init__(self, jobs: Jobs, cancel: Callable[[], None]) -> None:
        super().__init__()
        self._jobs = jobs
        self._label, self._bar = label(), QProgressBar()
        self._bar.setFixedWidth(180)
        self._bar.setTextVisible(False)
        self.cancel_button = button(self.tr("Cancel"), cancel, self.tr("Stop working (Esc)"))
        self.setLayout(row(self._label, self._bar, self.cancel_button))
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)
        jobs.changed.connect(self._wake)
        self.hide()

    def _wake(self) -> None:
        """A job that is over within a moment never shows."""
        if self._jobs.report is None:
            self._refresh()
        elif not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        report = self._jobs.report
        self.setVisible(report is not None)
        if report is None:
            self._timer.stop()
            return
        activity, done, total = report
        text = activity or self.tr("Working")
        if total and activity in _COUNTED:
            text = self.tr("{} {:,} of {:,} {}").format(text, done, total, _COUNTED[activity])
        self._label.setText(text.strip())
        self._bar.setRange(0, 1000 if total else 0)
        self._bar.setValue(1000 * done // (total or 1))
