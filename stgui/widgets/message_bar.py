"""An inline message, with buttons for what can be done about it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from stgui.theme import tint
from stgui.widgets.basics import button, clear, column, label, literal, row

Action = tuple[str, Callable[[], object]]


class MessageBar(QWidget):
    """Hidden while it has nothing to say. `level` is 'info', 'warning' or 'error'."""

    def __init__(self, margin: int = 6, stacked: bool = False) -> None:
        super().__init__()
        self.level = "info"
        self._label = label(wrap=True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setMinimumWidth(60)
        self._buttons = column(spacing=2) if stacked else row()  # long answers need a line each
        self.setLayout(row((self._label, 1), self._buttons, margin=margin))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    def say(self, text: str, level: str = "info", actions: Sequence[Action] = ()) -> None:
        self.level = level
        self._label.setText(text)
        clear(self._buttons)
        for name, action in actions:
            self._buttons.addWidget(button(literal(name), action))
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(self.level))
            painter.drawRoundedRect(self.rect(), 4, 4)
