"""Write tables to worksheets that read and print well."""

import math
import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from core.progress import Progress, counted
from core.report.content import Block, Chart, Kind, Table
from core.report.excel.charts import CHART_ROWS, ChartWriter
from core.report.excel.quick_worksheet import QuickWorksheet
from core.report.excel.text_width import column_widths, line_count, printable, text_width

_LONGEST_NAME = 31
_LONGEST_HEADER = 200
_LONGEST_TEXT = 32_767
_LINE_POINTS = 15
_PAGE_POINTS, _PAGE_WIDTH = 490, 135  # what landscape A4 holds at full size, in points and digits
_WIDEST = 200
_A4 = 9
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79", "text_wrap": True}
_STRONG = {"bold": True, "bg_color": "#DDE8F3"}
_WORDS = {"align": "left", "indent": 1, "valign": "top"}
_FIGURES = {"align": "right", "valign": "top"}


class Sheets:
    """Adds sheets to an XlsxWriter workbook. Text is always written as text."""

    def __init__(self, book: Any, progress: Progress) -> None:
        self._book, self._progress = book, progress
        self._formats: dict[tuple[str, Kind, bool], Any] = {}
        self._names: set[str] = set()
        self._charts = ChartWriter(book)
        self._title = book.add_format({"bold": True, "font_size": 13})
        self._note = book.add_format({"italic": True, "text_wrap": True, "valign": "top"})
        self._over_words = book.add_format(_HEADER | _WORDS)
        self._over_figures = book.add_format(_HEADER | _FIGURES)

    def add_list(self, table: Table, name: str = "") -> None:
        """One table with its header in row 1: frozen, filtered and repeated on every page."""
        sheet, widths = self._sheet(name or table.title, table.note), column_widths([table])
        for index in range(table.printed or len(widths), len(widths)):
            if table.columns[index].kind == "prose":  # wrapped, it would stretch the printed rows
                longest = max((str(row[index] or "") for row in table.rows), key=len, default="")
                widths[index] = min(max(widths[index], 1.1 * text_width(longest) + 4), _WIDEST)
        self._write(sheet, table, 0, widths)
        # The heading gets one more line, for the filter buttons.
        sheet.set_row(0, (_heading_lines(table, widths) + 1) * _LINE_POINTS)
        sheet.freeze_panes(1, 0 if table.strong else 1)
        sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
        sheet.repeat_rows(0)
        if table.printed:
            sheet.print_area(0, 0, len(table.rows), table.printed - 1)
        if table.paged:
            sheet.set_h_pagebreaks([row + 1 for row in sorted(table.strong)[1:]])

    def add_form(self, heading: Sequence[tuple[str, str | date]], table: Table) -> None:
        """A document for someone else: a title, who and when, and one table, upright on A4."""
        sheet, widths = self._sheet(table.title), column_widths([table])
        widths[1] = max(widths[1], *(text_width(str(value)) + 3 for _, value in heading))
        sheet.write_string(0, 0, table.title, self._title)
        plain, bold = (
            self._book.add_format(_WORDS | {"bold": b, "num_format": "yyyy-mm-dd"}) for b in (0, 1)
        )
        for row, (name, value) in enumerate(heading, 2):
            sheet.write_string(row, 0, name, plain)
            if isinstance(value, date):
                sheet.write_datetime(row, 1, value, bold)
            else:
                _write_text(sheet, row, 1, value, bold)
        self._write(sheet, table, len(heading) + 3, widths)
        sheet.repeat_rows(len(heading) + 3)
        sheet.set_portrait()
        sheet.set_header("")
        sheet.set_footer("&RPage &P of &N")
        sheet.hide_gridlines(2)

    def add_page(self, name: str, blocks: Sequence[Block]) -> None:
        """Titled tables and charts, one under the other. A page never breaks inside a chart."""
        sheet = self._sheet(name)
        widths = column_widths([b for b in blocks if isinstance(b, Table)], _PAGE_WIDTH * 0.8)
        page = _PAGE_POINTS * max(sum(widths) / _PAGE_WIDTH, 1)
        row, used, breaks = 0, 0.0, []
        for block in blocks:
            start = row
            if isinstance(block, Chart):
                self._charts.add(sheet, row, block)
                row += CHART_ROWS
                height = float(CHART_ROWS * _LINE_POINTS)
            else:
                row, height = self._titled(sheet, block, row, widths)
            if used and used + height > page:
                breaks.append(start)
                used = 0
            used = (used + height) % page
        sheet.set_h_pagebreaks(breaks)
        sheet.hide_gridlines(2)  # on screen and on paper

    def finish(self) -> None:
        self._charts.finish()

    def _sheet(self, wanted: str, note: str = "") -> Any:
        base = printable(re.sub(r"[\[\]:*?/\\]", "_", wanted), _LONGEST_NAME).strip("' ")
        name, number = base, 1
        while name.casefold() in self._names:
            number += 1
            name = f"{printable(base, _LONGEST_NAME - 4)} {number}"
        self._names.add(name.casefold())
        sheet = self._book.add_worksheet(name, QuickWorksheet)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(width=1, height=0)
        sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.6)
        # An & is doubled, and kept from the next letter: XlsxWriter takes even &&G for a picture.
        said = printable(note.replace("&", "&&\u200b"), _LONGEST_HEADER).rstrip("&")
        sheet.set_header(f"&L&A&R&8 {said}")
        sheet.set_footer("&LST Planner&RPage &P of &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def _titled(self, sheet: Any, table: Table, row: int, widths: list[float]) -> tuple[int, float]:
        """Returns the next free row, and the height taken in points."""
        height = float(_LINE_POINTS)
        if table.title:
            sheet.write_string(row, 0, table.title, self._title)
            row, height = row + 1, height + 18
        if table.note:
            lines = sum(line_count(line, sum(widths)) for line in table.note.split("\n"))
            sheet.set_row(row, lines * _LINE_POINTS)
            if len(widths) > 1:
                sheet.merge_range(row, 0, row, len(widths) - 1, "", self._note)
            sheet.write_string(row, 0, table.note, self._note)
            row, height = row + 1, height + lines * _LINE_POINTS
        height += self._write(sheet, table, row, widths)
        return row + len(table.rows) + 2, height

    def _write(self, sheet: Any, table: Table, top: int, widths: list[float]) -> float:
        """Returns the height in points. A single column of prose spans the whole sheet."""
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        spans = len(table.columns) == 1 < len(widths)
        room = [sum(widths)] if spans else widths
        lines = _heading_lines(table, room)
        sheet.set_row(top, lines * _LINE_POINTS)
        for index, column in enumerate(table.columns):
            header = self._over_words if column.worded else self._over_figures
            if spans:
                sheet.merge_range(top, 0, top, len(widths) - 1, "", header)
            sheet.write_string(top, index, column.heading, header)

        activity = f"Writing {table.title or 'notes'}"
        figures: dict[tuple[int, bool], Any] = {}  # the format of each column's plain figures
        for number in counted(range(len(table.rows)), activity, self._progress):
            row, strong, tallest = top + 1 + number, number in table.strong, 1
            for index, cell in enumerate(table.rows[number]):
                if type(cell) is float and not strong and math.isfinite(cell):
                    key = (index, cell.is_integer())
                    if key not in figures:
                        _, kind, decimals = table.style(number, index)
                        code = _number_format(cell, kind, decimals)
                        figures[key] = self._format(code, kind, strong)
                    sheet.write_number(row, index, cell, figures[key])
                    continue
                value, kind, decimals = table.style(number, index)
                column_kind = table.columns[index].kind
                if isinstance(value, str) and value:
                    style = self._format("@", column_kind, strong)
                    if spans:
                        sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
                    _write_text(sheet, row, index, value[:_LONGEST_TEXT], style)
                    if len(value) > 0.7 * room[index]:
                        tallest = max(tallest, line_count(value, room[index] - 2))
                elif isinstance(value, date):
                    style = self._format("yyyy-mm-dd", column_kind, strong)
                    sheet.write_datetime(row, index, value, style)
                elif isinstance(value, float | int):
                    style = self._format(_number_format(value, kind, decimals), column_kind, strong)
                    sheet.write_number(row, index, value, style)
                elif strong:
                    sheet.write_blank(row, index, None, self._format("@", kind, strong))
            if tallest > 1:  # not every program fits a row to its text by itself
                sheet.set_row(row, min(tallest * _LINE_POINTS, 400))
            lines += tallest
        return lines * _LINE_POINTS

    def _format(self, code: str, column_kind: Kind, strong: bool) -> Any:
        key = (code, column_kind, strong)
        if key not in self._formats:
            side = _WORDS if column_kind in ("text", "prose") else _FIGURES
            look = side | {"num_format": code, "text_wrap": code == "@"}
            self._formats[key] = self._book.add_format(look | _STRONG if strong else look)
        return self._formats[key]


def _heading_lines(table: Table, widths: Sequence[float]) -> int:
    pairs = zip(table.columns, widths, strict=False)
    return max(line_count(column.heading, width - column.worded) for column, width in pairs)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _number_format(value: float, kind: Kind, decimals: int) -> str:
    if kind == "share":
        return f"0.{'0' * decimals}%"
    if kind == "exact":
        return "#,##0" if value == round(value) else "#,##0.0#####"
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"
