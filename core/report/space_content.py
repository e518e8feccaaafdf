"""The split of one warehouse among all items."""

from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.planning.space.split import Split
from core.progress import Progress, silent
from core.report.content import Cell, Chart, Figure, Rule, Series, Spec, Table, facts, tabulate
from core.report.plan_content import (
    CAPACITY,
    COST,
    COST_AXIS,
    DESCRIPTION,
    HOLD,
    ITEM,
    LEVEL,
    MONEY,
    OVERFLOW,
    review_spec,
)


def space_summary(plan: Plan, split: Split) -> Table:
    rows: list[tuple[str, Cell, str]] = [
        ("Warehouse size", Figure(split.size, "exact"), "{space}"),
        ("Given to items", Figure(round(split.space_used, 3), "exact"), "{space}"),
        ("Expected rented space", Figure(split.rented_space), "{space}"),
        ("One more unit of space is worth", Figure(split.price), MONEY),
        ("Total cost", Figure(split.total_cost), MONEY),
    ]
    cost, simple, bound = split.total_cost, split.proportional_cost, split.lower_bound
    if simple is not None and bound is not None:
        rows += [
            ("Cost if split in proportion to demand", Figure(simple), MONEY),
            ("Saving against that", Figure(1 - cost / simple if simple else 0.0, "share"), ""),
            ("No split can cost less than", Figure(bound), MONEY),
            ("Gap to that bound", Figure(max(1 - bound / cost, 0.0) if cost else 0.0, "share"), ""),
        ]
    return facts("Warehouse space", rows, plan.catalogue.words)


def space_chart(plan: Plan, split: Split) -> Chart:
    words = plan.catalogue.words
    return Chart(
        "Total cost against warehouse size",
        f"Own space, {words.space}",
        words.unit(COST_AXIS),
        (Series("Total cost", split.sizes, split.costs),),
        rules=(Rule("Yours", "x", split.size),),
    )


def space_by_item(plan: Plan, progress: Progress = silent) -> Table:
    own: tuple[Spec[ItemPlan], ...] = (
        Spec("Volume", "exact", lambda r: r.terms.volume, "{space} per unit"),
        Spec("Space taken", "number", lambda r: r.capacity * r.terms.volume, "{space}"),
        Spec("Space is", "text", lambda r: "its own" if r.terms.own_capacity else "split"),
    )
    specs = (ITEM, DESCRIPTION, CAPACITY, *own, LEVEL, review_spec(plan), OVERFLOW, COST, HOLD)
    return tabulate("Space by item", specs, plan.rows, plan.words, "", progress)
