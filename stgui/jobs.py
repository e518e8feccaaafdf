"""Run work in threads. Each job ends in one of: a result, an error, or being cancelled."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal, Slot

from core.errors import Cancelled, InputError
from core.progress import Progress

T = TypeVar("T")

_PAUSE_SECONDS = 0.004
_LONGEST_PAUSE_SECONDS = 0.25
_REST_EVERY_SECONDS, _REST_SECONDS = 0.02, 0.0003


def delayed(owner: QObject, milliseconds: int, action: Callable[[], object]) -> QTimer:
    """A timer that acts once each time that it is started."""
    timer = QTimer(owner, interval=milliseconds, singleShot=True)
    timer.timeout.connect(action)
    return timer


class Drawing:
    """Qt calls into Python for every cell that it draws, and each call must wait for the
    interpreter's lock. So workers pause at their next progress report while drawing goes on."""

    _seen_at = _rested_at = 0.0

    @classmethod
    def goes_on(cls, seconds: float = 0) -> None:
        cls._seen_at = max(cls._seen_at, time.monotonic() + seconds)

    @classmethod
    def give_way(cls) -> None:
        started = now = time.monotonic()
        # numpy lets go of the lock and takes it back so fast that a waiting thread never gets it.
        if now - cls._rested_at > _REST_EVERY_SECONDS:
            cls._rested_at = now
            time.sleep(_REST_SECONDS)
        while now - cls._seen_at < _PAUSE_SECONDS and now - started < _LONGEST_PAUSE_SECONDS:
            time.sleep(_PAUSE_SECONDS)
            now = time.monotonic()


class Handlers(NamedTuple):
    """Called on the window's thread. `stopped` is for Cancel and for bugs, not for superseding."""

    done: Callable[[Any], object]
    failed: Callable[[InputError], object]
    stopped: Callable[[], object]


class _Job(QThread):
    ended = Signal(object)

    def __init__(self, work: Callable[[Progress], object], handlers: Handlers, quiet: bool) -> None:
        super().__init__()
        self.work, self.handlers, self.quiet = work, handlers, quiet
        self.report = ("", 0, 0)
        self.cancelled = False
        self.result: object = None
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self.result = self.work(self._progress)
        except Cancelled:
            pass
        except BaseException as error:
            self.error = error
        self.ended.emit(self)

    def _progress(self, activity: str, done: int, total: int) -> None:
        self.report = (activity, done, total)
        Drawing.give_way()
        if self.cancelled:
            raise Cancelled


class Jobs(QObject):
    """One job runs on each channel. Starting another supersedes it: its result never appears.

    A `quiet` job shows no progress and is not stopped by Cancel.
    """

    changed = Signal()
    crashed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: dict[object, _Job] = {}
        self._alive: set[_Job] = set()
        self._closed = False

    @property
    def idle(self) -> bool:
        """True once every thread has ended, superseded ones too."""
        return not self._alive

    @property
    def report(self) -> tuple[str, int, int] | None:
        """The progress of the latest job that shows any."""
        return next((j.report for j in reversed(self._current.values()) if not j.quiet), None)

    def running(self, channel: object) -> bool:
        return channel in self._current

    def start(
        self,
        channel: object,
        work: Callable[[Progress], T],
        done: Callable[[T], object] = lambda result: None,
        failed: Callable[[InputError], object] = lambda error: None,
        stopped: Callable[[], object] = lambda: None,
        *,
        quiet: bool = False,
    ) -> None:
        """`work` runs in a thread, so it must touch no widget."""
        if self._closed:
            return
        self.drop(channel)
        job = self._current[channel] = _Job(work, Handlers(done, failed, stopped), quiet)
        self._alive.add(job)
        job.ended.connect(self._end)
        job.start()
        self.changed.emit()

    def drop(self, channel: object) -> None:
        """Stop a job without telling anyone."""
        if job := self._current.pop(channel, None):
            job.cancelled = True

    def cancel(self) -> None:
        stopped = {channel: job for channel, job in self._current.items() if not job.quiet}
        for channel in stopped:
            self.drop(channel)
        for job in stopped.values():
            job.handlers.stopped()
        self.changed.emit()

    def close(self) -> None:
        """Stop everything for good. The owner must stay alive until `idle`."""
        self._closed = True
        for channel in list(self._current):
            self.drop(channel)

    @Slot(object)
    def _end(self, job: _Job) -> None:
        job.wait()
        self._alive.discard(job)
        self._current = {key: other for key, other in self._current.items() if other is not job}
        result, error, handlers = job.result, job.error, job.handlers
        del job.result, job.error, job.handlers, job.work  # these may hold a whole catalogue
        try:
            if not job.cancelled:
                self._deliver(result, error, handlers)
        finally:
            self.changed.emit()

    def _deliver(self, result: object, error: BaseException | None, handlers: Handlers) -> None:
        if error is None:
            handlers.done(result)
        elif isinstance(error, InputError):
            handlers.failed(error)
        elif isinstance(error, MemoryError):
            text = self.tr("There is not enough memory. Close other programs.")
            handlers.failed(InputError(text))
        else:
            handlers.stopped()
            self.crashed.emit(error)
