"""ST Planner: opens the window, or runs a command."""

import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run with the words of a command line, and return the exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    # The matrices are small, so more threads only cost time and memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    if len(words) == 2 and words[0] == "selftest" and not words[1].startswith("-"):
        return _selftest(Path(words[1]))
    if all(map(_is_file_name, words)):
        return _window([Path(word) for word in words])
    from core.cli.run import run

    return run(words)


def _selftest(folder: Path) -> int:
    """An error that escaped would keep the package waiting behind a dialog."""
    from core import streams
    from stgui import last_resort

    streams.accept_any_letter()
    try:
        from stgui.selftest import run_selftest

        return run_selftest(folder)
    except Exception as error:
        last_resort.print_details(error)
        return 1


def _window(paths: list[Path]) -> int:
    try:
        from stgui.app import run_window

        return run_window(paths)
    except Exception as error:
        from stgui import last_resort

        last_resort.report(error)
        return 1


def _is_file_name(word: str) -> bool:
    """A mistyped command gets the usage message, not a window."""
    return not word.startswith("-") and bool(Path(word).suffix)


if __name__ == "__main__":
    status = main()
    gc.freeze()  # spares a last search for garbage, which takes a tenth of a second
    sys.exit(status)
