"""How long the packaged window takes to appear, as a multiple of an empty packaged Qt window.

    python build_spec/tasks.py package
    python -m tests.benchmarks.startup

Both are packaged by the same spec and started in turn. Exits 1 above the limit.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from build_spec import package, system

LIMIT = 3
ROUNDS = 15

EMPTY_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow

application = QApplication([])
window = QMainWindow()
window.show()
while not window.windowHandle().isExposed():
    application.processEvents()
application.processEvents()
print("shown", flush=True)
"""


def seconds_until_shown(folder, environment):
    program = folder / ("st-planner-cli.exe" if sys.platform == "win32" else "st-planner")
    start = time.perf_counter()
    with subprocess.Popen([program], env=environment, stdout=subprocess.PIPE) as run:
        if run.stdout.readline().strip() != b"shown":
            sys.exit(f"{program} showed no window.")
        return time.perf_counter() - start


def main():
    if not package.FOLDER.is_dir():
        sys.exit("There is no package yet. Run: python build_spec/tasks.py package")
    environment = {**os.environ, "ST_PLANNER_QUIT_WHEN_SHOWN": "1"}
    if not system.has_display():
        environment["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as temporary:
        script = Path(temporary, "empty.py")
        script.write_text(EMPTY_WINDOW, encoding="utf-8")
        empty = package.freeze(Path(temporary, "dist"), Path(temporary, "build"), script)
        rounds = [
            [seconds_until_shown(folder, environment) for folder in (empty, package.FOLDER)]
            for _ in range(1 + ROUNDS)
        ][1:]  # The first round fills the disk cache.
    bare, ours = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"Empty window {bare:.3f} s, ST Planner {ours:.3f} s (medians of {ROUNDS})")
    print(f"Ratio {ours / bare:.2f}, limit {LIMIT}")
    return int(ours / bare > LIMIT)


if __name__ == "__main__":
    sys.exit(main())
