"""Compare models: the paper's figures and tables for the selected item, against its plan."""

from PySide6.QtWidgets import QWidget

from core.evaluation.comparison import Comparison, simulate_comparison
from core.evaluation.item_analysis import (
    compare_item,
    compare_policies,
    compare_reviews,
    given_reviews,
)
from core.evaluation.paper_study import run_study, study_reviews
from core.evaluation.run_options import LEVEL, PERIODS, REVIEW, review_steps
from core.evaluation.standing import Standing, standing_of
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.project.words import Words
from core.report import comparison_content as content
from core.report.content import Table
from core.report.verdicts import Drawn, selling
from core.wording import exact
from stgui.charts.finding_view import FindingView
from stgui.state import State
from stgui.widgets.basics import column, holder, row, tabbed
from stgui.widgets.panel import Inputs, Panel, Results, SteeredPanel
from stgui.widgets.run_controls import RunControls, Texts, values

_FIELDS = (REVIEW, PERIODS)


class CompareTab(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self.controls = RunControls(state, [REVIEW], [PERIODS])
        self.levels, self.reviews = LevelsPanel(state, self.controls), ReviewsPanel(state)
        self.cycle, self.study = CyclePanel(state, self.controls), StudyPanel(state, self.controls)
        self.policies = PoliciesPanel(state)
        self.pages = tabbed(
            (self.levels, self.tr("How much to stock")),
            (self.reviews, self.tr("How often to order")),
            (self.policies, self.tr("Other policies")),
            (self.cycle, self.tr("Day by day")),
            (self.study, self.tr("At other rents")),
        )
        self.controls.line.addWidget(self.cycle.level)
        self._foot = holder(row(self.controls, margin=4))
        self.setLayout(column((self.pages, 1), self._foot, spacing=0))
        self.pages.currentChanged.connect(self._offer_controls)
        self._offer_controls()

    def _offer_controls(self) -> None:
        """Only those that the page in front listens to."""
        page = self.pages.currentWidget()
        self._foot.setVisible(isinstance(page, SteeredPanel))
        self.cycle.level.setVisible(page is self.cycle)


def _compare(selected: SelectedItem, texts: Texts, level: float | None = None) -> Comparison:
    plan = selling(selected.row)
    review = review_steps(values(_FIELDS, texts)[0], plan.terms.scale)
    return compare_item(selected.catalogue, plan, review, level)


class LevelsPanel(SteeredPanel):
    """The curves come at once, and the simulated points when they are ready."""

    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.view = FindingView(charts=3)
        self._points_for: Inputs | None = None
        self.lay_out(column(self.view))

    def sync(self) -> None:
        super().sync()
        if self._points_for is not None and self._points_for != self.inputs():
            self.state.jobs.drop((self, "points"))
            self._points_for = None

    def compute(self, progress: Progress, selected: SelectedItem, texts: Texts) -> Results:
        comparison = _compare(selected, texts)
        standing = standing_of(selected.catalogue, selected.row, comparison.chosen, progress)
        return standing, comparison, selected.words

    def present(self, standing: Standing, comparison: Comparison, words: Words) -> None:
        def draw(simulated: content.Simulated | None, problem: str = "") -> None:
            table = content.model_table(standing, comparison, simulated, words)
            charts = content.level_charts(standing, comparison, simulated, words)
            self.view.show_finding(table, charts, problem)

        self._points_for, periods = self.inputs(), values(_FIELDS, self.controls.texts)[1]
        self.controls.suggest(review_period=str(comparison.review))
        draw(None)
        self.state.jobs.start(
            (self, "points"),
            lambda progress: simulate_comparison(comparison, periods, progress=progress),
            draw,
            lambda error: draw(None, str(error)),
        )


class ReviewsPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.view = FindingView()
        self.lay_out(column(self.view))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        curves, standing = compare_reviews(selected.catalogue, selling(selected.row), progress)
        found = (standing, curves, selected.words)
        return content.review_table(*found), content.review_chart(*found)

    def present(self, table: Table, chart: Drawn) -> None:
        self.view.show_finding(table, [chart])


class CyclePanel(SteeredPanel):
    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.level, self.view = RunControls(state, [LEVEL]), FindingView(charts=0)
        self.level.changed.connect(self.sync)
        self.lay_out(column(self.view))

    def inputs(self) -> Inputs | None:
        inputs = super().inputs()
        return inputs and (*inputs, self.level.texts[0])

    def compute(
        self, progress: Progress, selected: SelectedItem, texts: Texts, level: str
    ) -> Results:
        comparison = _compare(selected, texts, LEVEL.value(level))
        return comparison, content.cycle_rows(selected.row.measures, comparison, selected.words)

    def present(self, comparison: Comparison, table: Table) -> None:
        self.level.suggest(order_up_to=exact(comparison.cycle_level))
        self.controls.suggest(review_period=str(comparison.review))
        self.view.show_finding(table)


class StudyPanel(SteeredPanel):
    def __init__(self, state: State, controls: RunControls) -> None:
        super().__init__(state, controls)
        self.view = FindingView(charts=0)
        self.lay_out(column(self.view))

    def compute(self, progress: Progress, selected: SelectedItem, texts: Texts) -> Results:
        comparison = _compare(selected, texts)
        problem = comparison.problem
        reviews = study_reviews(problem, given_reviews(selected.row), comparison.review)
        if texts[0]:
            reviews = tuple(sorted({*reviews, comparison.review}))
        cells = run_study(problem, reviews, values(_FIELDS, texts)[1], progress=progress)
        return comparison, content.study_table(cells, comparison, selected.words)

    def present(self, comparison: Comparison, table: Table) -> None:
        self.controls.suggest(review_period=str(comparison.review))
        self.view.show_finding(table)


class PoliciesPanel(Panel):
    def __init__(self, state: State) -> None:
        super().__init__(state)
        self.view = FindingView(charts=0)
        self.lay_out(column(self.view))

    def compute(self, progress: Progress, selected: SelectedItem) -> Results:
        catalogue, plan = selected.catalogue, selling(selected.row)
        policies = compare_policies(catalogue, plan, progress)
        return (content.policy_table(standing_of(catalogue, plan, {}), policies, selected.words),)

    def present(self, table: Table) -> None:
        self.view.show_finding(table)
