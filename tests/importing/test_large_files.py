"""Files of many blocks, progress and cancelling, and the limits."""

import csv
import io
import random
import subprocess
import sys
import zipfile
from collections import Counter

import pytest
import xlsxwriter

from core.errors import Cancelled, InputError
from core.importing import limits
from core.importing.cells import delimited
from core.importing.demand.read import read_demand
from core.importing.items.read import read_items
from core.importing.receipts import read_receipts
from core.project.origin import Source
from tests.conftest import ROOT
from tests.importing.reading import days, lines, read, refusal, report, saved, totals, workbook

SMALL = lines(*((f"K{n}", day, 1) for n, day in enumerate(days("2024-03-01", 9))))


@pytest.fixture
def short_blocks(monkeypatch):
    monkeypatch.setattr(delimited, "_HEAD_CHARACTERS", 400)
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 300)


@pytest.mark.usefixtures("short_blocks")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_blocks_read_as_one_text(end):
    rng = random.Random(2)
    text = io.StringIO(newline="")
    writer = csv.writer(text, lineterminator=end)
    writer.writerow(["item", "name", "date", "qty"])
    expected = Counter()
    for number in range(400):
        item, units = rng.choice(["007", "NA", "1e5", "é"]), rng.randint(1, 9)
        name = rng.choice(["plain"] * 30 + ['3" nail, bent', f"two{end}lines", ""])
        writer.writerow([] if number % 97 == 96 else [item, name, "2024-03-01", units])
        expected[item] += units * (number % 97 != 96)
    writer.writerow(["Total", "", "", expected.total()])
    result = read(text.getvalue())
    assert totals(result) == expected
    assert report(result)["Left out: totals"][2] == "402"


@pytest.mark.usefixtures("short_blocks")
@pytest.mark.parametrize("row", [30, 31, 47, 90])
@pytest.mark.parametrize("trail", ["", ","])
def test_a_long_row_is_found_in_any_block(row, trail):
    rows = ["item,date,qty", *["A,2024-03-01,1"] * 99]
    rows[row - 1] += ",5"
    assert f"row {row}: more cells" in str(refusal("".join(f"{r}{trail}\n" for r in rows)))


@pytest.mark.parametrize(
    ("reader", "text"),
    [
        (lambda source, **more: read_demand([source], **more), SMALL),
        (read_items, "item,on_hand\nA,1\n"),
        (read_receipts, "ordered,received\n2024-03-01,2024-03-02\n"),
    ],
)
def test_every_progress_report_can_cancel(tmp_path, reader, text):
    source, calls = Source.file(saved(tmp_path, text)), []
    reader(source, progress=lambda *report: calls.append(report))
    for last in range(len(calls)):
        countdown = iter(range(last))

        def cancel(*_, countdown=countdown):
            if next(countdown, None) is None:
                raise Cancelled

        with pytest.raises(Cancelled):
            reader(source, progress=cancel)


@pytest.mark.parametrize(
    ("name", "most"),
    [
        ("FILE_MB", 0),
        ("ROWS", 5),
        ("COLUMNS", 2),
        ("CELLS", 20),
        ("ITEMS", 8),
        ("HISTORY_CELLS", 80),
    ],
)
def test_each_limit_is_named(monkeypatch, tmp_path, name, most):
    limit = getattr(limits, name)
    monkeypatch.setattr(limits, name, limit._replace(most=most))
    assert f"limit of {most} {limit.unit}" in str(refusal(saved(tmp_path, SMALL)))


def test_centuries_of_history():
    text = lines(("A", "1930-01-01", 1), ("A", "2024-01-03", 1))
    assert "60 years" in str(refusal(text))
    assert totals(read(text, from_date="2024-01-01")) == {"A": 1}


def test_a_workbook_that_unpacks_too_large(monkeypatch, tmp_path):
    path = workbook(tmp_path, {"S": [["item"]]})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", bytes(2_000_000))
    monkeypatch.setattr(limits, "UNPACKED_MB", limits.UNPACKED_MB._replace(most=1))
    assert "when unpacked" in str(refusal(path))


_CAPPED = """
import resource, sys
from core.errors import InputError
from core.importing.demand.read import read_demand
from core.project.origin import Source
with open("/proc/self/statm") as file:
    cap = int(file.read().split()[0]) * resource.getpagesize() + 400_000_000
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        read_demand([Source.file(path)])
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with a Linux call")
def test_refusals_need_little_memory(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2_000_000_000)
    with xlsxwriter.Workbook(tmp_path / "far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "item")
        sheet.write("CA1000000", 1)
    saved(tmp_path, "a," * 3_000_000, "line.csv")
    saved(tmp_path, "a," * 19_000 + "\n" * 900_000, "hollow.csv")
    decades = days("1975-01-01", 6000, 3)
    saved(tmp_path, lines(*((f"K{n}", day, 1) for n, day in enumerate(decades))), "sparse.csv")
    paths = sorted(tmp_path.iterdir())
    done = subprocess.run(
        [sys.executable, "-c", _CAPPED, *paths],
        cwd=ROOT,
        capture_output=True,
        text=True,
        check=True,
    )
    assert [("too large" in line) for line in done.stdout.splitlines()] == [True] * len(paths)


def test_running_out_of_memory_is_explained(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(delimited, "_collect", exhausted)
    with pytest.raises(InputError, match="not enough memory"):
        read(SMALL)
