"""What was read, and one item's demand and lead time."""

from itertools import zip_longest

import numpy as np

from core.arrays import Floats
from core.importing.options import READ_OPTIONS
from core.planning.catalogue import Catalogue
from core.planning.terms import Terms
from core.project.fields import FIELDS
from core.project.history import History
from core.project.origin import NONE, Reading
from core.project.project import KINDS, Kind, Project
from core.project.words import Words
from core.report.content import Cell, Chart, Column, Figure, Series, Table, facts, text_table
from core.wording import count_of

_MOST_BARS = 40


def describe(project: Project, kind: Kind = "demand") -> str:
    """'4,070 items, 374 days, 2010-12-01 to 2011-12-09'."""
    if kind == "receipts":
        return count_of(len(project.receipts.days), "usable line") if project.receipts else ""
    if kind in ("open_orders", "events"):
        table = project.open_orders if kind == "open_orders" else project.events
        return count_of(len(table.lines), "line") if table else ""
    if kind != "demand":
        sheet = project.items if kind == "items" else project.stock
        listed = sheet.values.keys() if sheet else set()
        known = f"{count_of(len(listed), 'item')}, {len(listed & set(project.codes)):,} with demand"
        return known if sheet else ""
    if project.demand is None:
        return "A typed demand table" if project.typed_demand.text else ""
    history = project.demand.history
    parts = [
        count_of(len(history.items), "item"),
        count_of(history.demand.shape[1], history.period),
    ]
    if project.span:
        parts.append("{} to {}".format(*project.span))
    return ", ".join(parts) + (" (synthetic)" if project.synthetic else "")


def preview(reading: Reading) -> Table:
    """Each column's role stands under its header."""
    width = len(reading.headers)
    rows = [(*row, *[""] * (width - len(row)))[:width] for row in reading.preview]
    roles = (FIELDS[r].label.lower() if r in FIELDS else r.replace("_", " ") for r in reading.roles)
    pairs = zip_longest(reading.headers, roles, fillvalue="")
    columns = tuple(Column(header, unit=role and f"= {role}") for header, role in pairs)
    return Table("The file as read", columns, rows)


def import_report(kind: Kind, reading: Reading) -> Table:
    columns = (
        Column("What happened", "prose"),
        Column("Lines", "exact"),
        Column("Units", "exact"),
        Column("Rows in the file", "prose"),
    )
    rows = [(line.reason, line.lines, line.units, line.rows) for line in reading.report]
    return Table(
        f"{KINDS[kind]}: {', '.join(reading.sources)}", columns, rows, strong=frozenset({0})
    )


def choices(kind: Kind, reading: Reading) -> list[str]:
    return [
        f"{option.label}: {dict(option.choices).get(value, value)}"
        for option in READ_OPTIONS[kind]
        if (value := reading.chosen.get(option.name)) and value != NONE
    ]


def data_notes(project: Project) -> list[Table]:
    tables = []
    for kind, reading in project.readings.items():
        lines = [*reading.notes, "Read with: " + "; ".join(choices(kind, reading))]
        tables += [import_report(kind, reading), text_table("", "Notes", lines)]
    return tables or [
        text_table("Data notes", "Notes", ["Demand was typed, not read from a file."])
    ]


def statistics(catalogue: Catalogue, item: str) -> Table:
    """The figures of the paper's Table 3, and the item's pattern and class."""
    row = catalogue.rows[item]
    profile, basis = catalogue.profiles[row], "value" if catalogue.classes_by_value else "units"
    rows: list[tuple[str, Cell, str]] = [
        ("Mean demand", Figure(profile.mean), "per {period}"),
        ("Standard deviation", Figure(profile.deviation), "per {period}"),
        (
            "Deviation over mean",
            Figure(profile.deviation / profile.mean) if profile.mean else None,
            "",
        ),
        ("No demand", Figure(profile.zero_share, "share"), "of {period}s"),
        ("Largest", Figure(profile.largest, "exact"), "units"),
        ("History", Figure(profile.periods, "exact") if catalogue.history else None, "{period}s"),
        ("Pattern", profile.pattern or None, ""),
        ("Class", catalogue.classes[row], f"by {basis}"),
    ]
    return facts("Statistics", rows, catalogue.words)


def time_axis(history: History) -> tuple[Floats, str, bool]:
    """The x of each period, the axis' label, and whether x is a date."""
    if history.dates is None:
        return np.arange(1.0, history.demand.shape[1] + 1), history.period.capitalize(), False
    return history.dates.astype(np.int64).astype(np.float64), "Date", True


def histogram(catalogue: Catalogue, item: str) -> Chart:
    if catalogue.history:
        values = catalogue.history.demand[catalogue.rows[item]]
        values = values[~np.isnan(values)]
        chances = np.full(len(values), 1 / max(len(values), 1))
    else:
        demand = catalogue.project.typed_demand.value
        values, chances = demand.values[0], demand.chances[0]
    period = catalogue.words.period
    bars = _bars("% of periods", values, chances)
    return Chart("How often each demand occurs", f"units per {period}", f"% of {period}s", (bars,))


def lead_time_chart(terms: Terms, words: Words) -> Chart:
    bars = _bars("% of orders", terms.lead_time.periods.astype(float), terms.lead_time.chances)
    return Chart(
        f"Lead time ({terms.lead_time_source})",
        f"{words.in_steps(terms.scale).step}s",
        "% of orders",
        (bars,),
    )


def _bars(name: str, values: Floats, chances: Floats) -> Series:
    """Whole numbers get bars of whole width, each drawn at the middle of what it holds."""
    largest, whole = float(values.max(initial=0)), np.array_equal(values, np.floor(values))
    width = float(np.ceil((largest + 1) / _MOST_BARS)) if whole else largest / _MOST_BARS
    heights = 100 * np.bincount((values / width).astype(np.int64), chances).astype(np.float64)
    middles = np.arange(len(heights), dtype=np.float64) * width + (width - whole) / 2
    return Series(name, middles, heights, "bars")
