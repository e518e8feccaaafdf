"""Read an item sheet or a stock export."""

from collections.abc import Mapping

from core.errors import InputError
from core.files.imported import ItemImport
from core.files.options import Options
from core.files.source import Source
from core.periods import Period
from core.progress import Progress, silent


def read_items(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    period: Period = "day",
    *,
    periods_per_year: float | None = None,
    known_items: tuple[str, ...] = (),
    remembered: Mapping[str, Options] | None = None,
) -> ItemImport:
    """The values in `source`. `known_items`, the history's codes, help to find the item column."""
    raise InputError("Item sheets cannot be read yet.")
