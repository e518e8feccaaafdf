"""Results go to standard output; progress and notes to standard error."""

import sys
import time
from collections.abc import Iterable

from core import streams
from core.report.content import Block, Table

_REDRAW_SECONDS = 0.2
_LINE = 60


class ProgressLine:
    """Keeps one line up to date on a terminal, and stays silent in a log."""

    def __init__(self) -> None:
        self._drawn_at = 0.0
        self._shown = bool(sys.stderr and sys.stderr.isatty())

    def __call__(self, activity: str, done: int, total: int) -> None:
        if self._shown and time.monotonic() - self._drawn_at > _REDRAW_SECONDS:
            self._drawn_at = time.monotonic()
            self._draw(f"{activity} {done / total:.0%}" if total else activity)

    def clear(self) -> None:
        if self._drawn_at:
            self._draw("")

    def _draw(self, text: str) -> None:
        streams.write_note(f"\r{text[:_LINE]:<{_LINE}}\r")


def say(lines: Iterable[str]) -> None:
    for line in lines:
        streams.write_note(f"{line}\n")


def tables_as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(as_text(table) for table in blocks if isinstance(table, Table))


def as_text(table: Table) -> str:
    """Figures to the right, words to the left, and each unit under its heading."""
    columns = []
    for index, column in enumerate(table.columns):
        units = [column.unit] if any(other.unit for other in table.columns) else []
        cells = [_printable(table.text(row, index)) for row in range(len(table.rows))]
        width = max(map(len, [column.label, *units, *cells]))
        side = str.ljust if column.worded else str.rjust
        rule = "-" * min(width, 80)
        columns.append([side(text, width) for text in [column.label, *units, rule, *cells]])
    lines = ["  ".join(parts).rstrip() for parts in zip(*columns, strict=True)]
    return "\n".join(filter(None, [table.title, table.note, *lines]))


def _printable(text: str) -> str:
    """A line break or a terminal's escape code in a user's text stays out of the table."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
