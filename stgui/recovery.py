"""A copy of unsaved work, offered back after a crash."""

import os
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from core.project.project import SUFFIX, Project
from core.project.project_file import save_project
from stgui.jobs import Jobs, delayed

_DELAY_MS = 2000


class Recovery(QObject):
    """Each running window locks its own copy, so a copy without a live lock is from a crash."""

    def __init__(self, folder: Path, jobs: Jobs) -> None:
        super().__init__(jobs)
        self._folder, self._jobs = folder, jobs
        self.path = folder / f"{os.urandom(8).hex()}{SUFFIX}"
        self._lock = _lock_for(self.path)
        self._unsaved: Project | None = None
        self._timer = delayed(self, _DELAY_MS, self.write)

    def keep(self, project: Project | None) -> None:
        """`project` is the unsaved work, or None if there is none."""
        if project is self._unsaved:
            return
        self._unsaved = project
        if project is None:
            self._delete()
        elif not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        if self._unsaved is None:
            return
        if self._jobs.running(self):
            self._timer.start()
            return
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        work = partial(save_project, self._unsaved, self.path)
        self._jobs.start(self, work, self._written, self._written, quiet=True)

    def left_behind(self) -> Path | None:
        """The latest copy that no running window owns."""
        with suppress(OSError):
            copies = sorted(self._folder.glob(f"*{SUFFIX}"), key=lambda p: -p.stat().st_mtime)
            return next((path for path in copies if _lock_for(path).tryLock(0)), None)
        return None

    def adopt(self, copy: Path) -> None:
        """A recovered copy stays on disk, as this window's, until the work is saved."""
        self._lock.tryLock(0)
        with suppress(OSError):
            copy.replace(self.path)

    def finish(self) -> None:
        self._unsaved = None
        self._delete()
        self._lock.unlock()

    def _written(self, outcome: object) -> None:
        if self._unsaved is None:
            self._delete()

    def _delete(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.path.unlink()


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process has gone, however old it is
    return lock
