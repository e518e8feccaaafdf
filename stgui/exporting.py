"""Write the workbook, and the blank templates."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from core.errors import InputError
from core.evaluation.replay.run import Replay
from core.progress import Progress
from core.safe_write import replacing
from stgui.dialogs import prompts
from stgui.documents import Documents
from stgui.state import State
from stgui.window import MainWindow


class Exporter(QObject):
    """`details` gives the items that get sheets of their own, and `replay` the current replay."""

    def __init__(self, window: MainWindow, state: State, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._state, self._documents = window, state, documents
        self._paths: set[Path] = set()
        self.details: Callable[[], Sequence[str]] = tuple
        self.replay: Callable[[], Replay | None] = lambda: None

    @property
    def writing(self) -> bool:
        return any(self._window.jobs.running((self, path)) for path in self._paths)

    def export(self) -> None:
        if self._state.plan is None:
            self._refuse()
        elif path := self._ask(f"{self._documents.name} plan.xlsx"):
            self.export_to(path)

    def export_to(self, path: Path) -> None:
        """Only a current plan can be exported."""
        orders, items, replay = self._state.orders, self.details(), self.replay()
        if orders is None:
            self._refuse()
            return
        planned = [item for item in items if item in orders.plan.by_item]

        def work(progress: Progress) -> None:
            from core.report.excel.workbook import export_plan

            export_plan(orders, path, planned, replay, progress=progress)

        self._write(path, work, lambda: self.export_to(path))

    def save_template(self, kind: Literal["demand", "items", "receipts"]) -> None:
        path, inputs = self._ask(f"{kind} template.xlsx"), self._state.project.input_paths
        if path is None:
            return

        def work(progress: Progress) -> None:
            from core.importing.templates import template_bytes

            with replacing(path, inputs) as stream:
                stream.write(template_bytes(kind))

        self._write(path, work, lambda: self.save_template(kind))

    def _refuse(self) -> None:
        text = self.tr("The plan is out of date, so nothing was exported. Wait for the new one.")
        self._window.tell(text, "warning")

    def _ask(self, name: str) -> Path | None:
        return prompts.file_to_save(self._window, self.tr("Save"), name, self.tr("Excel workbook"))

    def _write(
        self, path: Path, work: Callable[[Progress], None], again: Callable[[], None]
    ) -> None:
        window = self._window
        window.messages.say("")

        def done(_: None) -> None:
            show = (self.tr("Open it"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
            window.tell(self.tr("Saved {}").format(path), "info", show)

        def failed(error: InputError) -> None:
            window.tell_error(error, (self.tr("Try again"), again))

        self._paths.add(path)
        window.jobs.start((self, path), work, done, failed)
