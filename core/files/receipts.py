"""Read purchase orders and their receipts."""

from collections.abc import Mapping

from core.errors import InputError
from core.files.imported import ReceiptImport
from core.files.options import Options
from core.files.source import Source
from core.progress import Progress, silent


def read_receipts(
    source: Source,
    options: Options | None = None,
    progress: Progress = silent,
    *,
    known_items: tuple[str, ...] = (),
    remembered: Mapping[str, Options] | None = None,
) -> ReceiptImport:
    """The orders in `source`. `known_items`, the history's codes, help to find the item column."""
    raise InputError("Receipts cannot be read yet.")
