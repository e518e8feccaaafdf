"""A large button with a few lines of text: a tile of the plan, or a file of the project."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from stgui.theme import tint

_MARGIN = 7


class Card(QAbstractButton):
    """The first line is bold, and the others faint. `level` tints it, as it does a message."""

    def __init__(self, lines: int) -> None:
        super().__init__()
        self.lines, self.level = [""] * lines, ""
        self.setCheckable(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def say(self, *lines: str, level: str = "") -> None:
        self.lines, self.level = list(lines), level
        self.setAccessibleName(", ".join(filter(None, lines)))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(120, len(self.lines) * self.fontMetrics().lineSpacing() + _MARGIN + 3)

    def paintEvent(self, event: QPaintEvent) -> None:
        colour, role = self.palette().color, QPalette.ColorRole
        edge = colour(role.Highlight if self.isChecked() or self.hasFocus() else role.Mid)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(edge, 3 if self.isChecked() else 1))
            painter.setBrush(tint(self.level) if self.level else colour(role.Base))
            painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 5, 5)
            area = self.rect().adjusted(_MARGIN, _MARGIN - 2, -_MARGIN, 0)
            for number, line in enumerate(self.lines):
                font = self.font()
                font.setBold(number == 0)
                painter.setFont(font)
                painter.setPen(colour(role.PlaceholderText if number else role.Text))
                shown = painter.fontMetrics().elidedText(
                    line, Qt.TextElideMode.ElideRight, area.width()
                )
                painter.drawText(area, Qt.TextFlag.TextSingleLine, shown)
                area.translate(0, self.fontMetrics().lineSpacing())
