"""Keep what was worked out from a table for as long as that table is in use."""

import threading
from collections.abc import Callable, Hashable
from typing import TypeVar

from core.progress import Progress

T = TypeVar("T")

_WAIT_SECONDS = 0.05


def once(
    owner: object, name: str, work: Callable[[], T], progress: Progress, key: Hashable = 0
) -> T:
    """`work()`, done again only if `key` changes. A thread that waits for it can be cancelled.

    The result is kept on `owner`, as a cached property would be, so that both are freed together.
    """
    lock, results = vars(owner).setdefault(f"_once_{name}", (threading.Lock(), {}))
    while not lock.acquire(timeout=_WAIT_SECONDS):
        progress("Learning demand", 0, 0)
    try:
        if key not in results:
            results.clear()
            results[key] = work()
        result: T = results[key]
        return result
    finally:
        lock.release()
