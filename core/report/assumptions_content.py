"""What a plan rests on: every setting, source and edit."""

import math
from collections.abc import Sequence
from datetime import datetime

import core
from core.project.fields import FIELDS, PLAN_FIELDS
from core.project.project import KINDS, Project
from core.project.words import Words
from core.report.content import Cell, Column, Figure, Table
from core.wording import count_of

_PAPER_DEFAULT = "The paper's example default: enter your own"


def assumptions(project: Project, in_use: Sequence[str]) -> Table:
    """Every setting and source. `in_use` names the paper's defaults that some item rests on."""
    words = Words.of(project)
    rows: list[tuple[Cell, ...]] = []
    for field in PLAN_FIELDS:
        text = project.settings.text(field.name) or field.default
        remark = "Given" if field.name in project.settings else "Default"
        value: Cell = (
            field.choices.get(text, text) if field.name in project.settings else field.usual
        )
        if (
            isinstance(number := getattr(project.settings, field.name), float)
            and "%" not in field.unit
        ):
            value = Figure(number, "exact") if math.isfinite(number) else text
        if field.name in in_use:
            remark = _PAPER_DEFAULT
        rows.append((field.label, value, words.unit(field.unit) if text else "", remark))
    for kind, origin in project.origins.items():
        rows += [
            (KINDS[kind], source.name, "", str(source.path or "")) for source in origin.sources
        ]
    if project.typed_demand.text:
        rows.append(("Typed demand", project.typed_demand.text, "units: probability", ""))
    if project.demand:
        history = project.demand.history
        length = count_of(history.demand.shape[1], history.period)
        rows.append(("History", length, "", "Synthetic" if project.synthetic else ""))
        if span := project.span:
            rows += [("First period", span[0], "", ""), ("Last period", span[1], "", "")]
    rows.append(("Made", f"{datetime.now():%Y-%m-%d %H:%M}", "", f"ST Planner {core.__version__}"))
    columns = (Column("Setting"), Column("Value"), Column("Unit"), Column("Remark", "prose"))
    marked = frozenset(number for number, row in enumerate(rows) if row[3] == _PAPER_DEFAULT)
    return Table("Assumptions", columns, rows, strong=marked)


def edits(project: Project) -> Table:
    rows = [
        (item, FIELDS[name].label, entry.text)
        for item, values in project.overrides.items()
        for name, entry in values.items()
    ]
    return Table("Values edited by item", (Column("Item"), Column("What"), Column("Value")), rows)
