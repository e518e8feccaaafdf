"""Projects in the window: nothing is lost."""

import subprocess
import sys

import openpyxl

from core.project.project_file import open_project
from stgui.selftest import settle
from tests import samples
from tests.conftest import ROOT
from tests.stgui.conftest import DEMAND, cells


def policies(planner):
    return [row.measures for row in planner.state.plan.rows]


def test_closing_asks_saves_and_reopens_the_same_plan(planner, qtbot):
    planner.open()
    planner.type("capacity", "9")
    planner.wait()
    before = policies(planner)
    planner.answers.append("Cancel")
    planner.window.close()
    assert planner.window.isVisible()
    assert planner.window.isWindowModified()
    planner.answers.append("Save")
    planner.files.append(planner.folder / "week.stplan")
    planner.window.close()
    qtbot.waitUntil(lambda: not planner.window.isVisible())

    (planner.folder / "demand.csv").unlink()
    planner.launch()
    planner.window.welcome.recent.itemAt(0).widget().click()
    planner.wait()
    assert policies(planner) == before
    assert planner.space.assumptions.fields["capacity"].text == "9"
    assert not planner.window.isWindowModified()


def test_a_failed_save_keeps_the_window_and_the_work(planner):
    planner.open()
    planner.type("capacity", "9")
    planner.answers.append("Save")
    planner.files.append(planner.folder / "gone" / "week.stplan")
    planner.window.close()
    planner.wait()
    assert planner.window.isVisible()
    assert "does not exist" in planner.window.messages.text
    assert planner.space.documents.unsaved


def test_a_file_that_cannot_be_opened_leaves_the_project_as_it_was(planner):
    planner.open()
    project = planner.state.project
    for name in ("broken.stplan", "empty.csv"):
        (planner.folder / name).write_bytes(b"")
        planner.space.documents.open([planner.folder / name])
        planner.wait()
        assert name in planner.window.messages.text + planner.space.data.question.text
        assert planner.state.project is project
    planner.space.importer.give_up()
    planner.wait()
    assert planner.state.plan.rows


def test_an_update_is_previewed_keeps_edits_and_can_be_undone(planner):
    planner.open()
    planner.type("review_period", "4")
    planner.state.set_setting("demand_model", "empirical")
    planner.state.edit([("00123", "capacity", "7")])
    planner.wait()
    before, newer = planner.state.project, DEMAND | {"=1+1": samples.sales(3, mean=20)}
    planner.files.append(samples.demand_file(planner.folder / "newer.csv", newer))
    planner.space.strip.update_button.click()
    planner.wait()
    assert "replaces 60" in planner.space.importer.preview.summary.text()
    assert planner.state.project is before
    planner.space.importer.preview.accept()
    planner.wait()
    assert cells(planner.show(planner.space.plan.changes).table, "Item") == ["=1+1"]
    assert planner.state.plan.row("00123").capacity == 7
    planner.state.undo_stack.undo()
    assert planner.state.project is before


def test_replacing_the_history_with_a_shorter_one_is_said(planner):
    planner.open()
    planner.files.append(samples.demand_file(planner.folder / "short.csv", {"00123": [1] * 20}))
    planner.space.importer.browse("demand", replacing=True)
    planner.wait()
    assert "not from 2025-01-06 to 2025-03-06" in planner.window.messages.text


CRASH = """
import os, sys
from pathlib import Path
from stgui.app import application
from stgui.menus import fill_window
from stgui.selftest import settle
from stgui.window import MainWindow
application()
space = fill_window(MainWindow(Path(sys.argv[1])))
space.open_paper_example()
settle(space)
space.state.set_setting("capacity", "17")
space.documents.recovery.write()
settle(space)
os._exit(9)
"""


def test_unsaved_work_is_offered_back_after_a_crash(planner):
    home = planner.folder / "home"
    assert subprocess.run([sys.executable, "-c", CRASH, str(home)], cwd=ROOT).returncode == 9
    planner.answers.append("Recover")
    planner.space.begin([])
    planner.wait()
    assert planner.state.plan.rows[0].capacity == 17
    assert planner.space.documents.unsaved
    assert len(list(home.rglob("*.stplan"))) == 1

    first = planner.window
    planner.launch()
    planner.space.begin([])
    assert len(planner.asked) == 1  # the copy of a running window is not offered
    planner.answers.append("Discard")
    first.close()
    planner.wait()
    assert not list(home.rglob("*.stplan"))


def test_the_window_saves_templates(planner):
    planner.files.append(planner.folder / "items.xlsx")
    planner.space.exporter.save_template("items")
    planner.wait()
    assert openpyxl.load_workbook(planner.folder / "items.xlsx").active["A1"].value == "item"


def test_the_window_appears_before_the_numerical_libraries_load():
    code = "import sys, stgui.app; sys.exit(any(m in sys.modules for m in ('numpy', 'pandas')))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def with_stock(planner, on_hand):
    return samples.write_csv(
        planner.folder / "stock.csv", [("item", "on_hand"), ("00123", on_hand)]
    )


def test_an_update_that_needs_an_answer_still_reads_the_new_stock(planner):
    planner.open()
    planner.drop(with_stock(planner, 100))
    rows = [("00123", day, 1) for day in ("01/04/2025", "02/04/2025", "01/05/2025", "02/05/2025")]
    newer = samples.write_csv(planner.folder / "newer.csv", [("item", "day", "sold"), *rows])
    planner.drop(newer, with_stock(planner, 5))
    assert planner.state.attempt.error.option == "date_order"
    planner.space.importer.choose("demand", "date_order", "dmy")
    planner.wait()
    planner.space.importer.preview.accept()
    planner.wait()
    assert planner.state.orders.by_item["00123"].holdings.on_hand == 5
    assert str(planner.state.project.span[1]) == "2025-05-02"


def test_a_new_files_question_costs_the_open_project_nothing(planner):
    planner.open()
    planner.drop(with_stock(planner, 100))
    planner.answers.append("Discard")
    planner.space.documents.open([samples.write_csv(planner.folder / "odd.csv", [("a",)])])
    planner.wait()
    planner.space.importer.choose("stock", "decimal", "point")
    planner.wait()
    assert planner.state.project.codes == tuple(DEMAND)


def test_changes_to_the_example_are_not_dropped_unasked(planner):
    planner.window.welcome.example_button.click()
    planner.wait()
    planner.type("order_cost", "7")
    planner.answers.append("Cancel")
    planner.drop(samples.demand_file(planner.folder / "d.csv", DEMAND))
    assert planner.state.plan.rows[0].terms.costs.order == 7


def test_closing_during_an_export_asks(planner):
    planner.open()
    planner.space.exporter.export_to(planner.folder / "plan.xlsx")
    planner.answers.append("Wait for it")
    planner.window.close()
    planner.wait()
    assert planner.window.isVisible()
    assert (planner.folder / "plan.xlsx").is_file()


def test_another_file_starts_with_a_clean_view(planner):
    planner.open()
    results = planner.show(planner.space.plan.items)
    results.search.setText("001")
    assert results.count.text() == "1 of 4"
    planner.open({"other": samples.sales(5)})
    assert cells(planner.show(results).table, "Item") == ["other"]


def test_a_slow_save_does_not_give_its_name_to_the_next_project(planner):
    planner.open()
    documents = planner.space.documents
    planner.files.append(planner.folder / "week.stplan")
    documents.save()
    documents._take(samples.project({"other": [1, 2, 3]}))
    planner.wait()
    assert (planner.folder / "week.stplan").exists()
    assert documents.path is None


def test_two_windows_on_one_project_lose_neither_ones_work(planner):
    planner.open()
    path = planner.folder / "week.stplan"
    planner.files.append(path)
    planner.space.documents.save()
    planner.wait()
    first = planner.space
    planner.launch()
    planner.space.documents.open([path])
    planner.wait()
    for space, cost in ((first, "1"), (first, "2"), (planner.space, "3"), (planner.space, "4")):
        space.state.set_setting("order_cost", cost)
        space.documents.save()
        settle(space)
        assert ("another window" in space.window.messages.text) == (cost == "3")
    assert open_project(path).settings.order_cost == 2
    assert open_project(planner.folder / "week (copy 1).stplan").settings.order_cost == 4
