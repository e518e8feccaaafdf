"""The project's virtual environment, `.venv`, brought up to the pinned versions when needed."""

import hashlib
import importlib.util
import sys
import tomllib
from pathlib import Path
from typing import Any

from build_spec import system
from build_spec.shell import ROOT, require, say, succeeds

CONSTRAINTS = ROOT / "build_spec" / "constraints.txt"


def project() -> dict[str, Any]:
    """The contents of pyproject.toml."""
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def requirements(*, tools: bool) -> list[str]:
    """What the program needs, and with `tools` also what tests, checks and packages it."""
    declared = project()
    extra = declared["dependency-groups"]["dev"] if tools else []
    return [*declared["project"]["dependencies"], *extra]


def program(folder: Path, name: str = "python") -> Path:
    """Where the virtual environment in `folder` keeps a program."""
    if sys.platform == "win32":
        return folder / "Scripts" / f"{name}.exe"
    return folder / "bin" / name


def create(folder: Path) -> None:
    """Make an empty virtual environment, in place of any that is there."""
    if importlib.util.find_spec("ensurepip") is None:  # Debian ships it apart from Python.
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        system.install({"Python's venv module": f"python{version}-venv"})
    require(f"create {folder}", sys.executable, "-m", "venv", "--clear", folder)


def pip_install(folder: Path, *wanted: str | Path) -> None:
    """Install into the virtual environment in `folder`, at the pinned versions."""
    pip = (program(folder), "-m", "pip", "--disable-pip-version-check")
    # With no network, pip ends by blaming a conflict of versions.
    purpose = "install the Python packages, which takes a network connection"
    require(purpose, *pip, "install", "-c", CONSTRAINTS, *wanted)


def prepare(*, tools: bool, folder: Path = ROOT / ".venv") -> Path:
    """Returns the environment's Python. Needs no network once the pins are installed."""
    python = program(folder)
    if not succeeds(python, "-c", "import pip"):
        say(f"Creating {folder}")
        create(folder)
    stamp = folder / "installed-pins.txt"
    installed = stamp.read_text(encoding="utf-8") if stamp.is_file() else ""
    if installed not in (_fingerprint(tools=tools), _fingerprint(tools=True)):
        say("Installing the pinned packages. This takes a minute or two, once.")
        stamp.unlink(missing_ok=True)
        pip_install(folder, *requirements(tools=tools))
        stamp.write_text(_fingerprint(tools=tools), encoding="utf-8")
    return python


def _fingerprint(*, tools: bool) -> str:
    wanted = "\n".join(requirements(tools=tools)).encode()
    return hashlib.sha256(wanted + CONSTRAINTS.read_bytes()).hexdigest()
