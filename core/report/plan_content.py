"""The recommendations, their totals and the assumptions behind them."""

import math
from collections.abc import Sequence
from dataclasses import replace

from core.model.distribution import LeadTime
from core.model.models import POLICIES
from core.model.order_up_to import OrderUpTo
from core.model.problem import Measures
from core.ordering.order_list import OrderList
from core.planning.changes import Change
from core.planning.item_plan import ItemPlan
from core.planning.plan import Plan
from core.planning.terms import Terms
from core.progress import Progress, silent
from core.project.fields import FIELDS, ITEM_FIELDS
from core.project.words import Words
from core.report.content import (
    Cell,
    Column,
    Figure,
    Spec,
    Table,
    facts,
    percent,
    tabulate,
)
from core.wording import count_of, exact

MONEY = "{currency} per {period}"
COST_AXIS = "Cost, {currency} per {period}"
_OWN_TERMS = tuple(field.name for field in ITEM_FIELDS if field.scope == "both")
_LISTED_LEADS = 4

_Spec = Spec[ItemPlan]


def lead_time_text(lead_time: LeadTime) -> str:
    if len(lead_time.periods) == 1:
        return str(lead_time.shortest)
    if len(lead_time.periods) > _LISTED_LEADS:
        return f"{lead_time.shortest} to {lead_time.longest}, mean {lead_time.mean:.1f}"
    return ",".join(f"{periods}:{chance:.3g}" for periods, chance in lead_time.pairs)


def _minimum(measures: Measures, step: float) -> float:
    """Order-up-to is min-max with the minimum one unit below the maximum."""
    point = measures.reorder_point
    return max(round(measures.order_up_to - step, 9) if point is None else point, 0)


# fmt: off
ITEM = _Spec("Item", "text", lambda r: r.item)
DESCRIPTION = _Spec("Description", "text", lambda r: r.terms.description, optional=True)
REVIEW = "Order every (T)"
LEVEL = _Spec("Order-up-to level (S)", "exact", lambda r: r.measures.order_up_to, "units",
              "Each order brings stock on hand and on order, less backlog, up to this.")
CAPACITY = _Spec("Own space (W)", "exact", lambda r: r.capacity if r.capacity < math.inf else None,
                 "units", "Units that fit in your own space. Empty is unlimited.", optional=True)
OVERFLOW = _Spec("In rented space", "number", lambda r: r.measures.over_storage, "units",
                 "Mean stock above your own space (over-storage).")
COST = _Spec("Total cost", "number", lambda r: r.measures.total_cost, MONEY,
             "Ordering, holding, rent and shortage together.")
HOLD = _Spec("Hold", "prose", lambda r: r.hold, "",
             "Why a person should look at this item before it is ordered.", optional=True)
_NOTES = _Spec("Why, and notes", "prose", lambda r: " ".join((r.why, *r.notes)).strip(),
               optional=True)
_FORECAST = _Spec("Forecast", "number", lambda r: r.forecast, "units",
                  "The demand expected over the lead time and the review period ahead.")
_MIN_MAX = (
    _Spec("Policy", "text", lambda r: POLICIES[r.measures.policy].title),
    _Spec("Min", "exact", lambda r: _minimum(r.measures, r.solution.unit), "units",
          "Order when stock on hand and on order is this or less (s)."),
    _Spec("Max", "exact", lambda r: r.measures.order_up_to, "units",
          "The most that is on hand and on order after an order (S)."),
    _Spec("Lot", "exact", lambda r: r.measures.lot_size if r.measures.has_minimum else None,
          "units", "Order whole lots of this size (Q).", optional=True),
)
_RESULTS = (
    _Spec("Safety stock", "number", lambda r: r.safety_stock, "units",
          "The level, or else Min, less the forecast. Negative where it is not fully stocked."),
    _Spec("Fill rate", "share", lambda r: r.measures.fill_rate if r.mean_demand else None, "",
          "The share of units served at once from stock."),
    _Spec("Mean stock", "number", lambda r: r.measures.on_hand, "units",
          "Stock on hand on average, rented space included."),
    HOLD, _NOTES, OVERFLOW, COST,
    _Spec("Saving", "number", lambda r: r.solution.saving, MONEY,
          "Against order-up-to. Negative where the policy asked for is dearer.", optional=True),
    CAPACITY,
    _Spec("Stock-out risk", "share", lambda r: r.measures.stockout_probability, "per cycle",
          "The chance of having run out when a delivery is due."),
    _Spec("Units short", "number", lambda r: r.measures.shortage_per_cycle, "per cycle",
          "Units that are waited for or lost, in one review period."),
    _Spec("Implied shortage cost", "number", lambda r: r.solution.implied_shortage_cost,
          "{currency} per unit", "The shortage cost at which the target's level would be "
          "the cheapest.", optional=True),
    _Spec("Expected demand", "number", lambda r: r.mean_demand, "per {period}",
          "The mean demand that the plan assumes."),
    _Spec("Class", "text", lambda r: r.abc_class, "",
          "A items make the first 80% of usage, B the next 15%, C the rest."),
    _Spec("Pattern", "text", lambda r: r.profile.pattern, "", "Intermittent: many periods without "
          "demand. Erratic: sizes vary widely. Lumpy: both. Smooth: neither.", optional=True),
)
_DETAILS = (
    ITEM,
    _Spec("Supplier", "text", lambda r: r.terms.supplier, optional=True),
    _Spec("Ordering", "number", lambda r: r.measures.ordering_cost, MONEY),
    _Spec("Holding", "number", lambda r: r.measures.holding_cost, MONEY),
    _Spec("Rent", "number", lambda r: r.measures.overflow_cost, MONEY),
    _Spec("Shortage", "number", lambda r: r.measures.shortage_cost, MONEY),
)
_TERMS = (
    _Spec("Order cost", "exact", lambda r: r.terms.costs.order, FIELDS["order_cost"].unit),
    _Spec("Holding cost", "exact", lambda r: r.terms.costs.holding, FIELDS["holding_cost"].unit),
    _Spec("Rented-space cost", "exact", lambda r: r.terms.costs.overflow,
          FIELDS["overflow_cost"].unit),
    _Spec("Shortage cost", "exact", lambda r: None if r.terms.fill_rate else r.terms.costs.shortage,
          FIELDS["shortage_cost"].unit, optional=True),
    _Spec("Fill-rate target", "share", lambda r: r.target, optional=True),
    _Spec("Lead time", "text",
          lambda r: f"{lead_time_text(r.terms.lead_time)} {r.terms.scale.step}s"),
    _Spec("Lead time from", "text", lambda r: r.terms.lead_time_source),
)
# fmt: on


def review_spec(plan: Plan) -> _Spec:
    return _Spec(REVIEW, "exact", plan.listed_review, "{step}s", "From one order to the next.")


def _result_specs(orders: OrderList) -> list[_Spec]:
    """A forecast that does not follow straight on from today's history is headed by its date."""
    day, order_of = orders.plan.catalogue.start.day, orders.by_item.get
    with_minimum = any(row.terms.policy != OrderUpTo.name for row in orders.plan.rows)
    words = orders.plan.catalogue.words
    rule = _Spec("Rule", "prose", lambda r: rule_sentence(r.measures, r.terms, words))
    # fmt: off
    return [
        ITEM, DESCRIPTION, review_spec(orders.plan), *(_MIN_MAX if with_minimum else [LEVEL]),
        _Spec("Order quantity", "exact",
              lambda r: o.quantity if (o := order_of(r.item)) else None, "units",
              "What a review today would order. Empty where stock is unknown.", optional=True),
        _Spec("State", "text", lambda r: o.state if (o := order_of(r.item)) else None,
              optional=True),
        _Spec("Not due until", "date",
              lambda r: o.next_review if (o := order_of(r.item)) and not o.due else None, "",
              "The item's next review, if that is not today.", optional=True),
        replace(_FORECAST, unit=f"units from {day}") if day else _FORECAST,
        *(replace(HOLD, cell=orders.hold) if spec is HOLD else spec for spec in _RESULTS),
        *[rule] * with_minimum,
    ]
    # fmt: on


def recommendations(orders: OrderList, progress: Progress = silent) -> Table:
    """What follows the holds is for the screen: a page would hold it only in tiny print."""
    plan = orders.plan
    specs, note = _result_specs(orders), " ".join(plan.warnings)
    table = tabulate("Recommendations", specs, plan.rows, plan.words, note, progress)
    labels = [column.label for column in table.columns]
    return replace(
        table, printed=labels.index(HOLD.label if HOLD.label in labels else "Mean stock") + 1
    )


def item_costs(plan: Plan, progress: Progress = silent) -> Table:
    """Each item's cost by component, and its values if some item has its own."""
    project = plan.catalogue.project
    derived = project.receipts or {"holding_rate", "fill_rate"} & project.settings.own.keys()
    own = derived or any(map(project.column, _OWN_TERMS))
    specs = (*_DETAILS, *(_TERMS if own else ()), HOLD)
    return tabulate("Item costs", specs, plan.rows, plan.catalogue.words, "", progress)


def skipped(plan: Plan) -> Table:
    columns = (Column("Item"), Column("Reason", "prose"))
    return Table("Not planned", columns, list(plan.skipped.items()))


def sentence(row: ItemPlan, words: Words, with_parts: bool = True) -> str:
    """The policy in a planner's words."""
    measures = row.measures
    rule = rule_sentence(measures, row.terms, words)
    if not measures.order_up_to:
        return rule
    safety = round(row.safety_stock, 0 if measures.order_up_to >= 20 else 1)
    expected = exact(measures.order_up_to - safety)
    if with_parts and safety > 0 and not measures.has_minimum:
        rule = f"{rule[:-1]}: {expected} expected and {exact(safety)} safety stock."
    rented = "Nothing in rented space"
    if measures.over_storage >= 0.005:
        units = round(measures.over_storage, 0 if measures.over_storage >= 0.95 else 2)
        rented = f"About {count_of(units, 'unit')} in rented space"
    served = f"{percent(measures.fill_rate)} served from stock."
    return (
        f"{rule} {rented}; {served}"
        if row.capacity < math.inf
        else f"{rule} {served[0].upper()}{served[1:]}"
    )


def rule_sentence(measures: Measures, terms: Terms, words: Words) -> str:
    review, period, lost = measures.review_period, words.in_steps(terms.scale).step, terms.lost
    every = f"Every {count_of(review, period).removeprefix('1 ')}"
    if terms.ended:
        return "Order no more."
    if not measures.order_up_to:
        return "Hold no stock." + f" {every}, order what customers are waiting for." * (not lost)
    order = f"order up to {exact(measures.order_up_to)}"
    if (point := measures.reorder_point) is None:
        return f"{every}, {order}."
    if measures.lot_size:
        order = f"order lots of {exact(measures.lot_size)} until there are more"
    if review == 1 or (review, period) == (7, "day"):
        every = f"Each {period if review == 1 else 'week'}"
    few = f"{exact(point)} or fewer are" if point else "nothing is"
    return f"{every}, if {few} on hand and on order, {order}."


def summary(plan: Plan) -> Table:
    total = plan.total("total_cost")
    rows: list[tuple[str, Cell, str]] = [
        ("Items planned", Figure(len(plan.rows), "exact"), ""),
        ("Items not planned", Figure(len(plan.skipped), "exact"), ""),
        ("Total cost", Figure(total), MONEY),
        ("of which ordering", Figure(plan.total("ordering_cost")), MONEY),
        ("of which holding in own space", Figure(plan.total("holding_cost")), MONEY),
        ("of which rented space", Figure(plan.total("overflow_cost")), MONEY),
        ("of which shortage", Figure(plan.total("shortage_cost")), MONEY),
        (
            "Total cost in a year",
            Figure(total * plan.catalogue.project.periods_per_year),
            "{currency}",
        ),
        ("Saving against order-up-to", None if plan.saving is None else Figure(plan.saving), MONEY),
        (
            "Fill rate",
            Figure(plan.fill_rate, "share"),
            "of value" if plan.by_value else "of all units",
        ),
        ("Mean stock on hand", Figure(plan.total("on_hand")), "units"),
        ("of which in rented space", Figure(plan.total("over_storage")), "units"),
        ("Orders placed", Figure(plan.orders_per_period), "per {period}"),
    ]
    return facts("Summary", rows, plan.catalogue.words)


def changes_table(changes: Sequence[Change], words: Words) -> Table:
    specs: tuple[Spec[Change], ...] = (
        Spec("Item", "text", lambda c: c.item),
        Spec("Level before", "exact", lambda c: c.before and c.before[0], "units"),
        Spec("Level now", "exact", lambda c: c.after and c.after[0], "units"),
        Spec("Ordered every", "exact", lambda c: c.before and c.before[1], "{period}s"),
        Spec("Now every", "exact", lambda c: c.after and c.after[1], "{period}s"),
        Spec("Remark", "text", lambda c: "New" if not c.before else "" if c.after else "Gone"),
        Spec(HOLD.label, "prose", lambda c: c.hold, optional=True),
    )
    return tabulate("Changes", specs, changes, words)
