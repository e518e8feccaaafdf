"""Read files into the open project, and read them again with other choices or newer data."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.planning.plan import Plan, make_plan
from core.progress import Progress
from core.project.fields import Values
from core.project.origin import Origin, Reading, Source, reading_of
from core.project.period_change import converted
from core.project.project import KINDS, Kind, Project
from core.project.typed_stock import with_newer_stock
from stgui.dialogs import prompts
from stgui.dialogs.prompts import TABLES
from stgui.state import Attempt, State
from stgui.window import MainWindow

_Read = tuple[Project, list[Kind], Plan | None]
"""The new project; after a refresh also the tables not found, and the plan from before."""

# Commands and saved projects default to a target for each item, which takes more stock.
FIRST_SETTINGS = Values.of({"fill_rate_scope": "catalogue"})


class Importer(QObject):
    """A file that cannot be read changes nothing: it waits in `state.attempt` for an answer."""

    reading = Signal(str)
    opened = Signal(object)

    def __init__(self, window: MainWindow, state: State) -> None:
        super().__init__(window)
        self._window, self._state = window, state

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
        several = kind == "demand"
        if paths := prompts.files_to_open(self._window, title, TABLES, several=several):
            self.read_files(kind, paths)

    def read_files(self, kind: Kind, paths: Sequence[Path]) -> None:
        # Real demand must not be planned with the example's synthetic items and settings.
        fresh = kind == "demand" and self._state.project.synthetic
        origin = Origin(tuple(map(Source.file, paths)), {})
        self.read(Attempt(kind, origin, "new project" if fresh else "add"))

    def read(self, attempt: Attempt) -> None:
        state = self._state
        project, plan = Project() if attempt.purpose == "new project" else state.project, state.plan
        remembered, learned = self._window.preferences.choices(attempt.kind), state.learned

        def work(progress: Progress) -> _Read:
            from core.importing.into_project import refreshed, with_table

            if attempt.purpose != "refresh":
                added = with_table(project, attempt.kind, attempt.origin, progress, remembered)
                return added, [], None
            fresh, kept = refreshed(project, attempt.origin, progress)
            with suppress(InputError):  # a bad setting leaves no plan to compare with
                return fresh, kept, plan or make_plan(project, progress, learned)
            return fresh, kept, None

        def failed(error: InputError) -> None:
            state.set_attempt(replace(attempt, error=error))
            self.reading.emit(attempt.kind)

        self._window.messages.say("")
        state.set_attempt(attempt)
        state.jobs.start(self, work, partial(self._on_read, attempt), failed, self.give_up)

    def choose(self, kind: Kind, name: str, value: str) -> None:
        """Read again with one choice changed. An empty value goes back to guessing."""
        (origin, reading), waiting = self.shown(kind), self._state.attempt
        if origin is None:
            return
        if reading and not value:
            self._window.preferences.remember(kind, reading.signature, {name: ""})
        options = {key: text for key, text in (origin.options | {name: value}).items() if text}
        purpose = waiting.purpose if waiting and waiting.kind == kind else "add"
        self.read(Attempt(kind, Origin(origin.sources, options), purpose))

    def give_up(self) -> None:
        self._state.jobs.drop(self)
        self._state.set_attempt(None)

    def remove(self, kind: Kind) -> None:
        self.give_up()
        self._state.set_project(self._state.project.without(kind))

    def refresh(self) -> None:
        """Ask for the newer export, and read the other files again where they still are."""
        title = self.tr("Refresh: choose the newer demand export")
        last = self._state.project.origins["demand"].sources[0].path
        if paths := prompts.files_to_open(
            self._window, title, TABLES, several=True, suggested=last
        ):
            origin = Origin(tuple(map(Source.file, paths)), self._state.project.choices("demand"))
            self.read(Attempt("demand", origin, "refresh"))

    def _on_read(self, attempt: Attempt, result: _Read) -> None:
        project, kept, before = result
        state, old = self._state, self._state.project
        signature = project.readings[attempt.kind].signature
        self._window.preferences.remember(attempt.kind, signature, attempt.origin.options)
        if attempt.purpose == "new project":
            self.opened.emit(replace(project, settings=FIRST_SETTINGS))
        else:  # settings and edits made while the file was being read are kept
            settings = old.settings if old.codes else Values(FIRST_SETTINGS.own | old.settings.own)
            project = replace(project, settings=settings, overrides=old.overrides)
            project, said = with_newer_stock(old, project)
            project, restated = converted(project, old.scale if old.codes else project.scale)
            state.attempt = None
            state.set_project(project, before)
            said += restated
            said += self._about_refresh(old, project, kept) if attempt.purpose == "refresh" else []
            self._window.tell(" ".join(said), "warning")
        self.reading.emit(attempt.kind)

    def _about_refresh(self, old: Project, project: Project, kept: Sequence[Kind]) -> list[str]:
        said = []
        if old.span and project.span and project.span[1] < old.span[1]:
            text = self.tr(
                "The new history ends on {}, earlier than the old one. Is it the right file?"
            )
            said.append(text.format(project.span[1]))
        elif old.span and project.span and project.span[0] >= old.span[1]:
            text = self.tr("The new file replaces the history, and holds none of the old dates.")
            said.append(text)
        if kept:
            text = self.tr("Not found again, so kept as last read: {}. Replace it in the Data tab.")
            said.append(text.format(", ".join(KINDS[kind] for kind in kept)))
        if until := project.origins["demand"].options.get("until_date"):
            said.append(self.tr("Demand after {} is still ignored, as you chose.").format(until))
        if today := project.settings.text("today"):
            said.append(self.tr("The order date is still {}.").format(today))
        return said
