"""What new files will change, before they do."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFormLayout, QWidget

from core.project.project import Project
from core.project.tables import OpenOrder
from stgui.dialogs.base import FormDialog
from stgui.widgets.basics import Part, holder, label, scrolling
from stgui.widgets.field_edit import Choice

if TYPE_CHECKING:
    from core.importing.updating.update import Update

_RECEIVED, _CANCELLED = 1, 2


class UpdateDialog(FormDialog):
    """`answers` has a choice for each purchase order that is past its date."""

    def __init__(self, parent: QWidget, update: "Update", use: Callable[[Project], None]) -> None:
        super().__init__(parent, parent.tr("Update"))
        self._update, self._use = update, use
        self.summary = label("\n\n".join(update.summary), wrap=True)
        self._lines: dict[tuple[str, str], list[OpenOrder]] = {}
        for line in update.past_due:
            self._lines.setdefault((line.order, line.supplier), []).append(line)
        self.answers = [Choice() for _ in self._lines]
        form, parts = QFormLayout(), list[Part]([self.summary])
        for choice, (names, lines) in zip(self.answers, self._lines.items(), strict=True):
            choice.addItems([self.tr("Still to come"), self.tr("Received"), self.tr("Cancelled")])
            choice.setMinimumContentsLength(13)
            choice.setPlaceholderText(self.tr("Choose…"))
            choice.setCurrentIndex(-1)
            due = max(line.due for line in lines if line.due)
            name = " ".join(filter(None, names)) or lines[0].item
            form.addRow(
                label(self.tr("{}, due {} (lines: {:,})").format(name, due, len(lines))), choice
            )
        if self.answers:
            question = label(self.tr("These orders are past their date. Have they come?"))
            parts += [question, (scrolling(holder(form)), 1)]
        self.lay_out(*parts, ok=self.tr("Update"))
        self.setMinimumWidth(520)

    def apply(self) -> None:
        if any(choice.currentIndex() < 0 for choice in self.answers):
            raise ValueError(self.tr("Say what became of each order."))
        by_answer: list[list[OpenOrder]] = [[], [], []]
        for choice, lines in zip(self.answers, self._lines.values(), strict=True):
            by_answer[choice.currentIndex()] += lines
        self._use(self._update.settled(by_answer[_RECEIVED], by_answer[_CANCELLED]))
