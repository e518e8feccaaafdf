"""A part of a tab that shows something worked out from the state, and knows when it is stale."""

from typing import Any

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from core.errors import InputError
from core.progress import Progress
from stgui.jobs import Drawing, delayed
from stgui.state import State
from stgui.theme import tint
from stgui.widgets.basics import column, holder, label
from stgui.widgets.run_controls import RunControls

_DRAWING_SECONDS = 0.06
_VEIL_DELAY_MS = 150  # a result that follows at once is not worth a flicker

Inputs = tuple[Any, ...]
Results = tuple[Any, ...]


class Panel(QWidget):
    """Subclasses say what they depend on (by default the selected item), how to work it out, and
    how to show it.

    Work starts when the panel is visible and its inputs have changed. Until the result is there,
    the old one lies under a veil. If the work fails, the reason takes the result's place.
    """

    def __init__(self, state: State) -> None:
        super().__init__()
        self.state = state
        self._shown: Inputs | None = None
        self._started: Inputs | None = None
        self._given_up = False
        self._body = QWidget()
        self.problem = label(wrap=True)
        self.problem.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.problem.hide()
        self._veil = _Veil(self)
        state.changed.connect(self.sync)
        state.opened.connect(self._forget)

    def lay_out(self, body: QLayout, controls: QLayout | None = None) -> None:
        """`controls` stay usable whatever becomes of the result."""
        self._body = holder(body)
        parts = ((self._body, 1), (self.problem, 1))
        self.setLayout(column(controls, *parts, margin=6) if controls else column(*parts, margin=6))
        self._veil.raise_()

    def inputs(self) -> Inputs | None:
        """What the result depends on, or None while some of it is missing."""
        return (self.state.selected,) if self.state.selected else None

    def compute(self, progress: Progress, *inputs: Any, **_: Any) -> Results:
        """The arguments for `present`. It runs in a worker thread, so it must touch no widget."""
        raise NotImplementedError

    def present(self, *results: Any, **_: Any) -> None:
        raise NotImplementedError

    def waiting_text(self) -> str:
        """Why there is no current result, while `inputs` gives None."""
        state = self.state
        if state.error:
            return self.tr("Out of date: correct the marked assumption")
        if state.attempt and state.attempt.error:
            return self.tr("Out of date: settle the file in the Data tab")
        return self.tr("Stopped, so out of date") if state.stopped else self.tr("Updating…")

    @property
    def current(self) -> bool:
        return self._shown is not None and self._shown == self.inputs()

    def sync(self) -> None:
        inputs = self.inputs()
        if inputs != self._started:
            self.state.jobs.drop(self)
            self._started, self._given_up = None, False
        if inputs is not None and inputs not in (self._shown, self._started) and self.isVisible():
            self._started = inputs
            self.state.jobs.start(
                self, lambda p: self.compute(p, *inputs), self._done, self._failed, self._stopped
            )
        text = self.tr("Stopped, so out of date") if self._given_up else self.tr("Updating…")
        self._veil.say("" if self.current else self.waiting_text() if inputs is None else text)

    def resume(self) -> None:
        if self._given_up:
            self._started = None
            self.sync()

    def showEvent(self, event: QShowEvent) -> None:
        self.sync()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._veil.setGeometry(self.rect())

    def _forget(self) -> None:
        """Another project's results are not even shown as stale."""
        self._shown = None
        self._body.hide()
        self.problem.clear()
        self.problem.show()

    def _done(self, results: Results) -> None:
        self._settle("")
        self.present(*results)
        Drawing.goes_on(_DRAWING_SECONDS)

    def _failed(self, error: InputError) -> None:
        self._settle(str(error))

    def _stopped(self) -> None:
        self._given_up = True
        self.sync()

    def _settle(self, problem: str) -> None:
        # Freeing a large plan takes a moment, so that waits until the new one is drawn.
        old = [self._shown]
        QTimer.singleShot(_VEIL_DELAY_MS, self, lambda: old.clear())
        self._shown, self._started = self._started, None
        self.problem.setText(problem)
        self.problem.setVisible(bool(problem))
        self._body.setVisible(not problem)
        self._veil.say("")


class PlanPanel(Panel):
    """A panel about the whole plan and its orders."""

    def inputs(self) -> Inputs | None:
        return (self.state.orders,) if self.state.orders else None


class SteeredPanel(Panel):
    """A panel about the selected item that also depends on what is typed in `controls`."""

    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state)
        self.controls = controls
        controls.changed.connect(self.sync)

    def inputs(self) -> Inputs | None:
        return (self.state.selected, self.controls.texts) if self.state.selected else None


class _Veil(QWidget):
    """Pales what is under it and says why. The mouse goes through."""

    def __init__(self, panel: Panel) -> None:
        super().__init__(panel)
        self._panel, self.text = panel, ""
        self._timer = delayed(self, _VEIL_DELAY_MS, self.show)
        self.hide()
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def say(self, text: str) -> None:
        if text == self.text:
            return
        self.text = text
        self.update()
        if not text:
            self._timer.stop()
            self.hide()
        elif not self._panel.isVisible():
            self.show()
        elif not self._timer.isActive():
            self._timer.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        panel = self._panel
        area = (panel.problem if panel.problem.isVisible() else panel._body).geometry()
        pale = self.palette().color(QPalette.ColorRole.Window)
        pale.setAlpha(150)
        box = QRect(0, 0, self.fontMetrics().horizontalAdvance(self.text) + 32, 34)
        box.moveCenter(area.center())
        with QPainter(self) as painter:
            painter.fillRect(area, pale)
            painter.setBrush(tint("warning"))
            painter.drawRoundedRect(box, 6, 6)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.text)
