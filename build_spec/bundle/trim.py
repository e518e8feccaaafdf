"""Leaving out the libraries and data that the window never loads."""

import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

# A line of PyInstaller's table of contents: place in the package, source, kind.
Entry = tuple[str, str, str]

# PNG needs no plugin. The offscreen platform serves `selftest` where there is no display.
_QT_PLUGINS = {
    *("qwindows", "qmodernwindowsstyle", "qoffscreen", "qxcb", "qxdgdesktopportal"),
    *("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),
}

# Windows 10 has its own, and uses that even where a program brings a copy.
_WINDOWS_C_RUNTIME = ("ucrtbase.dll", "api-ms-win-")


def is_unused(place: str) -> bool:
    """Whether the file at this place in the package is one that nothing asks for by name."""
    path = PurePath(place)
    if path.parts[0] != "PySide6":
        return False
    if "plugins" in path.parts:
        return path.stem.removeprefix("lib") not in _QT_PLUGINS
    return "translations" in path.parts or path.name == "opengl32sw.dll"


def trimmed(entries: list[Entry], links_to: Callable[[str], Iterable[str]]) -> list[Entry]:
    """`entries` less the unused files and the libraries that only those link to.

    `links_to` gives the names of the libraries that a source file is linked to.
    """
    links = {
        _name(place): {_name(library) for library in links_to(source)}
        for place, source, kind in entries
        if kind in ("BINARY", "EXTENSION")
    }
    unused = {_name(place) for place, _, _ in entries if is_unused(place)}
    doubtful = _reached(unused, links)
    dropped = doubtful - _reached(links.keys() - doubtful, links)
    dropped |= {name for name in links if name.startswith(_WINDOWS_C_RUNTIME)}
    return [entry for entry in entries if _name(entry[0]) not in dropped]


def without_debug_symbols(entries: list[Entry], folder: Path) -> list[Entry]:
    """Use stripped copies, kept in `folder`, of a Linux Python's own binaries.

    PyInstaller's `strip` would take every library, and it damages some that wheels have patched.
    """
    folder.mkdir(parents=True, exist_ok=True)
    result = []
    for place, source, kind in entries:
        path = Path(source)
        is_pythons = path.parent.name == "lib-dynload" or path.name.startswith("libpython3")
        if sys.platform == "linux" and is_pythons and kind != "SYMLINK":
            source = str(folder / path.name)
            subprocess.run(["strip", "--strip-debug", "-o", source, path], check=True)
        result.append((place, source, kind))
    return result


def _name(path: str) -> str:
    return PurePath(path).name.lower()


def _reached(start: set[str], links: dict[str, set[str]]) -> set[str]:
    reached: set[str] = set()
    while start:
        reached |= start
        start = {library for name in start for library in links.get(name, ())} - reached
    return reached
