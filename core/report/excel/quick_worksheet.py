"""A worksheet that saves its plain cells faster. A test holds its files equal to XlsxWriter's."""

import math
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_LETTERS = [xl_col_to_name(column) for column in range(100)]


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    """Keeps a formatted number or text as its finished XML, so a chart cannot refer to it.

    XlsxWriter's general way takes three times as long, which is a quarter of a whole plan.
    """

    def write_number(self, row: int, col: int, number: float, style: Any = None) -> None:
        if style is None or col >= len(_LETTERS) or not math.isfinite(number):
            super().write_number(row, col, number, style)
        else:
            self._put(row, col, style, f"><v>{number:.16G}")

    def write_string(self, row: int, col: int, text: str, style: Any = None) -> None:
        if style is None or col >= len(_LETTERS) or len(text) > self.xls_strmax:
            super().write_string(row, col, text, style)
        else:
            self._put(row, col, style, f' t="s"><v>{self.str_table._get_shared_string_index(text)}')

    def _put(self, row: int, col: int, style: Any, value: str) -> None:
        cells = self.table[row]
        if not (cells and self.dim_colmin <= col <= self.dim_colmax):
            self._check_dimensions(row, col)
        index = style.xf_index or style._get_xf_index()
        cells[col] = f'<c r="{_LETTERS[col]}{row + 1}" s="{index}"{value}</v></c>'

    def _write_cell(self, row: int, col: int, cell: Any) -> None:
        if type(cell) is str:
            self.fh.write(cell)
        else:
            super()._write_cell(row, col, cell)
