"""The one object that knows the project, its plan and the selected item."""

import gc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.errors import InputError
from core.ordering.stock_edits import Edit
from core.planning.catalogue import Words
from core.planning.changes import Change, changes_between
from core.planning.plan import Plan, items_interact, make_plan
from core.planning.selected_item import Focus, focus_alone, focus_in
from core.progress import Progress
from core.project.project import Kind, Origin, Project
from stgui.jobs import Drawing, Jobs

_LAYOUT_SECONDS = 0.15  # for the whole window to be laid out and drawn anew
_FOCUS_DELAY_MS = 0
_PLAN_DELAY_MS = 250  # lets the selected item's curves draw first, and typing go on


@dataclass(frozen=True, eq=False)
class Attempt:
    """A file that is being read, or that could not be read for `error`."""

    kind: Kind
    origin: Origin
    purpose: Literal["add", "new project", "refresh"]
    error: InputError | None = None


class State(QObject):
    """`plan` and `focus` are None unless they belong to the project as it is now.

    `error` is why the project cannot be planned. `stopped` is set when planning was cancelled.
    `changes` lists what the latest refresh did to the policies, until the project changes again.
    """

    changed = Signal()
    opened = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__(jobs)
        self.jobs = jobs
        self.project = Project()
        self.item = ""
        self.plan: Plan | None = None
        self.focus: Focus | None = None
        self.error: InputError | None = None
        self.attempt: Attempt | None = None
        self.changes: list[Change] | None = None
        self.stopped = False
        self.undo_stack = QUndoStack(self)
        self._compare_with: Plan | None = None
        self._focus_timer = self._timer(_FOCUS_DELAY_MS, self._start_focus)
        self._plan_timer = self._timer(_PLAN_DELAY_MS, self._start_plan)

    @property
    def words(self) -> Words:
        return Words.of(self.project)

    @property
    def settled(self) -> bool:
        """Nothing is being worked out, or about to be."""
        return self.jobs.idle and not (self._focus_timer.isActive() or self._plan_timer.isActive())

    def open(self, project: Project) -> None:
        """Start on another project."""
        Drawing.goes_on(_LAYOUT_SECONDS)
        self.undo_stack.clear()
        self.item, self.attempt = "", None
        self.set_project(project)
        self.opened.emit()

    def set_project(self, project: Project, compare_with: Plan | None = None) -> None:
        if project.demand is not self.project.demand and self.project.demand:
            QTimer.singleShot(0, gc.collect)  # a history and what was learned from it form a cycle
        if project.codes is not self.project.codes and self.item not in project.codes:
            self.item = project.codes[0] if project.codes else ""
        self.project, self._compare_with = project, compare_with
        self.recompute()

    def set_attempt(self, attempt: Attempt | None) -> None:
        """While a file is unsettled, the results of the one before do not count as current."""
        self.attempt = attempt
        self.recompute()

    def set_setting(self, name: str, text: str) -> None:
        if text.strip() != self.project.settings.get(name, ""):
            self.set_project(self.project.with_setting(name, text))

    def edit(self, edits: list[Edit]) -> None:
        """Change items' own values, as one step that can be undone."""
        overrides = self.project.overrides
        before = [(item, name, overrides.get(item, {}).get(name, "")) for item, name, _ in edits]
        if before != edits:
            self.undo_stack.push(_Edit(self, before, edits))

    def select(self, item: str) -> None:
        """An item that has no demand history cannot be selected."""
        if item == self.item or item not in self.project.codes:
            return
        self.item, self.focus = item, None
        self.jobs.drop("focus")
        if self.plan:
            self.focus = focus_in(self.plan, item)
        elif self._can_plan():
            self._focus_timer.start()
        self.changed.emit()

    def recompute(self) -> None:
        """Forget all results, and work them out again: the selected item's first."""
        self.plan = self.focus = self.error = self.changes = None
        self.stopped = False
        self._halt()
        if self._can_plan():
            self._focus_timer.start()
        self.changed.emit()

    def stop(self) -> None:
        """Cancel all work, that which is about to start too."""
        if self._focus_timer.isActive() or self._plan_timer.isActive():
            self._on_stopped()
        self.jobs.cancel()

    def _can_plan(self) -> bool:
        return bool(self.project.codes) and not (self.attempt or self.error or self.stopped)

    def _halt(self) -> None:
        self._focus_timer.stop()
        self._plan_timer.stop()
        self.jobs.drop("focus")
        self.jobs.drop("plan")

    def _timer(self, delay: int, action: Callable[[], None]) -> QTimer:
        timer = QTimer(self, interval=delay, singleShot=True)
        timer.timeout.connect(action)
        return timer

    def _start_focus(self) -> None:
        project, item = self.project, self.item
        if items_interact(project.settings):
            self._plan_soon()
            return

        def work(progress: Progress) -> Focus:
            return focus_alone(project, item, progress)

        self.jobs.start("focus", work, self._on_focus, self._on_error, self._on_stopped)

    def _on_focus(self, focus: Focus) -> None:
        self.focus = focus
        self._plan_soon()
        self.changed.emit()

    def _plan_soon(self) -> None:
        if self.plan is None and not self.jobs.running("plan"):
            self._plan_timer.start()

    def _start_plan(self) -> None:
        project, old = self.project, self._compare_with

        def work(progress: Progress) -> tuple[Plan, list[Change] | None]:
            plan = make_plan(project, progress)
            return plan, changes_between(old, plan) if old else None

        self.jobs.start("plan", work, self._on_plan, self._on_error, self._on_stopped)

    def _on_plan(self, result: tuple[Plan, list[Change] | None]) -> None:
        self.plan, self.changes = result
        self._halt()
        self.focus = self.focus or focus_in(self.plan, self.item)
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
