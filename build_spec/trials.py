"""Trying what is shipped as its users meet it: outside the checkout, with nothing set up."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from build_spec import environment, package, system
from build_spec.shell import ROOT, TaskError, Word, require, say

_TIMEOUT_SECONDS = 600

# Windows itself cannot start a program, or find the user's folders, without these.
_WINDOWS_VARIABLES = ("SYSTEMROOT", "TEMP", "TMP", "USERPROFILE", "APPDATA", "LOCALAPPDATA")

_ITEM = "น็อต-é"
_TO_WORKBOOK = "import pandas, sys; pandas.read_csv(sys.argv[1]).to_excel(sys.argv[2], index=False)"


def try_package() -> None:
    """Unpack the archive elsewhere and try it; on Linux both without a display and on one."""
    if not package.archive().is_file():
        raise TaskError("There is no package yet. Run: python build_spec/tasks.py package")
    with _elsewhere() as folder:
        if sys.platform == "win32":
            shutil.unpack_archive(package.archive(), folder)
        else:
            require("unpack the archive", "tar", "-xzf", package.archive(), cwd=folder)
        window = folder / package.FOLDER.name / "st-planner"
        if sys.platform == "win32":
            try_windows_programs("the package", window.parent)
        else:
            _selftest("the package", folder, window)
            _commands("the package", folder, window)
            system.provide_programs({"xvfb-run": "xvfb", "xauth": "xauth"})
            on_x = ("xvfb-run", "-a", "-s", "-screen 0 1366x768x24", "env", "QT_QPA_PLATFORM=xcb")
            _selftest("the package on an X display", folder, *on_x, window)


def try_windows_programs(what: str, home: Path) -> None:
    """Try the two programs in `home`, keeping what the selftest saves in dist/selftest."""
    with _elsewhere() as folder:
        saved = _selftest(what, folder, home / "st-planner.exe")
        shutil.copytree(saved, package.DIST / "selftest", dirs_exist_ok=True)
        _commands(what, folder, home / "st-planner-cli.exe")


def try_installs() -> None:
    """Install the last commit with pip, from a wheel and from git, and try each."""
    system.provide_qt(on_screen=False)
    system.provide_programs({"git": "git"})
    python = environment.prepare(tools=True)
    repository = f"git+{ROOT.as_uri()}"
    with tempfile.TemporaryDirectory() as wheels:
        require(
            "build the wheel", python, "-m", "pip", "wheel", "--no-deps", "-w", wheels, repository
        )
        package.DIST.mkdir(exist_ok=True)
        wheel = shutil.copy(next(Path(wheels).glob("*.whl")), package.DIST)
    for what, source in ((Path(wheel).name, wheel), (repository, repository)):
        with _elsewhere() as folder:
            environment.create(folder / "venv")
            environment.pip_install(folder / "venv", source)
            program = environment.program(folder / "venv", "st-planner")
            _selftest(what, folder, program)
            _commands(what, folder, program)


@contextmanager
def _elsewhere() -> Iterator[Path]:
    """A folder named as users name theirs, with a space and letters beyond ASCII."""
    with tempfile.TemporaryDirectory(prefix="คลัง é ") as folder:
        yield Path(folder)


def _selftest(what: str, folder: Path, *program: Word) -> Path:
    out = Path(tempfile.mkdtemp(dir=folder))
    _run_bare(folder, *program, "selftest", out)
    if not (zipfile.is_zipfile(out / "plan.xlsx") and any(out.glob("*.png"))):
        raise TaskError(f"The selftest of {what} left no pictures or no workbook.")
    say(f"Passed: selftest of {what}")
    return out


def _commands(what: str, folder: Path, program: Path) -> None:
    """The selftest reads no demand file, so this plans a text file and a workbook."""
    days = "".join(f"{_ITEM},2025-01-{day:02},{day % 5}\n" for day in range(1, 29))
    text, workbook = "ขาย.csv", "ขาย.xlsx"
    (folder / text).write_text(f"item,date,quantity\n{days}", encoding="utf-8")
    python = environment.prepare(tools=False)
    require("write a sample workbook", python, "-c", _TO_WORKBOOK, text, workbook, cwd=folder)
    for name in (text, workbook):
        plan = json.loads(_run_bare(folder, program, "plan", name, "--out", "แผน.xlsx", "--json"))
        if [row["item"] for row in plan["items"]] != [_ITEM]:
            raise TaskError(f"Wrong items planned by {what}: {plan}")
    if _ITEM.encode() not in _run_bare(folder, program, "plan", text):
        raise TaskError(f"The redirected output of {what} does not show {_ITEM} in UTF-8.")
    say(f"Passed: commands of {what}")


def _run_bare(folder: Path, *command: Word) -> bytes:
    """Run a command with an empty environment, as `env -i` does. Returns its standard output."""
    kept = _WINDOWS_VARIABLES if sys.platform == "win32" else ()
    line = " ".join(map(str, command))
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env={name: os.environ[name] for name in kept if name in os.environ},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise TaskError(f"No answer in {_TIMEOUT_SECONDS} seconds from: {line}") from error
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")
        raise TaskError(f"{output}\nExit code {done.returncode} from: {line}")
    return done.stdout
