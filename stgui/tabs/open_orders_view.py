"""What is on order: to look at, change, receive or cancel."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QTimer

from core.progress import Progress
from core.project import parsing
from core.project.entries import BLANK
from core.project.open_orders import all_open, count_since, with_changed, with_received
from core.project.project import Project
from core.project.tables import OpenOrder
from core.report.content import Table
from core.report.purchase_content import open_orders
from core.wording import exact
from stgui.dialogs import prompts
from stgui.state import State
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.table_view import TableView


class OpenOrdersView(Panel):
    def __init__(self, state: State, tell: Callable[[str, str], None]) -> None:
        super().__init__(state)
        self._tell = tell
        self._lines: list[OpenOrder] = []
        self.table, self.count = TableView(sortable=True), label()
        self.table.setSelectionBehavior(TableView.SelectionBehavior.SelectRows)
        tip = self.tr("The selected lines have come in full.")
        self.receive_button = button(self.tr("&Receive"), self._receive, tip)
        self.cancel_button = button(self.tr("Cancel &lines"), self._cancel)
        top = row((self.count, 1), self.receive_button, self.cancel_button)
        self.lay_out(column(top, (self.table, 1)))
        self.table.rows.edited.connect(self._edit)
        self.table.selectionModel().selectionChanged.connect(self._count)

    def inputs(self) -> Inputs | None:
        return (self.state.project,)

    def compute(self, progress: Progress, project: Project) -> Results:
        lines = sorted(all_open(project), key=lambda line: (line.due or date.max, line.order))
        today = project.settings.own.get("today", BLANK).value or date.today()
        return lines, open_orders(lines, project, today).prepared()

    def present(self, lines: list[OpenOrder], table: Table) -> None:
        def show() -> None:
            self._lines = lines
            self.table.show_table(table)
            self._count()

        self.table.after_typing(show)

    def _count(self) -> None:
        chosen, lines = len(self.table.selected_numbers()), len(self._lines)
        text = self.tr("Lines on order: {:,}. Selected: {:,}.").format(lines, chosen)
        self.count.setText(text if lines else self.tr("Nothing is on order."))
        for action in (self.receive_button, self.cancel_button):
            action.setEnabled(chosen > 0)

    def _chosen(self) -> list[OpenOrder]:
        """None while the list is out of date, so that a double click does not receive twice."""
        return [self._lines[number] for number in self.table.selected_numbers()] * self.current

    def _receive(self) -> None:
        if lines := self._chosen():
            self._take_in([(line, line.quantity) for line in lines])

    def _take_in(self, deliveries: list[tuple[OpenOrder, float]]) -> None:
        units, answer = exact(sum(units for _, units in deliveries)), 1
        if day := count_since(self.state.project, [line for line, _ in deliveries]):
            question = self.tr("Are these {} units already in your stock count of {}?")
            answers = [self.tr("Yes, they are counted"), self.tr("No, add them"), self.tr("Cancel")]
            answer = prompts.ask(self, question.format(units, day), answers)
        if answer < 2:
            project = with_received(self.state.project, deliveries, counted=answer == 0)
            self.state.change(project, self.tr("receiving"))
            said = (
                self.tr("Added {} units to the stock.")
                if answer
                else self.tr("{} units are no longer on order.")
            )
            self._tell(said.format(units), "info")

    def _cancel(self) -> None:
        if lines := self._chosen():
            project = with_changed(self.state.project, [(line, None) for line in lines])
            self.state.change(project, self.tr("cancelling"))

    def _edit(self, number: int, name: str, text: str) -> None:
        project, line = self.state.project, self._lines[number]
        try:
            if line not in all_open(project):
                raise ValueError(self.tr("That line has just changed. Try again."))
            if name == "received":
                # After the cell's editor has closed, since this may ask a question.
                delivery = [(line, parsing.number(text))]
                QTimer.singleShot(0, self, lambda: self._take_in(delivery))
                return
            if name == "due":
                project = with_changed(project, [(line, replace(line, due=parsing.day(text)))])
            else:
                project = with_changed(
                    project, [(line, replace(line, quantity=parsing.number(text)))]
                )
        except ValueError as error:
            self._tell(str(error), "error")
        else:
            self.state.change(project, self.tr("changing an order"))
