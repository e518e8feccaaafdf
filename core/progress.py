"""How long jobs report progress and learn that they are cancelled."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with (what is being done, steps done, steps in all or 0 if unknown).

Jobs call it at least every 0.1 s or so. It may raise `Cancelled`, which they let through.
"""


def silent(activity: str, done: int, total: int) -> None:
    """The progress callback for callers that do not watch."""
