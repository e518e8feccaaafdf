"""Go through a catalogue a few items at a time, and collect what the model needs of it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.files.history import History
from core.model.distribution import Demand, Floats, Ints
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.examples import Examples, draw_examples
from core.planning.adaptive.sales import Sales, spike_ceilings
from core.planning.adaptive.state import States, states_at
from core.planning.adaptive.steadiness import (
    Flags,
    drift_evidence,
    is_constant,
    own_weights,
    steady_beliefs,
)
from core.progress import Progress

_CELLS_AT_ONCE = 50_000
_ITEMS_AT_ONCE = 128
_MOST_STATES = 40_000
_MOST_TEACHERS = 5_000


@dataclass(frozen=True, eq=False)
class Survey:
    """Of the items that have sold, whose `rows` in the history are in the order of their codes.

    A `steady` item shows no drift. `own_weights` are those of the items' empirical distributions.
    `catalogue` is one row: the mean of all started items, each as a multiple of its own mean.
    """

    rows: Ints
    states: States
    steps: Floats
    ceilings: Floats
    constant: Flags
    steady: Flags
    own_weights: Floats
    catalogue: Sales


def survey_of(history: History, clock: Clock, progress: Progress) -> Survey | None:
    """None if nothing has sold."""
    by_code = np.array(sorted(range(len(history.items)), key=history.items.__getitem__), np.int64)
    states, facts = [], []
    shape, voices = np.zeros(clock.periods), np.zeros(clock.periods)
    for part in _parts(len(by_code), clock, "Measuring demand", progress):
        rows = by_code[part]
        rows = rows[(history.demand[rows] > 0).any(axis=1)]
        if not len(rows):
            continue
        demand = history.demand[rows]
        ceilings, steps = spike_ceilings(demand), _steps(demand)
        demand = np.minimum(demand, ceilings[:, None])
        seen = Sales.of(demand)
        now = np.full(len(rows), clock.periods)
        states.append(states_at(seen, np.arange(len(rows)), now, clock))
        sales = (demand > 0).sum(axis=1)
        facts.append((rows, steps, ceilings, sales, drift_evidence(demand), is_constant(demand)))
        voice = np.sqrt(sales)
        shape += (voice * seen.total_counted[:, -1] / seen.total_units[:, -1]) @ seen.units
        voices += voice @ seen.counted
    if not states:
        return None
    rows, steps, ceilings, sales, evidence, constant = map(np.concatenate, zip(*facts, strict=True))
    beliefs, own = np.ones(len(rows)), np.ones(len(rows))
    beliefs[~constant] = steady_beliefs(evidence[~constant], sales[~constant])
    own[~constant] = own_weights(beliefs[~constant], sales[~constant])
    catalogue = Sales.of((shape / np.where(voices > 0, voices, np.nan))[None, :])
    return Survey(
        rows, States.joined(states), steps, ceilings, constant, beliefs > 0.5, own, catalogue
    )


def past_forecasts(
    history: History, survey: Survey, clock: Clock, rng: np.random.Generator, progress: Progress
) -> tuple[Examples | None, int]:
    """Examples from the items that vary, or from a sample of them, and how many items that is."""
    teachers = rng.permutation(np.flatnonzero(~survey.constant))[:_MOST_TEACHERS]
    found = []
    for part in _parts(len(teachers), clock, "Replaying past forecasts", progress):
        chosen = teachers[part]
        demand = history.demand[survey.rows[chosen]]
        ceilings = survey.ceilings[chosen, None]
        seen = Sales.of(np.minimum(demand, ceilings))
        # The more items share the risk of a spike, the more of it counts as an outcome.
        actual = Sales.of(np.minimum(demand, ceilings * np.sqrt(len(teachers))))
        steps, moments = survey.steps[chosen], _MOST_STATES // len(teachers)
        drawn = draw_examples(seen, actual, survey.catalogue, steps, moments, clock, rng)
        if drawn is not None:
            found.append(drawn)
    return (Examples.joined(found) if found else None), len(teachers)


def _parts(items: int, clock: Clock, activity: str, progress: Progress) -> Iterator[slice]:
    size = max(1, min(_ITEMS_AT_ONCE, _CELLS_AT_ONCE // max(clock.periods, 1)))
    for start in range(0, items, size):
        progress(activity, start, items)
        yield slice(start, start + size)


def _steps(demand: Floats) -> Floats:
    steps = np.ones(len(demand))
    for row in np.flatnonzero((demand > np.floor(demand)).any(axis=1)):
        steps[row] = Demand.observed(demand[row]).step
    return steps
