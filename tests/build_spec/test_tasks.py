"""The tasks set up what is missing, or say exactly how to."""

import subprocess
import sys

import pytest

from build_spec import environment, system, tasks
from build_spec.shell import ROOT, TaskError

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack these")


@pytest.fixture
def started(monkeypatch):
    """The words that main.py is started with."""
    words = []
    monkeypatch.setattr(environment, "prepare", lambda tools: "python")
    monkeypatch.setattr(system, "provide_qt", lambda on_screen: None)
    monkeypatch.setattr(tasks, "call", lambda python, main, *rest, cwd: words.extend(rest) or 7)
    return words


@pytest.fixture
def bare_machine(monkeypatch):
    """A Debian machine without two of Qt's libraries. Holds the commands that were run on it."""
    commands = []
    monkeypatch.setattr(system, "_loads", lambda name: "EGL" not in name and "cursor" not in name)
    monkeypatch.setattr(system, "_has_font", lambda: True)
    monkeypatch.setattr("shutil.which", lambda name: name == "apt-get")
    monkeypatch.setattr(system, "require", lambda purpose, *words, **_: commands.append(words))
    return commands


@pytest.fixture
def installs(monkeypatch):
    """What pip is asked for, in an environment that exists."""
    asked = []
    monkeypatch.setattr(environment, "succeeds", lambda *command: True)
    monkeypatch.setattr(environment, "pip_install", lambda folder, *wanted: asked.append(wanted))
    return asked


def test_the_tasks_need_only_the_standard_library(tmp_path):
    command = [sys.executable, "-S", "-E", ROOT / "build_spec" / "tasks.py", "--help"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert b"package" in done.stderr


@pytest.mark.parametrize("words", [[], ["bake"], ["package", "--fast"]])
def test_unknown_words_get_the_list_of_tasks(words, capsys):
    assert tasks.main(words) == 2
    assert "Run the tests" in capsys.readouterr().err


def test_run_passes_on_the_words_and_the_exit_code(started):
    assert tasks.main(["run", "plan", "my file.csv", "--help"]) == 7
    assert started == ["plan", "my file.csv", "--help"]


def test_run_opens_the_window_on_a_display(started, monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    assert tasks.main(["run"]) == 7
    assert started == []


@linux_only
def test_run_plans_the_example_without_a_display(started, monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    tasks.main(["run"])
    assert started == ["plan", "--example", "--out", "example-plan.xlsx"]
    assert "no display" in capsys.readouterr().err


@linux_only
@pytest.mark.parametrize(("on_screen", "last"), [(False, "libegl1"), (True, "libxcb-cursor0")])
def test_root_gets_the_missing_libraries_installed(bare_machine, monkeypatch, on_screen, last):
    monkeypatch.setattr(system, "_is_root", lambda: True)
    system.provide_qt(on_screen=on_screen)
    update, install = bare_machine
    assert update[-1] == "update"
    assert install[-1] == last


@linux_only
@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install -y libegl1 libxcb-cursor0\n"),
        ("dnf", "sudo dnf install -y 'libEGL.so.1()(64bit)' 'libxcb-cursor.so.0()(64bit)'\n"),
        ("pacman", "lacks libEGL.so.1, libxcb-cursor.so.0"),
    ],
)
def test_others_get_the_line_to_run(bare_machine, monkeypatch, manager, advice):
    monkeypatch.setattr(system, "_is_root", lambda: False)
    monkeypatch.setattr("shutil.which", lambda name: name == manager)
    with pytest.raises(TaskError) as caught:
        system.provide_qt(on_screen=True)
    assert advice in str(caught.value)
    assert bare_machine == []


def test_packages_are_installed_once_and_the_tools_only_when_needed(installs, tmp_path):
    for tools in (False, False, True, True, False):
        environment.prepare(tools=tools, folder=tmp_path)
    assert ["pytest" in wanted for wanted in installs] == [False, True]


def test_a_moved_pin_is_installed(installs, tmp_path, monkeypatch):
    environment.prepare(tools=True, folder=tmp_path)
    (tmp_path / "pins.txt").write_bytes(b"numpy==9")
    monkeypatch.setattr(environment, "CONSTRAINTS", tmp_path / "pins.txt")
    environment.prepare(tools=True, folder=tmp_path)
    assert len(installs) == 2


def test_a_failed_install_is_tried_again(installs, tmp_path, monkeypatch):
    def offline(folder, *wanted):
        raise TaskError("No network.")

    with monkeypatch.context() as patch, pytest.raises(TaskError):
        patch.setattr(environment, "pip_install", offline)
        environment.prepare(tools=True, folder=tmp_path)
    environment.prepare(tools=True, folder=tmp_path)
    assert len(installs) == 1
