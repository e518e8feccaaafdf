"""The first screen: open a file, or try the example."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from stgui.theme import emphasise
from stgui.widgets.basics import button, column, label, row


class Welcome(QWidget):
    open_wanted = Signal()
    example_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        title = label("ST Planner")
        emphasise(title, 2.4)
        purpose = label(self.tr("What to order today, and how much to keep of each item."))
        emphasise(purpose, 1.25, bold=False)
        self.open_button = button(self.tr("&Open a demand file…"), self.open_wanted.emit)
        self.example_button = button(self.tr("&Try the example"), self.example_wanted.emit)
        for choice in (self.open_button, self.example_button):
            emphasise(choice, 1.2, bold=False)
            choice.setMinimumSize(230, 52)
            choice.setAutoDefault(True)
        hint = label(
            self.tr(
                "Or drop a file here: an Excel or CSV export of sales or issues, or a saved "
                "project.\nEverything stays on this PC. F1 opens the guide."
            ),
            faint=True,
        )
        for text in (title, purpose, hint):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = row(None, self.open_button, self.example_button, None)
        self.recent = column(spacing=2)
        recent = row(None, self.recent, None)
        self.setLayout(column(None, title, purpose, buttons, hint, recent, None, spacing=18))
