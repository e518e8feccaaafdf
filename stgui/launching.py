"""Open a file in the user's own program, which must not load the package's libraries.

PyInstaller points the search for libraries at the package, and a program started from it inherits
that. Excel would then load this package's C++ runtime, and keep it locked against an upgrade.
"""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

_SEARCH_PATHS = ("PATH", "LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH")


def open_file(path: Path) -> None:
    package = getattr(sys, "_MEIPASS", None)
    with ExitStack() as stack:
        if package:
            stack.enter_context(_no_dll_folder(package))
            for name in _SEARCH_PATHS:
                stack.enter_context(_left_out_of(name, package))
        QDesktopServices.openUrl(QUrl.fromLocalFile(path))


@contextmanager
def _no_dll_folder(package: str) -> Iterator[None]:
    with ExitStack() as stack:
        if sys.platform == "win32":
            # A worker may import meanwhile. A folder added in this way is not inherited.
            stack.enter_context(os.add_dll_directory(package))
            ctypes.windll.kernel32.SetDllDirectoryW(None)
            stack.callback(ctypes.windll.kernel32.SetDllDirectoryW, package)
        yield


@contextmanager
def _left_out_of(variable: str, package: str) -> Iterator[None]:
    before = os.environ.get(variable)
    if before is None:
        yield
        return
    kept = [part for part in before.split(os.pathsep) if not Path(part).is_relative_to(package)]
    if kept:
        os.environ[variable] = os.pathsep.join(kept)
    else:
        del os.environ[variable]
    try:
        yield
    finally:
        os.environ[variable] = before
