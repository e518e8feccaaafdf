"""What can be checked of the Windows build without Windows."""

import tempfile
from pathlib import Path

from build_spec import environment
from build_spec.shell import ROOT, require, say
from build_spec.windows import installer


def check_all() -> None:
    """Check the Windows pins, the workflow and the installer script."""
    python = environment.prepare(tools=True)
    require("resolve the pins for Windows", python, "-m", "build_spec.windows.pins")
    say("Passed: the pins resolve to win_amd64 wheels")
    with tempfile.TemporaryDirectory() as temporary:
        _lint_workflow(Path(temporary, "venv"))
        say("Passed: the workflow lints")
        _compile_installer(Path(temporary))
        say("Passed: the installer script compiles")


def _lint_workflow(venv: Path) -> None:
    """The linter has an environment of its own, to spare every other task the download."""
    environment.create(venv)
    environment.pip_install(venv, "zizmor")
    linter = environment.program(venv, "zizmor")
    require("lint the workflow", linter, "--offline", "--strict-collection", ROOT / ".github")


def _compile_installer(folder: Path) -> None:
    stand_in = folder / "st-planner"
    stand_in.mkdir()
    (stand_in / "st-planner.exe").touch()
    installer.compile_script(stand_in, folder / "trial-installer.exe")
