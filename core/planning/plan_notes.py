"""What a planner should know about a plan as a whole."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from core.forecast.outlook import CEILING_RULE
from core.forecast.reasons import forecast_notes
from core.model.models import POLICIES
from core.planning.catalogue import Catalogue
from core.planning.item_plan import UNEVEN_COSTS, ItemPlan
from core.planning.joint_target import JointTarget
from core.planning.shared_review import SharedReview
from core.planning.terms import paper_defaults
from core.project.fields import FIELDS
from core.project.typed_stock import typed_stock_note
from core.wording import count_of, listing


def defaults_note(names: Sequence[str]) -> list[str]:
    """One note, or none if `names` is empty."""
    listed = ", ".join(f"{FIELDS[name].label.lower()} {FIELDS[name].usual}" for name in names)
    note = f"Still at the paper's example defaults: {listed}. Enter your own before you order."
    return [note] if names else []


def warnings(catalogue: Catalogue, pools: Mapping[str, JointTarget]) -> list[str]:
    """The notes that must not be missed, wherever the plan is shown."""
    said = [catalogue.start.note] if catalogue.start.note else []
    said += [f"Cheap items get less stock. {UNEVEN_COSTS}"] * catalogue.slights_cheap_items
    return said + [
        f"The target of {100 * pool.target:g}% for {f'class {name}' if name else 'all items'} is "
        f"out of reach with believable levels. The plan expects {pool.reached:.2%}."
        for name, pool in pools.items()
        if pool.reached < pool.target - 1e-6
    ]


def plan_notes(
    catalogue: Catalogue,
    rows: Sequence[ItemPlan],
    shared: Sequence[SharedReview],
    pools: Mapping[str, JointTarget],
) -> Iterator[str]:
    project, settings = catalogue.project, catalogue.settings
    if project.synthetic:
        yield "This is the built-in example. Its data are synthetic."
    yield from warnings(catalogue, pools)
    defaults = paper_defaults(row.terms for row in rows)
    yield from defaults_note(defaults)
    for name in defaults:
        using = [row.item for row in rows if name in row.terms.paper_defaults]
        if len(using) < len(rows):
            yield f"The default {FIELDS[name].label.lower()} is used only for: {listing(using)}."
    is_flat = "holding_cost" in defaults and settings.holding_rate is None
    if is_flat and catalogue.unit_costs and not catalogue.slights_cheap_items:
        yield "Unit costs are known. A yearly holding percentage would make use of them."
    if settings.holding_rate is not None and "holding_cost" in settings and catalogue.unit_costs:
        yield "Items with a unit cost use the yearly percentage, not the holding-cost setting."
    priced = "shortage_cost" in settings or project.column("shortage_cost")
    if priced and any(row.terms.fill_rate for row in rows):
        yield "Where a fill-rate target applies, no shortage cost is used, not even an item's."
    yield from typed_stock_note(project)
    if project.receipts and "lead_time" in settings:
        yield "Lead times come from the purchase receipts, not from the lead-time setting."
    if settings.shares_space and "capacity" in settings:
        yield "The warehouse is split among the items, so the own-space setting is not used."
    if settings.shares_space and settings.search == "paper":
        yield "Splitting the warehouse searches every policy, not by the paper's steps."
    if settings.shares_space and (volumes := project.column("volume")):
        without = [row.item for row in rows if row.item not in volumes]
        if without:
            yield f"Without a volume, a unit takes 1 unit of space: {listing(without)}."
    if settings.shares_space and any(row.terms.lost for row in rows):
        yield "The warehouse is split as if customers waited. Levels are then set for lost sales."
    if settings.shared_review and not shared:
        yield "No supplier has several items, so none share a review period."
    if apart := [group.supplier for group in shared if group.review is None]:
        yield f"No review period is allowed for all the items of: {listing(apart)}."
    for name, pool in pools.items():
        if pool.saving is not None and pool.saving >= 0.005:
            yield (
                f"Sharing the target{f' of class {name}' if name else ''} saves {pool.saving:.0%} "
                "of the stock cost that the same service takes with one target for each item."
            )
    yield from _booked(catalogue)
    yield from catalogue.events.notes()
    yield from _policies(rows)
    yield from _one_file_only(catalogue)
    yield from _counts(rows)
    yield from forecast_notes(catalogue.forecast) if catalogue.forecast else ()


def _booked(catalogue: Catalogue) -> Iterator[str]:
    history, demand = catalogue.history, catalogue.project.demand
    if history and demand and history.demand.shape[1] < demand.history.demand.shape[1]:
        yield (
            f"Demand dated after {catalogue.today} is taken as booked orders, not as history: "
            f"{count_of(len(catalogue.booked), 'item')}."
        )


def _policies(rows: Sequence[ItemPlan]) -> Iterator[str]:
    saving, cost = (
        sum(row.solution.saving or 0 for row in rows),
        sum(row.measures.total_cost for row in rows),
    )
    if any(row.solution.saving is not None for row in rows) and cost + saving:
        counts = Counter(row.measures.policy for row in rows)
        chosen = ", ".join(
            f"{name} for {count_of(counts[name], 'item')}" for name in POLICIES if counts[name]
        )
        yield (
            f"The plan has {chosen}. That costs {abs(saving) / (cost + saving):.1%} "
            f"{'less' if saving >= 0 else 'more'} than order-up-to for all."
        )


def _one_file_only(catalogue: Catalogue) -> Iterator[str]:
    project = catalogue.project
    for name, table in (("item sheet", project.items), ("stock file", project.stock)):
        if table is None:
            continue
        if extra := [item for item in table.values if item not in catalogue.rows]:
            yield f"In the {name} but not in the demand history: {listing(extra)}."
        if missing := [item for item in project.codes if item not in table.values]:
            yield f"In the demand history but not in the {name}: {listing(missing)}."


def _counts(rows: Sequence[ItemPlan]) -> Iterator[str]:
    stocked = [row for row in rows if row.measures.order_up_to]
    if held := sum(row.hold is not None for row in rows):
        yield f"Look at {count_of(held, 'item')} before ordering. Each says why it is held."
    if ended := sum(row.terms.ended for row in rows):
        yield f"No stock is planned for {count_of(ended, 'item')} marked discontinued or replaced."
    if stopped := sum(not row.mean_demand for row in rows) - ended:
        yield f"No stock is planned for {count_of(stopped, 'item')} that stopped selling."
    if unstocked := len(rows) - len(stocked) - stopped - ended:
        yield f"Not stocking is cheapest for {count_of(unstocked, 'item')}."
    if capped := sum(row.at_ceiling for row in rows):
        short = sum(row.out_of_reach for row in rows)
        reach = f" For {short:,} of them the target is out of reach." if short else ""
        yield f"The level is at its ceiling for {count_of(capped, 'item')}: {CEILING_RULE}.{reach}"
    if sampled := [error for row in rows if (error := row.solution.sampling_error)]:
        yield (
            f"Lost sales are estimated by sampling for {count_of(len(sampled), 'item')}. The "
            f"standard error of an item's cost is {sum(sampled) / len(sampled):.1%} on average."
        )
    at_edge = sum(
        row.terms.reviews[0] < row.measures.review_period == row.terms.reviews[-1]
        for row in stocked
    )
    if at_edge:
        yield (
            f"For {count_of(at_edge, 'item')} the best review period is at the edge of the range: "
            "allow longer review periods, such as 1-90, if you could order so rarely."
        )
    if coarse := [row.item for row in rows if row.solution.cost_error is not None]:
        yield f"Counted in a coarser unit for speed: {listing(coarse)}."
