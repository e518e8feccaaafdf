"""The one object that knows the project, its plan and the selected item."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from core.errors import InputError
from core.ordering.order_list import OrderList, list_orders
from core.ordering.restocking import differences, may_restock, restocked
from core.planning.catalogue import Catalogue
from core.planning.changes import Change, changes_between
from core.planning.learned import Learned
from core.planning.plan import Plan, make_plan
from core.planning.selected_item import SelectedItem
from core.progress import Progress
from core.project.fields import FIELDS
from core.project.origin import Origin
from core.project.project import Edit, Kind, Project
from core.project.words import Words
from stgui.jobs import Drawing, Jobs, delayed

_LAYOUT_SECONDS = 0.15  # for the whole window to be laid out and drawn anew
_UNDO_STEPS = 200
_PLAN_DELAY_MS = 250  # lets the selected item's curves draw first, and typing go on


@dataclass(frozen=True, eq=False)
class Attempt:
    """A file that is being read, or that could not be read for `error`.

    An update takes several files at once: the `others`.
    """

    kind: Kind
    origin: Origin
    purpose: Literal["replace", "read again", "new project", "update"]
    error: InputError | None = None
    others: Mapping[Kind, Origin] = field(default_factory=dict)


class State(QObject):
    """`plan`, `orders` and `selected` are None unless they belong to the project as it is now.

    `error` is why the project cannot be planned. `stopped` is set when planning was cancelled.
    `changes` lists what the latest update did to the policies, until the project changes again.
    `learned` outlasts edits, so that a changed cost does not forecast again. `openings` counts the
    projects opened, so that slow work can tell whether its own is still there.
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
        self.openings = 0
        self.undo_stack = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.last_orders: OrderList | None = None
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
        self.item, self.attempt, self.last_orders = "", None, None
        self.openings += 1
        self.show(project, anew=True)
        self.opened.emit()

    def change(self, project: Project, name: str, compare: bool = False) -> None:
        """As one step that can be undone. With `compare`, the policies that it moves are listed."""
        before = self.last_orders.plan if compare and self.last_orders else None
        self.undo_stack.push(_Change(self, project, name))
        self._compare_with = before

    def show(self, project: Project, anew: bool = False) -> None:
        """Only for undoing and opening: every other change goes through `change`."""
        old, self.project = self.project, project
        if not (anew or differences(old, project)):
            self.changed.emit()
            return
        if project.codes is not old.codes and self.item not in project.codes:
            self.item = project.codes[0] if project.codes else ""
        self._compare_with = None
        self.recompute()

    def set_attempt(self, attempt: Attempt | None) -> None:
        """While a file is unsettled, the results of the one before do not count as current."""
        self.attempt = attempt
        self.recompute()

    def set_setting(self, name: str, text: str) -> None:
        if text.strip() != self.project.settings.text(name):
            project, label = self.project.with_setting(name, text), FIELDS[name].label.lower()
            self.undo_stack.push(_Change(self, project, label, typing=True))

    def edit(self, edits: list[Edit]) -> None:
        """Change items' own values."""
        project = self.project.with_overrides(edits)
        if project.overrides != self.project.overrides:
            self.change(project, self.tr("item edit"))

    def select(self, item: str) -> None:
        listed = self.plan and (item in self.plan.by_item or item in self.plan.skipped)
        if item == self.item or not (listed or item in self.project.codes):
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
            quick = self.last_orders and may_restock(self.last_orders, self.project)
            (self._plan_timer if quick else self._selected_timer).start(0)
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
            self._plan_timer.start(_PLAN_DELAY_MS)
        self.changed.emit()

    def _start_plan(self) -> None:
        project, old, learned = self.project, self._compare_with, self.learned
        last = self.last_orders

        def work(progress: Progress) -> tuple[OrderList, list[Change] | None]:
            orders = last and restocked(last, project, progress)
            orders = orders or list_orders(
                make_plan(project, progress, learned), progress, for_desk=True
            )
            return orders, changes_between(old, orders.plan) if old else None

        self.jobs.start("plan", work, self._on_plan, self._on_error, self._on_stopped)

    def _on_plan(self, result: tuple[OrderList, list[Change] | None]) -> None:
        self.orders, self.changes = result
        self.last_orders, self.learned = self.orders, self.orders.plan.catalogue.learned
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


class _Change(QUndoCommand):
    """A project never changes in place, so undoing is going back to the one before."""

    def __init__(self, state: State, after: Project, name: str, typing: bool = False) -> None:
        super().__init__(name)
        self._state, self._before, self._after, self._typing = state, state.project, after, typing

    def id(self) -> int:
        return 1 if self._typing else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        """The keystrokes in one field are one step."""
        if same := isinstance(other, _Change) and other.text() == self.text():
            self._after = self._state.project
        return same

    def redo(self) -> None:
        self._state.show(self._after)

    def undo(self) -> None:
        self._state.show(self._before)
