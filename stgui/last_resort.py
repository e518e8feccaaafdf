"""Telling of an error without Qt, which may be the very thing that failed to load."""

import ctypes
import sys
import traceback

from core import streams

_ERROR_ICON = 0x10


def print_details(error: BaseException) -> None:
    streams.write_note("".join(traceback.format_exception(error)))


def report(error: BaseException) -> None:
    """On Windows in a message box too, since a program that was double-clicked has no console."""
    print_details(error)
    text = (
        f"ST Planner could not start: {str(error) or type(error).__name__}\n\nInstall it again. "
        "On Windows it needs 64-bit Windows 10 (version 1809 or later) or Windows 11."
    )
    streams.write_note(f"{text}\n")
    _show_box(text)


def _show_box(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "ST Planner", _ERROR_ICON)
