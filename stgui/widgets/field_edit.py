"""The control for one declared field. Numbers are typed as text, so that `1,5` is never 15."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from core.project.entries import Field
from core.project.words import Words
from stgui.theme import emphasise
from stgui.widgets.basics import column, label, row, tooltip
from stgui.widgets.message_bar import MessageBar


class Choice(QComboBox):
    """As narrow as its place asks. The wheel scrolls the form, and never changes the choice."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()


class FieldEdit(QWidget):
    """A name with its unit, the control, and room for what is wrong with it.

    `edited` gives the text after each change by the user, and is empty for the default.
    """

    edited = Signal(str)

    def __init__(self, field: Field[Any], width: int) -> None:
        super().__init__()
        self.field = field
        self._mark: QColor | None = None
        self.name, self._unit = label(field.label), label(faint=True)
        self.error = MessageBar(margin=4)
        emphasise(self._unit, 0.88, bold=False)
        self.control: QLineEdit | Choice = Choice() if field.choices else QLineEdit()
        if isinstance(self.control, Choice):
            for value, name in field.choices.items():
                self.control.addItem(name, value)
            self.control.activated.connect(self._chosen)
        else:
            self.control.setPlaceholderText(field.default or field.blank)
            self.control.textEdited.connect(self.edited)
        self.control.setFixedWidth(width)
        self.control.setAccessibleName(field.label)
        self.name.setBuddy(self.control)
        self.setToolTip(tooltip(field.help))
        words = column(self.name, self._unit, spacing=0)
        self.line = row((words, 1), self.control, spacing=4)
        self.setLayout(column(self.line, self.error, spacing=2))

    @property
    def text(self) -> str:
        control = self.control
        return str(control.currentData()) if isinstance(control, Choice) else control.text().strip()

    def show_text(self, text: str) -> None:
        """What is being typed is left alone if it only differs by spaces."""
        if isinstance(self.control, Choice):
            self.control.setCurrentIndex(self.control.findData(text or self.field.default))
        elif text != self.text:
            self.control.setText(text)
            self.control.setCursorPosition(0)

    def show_unit(self, words: Words) -> None:
        self._unit.setText(words.unit(self.field.unit))
        self._unit.setVisible(bool(self._unit.text()))

    def mark(self, colour: QColor | None) -> None:
        """Tint the control, or with None take the tint away."""
        if (colour and colour.rgb()) == (self._mark and self._mark.rgb()):
            return
        self._mark, palette = colour, QPalette()
        if colour is not None:
            palette.setColor(QPalette.ColorRole.Base, colour)
            palette.setColor(QPalette.ColorRole.PlaceholderText, palette.text().color())
        self.control.setPalette(palette)

    def _chosen(self) -> None:
        self.edited.emit("" if self.text == self.field.default else self.text)
