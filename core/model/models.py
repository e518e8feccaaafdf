"""The four models, and the mean-based formulas that two of them use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats, LeadTime
from core.model.problem import Problem

DEFAULT_REVIEW_COUNT = 30

Leads = list[tuple[float, float]]


@dataclass(frozen=True)
class Model:
    """`mean_leads` gives the (lead time, weight) pairs of a mean-based model, and is None for a
    period-based one. A `paper` model pays for every review and counts all backlog before each
    delivery, searches S from x_min to x_max, and assumes T above the longest lead time."""

    name: str
    label: str
    paper: bool
    mean_leads: Callable[[LeadTime], Leads] | None = None

    def first_review(self, lead_time: LeadTime) -> int:
        return lead_time.longest + 1 if self.paper else 1

    def default_reviews(self, lead_time: LeadTime) -> tuple[int, ...]:
        first = self.first_review(lead_time)
        return tuple(range(first, first + DEFAULT_REVIEW_COUNT))


def _each_lead(lead_time: LeadTime) -> Leads:
    return list(zip(lead_time.periods.tolist(), lead_time.chances.tolist(), strict=True))


MODELS = {
    model.name: model
    for model in (
        Model("exact", "Exact", paper=False),
        Model("pb", "PB", paper=True),
        Model("emb", "EMB", paper=True, mean_leads=_each_lead),
        Model("mb", "MB", paper=True, mean_leads=lambda lead_time: [(lead_time.mean, 1.0)]),
    )
}
EXACT = MODELS["exact"]


def mean_based_stock(
    problem: Problem, leads: Leads, reviews: Floats, levels: Floats
) -> tuple[Floats, Floats]:
    """On hand (Eqs. 4, 7) and over-storage (Eqs. 5, 8), for a column of T and a row of S."""
    mean = problem.demand.mean
    on_hand = levels - mean * (problem.lead_time.mean + reviews / 2)
    over = np.zeros_like(on_hand)
    if problem.capacity > levels.max():
        return on_hand, over
    if mean == 0:
        return on_hand, over + np.maximum(levels - problem.capacity, 0)
    for lead, weight in leads:
        on_arrival = levels - problem.capacity - mean * lead
        lasts = np.maximum(on_arrival + mean, 0) / mean
        runs_out = np.maximum(on_arrival, 0) * lasts / 2 / reviews
        # The formula jumps at the switch, so rounding must not decide the side.
        over += weight * np.where(
            lasts <= reviews + 1e-9, runs_out, on_arrival - mean * reviews / 2
        )
    return on_hand, over
