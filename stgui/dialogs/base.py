"""A dialog that checks what was entered before it closes."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from stgui.widgets.basics import Part, column
from stgui.widgets.message_bar import MessageBar

_Button = QDialogButtonBox.StandardButton


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.error = MessageBar()
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)

    def lay_out(self, *parts: Part, ok: str = "") -> None:
        if ok:
            self.buttons.button(_Button.Ok).setText(ok)
        self.setLayout(column(*parts, self.error, self.buttons, margin=10))

    def apply(self) -> None:
        """Raises ValueError, having changed nothing, for what will not do."""
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.apply()
        except ValueError as error:
            self.error.say(str(error), "error")
        else:
            super().accept()
