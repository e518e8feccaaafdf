"""Read files into the open project, and read them again with other choices or newer data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.files.imported import Reading, reading_of
from core.files.project import KINDS, Kind, Origin, Project
from core.files.source import Source
from core.planning.plan import Plan, make_plan
from core.progress import Progress
from stgui import dialogs
from stgui.state import Attempt, State
from stgui.window import MainWindow

_PER_PERIOD = ("lead_time", "review_period", "holding_cost", "overflow_cost", "current_review")


class Importer(QObject):
    """A file that cannot be read changes nothing: it waits in `state.attempt` for an answer."""

    reading = Signal(str)
    opened = Signal(object)

    def __init__(self, window: MainWindow, state: State) -> None:
        super().__init__(window)
        self._window, self._state = window, state
        self._fresh = False

    def shown(self, kind: Kind) -> tuple[Origin | None, Reading | None]:
        """The file of this kind that the user is dealing with, and how it was last read."""
        project, attempt = self._state.project, self._state.attempt
        origin, reading = project.origins.get(kind), project.readings.get(kind)
        if attempt is None or attempt.kind != kind:
            return origin, reading
        if origin is None or origin.sources != attempt.origin.sources:
            reading = None
        return attempt.origin, (attempt.error and reading_of(attempt.error)) or reading

    def browse(self, kind: Kind) -> None:
        title = self.tr("Open: {}").format(KINDS[kind])
        if paths := dialogs.files_to_open(self._window, title, dialogs.TABLES, kind == "demand"):
            self.read_files(kind, paths)

    def read_files(self, kind: Kind, paths: Sequence[Path]) -> None:
        self.read(kind, Origin(tuple(map(Source.file, paths)), {}))

    def read(self, kind: Kind, origin: Origin, fresh: bool = False) -> None:
        """With `fresh`, the file starts a new project."""
        # Real demand must not be planned with the example's synthetic items and settings.
        project = self._state.project
        other = kind == "demand" and origin.sources != getattr(
            project.origins.get(kind), "sources", ()
        )
        self._fresh = fresh or (other and project.synthetic)
        base = Project() if self._fresh else project
        remembered = self._window.preferences.choices(kind)

        def work(progress: Progress) -> Project:
            from core.planning.loading import with_table

            return with_table(base, kind, origin, progress, remembered)

        self._start(Attempt(kind, origin), work, self._on_read)

    def choose(self, kind: Kind, name: str, value: str) -> None:
        """Read again with one choice changed. An empty value goes back to guessing."""
        origin, reading = self.shown(kind)
        if origin is None:
            return
        if reading and not value:
            self._window.preferences.remember(kind, reading.signature, {name: ""})
        options = {key: text for key, text in (origin.options | {name: value}).items() if text}
        self.read(kind, Origin(origin.sources, options), self._fresh and bool(self._state.attempt))

    def give_up(self) -> None:
        self._state.jobs.drop(self)
        self._state.set_attempt(None)

    def remove(self, kind: Kind) -> None:
        self.give_up()
        self._state.set_project(self._state.project.without(kind))

    def refresh(self) -> None:
        """Ask for the newer export, and read the other files again where they still are."""
        title = self.tr("Refresh: choose the newer demand export")
        if paths := dialogs.files_to_open(self._window, title, dialogs.TABLES, several=True):
            self.refresh_from(paths)

    def refresh_from(self, paths: Sequence[Path]) -> None:
        project, plan = self._state.project, self._state.plan
        origin = Origin(tuple(map(Source.file, paths)), project.choices("demand"))
        self._fresh = False

        def work(progress: Progress) -> tuple[Project, Plan, list[Kind]]:
            from core.planning.loading import refreshed

            before = plan or make_plan(project, progress)
            fresh, kept = refreshed(project, origin, progress)
            return fresh, before, kept

        self._start(Attempt("demand", origin), work, self._on_refreshed)

    def _start(
        self, attempt: Attempt, work: Callable[[Progress], object], done: Callable[..., None]
    ) -> None:
        state = self._state
        self._window.messages.say("")
        state.set_attempt(attempt)

        def failed(error: InputError) -> None:
            state.set_attempt(replace(attempt, error=error))
            self.reading.emit(attempt.kind)

        state.jobs.start(self, work, partial(done, attempt), failed, self.give_up)

    def _on_read(self, attempt: Attempt, project: Project) -> None:
        signature = project.readings[attempt.kind].signature
        self._window.preferences.remember(attempt.kind, signature, attempt.origin.options)
        if self._fresh:
            self.opened.emit(project)
        else:
            self._take(project)
        self.reading.emit(attempt.kind)

    def _on_refreshed(self, attempt: Attempt, result: tuple[Project, Plan, list[Kind]]) -> None:
        project, before, kept = result
        self._take(project, before)
        said = []
        if kept:
            text = self.tr("Not found again, so kept as last read: {}. Replace it in the Data tab.")
            said.append(text.format(", ".join(KINDS[kind] for kind in kept)))
        if until := attempt.origin.options.get("until_date"):
            said.append(self.tr("Demand after {} is still ignored, as you chose.").format(until))
        if said:
            self._window.tell(" ".join(said), "warning")

    def _take(self, project: Project, compare_with: Plan | None = None) -> None:
        """Settings and edits made while the file was being read are kept."""
        state, old = self._state, self._state.project
        before, state.attempt = state.words.period, None
        state.set_project(
            replace(project, settings=old.settings, overrides=old.overrides), compare_with
        )
        typed = (old.settings, *old.overrides.values())
        if before != state.words.period and any(n in own for own in typed for n in _PER_PERIOD):
            text = self.tr(
                "The period is now a {}, not a {}. Lead times, review periods and holding costs "
                "that you typed count in periods: check them."
            )
            self._window.tell(text.format(state.words.period, before), "warning")
