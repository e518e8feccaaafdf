"""The form of overall settings."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer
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
_FIELD_WIDTH, _BUTTON_WIDTH = 132, 22


class Assumptions(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.fields: dict[str, FieldEdit] = {}
        self._examples_in_use: set[str] = set()
        self._further_given: set[str] = set()
        self._notice = MessageBar(margin=4)
        costs = ("order_cost", "holding_cost", "unit_cost", "holding_rate", "shortage_cost")
        main = {
            self.tr("Costs"): ("currency", *costs, "fill_rate", "fill_rate_scope", "unmet"),
            self.tr("Supply"): ("lead_time", "review_period", "policy"),
            self.tr("Space"): ("capacity", "overflow_cost"),
        }
        further = {
            self.tr("One warehouse for all items"): ("warehouse_space", "space_unit"),
            self.tr("Orders"): ("shared_review", "today", "replan_every", "current_review"),
            self.tr("Method"): ("demand_model", "model", "search"),
        }
        self._further = self._groups(further)
        self._further_names = {name for names in further.values() for name in names}
        self.more = fold_button(self.tr("More: shared warehouse, orders, method"), self._unfold)
        self._unfold(shown=False)
        form = column(self._notice, self._groups(main), self.more, self._further, None, margin=6)
        self._scroll = scrolling(holder(form))
        self._scroll.setMinimumWidth(_FIELD_WIDTH + 30 * self.fontMetrics().averageCharWidth())
        self.setLayout(column(self._scroll))
        self._add_table_button()
        self._error_timer = delayed(self, _ERROR_DELAY_MS, self._show_error)
        state.changed.connect(self._sync)

    def type_lead_time(self) -> ChancesDialog:
        field, state = FIELDS["lead_time"], self._state
        heading = state.words.unit(self.tr("Lead time, {period}s"))
        text = state.project.settings.text(field.name) or field.default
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

    def _unfold(self, shown: bool) -> None:
        self._further.setVisible(shown)
        self.more.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)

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
                edit.control.setPlaceholderText(edit.field.default if in_use else unused)
            edit.mark(
                tint("error") if name == wrong else tint("warning") if name in marked else None
            )
            if name != wrong:
                edit.error.say("")
        reviews = FIELDS["review_period"].blank if "model" in settings else "1-30"
        self.fields["review_period"].control.setPlaceholderText(reviews)
        text = self.tr("Yellow values are only examples. Enter your own.")
        self._notice.say(text if marked else "", "warning")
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
            edit.error.say(str(error), "error")
            if error.option in self._further_names:
                self.more.setChecked(True)
            QTimer.singleShot(0, self, lambda: self._scroll.ensureWidgetVisible(edit))
