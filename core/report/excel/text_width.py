"""How much room text takes in a worksheet, in widths of a digit."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

from core.report.content import Table

_WIDEST_TEXT = {"roomy": 40, "crowded": 32}
_WIDEST_PROSE = {"roomy": 70, "crowded": 42}
_PADDING = 1.5  # words get one more, for their indent
_CROWDED = 10  # from this many columns on, words wrap early so that the print stays legible
_MEASURED_ROWS = 100
_NUMBERS = (float, int)


def text_width(text: str) -> float:
    """Capitals are wider, small letters narrower, and marks above or below a letter take none."""
    if text.isascii():
        return len(text) * (1.25 if text.isupper() else 0.9 if " " in text else 1.0)
    wide = sum(unicodedata.east_asian_width(letter) == "W" for letter in text)
    return wide + sum(unicodedata.category(letter) != "Mn" for letter in text)


def line_count(text: str, width: float) -> int:
    lines, used = 1, 0.0
    for length in chain.from_iterable(map(_lengths, text.split())):
        if used and used + length > width:
            lines, used = lines + 1, 0
        if length > width:
            lines += math.ceil(length / width) - 1
        used += length + 0.5
    return lines


def column_widths(tables: Sequence[Table], least_total: float = 0) -> list[float]:
    """Wide enough for each column's cells, and for its heading on a few lines.

    A table of one column takes the width of the others together.
    """
    widths: dict[int, float] = {}
    for table in sorted(tables, key=lambda table: -len(table.columns)):
        if not len(table.columns) == 1 < len(widths):
            for index in range(len(table.columns)):
                widths[index] = max(widths.get(index, 0), _width(table, index))
    spare = max(least_total - sum(widths.values()), 0) / max(len(widths), 1)
    return [width + spare for width in widths.values()]


@lru_cache(maxsize=16384)
def _lengths(word: str) -> list[float]:
    """Of the parts between which a line may break. A plan's sentences repeat their words."""
    return [0.9 * text_width(part) for part in (_words(word) if "-" in word else [word])]


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s-]*-|[^\s-]+", text)


def _width(table: Table, index: int) -> float:
    column, cells = table.columns[index], [row[index] for row in table.rows]
    rows = set(range(0, len(cells), len(cells) // _MEASURED_ROWS + 1))
    sizes: list[float] = [len(cell) if type(cell) is str else 0 for cell in cells]
    if not column.worded:
        sizes = [abs(cell) if isinstance(cell, _NUMBERS) else 0 for cell in cells]
    rows |= {sizes.index(max(sizes))} if cells else set()
    widest = max((text_width(table.text(row, index)) for row in rows), default=0)
    crowded = len(table.columns) >= _CROWDED
    limits = _WIDEST_PROSE if column.kind == "prose" else _WIDEST_TEXT
    limit = limits["crowded" if crowded else "roomy"]
    longest_word = max(map(len, _words(column.heading)), default=0)
    heading_line = len(column.heading) / (3.2 if crowded else 2)
    return max(min(widest, limit), longest_word, heading_line) + _PADDING + column.worded


def printable(text: str, most: int = 255) -> str:
    """For a name, a title or a header: nothing that XML forbids, and `most` as Excel counts."""
    plain = re.sub("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", text)
    return plain.encode("utf-16-le")[: 2 * most].decode("utf-16-le", "ignore")
