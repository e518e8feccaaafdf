"""A start that fails says so, and a program that the window starts gets the user's own setting."""

import ctypes
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QStandardPaths, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from main import main
from stgui import app, last_resort
from stgui.launching import open_file
from tests.cli.test_streams import NARROW
from tests.conftest import ROOT

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="a matter of Windows")

SHORT_SELFTEST = """
import sys, main, stgui.selftest
stgui.selftest._tour = lambda *words: None
sys.exit(main.main(["selftest", sys.argv[1] + "/\\u0e04\\u0e25\\u0e31\\u0e07"]))
"""


def fail(*words):
    raise RuntimeError("no widget")


@pytest.mark.parametrize("step", ["stgui.app.MainWindow", "stgui.menus.fill_window"])
def test_an_error_during_start_up_is_shown_and_logged(qtbot, tmp_path, monkeypatch, step):
    def read_and_close():
        if box := QApplication.activeModalWidget():
            shown.append(box.text() + box.detailedText())
            box.reject()

    shown, timer = [], QTimer(interval=10)
    timer.timeout.connect(read_and_close)
    monkeypatch.setattr(step, fail)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(last_resort, "_show_box", shown.append)
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda place: str(tmp_path))
    before = set(QApplication.topLevelWidgets())
    timer.start()
    status = main([])
    timer.stop()
    for window in set(QApplication.topLevelWidgets()) - before:
        window.deleteLater()
    qtbot.wait(1)
    assert status == 1
    (text,) = shown
    assert "could not start" in text
    assert "RuntimeError: no widget" in text
    assert "no widget" in (tmp_path / "st-planner.log").read_text(encoding="utf-8")


def test_without_qt_the_window_says_why_and_the_selftest_does_not_wait(monkeypatch, capsys):
    shown = []
    monkeypatch.setattr(last_resort, "_show_box", shown.append)
    for module in ("stgui.app", "stgui.selftest"):
        monkeypatch.setitem(sys.modules, module, None)
    assert main(["selftest", "pictures"]) == 1
    assert "stgui.selftest" in capsys.readouterr().err
    assert shown == []
    assert main([]) == 1
    assert "could not start: import of stgui.app" in shown[0]


def test_the_selftest_names_a_thai_folder_through_a_pipe(tmp_path):
    command = [sys.executable, "-c", SHORT_SELFTEST, tmp_path]
    narrow = NARROW if sys.platform == "win32" else {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, cwd=ROOT, env=os.environ | narrow, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"The selftest passed" in done.stdout


@windows_only
def test_the_switch_interval_is_a_whole_millisecond():
    assert int(app._SWITCH_SECONDS * 1e6) // 1000 == 1


def test_another_program_does_not_inherit_the_packages_search_paths(tmp_path, monkeypatch):
    users, seen = str(tmp_path.with_name("tools")), {}
    monkeypatch.setattr(sys, "_MEIPASS", str(tmp_path), raising=False)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{users}")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    monkeypatch.setenv("QT_PLUGIN_PATH", str(tmp_path / "PySide6" / "plugins"))
    monkeypatch.setattr(
        QDesktopServices, "openUrl", lambda url: seen.update(os.environ, url=url, dlls=dll_folder())
    )
    before = dict(os.environ)
    try:
        set_dll_folder(str(tmp_path))
        open_file(tmp_path / "plan.xlsx")
        assert dll_folder() == (str(tmp_path) if sys.platform == "win32" else "")
    finally:
        set_dll_folder(None)
    assert seen["url"].fileName() == "plan.xlsx"
    assert (seen["PATH"], seen["dlls"]) == (users, "")
    assert seen.keys().isdisjoint({"LD_LIBRARY_PATH", "QT_PLUGIN_PATH"})
    assert dict(os.environ) == before


def set_dll_folder(folder):
    if sys.platform == "win32":
        ctypes.windll.kernel32.SetDllDirectoryW(folder)


def dll_folder():
    text = ctypes.create_unicode_buffer(1000)
    if sys.platform == "win32":
        ctypes.windll.kernel32.GetDllDirectoryW(len(text), text)
    return text.value
