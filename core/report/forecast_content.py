"""One item's sales, and after them its forecast."""

import math

import numpy as np

from core.arrays import Floats
from core.forecast.outlook import Outlook, Window
from core.forecast.timeline import dates_ahead
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan
from core.report.content import Block, Cell, Chart, Column, Figure, Rule, Series, Table, facts
from core.report.data_content import time_axis

_FEWEST_BLOCKS = 13
_MOST_YEARS = 2
_BAND = "Likely range (4 in 5)"


def sales_chart(catalogue: Catalogue, item: str, row: ItemPlan | None) -> Chart | None:
    """By week once there are too many days to tell apart. Plain history shows its mean."""
    history, number = catalogue.history, catalogue.rows[item]
    if history is None:
        return None
    (times, label, dated), sales = time_axis(history), history.demand[number]
    if not (catalogue.forecast and row):
        mean = Series("Mean", times, np.full(len(times), catalogue.profiles[number].mean), look=1)
        plain = (Series("Demand", times, sales, "bars"), mean)
        return Chart("Demand history", label, f"units per {history.period}", plain, dated=dated)

    outlook, window, first, periods = _ahead(catalogue, row)
    size = catalogue.forecast.grid.size
    size = size if len(times) > _FEWEST_BLOCKS * size else 1
    kept = len(times) // size * size
    blocks = sales[-kept:].reshape(-1, size)
    sums = np.where(np.isnan(blocks).all(axis=1), np.nan, np.nansum(blocks, axis=1))
    later = _times_ahead(catalogue, first + periods)
    expected, low, high = outlook.forecast(first, periods // size, size)
    series = (
        Series("Demand", times[-kept::size], sums, "bars"),
        Series(_BAND, later[first::size], high, "band", look=1, base=low),
        Series("Forecast", later[first::size], expected, look=1),
    )
    rules = (Rule("Today", "x", later.item(int(window.start))),) if window.start >= 1 else ()
    unit = f"units per {'week' if size > 1 else history.period}"
    return Chart("Demand and forecast", label, unit, series, rules=rules, dated=dated)


def forecast_blocks(catalogue: Catalogue, row: ItemPlan) -> list[Block]:
    """The item's sheet: the sum behind its level, the chart, and every period ahead."""
    words, chart = catalogue.words, sales_chart(catalogue, row.item, row)
    point = row.measures.reorder_point
    rows: list[tuple[str, Cell, str]] = [
        ("Forecast for lead time and review", Figure(row.forecast), "units"),
        ("Safety stock", Figure(row.safety_stock), "units"),
        ("Reorder point (s)", Figure(point, "exact") if point and point > 0 else None, "units"),
        ("Order-up-to level (S)", Figure(row.measures.order_up_to, "exact"), "units"),
        ("Ceiling", Figure(row.ceiling, "exact") if row.ceiling < math.inf else None, "units"),
    ]
    note = " ".join(filter(None, (remarks(row), catalogue.start.note)))
    assert chart
    return [facts(f"Item {row.item}: forecast", rows, words, note), chart, _table(catalogue, row)]


def remarks(row: ItemPlan) -> str:
    """All that is said of an item, the most pressing first."""
    return " ".join(filter(None, (row.hold and f"Hold: {row.hold}", row.why, *row.notes)))


def _table(catalogue: Catalogue, row: ItemPlan) -> Table:
    history = catalogue.history
    assert history
    outlook, _, first, periods = _ahead(catalogue, row)
    when = _times_ahead(catalogue, first + periods)[first:].tolist()
    if history.dates is not None:
        when = dates_ahead(history, first + periods)[first:].tolist()
    columns = (
        Column(history.period.capitalize(), "exact" if history.dates is None else "date"),
        *(Column(label, "number", "units") for label in ("Expected", "Low", "High")),
    )
    rows = list(zip(when, *outlook.forecast(first, periods, 1).tolist(), strict=True))
    note = "Demand lies between Low and High four times in five."
    return Table("The periods ahead", columns, rows, note)


def _ahead(catalogue: Catalogue, row: ItemPlan) -> tuple[Outlook, Window, int, int]:
    """The outlook, the plan's window, and the first and the number of periods to show."""
    assert catalogue.forecast
    grid, window = catalogue.forecast.grid, catalogue.window(row.terms, row.measures.review_period)
    outlook = catalogue.outlook(row.item, row.terms)
    today = int(window.start) // grid.size
    covered = math.ceil((window.length + max(window.life, 1)) / grid.size)
    first = today if today > _MOST_YEARS * grid.per_year else 0
    blocks = today - first + min(max(covered, _FEWEST_BLOCKS), _MOST_YEARS * grid.per_year)
    return outlook, window, first * grid.size, blocks * grid.size


def _times_ahead(catalogue: Catalogue, periods: int) -> Floats:
    history = catalogue.history
    assert history
    if history.dates is None:
        return np.arange(1.0, periods + 1) + len(history.demand.T)
    return dates_ahead(history, periods).astype(np.int64).astype(np.float64)
