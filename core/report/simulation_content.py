"""A simulated policy beside its prediction."""

import math
from collections.abc import Mapping

import numpy as np

from core.arrays import Floats
from core.evaluation.policy_run import PolicyRun
from core.model.models import POLICIES
from core.model.search.one_item import Solution
from core.model.simulation.estimates import Estimate
from core.project.words import Words
from core.report.content import Cell, Chart, Column, Figure, Kind, Rule, Series, Table, facts
from core.report.plan_content import MONEY
from core.wording import count_of, exact

_MEASURES: dict[str, tuple[str, str, Kind]] = {
    "total_cost": ("Total cost", MONEY, "number"),
    "fill_rate": ("Fill rate", "", "share"),
    "on_hand": ("Mean stock on hand", "units", "number"),
    "over_storage": ("In rented space", "units", "number"),
    "shortage_per_cycle": ("Units short", "per cycle", "number"),
    "stockout_probability": ("Stock-out risk", "per cycle", "share"),
    "orders_per_period": ("Orders", "per {step}", "number"),
    "paper_total_cost": ("Cost by the paper's accounting", MONEY, "number"),
}


def policy_table(solution: Solution, words: Words) -> Table:
    measures, implied = solution.measures, solution.implied_shortage_cost
    point, lot, saving = measures.reorder_point, measures.lot_size, solution.saving
    rows: list[tuple[str, Cell, str]] = [
        ("Policy", None if point is None else POLICIES[measures.policy].title, ""),
        ("Reorder point (s)", None if point is None else Figure(point, "exact"), "units"),
        ("Lot size (Q)", lot and Figure(lot, "exact"), "units"),
        ("Order-up-to level (S)", None if lot else Figure(measures.order_up_to, "exact"), "units"),
        ("Order every (T)", Figure(measures.review_period, "exact"), "{step}s"),
        *(
            (label, Figure(getattr(measures, key), kind), unit)
            for key, (label, unit, kind) in _MEASURES.items()
            if hasattr(measures, key)
        ),
        ("Implied shortage cost", None if implied is None else Figure(implied), "per unit"),
        ("Saving against order-up-to", None if saving is None else Figure(saving), MONEY),
    ]
    return facts("Policy", rows, words)


def run_table(tried: PolicyRun, words: Words) -> Table:
    runs: dict[str, Mapping[str, Estimate]] = {"Simulated": tried.estimates}
    if tried.in_packs:
        runs["Simulated in packs"] = tried.in_packs
    columns = [Column("Measure"), Column("Unit"), Column("Predicted", "number")]
    for name in runs:
        columns += [Column(name, "number"), Column("± (95%)", "number")]
    columns.append(Column("Prediction is"))
    rows = []
    for key, (label, unit, kind) in _MEASURES.items():
        predicted: float | None = getattr(tried.predicted, key, None)
        if predicted is None and (tried.lost or tried.predicted.reorder_point is not None):
            continue  # the paper has no accounting for these
        digits = _decimals(tried.estimates[key].half_width * (100 if kind == "share" else 1))
        row: list[Cell] = [
            label,
            words.unit(unit),
            None if predicted is None else Figure(predicted, kind, digits),
        ]
        for run in runs.values():
            row += [Figure(run[key].value, kind, digits), Figure(run[key].half_width, kind, digits)]
        rows.append((*row, "" if predicted is None else _verdict(predicted, tried.estimates[key])))
    policy = tried.predicted
    numbers = (
        f"Q = {exact(policy.lot_size)}" if policy.lot_size else f"S = {exact(policy.order_up_to)}"
    )
    if policy.reorder_point is not None:
        numbers = f"s = {exact(policy.reorder_point)}, {numbers}"
    note = (
        f"{numbers}, T = {policy.review_period}, on {words.demand}"
        f"{', with lost sales' * tried.lost}; "
        f"{count_of(tried.periods, words.step)}, seed {tried.seed}. Predictions are the exact "
        "model's. About one in twenty falls outside its interval by chance."
    )
    return Table("Simulation beside prediction", tuple(columns), rows, note)


def _decimals(half_width: float) -> int:
    """Enough to show two digits of an interval."""
    return min(max(1 - math.floor(math.log10(half_width)), 1), 6) if half_width > 1e-9 else 2


def _verdict(predicted: float, estimate: Estimate) -> str:
    slack = 1e-7 * max(abs(predicted), 1)
    inside = abs(predicted - estimate.value) <= estimate.half_width + slack
    return "within the interval" if inside else "outside the interval"


def stock_areas(times: Floats, net: Floats, capacity: float) -> tuple[list[Series], list[Rule]]:
    """Shading for stock in rented space and for backlog, and the line of own space."""
    areas, rules = [Series("Backlog", times, np.minimum(net, 0), "area", look=3)], []
    if math.isfinite(capacity) and capacity <= 2 * net.max(initial=0):
        areas.append(
            Series("Rented", times, np.maximum(net, capacity), "area", look=1, base=capacity)
        )
        rules.append(Rule("Own space (W)", "y", capacity))
    return areas, rules


def path_chart(tried: PolicyRun, words: Words) -> Chart:
    times = np.arange(1.0, len(tried.path) + 1)
    areas, rules = stock_areas(times, tried.path, tried.problem.capacity)
    title = "Stock over a stretch of the run" + (", in packs" if tried.in_packs else "")
    series = (*areas, Series("Stock", times, tried.path))
    return Chart(title, words.step.capitalize(), "units", series, rules=tuple(rules))
