"""Compiling installer.nsi around a packaged folder."""

import os
import shutil
from pathlib import Path

from build_spec import package, system
from build_spec.shell import ROOT, TaskError, require, say
from core import __version__

OUTPUT = package.DIST / f"st-planner-{__version__}-setup.exe"


def build() -> None:
    """Make the installer of dist/st-planner."""
    if not (package.FOLDER / "st-planner.exe").is_file():
        raise TaskError("First run this on Windows: python build_spec/tasks.py package")
    compile_script(package.FOLDER, OUTPUT)
    say(f"{OUTPUT}: {OUTPUT.stat().st_size / 1e6:.0f} MB")


def compile_script(source: Path, output: Path) -> None:
    """Write an installer of the folder `source`. A warning counts as a failure."""
    system.provide_programs({"makensis": "nsis"})
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")  # NSIS does not add to PATH.
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not makensis:
        raise TaskError("The installer needs NSIS 3.08 or later: winget install NSIS.NSIS")
    icon = ROOT / "resources" / "icon.ico"
    values = {"VERSION": __version__, "SOURCE": source, "ICON": icon, "OUTPUT": output}
    defines = [f"-D{name}={value}" for name, value in values.items()]
    script = Path(__file__).with_suffix(".nsi")
    require("compile the installer", makensis, "-WX", "-V2", *defines, script)
