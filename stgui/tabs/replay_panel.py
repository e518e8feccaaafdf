"""The user's own history played through the recommended policy and the others."""

from PySide6.QtWidgets import QTabBar

from core.errors import InputError
from core.evaluation.replay.run import Replay, run_replay
from core.evaluation.run_options import LENGTH
from core.progress import Progress
from core.project.project import Project
from core.report import replay_content
from core.report.content import Chart, Table
from stgui.charts.chart_view import ChartView
from stgui.state import State
from stgui.widgets.basics import button, column, label, row
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.run_controls import RunControls, Texts
from stgui.widgets.table_view import TableView

_ALL, _WITH_LEVEL, _ONE = range(3)


class ReplayPanel(Panel):
    def __init__(self, state: State) -> None:
        self._asked: Inputs | None = None
        self._replay: Replay | None = None
        super().__init__(state)
        self.controls = RunControls(state, [LENGTH], width=140)
        self.controls.changed.connect(self.sync)
        self.run_button = button(self.tr("&Replay"), self.run)
        self.scope = QTabBar(expanding=False)
        self.scope.addTab(self.tr("All items"))
        self.scope.addTab(self.tr("With a current level"))
        self.scope.addTab(self.tr("Selected item"))
        self.scope.setTabVisible(_WITH_LEVEL, False)
        self.chart, self.table, self.note = ChartView(), TableView(snug=True), label(wrap=True)
        self._drawn: tuple[object, ...] = ()
        self.scope.currentChanged.connect(self._draw)
        state.changed.connect(self._draw)
        body = column(self.scope, self.table, self.note, (self.chart, 1))
        self.lay_out(body, row(self.controls, self.run_button, None))

    @property
    def replay(self) -> Replay | None:
        """The replay of the project as it is now, if there is one."""
        return self._replay if self.current and not self.problem.text() else None

    def run(self) -> None:
        self.controls.take()
        self._asked = (self.state.project, self.controls.texts)
        self.sync()
        self.resume()

    def inputs(self) -> Inputs | None:
        state = self.state
        inputs = (state.project, self.controls.texts)
        wanted = inputs == self._asked or state.project.synthetic  # a real history takes a while
        return inputs if wanted and state.plan else None

    def waiting_text(self) -> str:
        if self.state.plan is None:
            return super().waiting_text()
        return self.tr("Press Replay. It plans every item again for each past month.")

    def compute(self, progress: Progress, project: Project, texts: Texts) -> Results:
        last = LENGTH.value(texts[0])
        return (run_replay(project, last and last.whole_steps(project.scale), progress=progress),)

    def present(self, replay: Replay) -> None:
        self._replay = replay
        self.scope.setTabVisible(_WITH_LEVEL, 0 < len(replay.with_current) < len(replay.terms))
        self._draw()

    def _draw(self) -> None:
        replay, scope = self._replay, self.scope.currentIndex()
        item = self.state.item if scope == _ONE else None
        if replay is None or self._drawn == (replay, scope, item):
            return
        self._drawn = (replay, scope, item)

        def work(progress: Progress) -> tuple[Table, Chart]:
            if item and item not in replay.terms:
                raise InputError(self.tr("{} is not planned, so it was not replayed.").format(item))
            several = replay.with_current if scope == _WITH_LEVEL else list(replay.terms)
            items = [item] if item else several
            table = replay_content.outcome_table(replay, "", items, replay_content.caption(replay))
            return table, replay_content.stock_chart(replay, items)

        def failed(error: InputError) -> None:
            self._show((Table("", (), (), str(error)), None))

        self.state.jobs.start((self, "view"), work, self._show, failed, quiet=True)

    def _show(self, result: tuple[Table, Chart | None]) -> None:
        self.table.show_table(result[0])
        self.note.setText(result[0].note)
        self.chart.show_chart(result[1])
