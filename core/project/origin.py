"""Where a table came from (a file, or pasted cells), and how it was read."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from core.errors import InputError

Options = dict[str, str]
"""Option name -> value as a user would type it. A missing or empty value means "guess"."""

NONE = "(none)"
"""As the value of a column option: the file has no such column. Plain "none" is taken too."""

ABOVE = "Above: "
"""Starts the header of a column made of headings, group rows or the sheet's name."""


@dataclass(frozen=True)
class Source:
    """Exactly one of `path` and `text` is set. `name` is what messages call it."""

    name: str
    path: Path | None
    text: str | None

    @classmethod
    def file(cls, path: str | Path) -> "Source":
        return cls(Path(path).name, Path(path), None)

    @classmethod
    def pasted(cls, text: str) -> "Source":
        return cls("Pasted cells", None, text)


@dataclass(frozen=True)
class Origin:
    """Where a table came from, and the reading choices that the user made."""

    sources: tuple[Source, ...]
    options: Options


def signature_of(headers: Iterable[str]) -> str:
    """Identifies a set of headers, whatever their order, case and the periods that they name."""
    names = {header.casefold() for header in headers if not header.startswith(ABOVE)}
    fixed = {name for name in names if not any(letter.isdigit() for letter in name)}
    return hashlib.sha256("\n".join(sorted(fixed or names)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class ReportLine:
    """One line of the import report, in which "Read" is the sum of all the lines below it.

    `units` is the signed sum of quantities. `rows` lists the first rows as Excel numbers them.
    """

    reason: str
    lines: int
    units: float
    rows: str


@dataclass(frozen=True)
class Reading:
    """How a file was read.

    `chosen` holds every choice in force, guessed or given: passed back, it gives the same result.
    `gives` says what the reading gives, as in "864 items, 3 to 31 January 2025, 10,538 units".
    `preview` is the first rows above and under the headers, as text. `preview_rows` has the number
    of each as Excel shows it, and `preview_unused` those of the numbers that were left out.
    `roles` has for each header "item", "date", "quantity", "site", another field's name, or "".
    """

    sources: tuple[str, ...]
    chosen: Options
    headers: tuple[str, ...]
    sheets: tuple[str, ...]
    preview: tuple[tuple[str, ...], ...]
    notes: tuple[str, ...]
    report: tuple[ReportLine, ...]
    gives: str = ""
    preview_rows: tuple[int, ...] = ()
    preview_unused: tuple[int, ...] = ()
    roles: tuple[str, ...] = ()

    @property
    def signature(self) -> str:
        """The key under which `chosen` is remembered for the next file with these headers."""
        return signature_of(self.headers)


def reading_of(error: InputError) -> Reading | None:
    """What had been read when `error` was raised, if the table itself could be loaded."""
    reading = getattr(error, "reading", None)
    return reading if isinstance(reading, Reading) else None
