"""Puts the state and the tabs into the window, and leads from one to the other."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QTabWidget

from core.importing.example import PAPER_LEVEL, paper_example
from core.project.fields import TYPED_DEMAND
from core.project.project import KINDS, SUFFIX, Kind, Project
from stgui.assumptions import Assumptions
from stgui.dialogs import prompts
from stgui.dialogs.chances import ChancesDialog
from stgui.dialogs.help import Guide
from stgui.documents import Documents
from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.state import State
from stgui.tabs.compare_tab import CompareTab
from stgui.tabs.data_tab import DataTab
from stgui.tabs.orders_tab import OrdersTab
from stgui.tabs.plan_tab import PlanTab
from stgui.tabs.simulation_tab import SimulationTab
from stgui.tabs.space_tab import SpaceTab
from stgui.widgets.basics import button, column, holder, literal
from stgui.widgets.item_picker import ItemPicker
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Panel
from stgui.widgets.progress_strip import ProgressStrip
from stgui.window import MainWindow

_RECENT_ON_WELCOME = 3


class Workspace(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self.window = window
        self.state = state = State(window.jobs)
        self.importer = Importer(window, state)
        self.documents = Documents(window, state, self.importer)
        self.exporter = Exporter(window, state, self.documents)
        self.guide: Guide | None = None
        self._changes_shown: object = None

        self.data, self.plan = DataTab(state, self.importer), PlanTab(state, self.exporter)
        self.compare, self.simulation = CompareTab(state), SimulationTab(state)
        self.orders, self.space = OrdersTab(state, self.exporter), SpaceTab(state)
        self.exporter.replay = lambda: self.simulation.replay.replay
        self.tabs, self.picker = QTabWidget(), ItemPicker(state)
        self.tabs.addTab(self.data, self.tr("Data"))
        self.tabs.addTab(self.plan, self.tr("Plan"))
        self.tabs.addTab(self.compare, self.tr("Compare models"))
        self.tabs.addTab(self.simulation, self.tr("Simulation"))
        self.tabs.addTab(self.orders, self.tr("Orders"))
        self.tabs.addTab(self.space, self.tr("Space"))
        self.tabs.setCornerWidget(self.picker)
        self.warnings = MessageBar(margin=4)
        self._page = holder(column(self.warnings, (self.tabs, 1)))
        window.pages.addWidget(self._page)

        self.assumptions = Assumptions(state)
        self._dock = QDockWidget(self.tr("Assumptions"))
        self._dock.setObjectName("assumptions")
        self._dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetMovable)
        self._dock.setWidget(self.assumptions)
        window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self._dock)
        window.restoreState(window.preferences.layout("docks"))
        self.progress = ProgressStrip(window.jobs, self.stop)
        self.go_on = button(self.tr("Go on (F5)"), self.resume)
        window.statusBar().addPermanentWidget(self.go_on)
        self.go_on.hide()
        window.statusBar().addPermanentWidget(self.progress)
        window.statusBar().setSizeGripEnabled(False)

        state.changed.connect(self._sync)
        window.before_closing = self.close
        window.dropped.connect(self.dropped)
        window.left.connect(self.documents.recovery.finish)
        self.documents.opened.connect(lambda: self.tabs.setCurrentWidget(self.plan))
        self.importer.reading.connect(self._show_file)
        self._fill_welcome()
        self._sync()

    def begin(self, paths: Sequence[Path]) -> None:
        """What happens at launch. pandas loads while the user looks for a file."""
        jobs = self.window.jobs
        jobs.start(self, lambda progress: import_module("core.importing.into_project"), quiet=True)
        if not self.documents.offer_recovery() and paths:
            self.documents.open(paths)

    def close(self) -> None:
        """The user wants to leave."""
        question = self.tr("The workbook is still being written.")
        answers = [self.tr("Wait for it"), self.tr("Stop it and close")]
        if not self.exporter.writing or prompts.ask(self.window, question, answers):
            self.documents.after_asking(self.window.leave)

    def dropped(self, paths: Sequence[Path]) -> None:
        QTimer.singleShot(0, self, lambda: self._take_dropped(paths))  # frees the dragging program

    def type_demand(self) -> ChancesDialog:
        def use(text: str) -> None:
            project, demand = self.state.project, TYPED_DEMAND.read(text)
            if project.typed_demand.text:
                self.state.set_project(replace(project, typed_demand=demand))
            else:
                self.documents.load(lambda progress: Project(typed_demand=demand))

        title, heading = self.tr("Demand"), self.tr("Units in a day")
        text = self.state.project.typed_demand.text
        dialog = ChancesDialog(self.window, title, heading, text, check=TYPED_DEMAND.parse, use=use)
        dialog.open()
        return dialog

    def open_paper_example(self) -> None:
        def show() -> None:
            self.compare.controls.set(review_period="")
            self.compare.cycle.level.set(order_up_to=str(PAPER_LEVEL))
            self.compare.pages.setCurrentWidget(self.compare.cycle)
            self.tabs.setCurrentWidget(self.compare)

        self.documents.load(lambda progress: paper_example(), then=show)

    def find_item(self) -> None:
        self.picker.edit.setFocus()
        self.picker.edit.selectAll()

    def stop(self) -> None:
        if not self.state.settled:
            self.state.stop()
            self.go_on.setVisible(bool(self.state.project.codes))

    def show_tab(self, index: int) -> None:
        """By keyboard, so the keys then work in that tab."""
        self.tabs.setCurrentIndex(index)
        self.tabs.currentWidget().setFocus()

    def resume(self) -> None:
        self.go_on.hide()
        if self.state.stopped:
            self.state.recompute()
        for panel in self.tabs.findChildren(Panel):
            panel.resume()

    def show_guide(self) -> None:
        self.guide = self.guide or Guide(self.window)
        self.guide.show()
        self.guide.raise_()

    def _fill_welcome(self) -> None:
        welcome = self.window.welcome
        welcome.open_wanted.connect(self.documents.browse)
        welcome.example_wanted.connect(self.documents.open_example)
        for path in self.window.preferences.recent[:_RECENT_ON_WELCOME]:
            text = self.tr("Open {} again").format(literal(path.name))
            again = button(text, partial(self.documents.open, [path]), str(path))
            again.setFlat(True)
            welcome.recent.addWidget(again)

    def _take_dropped(self, paths: Sequence[Path]) -> None:
        """With a project open, a table could be any of its files."""
        if not self.state.project.codes or paths[0].suffix.lower() == SUFFIX:
            self.documents.open(paths)
            return
        kinds = list(KINDS)[1:]
        answers = [self.tr("Demand for a new plan"), *(KINDS[k] for k in kinds), self.tr("Cancel")]
        answer = prompts.ask(self.window, self.tr("What is {}?").format(paths[0].name), answers)
        if answer == 0:
            self.documents.open(paths)
        elif answer <= len(kinds):
            self.importer.read_files(kinds[answer - 1], paths[:1])

    def _show_file(self, kind: Kind) -> None:
        self.data.files.show_kind(kind)
        self.tabs.setCurrentWidget(self.data)

    def _sync(self) -> None:
        state, tabs = self.state, self.tabs
        project, ready = state.project, bool(state.project.codes)
        asking = state.attempt is not None and (state.attempt.error or tabs.isVisible())
        self.window.pages.setCurrentWidget(self._page if ready or asking else self.window.welcome)
        if state.plan or not ready:
            self.warnings.say(" ".join(state.plan.warnings) if state.plan else "", "warning")
        self._dock.setVisible(ready)
        self.go_on.setVisible(state.stopped)
        self.picker.setEnabled(ready)
        for index in range(1, tabs.count()):
            tabs.setTabEnabled(index, ready)
        self._offer(self.space, "warehouse_space" in project.settings)
        if state.plan or not ready:
            orders = state.orders
            self._offer(self.orders, bool(orders and (orders.by_item or orders.plan.shared)))
        if state.changes is not None and self._changes_shown is not state.changes:
            self._changes_shown = state.changes
            tabs.setCurrentWidget(self.plan)
        if state.error and state.error.option not in self.assumptions.fields:
            self.window.tell_error(state.error)

    def _offer(self, tab: Panel, wanted: bool) -> None:
        """Orders and Space have a tab only when they are in use."""
        index = self.tabs.indexOf(tab)
        if self.tabs.isTabVisible(index) != wanted:
            if self.tabs.currentWidget() is tab:
                self.tabs.setCurrentWidget(self.plan)
            self.tabs.setTabVisible(index, wanted)
