"""The models against each other and against simulation."""

import math
from collections.abc import Mapping, Sequence

from core.evaluation.comparison import (
    Comparison,
    Estimates,
    ModelView,
    ReviewCurve,
    cost_gap,
    simulated_cost,
)
from core.evaluation.paper_study import StudyCell
from core.model.models import MODELS, POLICIES
from core.model.problem import Measures
from core.model.search.one_item import Solution
from core.planning.item_plan import ItemPlan
from core.project.words import Words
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
from core.report.plan_content import COST_AXIS, MONEY, rule_sentence
from core.wording import count_of, exact

Simulated = Mapping[float, Estimates]

_LEVEL = "Order-up-to level (S), units"
_SIMULATED_LOOK = len(MODELS)
_GAP_HELP = "Predicted over simulated cost, less 1. Negative: the model predicts too little."


def caption(comparison: Comparison, words: Words) -> str:
    """Says what is compared, and where the paper's assumptions fail."""
    problem = comparison.problem
    parts = [
        f"All models and the simulation use {words.demand}, ordering every "
        f"{count_of(comparison.review, words.step)}."
    ]
    if comparison.review <= problem.lead_time.longest:
        parts.append("The paper's assumption does not hold: T is not above the longest lead time.")
    if comparison.beyond_paper:
        parts.append("The models cover only order-up-to with backlog, unlike this item's plan.")
    if math.isinf(problem.capacity):
        parts.append("Own space is unlimited, so nothing is rented.")
    if len(problem.demand.weights) > 1:
        parts.append("The plan's ceiling on S is left out.")
    if problem.fill_rate is not None:
        parts.append("Each model aims at the fill-rate target, and costs leave shortage out.")
    parts += [
        f"The {view.model.label} formula gives negative stock on hand."
        for view in comparison.views
        if view.predicted.on_hand < 0
    ]
    return " ".join(parts)


def model_table(comparison: Comparison, simulated: Simulated | None, words: Words) -> Table:
    least = comparison.views[0].true.total_cost
    # fmt: off
    specs: list[Spec[ModelView]] = [
        Spec("Model", "text", lambda v: v.model.label),
        Spec("Best S", "exact", lambda v: v.predicted.order_up_to, "units"),
        Spec("Predicted cost", "number", lambda v: v.predicted.total_cost, MONEY,
             "What the model says its S will cost."),
        Spec("True cost", "number", lambda v: v.true.total_cost, MONEY,
             "What following that S really costs, by the exact model."),
        Spec("Above the best", "share", lambda v: v.true.total_cost / least - 1 if least else None),
        Spec("True fill rate", "share", lambda v: v.true.fill_rate),
    ]
    # fmt: on
    if simulated:
        runs = {
            view: simulated_cost(view.model, simulated[view.predicted.order_up_to])
            for view in comparison.views
        }
        gaps = {view: cost_gap(view.predicted.total_cost, run) for view, run in runs.items()}
        accounting = "PB, EMB and MB count an order at every review, and all backlog each time."
        specs += [
            Spec(
                "Simulated, counted its way", "number", lambda v: runs[v].value, MONEY, accounting
            ),
            Spec("ΔTC", "share", lambda v: gaps[v].value, "", _GAP_HELP),
            Spec("± (95%)", "share", lambda v: gaps[v].half_width, "", "The interval of ΔTC."),
        ]
    return tabulate(
        "Each model's best level", specs, comparison.views, words, caption(comparison, words)
    )


def policy_table(policies: Mapping[str, Solution], row: ItemPlan, words: Words) -> Table:
    """The policies side by side, each at its best."""
    least = min(found.measures.total_cost for found in policies.values())
    # fmt: off
    specs: tuple[Spec[tuple[str, Measures]], ...] = (
        Spec("Policy", "text", lambda p: POLICIES[p[0]].title),
        Spec("Total cost", "number", lambda p: p[1].total_cost, MONEY),
        Spec("Above the best", "share", lambda p: p[1].total_cost / least - 1 if least else None),
        Spec("Fill rate", "share", lambda p: p[1].fill_rate),
        Spec("Mean stock", "number", lambda p: p[1].on_hand, "units"),
        Spec("In rented space", "number", lambda p: p[1].over_storage, "units"),
        Spec("Orders", "number", lambda p: p[1].orders_per_period, "per {step}"),
        Spec("Rule", "prose", lambda p: rule_sentence(p[1], row.terms, words)),
    )
    # fmt: on
    note = f"The plan follows {row.measures.policy}."
    if row.terms.least_order:
        note += (
            " Order-up-to is priced in any quantity, and the others in quantities that are sold."
        )
    rows = [(name, found.measures) for name, found in policies.items()]
    return tabulate("Each policy at its best", specs, rows, words, note)


def level_charts(comparison: Comparison, simulated: Simulated | None, words: Words) -> list[Chart]:
    """On hand, over-storage and total cost against S: the paper's Figs. 4 to 7."""
    capacity = comparison.problem.capacity
    rules = (Rule("W", "x", capacity),) if capacity <= comparison.levels[-1] else ()

    def chart(title: str, unit: str, measure: str, runs: Mapping[str, str]) -> Chart:
        series = []
        for look, view in enumerate(comparison.views):
            best = view.predicted
            point = (floats([best.order_up_to]), floats([getattr(best, measure)]))
            series.append(
                Series(view.model.label, comparison.levels, getattr(view, measure), look=look)
            )
            series.append(Series("", *point, "points", look))
        for look, (name, key) in enumerate(runs.items() if simulated else (), _SIMULATED_LOOK):
            assert simulated
            values = floats(run[key].value for run in simulated.values())
            errors = floats(run[key].half_width for run in simulated.values())
            series.append(
                Series(name, floats(simulated), values, shape="points", look=look, error=errors)
            )
        return Chart(
            title, _LEVEL, unit, tuple(series), rules=rules, x_range=comparison.level_range
        )

    both = {"Simulated": "total_cost", "Simulated, paper's accounting": "paper_total_cost"}
    return [
        chart("Expected stock on hand", "units", "on_hand", {"Simulated": "on_hand"}),
        chart("Expected over-storage", "units", "over_storage", {"Simulated": "over_storage"}),
        chart("Total cost", words.unit(COST_AXIS), "total_cost", both),
    ]


def review_chart(curves: Sequence[ReviewCurve], words: Words) -> Chart:
    series = tuple(
        Series(curve.model.label, floats(curve.reviews), curve.costs, "marked line", look=look)
        for look, curve in enumerate(curves)
    )
    x_label = words.unit("Order every (T), {step}s")
    return Chart(
        "Least predicted cost at each review period", x_label, words.unit(COST_AXIS), series
    )


def review_table(curves: Sequence[ReviewCurve], words: Words) -> Table:
    specs: tuple[Spec[ReviewCurve], ...] = (
        Spec("Model", "text", lambda c: c.model.label),
        Spec("Best T", "exact", lambda c: c.best.review_period, "{step}s"),
        Spec("Best S", "exact", lambda c: c.best.order_up_to, "units"),
        Spec("Predicted cost", "number", lambda c: c.best.total_cost, MONEY),
        Spec("True cost", "number", lambda c: c.true_cost, MONEY),
    )
    return tabulate("Each model's best policy over all review periods", specs, curves, words)


def cycle_rows(comparison: Comparison, words: Words) -> Table:
    """The table of the paper's section 4.4.1."""
    cycle, period = comparison.cycle, words.step
    columns = (
        Column(f"{period.capitalize()} after a delivery", "exact"),
        Column(f"Share of all {period}s", "share"),
        Column("On hand", "number", "units"),
        Column("In rented space", "number", "units"),
    )
    title = f"{period.capitalize()} by {period}"
    if cycle is None:
        return Table(title, columns, [], "Lead times differ too much for this table at this T.")
    lines = zip(
        cycle.shares.tolist(), cycle.on_hand.tolist(), cycle.over_storage.tolist(), strict=True
    )
    rows: list[tuple[Cell, ...]] = [(day, *line) for day, line in enumerate(lines, 1)]
    on_hand, over = float(cycle.shares @ cycle.on_hand), float(cycle.shares @ cycle.over_storage)
    note = (
        f"S = {exact(comparison.cycle_level)}, T = {comparison.review}. The weighted mean, "
        f"{rounded(on_hand)}, is the period-based model's stock on hand."
    )
    rows.append(("Weighted mean", 1.0, on_hand, over))
    return Table(title, columns, rows, note, strong=frozenset({len(rows) - 1}))


def study_table(cells: Sequence[StudyCell], comparison: Comparison, words: Words) -> Table:
    """Laid out as the paper's Tables 4 and 5."""
    names = list(reversed(MODELS))
    columns = [Column("T", "exact", f"{words.step}s"), Column("Rent over holding cost", "exact")]
    for name in names:
        label = MODELS[name].label
        columns += [Column(f"{label} S*", "exact"), Column(f"{label} ΔTC", "share", help=_GAP_HELP)]
    columns.append(Column("± (95%)", "share", help="The widest interval of the row's ΔTC."))
    groups: dict[tuple[int, int], dict[str, StudyCell]] = {}
    for cell in cells:
        groups.setdefault((cell.review, cell.ratio), {})[cell.model] = cell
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
    note = f"ΔTC: {_GAP_HELP[0].lower()}{_GAP_HELP[1:]}"
    if math.isinf(comparison.problem.capacity):
        note += " Own space is unlimited, so the rent changes nothing."
    return Table("Sweep over T and the cost of rented space", tuple(columns), rows, note)
