"""What each policy would have done on the user's own history."""

from collections.abc import Sequence

import numpy as np

from core.evaluation.replay.decisions import POLICIES
from core.evaluation.replay.run import Outcome, Replay
from core.progress import Progress, counted, silent
from core.report.content import Chart, Column, Series, Spec, Table, percent, tabulate
from core.report.data_content import time_axis
from core.report.simulation_content import stock_areas
from core.wording import count_of

_Row = tuple[str, Outcome]
_LOOKS = {"recommended": 0, "current": 4, "normal": 2, "paper": 5}

# fmt: off
_SPECS: tuple[Spec[_Row], ...] = (
    Spec("Policy", "text", lambda r: POLICIES[r[0]]),
    Spec("Total cost", "number", lambda r: r[1].total_cost, "{currency}", "Over the whole replay."),
    Spec("Ordering", "number", lambda r: r[1].ordering_cost, "{currency}"),
    Spec("Holding", "number", lambda r: r[1].holding_cost, "{currency}"),
    Spec("Rent", "number", lambda r: r[1].overflow_cost, "{currency}"),
    Spec("Shortage", "number", lambda r: r[1].shortage_cost, "{currency}"),
    Spec("Fill rate delivered", "share", lambda r: r[1].fill_rate),
    Spec("Fill rate promised", "share", lambda r: r[1].promised_fill_rate, "",
         "Weighted by the units demanded. An item with no demand yet promises nothing."),
    Spec("Mean stock", "number", lambda r: r[1].on_hand, "units"),
    Spec("In rented space", "number", lambda r: r[1].over_storage, "units"),
)
# fmt: on


def caption(replay: Replay) -> str:
    history, period = replay.history, replay.words.period
    length = count_of(history.demand.shape[1] - replay.start, period)
    since = "" if history.dates is None else f", from {history.dates[replay.start]}"
    text = (
        f"The last {length}{since}, planned anew every {count_of(replay.interval, period)} from "
        f"earlier demand alone, with costs, lead times and cancellations as known today. "
        f"Recommended uses {replay.words.demand}."
    )
    if any(replay.terms[item].current_review is None for item in replay.with_current):
        text += (
            " Your current level is run at the recommended T, which may not suit it: give your "
            "current review period."
        )
    if any(terms.fill_rate for terms in replay.terms.values()):
        text += " With a fill-rate target shortage has no cost: compare the fill rates too."
    return text


def verdict(replay: Replay, items: Sequence[str]) -> str:
    """The recommendation against the cheapest of the others."""
    outcomes = replay.outcomes(items)
    ours = outcomes["recommended"]
    others = [name for name in outcomes if name in _LOOKS and name != "recommended"]
    name = min(others, key=lambda name: outcomes[name].total_cost)
    other = outcomes[name]
    if not other.total_cost or ours.fill_rate is None or other.fill_rate is None:
        return ""
    change = ours.total_cost / other.total_cost - 1
    text = (
        f"Recommended cost {abs(change):.0%} {'more' if change > 0 else 'less'} than the cheapest "
        f"other policy ({POLICIES[name].lower()}), and served {percent(ours.fill_rate)} from stock "
        f"against {percent(other.fill_rate)}."
    )
    counts, numbers = replay.played["recommended"].counts, [replay.numbers[item] for item in items]
    unserved = counts["unstocked"][numbers].sum() / counts["demand"][numbers].sum()
    if unserved >= 0.005:
        text += (
            f" {unserved:.0%} of the demand was for items planned at no stock, as those are that "
            "had not sold yet; for it nothing was promised."
        )
    return text


def outcome_table(replay: Replay, title: str, items: Sequence[str], note: str = "") -> Table:
    note = f"{verdict(replay, items)} {note}".strip()
    return tabulate(title, _SPECS, list(replay.outcomes(items).items()), replay.words, note)


def catalogue_tables(replay: Replay) -> list[Table]:
    """All items; and, if only some have a current level, those alone, to compare like with like."""
    items, some = list(replay.terms), replay.with_current
    tables = [
        outcome_table(replay, f"Replay of {count_of(len(items), 'item')}", items, caption(replay))
    ]
    if 0 < len(some) < len(items):
        tables.append(outcome_table(replay, f"The {len(some):,} with a current level", some))
    return tables


def items_table(replay: Replay, progress: Progress = silent) -> Table:
    names = [name for name in replay.played if name in _LOOKS]
    columns = [Column("Item")]
    for name in names:
        columns.append(Column(f"{POLICIES[name]}: cost", "number", replay.words.currency))
        columns.append(Column(f"{POLICIES[name]}: fill rate", "share"))
    rows = []
    for item in counted(list(replay.terms), "Listing", progress):
        outcomes = replay.outcomes([item])
        pairs = (
            (o.total_cost, o.fill_rate) if o else (None, None) for o in map(outcomes.get, names)
        )
        rows.append((item, *(cell for pair in pairs for cell in pair)))
    return Table("Replay by item", tuple(columns), rows)


def stock_chart(replay: Replay, items: Sequence[str]) -> Chart:
    """One item's net stock, or the stock on hand of several together."""
    times, label, dated = time_axis(replay.history)
    times, numbers = times[replay.start :], [replay.numbers[item] for item in items]
    series = []
    for name in replay.outcomes(items):
        stock = replay.played[name].net_stock[:, numbers]
        if name in _LOOKS:
            line = (stock if len(items) == 1 else stock.clip(0)).sum(axis=1, dtype=np.float64)
            series.append(Series(POLICIES[name], times, line, look=_LOOKS[name]))
    if len(items) > 1:
        title = f"Stock on hand of {len(items):,} items"
        return Chart(title, label, "units", tuple(series), dated=dated)
    spaces = replay.capacities[:, numbers[0]]
    capacity = float(spaces[0]) if (spaces == spaces[0]).all() else np.inf
    areas, rules = stock_areas(times, series[0].y, capacity)
    title = f"Stock of {items[0]}"
    return Chart(title, label, "units", (*areas, *series), rules=tuple(rules), dated=dated)
