"""Tables and charts as plain data. The window, the workbook and the commands all draw these."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from core.arrays import Floats
from core.progress import Progress, counted, silent
from core.project.words import Words
from core.wording import exact

T = TypeVar("T")

Kind = Literal["text", "prose", "exact", "number", "share", "date"]
"""Short text; text that wraps; a figure shown in full; one rounded to suit its column; 0 to 1."""

_SAMPLE = 500


class Figure(NamedTuple):
    """A cell that brings its own kind, for a column of mixed figures."""

    value: float
    kind: Kind = "number"
    decimals: int | None = None


Cell = str | float | date | Figure | None


@dataclass(frozen=True)
class Column:
    """`field` names what the column shows, where a user may edit it. `rough` saves a decimal."""

    label: str
    kind: Kind = "text"
    unit: str = ""
    help: str = ""
    field: str = ""
    rough: bool = False

    @property
    def worded(self) -> bool:
        """Words stand to the left, and figures to the right."""
        return self.kind in ("text", "prose")

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


@dataclass(frozen=True, eq=False)
class Table:
    """`strong` numbers the rows that are totals or headings. `note` is a line under the title.

    If `printed` is set, only that many columns go on paper. `paged` starts a page at each
    strong row.
    """

    title: str
    columns: tuple[Column, ...]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    strong: frozenset[int] = frozenset()
    printed: int | None = None
    paged: bool = False

    @cached_property
    def decimals(self) -> list[int]:
        """For each column, enough for about three digits of a typical value."""
        sample = self.rows[:: len(self.rows) // _SAMPLE + 1]
        sizes = (
            [abs(cell) for row in sample if isinstance(cell := row[index], float) and cell]
            for index in range(len(self.columns))
        )
        return [decimals_for(statistics.median_high(size) if size else 1) for size in sizes]

    @cached_property
    def words(self) -> list[str]:
        """Each row's text in lower case, to search in."""
        return ["\n".join([c for c in row if isinstance(c, str)]).casefold() for row in self.rows]

    def prepared(self) -> "Table":
        """With what it works out on first use done now."""
        _ = self.decimals, self.words
        return self

    def style(self, row: int, column: int) -> tuple[str | float | date | None, Kind, int]:
        """A cell's value, kind and decimals. Figures that are not finite count as empty."""
        cell, kind, decimals = (
            self.rows[row][column],
            self.columns[column].kind,
            self.decimals[column],
        )
        if isinstance(cell, Figure):
            kind, decimals = cell.kind, cell.decimals or decimals_for(cell.value or 1)
            decimals = (cell.decimals or 2) if kind == "share" else decimals
            cell = cell.value
        elif kind == "share":
            decimals = 1 if self.columns[column].rough else 2
        if isinstance(cell, float) and not math.isfinite(cell):
            cell = None
        return cell, kind, decimals

    def text(self, row: int, column: int) -> str:
        value, kind, decimals = self.style(row, column)
        if value is None or isinstance(value, str | date):
            return "" if value is None else str(value)
        if kind == "share":
            return f"{value:z.{decimals}%}"
        return exact(value) if kind == "exact" else f"{value:z,.{decimals}f}"


@dataclass(frozen=True)
class Spec(Generic[T]):
    """A column, and how to get its cell from a thing. `optional` drops it if it is all empty."""

    label: str
    kind: Kind
    cell: Callable[[T], Cell]
    unit: str = ""
    help: str = ""
    optional: bool = False


def tabulate(
    title: str,
    specs: Iterable[Spec[T]],
    things: Sequence[T],
    words: Words,
    note: str = "",
    progress: Progress = silent,
) -> Table:
    """A row for each thing."""
    kept = [
        spec
        for spec in specs
        if not spec.optional or any(spec.cell(thing) not in (None, "") for thing in things)
    ]
    columns = tuple(Column(s.label, s.kind, words.unit(s.unit), s.help) for s in kept)
    getters = [spec.cell for spec in kept]
    rows = [
        tuple([get(thing) for get in getters]) for thing in counted(things, "Listing", progress)
    ]
    return Table(title, columns, rows, note)


def facts(title: str, rows: Iterable[tuple[str, Cell, str]], words: Words, note: str = "") -> Table:
    """From (what, value, unit). Rows without a value are left out."""
    columns = (Column("Figure"), Column("Value", "number"), Column("Unit"))
    kept = [(what, value, words.unit(unit)) for what, value, unit in rows if value is not None]
    return Table(title, columns, kept, note)


def text_table(title: str, heading: str, lines: Iterable[str]) -> Table:
    return Table(title, (Column(heading, "prose"),), [(line,) for line in lines])


@dataclass(frozen=True, eq=False)
class Series:
    """`look` picks a colour with its dash and symbol; series with the same one belong together.

    An "area" is shaded between `y` and the level `base`, and a "band" between `y` and the line
    `base`. `error` holds half-widths of intervals.
    """

    name: str
    x: Floats
    y: Floats
    shape: Literal["line", "points", "marked line", "bars", "area", "band"] = "line"
    look: int = 0
    error: Floats | None = None
    base: Floats | float = 0.0


@dataclass(frozen=True)
class Rule:
    """A labelled line across a chart, at a value of one axis."""

    label: str
    axis: Literal["x", "y"]
    value: float


@dataclass(frozen=True, eq=False)
class Chart:
    """If `dated`, x counts days from 1970-01-01. `x_range` is the part to show first."""

    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    rules: tuple[Rule, ...] = ()
    x_range: tuple[float, float] | None = None
    dated: bool = False

    @cached_property
    def x_extent(self) -> tuple[float, float]:
        """`x_range`, or else all that there is, with room for the outer bars."""
        ends = [rule.value for rule in self.rules if rule.axis == "x"]
        for series in self.series:
            half = float(np.diff(series.x).min()) / 2 if len(series.x) > 1 else 1.0
            room = half if series.shape == "bars" or len(series.x) == 1 else 0
            ends += (
                [float(series.x.min()) - room, float(series.x.max()) + room]
                if len(series.x)
                else []
            )
        return self.x_range or (min(ends, default=0), max(ends, default=1))

    @cached_property
    def y_range(self) -> tuple[float, float]:
        """Of all that lies within `x_range`, intervals and level rules included."""
        low, high = self.x_range or (-math.inf, math.inf)
        values = [np.array([rule.value for rule in self.rules if rule.axis == "y"])]
        for series in self.series:
            inside = (series.x >= low) & (series.x <= high)
            error = 0 if series.error is None else series.error
            values += [(series.y - error)[inside], (series.y + error)[inside]]
            if series.shape == "bars":
                values.append(np.zeros(1))
        shown = np.concatenate(values)
        shown = shown[np.isfinite(shown)]
        least, most = (float(shown.min()), float(shown.max())) if len(shown) else (0.0, 0.0)
        return (least, most) if most - least > 1e-6 * max(abs(most), 1e-3) else (least, most + 1)

    def read_out(self, x: float) -> str:
        """The value of each line at the point nearest to `x`."""
        lines = [s for s in self.series if s.shape not in ("points", "area") and len(s.x)]
        if not lines:
            return ""
        nearest = min(
            (float(s.x[np.abs(s.x - x).argmin()]) for s in lines), key=lambda at: abs(at - x)
        )
        parts = [str(np.datetime64(int(nearest), "D")) if self.dated else f"At {rounded(nearest)}"]
        for series in lines:
            index = int(np.abs(series.x - nearest).argmin())
            if series.x[index] == nearest and np.isfinite(series.y[index]):
                low = f"{rounded(np.take(series.base, index))} to " if np.ndim(series.base) else ""
                parts.append(f"{series.name} {low}{rounded(float(series.y[index]))}")
        return "   ".join(parts)


Block = Table | Chart


def floats(values: Iterable[float]) -> Floats:
    return np.array(list(values), dtype=np.float64)


def decimals_for(size: float) -> int:
    size = abs(size)
    return 0 if size >= 10_000 else 2 if size >= 1 else 3 if size >= 0.1 else 4


def rounded(value: float) -> str:
    return exact(round(value, decimals_for(value)))


def percent(share: float) -> str:
    """Never rounds a share up to 100% or down to 0%."""
    if 0.9995 <= share < 1 - 1e-9:
        return "over 99.9%"
    return "under 0.1%" if 1e-9 < share < 0.0005 else f"{share:.1%}"
