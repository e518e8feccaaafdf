"""Always in sight: what the plan assumes, and how old its sales and its stock are."""

from collections.abc import Callable
from datetime import date
from operator import is_

from PySide6.QtWidgets import QWidget

from core.progress import Progress
from core.project.entries import BLANK
from core.report.assumptions_in_brief import assumptions_line
from core.report.desk_content import data_age
from stgui.state import State
from stgui.theme import emphasise
from stgui.widgets.basics import button, label, row, shrinking, tooltip


class StatusStrip(QWidget):
    def __init__(
        self, state: State, change: Callable[[], None], update: Callable[[], None]
    ) -> None:
        super().__init__()
        self._state = state
        self._shown: tuple[object, ...] = ()
        self.assumed, self.age = shrinking(label()), label()
        self.change_button = button(
            self.tr("C&hange"), change, self.tr("Show or hide all assumptions.")
        )
        tip = self.tr("Add this week's sales, stock and open orders. Or drop them on the window.")
        self.update_button = button(self.tr("&Update…"), update, tip)
        self.setLayout(row(self.change_button, (self.assumed, 1), self.age, self.update_button))
        state.changed.connect(self._sync)

    def _sync(self) -> None:
        project = self._state.project
        shown = (
            project.settings,
            project.demand,
            project.items,
            project.stock,
            project.receipts,
            bool(project.overrides),
        )
        if self._shown and all(map(is_, shown, self._shown)):
            return
        self._shown = shown

        def work(progress: Progress) -> tuple[str, str, bool]:
            progress("Listing", 0, 0)
            today = project.settings.own.get("today", BLANK).value or date.today()
            return assumptions_line(project), *data_age(project, today)

        self._state.jobs.start(self, work, self._show, quiet=True)

    def _show(self, said: tuple[str, str, bool]) -> None:
        self.assumed.setText(said[0])
        self.assumed.setToolTip(tooltip(said[0]))
        self.age.setText(said[1])
        emphasise(self.age, bold=said[2])
