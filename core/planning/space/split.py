"""Split a warehouse among items, choosing every capacity, S and T for the least total cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.model.cost_table import Model
from core.model.exact import Exact
from core.model.mean_based import MeanBased
from core.model.problem import Measures, Problem
from core.model.search.batches import Job, as_input_error, search_all
from core.model.search.many_items import Task, solve_all
from core.model.search.one_item import Solution, start_search
from core.model.search.table_growth import COST_ERROR, Answer, ItemSearch
from core.planning.space.allocate import Allocation, allocate, in_proportion
from core.planning.space.envelope import Envelope, envelopes
from core.planning.space.frontier import Frontier, frontiers
from core.planning.space.ladder import Bidder, Ladder
from core.progress import Progress, silent

_FIT = 1 + 1e-12  # three units of 0.1 fit in 0.3
_SHARING = "Sharing out the space"


@dataclass(frozen=True)
class Claim:
    """An item that takes `volume` of space a unit.

    A `fixed` one keeps its problem's capacity, which uses up space. Otherwise that is ignored.
    """

    task: Task
    volume: float
    fixed: bool


@dataclass(frozen=True, eq=False)
class Split:
    """For each claim, a capacity in units and the best policy with it. Costs are per period.

    No split costs less than `lower_bound`. `price` is what one more unit of space is worth, on
    average over the next item's step where items are few or bulky. `rented_space` is the expected
    overflow, in space. `proportional_cost` is the total with the free space split in proportion to
    demand times volume. `costs` is the total against the warehouse `sizes`, which include the fixed
    capacities and the actual size. Items that could not be solved count in no total.
    """

    capacities: Floats
    solutions: list[Solution | InputError]
    size: float
    space_used: float
    price: float
    total_cost: float
    lower_bound: float | None
    rented_space: float
    proportional_cost: float | None
    sizes: Floats
    costs: Floats

    def restated(self, policies: Sequence[Measures], volumes: Sequence[float]) -> "Split":
        """With other policies on the same capacities, for which the comparisons do not hold."""
        total = math.fsum(policy.total_cost for policy in policies)
        return replace(
            self,
            total_cost=total,
            rented_space=float(np.dot([policy.over_storage for policy in policies], volumes)),
            lower_bound=None,
            proportional_cost=None,
            costs=self.costs + (total - self.total_cost),
        )


def split_space(
    claims: Sequence[Claim], space: float, model: Model = Exact, progress: Progress = silent
) -> Split:
    """The best split of `space`, which is in the unit of the claims' volumes."""
    _check(claims, space, model)
    volumes = np.array([claim.volume for claim in claims], dtype=float)
    capacities = _fixed_capacities(claims, progress)
    taken = math.fsum((capacities * volumes).tolist())
    if taken > space * _FIT:
        raise InputError(
            f"Items with a capacity of their own take {taken:,.10g} of space, but the warehouse "
            f"has {space:,.10g}. Enter more space, or lower or clear those capacities.",
            "warehouse_space",
        )
    free, taken = max(space * _FIT - taken, 0), min(taken, space)

    bidders, failed = _value_space(claims, model, progress)
    sharing = list(bidders)
    shared, by_demand = _share(
        [claims[i] for i in sharing], list(bidders.values()), free, model, progress
    )
    while bidders:
        bidders.popitem()  # freeing tens of thousands at once would hold up a window
    simple = capacities.copy()
    capacities[sharing], simple[sharing] = shared.capacities, by_demand

    solutions, simple_solutions = _solve(claims, capacities, simple, model, progress)
    for index, error in failed.items():
        solutions[index] = simple_solutions[index] = error
    costs, simple_costs = _costs(solutions), _costs(simple_solutions)
    solved = ~np.isnan(costs)
    total = math.fsum(costs[solved].tolist())
    proportional = math.fsum(np.where(np.isnan(simple_costs), costs, simple_costs)[solved].tolist())
    if proportional < total * (1 - 1e-9) and np.array_equal(solved, ~np.isnan(simple_costs)):
        capacities, solutions, total = simple, simple_solutions, proportional

    fixed_cost = math.fsum(np.delete(np.nan_to_num(costs), sharing).tolist())
    rented = math.fsum(
        solution.measures.over_storage * claim.volume
        for solution, claim in zip(solutions, claims, strict=True)
        if isinstance(solution, Solution)
    )
    sizes, costs = _through(taken + shared.sizes, fixed_cost + shared.costs, space, total)
    return Split(
        capacities=capacities,
        solutions=solutions,
        size=space,
        space_used=min(math.fsum((capacities * volumes).tolist()), space),
        price=shared.price,
        total_cost=total,
        lower_bound=min(fixed_cost + max(shared.lower_bound, 0), total),
        rented_space=rented,
        proportional_cost=proportional,
        sizes=sizes,
        costs=costs,
    )


def _check(claims: Sequence[Claim], space: float, model: Model) -> None:
    if issubclass(model, MeanBased):
        raise InputError(
            f"The {model.label} model cannot split a warehouse: its estimate of rented stock jumps "
            "and can be negative. Choose the Exact or the PB model.",
            "model",
        )
    if not 0 <= space < math.inf:
        raise InputError("The warehouse space must be a number of 0 or more.", "warehouse_space")
    if not all(0 <= claim.volume < math.inf for claim in claims):
        raise InputError("Every item's volume must be a number of 0 or more.", "volume")


def _fixed_capacities(claims: Sequence[Claim], progress: Progress) -> Floats:
    """0 for the other claims, and for a problem that cannot be built: solving reports that."""
    capacities = np.zeros(len(claims))
    for index, claim in enumerate(claims):
        if claim.fixed:
            progress("Counting fixed capacities", index, len(claims))
            try:
                capacities[index] = claim.task.problem().capacity
            except Exception as error:
                as_input_error(error)
    if not np.isfinite(capacities).all():
        raise InputError("An item with unlimited capacity fits no warehouse.", "warehouse_space")
    return capacities


def _with_capacity(claim: Claim, capacity: float) -> Problem:
    return replace(claim.task.problem(), capacity=capacity)


def _unlimited(claims: Sequence[Claim], model: Model, index: int) -> ItemSearch[Answer]:
    return start_search(_with_capacity(claims[index], math.inf), claims[index].task.reviews, model)


def _value_space(
    claims: Sequence[Claim], model: Model, progress: Progress
) -> tuple[dict[int, Bidder], dict[int, InputError]]:
    """What space is worth to each claim that is not fixed, and the claims that fail, by number."""

    def finish(search: ItemSearch[Envelope]) -> Bidder:
        error = 0 if search.cost_error is None else min(max(search.cost_error, COST_ERROR), 1)
        return Bidder(search.answer, search.problem.demand.mean, search.problem.demand.step, error)

    free = {index: claim for index, claim in enumerate(claims) if not claim.fixed}
    # Among many items the errors of the price average out. Among few, each must be fine.
    examine = partial(envelopes, precision=min(1e-6 * len(free), 2e-3))
    job = Job(model, partial(_unlimited, list(free.values()), model), examine, finish)
    results = dict(zip(free, search_all(job, len(free), "Valuing space", progress), strict=True))
    bidders = {index: found for index, found in results.items() if isinstance(found, Bidder)}
    return bidders, {i: found for i, found in results.items() if isinstance(found, InputError)}


def _share(
    claims: Sequence[Claim],
    bidders: Sequence[Bidder],
    space: float,
    model: Model,
    progress: Progress,
) -> tuple[Allocation, Floats]:
    """The best allocation, and the capacities in proportion to demand."""
    if not bidders:
        return Allocation(np.zeros(0), 0.0, 0.0, np.zeros(1), np.zeros(1)), np.zeros(0)

    def frontiers_of(items: list[int]) -> dict[int, Frontier]:
        start = partial(_unlimited, [claims[item] for item in items], model)
        job: Job[Frontier, Frontier] = Job(model, start, frontiers, lambda search: search.answer)
        found = zip(items, search_all(job, len(items), _SHARING, progress), strict=True)
        return {item: frontier for item, frontier in found if isinstance(frontier, Frontier)}

    tick = partial(progress, _SHARING, 0, 0)
    ladder = Ladder(bidders, np.array([claim.volume for claim in claims], dtype=float), tick)
    tick()
    best = allocate(ladder, space, frontiers_of, tick)
    means = np.array([bidder.mean for bidder in bidders])
    simple = in_proportion(means, ladder.volumes, ladder.steps, space)
    return replace(best, capacities=best.capacities.round(9)), simple.round(9)


def _solve(
    claims: Sequence[Claim], best: Floats, simple: Floats, model: Model, progress: Progress
) -> tuple[list[Solution | InputError], list[Solution | InputError]]:
    """Each claim's best policy in two splits. A capacity that both have is solved once."""
    differing = np.flatnonzero(best != simple).tolist()
    whose = [*claims, *(claims[index] for index in differing)]
    tasks = [
        Task(partial(_with_capacity, claim, capacity), claim.task.reviews)
        for claim, capacity in zip(whose, np.append(best, simple[differing]).tolist(), strict=True)
    ]

    def report(activity: str, done: int, total: int) -> None:
        progress(activity, done * len(claims) // max(total, 1), len(claims))

    found = solve_all(tasks, model, progress=report)
    first, second = found[: len(claims)], found[: len(claims)]
    for index, solution in zip(differing, found[len(claims) :], strict=True):
        second[index] = solution
    return first, second


def _costs(solutions: Sequence[Solution | InputError]) -> Floats:
    return np.array(
        [s.measures.total_cost if isinstance(s, Solution) else np.nan for s in solutions]
    )


def _through(sizes: Floats, costs: Floats, size: float, cost: float) -> tuple[Floats, Floats]:
    """A falling curve that is known roughly, made to pass through a point that is known exactly."""
    before, after = sizes < size / _FIT, sizes > size * _FIT
    return (
        np.concatenate([sizes[before], [size], sizes[after]]),
        np.concatenate([costs[before].clip(min=cost), [cost], costs[after].clip(max=cost)]),
    )
