"""Settle what items decide together, then solve each: review periods, service and own space.

A forecast depends on the review period, and a joint target on both. So where several periods are
allowed, a first round chooses among them on a likely window, and the last prices the one chosen.
"""

import math
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from core.errors import InputError
from core.forecast.outlook import Need
from core.model.distribution import Demand
from core.model.problem import Measures, Problem
from core.model.search.many_items import Task, solve_all
from core.model.search.one_item import Solution
from core.planning.catalogue import Catalogue
from core.planning.joint_target import JointTarget, per_period, service_steps, share_target
from core.planning.own_level import at_own_level
from core.planning.practice import in_practice
from core.planning.shared_review import SharedReview, shared_reviews
from core.planning.space.split import Claim, Split, split_space
from core.planning.terms import Terms
from core.progress import Progress, counted

_MOST_ROUNDS = 3
_SAME_PRICE = 1.25
_MOSTLY = 0.5
_KEPT_BYTES = 50_000_000  # of demands, where items are solved more than once


@dataclass(frozen=True, slots=True)
class Solved:
    """One item's policy, with the own space and the fill-rate `target` that it was solved for.

    `reviews` are the T chosen from, and `cycle` is the best of them for order-up-to with backlog.
    `mean_demand` is per period, and `forecast` the units expected over the lead time and the review
    period ahead. Where the level is the user's own, it stands `instead_of` the plan's.
    A step's `demand` takes much memory, so it is kept only where an order will need it.
    """

    solution: Solution
    capacity: float
    reviews: tuple[int, ...]
    cycle: int
    target: float | None
    mean_demand: float
    forecast: float
    ceiling: float
    instead_of: float | None
    demand: Demand | None = field(compare=False)

    @property
    def measures(self) -> Measures:
        return self.solution.measures

    @property
    def safety_stock(self) -> float:
        """The level, or else the reorder point, less the demand expected. It may be negative."""
        point = self.measures.reorder_point
        return (self.measures.order_up_to if point is None else max(point, 0)) - self.forecast

    @property
    def at_ceiling(self) -> bool:
        return self.solution.reaches(self.ceiling)

    @property
    def out_of_reach(self) -> bool:
        return self.at_ceiling and self.measures.fill_rate < (self.target or 0) - 1e-7


class Solver:
    """After `solve`, `split`, `shared` and `pools` hold what was settled across items.

    `pools` are the joint targets, by class or under "" for all items.
    """

    def __init__(self, catalogue: Catalogue, terms: dict[str, Terms], progress: Progress) -> None:
        self._catalogue, self._progress, self._settings = catalogue, progress, catalogue.settings
        self.terms = terms
        self.split: Split | None = None
        self.shared: tuple[SharedReview, ...] = ()
        self.pools: dict[str, JointTarget] = {}
        self._capacities = {item: own.capacity for item, own in terms.items()}
        self._allowed = {item: own.reviews for item, own in terms.items()}
        self._chosen: dict[str, int] = {}
        self._targets = {item: own.fill_rate for item, own in terms.items()}
        self._prices: dict[str, float] = {}
        self._seen: dict[str, tuple[float, float, float, Demand | None]] = {}
        self._needs: dict[tuple[str, int | None], Need] = {}
        self._beyond_paper = any(
            not own.practice.is_papers or own.own_level is not None for own in terms.values()
        )
        again = self._beyond_paper or self._settings.shares_space or self._settings.joint_target
        self._room = _KEPT_BYTES if again else 0

    def solve(self) -> dict[str, Solved | InputError]:
        settings, catalogue = self._settings, self._catalogue
        perish = any(own.shelf_life for own in self.terms.values())
        by_window = catalogue.forecast or catalogue.events or perish
        self._price_pools()
        for _ in range(_MOST_ROUNDS):
            before = self.pools
            if settings.shared_review:
                self._share_reviews()
            if not (by_window or self.pools) or not self._choose_reviews():
                break
            self._price_pools()
            ratios = (pool.price / before.get(n, pool).price for n, pool in self.pools.items())
            if all(1 / _SAME_PRICE < ratio < _SAME_PRICE for ratio in ratios):
                break
        solutions = self._solutions({item: self._final_task(item) for item in self._counted()})
        results = {
            item: self._solved(item, solutions[item])
            for item in counted(list(solutions), "Planning", self._progress)
        }
        solved = {item: found for item, found in results.items() if isinstance(found, Solved)}
        if self._chosen or self._beyond_paper:
            self.shared = tuple(_at_final_cost(group, solved) for group in self.shared)
        if self._beyond_paper:
            self._restate(solved)
        return results

    def _restate(self, solved: dict[str, Solved]) -> None:
        """What was settled for order-up-to with backlog, in the figures of the final policies."""
        catalogue = self._catalogue
        for name, pool in self.pools.items():
            own = {item: row for item, row in solved.items() if catalogue.pool_of(item) == name}
            asked = [row.mean_demand * catalogue.worth[catalogue.rows[i]] for i, row in own.items()]
            if any(asked):
                reached = np.average([row.measures.fill_rate for row in own.values()], None, asked)
                self.pools[name] = replace(pool, expected=float(reached))
        if self.split:
            volumes = [self.terms[item].volume for item in solved]
            self.split = self.split.restated([row.measures for row in solved.values()], volumes)

    def _solved(self, item: str, found: Solution | InputError) -> Solved | InputError:
        if isinstance(found, InputError):
            return found
        catalogue, terms, cycle = self._catalogue, self.terms[item], found.measures.review_period
        mean, forecast, ceiling, demand = self._seen[item]
        if not terms.practice.is_papers:
            problem, year = self._final_task(item).problem(), terms.steps_per_year
            found, ceiling = in_practice(problem, self._allowed[item], terms, found, year)
        if item in self._prices:
            found = replace(found, implied_shortage_cost=self._prices[item])
        elif terms.scale.on_days and (implied := found.implied_shortage_cost):
            found = replace(found, implied_shortage_cost=implied / terms.scale.steps)
        instead_of = None
        if terms.own_level is not None and not terms.ended:
            instead_of, ceiling = found.measures.order_up_to, math.inf
            found = at_own_level(self._final_task(item).problem(), terms, found, terms.own_level)
        review = found.measures.review_period
        if not catalogue.forecast:
            forecast = mean * (terms.lead_time.mean + review)
        elif review != cycle:
            forecast = (
                catalogue.outlook(item, terms).totals(catalogue.window(terms, review)).item(0)
            )
        if catalogue.forecast and not mean:  # should demand come after all, none of it is served
            found = replace(found, measures=replace(found.measures, fill_rate=0.0))
        return Solved(
            solution=found,
            capacity=self._capacities[item],
            reviews=self._allowed[item],
            cycle=cycle,
            target=self._targets[item],
            mean_demand=mean * terms.scale.steps,
            forecast=forecast,
            ceiling=ceiling,
            instead_of=instead_of,
            demand=demand,
        )

    def _choose_reviews(self) -> bool:
        """Also splits a shared warehouse. False if there was nothing to settle."""
        items = [item for item, reviews in self._allowed.items() if len(reviews) > 1]
        if self._settings.shares_space and (items or self.pools):
            items = list(self.terms)
        self._chosen = {item: own[0] for item, own in self._allowed.items() if len(own) == 1}
        for item, found in self._solutions(self._open_tasks(items)).items():
            if isinstance(found, Solution):
                self._chosen[item] = found.measures.review_period
                # Mostly unserved, it takes the longest T, which is absurd once the price rises.
                if item in self._prices and found.measures.fill_rate < _MOSTLY:
                    allowed = self.terms[item]._replace(reviews=self._allowed[item])
                    self._chosen[item] = self._catalogue.likely_review(item, allowed)
        return bool(items or self.shared)

    def _share_reviews(self) -> None:
        """With shared space, the common T is chosen on the split that separate periods give."""
        self._allowed = {item: own.reviews for item, own in self.terms.items()}
        if self._settings.shares_space:
            self._solutions(self._open_tasks(self._counted()))
        suppliers = {item: own.supplier for item, own in self.terms.items()}
        tasks, model = self._open_tasks(self._counted()), self._settings.model
        self.shared = tuple(shared_reviews(tasks, suppliers, model, self._progress))
        for group in self.shared:
            if group.review is None:
                continue
            reviewed = [day for item in group.items if (day := self.terms[item].last_review)]
            for item in group.items:
                self._allowed[item] = (group.review,)
                earliest = min(reviewed, default=None)
                self.terms[item] = self.terms[item]._replace(last_review=earliest)

    def _price_pools(self) -> None:
        """Turn each joint target into its items' own, at their periods and space so far."""
        catalogue, terms = self._catalogue, self.terms
        if not (self._settings.joint_target and (targets := self._settings.fill_rate)):
            return
        tasks = {}
        for item in self._counted():
            review = self._chosen.get(item) or catalogue.likely_review(item, terms[item])
            problem = partial(self._problem, item, review, terms[item].fill_rate)
            tasks[item] = Task(problem, (review,))
        found = service_steps(list(tasks.values()), self._settings.model, self._progress)
        members: dict[str, dict[str, np.ndarray]] = {}
        for item, steps in zip(tasks, found, strict=True):
            if not isinstance(steps, InputError):
                own = per_period(steps, terms[item].scale.steps)
                members.setdefault(catalogue.pool_of(item), {})[item] = own
        self.pools = {}
        for name, group in sorted(members.items()):
            worth = catalogue.worth[[catalogue.rows[item] for item in group]]
            free = np.array([not terms[item].own_target for item in group])
            target = targets.by_class[name or "A"]
            each = list(group.values())
            table = np.empty((len(each), *each[0].shape))  # by rows, or a window would stall
            for row in counted(range(len(each)), "Pricing service", self._progress):
                table[row] = each[row]
            pool = self.pools[name] = share_target(table, worth, free, target)
            for item, rate, value in zip(group, pool.fill_rates, worth, strict=True):
                if not terms[item].own_target:
                    self._targets[item], self._prices[item] = float(rate), pool.price * float(value)

    def _solutions(self, tasks: dict[str, Task]) -> dict[str, Solution | InputError]:
        settings, listed = self._settings, list(tasks.values())
        if settings.warehouse_space is None or not tasks:
            found = solve_all(listed, settings.model, settings.search, self._progress)
            return dict(zip(tasks, found, strict=True))
        terms = [self.terms[item] for item in tasks]
        claims = [
            Claim(t, own.volume, own.own_capacity) for t, own in zip(listed, terms, strict=True)
        ]
        split = split_space(claims, settings.warehouse_space, settings.model, self._progress)
        self.split = split
        self._capacities = dict(zip(tasks, split.capacities.tolist(), strict=True))
        return dict(zip(tasks, split.solutions, strict=True))

    def _open_tasks(self, items: list[str]) -> dict[str, Task]:
        return {item: Task(partial(self._open, item), self._allowed[item]) for item in items}

    def _open(self, item: str) -> Problem:
        """For choosing T. A joint target counts by its price, since the item's part follows T."""
        reviews = self._allowed[item]
        problem = self._problem(
            item, reviews[0] if len(reviews) == 1 else None, self._targets[item]
        )
        if item not in self._prices:
            return problem
        costs = replace(problem.costs, shortage=self._prices[item] * self.terms[item].scale.steps)
        return replace(problem, costs=costs, fill_rate=None)

    def _final_task(self, item: str) -> Task:
        review = self._chosen.get(item)
        problem = partial(self._problem, item, review, self._targets[item])
        return Task(problem, (review,) if review else self._allowed[item])

    def _problem(self, item: str, review: int | None, target: float | None) -> Problem:
        terms = self.terms[item]
        need = self._needs.get((item, review)) or self._catalogue.need(item, terms, review)
        if review and self._room > 0 and (item, review) not in self._needs:
            self._needs[item, review] = need
            self._room -= 2 * need.demand.values.nbytes
        kept = need.demand if terms.stock else None
        self._seen[item] = need.demand.mean, need.forecast, need.ceiling, kept
        capacity = self._capacities[item]
        return Problem(
            need.demand,
            terms.lead_time,
            terms.step_costs,
            capacity=capacity,
            fill_rate=target,
            ceiling=need.ceiling,
        )

    def _counted(self) -> list[str]:
        return list(counted(list(self.terms), "Checking items", self._progress))


def _at_final_cost(group: SharedReview, solved: dict[str, Solved]) -> SharedReview:
    """The costs of the first round, moved to agree with the plan's."""
    cost = sum(solved[item].measures.total_cost for item in group.items if item in solved)
    if not group.cost:
        return group
    return replace(group, cost=cost, separate_cost=group.separate_cost * cost / group.cost)
