"""`inspect`: how the files were read."""

from argparse import Namespace
from dataclasses import asdict

import numpy as np

from core.cli.answer import Answer, Json
from core.cli.inputs import project_of
from core.errors import InputError
from core.progress import Progress
from core.project.tables import DemandTable
from core.project.words import Words
from core.report.content import Spec, Table, tabulate
from core.report.data_content import data_notes, describe

_KEYS = ("item", "positive", "negative", "demand", "notes")
_Item = tuple[str, float, float, float, tuple[str, ...]]


def run_inspect(words: Namespace, progress: Progress) -> Answer:
    project = project_of(words, progress)
    demand = project.demand
    if demand is None:
        raise InputError("This project has typed demand, and no demand file to inspect.")
    history = demand.history
    first, last = map(str, project.span) if project.span else (None, None)
    notes = project.notes
    items = _items(demand)

    def as_json() -> Json:
        return {
            "period": history.period,
            "periods": history.demand.shape[1],
            "first_date": first,
            "last_date": last,
            "notes": notes,
            "choices": demand.reading.chosen,
            "report": [asdict(line) for line in demand.reading.report],
            "items": [dict(zip(_KEYS, item, strict=True)) for item in items],
        }

    def tables() -> list[Table]:
        specs: tuple[Spec[_Item], ...] = (
            Spec("Item", "text", lambda item: item[0]),
            Spec("Positive", "exact", lambda item: item[1]),
            Spec("Negative", "exact", lambda item: item[2]),
            Spec("Demand", "exact", lambda item: item[3]),
            Spec("Notes", "prose", lambda item: " ".join(item[4]), optional=True),
        )
        return [tabulate(describe(project), specs, items, Words()), *data_notes(project)]

    return Answer(as_json, tables, notes if words.json else ())


def _items(demand: DemandTable) -> list[_Item]:
    history = demand.history
    sums = (demand.positive, demand.negative, np.nansum(history.demand, axis=1))
    return [
        (item, positive, negative, 0.0, (demand.left_out[item],))
        if item in demand.left_out
        else (item, positive, negative, total, demand.flags.get(item, ()))
        for item, positive, negative, total in zip(
            history.items, *(column.tolist() for column in sums), strict=True
        )
    ]
