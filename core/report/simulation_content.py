"""A simulated policy beside its prediction."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.evaluation.policy_run import PolicyRun
from core.evaluation.standing import same_policy, same_service
from core.model.models import POLICIES
from core.model.problem import Measures
from core.model.search.one_item import Solution
from core.model.simulation.estimates import Estimate
from core.project.words import Words
from core.report.content import (
    Cell,
    Chart,
    Column,
    Figure,
    Kind,
    Rule,
    Series,
    Table,
    facts,
    percent,
)
from core.report.plan_content import MONEY
from core.report.verdicts import (
    SAME,
    Drawn,
    money_a_period,
    more_or_less,
    policy_phrase,
    units,
    unless_flat,
    verdict,
)
from core.wording import count_of

_NEARLY, _NEAR_MARGINS = 0.02, 1.5
_AGREES_HELP = "Yes: the prediction is within the margin. Nearly: it is outside, but close."
_MARGIN_HELP = "The margin that chance leaves in the figure to the left."
_MEASURES: dict[str, tuple[str, str, Kind]] = {
    "total_cost": ("Total cost", MONEY, "number"),
    "fill_rate": ("Fill rate", "from stock", "share"),
    "on_hand": ("Mean stock on hand", "units", "number"),
    "over_storage": ("In rented space", "units", "number"),
    "shortage_per_cycle": ("Units short", "per cycle", "number"),
    "stockout_probability": ("Stock-out risk", "per cycle", "share"),
    "orders_per_period": ("Orders", "per {step}", "number"),
    "paper_total_cost": ("Cost as the paper counts", MONEY, "number"),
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


def run_verdict(tried: PolicyRun, plan: Measures | None, words: Words) -> str:
    """Service and stock first, as in the replay. `plan` is what the run is set against."""
    policy, run = tried.predicted, tried.in_packs or tried.estimates
    trial = plan is not None and not same_policy(policy, plan)
    name = "Your trial" if trial else "This policy" if plan is None else "The plan"
    cost = money_a_period(run["total_cost"].value, words)
    headline = (
        f"{name} ({policy_phrase(policy, words)}) served {percent(run['fill_rate'].value)} from "
        f"stock, held {units(run['on_hand'].value)} on average and cost {cost}."
    )
    details = [_agreement(tried)]
    if plan and trial:
        details.append(
            f"The plan ({policy_phrase(plan, words)}) expects {percent(plan.fill_rate)}, "
            f"{units(plan.on_hand)} and {money_a_period(plan.total_cost, words)}."
        )
    elif plan and plan.total_cost and abs(policy.total_cost / plan.total_cost - 1) > SAME:
        cost = money_a_period(plan.total_cost, words)
        details.append(f"The plan's own figure, {cost}, comes from a rougher calculation.")
    if tried.problem.fill_rate is not None:
        details.append("With a service target, costs leave shortage out.")
    return verdict(headline, details)


def _agreement(tried: PolicyRun) -> str:
    predicted, run = tried.predicted, tried.estimates
    cost, service = (_agrees(tried, key) for key in ("total_cost", "fill_rate"))
    packs = "That is in whole packs. Without them, the" if tried.in_packs else "The"
    if "no" not in (cost, service):
        return f"{packs} run on random demand bears out the prediction."
    gap = f"served {run['fill_rate'].value:.2%} against {predicted.fill_rate:.2%} predicted"
    if cost == "no" and predicted.total_cost:
        change = run["total_cost"].value / predicted.total_cost - 1
        gap = f"cost {more_or_less(change)} than predicted"
    return f"{packs} run {gap}. That is more than chance explains."


def _agrees(tried: PolicyRun, key: str) -> str:
    """A long run's margin is so narrow that a miss need not matter."""
    predicted, estimate = getattr(tried.predicted, key), tried.estimates[key]
    gap = abs(predicted - estimate.value)
    if gap <= estimate.half_width + 1e-7 * max(abs(predicted), 1):
        return "yes"
    close = gap <= _NEARLY * abs(predicted)
    if key == "fill_rate":
        close = same_service(predicted, estimate.value)
    return "nearly" if close or gap <= _NEAR_MARGINS * estimate.half_width else "no"


def run_table(tried: PolicyRun, words: Words, plan: Measures | None = None) -> Table:
    runs: dict[str, Mapping[str, Estimate]] = {"Simulated": tried.estimates}
    if tried.in_packs:
        runs["In packs"] = tried.in_packs
    columns = [Column("Measure"), Column("Unit"), Column("Predicted", "number")]
    for name in runs:
        columns += [Column(name, "number"), Column("± (95%)", "number", help=_MARGIN_HELP)]
    columns.append(Column("Agrees", help=_AGREES_HELP))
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
        rows.append((*row, "" if predicted is None else _agrees(tried, key)))
    note = run_verdict(tried, plan, words)
    return Table("Simulation beside prediction", tuple(columns), rows, note)


def with_run_details(table: Table, tried: PolicyRun, words: Words) -> Table:
    """For paper and the console, which have no fields to show how the run can be repeated."""
    details = (
        f"Run on {words.demand}{', with lost sales,' * tried.lost} for "
        f"{count_of(tried.periods, words.step)}, seed {tried.seed}."
    )
    return replace(table, note=f"{table.note} {details}")


def _decimals(half_width: float) -> int:
    """Enough to show two digits of an interval."""
    return min(max(1 - math.floor(math.log10(half_width)), 1), 6) if half_width > 1e-9 else 2


def stock_areas(times: Floats, net: Floats, capacity: float) -> tuple[list[Series], list[Rule]]:
    """Shading for stock in rented space and for backlog, and the line of own space."""
    areas, rules = [], []
    if (net < 0).any():
        areas.append(Series("Owed to customers", times, np.minimum(net, 0), "area", look=3))
    if math.isfinite(capacity) and capacity <= 2 * net.max(initial=0):
        rules.append(Rule("Own space", "y", capacity))
    if (net > capacity).any():
        above = np.maximum(net, capacity)
        areas.append(Series("In rented space", times, above, "area", look=1, base=capacity))
    return areas, rules


def path_chart(tried: PolicyRun, words: Words) -> Drawn:
    times = np.arange(1.0, len(tried.path) + 1)
    areas, rules = stock_areas(times, tried.path, tried.problem.capacity)
    title = "Stock over a stretch of the run" + (", in packs" if tried.in_packs else "")
    series = (*areas, Series("Stock", times, tried.path))
    chart = Chart(title, words.step.capitalize(), "units", series, rules=tuple(rules))
    steady = units(float(tried.path[0]))
    return unless_flat(chart, f"No chart: stock stood at {steady} in every {words.step} drawn.")
