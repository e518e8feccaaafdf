"""Simulation: try any policy on random demand, or replay the user's own history."""

from PySide6.QtWidgets import QTabWidget

from core.evaluation.item_analysis import try_policy, typed_rule
from core.evaluation.run_options import LEVEL, LOT_SIZE, PERIODS, REORDER_POINT, REVIEW, SEED
from core.model.simulation.estimates import PAPER_PERIODS
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import simulation_content
from core.report.content import Chart, Table
from core.wording import exact
from stgui.charts.chart_view import ChartView
from stgui.state import State
from stgui.tabs.replay_panel import ReplayPanel
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import Results, SteeredPanel
from stgui.widgets.run_controls import RunControls, Texts, values
from stgui.widgets.table_view import TableView

_FIELDS = (REORDER_POINT, LEVEL, LOT_SIZE, REVIEW, PERIODS, SEED)


class SimulationTab(QTabWidget):
    def __init__(self, state: State) -> None:
        super().__init__(documentMode=True)
        self.policy_run, self.replay = PolicyRunPanel(state), ReplayPanel(state)
        self.addTab(self.policy_run, self.tr("Try a policy"))
        self.addTab(self.replay, self.tr("Replay your history"))


class PolicyRunPanel(SteeredPanel):
    """The numbers are the recommendation's until the user types others."""

    def __init__(self, state: State) -> None:
        super().__init__(state, RunControls(state, _FIELDS, width=76))
        self._item = ""
        for field in (REORDER_POINT, LOT_SIZE):
            self.controls.edits[field.name].hide()
        self.preset = button(
            self.tr("Paper's {:,}").format(PAPER_PERIODS),
            lambda: self.controls.set(periods=str(PAPER_PERIODS)),
            self.tr("The paper's length of run. It is too short to tell the models apart."),
        )
        self.chart, self.table, self.note = ChartView(), TableView(snug=True), label(wrap=True)
        body = column((self.chart, 1), self.table, self.note)
        self.lay_out(body, row(self.controls, self.preset, None))

    def sync(self) -> None:
        selected = self.state.selected
        if self._item != self.state.item:
            self._item = self.state.item
            self.controls.set(reorder_point="", order_up_to="", lot_size="", review_period="")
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
        point, level, lot, review, periods, seed = values(_FIELDS, texts)
        review = review and review.whole_steps(selected.row.terms.scale)
        rule = typed_rule(selected.row, level, point, lot)
        run = try_policy(selected.catalogue, selected.row, rule, review, periods, seed, progress)
        words = selected.words
        return simulation_content.path_chart(run, words), simulation_content.run_table(run, words)

    def present(self, chart: Chart, table: Table) -> None:
        self.chart.show_chart(chart)
        self.table.show_table(table)
        self.note.setText(table.note)
