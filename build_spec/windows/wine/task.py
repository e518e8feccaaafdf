"""The `wine` task. Only the rig may be skipped or tried again, never a task that runs in it."""

import os
import shlex
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from build_spec import package
from build_spec.shell import TaskError, require, say
from build_spec.windows import contents
from build_spec.windows.wine import rig

_USUAL_TASKS = ["package", "check-package"]
_TASK_SECONDS = 2700
_RESULTS = package.DIST / "wine"


def run(tasks: list[str]) -> int:
    """Run tasks with a Windows Python under Wine: by default, package and check-package."""
    if lacking := rig.lacking():
        say(f"Skipped: nothing ran under Wine, which needs {lacking}.")
        return 0
    start = time.monotonic()
    with ExitStack() as stack:
        # Never inside the project: Wine's folder links to the whole disk.
        home = os.environ.get("ST_PLANNER_WINE") or stack.enter_context(
            tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        )
        ready = _set_up(stack, Path(home, "st-planner-wine").resolve())
        stack.callback(_keep_results, ready.project / "dist")
        for task in tasks or _USUAL_TASKS:
            say(f"== Wine: {task} (at {time.monotonic() - start:.0f} s)")
            _run_task(ready, shlex.split(task))
    say(f"Passed under Wine in {time.monotonic() - start:.0f} s")
    return 0


def _set_up(stack: ExitStack, folder: Path) -> rig.Rig:
    try:
        return stack.enter_context(rig.set_up(folder))
    except (TaskError, OSError) as error:
        say(f"{error}\nThe set-up of Wine failed. Trying once more, from nothing.")
        shutil.rmtree(folder, ignore_errors=True)
        return stack.enter_context(rig.set_up(folder))


def _run_task(ready: rig.Rig, words: list[str]) -> None:
    command = ("build_spec/tasks.py", *words)
    if words == ["installer"]:  # This system's NSIS makes it.
        said = require("make the installer", sys.executable, *command, cwd=ready.project)
        say(said.strip())
    else:
        ready.wine.require(ready.python, *command, cwd=ready.project, seconds=_TASK_SECONDS)
    if words == ["package"]:
        contents.check(ready.project / "dist" / package.FOLDER.name, contents.CONDA_NOTICES)
        say("Passed: the package holds its notices, and no DLL of Windows, Wine or the rig")


def _keep_results(dist: Path) -> None:
    """The archive, the installer and the selftest's pictures."""
    if dist.is_dir():
        shutil.rmtree(_RESULTS, ignore_errors=True)
        shutil.copytree(dist, _RESULTS, ignore=shutil.ignore_patterns(package.FOLDER.name))
