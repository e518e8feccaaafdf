"""Small synthetic projects and files for tests."""

import csv

import numpy as np

from core.ordering.projection import Path
from core.project.entries import texts_of
from core.project.fields import Values, item_entries
from core.project.history import History
from core.project.origin import Reading
from core.project.project import Project
from core.project.tables import DemandTable, ItemTable
from tests.model import plain

FIRST_DAY = np.datetime64("2025-01-06")
_READING = Reading(("sample",), {}, (), (), (), (), ())


def project(demand, values=None, period="day", **settings):
    """From {item: units by period} and {item: {field: value}}, on plain history by default."""
    table = np.array(list(demand.values()), dtype=float)
    steps = np.arange(table.shape[1])
    dates = {
        "day": FIRST_DAY + steps,
        "working day": np.busday_offset(FIRST_DAY, steps),
        "week": FIRST_DAY + 7 * steps,
        "month": (FIRST_DAY.astype("M8[M]") + steps).astype("M8[D]"),
    }[period]
    history = History(tuple(demand), table, period, dates)
    sums = np.nansum(table, axis=1)
    sheet = {item: texts(own) for item, own in (values or {}).items()}
    return Project(
        DemandTable(history, _READING, sums, 0 * sums, {}, {}, {}),
        items=ItemTable(item_entries(sheet), _READING) if values else None,
        settings=Values.of(texts({"demand_model": "empirical"} | settings)),
    )


def texts(values):
    return {name: str(value) for name, value in values.items()}


def as_texts(entries):
    """Items' entries as they were typed or read."""
    return {item: texts_of(row) for item, row in entries.items()}


def sales(seed, periods=60, mean=3.0):
    return np.random.default_rng(seed).poisson(mean, periods).tolist()


def pairs(history):
    """The empirical distribution, as the plain loops take it."""
    return tuple((value, history.count(value) / len(history)) for value in sorted(set(history)))


def exact_policy(demand, costs, capacity, level, review):
    """Cost per period and fill rate at the paper's lead time, by plain sums."""
    found = plain.measures("exact", demand, plain.PAPER_LEAD, costs, capacity, level, review)
    return found["total_cost"], found["fill_rate"]


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def demand_file(path, demand):
    lines = [
        (item, FIRST_DAY + day, units)
        for item, history in demand.items()
        for day, units in enumerate(history)
    ]
    return write_csv(path, [("item", "date", "quantity"), *lines])


def expected_units(catalogue, item, terms, periods):
    """In each period from today, as an order counts them."""
    path = Path.of(catalogue, item, terms)
    return np.diff([path.by(n * terms.scale.steps) for n in range(periods + 1)])
