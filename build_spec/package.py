"""Building the packaged program and its archive."""

import shutil
import sys
import sysconfig
from pathlib import Path

from build_spec import environment, system
from build_spec.shell import ROOT, TaskError, require, say
from core import __version__

DIST = ROOT / "dist"
FOLDER = DIST / "st-planner"
LIMIT_MB = 220


def freeze(dist: Path, work: Path, script: Path | None = None) -> Path:
    """Package the program, or else `script` in the same way. Returns the folder made in `dist`."""
    system.provide_qt(on_screen=True)  # The libraries found here are the ones that get packaged.
    system.provide_programs({"objdump": "binutils"})
    python = environment.prepare(tools=True)
    say(f"Packaging {script.name if script else 'ST Planner'}. This takes a minute or two.")
    require(
        "package the program",
        *(python, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level", "WARN"),
        *("--distpath", dist, "--workpath", work, ROOT / "build_spec" / "st-planner.spec"),
        *(("--", script) if script else ()),
    )
    return dist / FOLDER.name


def build() -> None:
    """Make dist/st-planner and its archive."""
    size = megabytes(freeze(DIST, ROOT / "build"))
    say(f"{FOLDER}: {size:.0f} MB")
    if size > LIMIT_MB:
        raise TaskError(f"The package is over {LIMIT_MB} MB. See build_spec/bundle/trim.py.")
    kind = "zip" if sys.platform == "win32" else "gztar"  # Zip would lose links and permissions.
    shutil.make_archive(str(DIST / _archive_stem()), kind, DIST, FOLDER.name)
    say(f"{archive()}: {archive().stat().st_size / 1e6:.0f} MB")


def archive() -> Path:
    """Where this system's archive goes."""
    return DIST / f"{_archive_stem()}.{'zip' if sys.platform == 'win32' else 'tar.gz'}"


def megabytes(folder: Path) -> float:
    """The size of a folder's files in millions of bytes. A link counts as itself."""
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir()) / 1e6


def _archive_stem() -> str:
    return f"st-planner-{__version__}-{sysconfig.get_platform()}"
