"""The models against each other and against simulation."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.evaluation.comparison import (
    Comparison,
    Estimates,
    ReviewCurve,
    cost_gap,
    simulated_cost,
)
from core.evaluation.paper_study import StudyCell
from core.evaluation.standing import Standing
from core.model.exact import Exact
from core.model.models import MODELS, POLICIES
from core.model.problem import Measures
from core.model.search.one_item import Solution
from core.project.words import Words
from core.report.comparison_verdicts import levels_verdict, policies_verdict, reviews_verdict
from core.report.content import (
    Cell,
    Chart,
    Column,
    Rule,
    Series,
    Spec,
    Table,
    floats,
    rounded,
    tabulate,
)
from core.report.plan_content import MONEY
from core.report.verdicts import Drawn, every, policy_phrase, unless_flat, verdict
from core.wording import exact

Simulated = Mapping[float, Estimates]

_Line = tuple[str, Measures]
"""A model's or a policy's name, or none for the plan, and what it would really do."""

_PLAN = "The plan"
_WHOSE = {"pb": "Paper's period-based (PB)", "mb": "Textbook's mean-based (MB)"}
_LEVEL = "Order up to (S), units"
_SIMULATED_LOOK = len(MODELS)
_ERROR_HELP = (
    "Predicted cost against simulated: the paper's ΔTC. Below zero, the model predicts too little."
)
_CHANCE_HELP = "An error smaller than this may be the simulation's chance."


def model_table(
    standing: Standing, comparison: Comparison, simulated: Simulated | None, words: Words
) -> Table:
    """The simulation's columns are there, though empty, while it runs."""
    runs = {
        view.model.name: simulated_cost(view.model, simulated[view.predicted.order_up_to])
        for view in comparison.views
        if simulated
    }
    gaps = {name: cost_gap(comparison.chosen[name].total_cost, run) for name, run in runs.items()}
    # fmt: off
    checks: list[Spec[_Line]] = [
        Spec("Simulated", "number", lambda m: runs[m[0]].value if m[0] in runs else None, MONEY,
             "Counted as that model counts. All but the exact one pay for an order at every "
             "review, and for all backlog each time."),
        Spec("Error", "share", lambda m: gaps[m[0]].value if m[0] in gaps else None,
             "of prediction", _ERROR_HELP),
        Spec("Chance", "share", lambda m: gaps[m[0]].half_width if m[0] in gaps else None,
             "± (95%)", _CHANCE_HELP),
    ]
    # fmt: on
    table = _against_plan("Each model's best level", standing, comparison.chosen, checks, words)
    return replace(table, note=levels_verdict(standing, comparison, words))


def review_table(standing: Standing, curves: Sequence[ReviewCurve], words: Words) -> Table:
    chosen = {curve.model.name: curve.best for curve in curves}
    table = _against_plan("Each model's best interval and level", standing, chosen, [], words)
    return replace(table, note=reviews_verdict(standing, curves, words))


def _against_plan(
    title: str,
    standing: Standing,
    chosen: Mapping[str, Measures],
    more: Sequence[Spec[_Line]],
    words: Words,
) -> Table:
    """The plan stands first, and shares its row with the exact model where the two agree."""
    lines = list(standing.real.items())
    names = {name: model.title for name, model in MODELS.items()} | _WHOSE
    if standing.is_plan(standing.real[Exact.name]):
        names[Exact.name] = f"{_PLAN} (exact model)"
    else:
        lines.insert(0, ("", standing.plan))
        policy = f" ({POLICIES[standing.plan.policy].title.lower()})"
        names[""] = _PLAN + policy * standing.plan.has_minimum
    # fmt: off
    specs: list[Spec[_Line]] = [
        Spec("Model", "text", lambda m: names[m[0]]),
        Spec("Every (T)", "exact", lambda m: m[1].review_period, "{step}s"),
        Spec("Up to (S)", "exact", lambda m: m[1].order_up_to, "units"),
        *_outcome_specs(standing),
        Spec("Predicted", "number", lambda m: chosen[m[0]].total_cost if m[0] else None, MONEY,
             "What the model itself says that it will cost."),
        *more,
    ]
    # fmt: on
    return replace(tabulate(title, specs, lines, words), strong=frozenset({0}))


def _outcome_specs(standing: Standing) -> list[Spec[_Line]]:
    # fmt: off
    return [
        Spec("Served", "share", lambda m: m[1].fill_rate, "from stock", "The fill rate."),
        Spec("Real cost", "number", lambda m: m[1].total_cost, MONEY,
             "What ordering this way would cost, worked out exactly."),
        Spec("Extra cost", "share", lambda m: standing.excess(m[1]), "over the plan",
             "Empty where costs leave shortage out and one of the two misses the target."),
    ]
    # fmt: on


def policy_table(standing: Standing, solutions: Mapping[str, Solution], words: Words) -> Table:
    """The policies side by side, each at its best."""
    plan = standing.plan
    policies = {name: found.measures for name, found in solutions.items()} | {plan.policy: plan}
    names = {
        name: POLICIES[name].title + " (the plan)" * (name == plan.policy) for name in policies
    }
    specs: tuple[Spec[_Line], ...] = (
        Spec("Policy", "text", lambda p: names[p[0]]),
        *_outcome_specs(standing),
        Spec("Mean stock", "number", lambda p: p[1].on_hand, "units"),
        Spec("In rented space", "number", lambda p: p[1].over_storage, "units"),
        Spec("Orders", "number", lambda p: p[1].orders_per_period, "per {step}"),
        Spec("Rule", "prose", lambda p: policy_phrase(p[1], words).capitalize()),
    )
    note = policies_verdict(standing, policies, words)
    table = tabulate("Each policy at its best", specs, list(policies.items()), words, note)
    return replace(table, strong=frozenset({list(policies).index(plan.policy)}))


def level_charts(
    standing: Standing, comparison: Comparison, simulated: Simulated | None, words: Words
) -> list[Drawn]:
    """On hand, over-storage and total cost against S: the paper's Figs. 4 to 7."""
    capacity, plan, (low, high) = comparison.problem.capacity, standing.plan, comparison.level_range
    rules = [Rule("Own space", "x", capacity)] if capacity <= comparison.levels[-1] else []
    on_these_curves = plan.review_period == comparison.review and not plan.has_minimum
    if on_these_curves and plan.order_up_to <= comparison.levels[-1]:
        rules.append(Rule("Plan", "x", plan.order_up_to))
        low, high = min(low, plan.order_up_to), max(high, plan.order_up_to)

    def chart(title: str, unit: str, measure: str, runs: Mapping[str, str]) -> Chart:
        series = []
        for look, view in enumerate(comparison.views):
            best = view.predicted
            point = (floats([best.order_up_to]), floats([getattr(best, measure)]))
            series.append(
                Series(view.model.title, comparison.levels, getattr(view, measure), look=look)
            )
            series.append(Series("", *point, "points", look))
        for look, (name, key) in enumerate(runs.items() if simulated else (), _SIMULATED_LOOK):
            assert simulated
            values = floats(run[key].value for run in simulated.values())
            errors = floats(run[key].half_width for run in simulated.values())
            series.append(
                Series(name, floats(simulated), values, shape="points", look=look, error=errors)
            )
        return Chart(title, _LEVEL, unit, tuple(series), rules=tuple(rules), x_range=(low, high))

    both = {"Simulated": "total_cost", "Simulated, as the paper counts": "paper_total_cost"}
    cost = "Total cost" if comparison.problem.fill_rate is None else "Cost without shortage"
    fits = "is unlimited" if math.isinf(capacity) else "holds all of these levels"
    rented = chart("Over-storage (rented)", "units", "over_storage", {"Simulated": "over_storage"})
    return [
        chart("Stock on hand", "units", "on_hand", {"Simulated": "on_hand"}),
        unless_flat(rented, f"No chart of over-storage: own space {fits}."),
        chart(cost, words.unit(MONEY), "total_cost", both),
    ]


def review_chart(standing: Standing, curves: Sequence[ReviewCurve], words: Words) -> Drawn:
    plan = standing.plan
    series = tuple(
        Series(curve.model.title, floats(curve.reviews), curve.costs, "marked line", look=look)
        for look, curve in enumerate(curves)
    )
    chart = Chart(
        "The least cost that each model predicts",
        words.unit("Order every (T), {step}s"),
        words.unit(MONEY),
        series,
        rules=() if plan.has_minimum else (Rule("Plan", "x", plan.review_period),),
    )
    return unless_flat(chart, "No chart: it costs the same however often you order.")


def cycle_rows(plan: Measures, comparison: Comparison, words: Words) -> Table:
    """The table of the paper's section 4.4.1."""
    cycle, period = comparison.cycle, words.step
    columns = (
        Column(f"{period.capitalize()} after a delivery", "exact"),
        Column(f"Share of all {period}s", "share"),
        Column("On hand", "number", "units"),
        Column("In rented space", "number", "units"),
    )
    title = f"{period.capitalize()} by {period}"
    when = every(comparison.review, words)
    if cycle is None:
        why = f"Deliveries vary too much for this table when ordering {when}."
        return Table(title, columns, [], verdict(why, ["Try a longer interval."]))
    lines = zip(
        cycle.shares.tolist(), cycle.on_hand.tolist(), cycle.over_storage.tolist(), strict=True
    )
    rows: list[tuple[Cell, ...]] = [(day, *line) for day, line in enumerate(lines, 1)]
    on_hand, over = float(cycle.shares @ cycle.on_hand), float(cycle.shares @ cycle.over_storage)
    level = comparison.cycle_level
    planned = (plan.order_up_to, plan.review_period, False) == (
        level,
        comparison.review,
        plan.has_minimum,
    )
    note = verdict(
        f"Ordering up to {exact(level)} {when} keeps {rounded(on_hand)} on hand on average"
        + (f", {rounded(over)} of them in rented space." if over >= 0.005 else "."),
        [
            f"This is how the paper's period-based model follows the stock, {title.lower()}.",
            "" if planned else f"It is not the plan, which is to {policy_phrase(plan, words)}.",
        ],
    )
    rows.append(("Weighted mean", 1.0, on_hand, over))
    return Table(title, columns, rows, note, strong=frozenset({len(rows) - 1}))


def study_table(cells: Sequence[StudyCell], comparison: Comparison, words: Words) -> Table:
    """Laid out as the paper's Tables 4 and 5. Without a limit to own space, one rent will do."""
    names, limited = list(reversed(MODELS)), math.isfinite(comparison.problem.capacity)
    columns = [Column("Every (T)", "exact", f"{words.step}s")]
    columns += [Column("Rent", "exact", "times holding")] * limited
    for name in names:
        label = MODELS[name].title.partition(" (")[0]
        columns.append(Column(label, "exact", "best level"))
        columns.append(Column(label, "share", "cost error", _ERROR_HELP))
    columns.append(Column("Chance", "share", "± (95%)", _CHANCE_HELP))
    groups: dict[tuple[int, ...], dict[str, StudyCell]] = {}
    for cell in cells:
        key = (cell.review, cell.ratio) if limited else (cell.review,)
        groups.setdefault(key, {})[cell.model] = cell
    rows = [
        (
            *key,
            *(
                value
                for name in names
                for value in (group[name].order_up_to, group[name].gap.value)
            ),
            max(cell.gap.half_width for cell in group.values()),
        )
        for key, group in groups.items()
    ]
    worst = {name: max(abs(group[name].gap.value) for group in groups.values()) for name in names}
    chance = max(cell.gap.half_width for cell in cells)
    headline = (
        f"The mean-based model misjudges its cost by up to {worst['mb']:.1%}, the period-based by "
        f"{worst['pb']:.1%} and the exact by {worst[Exact.name]:.1%}."
    )
    if max(worst.values()) <= chance:
        headline = "No model's predicted cost is clearly off the simulated one."
    note = verdict(
        headline,
        [
            f"Up to {chance:.1%} may be the simulation's chance." if chance >= 0.0005 else "",
            "These are trials, not the plan.",
            "" if limited else "Own space is unlimited, so the rent changes nothing.",
        ],
    )
    return Table("At other rents and intervals", tuple(columns), rows, note)
