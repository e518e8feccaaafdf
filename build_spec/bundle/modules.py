"""Which Python modules go into the package."""

from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from build_spec.environment import requirements
from build_spec.shell import ROOT

# Reached only through optional features of the libraries.
_UNUSED = (
    *("_hashlib", "_ssl", "ssl", "curses", "readline", "sqlite3", "tkinter", "pydoc_data"),
    *("PySide6.QtNetwork", "PySide6.QtSvg", "pyqtgraph.examples", "pyqtgraph.opengl"),
)


def runtime_distributions() -> dict[str, metadata.Distribution]:
    """The program's dependencies and theirs, as installed, by canonical name."""
    found: dict[str, metadata.Distribution] = {}
    waiting = requirements(tools=False)
    while waiting:
        wanted = Requirement(waiting.pop())
        name = canonicalize_name(wanted.name)
        if name not in found and (not wanted.marker or wanted.marker.evaluate({"extra": ""})):
            found[name] = metadata.distribution(name)
            waiting += found[name].requires or []
    return found


def excluded() -> list[str]:
    """Unused modules, and whatever else is installed: pandas would draw in the test tools."""
    needed = runtime_distributions().keys() | {"st-planner"}
    strangers = [
        module
        for module, owners in metadata.packages_distributions().items()
        if needed.isdisjoint(map(canonicalize_name, owners))
    ]
    return [*_UNUSED, *strangers]


def own() -> list[str]:
    """Every module of the program, so that one imported by name at run time is there too."""
    return sorted(
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        for package in ("core", "stgui", "resources")
        for path in (ROOT / package).rglob("*.py")
    )
