"""Lost sales for order-up-to, approximated at every level at once.

The chance of each stock above zero is taken to be that with backlog, times one factor. Little's law
fixes the factor: at a review, stock and open orders add up to S, and orders replace what was sold.
This is Erlang's loss formula where single units sell at random and reviews are frequent.
"""

import numpy as np

from core.arrays import Floats
from core.model.distribution import LeadTime
from core.model.period_based import over_storage
from core.model.review_cycle import FIGURES, ON_HAND, ORDERS, OVER, RISK, SHORT, ReviewCycle
from core.model.stock_left import demand_over_lead_time

_ABOVE_NOISE = 100


def rescaled_figures(cycle: ReviewCycle, backlog: Floats) -> tuple[Floats, Floats]:
    """[figure, cell of S], from the same with `backlog`. Also the fewest units lost per cycle.

    No more than S can be sold in L + T periods, which gives that floor.
    """
    problem, circle, unit, review = cycle.problem, cycle.circle, cycle.unit, cycle.review
    lead_time, mean, weights = problem.lead_time, problem.demand.mean, cycle.weights[:, None]
    in_reviews = LeadTime(-(-lead_time.periods // review), lead_time.chances)
    at_review = demand_over_lead_time(cycle.demand, in_reviews) * circle.kernel * (weights * unit)
    on_hand, served, end, at_review = circle.back(np.concatenate([cycle.spectra, [at_review]]))
    levels, at_arrival = unit * np.arange(cycle.cells), served + end
    accounted = at_review + in_reviews.mean * served
    # Far below demand the table holds only rounding errors. There, all that arrives sells at once.
    starved = accounted < _ABOVE_NOISE * cycle.noise
    factor = weights * levels / np.where(starved, np.inf, accounted)
    at_once = (starved * weights).sum(axis=0) * levels / (in_reviews.mean + 1)
    idle = np.minimum(problem.demand.zero_chances, 1)[:, None] ** review
    in_stock = np.minimum(factor * np.diff(at_arrival, prepend=0) / unit + starved, weights)
    short = np.clip(mean * review - (factor * served).sum(axis=0) - at_once, 0, backlog[SHORT])

    figures = np.zeros((len(FIGURES), cycle.cells))
    figures[ON_HAND] = (factor * on_hand).sum(axis=0) + at_once / review
    figures[OVER] = (factor * over_storage(on_hand, problem.capacity / unit)).sum(axis=0)
    figures[SHORT] = short
    figures[ORDERS] = ((1 - idle) * in_stock).sum(axis=0)
    # A cycle goes well if it has no demand, or has some and its stock covers it.
    covered = factor * (np.diff(end, append=0) - idle * np.diff(at_arrival, append=0)) / unit
    figures[RISK] = ((1 - idle) * weights - covered).sum(axis=0) * (short > 0)
    figures[:ORDERS] *= figures[:ORDERS] > cycle.noise
    cover = lead_time.mean + review
    return figures.clip(0), (end.sum(axis=0) - levels + mean * cover) * review / cover
