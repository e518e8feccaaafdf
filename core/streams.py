"""Standard output and error, which may be absent, full, closed or in a narrow code page."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import TextIO

_FAILED = 2


def accept_any_letter() -> None:
    """A file or a pipe gets UTF-8: Windows would give it a code page that lacks most letters."""
    # The packaged Python does not read this variable.
    chosen = os.environ.get("PYTHONIOENCODING") and not hasattr(sys, "frozen")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            settled = chosen or stream.isatty()
            stream.reconfigure(encoding=None if settled else "utf-8", errors="backslashreplace")


def write_note(text: str) -> None:
    """To standard error. If that fails there is nowhere to say so, and the work goes on."""
    with suppress(OSError):
        _write(sys.stderr, text)


def write_result(text: str) -> int:
    """To standard output. Returns the exit status, having explained any failure."""
    try:
        _write(sys.stdout, text)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno == errno.EPIPE or (sys.platform == "win32" and error.errno == errno.EINVAL):
            write_note("The output was cut short: the program reading it has closed the pipe.\n")
            return 0  # the reader, such as `head`, has seen enough
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        reason = "the disk is full" if full else error.strerror or error
        write_note(f"Error: cannot write the output: {reason}. Send it somewhere else.\n")
        return _FAILED
    return 0


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None or not text:  # a program without a console has no streams
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # What is still in the buffer would fail again as Python exits.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
