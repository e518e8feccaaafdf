"""The guide names only what is there."""

import re

from core.project.fields import FIELDS
from core.project.project import KINDS
from tests.conftest import ROOT

GUIDE = (ROOT / "resources" / "guide.md").read_text(encoding="utf-8")


def first_cells(heading):
    table = GUIDE.split(f"\n| {heading} |")[1].split("\n\n")[0]
    return re.findall(r"^\| ([^|]+) \|", table, re.MULTILINE)


def test_its_assumptions_and_files_are_the_programs():
    assert set(first_cells("Assumption")) <= {field.label for field in FIELDS.values()}
    assert first_cells("File") == list(KINDS.values())


def test_its_examples_of_an_assumption_can_be_typed():
    by_label = {field.label: field for field in FIELDS.values()}
    rows = re.findall(r"^\| ([^|]+) \| (.*`.*) \|$", GUIDE, re.MULTILINE)
    examples = [
        (by_label[label], text) for label, row in rows for text in re.findall("`(.+?)`", row)
    ]
    assert len(examples) >= 6
    assert [field.read(text).error for field, text in examples] == [""] * len(examples)


def test_its_sum_adds_up():
    expected, safety, usable, arriving, need = map(
        int, re.findall(r"\d+", GUIDE.split("\n> ")[1])[:5]
    )
    assert expected + safety - usable - arriving == need
