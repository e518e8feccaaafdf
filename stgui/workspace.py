"""Puts the state and the tabs into the window, and leads from one to the other."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QDockWidget, QLineEdit, QTabWidget, QWidget

from core.importing.example import PAPER_LEVEL, paper_example
from core.project.fields import TYPED_DEMAND
from core.project.origin import Source
from core.project.project import SUFFIX, Kind, Project
from stgui.assumptions import Assumptions
from stgui.dialogs import prompts
from stgui.dialogs.chances import ChancesDialog
from stgui.dialogs.help import Guide
from stgui.documents import Documents
from stgui.exporting import Exporter
from stgui.importing import Importer
from stgui.setup_page import SetupPage
from stgui.state import State
from stgui.tabs.compare_tab import CompareTab
from stgui.tabs.data_tab import DataTab
from stgui.tabs.orders_tab import OrdersTab
from stgui.tabs.plan_tab import PlanTab
from stgui.tabs.simulation_tab import SimulationTab
from stgui.widgets.basics import button, column, holder, literal
from stgui.widgets.item_picker import ItemPicker
from stgui.widgets.message_bar import MessageBar
from stgui.widgets.panel import Panel
from stgui.widgets.progress_strip import ProgressStrip
from stgui.widgets.status_strip import StatusStrip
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
        self._setting_up = False

        importer, exporter = self.importer, self.exporter
        self.setup, self.data = SetupPage(state, importer), DataTab(state, importer, exporter)
        self.plan = PlanTab(state, importer, exporter, window.tell)
        self.orders = OrdersTab(state, importer, exporter, window.tell)
        self.compare, self.simulation = CompareTab(state), SimulationTab(state)
        self.exporter.replay = lambda: self.simulation.replay.replay
        self.tabs, self.picker = QTabWidget(), ItemPicker(state)
        self.tabs.addTab(self.data, self.tr("Data"))
        self.tabs.addTab(self.plan, self.tr("Plan"))
        self.tabs.addTab(self.orders, self.tr("Orders"))
        self.tabs.addTab(self.compare, self.tr("Compare models"))
        self.tabs.addTab(self.simulation, self.tr("Simulation"))
        self.tabs.setCornerWidget(self.picker)
        self.strip = StatusStrip(state, self.toggle_assumptions, importer.browse)
        self.warnings = MessageBar(margin=4)
        self._page = holder(column(self.strip, (self.tabs, 1), self.warnings, spacing=3))
        window.pages.addWidget(self._page)
        window.pages.addWidget(self.setup)

        self.assumptions = Assumptions(state)
        self._dock = QDockWidget(self.tr("Assumptions"))
        self._dock.setObjectName("assumptions")
        self._dock.setFeatures(QDockWidget.DockWidgetFeature.DockWidgetClosable)
        self._dock.setWidget(self.assumptions)
        window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self._dock)
        self._dock.hide()
        self.progress = ProgressStrip(window.jobs, self.stop)
        self.go_on = button(self.tr("Go on (F5)"), self.resume)
        window.statusBar().addPermanentWidget(self.go_on)
        self.go_on.hide()
        window.statusBar().addPermanentWidget(self.progress)
        window.statusBar().setSizeGripEnabled(False)

        state.changed.connect(self._sync)
        state.undo_stack.indexChanged.connect(self._drop_old_news)
        window.before_closing = self.close
        window.dropped.connect(self.dropped)
        window.left.connect(self.documents.recovery.finish)
        self.documents.opened.connect(lambda: self._show(self.plan))
        self.documents.started.connect(self._set_up)
        self.setup.done.connect(lambda: self._show(self.plan))
        self.setup.check_wanted.connect(lambda: self._show(self.data, setting_up=True))
        importer.reading.connect(self._show_file)
        importer.updated.connect(self._on_updated)
        self.tabs.currentChanged.connect(lambda index: self._sync())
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
                self.state.change(replace(project, typed_demand=demand), self.tr("demand"))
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
        if self.tabs.currentWidget() is self.data:
            self._show(self.plan)
        boxes: dict[QWidget, QLineEdit] = {
            self.plan: self.plan.items.search,
            self.orders: self.orders.search,
        }
        box = boxes.get(self.tabs.currentWidget(), self.picker.edit)
        box.setFocus()
        box.selectAll()

    def toggle_assumptions(self) -> None:
        self._dock.setVisible(not self._dock.isVisible())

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
        """With a project open, files are this week's."""
        if not self.state.project.codes or paths[0].suffix.lower() == SUFFIX:
            self.documents.open(paths)
        else:
            self.importer.take(tuple(map(Source.file, paths)), None)

    def _drop_old_news(self) -> None:
        if self.window.messages.level == "info":
            self.window.messages.say("")

    def _set_up(self) -> None:
        self._show(self.plan, setting_up=True)
        self.setup.setFocus()

    def _show(self, tab: QWidget, setting_up: bool = False) -> None:
        """Until the set-up is done, it stands in for every tab but Data."""
        self._setting_up = setting_up
        self.tabs.setCurrentWidget(tab)
        self._sync()

    def _show_file(self, kind: Kind) -> None:
        self.data.show_kind(kind)
        self._show(self.data, self._setting_up)

    def _on_updated(self) -> None:
        if self.tabs.currentWidget() is self.data and self.state.attempt is None:
            self._show(self.plan, self._setting_up)

    def _sync(self) -> None:
        state, tabs, window = self.state, self.tabs, self.window
        ready, tab = bool(state.project.codes), tabs.currentWidget()
        asking = state.attempt is not None and (state.attempt.error or tabs.isVisible())
        setting_up = ready and self._setting_up and tab is not self.data
        page = self.setup if setting_up else self._page if ready or asking else window.welcome
        window.pages.setCurrentWidget(page)
        if state.plan or not ready:
            self.warnings.say(" ".join(state.plan.warnings) if state.plan else "", "warning")
        self.go_on.setVisible(state.stopped)
        self.strip.setVisible(ready)
        self.picker.setVisible(ready and tab in (self.compare, self.simulation))
        for index in range(1, tabs.count()):
            tabs.setTabEnabled(index, ready)
        if setting_up or not ready:
            self._dock.hide()
        elif state.error and state.error.option in self.assumptions.fields:
            self._dock.show()
        if state.error and state.error.option not in self.assumptions.fields:
            window.tell_error(state.error)
