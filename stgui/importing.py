"""Read files into the open project, and read them again with other choices or newer data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from core.errors import InputError
from core.progress import Progress
from core.project.origin import Options, Origin, Reading, Source, reading_of
from core.project.period_change import converted
from core.project.project import KINDS, Kind, Project
from core.project.starting_values import with_starting_values
from stgui.dialogs import prompts
from stgui.dialogs.prompts import TABLES
from stgui.dialogs.update import UpdateDialog
from stgui.state import Attempt, State
from stgui.window import MainWindow

if TYPE_CHECKING:  # the readers bring pandas, which the window loads late
    from core.importing.updating.update import Update

_SHIFT = timedelta(31)  # another period moves the history's ends by up to this


class Importer(QObject):
    """A file that cannot be read changes nothing: it waits in `state.attempt` for an answer."""

    reading = Signal(str)
    opened = Signal(object)
    updated = Signal()

    def __init__(self, window: MainWindow, state: State) -> None:
        super().__init__(window)
        self._window, self._state = window, state
        self.preview: UpdateDialog | None = None

    def shown(self, kind: Kind) -> tuple[Origin | None, Reading | None]:
        """The file of this kind that the user is dealing with, and how it was last read."""
        project, attempt = self._state.project, self._state.attempt
        origin, reading = project.origins.get(kind), project.readings.get(kind)
        if attempt is None or attempt.kind != kind:
            return origin, reading
        if origin is None or origin.sources != attempt.origin.sources:
            reading = None
        return attempt.origin, (attempt.error and reading_of(attempt.error)) or reading

    def browse(self, kind: Kind | None = None, replacing: bool = False) -> None:
        """Files of one kind or, with None, this week's files of any."""
        title = KINDS[kind] if kind else self.tr("This week's files: sales, stock, open orders")
        several = kind in (None, "demand")
        if paths := prompts.files_to_open(self._window, title, TABLES, several=several):
            self.take(tuple(map(Source.file, paths)), kind, replacing)

    def paste(self, kind: Kind) -> None:
        if text := QApplication.clipboard().text():
            self.take((Source.pasted(text),), kind)
        else:
            self._window.tell(self.tr("Nothing is copied. Copy the cells in Excel first."), "error")

    def take(self, sources: Sequence[Source], kind: Kind | None, replacing: bool = False) -> None:
        """Merge `sources` into the project, or put them in place of its table."""
        if kind and replacing and not (kind == "demand" and self._state.project.synthetic):
            self.read(Attempt(kind, Origin(tuple(sources), {}), "replace"))
        else:
            self._sort(sources, kind)

    def read(self, attempt: Attempt) -> None:
        state, preferences = self._state, self._window.preferences
        project = Project() if attempt.purpose == "new project" else state.project
        origins = {**attempt.others, attempt.kind: attempt.origin}
        remembered = {kind: preferences.choices(kind) for kind in origins}

        def work(progress: Progress) -> "Project | Update":
            from core.importing.into_project import with_table
            from core.importing.updating.update import prepare_update, read_again

            if attempt.purpose == "update":
                return prepare_update(project, origins, progress, remembered)
            kind = attempt.kind
            if attempt.purpose == "read again":
                return read_again(project, kind, attempt.origin, progress)
            return with_table(project, kind, attempt.origin, progress, remembered[kind])

        def done(result: "Project | Update") -> None:
            if attempt.purpose != "new project" and state.project is not project:
                self.read(attempt)  # it was edited meanwhile, and that must not be lost
                return
            read = result if isinstance(result, Project) else result.project
            for kind, origin in origins.items():
                preferences.remember(kind, read.readings[kind].signature, origin.options)
            if attempt.purpose == "new project":
                self.opened.emit(with_starting_values(read))
            elif isinstance(result, Project):
                self._replace(attempt.kind, result)
            else:
                self._offer(result, origins)

        def failed(error: InputError) -> None:
            kind = getattr(error, "kind", None) or attempt.kind
            others = {other: origin for other, origin in origins.items() if other != kind}
            state.set_attempt(Attempt(kind, origins[kind], attempt.purpose, error, others))
            self.reading.emit(kind)

        self._window.messages.say("")
        state.set_attempt(attempt)
        state.jobs.start(self, work, done, failed, self.give_up)

    def choose(self, kind: Kind, name: str, value: str) -> None:
        self.choose_all(kind, {name: value})

    def choose_all(self, kind: Kind, choices: Options) -> None:
        """Read again with some choices changed. An empty value goes back to guessing."""
        (origin, reading), waiting = self.shown(kind), self._state.attempt
        if origin is None:
            return
        if reading and (cleared := {name: "" for name, value in choices.items() if not value}):
            self._window.preferences.remember(kind, reading.signature, cleared)
        options = {key: text for key, text in (origin.options | choices).items() if text}
        attempt = (
            waiting if waiting and waiting.kind == kind else Attempt(kind, origin, "read again")
        )
        self.read(replace(attempt, origin=Origin(origin.sources, options), error=None))

    def give_up(self) -> None:
        self._state.jobs.drop(self)
        self._state.set_attempt(None)

    def remove(self, kind: Kind) -> None:
        self.give_up()
        self._state.change(self._state.project.without(kind), self.tr("removing a file"))

    def _sort(self, sources: Sequence[Source], meant: Kind | None) -> None:
        """Each file to its kind. The user is asked where that is not plain, or not as `meant`."""
        project = self._state.project
        remembered = {kind: self._window.preferences.choices(kind) for kind in KINDS}

        def work(progress: Progress) -> list[Kind | None]:
            from core.importing.updating.file_kind import kind_of

            return [kind_of(source, project, progress, remembered) for source in sources]

        def done(kinds: list[Kind | None]) -> None:
            found: dict[Kind, tuple[Source, ...]] = {}
            for source, kind in zip(sources, kinds, strict=True):
                if meant and kind and (kind == "demand") != (meant == "demand"):
                    question = self.tr("{} looks like '{}'. Read it as:").format(
                        source.name, KINDS[kind]
                    )
                    answer = prompts.ask(
                        self._window, question, [KINDS[kind], KINDS[meant], self.tr("Cancel")]
                    )
                    if answer == 2:
                        return
                    kind = (kind, meant)[answer]
                elif meant:
                    kind = meant
                elif kind is None or (kind in found and kind != "demand"):
                    free = [k for k in KINDS if k == "demand" or k not in found]
                    answers = [*(KINDS[k] for k in free), self.tr("Cancel")]
                    answer = prompts.ask(
                        self._window, self.tr("What is {}?").format(source.name), answers
                    )
                    if answer == len(free):
                        return
                    kind = free[answer]
                found[kind] = (*found.get(kind, ()), source)
            self._update({kind: Origin(own, {}) for kind, own in found.items()})

        self._state.jobs.start(self, work, done, self._window.tell_error)

    def _update(self, origins: dict[Kind, Origin]) -> None:
        project = self._state.project
        # Real demand must not be planned with the example's synthetic items and settings.
        if "demand" in origins and (project.synthetic or not project.demand):
            self.read(Attempt("demand", origins["demand"], "new project"))
            return
        kind = next(iter(origins))
        self.read(Attempt(kind, origins.pop(kind), "update", others=origins))

    def _replace(self, kind: Kind, project: Project) -> None:
        state, old = self._state, self._state.project
        project, said = converted(project, old.scale)
        if (
            old.span
            and project.span
            and (project.span[0] > old.span[0] + _SHIFT or project.span[1] < old.span[1] - _SHIFT)
        ):
            text = self.tr("The history now runs from {} to {}, not from {} to {}.")
            said.append(text.format(*project.span, *old.span))
        state.attempt = None
        state.change(project, self.tr("reading a file"))
        if said:
            self._tell_undoable(" ".join(said), "warning")
        self.reading.emit(kind)

    def _offer(self, update: "Update", origins: Mapping[Kind, Origin]) -> None:
        """A first file of its kind can lose nothing, so it needs no preview."""
        state = self._state

        previewed = state.project.placed or state.project.origins.keys() & origins.keys()

        def apply(project: Project) -> None:
            state.attempt = None
            state.change(project, self.tr("update"), compare="demand" in origins)
            if not previewed:
                self._tell_undoable(" ".join(update.summary), "info")
            self.updated.emit()

        if not previewed:
            apply(update.project)
            return
        self.preview = UpdateDialog(self._window, update, apply)
        self.preview.rejected.connect(self.give_up)
        self.preview.open()

    def _tell_undoable(self, text: str, level: str) -> None:
        """The button goes with the next change, so that it never undoes more than it says."""
        window, stack = self._window, self._state.undo_stack
        window.tell(text, level, (self.tr("Undo"), stack.undo))

        def withdraw() -> None:
            if window.messages.text == text:
                window.messages.say("")

        stack.indexChanged.connect(withdraw, Qt.ConnectionType.SingleShotConnection)
