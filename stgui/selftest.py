"""Take the example through every tab of the real window, as a check of an installed program."""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication, QStackedWidget, QTabWidget, QWidget

from core import streams
from core.ordering.purchasing import draft_of
from core.project.origin import Source
from stgui import last_resort
from stgui.app import application, has_display, share_interpreter
from stgui.menus import fill_window
from stgui.widgets.panel import Panel
from stgui.window import MainWindow
from stgui.workspace import Workspace

_PATIENCE_SECONDS = 300


def run_selftest(folder: Path) -> int:
    """Saves a PNG of each tab, and plan.xlsx. Returns 0 only if everything worked."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        streams.write_note(f"Error: cannot use the folder {folder}: {error.strerror}.\n")
        return 2
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application()
    faults: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: faults.append(error)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        window = MainWindow(Path(home))
        window.jobs.crashed.connect(faults.append)
        window.resize(1366, 728)
        window.show()
        workspace = fill_window(window)
        share_interpreter(window)
        try:
            _tour(workspace, folder, Path(home))
        except Exception as error:
            faults.append(error)
        window.leave()
        while not window.jobs.idle:
            QApplication.processEvents()
    for fault in faults:
        last_resort.print_details(fault)
    verdict = "The selftest failed." if faults else f"The selftest passed: see {folder}."
    status = streams.write_result(f"{verdict}\n")
    return 1 if faults else status


def settle(workspace: Workspace) -> None:
    """Let the window work until it has nothing left to do."""
    deadline, calm = time.monotonic() + _PATIENCE_SECONDS, 0
    while calm < 3:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents, 20)
        calm = calm + 1 if workspace.state.settled else 0
        _require(time.monotonic() < deadline, "the window did not finish its work")
        time.sleep(0.003)


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise RuntimeError(otherwise)


def _tour(workspace: Workspace, folder: Path, scratch: Path) -> None:
    window, state = workspace.window, workspace.state
    window.welcome.example_button.click()
    settle(workspace)
    _require(state.plan and state.plan.rows, f"the example was not planned: {window.messages.text}")
    for name, tab in _pages(workspace):
        _photograph(workspace, tab, folder / f"{name}.png")

    workbook, project = folder / "plan.xlsx", scratch / "example.stplan"
    workbook.unlink(missing_ok=True)
    workspace.exporter.export_to(workbook, [state.item])
    workspace.documents.path = project
    workspace.documents.save()
    settle(workspace)
    _require(workbook.is_file(), f"the workbook was not written: {window.messages.text}")
    workspace.documents.open([project])
    settle(workspace)
    _require(state.plan and state.plan.rows, f"the project did not open: {window.messages.text}")

    _order_and_update(workspace, folder)
    workspace.show_guide()
    _require(workspace.guide and workspace.guide.page.toPlainText(), "the guide is empty")
    workspace.importer.take(
        [Source.file(workbook)], "items", replacing=True
    )  # tries the workbook reader
    settle(workspace)
    origin, reading = workspace.importer.shown("items")
    _require(origin and reading and reading.preview, "the workbook could not be read back")


def _order_and_update(workspace: Workspace, folder: Path) -> None:
    """A purchase order in both forms, the open orders, the dialogs, an update and the set-up."""
    state, page = workspace.state, workspace.plan.items.page
    for name in ("order.xlsx", "order.pdf"):
        assert state.orders
        drafts = (draft_of(supplier, {}) for supplier in state.orders.suppliers)
        (folder / name).unlink(missing_ok=True)
        workspace.exporter.create_order(next(d for d in drafts if d.chosen), folder / name)
        settle(workspace)
        _require((folder / name).is_file(), f"{name}: {workspace.window.messages.text}")
    has_text = b"/FontFile" in (folder / "order.pdf").read_bytes()
    _require(has_text, "order.pdf holds no font, so it shows no text")
    _require(state.project.orders_made == 2, "the orders were not recorded")
    _photograph(workspace, workspace.orders.on_order, folder / "on-order.png")
    workspace.importer.take([Source.pasted(f"item\ton hand\n{state.item}\t5\n")], "stock")
    settle(workspace)
    dialogs = {
        "update": workspace.importer.preview,
        "edit": page.edit_values(),
        "event": page.add_event(),
    }
    settle(workspace)
    for name, dialog in dialogs.items():
        _require(dialog and dialog.grab().save(str(folder / f"{name}.png")), f"no {name} dialog")
        assert dialog
        dialog.reject()
    workspace.documents.started.emit()
    _photograph(workspace, workspace.setup, folder / "set-up.png")
    workspace.setup.plan_button.click()


def _pages(workspace: Workspace) -> Iterator[tuple[str, QWidget]]:
    compare, simulation = workspace.compare, workspace.simulation
    yield from (
        ("data", workspace.data),
        ("plan", workspace.plan.items),
        ("summary", workspace.plan.summary),
        ("space", workspace.plan.space),
    )
    yield from (("compare", compare.levels), ("compare-reviews", compare.reviews))
    yield from (("compare-days", compare.cycle), ("compare-sweep", compare.study))
    yield "compare-policies", compare.policies
    yield from (("simulation", simulation.policy_run), ("replay", simulation.replay))
    yield "orders", workspace.orders.to_order


def bring_up(page: QWidget) -> None:
    """Choose the tabs that lead to a page."""
    inner, outer = page, page.parentWidget()
    while outer:
        if isinstance(tabs := outer.parentWidget(), QTabWidget) and tabs.indexOf(inner) >= 0:
            tabs.setCurrentWidget(inner)
        elif isinstance(outer, QStackedWidget):
            outer.setCurrentWidget(inner)
        inner, outer = outer, outer.parentWidget()


def _photograph(workspace: Workspace, page: QWidget, path: Path) -> None:
    bring_up(page)
    settle(workspace)
    for panel in workspace.tabs.findChildren(Panel):
        if panel.isVisible():
            _require(
                panel.current and not panel.problem.text(), f"{path.stem}: {panel.problem.text()}"
            )
    _require(page.isVisible() and workspace.window.grab().save(str(path)), f"{path} was not saved")
