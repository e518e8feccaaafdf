"""Excel and OpenDocument workbooks."""

import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from itertools import islice
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from core.errors import InputError
from core.importing import limits
from core.importing.cells.binary_marks import xls_marks, xlsb_marks
from core.importing.cells.grid import Grid, GridBuilder
from core.importing.cells.marks import Mark, apply_marks
from core.importing.cells.ods_marks import ods_marks
from core.importing.cells.xlsx_details import XlsxDetails

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def is_workbook(head: bytes) -> bool:
    """By content, since exports often have the wrong extension."""
    return head.startswith((_ZIP, _COMPOUND))


class Workbook:
    """An open workbook. `sheets` names its worksheets, and `visible` those not hidden."""

    def __init__(self, path: Path, stack: ExitStack, tick: Callable[[], None]) -> None:
        self._path = path
        self._tick = tick
        self._archive = self._details = None
        file = stack.enter_context(path.open("rb"))
        with self._diagnosing():
            if file.read(4) == _ZIP:
                archive = self._archive = stack.enter_context(ZipFile(path))
                unpacked = sum(entry.file_size for entry in archive.infolist())
                limits.UNPACKED_MB.check(unpacked / 1e6, path.name)
                self._details = XlsxDetails(archive, tick)
            file.seek(0)
            self._book = stack.enter_context(CalamineWorkbook.from_filelike(file))
        worksheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in worksheets]
        self.visible = [s.name for s in worksheets if s.visible == SheetVisibleEnum.Visible]

    def grid(self, sheet: str) -> Grid:
        name = f"{self._path.name}, sheet {sheet}"
        builder = GridBuilder(name)
        with self._diagnosing():
            if self._details:
                self._details.check_extent(sheet, name)
            cells = self._book.get_sheet_by_name(sheet)
            if cells.end is None:
                return Grid([""], np.zeros((0, 1), np.int32), sheet=sheet)
            height, width = cells.end[0] + 1, cells.end[1] + 1
            limits.SHEET_CELLS.check(height * width, name)
            rows = cells.iter_rows()
            while block := list(islice(rows, builder.rows_per_step)):
                self._tick()
                builder.add(block)
            grid = builder.finish()
            grid.sheet = sheet
            missing = (height - grid.ids.shape[0], 0), (width - grid.ids.shape[1], 0)
            grid.ids = np.pad(grid.ids, missing)  # so that it starts at A1
            grid.counts_from_1904 = bool(self._details and self._details.from_1904)
            try:
                apply_marks(grid, self._marks(sheet))
            except (LookupError, ValueError, struct.error, ExpatError):  # calamine forgives more
                grid.remarks += ("could not be searched for error cells. Save it again as xlsx.",)
        for (top, left), (bottom, _) in cells.merged_cell_ranges or ():
            # A number counts once, but a label holds for each of the rows that it covers.
            if top < height and left < width:
                label = grid.ids[top, left]
                if not isinstance(grid.values[label], float):
                    grid.ids[top : bottom + 1, left] = label
        return grid

    def _marks(self, sheet: str) -> Iterator[Mark]:
        number = self._book.sheet_names.index(sheet)
        if not self._archive or not self._details:
            return xls_marks(self._path.read_bytes(), number, self._tick)
        if "xl/workbook.bin" in self._archive.namelist():
            return xlsb_marks(self._archive, number, self._tick)
        if "content.xml" in self._archive.namelist():
            return iter(self._ods_marks.get(sheet, ()))
        return self._details.marks(sheet)

    @cached_property
    def _ods_marks(self) -> dict[str, list[Mark]]:
        assert self._archive
        return ods_marks(self._archive, self._tick)

    @contextmanager
    def _diagnosing(self) -> Iterator[None]:
        try:
            yield
        except OverflowError:
            raise InputError(
                f"{self._path.name} has a huge number in a cell formatted as a duration. In Excel, "
                "find the cell that shows #### and correct it, or format it as a number."
            ) from None
        except BaseException as error:
            damage = CalamineError, BadZipFile, zlib.error, EOFError, NotImplementedError
            # A fault inside calamine arrives as a class that cannot be imported.
            if not isinstance(error, damage) and type(error).__name__ != "PanicException":
                raise
            if isinstance(error, PasswordError) or self._is_locked():
                problem = "has a password. Open it in Excel and save a copy without one."
            else:
                problem = (
                    "is damaged, too large, or not a workbook. Unpack it if it is an archive; "
                    "otherwise open it in Excel and save it again as xlsx or CSV."
                )
            raise InputError(f"{self._path.name} {problem}") from None

    def _is_locked(self) -> bool:
        with self._path.open("rb") as file:
            head = file.read(1 << 20)
        if not head.startswith(_COMPOUND):
            return False
        try:  # calamine names the cause only when it goes by the extension
            CalamineWorkbook.from_path(self._path).close()
        except CalamineError as error:
            return isinstance(error, PasswordError) or _ENCRYPTED in head
        return False
