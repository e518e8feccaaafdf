"""Add a promotion, a stock-out or a closure, or take away one that was typed."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from core.project.typed_events import EVENT_FIELDS, typed_event
from stgui.dialogs.base import FormDialog
from stgui.state import State
from stgui.widgets.basics import label, literal, row
from stgui.widgets.field_edit import Choice, FieldEdit


class EventDialog(FormDialog):
    def __init__(self, parent: QWidget, state: State) -> None:
        super().__init__(parent, parent.tr("Add an event"))
        self._state, item = state, state.item
        supplier = state.project.values_of(item).text("supplier")
        self.fields = {field.name: FieldEdit(field, 190) for field in EVENT_FIELDS}
        self.fields["factor"].show_unit(state.words)
        self._audiences = {self.tr("This item"): (item, "")}
        if supplier:
            self._audiences[self.tr("Supplier {}").format(supplier)] = ("", supplier)
        self._audiences[self.tr("All items")] = ("", "")
        self.audience = Choice()
        self.audience.addItems(list(self._audiences))
        self.audience.setFixedWidth(190)
        self.earlier = {
            event: QCheckBox(
                literal(self.tr("Remove {}, {} to {}").format(event.name, event.first, event.last))
            )
            for event in state.project.typed_events
            if (event.item, event.supplier) in self._audiences.values()
        }
        hint = label(EVENT_FIELDS[0].help, wrap=True, faint=True)
        audience = row((label(self.tr("For")), 1), self.audience)
        self.lay_out(*self.fields.values(), audience, hint, *self.earlier.values(), None)
        self.setMinimumWidth(380)

    def apply(self) -> None:
        project, texts = (
            self._state.project,
            {name: edit.text for name, edit in self.fields.items()},
        )
        gone = {event for event, box in self.earlier.items() if box.isChecked()}
        events = [event for event in project.typed_events if event not in gone]
        if any(texts.values()) or not gone:
            events.append(typed_event(texts, *self._audiences[self.audience.currentText()]))
        self._state.change(replace(project, typed_events=tuple(events)), self.tr("event"))
