"""The control for one declared field. Numbers are typed as text, so that `1,5` is never 15."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from core.project.entries import Field
from core.project.words import Words
from stgui.theme import emphasise
from stgui.widgets.basics import column, label, row, tooltip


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
    """A name with its unit, and the control. `usual` is what an empty one stands for.

    `edited` gives the text after each change by the user, and is empty for the default.
    """

    edited = Signal(str)

    def __init__(self, field: Field[Any], width: int, usual: str | None = None) -> None:
        super().__init__()
        self.field, self._default = field, field.default if usual is None else ""
        self._mark: QColor | None = None
        self._unit_words = field.unit
        self.name, self._unit = label(field.label), label(faint=True)
        emphasise(self._unit, 0.88, bold=False)
        self.control: QLineEdit | Choice = Choice() if field.choices else QLineEdit()
        if isinstance(self.control, Choice):
            if usual is not None:
                self.control.addItem(f"({usual})", "")
            for value, name in field.choices.items():
                self.control.addItem(name, value)
            self.control.activated.connect(self._chosen)
        else:
            self.control.setPlaceholderText(field.usual if usual is None else usual)
            self.control.textEdited.connect(self.edited)
        self.control.setFixedWidth(width)
        self.control.setAccessibleName(field.label)
        self.name.setBuddy(self.control)
        self.setToolTip(tooltip(field.help))
        words = column(self.name, self._unit, spacing=0)
        self.line = row((words, 1), self.control, spacing=4)
        self.setLayout(self.line)
        self._unit.hide()

    @property
    def text(self) -> str:
        control = self.control
        return str(control.currentData()) if isinstance(control, Choice) else control.text().strip()

    def show_text(self, text: str) -> None:
        """What is being typed is left alone if it only differs by spaces."""
        if isinstance(self.control, Choice):
            self.control.setCurrentIndex(self.control.findData(text or self._default))
        elif text != self.text:
            self.control.setText(text)
            self.control.setCursorPosition(0)

    def ask(self, question: str, hint: str) -> None:
        """In place of the field's name and unit."""
        self.name.setText(question)
        self.control.setAccessibleName(question)
        self._unit_words = hint

    def show_unit(self, words: Words) -> None:
        self._unit.setText(words.unit(self._unit_words))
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
        self.edited.emit("" if self.text == self._default else self.text)
