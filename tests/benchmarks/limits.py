"""Plans synthetic files that reach the readers' size limits, each from file to workbook.

    python -m tests.benchmarks.limits

It needs 2 GB of temporary space. Peak memory is measured on Linux and macOS only.
"""

import tempfile
import zipfile
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from core.importing import limits
from tests.benchmarks.speed import process

TERMS = ("--lead-time", "2w", "--review-period", "1w", "--fill-rate", "95%")


def days(count, step=1):
    return [str(date(2025, 12, 29) - timedelta(step * ago)) for ago in range(count)][::-1]


def long_file(path):
    """The most rows, cells, items and items times periods, and nearly the most megabytes."""
    draw, rows, items = np.random.default_rng(0), limits.ROWS.most - 1, limits.ITEMS.most
    dates = days(limits.HISTORY_CELLS.most // items)
    with path.open("w", encoding="utf-8", newline="") as out:
        out.write("Invoice,Date,Item,Description,Quantity,Price,Customer,Country,Channel,Note\n")
        for number, part in enumerate(np.array_split(np.arange(rows), len(dates))):
            codes = (items * draw.random(len(part)) ** 1.5).astype(int).tolist()
            lines = zip(part.tolist(), codes, draw.geometric(0.2, len(part)).tolist(), strict=True)
            out.writelines(
                f"{n // 8},{dates[number]},A{i},Synthetic article {i},{q},{1 + i % 40}.5,"
                f"C{n // 8 % 9000},Thailand,Web,Sent by the usual van\n"
                for n, i, q in lines
            )


def wide_file(path, dates):
    draw = np.random.default_rng(0)
    with path.open("w", encoding="utf-8", newline="") as out:
        out.write(",".join(["Item", *dates]) + "\n")
        for item in range(200):
            out.write(",".join([f"A{item}", *map(str, draw.poisson(3, len(dates)))]) + "\n")


def large_sheet(path, columns=500):
    """The most cells of a sheet. Its rows are written directly: XlsxWriter would take minutes."""
    small, draw = path.with_name("small.xlsx"), np.random.default_rng(0)
    xlsxwriter.Workbook(small).close()
    letters, height = list(map(xl_col_to_name, range(columns))), limits.SHEET_CELLS.most // columns

    def row(number, values):
        cells = [
            f'<c r="{letter}{number}" t="inlineStr"><is><t>{value}</t></is></c>'
            if isinstance(value, str)
            else f'<c r="{letter}{number}"><v>{value}</v></c>'
            for letter, value in zip(letters, values, strict=True)
        ]
        return f'<row r="{number}">{"".join(cells)}</row>'.encode()

    with zipfile.ZipFile(small) as source, zipfile.ZipFile(path, "w", 8, compresslevel=1) as book:
        for name in source.namelist():
            if not name.endswith("sheet1.xml"):
                book.writestr(name, source.read(name))
                continue
            with book.open(name, "w") as out:
                out.write(source.read(name).split(b"<dimension")[0])
                out.write(f'<dimension ref="A1:{letters[-1]}{height}"/><sheetData>'.encode())
                out.write(row(1, ["Item", *days(columns - 1)]))
                for number in range(2, height + 1):
                    sales = draw.poisson(1 + number % 5, columns - 1).tolist()
                    out.write(row(number, [f"A{number}", *sales]))
                out.write(b"</sheetData></worksheet>")


def main():
    files = {
        "columns.csv": lambda path: wide_file(path, days(limits.COLUMNS.most - 1)),
        "years.csv": lambda path: wide_file(path, days(limits.YEARS.most * 365 // 7, step=7)),
        "sheet.xlsx": large_sheet,
        "lines.csv": long_file,
    }
    with tempfile.TemporaryDirectory() as scratch:
        for name, write in files.items():
            write(path := Path(scratch) / name)
            out = Path(scratch) / "plan.xlsx"
            seconds, megabytes = process("main.py", "plan", path, "--out", out, *TERMS)
            size = path.stat().st_size / 1e6
            print(f"{name:<12}{size:>6.0f} MB{seconds:>6.0f} s{megabytes:>7.0f} MB", flush=True)


if __name__ == "__main__":
    main()
