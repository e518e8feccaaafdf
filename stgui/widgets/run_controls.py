"""Fields that steer one panel, and are not part of the project."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from core.project.entries import Field
from stgui.jobs import delayed
from stgui.state import State
from stgui.widgets.basics import column, fold_button, holder, row
from stgui.widgets.field_edit import FieldEdit

_TYPING_MS = 350
_ADVANCED_WIDTH = 140

Texts = tuple[str, ...]


class RunControls(QWidget):
    """`texts` follows the typing after a short pause, and `changed` then says so.

    `fields` are about the selected item, and are emptied when another is chosen. The `advanced`
    ones fold out above them: this stands at the foot of a page, so nothing moves when they do.
    """

    changed = Signal()

    def __init__(
        self,
        state: State,
        fields: Sequence[Field[Any]],
        advanced: Sequence[Field[Any]] = (),
        width: int = 70,
    ) -> None:
        super().__init__()
        self._state, self._item = state, state.item
        self._own = {field.name: FieldEdit(field, width) for field in fields}
        folded = {field.name: FieldEdit(field, _ADVANCED_WIDTH) for field in advanced}
        self.edits = self._own | folded
        self.texts = tuple(edit.text for edit in self.edits.values())
        self._timer = delayed(self, _TYPING_MS, self.take)
        for edit in self.edits.values():
            edit.edited.connect(lambda text: self._timer.start())
        self.line = row(*self._own.values(), spacing=10)
        self.advanced_line = row(None, *folded.values(), spacing=10)
        self._folded = holder(self.advanced_line)
        self.fold = fold_button(self.tr("Advanced"), self._unfold)
        foot = row(self.line, None, self.fold) if advanced else self.line
        self.setLayout(column(self._folded, foot, spacing=4))
        self._unfold(False)
        state.changed.connect(self._follow_item)

    def set(self, **texts: str) -> None:
        for name, text in texts.items():
            self.edits[name].show_text(text)
        self.take()

    def suggest(self, **texts: str) -> None:
        """What an empty field stands for."""
        for name, text in texts.items():
            self.edits[name].control.setPlaceholderText(text)

    def take(self) -> None:
        self._timer.stop()
        texts = tuple(edit.text for edit in self.edits.values())
        if texts != self.texts:
            self.texts = texts
            self.changed.emit()

    def _unfold(self, shown: bool) -> None:
        self._folded.setVisible(shown)
        self.fold.setArrowType(Qt.ArrowType.UpArrow if shown else Qt.ArrowType.RightArrow)

    def _follow_item(self) -> None:
        state, selected = self._state, self._state.selected
        if self._item != state.item:
            self._item = state.item
            self.set(**dict.fromkeys(self._own, ""))
        planned = selected and not isinstance(selected.outcome, str)
        for edit in self.edits.values():
            edit.show_unit(selected.words if selected and planned else state.words)


def values(fields: Sequence[Field[Any]], texts: Sequence[str]) -> list[Any]:
    """Each field's value, else its default, else None. Raises InputError."""
    return [field.value(text) for field, text in zip(fields, texts, strict=True)]
