"""Saving that never damages what is already there: write beside the target, then swap."""

import errno
import os
import stat
import sys
import time
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from core.errors import InputError

_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
_REFUSED = {errno.EACCES, errno.EPERM, errno.EROFS}
_BUSY = {errno.EBUSY, errno.ETXTBSY}

# Virus scanners and search indexers hold a file for a moment, so what is refused is tried again.
_PAUSES_SECONDS = (0.05, 0.15, 0.3, 0.5, 0.5, 0.5)

_LOCKED = (
    "it is open in Excel or another program, or you may not change it. "
    "Close it and try again, or choose another name"
)


@contextmanager
def replacing(target: Path, inputs: Iterable[Path] = ()) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes become `target` if the block ends without an exception.

    Until then, and after any failure, the old file is untouched. A link is written through.
    Raises `InputError` for the option "out" if `target` is one of `inputs` or cannot be written.
    """
    real = target
    try:
        real = Path(os.path.realpath(target))  # On Windows this asks the share, which may be gone.
        old_mode = _check_target(target, real, inputs)
        _clear_abandoned(real)
        temporary = real.with_name(f"{_temporary_prefix(real)}{os.urandom(6).hex()}.tmp")
        file = temporary.open("xb", buffering=0)
    except OSError as error:
        raise _refusal(target, _reason(error, real.parent)) from error

    try:
        with file:
            _claim(file)
            if old_mode is not None:
                with suppress(OSError):  # Memory sticks and some shares keep no permissions.
                    temporary.chmod(old_mode)
            # A stream of its own, so that the caller may close it before the file is synced.
            with open(file.fileno(), "wb", closefd=False) as stream:
                yield stream
            os.fsync(file.fileno())
        _swap(target, temporary, real)
    except Exception as error:
        failure = _write_failure(error, temporary)
        if failure is None:
            raise
        raise _refusal(target, _reason(failure, real.parent)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _check_target(target: Path, real: Path, inputs: Iterable[Path]) -> int | None:
    """Refuse a target that must not be replaced. Returns its permissions, if it exists."""
    try:
        mode = real.stat().st_mode
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(mode):
        raise _refusal(target, "it is a folder. Give the name of a file in it")
    if not stat.S_ISREG(mode):
        raise _refusal(target, "it is not an ordinary file. Choose another name")
    if any(_same_file(real, source) for source in inputs):
        raise _refusal(target, "it is one of the input files. Choose another name")
    if not mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise _refusal(target, "the file is read-only. Make it writable, or choose another name")
    _once_released(target, lambda: real.open("r+b").close())
    return stat.S_IMODE(mode)


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False


def _temporary_prefix(real: Path) -> str:
    """A checksum stands for the name, which may already be as long as a name can be."""
    return f".st-planner-{zlib.crc32(os.fsencode(real.name)):08x}-"


def _claim(file: BinaryIO) -> bool:
    """Mark an open file as in use until it is closed. False if another writer has it."""
    if sys.platform != "win32":  # Windows itself refuses to delete an open file.
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True


def _clear_abandoned(real: Path) -> None:
    """Delete what a killed run left of this target, sparing a save that is still going on."""
    for path in real.parent.glob(f"{_temporary_prefix(real)}*.tmp"):
        with suppress(OSError):
            with path.open("r+b") as file:
                abandoned = _claim(file)
            if abandoned:
                path.unlink()


def _once_released(target: Path, step: Callable[[], object]) -> None:
    """Take a step that is refused for as long as another program holds the file."""
    for pause in (*_PAUSES_SECONDS, None):
        try:
            step()
            return
        except PermissionError as error:
            if pause is None:
                raise _refusal(target, _LOCKED) from error
            time.sleep(pause)


def _swap(target: Path, temporary: Path, real: Path) -> None:
    _once_released(target, lambda: temporary.replace(real))
    # Syncing the folder makes the new name survive a power cut. Windows cannot open a folder.
    with suppress(OSError):
        folder = os.open(real.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _write_failure(error: BaseException | None, temporary: Path) -> OSError | None:
    """The failed write behind `error`, which a library may have wrapped in a class of its own."""
    while error is not None and not isinstance(error, InputError):
        if isinstance(error, OSError):
            ours = error.filename is None or str(error.filename) == str(temporary)
            return error if ours or error.errno in _NO_ROOM else None
        error = next((arg for arg in error.args if isinstance(arg, Exception)), error.__cause__)
    return None


def _reason(error: OSError, folder: Path) -> str:
    if error.errno in _NO_ROOM:
        return "the disk is full. Free some space, or save on another drive"
    if error.errno in _BUSY:
        return _LOCKED
    if error.errno in _REFUSED:
        return f"the folder {folder} is read-only for you. Choose another folder"
    if not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir raises for an impossible name)
        return f"the folder {folder} does not exist. Create it, or choose another folder"
    return f"{error.strerror or error}. Try again, or choose another name or folder"


def _refusal(target: Path, reason: str) -> InputError:
    return InputError(f"Cannot save {target}: {reason}. Nothing was changed.", "out")
