"""ST Planner: opens the window, or runs a command."""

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
        from stgui.selftest import run_selftest

        return run_selftest(Path(words[1]))
    if all(map(_is_file_name, words)):
        from stgui.app import run_window

        return run_window([Path(word) for word in words])
    from core.cli.run import run

    return run(words)


def _is_file_name(word: str) -> bool:
    """A mistyped command gets the usage message, not a window."""
    return not word.startswith("-") and bool(Path(word).suffix)


if __name__ == "__main__":
    sys.exit(main())
