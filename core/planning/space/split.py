"""Split a warehouse among items for the least total cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.errors import InputError
from core.model.batch import Task, solve_all
from core.model.distribution import Floats
from core.model.models import EXACT, Model
from core.model.problem import Problem
from core.model.search import Solution
from core.progress import Progress, silent


@dataclass(frozen=True)
class Claim:
    """An item that takes `volume` of space a unit. A `fixed` one keeps its problem's capacity."""

    task: Task
    volume: float
    fixed: bool


@dataclass(frozen=True, eq=False)
class Split:
    """Each claim's capacity in units and best policy. Costs are per period."""

    capacities: Floats
    solutions: list[Solution | InputError]
    space_used: float
    price: float
    total_cost: float
    lower_bound: float
    rented_space: float
    proportional_cost: float
    sizes: Floats
    costs: Floats


def split_space(
    claims: Sequence[Claim], space: float, model: Model = EXACT, progress: Progress = silent
) -> Split:
    """Share the free space in proportion to demand."""
    if model.mean_leads:
        raise InputError("Splitting a warehouse needs the Exact or PB model.", "model")
    problems = (claim.task.problem() for claim in claims)
    facts = [(p.capacity, p.demand.mean, p.demand.step) for p in problems]
    own, means, steps = np.array(facts).reshape(-1, 3).T
    volumes = np.array([claim.volume for claim in claims])
    fixed = np.array([claim.fixed for claim in claims], dtype=bool)
    taken = float(own[fixed] @ volumes[fixed])
    if taken > space:
        raise InputError("The items' own capacities exceed the space.", "warehouse_space")
    share = (space - taken) / (float(means[~fixed] @ volumes[~fixed]) or 1)
    capacities = np.where(fixed, own, np.floor(share * means / steps) * steps)

    def at(claim: Claim, capacity: float) -> Problem:
        return replace(claim.task.problem(), capacity=capacity)

    tasks = [
        Task(partial(at, claim, capacity), claim.task.reviews)
        for claim, capacity in zip(claims, capacities.tolist(), strict=True)
    ]
    solutions = solve_all(tasks, model, "full", progress)
    solved = [
        (s.measures, v) for s, v in zip(solutions, volumes, strict=True) if isinstance(s, Solution)
    ]
    total = math.fsum(m.total_cost for m, _ in solved)
    rented = math.fsum(m.over_storage * v for m, v in solved)
    used, sizes = float(capacities @ volumes), np.array([taken, space])
    return Split(capacities, solutions, used, 0, total, 0, rented, total, sizes, np.full(2, total))
