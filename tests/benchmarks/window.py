"""How the window responds while it works on a large demand file.

    python -m tests.benchmarks.window FILE

Prints JSON: the longest stall of the event loop in each step, and the time to redraw, in seconds.
"""

import json
import os
import statistics
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from stgui.app import application, has_display, share_interpreter
from stgui.menus import fill_window
from stgui.selftest import bring_up
from stgui.window import MainWindow

TICK_MS = 5


def watch(action, finished):
    """Run the event loop from `action` until `finished`. Returns the longest stall and the time."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=TICK_MS), [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) == 2:
            action()
        elif len(ticks) > 5 and finished():
            loop.quit()

    timer.setTimerType(Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return max(b - a for a, b in pairwise(ticks)), ticks[-1] - ticks[1]


def measure(path, folder):
    window = MainWindow(folder)
    window.resize(1366, 728)
    window.show()
    space = fill_window(window)
    share_interpreter(window)
    state, results, levels = space.state, space.plan.results, space.compare.levels

    def settled():
        return state.settled

    def planning():
        bring_up(space.plan)
        state.set_setting("capacity", "105")

    watch(lambda: space.begin([]), settled)
    steps = {
        "import": lambda: space.documents.open([path]),
        "plan": planning,
        "sort by cost": lambda: results.table.sortByColumn(7, Qt.SortOrder.DescendingOrder),
        "sort by code": lambda: results.table.sortByColumn(0, Qt.SortOrder.AscendingOrder),
        "search": lambda: results.search.setText("22"),
        "clear the search": results.search.clear,
        "select all": results.table.selectAll,
        "export": lambda: space.exporter.export_to(folder / "plan.xlsx"),
    }
    stalls = {name: watch(action, settled)[0] for name, action in steps.items()}
    assert (folder / "plan.xlsx").is_file()

    watch(lambda: bring_up(levels), settled)
    redraws = []
    for cost in range(2, 9):
        redraws.append(
            watch(
                lambda c=cost: state.set_setting("shortage_cost", str(c)), lambda: levels.current
            )[1]
        )
        pause = time.perf_counter() + 0.6
        watch(lambda: None, lambda until=pause: time.perf_counter() > until)
    items = len(state.project.codes)
    watch(window.leave, lambda: window.jobs.idle)
    return {"items": items, "stalls": stalls, "redraw": statistics.median(redraws)}


if __name__ == "__main__":
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application().setQuitOnLastWindowClosed(False)
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(sys.argv[1]), Path(scratch))))
