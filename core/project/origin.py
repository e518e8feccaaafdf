"""Where a table comes from: a file, or cells pasted from a spreadsheet."""

from dataclasses import dataclass
from pathlib import Path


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
