"""Installing for this user, trying the program, uninstalling, and looking for leftovers."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from build_spec import trials
from build_spec.shell import TaskError, require, say
from build_spec.windows import installer

_SECONDS = 600
_STILL_RUNNING = 2

_FILES = ("st-planner.exe", "st-planner-cli.exe", "_internal", "licenses", "uninstall.exe")
_OPEN_COMMAND = r"Software\Classes\STPlanner.Project\shell\open\command"
_KEYS = (
    r"Software\Classes\.stplan",
    r"Software\Microsoft\Windows\CurrentVersion\Uninstall\STPlanner",
    _OPEN_COMMAND,
)


def try_installer() -> None:
    """On Windows: install, start, install again, and uninstall."""
    if os.name != "nt":
        raise TaskError("This task needs Windows, or: wine package installer check-installer")
    if not installer.OUTPUT.is_file():
        raise TaskError("There is no installer yet. Run: python build_spec/tasks.py installer")
    folder = Path(os.environ["LOCALAPPDATA"], "Programs", "ST Planner")
    if any(_traces(folder).values()):
        raise TaskError("ST Planner is installed for this user, and this task would remove it.")

    _install(folder)
    trials.try_windows_programs("the installed program", folder)
    _refuses_while_running(folder / "st-planner.exe")
    own_file = folder / "mine.stplan"
    own_file.touch()
    _install(folder)
    say("Passed: the installer waits for a running copy, and replaces a closed one")

    # The uninstaller hands over to a copy of itself and returns at once.
    require("uninstall", folder / "uninstall.exe", "/S", seconds=_SECONDS)
    if not _eventually(lambda: not any(_traces(folder).values())):
        raise TaskError(f"Left behind: {[name for name, left in _traces(folder).items() if left]}")
    if list(folder.glob("*")) != [own_file]:
        raise TaskError(f"{folder} should hold the user's own file, and nothing else.")
    own_file.unlink()
    folder.rmdir()
    say("Passed: uninstalling leaves only the user's own file")


def _install(folder: Path) -> None:
    require("install", installer.OUTPUT, "/S", seconds=_SECONDS)
    if missing := [name for name, present in _traces(folder).items() if not present]:
        raise TaskError(f"Not installed: {missing}")
    if (command := _registered(_OPEN_COMMAND)) != f'"{folder / "st-planner.exe"}" "%1"':
        raise TaskError(f"A project file would be opened with: {command}")


def _refuses_while_running(program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, subprocess.Popen([program], cwd=folder) as window:
        try:
            code = subprocess.run([installer.OUTPUT, "/S"], timeout=_SECONDS).returncode
            if window.poll() is not None:
                raise TaskError(f"The window closed by itself, with exit code {window.returncode}.")
        finally:
            window.kill()
    if code != _STILL_RUNNING:
        raise TaskError(f"With the program running, the installer exited with {code}.")


def _traces(folder: Path) -> dict[str, bool]:
    """Whether each thing that the installer makes is there."""
    menu = Path(os.environ["APPDATA"], "Microsoft", "Windows", "Start Menu", "Programs")
    paths = [menu / "ST Planner.lnk", *(folder / name for name in _FILES)]
    keys = {key: _registered(key) is not None for key in _KEYS}
    return {str(path): os.path.exists(path) for path in paths} | keys  # noqa: PTH110 (never raises)


def _registered(key: str) -> str | None:
    """The default value of one of this user's registry keys, or None if there is no such key."""
    if sys.platform == "win32":
        import winreg

        with suppress(OSError):
            return winreg.QueryValue(winreg.HKEY_CURRENT_USER, key)
    return None


def _eventually(holds: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + _SECONDS
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.5)
    return holds()
