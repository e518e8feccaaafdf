"""The workbook, read back with another library."""

import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from core.errors import Cancelled, InputError
from core.evaluation.replay.run import run_replay
from core.importing.into_project import with_table
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from core.project.origin import Origin, Source
from core.project.project import Project
from core.report.content import percent
from core.report.excel.workbook import export_plan
from core.report.plan_content import sentence
from tests import samples

CODES = [
    "=1+1",
    "00123",
    "1E5",
    "NA",
    "90.750",
    "a/b:[c]!A1",
    "ข้าวหอม",
    "<r>x</r>",
    "http://x.y",
    "{=A1}",
]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    demand = {code: samples.sales(seed) for seed, code in enumerate(CODES)} | {"idle": [0] * 60}
    values = {code: {"on_hand": 4, "supplier": "=Z", "description": "@SUM(A1)"} for code in CODES}
    settings = {"warehouse_space": 120, "shared_review": "yes", "currency": "=€", "order_cost": 1}
    project = samples.project(demand, values, **settings)
    plan, path = make_plan(project), tmp_path_factory.mktemp("book") / "plan.xlsx"
    export_plan(list_orders(plan), path, [CODES[5]], run_replay(project))
    return plan, path, openpyxl.load_workbook(path)


def test_recommendations_come_first_with_a_row_for_each_item(exported):
    plan, _, book = exported
    sheet = book.worksheets[0]
    headers, *rows = sheet.iter_rows(values_only=True)
    assert sheet.title == "Recommendations"
    assert [row[0] for row in rows] == CODES
    for row, planned in zip(rows, plan.rows, strict=True):
        cells = dict(zip(headers, row, strict=True))
        assert cells["Order-up-to level (S), units"] == planned.measures.order_up_to
        assert cells["Order every (T), days"] == planned.measures.review_period
        assert cells["Total cost, =€ per day"] == pytest.approx(planned.measures.total_cost)
        assert cells["Fill rate"] == pytest.approx(planned.measures.fill_rate)


def test_it_is_frozen_filtered_and_prints_on_landscape_a4(exported):
    sheet = exported[2].worksheets[0]
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B2", "$1:$1")
    assert sheet.auto_filter.ref.endswith(str(len(CODES) + 1))
    for sheet in exported[2].worksheets[:-1]:
        assert (sheet.page_setup.orientation, sheet.page_setup.paperSize) == ("landscape", 9)


def test_no_text_becomes_a_formula_or_a_link(exported):
    cells = [cell for sheet in exported[2] for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {"=Z", "@SUM(A1)", "{=A1}"} <= {cell.value for cell in cells}


def test_every_part_has_its_sheet_and_charts_are_native(exported):
    _, path, book = exported
    wanted = {"Summary", "Assumptions", "Data notes", "Orders", "Suppliers", "Space", "Replay"}
    assert wanted | {"Not planned", "Compare a_b__c_!A1", "Simulation a_b__c_!A1"} <= set(
        book.sheetnames
    )
    with zipfile.ZipFile(path) as archive:
        charts = [name for name in archive.namelist() if name.startswith("xl/charts/chart")]
        assert len(charts) == 1 + 4 + 3 + 2
        assert all(b"'Chart data'!" in archive.read(name) for name in charts)


def test_values_still_at_the_papers_defaults_are_marked(exported):
    remarks = {row[0]: row[3] for row in exported[2]["Assumptions"].iter_rows(values_only=True)}
    assert "paper's example" in remarks["Holding cost"]
    assert remarks["Order cost"] == "Given"


def test_an_input_file_is_never_overwritten(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "demand.xlsx"
    for row in [("item", "date", "quantity"), *(("A", f"2025-01-{d:02}", d) for d in range(1, 20))]:
        book.active.append(row)
    book.save(path)
    before = path.read_bytes()
    plan = make_plan(with_table(Project(), "demand", Origin((Source.file(path),), {})))
    with pytest.raises(InputError, match="input files"):
        export_plan(list_orders(plan), path)
    assert path.read_bytes() == before


def test_a_cancelled_export_leaves_the_old_file(exported, tmp_path):
    def progress(activity, done, total):
        if activity.startswith("Saving"):
            raise Cancelled

    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"old")
    with pytest.raises(Cancelled):
        export_plan(list_orders(exported[0]), path, progress=progress)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_the_sentence():
    plan = make_plan(samples.project({"A": [5] * 9}, lead_time=1, review_period=4, capacity=16))
    expected = (
        "Every 4 days, order up to 25. About 1 unit in rented space; 100.0% served from stock."
    )
    assert sentence(plan.row("A"), plan.catalogue.words) == expected


def test_a_share_is_never_rounded_up_to_all():
    assert (percent(0.99996), percent(0.987)) == ("over 99.9%", "98.7%")


def test_a_hold_follows_its_item_into_every_sheet(tmp_path):
    demand = {"steady": samples.sales(1, 120, 10), "new": [0] * 119 + [30]}
    settings = {"fill_rate": 0.95, "fill_rate_scope": "catalogue", "warehouse_space": 50}
    project = samples.project(
        demand, {"new": {"on_hand": -3}}, demand_model="adaptive", today="2025-05-20", **settings
    )
    plan = make_plan(project)
    export_plan(list_orders(plan), tmp_path / "plan.xlsx", ["new"])
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    words = {sheet.title: " ".join(map(str, sheet.values)) for sheet in book}
    lists = ("Recommendations", "Orders", "Space by item", "Item costs")
    for name in (*lists, "Forecast new", "Compare new", "Simulation new"):
        assert plan.row("new").hold in words[name]
    for name in ("Summary", "Forecast new"):
        assert "14 days before 2025-05-20" in words[name]
    assert "14 days before" in book["Recommendations"].oddHeader.right.text
    assert "Shared target" in words["Summary"]

    days = [row for row in book["Forecast new"].values if hasattr(row[0], "year")]
    review = plan.row("new").measures.review_period
    ahead = [row[1] for row in days[14:]]
    expected = sum(p * sum(ahead[: lead + review]) for lead, p in ((1, 0.7), (2, 0.2), (3, 0.1)))
    assert plan.row("new").forecast == pytest.approx(expected)


@pytest.mark.parametrize("code", ["&" * 150, "a\x01b\x0b\ufffe", "😀" * 40, "x&[Picture]&G'"])
def test_any_item_code_gives_a_sound_workbook(code, tmp_path, recwarn):
    project = samples.project({code: samples.sales(1)}, {code: {"on_hand": 0}}, review_period=4)
    export_plan(list_orders(make_plan(project)), tmp_path / "p.xlsx", [code], run_replay(project))
    with zipfile.ZipFile(tmp_path / "p.xlsx") as book:
        parts = {name: ElementTree.fromstring(book.read(name)) for name in book.namelist()}
    names = [node.get("name") for node in parts["xl/workbook.xml"].findall(".//{*}sheet")]
    assert max(len(name.encode("utf-16-le")) // 2 for name in names) <= 31
    headers = [node.text for part in parts.values() for node in part.findall(".//{*}oddHeader")]
    assert len(headers) == len(names) - 1  # the charts' data are not printed
    assert all(len(text.encode("utf-16-le")) // 2 <= 255 for text in headers)
    assert all("&" not in text.removeprefix("&L&A&R&8").replace("&&", "") for text in headers)
    assert not recwarn.list
