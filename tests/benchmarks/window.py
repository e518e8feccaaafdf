"""How the window responds while it works on a large demand file.

    python -m tests.benchmarks.window FILE

Prints JSON: the longest stall of the event loop in each step, and the times to draw an item's
page and to redraw its curves, in seconds.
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

from core.project.origin import Source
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
    state, items, levels = space.state, space.plan.items, space.compare.levels
    orders = space.orders.to_order

    def settled():
        return state.settled

    def stock():
        lines = (f"{item}\t{n % 90}\tS{n % 40}" for n, item in enumerate(state.project.codes))
        return Source.pasted("\n".join(["item\ton hand\tsupplier", *lines]))

    def order():
        orders.table.rows.setData(orders.table.rows.index(0, 3), "7")

    watch(lambda: space.begin([]), settled)
    descending = Qt.SortOrder.DescendingOrder
    steps = {
        "import": lambda: space.documents.open([path]),
        "plan": space.setup.plan_button.click,
        "add stock": lambda: space.importer.take([stock()], "stock"),
        "sort by sales": lambda: items.table.sortByColumn(3, descending),
        "sort by code": lambda: items.table.sortByColumn(0, descending),
        "search": lambda: items.search.setText("22"),
        "clear the search": items.search.clear,
        "a tile": items.tiles[2].click,
        "select all": items.table.selectAll,
        "type a count": lambda: state.edit([(state.item, "on_hand", "3")]),
        "export": lambda: space.exporter.export_to(folder / "plan.xlsx"),
        "show the orders": lambda: bring_up(orders),
        "type a quantity": order,
    }
    stalls = {name: watch(action, settled)[0] for name, action in steps.items()}
    assert (folder / "plan.xlsx").is_file()

    watch(lambda: bring_up(items), settled)
    pages = [
        watch(lambda n=row: items.table.selectRow(n), lambda: items.page.current)[1]
        for row in range(1, 8)
    ]
    watch(lambda: state.set_setting("fill_rate", ""), settled)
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
    found = {"items": len(state.project.codes), "stalls": stalls, "page": max(pages)}
    watch(window.leave, lambda: window.jobs.idle)
    return found | {"redraw": statistics.median(redraws)}


if __name__ == "__main__":
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application().setQuitOnLastWindowClosed(False)
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(measure(Path(sys.argv[1]), Path(scratch))))
