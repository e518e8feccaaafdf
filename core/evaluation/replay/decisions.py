"""What each policy decides on a given day, from the history before that day alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.evaluation.replay.stock_movement import Decision
from core.evaluation.replay.textbook import FEWEST_PERIODS, WINDOW_YEARS, normal_policy
from core.forecast.by_day import shared_out
from core.forecast.timeline import dates_ahead
from core.model.distribution import Demand
from core.model.models import rule_of
from core.model.period_based import PeriodBased
from core.model.problem import Problem
from core.model.search.many_items import Task, solve_all
from core.model.simulation.stock_movement import Rounding
from core.ordering.buyer import Buyer, Purchase
from core.ordering.packs import pack_rule
from core.ordering.projection import Path, Supply
from core.planning.item_plan import ItemPlan, problem_of
from core.planning.learned import Learned
from core.planning.plan import make_plan
from core.planning.terms import Terms
from core.progress import Progress, counted
from core.project.history import History
from core.project.project import Project

POLICIES = {
    "recommended": "The plan",
    "without_packs": "The plan without packs",
    "current": "Your current level",
    "normal": "Textbook normal formula",
    "paper": "Paper's period-based model",
}

_Policies = Mapping[str, tuple[float, int, float]]


def decide(
    project: Project,
    past: History,
    terms: Mapping[str, Terms],
    learned: Learned,
    now: int,
    progress: Progress,
) -> tuple[dict[str, Decision], Floats]:
    """Each policy's decision for the items of `terms`, and the own space that all of them get.

    `now` is the number of steps played so far.
    """
    assert project.demand
    project = replace(project, demand=replace(project.demand, history=past))
    if past.dates is not None:
        project = project.with_setting("today", str(dates_ahead(past, 1)[0]))
    plan = make_plan(project, progress, learned, any(own.scale.on_days for own in terms.values()))
    past = plan.catalogue.history or past
    rows = [plan.by_item[item] for item in terms if item in plan.by_item]
    numbers = {item: number for number, item in enumerate(terms)}
    window = max(round(WINDOW_YEARS * past.periods_per_year), FEWEST_PERIODS)

    def decision(policies: _Policies) -> Decision:
        """An item with no demand yet holds nothing, and orders what is asked for."""
        idle = {item: (0.0, own.reviews[0], 0.0) for item, own in terms.items()}
        levels, reviews, promises = zip(*(idle | dict(policies)).values(), strict=True)
        return Decision(
            levels=np.array(levels),
            reviews=np.array(reviews),
            promises=np.array(promises),
            gaps=np.zeros(len(terms)),
            in_lots=np.zeros(len(terms), dtype=bool),
        )

    ours, normal, gaps, in_lots = {}, {}, np.zeros(len(terms)), np.zeros(len(terms), dtype=bool)
    rules: dict[int, Rounding] = {}
    projected: dict[int, Callable[[Supply, int], Purchase]] = {}
    for row in counted(rows, "Planning", progress):
        level, review = row.measures.order_up_to, row.measures.review_period
        ours[row.item] = (level, review, row.measures.fill_rate)
        recent = past.demand[past.rows[row.item], -window:]
        textbook, promise = normal_policy(recent, row.terms, row.cycle)
        normal[row.item] = (textbook, row.cycle, promise)
        if row.terms.lost:
            path, buyer = Path.of(plan.catalogue, row.item, row.terms), Buyer(plan.catalogue, row)
            projected[numbers[row.item]] = partial(_purchase, buyer, path, now)
        if row.measures.has_minimum:
            gaps[numbers[row.item]] = rule_of(row.measures).gap
            in_lots[numbers[row.item]] = bool(row.measures.lot_size)
        elif row.terms.least_order and not row.terms.lost:
            rule = pack_rule(
                problem_of(plan.catalogue, row), row.solution.unit, row.terms, level, review
            )
            assert rule
            rules[numbers[row.item]] = rule.quantity

    recommended, by_formula = (
        replace(decision(ours), gaps=gaps, in_lots=in_lots, projected=projected),
        decision(normal),
    )
    current = {
        item: (own.current_level, own.current_review or int(review), np.nan)
        for (item, own), review in zip(terms.items(), by_formula.reviews, strict=True)
        if own.current_level is not None
    }
    unplanned = 0.0 if plan.split else np.inf
    capacities = [
        plan.by_item[item].capacity if item in plan.by_item else min(own.capacity, unplanned)
        for item, own in terms.items()
    ]
    decisions = {
        "recommended": replace(recommended, rules=rules),
        "without_packs": recommended,
        "current": decision(current),
        "normal": by_formula,
        "paper": decision(_paper_policies(rows, past, progress)),
    }
    return decisions, np.array(capacities)


def _purchase(buyer: Buyer, path: Path, planned: int, supply: Supply, now: int) -> Purchase:
    return buyer.purchase(supply, path.later(now - planned))


def _paper_policies(rows: Sequence[ItemPlan], past: History, progress: Progress) -> _Policies:
    """The period-based model on plain history."""

    def problem(row: ItemPlan) -> Problem:
        known, terms = past.demand[past.rows[row.item]], row.terms
        demand = Demand.observed(known if np.isfinite(known).any() else np.zeros(1))
        demand = shared_out(demand, terms.scale.steps) if terms.scale.on_days else demand
        return Problem(
            demand, terms.lead_time, terms.step_costs, row.capacity, fill_rate=terms.fill_rate
        )

    def reviews(row: ItemPlan) -> tuple[int, ...]:
        settled = (
            row.terms.reviews_given or row.terms.scale.on_days or row.reviews != row.terms.reviews
        )
        return row.reviews if settled else PeriodBased.default_reviews(row.terms.lead_time)

    tasks = [Task(partial(problem, row), reviews(row)) for row in rows]
    return {
        row.item: (
            found.measures.order_up_to,
            found.measures.review_period,
            found.measures.fill_rate,
        )
        for row, found in zip(rows, solve_all(tasks, PeriodBased, "full", progress), strict=True)
        if not isinstance(found, InputError)
    }
