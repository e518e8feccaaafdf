"""The few questions that follow a first file, in plain words."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.project.fields import FIELDS
from core.report.data_content import describe
from stgui.importing import Importer
from stgui.jobs import delayed
from stgui.state import State
from stgui.theme import emphasise, tint
from stgui.widgets.basics import button, column, fold_button, holder, label, row, scrolling
from stgui.widgets.field_edit import FieldEdit
from stgui.widgets.message_bar import MessageBar

_WIDTH, _FIELD_WIDTH, _ERROR_DELAY_MS = 620, 190, 700


class SetupPage(QWidget):
    """The answers are the project's settings, so the plan is being made meanwhile."""

    done = Signal()
    check_wanted = Signal()

    def __init__(self, state: State, importer: Importer) -> None:
        super().__init__()
        self._state = state
        self.fields: dict[str, FieldEdit] = {}
        title, self.read, self.message = (
            label(self.tr("How do you order?")),
            label(wrap=True),
            MessageBar(),
        )
        emphasise(title, 1.5)
        main = self._form(
            lead_time=(
                self.tr("How long does a delivery take?"),
                "",
            ),
            review_period=(self.tr("How often do you order?"), self.tr("such as every 1 week")),
            fill_rate=(
                self.tr("How much should be served from stock?"),
                self.tr("of all that is asked for"),
            ),
            unmet=(self.tr("What happens when you are out of stock?"), ""),
            warehouse_space=(
                self.tr("How much space do you have?"),
                self.tr("units in all; more is rented"),
            ),
        )
        self.fields["warehouse_space"].control.setPlaceholderText(self.tr("enough"))
        costs = ("currency", "order_cost", "holding_rate", "space_unit", "policy", "demand_model")
        further = self._form(**dict.fromkeys(costs, ("", "")))
        further.hide()
        more = fold_button(self.tr("More: costs and method"), further.setVisible)
        self.plan_button = button(self.tr("&Make the plan"), self._finish)
        self.plan_button.setAutoDefault(True)
        emphasise(self.plan_button)
        self._stock = button(self.tr("Add today's &stock…"), lambda: importer.browse("stock"))
        check = button(self.tr("See how it was read"), self.check_wanted.emit)
        actions = row(self._stock, None, self.plan_button)
        parts = (row((self.read, 1), check), title, main, actions, more, further, None)
        page = holder(column(*parts, margin=10, spacing=10))
        page.setFixedWidth(_WIDTH)
        self.setLayout(column((scrolling(holder(row(None, page, None))), 1), self.message))
        self.setFocusProxy(self.fields["lead_time"].control)
        self._error_timer = delayed(self, _ERROR_DELAY_MS, self._show_error)
        state.changed.connect(self._sync)

    def _form(self, **questions: tuple[str, str]) -> QWidget:
        for name, (question, hint) in questions.items():
            edit = self.fields[name] = FieldEdit(FIELDS[name], _FIELD_WIDTH)
            edit.edited.connect(partial(self._state.set_setting, name))
            if question:
                edit.ask(question, hint)
        return holder(column(*(self.fields[name] for name in questions), spacing=8))

    def showEvent(self, event: object) -> None:
        self._sync()

    def _sync(self) -> None:
        if not self.isVisible():
            return
        state, wrong = self._state, self._state.error and self._state.error.option
        self.read.setText(self.tr("Read: {}.").format(describe(state.project)))
        self._stock.setEnabled(state.project.stock is None)
        own = self.tr("only for items whose file gives none")
        usual = self.tr("such as 2 weeks, or 10-14 days")
        lead_time = self.fields["lead_time"]
        lead_time.ask(lead_time.name.text(), own if state.project.column("lead_time") else usual)
        for name, edit in self.fields.items():
            edit.show_text(state.project.settings.text(name))
            edit.show_unit(state.words)
            edit.mark(tint("error") if name == wrong else None)
        self.message.say("")
        self._error_timer.start()

    def _show_error(self) -> None:
        self.message.say(str(self._state.error or ""), "error")

    def _finish(self) -> None:
        """Left empty, these three would fall back on the paper's example."""
        for name in ("lead_time", "review_period", "fill_rate"):
            entry = self._state.project.settings.own.get(name)
            if entry is None or entry.error:
                question = self.fields[name].name.text()
                self._error_timer.stop()
                self.message.say(
                    entry.error if entry else self.tr("Please answer: {}").format(question), "error"
                )
                self.fields[name].control.setFocus()
                return
        self.done.emit()
