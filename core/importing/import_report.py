"""The import report: every line read is either used or left out for a reason."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.arrays import Floats, Ints
from core.project.origin import ReportLine
from core.wording import count_of

READ = "Read"
USED = "Used"
LEFT_OUT = "Left out"
ROWS_PER_TABLE = 2**40
"""A place is the table's number times this, plus the row as Excel numbers it."""
ROWS_PER_LAYER = 2**24
"""Where one row holds several lines side by side, the place of each is this much further."""

_RANGES_SHOWN = 8


def left_out(reason: str) -> str:
    return f"{LEFT_OUT}: {reason}"


@dataclass
class _Sum:
    lines: int = 0
    units: float = 0.0
    places: list[Ints] = field(default_factory=list)


class Ledger:
    """Sums of lines and units by reason. `tables` names the tables that places refer to."""

    def __init__(self, tables: Sequence[str]) -> None:
        self._tables = tables
        self._sums = {READ: _Sum(), USED: _Sum()}

    def count(self, reason: str, lines: int, units: float = 0.0) -> None:
        """Add lines whose rows are not worth listing."""
        if lines or units:
            entry = self._sums.setdefault(reason, _Sum())
            entry.lines += int(lines)
            entry.units += float(units)

    def add(
        self, reason: str, places: Ints, units: Floats | None = None, lines: int | None = None
    ) -> None:
        """`lines` is given where a place stands for several, as a row of a wide sheet does."""
        lines = len(places) if lines is None else lines
        if lines:
            self.count(reason, lines, 0.0 if units is None else float(np.nansum(units)))
            self._sums[reason].places.append(places)

    def absorb(self, other: "Ledger") -> None:
        for reason, entry in other._sums.items():
            self.count(reason, entry.lines, entry.units)
            if entry.places:
                self._sums[reason].places += entry.places

    def places(self, reason: str) -> Ints:
        """Those of every reason that starts so."""
        sums = (entry for name, entry in self._sums.items() if name.startswith(reason))
        return np.concatenate([np.zeros(0, np.int64), *(p for entry in sums for p in entry.places)])

    def _ranges(self, places: Ints) -> str:
        """'2-5, 9, …', with each table's name if there are several."""
        ordered = np.unique(places - places % ROWS_PER_TABLE + places % ROWS_PER_LAYER)
        starts = np.flatnonzero(np.r_[True, np.diff(ordered) > 1])
        ends = np.r_[starts[1:], len(ordered)] - 1
        parts, named = [], -1
        for start, end in zip(starts[:_RANGES_SHOWN], ends, strict=False):
            table, first = divmod(int(ordered[start]), ROWS_PER_TABLE)
            last = int(ordered[end]) % ROWS_PER_TABLE
            name = f"{self._tables[table]}: " if len(self._tables) > 1 and table != named else ""
            parts.append(f"{name}{first}" if first == last else f"{name}{first}-{last}")
            named = table
        return ", ".join(parts) + (", …" if len(starts) > _RANGES_SHOWN else "")

    def describe(self, places: Ints) -> str:
        """'3 lines (rows 2-3, 9)'."""
        rows = "row" if places.min() == places.max() else "rows"
        return f"{count_of(len(places), 'line')} ({rows} {self._ranges(places)})"

    def report(self) -> tuple[ReportLine, ...]:
        lines = (
            ReportLine(
                reason,
                entry.lines,
                round(entry.units, 9) + 0.0,
                self._ranges(np.concatenate(entry.places)) if entry.places else "",
            )
            for reason, entry in self._sums.items()
        )
        return tuple(sorted(lines, key=lambda line: not line.reason.startswith((READ, USED))))
