"""Read demand files into one history."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from core.errors import InputError
from core.files.history import History
from core.files.imported import DemandImport, Reading, ReportLine
from core.files.options import Options
from core.files.source import Source
from core.progress import Progress, silent


def read_demand(
    sources: Sequence[Source],
    options: Options | None = None,
    progress: Progress = silent,
    remembered: Mapping[str, Options] | None = None,
) -> DemandImport:
    """The history in `sources`."""
    path = sources[0].path
    if path is None or not path.is_file():
        raise InputError(f"{sources[0].name} was not found.")
    progress("Reading", 0, 0)
    if path.suffix == ".xlsx":
        table = pd.read_excel(path, dtype=str, na_filter=False, engine="calamine")
    else:
        table = pd.read_csv(path, dtype=str, na_filter=False)
    chosen = dict(options or {})
    for role, words in (("item", "item|stock"), ("date", "date"), ("quantity", "quantity|qty")):
        found = table.columns[table.columns.str.contains(words, case=False)]
        if f"{role}_column" not in chosen and found.empty:
            raise InputError(f"Choose the {role} column.", f"{role}_column")
        chosen.setdefault(f"{role}_column", "".join(found[:1]))
    rows, items = pd.factorize(table[chosen["item_column"]].str.strip())
    days = pd.to_datetime(table[chosen["date_column"]], format="ISO8601").to_numpy("datetime64[D]")
    units = table[chosen["quantity_column"]].to_numpy(float)
    dates = np.arange(days.min(), days.max() + 1)
    demand = np.zeros((len(items), len(dates)))
    np.add.at(demand, (rows, (days - days.min()).astype(int)), units)
    preview = tuple(map(tuple, table.head(200).to_numpy()))
    report = tuple(ReportLine(name, len(rows), float(units.sum()), "") for name in ("Read", "Used"))
    return DemandImport(
        History(tuple(items), demand.clip(0), "day", dates),
        Reading((sources[0].name,), chosen, tuple(table.columns), (), preview, (), report),
        np.bincount(rows, units.clip(0)).astype(float),
        np.bincount(rows, units.clip(None, 0)).astype(float),
        {},
        {},
        {},
    )
