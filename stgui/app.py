"""Start Qt, show the window, then load the rest."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from PySide6.QtCore import QDeadlineTimer, QLocale, QObject, QStandardPaths, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication

import core
from stgui.window import MainWindow

# Windows waits in whole milliseconds. Less would be no wait, and a waiting thread would spin.
_SWITCH_SECONDS = 0.001 if sys.platform == "win32" else 0.0005
_COLLECT_MS = 250
_EXPOSE_MS = 1000


def has_display() -> bool:
    known = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(map(os.environ.get, known))


def application() -> QApplication:
    """The one QApplication, set up the same on every PC."""
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    app.setApplicationName("ST Planner")
    app.setApplicationVersion(core.__version__)
    app.setStyle("Fusion")
    # Some system locales would bring Thai digits and Buddhist years into the widgets.
    QLocale.setDefault(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))
    icon = QPixmap()
    icon.loadFromData(resources.files("resources").joinpath("icon.png").read_bytes())
    app.setWindowIcon(QIcon(icon))
    return app


def share_interpreter(owner: QObject) -> None:
    """Let the window's thread in quickly, and collect garbage on that thread alone: a worker that
    happened to collect would destroy Qt objects from the wrong thread."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.disable()
    gc.freeze()
    timer = QTimer(owner, interval=_COLLECT_MS)
    timer.timeout.connect(lambda: gc.get_count()[0] > 1000 and gc.collect(1))
    timer.start()


def run_window(paths: Sequence[Path]) -> int:
    if not has_display():
        print("There is no display for the window. Try --help for the commands.", file=sys.stderr)
        return 2
    app = application()
    place = QStandardPaths.StandardLocation.AppLocalDataLocation
    home = Path(QStandardPaths.writableLocation(place))
    try:
        return _show_and_run(app, MainWindow(home), paths)
    except Exception as error:  # no event loop runs, so the usual report would never appear
        from stgui.dialogs.crashes import report_failed_start

        report_failed_start(error, home)
        return 1


def _show_and_run(app: QApplication, window: MainWindow, paths: Sequence[Path]) -> int:
    window.show()
    deadline = QDeadlineTimer(_EXPOSE_MS)
    while not (window.windowHandle().isExposed() or deadline.hasExpired()):
        app.processEvents()
    app.processEvents()
    if os.environ.get("ST_PLANNER_QUIT_WHEN_SHOWN"):
        print("shown", flush=True)
        return 0

    from stgui.dialogs.crashes import CrashReporter

    CrashReporter(window).install()

    from stgui.menus import fill_window  # brings numpy, which the frame shows without

    workspace = fill_window(window)
    share_interpreter(window)
    QTimer.singleShot(0, lambda: workspace.begin(paths))
    return app.exec()
