"""The one object that knows the project, its plan and the selected item."""

from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.errors import InputError
from core.ordering.order_list import OrderList, list_orders
from core.planning.catalogue import Catalogue
from core.planning.changes import Change, changes_between
from core.planning.learned import Learned
from core.planning.plan import Plan, make_plan
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.project.entries import BLANK
from core.project.origin import Origin
from core.project.project import Edit, Kind, Project
from core.project.words import Words
from stgui.jobs import Drawing, Jobs, delayed

_LAYOUT_SECONDS = 0.15  # for the whole window to be laid out and drawn anew
_PLAN_DELAY_MS = 250  # lets the selected item's curves draw first, and typing go on


@dataclass(frozen=True, eq=False)
class Attempt:
    """A file that is being read, or that could not be read for `error`."""

    kind: Kind
    origin: Origin
    purpose: Literal["add", "new project", "refresh"]
    error: InputError | None = None


class State(QObject):
    """`plan`, `orders` and `selected` are None unless they belong to the project as it is now.

    `error` is why the project cannot be planned. `stopped` is set when planning was cancelled.
    `changes` lists what the latest refresh did to the policies, until the project changes again.
    `learned` outlasts edits, so that a changed cost does not forecast again.
    """

    changed = Signal()
    opened = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs = jobs
        self.project = Project()
        self.item = ""
        self.learned: Learned | None = None
        self.orders: OrderList | None = None
        self.selected: SelectedItem | None = None
        self.error: InputError | None = None
        self.attempt: Attempt | None = None
        self.changes: list[Change] | None = None
        self.stopped = False
        self.undo_stack = QUndoStack(self)
        self._compare_with: Plan | None = None
        self._selected_timer = delayed(self, 0, self._start_selected)
        self._plan_timer = delayed(self, _PLAN_DELAY_MS, self._start_plan)

    @property
    def plan(self) -> Plan | None:
        return self.orders.plan if self.orders else None

    @property
    def words(self) -> Words:
        return Words.of(self.project)

    @property
    def settled(self) -> bool:
        """Nothing is being worked out, or about to be."""
        return self.jobs.idle and not self._about_to_start()

    def open(self, project: Project) -> None:
        """Start on another project."""
        Drawing.goes_on(_LAYOUT_SECONDS)
        self.undo_stack.clear()
        self.item, self.attempt = "", None
        self.set_project(project)
        self.opened.emit()

    def set_project(self, project: Project, compare_with: Plan | None = None) -> None:
        if project.codes is not self.project.codes and self.item not in project.codes:
            self.item = project.codes[0] if project.codes else ""
        self.project, self._compare_with = project, compare_with
        self.recompute()

    def set_attempt(self, attempt: Attempt | None) -> None:
        """While a file is unsettled, the results of the one before do not count as current."""
        self.attempt = attempt
        self.recompute()

    def set_setting(self, name: str, text: str) -> None:
        if text.strip() != self.project.settings.text(name):
            self.set_project(self.project.with_setting(name, text))

    def edit(self, edits: list[Edit]) -> None:
        """Change items' own values, as one step that can be undone."""
        typed = self.project.overrides
        before = [
            (item, name, typed.get(item, {}).get(name, BLANK).text) for item, name, _ in edits
        ]
        if before != edits:
            self.undo_stack.push(_Edit(self, before, edits))

    def select(self, item: str) -> None:
        """An item that has no demand history cannot be selected."""
        if item == self.item or item not in self.project.codes:
            return
        self.item, self.selected = item, None
        self.jobs.drop("selected")
        if self.plan:
            self.selected = SelectedItem.within(self.plan, item)
        elif self._can_plan():
            self._selected_timer.start()
        self.changed.emit()

    def recompute(self) -> None:
        """Forget all results, and work them out again: the selected item's first."""
        self.orders = self.selected = self.error = self.changes = None
        self.stopped = False
        self._halt()
        if self._can_plan():
            self._selected_timer.start()
        self.changed.emit()

    def stop(self) -> None:
        """Cancel all work, that which is about to start too."""
        if self._about_to_start():
            self._on_stopped()
        self.jobs.cancel()

    def _about_to_start(self) -> bool:
        return self._selected_timer.isActive() or self._plan_timer.isActive()

    def _can_plan(self) -> bool:
        return bool(self.project.codes) and not (self.attempt or self.error or self.stopped)

    def _halt(self) -> None:
        self._selected_timer.stop()
        self._plan_timer.stop()
        self.jobs.drop("selected")
        self.jobs.drop("plan")

    def _start_selected(self) -> None:
        project, item, learned = self.project, self.item, self.learned

        def work(progress: Progress) -> tuple[Learned, SelectedItem | None]:
            catalogue = Catalogue(project, progress, learned)
            must_wait = project.settings.items_interact
            return catalogue.learned, None if must_wait else SelectedItem.alone(catalogue, item)

        self.jobs.start("selected", work, self._on_selected, self._on_error, self._on_stopped)

    def _on_selected(self, result: tuple[Learned, SelectedItem | None]) -> None:
        self.learned, self.selected = result
        if self.plan is None and not self.jobs.running("plan"):
            self._plan_timer.start()
        self.changed.emit()

    def _start_plan(self) -> None:
        project, old, learned = self.project, self._compare_with, self.learned

        def work(progress: Progress) -> tuple[OrderList, list[Change] | None]:
            plan = make_plan(project, progress, learned)
            return list_orders(plan, progress), changes_between(old, plan) if old else None

        self.jobs.start("plan", work, self._on_plan, self._on_error, self._on_stopped)

    def _on_plan(self, result: tuple[OrderList, list[Change] | None]) -> None:
        self.orders, self.changes = result
        self._halt()
        self.selected = self.selected or SelectedItem.within(self.orders.plan, self.item)
        self.changed.emit()

    def _on_error(self, error: InputError) -> None:
        self._halt()
        self.error = error
        self.changed.emit()

    def _on_stopped(self) -> None:
        self._halt()
        self.stopped = True
        self.changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, state: State, before: list[Edit], after: list[Edit]) -> None:
        super().__init__(state.tr("item edit"))
        self._state, self._before, self._after = state, before, after

    def redo(self) -> None:
        self._state.set_project(self._state.project.with_overrides(self._after))

    def undo(self) -> None:
        self._state.set_project(self._state.project.with_overrides(self._before))
