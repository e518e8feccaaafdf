"""Search for a whole catalogue. Like items share one table, since numpy is slow on small ones."""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.errors import Cancelled, InputError
from core.model.cost_table import Model
from core.model.search.table_growth import Answer, Examine, ItemSearch, examine_together
from core.progress import Progress

Result = TypeVar("Result")

_BATCH_ENTRIES = 1 << 17
_MOST_IN_BATCH = 256
_MOST_WAITING = 1500
_PROGRESS_SECONDS = 0.05


@dataclass(frozen=True)
class Job(Generic[Answer, Result]):
    """What to do for each item, by its number: `start` a search, `examine` it, and `finish`."""

    model: Model
    start: Callable[[int], ItemSearch[Answer]]
    examine: Examine[Answer]
    finish: Callable[[ItemSearch[Answer]], Result]


def search_all(
    job: Job[Answer, Result], count: int, activity: str, progress: Progress
) -> list[Result | InputError]:
    """Each item's result, or why it has none.

    The work is done in another thread, so that this one can call `progress` even while a single
    large table is being made.
    """
    progress(activity, 0, count)
    results: dict[int, Result | InputError] = {}
    stop = threading.Event()
    pool = ThreadPoolExecutor(1, "solver")
    try:
        work = pool.submit(_Worker(job, results, stop).run, count)
        while wait([work], _PROGRESS_SECONDS).not_done:
            progress(activity, len(results), count)
        work.result()
    finally:
        # After Cancel the thread ends with the table in hand, and nobody waits for it.
        stop.set()
        pool.shutdown(wait=False)
    progress(activity, count, count)
    return [results[index] for index in range(count)]


def as_input_error(error: Exception) -> InputError:
    """The reason to give for an item that failed. It holds no frames, and so no tables."""
    if isinstance(error, Cancelled):
        raise error
    if isinstance(error, InputError):
        return InputError(str(error), error.option)
    if isinstance(error, MemoryError):
        return InputError("There was not enough memory to compute its policy.")
    if isinstance(error, ArithmeticError):
        return InputError("Its demand or costs are too large or too small to compute with.")
    return InputError(f"Its policy could not be computed ({type(error).__name__}: {error}).")


class _Worker(Generic[Answer, Result]):
    """Keeps searches waiting until enough of one shape make a batch."""

    def __init__(
        self,
        job: Job[Answer, Result],
        results: dict[int, Result | InputError],
        stop: threading.Event,
    ) -> None:
        self._job, self._results, self._stop = job, results, stop
        self._waiting: dict[Hashable, list[tuple[int, ItemSearch[Answer]]]] = defaultdict(list)
        self._full: list[list[tuple[int, ItemSearch[Answer]]]] = []
        self._held = 0

    def run(self, count: int) -> None:
        for index in range(count):
            if self._stop.is_set():
                return
            try:
                self._queue(index, self._job.start(index))
                self._held += 1
            except Exception as error:
                self._results[index] = as_input_error(error)
            self._work_down_to(_MOST_WAITING)
        self._work_down_to(0)

    def _queue(self, index: int, search: ItemSearch[Answer]) -> None:
        shape = search.shape
        batch = self._waiting[shape]
        batch.append((index, search))
        entries = (len(batch) + 1) * search.rows * search.cells
        if entries > _BATCH_ENTRIES or len(batch) >= _MOST_IN_BATCH:
            self._full.append(self._waiting.pop(shape))

    def _work_down_to(self, most_held: int) -> None:
        while (self._full or self._held > most_held) and not self._stop.is_set():
            batch = self._full.pop() if self._full else self._waiting.pop(next(iter(self._waiting)))
            self._advance(batch)

    def _advance(self, batch: list[tuple[int, ItemSearch[Answer]]]) -> None:
        job = self._job
        try:
            findings = examine_together([search for _, search in batch], job.model, job.examine)
        except Exception as error:
            if len(batch) == 1:
                self._end(batch[0][0], as_input_error(error))
            else:
                self._full.extend([one] for one in batch)
            return
        for (index, search), finding in zip(batch, findings, strict=True):
            try:
                if search.ends_with(finding):
                    self._end(index, job.finish(search))
                else:
                    self._queue(index, search)
            except Exception as error:
                self._end(index, as_input_error(error))

    def _end(self, index: int, result: Result | InputError) -> None:
        self._results[index] = result
        self._held -= 1
