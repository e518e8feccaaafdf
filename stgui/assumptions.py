"""The form of overall settings."""

from functools import partial

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QWidget

from core.project.fields import FIELDS
from stgui.dialogs.chances import ChancesDialog
from stgui.jobs import delayed
from stgui.state import State
from stgui.theme import emphasise, tint
from stgui.widgets.basics import column, fold_button, holder, label, scrolling, tool_button
from stgui.widgets.field_edit import FieldEdit
from stgui.widgets.message_bar import MessageBar

_ERROR_DELAY_MS = 700  # half-typed text is not worth a message
_FIELD_WIDTH, _BUTTON_WIDTH = 140, 22


class Assumptions(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.fields: dict[str, FieldEdit] = {}
        self._examples_in_use: set[str] = set()
        self._further_given: set[str] = set()
        self.message = MessageBar(margin=4)
        costs = ("order_cost", "holding_rate", "holding_cost", "unit_cost", "shortage_cost")
        main = {
            self.tr("Ordering"): ("lead_time", "review_period", "policy"),
            self.tr("Service"): ("fill_rate", "fill_rate_scope", "unmet"),
            self.tr("Space"): ("warehouse_space", "space_unit", "capacity", "overflow_cost"),
            self.tr("Costs"): ("currency", *costs),
        }
        further = {
            self.tr("Orders"): (
                "company",
                "shared_review",
                "today",
                "replan_every",
                "current_review",
            ),
            self.tr("Method"): ("demand_model", "model", "search"),
        }
        self._further = self._groups(further)
        self._further_names = {name for names in further.values() for name in names}
        self.more = fold_button(self.tr("More: orders and method"), self._further.setVisible)
        self._further.hide()
        form = column(self._groups(main), self.more, self._further, None, margin=6)
        self._scroll = scrolling(holder(form))
        self._scroll.setMinimumWidth(_FIELD_WIDTH + 26 * self.fontMetrics().averageCharWidth())
        self.setLayout(column((self._scroll, 1), self.message))
        self._add_table_button()
        self._error_timer = delayed(self, _ERROR_DELAY_MS, self._show_error)
        state.changed.connect(self._sync)

    def type_lead_time(self) -> ChancesDialog:
        field, state = FIELDS["lead_time"], self._state
        heading = state.words.unit(self.tr("Lead time, {period}s"))
        text = state.project.settings.text(field.name)
        use = partial(state.set_setting, field.name)
        dialog = ChancesDialog(self, field.label, heading, text, check=field.parse, use=use)
        dialog.open()
        return dialog

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._sync()

    def _groups(self, groups: dict[str, tuple[str, ...]]) -> QWidget:
        layout = column(spacing=3)
        for title, names in groups.items():
            heading = label(title)
            emphasise(heading)
            layout.addSpacing(3)
            layout.addWidget(heading)
            for name in names:
                edit = self.fields[name] = FieldEdit(FIELDS[name], _FIELD_WIDTH)
                edit.edited.connect(partial(self._state.set_setting, name))
                layout.addWidget(edit)
        return holder(layout)

    def _add_table_button(self) -> None:
        table = tool_button("…", self.tr("Type the lead times and their probabilities as a table."))
        table.setFixedWidth(_BUTTON_WIDTH)
        table.setAccessibleName(self.tr("Lead-time table"))
        table.clicked.connect(self.type_lead_time)
        self.fields["lead_time"].line.insertWidget(1, table)

    def _sync(self) -> None:
        state = self._state
        settings, words = state.project.settings, state.words
        if state.plan:
            self._examples_in_use = set(state.plan.paper_defaults)
        marked = self._examples_in_use - set(settings.own)
        wrong = state.error and state.error.option
        for name, edit in self.fields.items():
            edit.show_text(settings.text(name))
            edit.show_unit(words)
            if edit.field.from_paper and state.plan:
                unused = self.tr("each item's own") if name == "lead_time" else self.tr("not used")
                in_use = name in settings or name in marked
                edit.control.setPlaceholderText(edit.field.usual if in_use else unused)
            edit.mark(
                tint("error") if name == wrong else tint("warning") if name in marked else None
            )
        text = self.tr("Yellow values are only examples. Enter your own.")
        self.message.say(text if marked else "", "warning")
        given = self._further_names & set(settings.own)
        if given - self._further_given:  # a value in use is not left hidden
            self.more.setChecked(True)
        self._further_given = given
        if wrong:
            self._error_timer.start()

    def _show_error(self) -> None:
        error = self._state.error
        if error and error.option in self.fields:
            edit = self.fields[error.option]
            self.message.say(str(error), "error")
            if error.option in self._further_names:
                self.more.setChecked(True)
            QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(edit))
