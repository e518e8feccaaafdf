"""What service costs: for one item, and for items that share a target."""

from core.model.search.one_item import Solution
from core.planning.item_plan import ItemPlan
from core.planning.joint_target import JointTarget, Tradeoff
from core.planning.plan import Plan
from core.project.words import Words
from core.report.content import Chart, Rule, Series, Spec, Table, floats, tabulate
from core.report.plan_content import COST_AXIS, MONEY

_Pool = tuple[str, JointTarget]


def pool_table(plan: Plan) -> Table:
    """Each joint target, and what it saves."""
    basis = "of value" if plan.by_value else "of units"
    price = "times the unit cost" if plan.catalogue.unit_costs else "{currency} per unit"
    # fmt: off
    specs: tuple[Spec[_Pool], ...] = (
        Spec("Target for", "text", lambda p: _name(p[0])),
        Spec("Target", "share", lambda p: p[1].target, basis),
        Spec("Expected", "share", lambda p: p[1].expected, basis),
        Spec("Stock cost", "number", lambda p: p[1].cost, MONEY, "Holding and rent."),
        Spec("Saving", "share", lambda p: p[1].saving, "", "Of the stock cost that the same "
             "service takes when every item has the same target."),
        Spec("Price of shortage", "number", lambda p: p[1].price, price,
             "What you are in effect paying to avoid one unit short."),
    )
    # fmt: on
    note = "The saving is against giving every item the same target, at equal service."
    return tabulate("Shared target", specs, list(plan.pools.items()), plan.catalogue.words, note)


def pool_chart(plan: Plan) -> Chart:
    """Stock against service, around the plan's."""

    def line(name: str, tradeoff: Tradeoff, look: int) -> Series:
        return Series(name, 100 * tradeoff.fill_rates, tradeoff.stock, look=look)

    series, rules = [], []
    for number, (name, pool) in enumerate(plan.pools.items()):
        prefix = f"{name}: " if name else ""
        series.append(line(f"{prefix}All items together", pool.together, 2 * number))
        series.append(line(f"{prefix}One target for each item", pool.each, 2 * number + 1))
        rules.append(Rule(f"{prefix}Plan", "x", 100 * pool.reached))
    short = [1 - pool.reached for pool in plan.pools.values()]
    shown = (max(100 - 400 * max(short) - 1, 0), 100 - 25 * min(short))
    label = f"Fill rate, % of {'value' if plan.by_value else 'units'}"
    return Chart(
        "Stock against service",
        label,
        "mean stock, units",
        tuple(series),
        rules=tuple(rules),
        x_range=shown,
    )


def _name(pool: str) -> str:
    return f"Class {pool}" if pool else "All items"


def service_charts(
    curve: dict[float, Solution], row: ItemPlan, words: Words
) -> tuple[Chart, Chart]:
    """Cost and stock against fill rate."""
    policies = sorted((solution.measures for solution in curve.values()), key=lambda m: m.fill_rate)
    rates = floats(100 * policy.fill_rate for policy in policies)
    cost = Series("Cost", rates, floats(p.total_cost for p in policies), "marked line")
    stock = Series("Mean stock", rates, floats(p.on_hand for p in policies), "marked line")
    rented = Series(
        "Rented", rates, floats(p.over_storage for p in policies), "marked line", look=1
    )
    rules = (Rule("Plan", "x", 100 * row.measures.fill_rate),)
    return (
        Chart(
            "Cost of service, without shortage cost",
            "Fill rate, %",
            words.unit(COST_AXIS),
            (cost,),
            rules=rules,
        ),
        Chart("Stock for that service", "Fill rate, %", "units", (stock, rented), rules=rules),
    )
