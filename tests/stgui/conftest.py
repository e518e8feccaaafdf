"""The real window, engine and threads. Only the modal dialogs are answered for the user."""

import gc
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from core.project.fields import Values
from stgui.app import application
from stgui.dialogs import prompts
from stgui.menus import fill_window
from stgui.selftest import bring_up, settle
from stgui.window import MainWindow
from tests import samples

DEMAND = {
    "00123": samples.sales(1),
    "<b>ข้าว</b>": samples.sales(2, mean=9),
    "idle": [0] * 60,
    "=1+1": samples.sales(3, mean=0.4),
}


class Planner:
    """Does what a user would, and waits for the window to finish."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.files, self.answers, self.asked, self.windows, self.crashes = [], [], [], [], []
        self.launch()

    def launch(self):
        self.window = MainWindow(self.folder / "home")
        self.window.jobs.crashed.connect(self.crashes.append)
        self.windows.append(self.window)
        self.window.resize(1366, 728)
        self.window.show()
        self.space = fill_window(self.window)
        self.state = self.space.state

    def wait(self):
        settle(self.space)

    def start(self, demand=DEMAND):
        """As far as the set-up page."""
        self.files.append(samples.demand_file(self.folder / "demand.csv", demand))
        self.window.welcome.open_button.click()
        self.wait()

    def open(self, demand=DEMAND):
        """On the paper's example values, as a project of an earlier release would be."""
        self.start(demand)
        self.space.setup.plan_button.click()
        settings = Values.of({"fill_rate_scope": "catalogue"})
        self.space.documents.load(lambda progress: replace(self.state.project, settings=settings))
        self.wait()

    def drop(self, *paths):
        self.space.dropped(paths)
        self.wait()

    def type_in(self, view, row, keys):
        """Into a table, without a click on the right cell first."""
        view.setCurrentIndex(view.rows.index(row, 0))
        self.qtbot.keyClick(view, keys[0])
        editor = view.findChildren(QLineEdit)[-1]
        self.qtbot.keyClicks(editor, keys[1:])
        self.qtbot.keyClick(editor, Qt.Key.Key_Return)
        self.wait()

    def paste(self, view, text):
        QApplication.clipboard().setText(text)
        self.qtbot.keyClick(view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
        self.wait()
        QApplication.clipboard().clear()

    def show(self, page):
        bring_up(page)
        self.wait()
        return page

    def type(self, name, text):
        control = self.space.assumptions.fields[name].control
        control.selectAll()
        self.qtbot.keyClicks(control, text)

    def answer(self, parent, question, answers):
        self.asked.append(question)
        return answers.index(self.answers.pop(0))

    def next_files(self, *details):
        chosen = self.files.pop(0)
        return [str(path) for path in (chosen if isinstance(chosen, list) else [chosen])], ""

    def next_file(self, *details):
        return str(self.files.pop(0)), ""


def cells(view, label):
    """The text in one column of a table on screen."""
    column = [column.label for column in view.rows.table.columns].index(label)
    return [view.rows.index(row, column).data() for row in range(view.rows.rowCount())]


@pytest.fixture
def planner(qtbot, tmp_path, monkeypatch):
    application()
    gc.disable()  # as in the program: a worker must not be the one to destroy Qt objects
    user = Planner(qtbot, tmp_path)
    monkeypatch.setattr(prompts, "ask", user.answer)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", user.next_file)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", user.next_file)
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", user.next_files)
    yield user
    for window in user.windows:
        window.leave()
        qtbot.waitUntil(lambda window=window: window.jobs.idle, timeout=30_000)
        window.deleteLater()
    qtbot.wait(1)
    gc.enable()
    assert not user.crashes
