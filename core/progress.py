"""How long jobs report progress and learn that they are cancelled."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

_REPORT_EVERY = 32

Progress = Callable[[str, int, int], None]
"""Called with (what is being done, steps done, steps in all or 0 if unknown).

Jobs call it at least every 0.1 s or so. It may raise `Cancelled`, which they let through.
"""


def silent(activity: str, done: int, total: int) -> None:
    """The progress callback for callers that do not watch."""


def counted(things: Sequence[T], activity: str, progress: Progress) -> Iterator[T]:
    """Go through `things`, reporting on the way."""
    for done, thing in enumerate(things):
        if done % _REPORT_EVERY == 0:
            progress(activity, done, len(things))
        yield thing
