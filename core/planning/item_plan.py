"""One item's recommendation, and what a planner should know about it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from core.errors import InputError
from core.forecast.profiles import Profile
from core.forecast.reasons import Reasons, reasons_for
from core.model.cost_table import Model
from core.model.problem import Problem
from core.model.search.one_item import Solution
from core.planning.catalogue import Catalogue
from core.planning.solver import Solved, Solver
from core.planning.terms import Terms
from core.progress import silent
from core.wording import count_of, exact, listing

_LARGE_PACK = 0.5  # of a cycle's demand: orders then stray far enough from S to upset predictions
_MOSTLY = 0.5
UNEVEN_COSTS = (
    "The target counts by value, but every item has the same holding cost. Give a yearly holding "
    "cost, such as 25%."
)


@dataclass(frozen=True, slots=True)
class ItemPlan(Solved):
    """`why` explains the forecast, and `hold` is what a person should look at before ordering."""

    item: str
    terms: Terms
    profile: Profile
    abc_class: str
    why: str
    hold: str | None
    notes: tuple[str, ...]

    @property
    def review_periods(self) -> float:
        """T in periods of the history. `measures` count it in the item's steps."""
        return self.terms.scale.in_periods(self.measures.review_period)


def item_plan(catalogue: Catalogue, item: str, terms: Terms, solved: Solved) -> ItemPlan:
    number, review = catalogue.rows[item], solved.cycle
    reasons = list(_reasons(catalogue, item, terms, review))
    if _is_slighted(catalogue, number, terms, solved):
        reasons.append(Reasons("", f"It is cheap, and gets little stock. {UNEVEN_COSTS}"))
    return ItemPlan(
        **{name: getattr(solved, name) for name in Solved.__slots__},
        item=item,
        terms=terms,
        profile=catalogue.profiles[number],
        abc_class=catalogue.classes[number],
        why=" ".join(own.why for own in reasons if own.why),
        hold=" ".join(own.hold for own in reasons if own.hold) or None,
        notes=tuple(_notes(catalogue, item, terms, solved)),
    )


def _is_slighted(catalogue: Catalogue, row: int, terms: Terms, solved: Solved) -> bool:
    if not catalogue.slights_cheap_items or terms.own_target or terms.own_level is not None:
        return False
    is_unserved = solved.mean_demand > 0 and solved.measures.fill_rate < _MOSTLY
    return is_unserved and bool(catalogue.worth[row] < catalogue.worth.mean())


def _reasons(catalogue: Catalogue, item: str, terms: Terms, review: int) -> Iterator[Reasons]:
    if terms.ended:
        yield Reasons(
            f"Replaced by {terms.successor}." if terms.successor else "Discontinued.", None
        )
        return
    row, window = catalogue.rows[item], catalogue.window(terms, review)
    if given := catalogue.given.of(item, terms.in_stock):
        yield Reasons(given.why, given.hold)
    elif not catalogue.profiles[row].largest:
        yield Reasons("It has only booked orders.", None)
    elif catalogue.forecast:
        yield reasons_for(catalogue.forecast, row, terms.in_stock, window)
    if earlier := catalogue.predecessors.get(item):
        yield Reasons(f"It takes over the history of {listing(earlier)}.", None)
    if fault := catalogue.lives.faults.get(item):
        yield Reasons("", fault)
    if catalogue.events:
        yield catalogue.events.reasons(row, window)


def _notes(catalogue: Catalogue, item: str, terms: Terms, row: Solved) -> Iterator[str]:
    demand, model = catalogue.project.demand, catalogue.settings.model
    if not catalogue.forecast and (warning := catalogue.profiles[catalogue.rows[item]].warning):
        yield warning
    yield from demand.flags.get(item, ()) if demand else ()
    yield from terms.notes
    if terms.ended:
        return
    if row.instead_of is not None:
        yield f"The level is yours. The plan would choose {exact(row.instead_of)}."
        return
    if terms.shelf_life:
        life = count_of(round(terms.shelf_life, 1), terms.scale.step)
        yield f"It keeps {life}, which limits the review period and the level."
    if row.out_of_reach:
        expected = f"{min(row.measures.fill_rate, (row.target or 0) - 0.001):z.1%}"
        yield f"The target is out of reach: the level is at its ceiling, and serves {expected}."
    elif row.at_ceiling:
        yield "The level is at its ceiling."
    given = catalogue.given.of(item, terms.in_stock)
    if item in catalogue.lives.new and not given:
        yield "It is planned from its own sales, not as a new item."
    is_unsold = not catalogue.profiles[catalogue.rows[item]].largest
    if not row.mean_demand and (given or is_unsold or catalogue.lifts(item, terms)):
        yield "No demand is expected, so no stock is planned."
    elif not row.mean_demand:
        yield "It has stopped selling, so no stock is planned."
    elif row.target is not None and not row.measures.order_up_to:
        yield "Not stocked: the target is reached for less with other items."
    else:
        yield from policy_notes(terms, row.solution, row.mean_demand / terms.scale.steps, model)


def plan_alone(catalogue: Catalogue, item: str) -> ItemPlan:
    """An item's plan where it shares no space, review period or target."""
    terms = catalogue.terms(item)
    solved = Solver(catalogue, {item: terms}, silent).solve()[item]
    if isinstance(solved, InputError):
        raise solved
    return item_plan(catalogue, item, terms, solved)


def problem_of(catalogue: Catalogue, row: ItemPlan, capped: bool = False) -> Problem:
    """The problem that the row answers. Unless it is `capped` by a ceiling, any T may be tried."""
    demand, ceiling, terms = row.demand, math.inf, row.terms
    if capped or demand is None:
        need = catalogue.need(row.item, terms, row.cycle)
        demand, ceiling = need.demand, need.ceiling if capped else math.inf
    return Problem(demand, terms.lead_time, terms.step_costs, row.capacity, row.target, ceiling)


def policy_notes(terms: Terms, solution: Solution, mean: float, model: Model) -> list[str]:
    """Whatever makes a best policy less plain than it looks."""
    review, reviews, notes = solution.measures.review_period, terms.reviews, []
    if not solution.measures.order_up_to:
        then = "let the sales go" if terms.lost else "order only what customers wait for"
        notes.append(f"Not stocking is cheapest: {then}.")
    elif len(reviews) > 1 and review == reviews[-1]:
        notes.append("Ordering less often may be cheaper: this is at the edge of the range.")
    elif len(reviews) > 1 and review == reviews[0] > 1:
        notes.append("Ordering more often may be cheaper: this is at the edge of the range.")
    if not terms.costs.holding:
        notes.append("Holding costs nothing, so nothing keeps stock down. Check the holding cost.")
    priced_in_packs = solution.measures.reorder_point is not None
    if terms.least_order > max(1, _LARGE_PACK * mean * review) and not priced_in_packs:
        notes.append(
            "Packs are large against a cycle's demand, so predictions are off: simulate it."
        )
    return notes + model_notes(terms, solution, model)


def model_notes(terms: Terms, solution: Solution, model: Model) -> list[str]:
    """Where a policy's measures are not to be taken at face value."""
    notes = []
    if solution.measures.review_period < model.first_review(terms.lead_time):
        notes.append(
            "The paper's assumption does not hold: it needs reviews longer than any lead time."
        )
    if solution.measures.on_hand < 0:
        notes.append(f"The {model.label} formula gives negative stock on hand, which cannot be.")
    if solution.cost_error is not None:
        notes.append(
            f"Counted in a coarser unit of {solution.unit:,.10g} for speed; the cost error is "
            f"about {max(solution.cost_error, 1e-5):.3%}."
        )
    return notes
