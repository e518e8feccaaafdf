"""Simulation: try any policy on random demand, or replay the user's own history."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from core.evaluation.item_analysis import try_policy
from core.evaluation.policy_run import LEVEL, PERIODS, REVIEW, SEED
from core.model.simulation.estimates import PAPER_PERIODS
from core.planning.selected_item import Focus
from core.progress import Progress
from core.report import simulation_content
from core.report.content import exact
from stgui.charts.chart_view import ChartView
from stgui.state import State
from stgui.tabs.replay_panel import ReplayPanel
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import Inputs, Panel, Work
from stgui.widgets.run_controls import RunControls, values
from stgui.widgets.table_view import TableView

_FIELDS = (LEVEL, REVIEW, PERIODS, SEED)


class SimulationTab(QTabWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.trial, self.replay = TrialPanel(state), ReplayPanel(state)
        self.setDocumentMode(True)
        self.addTab(self.trial, self.tr("Try a policy"))
        self.addTab(self.replay, self.tr("Replay your history"))


class TrialPanel(Panel):
    """S and T are the recommendation's until the user types others."""

    def __init__(self, state: State) -> None:
        self._item = ""
        super().__init__(state)
        self.controls = RunControls(state, _FIELDS, 84)
        self.controls.changed.connect(self.sync)
        self.preset = button(
            self.tr("Paper's {:,}").format(PAPER_PERIODS),
            lambda: self.controls.set(periods=str(PAPER_PERIODS)),
            self.tr("The paper's length of run. It is too short to tell the models apart."),
        )
        self.chart, self.table, self.note = ChartView(), TableView(snug=True), label(wrap=True)
        body = column((self.chart, 1), self.table, self.note)
        self.lay_out(body, row(self.controls, self.preset, None))

    def sync(self) -> None:
        focus = self.state.focus
        if self._item != self.state.item:
            self._item = self.state.item
            self.controls.set(order_up_to="", review_period="")
        if focus and not isinstance(focus.outcome, str):
            best = focus.outcome.measures
            self.controls.suggest(
                order_up_to=exact(best.order_up_to), review_period=str(best.review_period)
            )
        super().sync()

    def inputs(self) -> Inputs | None:
        return (self.state.focus, self.controls.texts) if self.state.focus else None

    def work(self, *inputs: Any) -> Work:
        focus: Focus = inputs[0]
        words = focus.catalogue.words

        def work(progress: Progress) -> object:
            level, review, periods, seed = values(_FIELDS, inputs[1])
            trial = try_policy(focus.catalogue, focus.row, level, review, periods, seed, progress)
            return simulation_content.path_chart(trial, words), simulation_content.trial_table(
                trial, words
            )

        return work

    def present(self, result: Any) -> None:
        chart, table = result
        self.chart.show_chart(chart)
        self.table.show_table(table)
        self.note.setText(table.note)
