"""A row of fields that steer one panel, and are not part of the project."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.project.entries import Field
from stgui.jobs import delayed
from stgui.state import State
from stgui.widgets.basics import row
from stgui.widgets.field_edit import FieldEdit

_TYPING_MS = 350

Texts = tuple[str, ...]


class RunControls(QWidget):
    """`texts` follows the typing after a short pause, and `changed` then says so."""

    changed = Signal()

    def __init__(self, state: State, fields: Sequence[Field[Any]], width: int = 90) -> None:
        super().__init__()
        self._state = state
        self.edits = {field.name: FieldEdit(field, width) for field in fields}
        self.texts = tuple(edit.text for edit in self.edits.values())
        self._timer = delayed(self, _TYPING_MS, self.take)
        for edit in self.edits.values():
            edit.edited.connect(lambda text: self._timer.start())
        self.setLayout(row(*self.edits.values(), spacing=14))
        state.changed.connect(self._show_units)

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

    def _show_units(self) -> None:
        for edit in self.edits.values():
            edit.show_unit(self._state.words)


def values(fields: Sequence[Field[Any]], texts: Sequence[str]) -> list[Any]:
    """Each field's value, else its default, else None. Raises InputError."""
    return [field.value(text) for field, text in zip(fields, texts, strict=True)]
