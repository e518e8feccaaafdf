"""How much the readers take. Each limit is far above real use and is checked before the work."""

from typing import NamedTuple

from core.errors import InputError


class Limit(NamedTuple):
    most: int
    unit: str
    advice: str

    def check(self, size: float, what: str, option: str | None = None) -> None:
        if size > self.most:
            raise InputError(
                f"{what} is too large: it has more than the limit of {self.most:,} {self.unit}. "
                f"{self.advice}",
                option,
            )


_EXPORT_LESS = "Export fewer columns, items or dates."

FILE_MB = Limit(1_000, "MB", _EXPORT_LESS)
UNPACKED_MB = Limit(1_000, "MB when unpacked", "Save it as CSV, or export less.")
SHEET_CELLS = Limit(
    30_000_000, "cells", "Delete any stray cells far from the table, or save it as CSV."
)
CELLS = Limit(100_000_000, "cells", _EXPORT_LESS)
ROWS = Limit(10_000_000, "rows", _EXPORT_LESS)
COLUMNS = Limit(20_000, "columns", "Check the separator and the line ends.")
LINE_LENGTH = Limit(2_000_000, "characters in one line", "Check that it is a table.")
ITEMS = Limit(200_000, "items", "Check the item column, or split the file.")
YEARS = Limit(60, "years from first to last date", "Check the dates, or limit their range.")
HISTORY_CELLS = Limit(
    100_000_000, "items times periods", "Plan by week or month, or limit the range of dates."
)
