"""Small exports, and projects that are updated with them."""

from datetime import date, timedelta

import numpy as np

from core.importing.into_project import with_table
from core.importing.updating.update import prepare_update
from core.project.origin import Origin, Source
from core.project.project import Project

MONDAY = date(2025, 1, 6)
ITEMS = "ABCDEF"


def day(number):
    return MONDAY + timedelta(number)


def units(item, number):
    return 1 + (ITEMS.find(item[0]) + 3 * number) % 7


def sales(first, last, items=ITEMS, open_days=7, times=1):
    """A line for each item and open day, from day `first` to day `last`."""
    days = [number for number in range(first, last + 1) if number % 7 < open_days]
    lines = (f"{item},{day(n)},{times * units(item, n)}" for n in days for item in items)
    return "\n".join(["item,date,quantity", *lines])


def origin(text, **options):
    source = Source.pasted(text) if isinstance(text, str) else Source.file(text)
    return Origin((source,), options)


def started(demand=None, period="day", **tables):
    project = Project().with_setting("today", str(day(200)))
    project = with_table(project, "demand", origin(demand or sales(0, 27), period=period))
    for kind, text in tables.items():
        project = with_table(project, kind, origin(text))
    return project


def update(project, **files):
    origins = {k: v if isinstance(v, Origin) else origin(v) for k, v in files.items()}
    return prepare_update(project, origins)


def row(project, item):
    history = project.demand.history
    return [None if np.isnan(x) else x for x in history.demand[history.rows[item]].tolist()]


def said(result):
    return " ".join(result.summary)


def texts(project, field):
    return {item: entry.text for item, entry in project.column(field).items()}
