"""One item's recommendation, and what a planner should know about it."""

from dataclasses import dataclass
from datetime import date

from core.model.models import Model
from core.model.problem import Measures, Problem
from core.model.search import Solution, solve
from core.planning.catalogue import Catalogue
from core.planning.orders import Calendar, Order, order_for
from core.planning.packs import packs_are_large
from core.planning.profiles import Profile
from core.planning.terms import Terms


@dataclass(frozen=True, slots=True)
class ItemPlan:
    """`capacity` is the own space planned with, given or split. `reviews` are the T chosen from.

    `mean_demand` is per period, as the demand model expects it.
    """

    item: str
    terms: Terms
    profile: Profile
    abc_class: str
    capacity: float
    reviews: tuple[int, ...]
    solution: Solution
    mean_demand: float
    order: Order | None
    notes: tuple[str, ...]

    @property
    def measures(self) -> Measures:
        return self.solution.measures


def calendar_of(catalogue: Catalogue) -> Calendar:
    return Calendar(catalogue.history, catalogue.settings["today"] or date.today())


def item_plan(
    catalogue: Catalogue,
    item: str,
    terms: Terms,
    solved: tuple[float, tuple[int, ...], Solution, float],
    calendar: Calendar | None,
) -> ItemPlan:
    """From (capacity, reviews, solution, mean demand). Without a calendar no order is made."""
    capacity, reviews, solution, mean = solved
    order = None
    if calendar and terms.stock:
        schedule = calendar.schedule(terms.last_review, solution.measures.review_period)
        problem = catalogue.problem(item, terms, capacity)
        order = order_for(problem, solution, terms, terms.stock, schedule)
    row, demand = catalogue.rows[item], catalogue.project.demand
    profile = catalogue.profiles[row]
    notes = (
        *([profile.warning] if profile.warning else []),
        *(demand.flags.get(item, ()) if demand else ()),
        *_spike_note(catalogue, row),
        *terms.notes,
        *_beyond_the_history(catalogue, profile, solution.measures, terms),
        *policy_notes(terms, solution, mean, catalogue.settings.model),
    )
    return ItemPlan(
        item,
        terms,
        profile,
        catalogue.classes[row],
        capacity,
        reviews,
        solution,
        mean,
        order,
        notes,
    )


def _spike_note(catalogue: Catalogue, row: int) -> list[str]:
    largest = catalogue.profiles[row].largest
    ceiling = catalogue.fit.ceiling(row) if catalogue.fit else largest
    note = f"A one-off {largest:,.10g} counts as {ceiling:,.10g}."
    return [note] if ceiling < largest else []


def _beyond_the_history(
    catalogue: Catalogue, profile: Profile, measures: Measures, terms: Terms
) -> list[str]:
    """Safety stock above all that an item ever sold rests on other items' demand, not its own."""
    sold = profile.mean * profile.periods
    safety = measures.order_up_to - profile.mean * (terms.lead_time.mean + measures.review_period)
    if not catalogue.fit or safety <= max(1.5 * sold, sold + 2):
        return []
    return [
        f"S is far above the {sold:,.6g} sold in the whole history: it allows for surges that "
        "similar items had. Compare with plain history."
    ]


def plan_alone(catalogue: Catalogue, item: str) -> ItemPlan:
    """An item's plan where it shares neither space nor a review period."""
    terms, settings = catalogue.terms(item), catalogue.settings
    problem = catalogue.problem(item, terms)
    solution = solve(problem, terms.reviews, settings.model, settings["search"])
    solved = (terms.capacity, terms.reviews, solution, problem.demand.mean)
    return item_plan(catalogue, item, terms, solved, calendar_of(catalogue))


def problem_of(catalogue: Catalogue, row: ItemPlan) -> Problem:
    return catalogue.problem(row.item, row.terms, row.capacity)


def policy_notes(terms: Terms, solution: Solution, mean: float, model: Model) -> list[str]:
    """Whatever makes a best policy less plain than it looks."""
    review, reviews, notes = solution.measures.review_period, terms.reviews, []
    if not solution.measures.order_up_to:
        notes.append("Not stocking is cheapest: order only what customers wait for.")
    elif len(reviews) > 1 and review == reviews[-1]:
        notes.append("Ordering less often may be cheaper: T is at the edge of the range.")
    elif len(reviews) > 1 and review == reviews[0] > 1:
        notes.append("Ordering more often may be cheaper: T is at the edge of the range.")
    if not terms.costs.holding:
        notes.append("Holding costs nothing, so nothing keeps S down. Check the holding cost.")
    if packs_are_large(terms, mean * review):
        notes.append(
            "Packs are large against a cycle's demand, so predictions are off: simulate it."
        )
    return notes + model_notes(terms, solution, model)


def model_notes(terms: Terms, solution: Solution, model: Model) -> list[str]:
    """Where a policy's measures are not to be taken at face value."""
    notes = []
    if model.paper and solution.measures.review_period <= terms.lead_time.longest:
        notes.append("The paper's assumption does not hold: T is not above the longest lead time.")
    if solution.measures.on_hand < 0:
        notes.append(f"The {model.label} formula gives negative stock on hand, which cannot be.")
    if solution.cost_error is not None:
        notes.append(
            f"Counted in a coarser unit of {solution.unit:,.10g} for speed; the cost error is "
            f"about {max(solution.cost_error, 1e-5):.3%}."
        )
    return notes
