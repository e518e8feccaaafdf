"""The choices about how a file is read: guessed, visible and editable."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from core.errors import InputError, Question
from core.importing.options import ReadOption
from core.project.origin import Options, Reading
from stgui.widgets.basics import column, fold_button, label, tooltip
from stgui.widgets.field_edit import Choice

_LABEL_LETTERS = 17


class ReadingForm(QWidget):
    """`chosen` gives an option's name and its new value, which is empty for "guess again"."""

    chosen = Signal(str, str)

    def __init__(self, options: tuple[ReadOption, ...]) -> None:
        super().__init__()
        self._options = options
        self._values: Options = {}
        self._needed: str | None = None
        self._sheets = 0
        self.controls: dict[str, Choice | QLineEdit] = {}
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for option in options:
            typed = option.kind == "text" and not option.choices
            control = self.controls[option.name] = QLineEdit() if typed else Choice()
            done = control.editingFinished if isinstance(control, QLineEdit) else control.activated
            done.connect(partial(self._changed, option.name))
            control.setToolTip(tooltip(option.help))
            control.setAccessibleName(option.label)
            name = label(option.label, wrap=True)
            name.setFixedWidth(_LABEL_LETTERS * self.fontMetrics().averageCharWidth())
            self._form.addRow(name, control)
        self.more = fold_button(self.tr("More choices"), lambda unfolded: self._fold())
        self.setLayout(column(self._form, self.more, None, margin=2))
        self._fold()

    def show_reading(
        self, reading: Reading | None, given: Options, error: InputError | None
    ) -> None:
        """`given` are the user's own choices. `error` may name one that has to be settled."""
        needed = error.option if error else None
        offered = dict(error.choices) if isinstance(error, Question) else {}
        self._values = (reading.chosen if reading else {}) | given
        self._needed, self._sheets = needed, len(reading.sheets) if reading else 0
        for option in self._options:
            control, value = self.controls[option.name], self._values.get(option.name, "")
            if isinstance(control, QLineEdit):
                control.setText(value)
                control.setPlaceholderText("; ".join(offered) if option.name == needed else "")
                continue
            names = {"column": reading.headers, "sheet": reading.sheets} if reading else {}
            entries = {name: name for name in names.get(option.kind, ())} | dict(option.choices)
            entries = {"": self.tr("Automatic")} | entries
            entries |= offered if option.name == needed else {}
            entries.setdefault(value, value)
            control.clear()
            for entry, name in entries.items():
                control.addItem(name, entry)
            control.setCurrentIndex(list(entries).index(value))
        self._fold()

    def _fold(self) -> None:
        unfolded = self.more.isChecked()
        for option in self._options:
            usual = option.common and (option.kind != "sheet" or self._sheets > 1)
            shown = unfolded or usual or option.name == self._needed
            self._form.setRowVisible(self.controls[option.name], shown)

    def _changed(self, name: str, *_: object) -> None:
        control = self.controls[name]
        value = control.text().strip() if isinstance(control, QLineEdit) else control.currentData()
        if value != self._values.get(name, ""):
            self._values[name] = value
            self.chosen.emit(name, value)
