"""The program's source assumes no POSIX path, fork, UTF-8 locale or network.

mypy, run as for Windows, finds the calls that Windows lacks. This finds what types cannot show.
"""

import ast
import re
from pathlib import PureWindowsPath

import pytest

from tests.conftest import ROOT

SOURCES = [ROOT / "main.py", *ROOT.glob("core/**/*.py"), *ROOT.glob("stgui/**/*.py")]

BARRED_IMPORT = re.compile(
    r"(multiprocessing|socket|ssl|http|urllib\.request|ftplib|smtplib|PySide6\.QtNetwork)\b"
    r"|.*ProcessPoolExecutor"
)
# A system folder, or a date format such as %-d, which Windows refuses.
POSIX_TEXT = re.compile(r"^/(tmp|usr|etc|var|home|dev|proc)\b|%-[dmHIMSjy]\b")

# The position of `encoding` among each call's arguments.
TEXT_CALLS = {"read_text": 0, "write_text": 1, "TextIOWrapper": 1, "RotatingFileHandler": 4}


def assumes_the_locale(call):
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name != "open":
        return name in TEXT_CALLS and len(call.args) <= TEXT_CALLS[name]
    words = [*call.args, *(keyword.value for keyword in call.keywords)]
    modes = [word.value for word in words if isinstance(word, ast.Constant)]
    if any("b" in str(mode) for mode in modes):
        return False
    # Archives and dialogs have an `open` too, so a method counts only if a text mode comes first.
    first = getattr(words[0], "value", None) if words else None
    return isinstance(call.func, ast.Name) or first in ("r", "w", "a", "rt", "wt")


def is_assumption(node):
    if isinstance(node, ast.Import | ast.ImportFrom):
        prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        return any(BARRED_IMPORT.match(prefix + alias.name) for alias in node.names)
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str) and POSIX_TEXT.search(node.value)
    return isinstance(node, ast.Call) and assumes_the_locale(node)


def assumptions(source):
    return [node.lineno for node in ast.walk(ast.parse(source)) if is_assumption(node)]


@pytest.mark.parametrize(
    "line",
    [
        "open(path)",
        "path.open('w')",
        "path.write_text(text)",
        "Path('/tmp/plan')",
        "f'{day:%-d %B}'",
        "from multiprocessing import Pool",
        "from PySide6 import QtNetwork",
    ],
)
def test_an_assumption_is_found(line):
    assert assumptions(line) == [1]


def test_the_source_makes_none():
    found = {str(path.relative_to(ROOT)): assumptions(path.read_bytes()) for path in SOURCES}
    assert {path: lines for path, lines in found.items() if lines} == {}


def test_windows_can_check_out_every_file():
    folders = ("core", "stgui", "resources", "tests", "build_spec", "docs")
    paths = [path.relative_to(ROOT) for name in folders for path in (ROOT / name).rglob("*")]
    assert len({PureWindowsPath(path) for path in paths}) == len(paths)  # Compared without case.
    barred = re.compile(r'^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|[<>:"|?*\\]|[. ]$', re.IGNORECASE)
    assert [path for path in paths if barred.search(path.name)] == []
