"""Write the workbook, purchase orders and blank templates."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from core.errors import InputError
from core.evaluation.replay.run import Replay
from core.ordering.purchasing import Draft, purchase_order, with_placed
from core.progress import Progress
from core.project.project import KINDS, Kind
from core.report import purchase_content
from core.safe_write import replacing
from stgui.dialogs import prompts
from stgui.documents import Documents
from stgui.pdf import pdf_bytes
from stgui.state import State
from stgui.window import MainWindow

_MOST_DETAILED = 20


class Exporter(QObject):
    """`replay` gives the current replay, which goes into the workbook."""

    def __init__(self, window: MainWindow, state: State, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._state, self._documents = window, state, documents
        self._paths: set[Path] = set()
        self._orders: set[Path] = set()
        self._serials: dict[int, int] = {}  # an undone order's file keeps its number
        self.replay: Callable[[], Replay | None] = lambda: None

    @property
    def writing(self) -> bool:
        return any(self._window.jobs.running((self, path)) for path in self._paths)

    def export(self, items: Sequence[str] = ()) -> None:
        """The first of `items` get sheets of their own."""
        if self._state.plan is None:
            self._refuse()
        elif path := self._ask(f"{self._documents.name} plan.xlsx"):
            self.export_to(path, items[:_MOST_DETAILED])

    def export_to(self, path: Path, items: Sequence[str] = ()) -> None:
        """Only a current plan can be exported."""
        orders, replay = self._state.orders, self.replay()
        if orders is None:
            self._refuse()
            return
        planned = [item for item in items if item in orders.plan.by_item]

        def work(progress: Progress) -> None:
            from core.report.excel.workbook import export_plan

            export_plan(orders, path, planned, replay, progress=progress)

        self._write(path, work, lambda: self.export_to(path, items))

    def create_order(self, draft: Draft, to: Path | None = None) -> None:
        """Its lines count as on order only once the file is there."""
        state, window = self._state, self._window
        if state.plan is None or any(window.jobs.running((self, path)) for path in self._orders):
            return
        project, openings = state.project, state.openings
        made = purchase_order(
            project, draft, state.plan.catalogue.today, self._serials.get(openings, 0)
        )
        kinds = {".xlsx": self.tr("Excel workbook"), ".pdf": self.tr("PDF")}
        name = f"{purchase_content.file_name(made)}.xlsx"
        if not (path := to or prompts.file_to_save(window, self.tr("Save the order"), name, kinds)):
            return

        def work(progress: Progress) -> None:
            from core.report.excel.workbook import export_purchase_order

            if path.suffix.lower() == ".xlsx":
                export_purchase_order(made, path, project)
                return
            with replacing(path, project.input_paths) as stream:
                stream.write(pdf_bytes(purchase_content.order_html(made), made.number))

        def record() -> None:
            self._serials[openings] = made.serial
            if openings == state.openings:
                state.change(with_placed(state.project, made, draft), made.number)

        self._orders.add(path)
        self._write(path, work, None, record)

    def save_template(self, kind: Kind) -> None:
        path, inputs = self._ask(f"{KINDS[kind]} template.xlsx"), self._state.project.input_paths
        if path is None:
            return

        def work(progress: Progress) -> None:
            from core.importing.templates import template_bytes

            with replacing(path, inputs) as stream:
                stream.write(template_bytes("items" if kind == "stock" else kind))

        self._write(path, work, lambda: self.save_template(kind))

    def _refuse(self) -> None:
        text = self.tr("The plan is out of date, so nothing was exported. Wait for the new one.")
        self._window.tell(text, "warning")

    def _ask(self, name: str) -> Path | None:
        return prompts.file_to_save(self._window, self.tr("Save"), name, self.tr("Excel workbook"))

    def _write(
        self,
        path: Path,
        work: Callable[[Progress], None],
        again: Callable[[], None] | None,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        window = self._window
        window.messages.say("")

        def done(_: None) -> None:
            then()
            show = (self.tr("Open it"), lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
            window.tell(self.tr("Saved {}").format(path), "info", show)

        def failed(error: InputError) -> None:
            window.tell_error(error, *([(self.tr("Try again"), again)] if again else []))

        self._paths.add(path)
        window.jobs.start((self, path), work, done, failed)
