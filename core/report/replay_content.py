"""What each policy would have done on the user's own history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.evaluation.replay.decisions import POLICIES
from core.evaluation.replay.run import Outcome, Replay
from core.evaluation.standing import same_service
from core.progress import Progress, counted, silent
from core.report.content import Chart, Column, Series, Spec, Table, percent, tabulate
from core.report.data_content import time_axis
from core.report.simulation_content import stock_areas
from core.report.verdicts import SAME, Drawn, more_or_less, units, unless_flat, verdict
from core.wording import count_of

_Row = tuple[str, Outcome]
_LOOKS = {"recommended": 0, "current": 4, "normal": 2, "paper": 5}
_BROKEN_PROMISE = 0.01
_NAMED = {
    "current": "your current level",
    "normal": "the textbook formula",
    "paper": "the paper's model",
}


def _specs(replay: Replay, items: Sequence[str]) -> list[Spec[_Row]]:
    """Service and stock come before cost, which means little without them."""
    priced = any(replay.terms[item].fill_rate is None for item in items)
    # fmt: off
    return [
        Spec("Policy", "text", lambda r: POLICIES[r[0]]),
        Spec("Served", "share", lambda r: r[1].fill_rate, "from stock", "The fill rate."),
        Spec("Promised", "share", lambda r: r[1].promised_fill_rate, "from stock",
             "Weighted by the units demanded. An item with no demand yet promises nothing."),
        Spec("Mean stock", "number", lambda r: r[1].on_hand, "units"),
        Spec("Rented", "number", lambda r: r[1].over_storage, "units", "Of the mean stock."),
        Spec("Total cost" if priced else "Cost without shortage", "number",
             lambda r: r[1].total_cost, "{currency}", "Over the whole replay."),
        Spec("Ordering", "number", lambda r: r[1].ordering_cost, "{currency}"),
        Spec("Holding", "number", lambda r: r[1].holding_cost, "{currency}"),
        Spec("Rent", "number", lambda r: r[1].overflow_cost, "{currency}"),
        Spec("Shortage", "number", lambda r: r[1].shortage_cost if priced else None, "{currency}",
             optional=True),
    ]
    # fmt: on


def caption(replay: Replay) -> str:
    history, period = replay.history, replay.words.period
    length = count_of(history.demand.shape[1] - replay.start, period)
    interval = count_of(replay.interval, period).removeprefix("1 ")
    since = "" if history.dates is None else f", from {history.dates[replay.start]}"
    text = (
        f"The last {length}{since}, planned anew every {interval} from "
        "earlier sales alone, with today's costs and delivery times."
    )
    if any(replay.terms[item].current_review is None for item in replay.with_current):
        text += (
            " Your current level is ordered as often as the plan's, which may not suit it: give "
            "your current review period."
        )
    return text


def replay_verdict(replay: Replay, items: Sequence[str]) -> str:
    """The plan against what the user does now, or else against the textbook."""
    outcomes = replay.outcomes(items)
    name = "current" if "current" in outcomes else "normal"
    ours, other = outcomes["recommended"], outcomes[name]
    if ours.fill_rate is None or other.fill_rate is None:
        return "Nothing was sold in the time replayed, so there is no service to compare."
    headline = (
        f"The plan would have served {percent(ours.fill_rate)} from stock, holding "
        f"{units(ours.on_hand)} on average; {_NAMED[name]}, {percent(other.fill_rate)} with "
        f"{units(other.on_hand)}."
    )
    priced = all(replay.terms[item].fill_rate is None for item in items)
    details = [_costs(outcomes, priced)]
    if (promised := ours.promised_fill_rate or 0) > ours.fill_rate + _BROKEN_PROMISE:
        details.insert(0, f"The plan had promised {percent(promised)}.")
    counts, numbers = replay.played["recommended"].counts, [replay.numbers[item] for item in items]
    unserved = counts["unstocked"][numbers].sum() / counts["demand"][numbers].sum()
    if unserved >= 0.005:
        details.append(f"{unserved:.0%} of demand was for items not stocked, or not yet selling.")
    return verdict(headline, details)


def _costs(outcomes: Mapping[str, Outcome], priced: bool) -> str:
    """Unless shortage is `priced`, serving less is always cheaper: only equal service compares."""
    ours, parts = outcomes["recommended"], []
    for name, named in _NAMED.items():
        other = outcomes.get(name)
        if not (other and other.total_cost):
            continue
        if priced or same_service(ours.fill_rate or 0, other.fill_rate or 0):
            change = ours.total_cost / other.total_cost - 1
            size = "about the same as" if abs(change) < SAME else f"{more_or_less(change)} than"
            parts.append(f"{size} {named}")
    if parts:
        listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
        basis = "Counting shortage" if priced else "At about the same service"
        return f"{basis}, it cost {listed}."
    return "" if priced else "Costs are not compared: they leave shortage out, and service differs."


def outcome_table(replay: Replay, title: str, items: Sequence[str], note: str = "") -> Table:
    note = f"{replay_verdict(replay, items)} {note}".strip()
    rows = list(replay.outcomes(items).items())
    table = tabulate(title, _specs(replay, items), rows, replay.words, note)
    return replace(table, strong=frozenset({0}))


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
    priced = any(terms.fill_rate is None for terms in replay.terms.values())
    cost = "cost" if priced else "cost without shortage"
    for name in names:
        columns.append(Column(f"{POLICIES[name]}: served", "share"))
        columns.append(Column(f"{POLICIES[name]}: mean stock", "number", "units"))
        columns.append(Column(f"{POLICIES[name]}: {cost}", "number", replay.words.currency))
    rows = []
    for item in counted(list(replay.terms), "Listing", progress):
        outcomes = replay.outcomes([item])
        groups = (
            (o.fill_rate, o.on_hand, o.total_cost) if o else (None, None, None)
            for o in map(outcomes.get, names)
        )
        rows.append((item, *(cell for group in groups for cell in group)))
    return Table("Replay by item", tuple(columns), rows)


def stock_chart(replay: Replay, items: Sequence[str]) -> Drawn:
    return unless_flat(_stock_chart(replay, items), "No chart: the stock did not move.")


def _stock_chart(replay: Replay, items: Sequence[str]) -> Chart:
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
