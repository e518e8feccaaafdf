"""Compare models: the paper's figures and tables, for the selected item."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from core.evaluation.comparison import (
    Comparison,
    review_curves,
    simulate_comparison,
)
from core.evaluation.item_analysis import compare_item, compare_policies, given_reviews
from core.evaluation.paper_study import run_study, study_reviews
from core.evaluation.run_options import LEVEL, PERIODS, REVIEW
from core.planning.item_plan import problem_of
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.report import comparison_content as content
from core.report.content import Chart, Table
from core.wording import exact
from stgui.charts.chart_view import ChartView
from stgui.charts.legend import legend_html
from stgui.state import State
from stgui.widgets.basics import column, label, row, tabbed
from stgui.widgets.panel import Inputs, Panel, Results, SteeredPanel
from stgui.widgets.run_controls import RunControls, Texts, values
from stgui.widgets.table_view import TableView

_FIELDS = (REVIEW, PERIODS)


class CompareTab(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.controls = RunControls(state, _FIELDS)
        self.levels, self.reviews = LevelsPanel(state, self.controls), ReviewsPanel(state)
        self.cycle, self.study = CyclePanel(state, self.controls), StudyPanel(state, self.controls)
        self.policies = PoliciesPanel(state)
        self.pages = tabbed(
            (self.levels, self.tr("Against the level (S)")),
            (self.reviews, self.tr("Against the review period (T)")),
            (self.cycle, self.tr("Day by day")),
            (self.study, self.tr("At other rents")),
            (self.policies, self.tr("Policies")),
        )
        models = self.tr("Exact is the one to follow. The others are simpler formulas (F1).")
        top = row(self.controls, None, label(models, faint=True), margin=6)
        self.setLayout(column(top, (self.pages, 1)))


def _compare(selected: SelectedItem, texts: Texts, level: float | None = None) -> Comparison:
    review, scale = values(_FIELDS, texts)[0], selected.row.terms.scale
    return compare_item(
        selected.catalogue, selected.row, review and review.whole_steps(scale), level
    )


class LevelsPanel(SteeredPanel):
    """The curves come at once, and the simulated points when they are ready."""

    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.charts = [ChartView(with_legend=False) for _ in range(3)]
        self.caption, self.table = label(wrap=True), TableView(snug=True)
        self._legend = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._points_for: Inputs | None = None
        charts = row(*((chart, 1) for chart in self.charts))
        self.lay_out(column(self.caption, (charts, 1), self._legend, self.table))

    def sync(self) -> None:
        super().sync()
        if self._points_for is not None and self._points_for != self.inputs():
            self.state.jobs.drop((self, "points"))
            self._points_for = None

    def compute(self, progress: Progress, selected: SelectedItem, texts: Texts) -> Results:
        return (_compare(selected, texts),)

    def present(self, comparison: Comparison) -> None:
        self._points_for, periods = self.inputs(), values(_FIELDS, self.controls.texts)[1]
        self.controls.suggest(review_period=str(comparison.review))
        self._draw(comparison, None)
        self.state.jobs.start(
            (self, "points"),
            lambda progress: simulate_comparison(comparison, periods, progress=progress),
            lambda simulated: self._draw(comparison, simulated),
            lambda error: self.caption.setText(str(error)),
        )

    def _draw(self, comparison: Comparison, simulated: content.Simulated | None) -> None:
        words = self.state.words
        charts = content.level_charts(comparison, simulated, words)
        for view, chart in zip(self.charts, charts, strict=True):
            view.show_chart(chart)
        marks = self.tr("A large mark is that model's best S.")
        self._legend.setText(f"{legend_html(charts[-1])} &nbsp; {marks}")
        table = content.model_table(comparison, simulated, words)
        self.caption.setText(table.note)
        self.table.show_table(table)


class ReviewsPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.chart, self.table = ChartView(), TableView(snug=True)
        self.lay_out(column((self.chart, 1), self.table))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        problem, words = problem_of(selected.catalogue, selected.row), selected.words
        curves = review_curves(problem, given_reviews(selected.row), progress)
        return content.review_chart(curves, words), content.review_table(curves, words)

    def present(self, chart: Chart, table: Table) -> None:
        self.chart.show_chart(chart)
        self.table.show_table(table)


class CyclePanel(SteeredPanel):
    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.level = RunControls(state, [LEVEL])
        self.note, self.table = label(wrap=True), TableView()
        self.level.changed.connect(self.sync)
        self.lay_out(column(self.note, (self.table, 1)), row(self.level, None))

    def inputs(self) -> Inputs | None:
        inputs = super().inputs()
        return inputs and (*inputs, self.level.texts[0])

    def compute(
        self, progress: Progress, selected: SelectedItem, texts: Texts, level: str
    ) -> Results:
        return (_compare(selected, texts, LEVEL.value(level)),)

    def present(self, comparison: Comparison) -> None:
        table = content.cycle_rows(comparison, self.state.words)
        self.level.suggest(order_up_to=exact(comparison.cycle_level))
        self.controls.suggest(review_period=str(comparison.review))
        self.note.setText(table.note)
        self.table.show_table(table)


class StudyPanel(SteeredPanel):
    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.note, self.table = label(wrap=True), TableView()
        self.lay_out(column(self.note, (self.table, 1)))

    def compute(self, progress: Progress, selected: SelectedItem, texts: Texts) -> Results:
        comparison = _compare(selected, texts)
        problem = comparison.problem
        reviews = study_reviews(problem, given_reviews(selected.row), comparison.review)
        cells = run_study(problem, reviews, values(_FIELDS, texts)[1], progress=progress)
        return (content.study_table(cells, comparison, selected.words),)

    def present(self, table: Table) -> None:
        self.note.setText(table.note)
        self.table.show_table(table)


class PoliciesPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.note, self.table = label(wrap=True), TableView()
        self.lay_out(column(self.note, (self.table, 1)))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        policies = compare_policies(selected.catalogue, selected.row, progress)
        return (content.policy_table(policies, selected.row, selected.words),)

    def present(self, table: Table) -> None:
        self.note.setText(table.note)
        self.table.show_table(table)
