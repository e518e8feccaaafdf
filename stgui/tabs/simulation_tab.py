"""Simulation: try any policy on random demand, or replay the user's own history."""

from PySide6.QtWidgets import QTabWidget

from core.evaluation.item_analysis import try_policy, typed_rule
from core.evaluation.run_options import (
    LEVEL,
    LOT_SIZE,
    PERIODS,
    REORDER_POINT,
    REVIEW,
    SEED,
    review_steps,
)
from core.model.simulation.estimates import PAPER_PERIODS
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import simulation_content
from core.report.content import Table
from core.report.verdicts import Drawn, selling
from core.wording import exact
from stgui.charts.finding_view import FindingView
from stgui.state import State
from stgui.tabs.replay_panel import ReplayPanel
from stgui.widgets.basics import button, column, holder, row
from stgui.widgets.panel import Panel, Results, SteeredPanel
from stgui.widgets.run_controls import RunControls, Texts, values

_POLICY, _RUN = (REORDER_POINT, LEVEL, LOT_SIZE, REVIEW), (PERIODS, SEED)


class SimulationTab(QTabWidget):
    def __init__(self, state: State) -> None:
        super().__init__(documentMode=True)
        self.policy_run, self.replay = PolicyRunPanel(state), ReplayPanel(state)
        self._add(self.policy_run, self.policy_run.controls, self.tr("Try a policy"))
        self._add(self.replay, self.replay.controls, self.tr("Replay your history"))

    def _add(self, panel: Panel, controls: RunControls, title: str) -> None:
        self.addTab(holder(column((panel, 1), row(controls, margin=4), spacing=0)), title)


class PolicyRunPanel(SteeredPanel):
    """The numbers are the plan's until the user types others."""

    def __init__(self, state: State) -> None:
        super().__init__(state, RunControls(state, _POLICY, _RUN))
        for field in (REORDER_POINT, LOT_SIZE):
            self.controls.edits[field.name].hide()
        self.preset = button(
            self.tr("Paper's {:,}").format(PAPER_PERIODS),
            lambda: self.controls.set(periods=str(PAPER_PERIODS)),
            self.tr("The paper's length of run. It is too short to tell the models apart."),
        )
        self.controls.advanced_line.addWidget(self.preset)
        self.view = FindingView(beside=True)
        self.lay_out(column(self.view))

    def sync(self) -> None:
        selected = self.state.selected
        if selected and not isinstance(selected.outcome, str):
            best = selected.outcome.measures
            in_use = {
                REORDER_POINT.name: best.has_minimum,
                LEVEL.name: not (best.has_minimum and best.lot_size),
                LOT_SIZE.name: bool(best.has_minimum and best.lot_size),
                REVIEW.name: True,
            }
            for name, used in in_use.items():
                self.controls.edits[name].setVisible(used or bool(self.controls.edits[name].text))
                self.controls.suggest(**{name: exact(getattr(best, name)) if used else ""})
        super().sync()

    def compute(self, progress: Progress, selected: SelectedItem, texts: Texts) -> Results:
        point, level, lot, review, periods, seed = values((*_POLICY, *_RUN), texts)
        plan, words = selling(selected.row), selected.words
        rule, review = typed_rule(plan, level, point, lot), review_steps(review, plan.terms.scale)
        run = try_policy(selected.catalogue, plan, rule, review, periods, seed, progress)
        table = simulation_content.run_table(run, words, plan.measures)
        return table, simulation_content.path_chart(run, words)

    def present(self, table: Table, chart: Drawn) -> None:
        self.view.show_finding(table, [chart])
