"""The user's own history played through the recommended policy and the others."""

from PySide6.QtWidgets import QComboBox

from core.errors import InputError
from core.evaluation.replay.run import Replay, run_replay
from core.evaluation.run_options import LENGTH
from core.progress import Progress
from core.project.project import Project
from core.report import replay_content
from core.report.content import Table
from core.report.verdicts import Drawn
from stgui.charts.finding_view import FindingView
from stgui.state import State
from stgui.widgets.basics import button, column
from stgui.widgets.panel import Inputs, Panel, Results
from stgui.widgets.run_controls import RunControls, Texts

_ALL, _ONE, _WITH_LEVEL = range(3)


class ReplayPanel(Panel):
    def __init__(self, state: State) -> None:
        self._asked: Inputs | None = None
        self._replay: Replay | None = None
        super().__init__(state)
        self.controls = RunControls(state, [], [LENGTH])
        self.controls.changed.connect(self.sync)
        self.run_button = button(self.tr("&Replay"), self.run)
        self.scope = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.scope.setAccessibleName(self.tr("Items shown"))
        self.scope.addItems([self.tr("All items"), self.tr("The selected item")])
        self.controls.line.addWidget(self.run_button)
        self.controls.line.addWidget(self.scope)
        self.view = FindingView()
        self._drawn: tuple[object, ...] = ()
        self.scope.currentIndexChanged.connect(self._draw)
        state.changed.connect(self._draw)
        self.lay_out(column(self.view))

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
        return self.tr(
            "Press Replay, below, to see how the plan would have done on your past sales."
        )

    def compute(self, progress: Progress, project: Project, texts: Texts) -> Results:
        last = LENGTH.value(texts[0])
        return (run_replay(project, last and last.whole_steps(project.scale), progress=progress),)

    def present(self, replay: Replay) -> None:
        self._replay = replay
        if not 0 < len(replay.with_current) < len(replay.terms):
            self.scope.removeItem(_WITH_LEVEL)
        elif self.scope.count() == _WITH_LEVEL:
            self.scope.addItem(self.tr("Items with a current level"))
        self._draw()

    def _draw(self) -> None:
        replay, scope = self._replay, self.scope.currentIndex()
        item = self.state.item if scope == _ONE else None
        if replay is None or self._drawn == (replay, scope, item):
            return
        self._drawn = (replay, scope, item)

        def work(progress: Progress) -> tuple[Table, Drawn]:
            if item and item not in replay.terms:
                raise InputError(self.tr("{} is not planned, so it was not replayed.").format(item))
            several = replay.with_current if scope == _WITH_LEVEL else list(replay.terms)
            items = [item] if item else several
            table = replay_content.outcome_table(replay, "", items)
            return table, replay_content.stock_chart(replay, items)

        def failed(error: InputError) -> None:
            self.view.show_finding(Table("", (), (), str(error)))

        def show(result: tuple[Table, Drawn]) -> None:
            self.view.show_finding(result[0], [result[1]], replay_content.caption(replay))

        self.state.jobs.start((self, "view"), work, show, failed, quiet=True)
