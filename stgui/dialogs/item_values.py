"""Give one item, or several, values of their own."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from core.project.fields import ITEM_FIELDS
from core.report.assumptions_in_brief import values_beneath
from stgui.dialogs.base import FormDialog
from stgui.state import State
from stgui.widgets.basics import holder, label, scrolling
from stgui.widgets.field_edit import FieldEdit

_FIRST = ("own_level", "own_forecast", "on_hand", "on_order", "supplier", "lead_time")


class ItemValuesDialog(FormDialog):
    """An empty field shows, faintly, what applies without it. Only what is changed is applied."""

    def __init__(self, parent: QWidget, state: State, items: Sequence[str]) -> None:
        title = items[0] if len(items) == 1 else parent.tr("{:,} items").format(len(items))
        super().__init__(parent, title)
        self._state, self._items = state, items
        project, single = state.project, len(items) == 1
        typed = project.overrides.get(items[0], {}) if single else {}
        beneath = values_beneath(project, items)
        self.fields: dict[str, FieldEdit] = {}
        self._touched: set[str] = set()
        grid = QGridLayout()
        grid.setHorizontalSpacing(24)
        grid.setVerticalSpacing(2)
        fields = sorted(ITEM_FIELDS, key=lambda f: _FIRST.index(f.name) if f.name in _FIRST else 99)
        for number, field in enumerate(fields):
            edit = self.fields[field.name] = FieldEdit(field, 150, beneath[field.name])
            edit.show_unit(state.words)
            edit.show_text(typed[field.name].text if field.name in typed else "")
            edit.edited.connect(lambda text, name=field.name: self._touched.add(name))
            grid.addWidget(edit, *divmod(number, 2))
        hint = self.tr(
            "What you type comes before the files and the assumptions. Clear it to go back."
        )
        form = holder(grid)
        self.lay_out(label(hint, wrap=True, faint=True), (scrolling(form), 1))
        self.resize(form.sizeHint().width() + 60, min(640, parent.window().height() - 30))

    def apply(self) -> None:
        texts = {name: self.fields[name].text for name in self._touched}
        for name, text in texts.items():
            self.fields[name].field.value(text)
        self._state.edit(
            [(item, name, text) for item in self._items for name, text in texts.items()]
        )
