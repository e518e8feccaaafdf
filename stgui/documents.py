"""Open, save and close projects without losing work."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from core.errors import InputError
from core.importing.example import desk_example
from core.progress import Progress
from core.project.origin import Origin, Source
from core.project.project import SUFFIX, Project
from core.project.project_file import (
    SavedByAnother,
    fingerprint,
    open_project,
    save_beside,
    save_project,
)
from stgui.dialogs import prompts
from stgui.importing import Importer
from stgui.recovery import Recovery
from stgui.state import Attempt, State
from stgui.window import MainWindow

_RETRY_MS = 50


class Documents(QObject):
    """`path` is the project's file, once it has one. A project is `started` from a demand file."""

    opened = Signal()
    started = Signal()

    def __init__(self, window: MainWindow, state: State, importer: Importer) -> None:
        super().__init__(window)
        self._window, self._state, self._importer = window, state, importer
        self.path: Path | None = None
        self.recovery = Recovery(window.preferences.home / "recovery", window.jobs)
        self._saved: Project | None = state.project
        self._given_up: Project | None = None
        self._fingerprint: str | None = None
        importer.opened.connect(self._on_imported)
        state.changed.connect(self._on_change)

    @property
    def unsaved(self) -> bool:
        return self._state.project is not self._saved

    @property
    def name(self) -> str:
        project = self._state.project
        if self.path:
            return self.path.stem
        if project.synthetic:
            return self.tr("Example (synthetic)")
        if "demand" in project.origins:
            return Path(project.origins["demand"].sources[0].name).stem
        return self.tr("Typed demand") if project.typed_demand.text else ""

    def after_asking(self, then: Callable[[], object], again: bool = False) -> None:
        """Go on once unsaved changes are saved or given up. `again` asks only of newer changes."""
        if not self.unsaved or (again and self._state.project is self._given_up):
            then()
            return
        question = self.tr("Save your changes to {}?").format(self.name)
        answers = [self.tr("Save"), self.tr("Discard"), self.tr("Cancel")]
        answer = prompts.ask(self._window, question, answers)
        if answer == 0:
            self.save(then=then)
        elif answer == 1:
            self._given_up = self._state.project
            then()

    def browse(self) -> None:
        title, patterns = self.tr("Open a demand file or a project"), f"{prompts.TABLES} *{SUFFIX}"
        if paths := prompts.files_to_open(self._window, title, patterns, several=True):
            self.open(paths)

    def open(self, paths: Sequence[Path]) -> None:
        """A project, or demand files that start a new one."""
        if projects := [path for path in paths if path.suffix.lower() == SUFFIX]:
            path = projects[0].absolute()
            self.load(partial(open_project, path), path)
        else:
            self._import(tuple(Source.file(path.absolute()) for path in paths))

    def paste(self) -> None:
        if text := QApplication.clipboard().text():
            self._import((Source.pasted(text),))
        else:
            self._window.tell(self.tr("Nothing is copied. Copy the cells in Excel first."), "error")

    def open_example(self) -> None:
        self.load(desk_example)

    def load(
        self,
        work: Callable[[Progress], Project],
        path: Path | None = None,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        """The open project stays until the new one is there."""

        def read(progress: Progress) -> tuple[str | None, Project]:
            return fingerprint(path) if path else None, work(progress)

        def take(found: str | None, project: Project) -> None:
            self._take(project, path)
            self._fingerprint = found
            self.opened.emit()
            then()

        def done(result: tuple[str | None, Project]) -> None:
            self.after_asking(lambda: take(*result), again=True)

        def start() -> None:
            self._importer.give_up()
            self._window.jobs.start(self._importer, read, done, self._window.tell_error)

        self.after_asking(start)

    def save(self, *, ask_name: bool = False, then: Callable[[], object] | None = None) -> None:
        project, path = self._state.project, self.path
        if ask_name or path is None:
            title, kind = self.tr("Save the project"), self.tr("ST Planner project")
            path = prompts.file_to_save(self._window, title, self.name + SUFFIX, kind)
        if path is None:
            return

        opening, target = self._state.openings, path

        def work(opened_as: str | None, progress: Progress) -> tuple[Path, str, str]:
            try:
                return target, save_project(project, target, progress, opened_as), ""
            except SavedByAnother as clash:
                return *save_beside(project, target, progress), str(clash)

        def done(result: tuple[Path, str, str]) -> None:
            saved, found, clash = result
            if opening == self._state.openings:  # else another project was opened meanwhile
                self.path, self._saved, self._fingerprint = saved, project, found
            self._window.preferences.add_recent(saved)
            self._window.messages.say("")
            self._window.tell_saved(saved)
            self._on_change()
            if clash:  # the window stays open, or this would go unseen
                text = self.tr("{} Your work is in {}. Compare the two before you order.")
                self._window.tell(text.format(clash, saved.name), "warning")
            elif then:
                self.after_asking(then)

        def failed(error: InputError) -> None:
            again = (self.tr("Try again"), write)
            elsewhere = (self.tr("Save as…"), lambda: self.save(ask_name=True, then=then))
            self._window.tell_error(error, again, elsewhere)

        def write() -> None:
            if self._window.jobs.running(self):  # its fingerprint is not known yet
                QTimer.singleShot(_RETRY_MS, self, write)
                return
            opened_as = self._fingerprint if target == self.path else None
            self._window.jobs.start(self, partial(work, opened_as), done, failed)

        write()

    def offer_recovery(self) -> bool:
        """Whether work from before a crash is being opened."""
        copy = self.recovery.left_behind()
        if copy is None:
            return False
        question = self.tr(
            "ST Planner did not close properly. Do you want your unsaved work of {:%Y-%m-%d %H:%M} "
            "back?"
        ).format(datetime.fromtimestamp(copy.stat().st_mtime))
        answers = [self.tr("Recover"), self.tr("Discard"), self.tr("Ask next time")]
        answer = prompts.ask(self._window, question, answers)
        if answer == 1:
            with suppress(OSError):
                copy.unlink()
        if answer:
            return False

        def done(project: Project) -> None:
            self._take(project)
            self._saved = None
            self._on_change()
            self.recovery.adopt(copy)
            self.opened.emit()

        work = partial(open_project, copy)
        self._window.jobs.start(self._importer, work, done, self._window.tell_error)
        return True

    def _import(self, sources: tuple[Source, ...]) -> None:
        attempt = Attempt("demand", Origin(sources, {}), "new project")
        self.after_asking(lambda: self._importer.read(attempt))

    def _on_imported(self, project: Project) -> None:
        if len(project.input_paths) == 1:
            self._window.preferences.add_recent(project.input_paths[0])
        self._importer.give_up()

        def start() -> None:
            self._take(project)
            self.started.emit()

        self.after_asking(start, again=True)

    def _take(self, project: Project, path: Path | None = None) -> None:
        self.path, self._saved = path, project
        if path:
            self._window.preferences.add_recent(path)
        self._window.messages.say("")
        self._state.open(project)

    def _on_change(self) -> None:
        self._window.setWindowTitle(
            f"{self.name}[*] – ST Planner" if self.name else "ST Planner[*]"
        )
        self._window.setWindowModified(self.unsaved)
        self.recovery.keep(self._state.project if self.unsaved else None)
