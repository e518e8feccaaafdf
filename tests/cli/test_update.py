"""`update` saves the merged project in place, or leaves it as it was."""

import json
from dataclasses import replace

import pytest

from core.project.project_file import open_project, save_project
from core.project.tables import OpenOrder
from main import main
from tests.importing.updating.files import day, row, sales, started, texts, units


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    late = OpenOrder("A", 100, day(190), "Acme", "PO-2025-0001", day(180))
    project = started(stock="item,on_hand,on_order,supplier\nA,10,,Acme\nB,5,3,Acme")
    save_project(replace(project, placed=(late,)), tmp_path / "p.stplan")
    (tmp_path / "week.csv").write_text(sales(25, 34))
    (tmp_path / "count.csv").write_text("item;on_hand\nA;1.200\nB;4")
    return tmp_path / "p.stplan"


def test_questions_leave_the_file_untouched_and_answers_save_it(path, capsys):
    before, line = path.read_bytes(), "update p.stplan count.csv week.csv"
    for more, option in (
        ("", "--stock-decimal comma"),
        ("--stock-decimal comma", "--past-due keep"),
    ):
        assert main(f"{line} {more}".split()) == 2
        assert option in capsys.readouterr().err
    assert main(f"{line} --stock-decimal comma --dry-run".split()) == 0
    assert "adds 7 days, replaces 3" in capsys.readouterr().out
    assert path.read_bytes() == before

    assert main(f"{line} --stock-decimal comma --past-due received --json".split()) == 0
    assert json.loads(capsys.readouterr().out)["last_date"] == str(day(34))
    project = open_project(path)
    assert row(project, "A") == [units("A", n) for n in range(35)]
    assert (texts(project, "on_hand"), project.placed) == ({"A": "1200", "B": "4"}, ())
    assert (texts(project, "supplier")["A"], texts(project, "on_order")) == ("Acme", {"B": "3"})
    assert main(line.split()) == 0
    assert "Stock: changes 0 items" in capsys.readouterr().out


def test_today_is_not_saved(path):
    assert main(["update", "p.stplan", "week.csv", "--today", str(day(185))]) == 0
    assert open_project(path).settings.today == day(200)
