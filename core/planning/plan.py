"""Plan a whole catalogue. An item that cannot be planned never stops the others."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial

from core.errors import InputError
from core.files.project import Project
from core.model.batch import Task, solve_all
from core.model.problem import Problem
from core.model.search import Solution
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, calendar_of, item_plan, plan_alone
from core.planning.plan_notes import plan_notes
from core.planning.space.split import Claim, Split, split_space
from core.planning.suppliers import SharedReview, shared_reviews
from core.planning.terms import Terms, paper_defaults
from core.progress import Progress, counted, silent


@dataclass(frozen=True, eq=False)
class Plan:
    """Each item read is in `rows` or, with the reason, in `skipped`."""

    catalogue: Catalogue
    rows: tuple[ItemPlan, ...]
    skipped: dict[str, str]
    split: Split | None
    shared: tuple[SharedReview, ...]
    today: date
    by_item: dict[str, ItemPlan]
    notes: tuple[str, ...]
    paper_defaults: tuple[str, ...]
    has_orders: bool

    def row(self, item: str) -> ItemPlan:
        """Raises InputError, with the reason, for an item that was not planned."""
        if item not in self.by_item:
            reason = self.skipped.get(item, f"There is no item '{item}' in the demand history.")
            raise InputError(reason, "item")
        return self.by_item[item]

    def total(self, measure: str) -> float:
        return sum(float(getattr(row.measures, measure)) for row in self.rows)

    @property
    def fill_rate(self) -> float:
        """The share of all units served from stock."""
        demand = sum(row.mean_demand for row in self.rows)
        return sum(row.mean_demand * row.measures.fill_rate for row in self.rows) / (demand or 1)


def items_interact(settings: Mapping[str, str]) -> bool:
    """Whether an item's policy depends on the others', so that it cannot be planned alone."""
    return bool(settings.get("warehouse_space")) or settings.get("shared_review") == "yes"


def plan_item(catalogue: Catalogue, item: str, progress: Progress = silent) -> ItemPlan:
    """One item's row of the plan, without the others where that is possible."""
    if items_interact(catalogue.settings.typed):
        return make_plan(catalogue.project, progress).row(item)
    return plan_alone(catalogue, item)


def make_plan(project: Project, progress: Progress = silent, orders: bool = True) -> Plan:
    """Raises InputError for a bad setting."""
    catalogue = Catalogue(project, progress)
    terms: dict[str, Terms] = {}
    skipped: dict[str, str] = {}
    for item in counted(project.codes, "Checking items", progress):
        try:
            terms[item] = catalogue.terms(item)
        except InputError as error:
            skipped[item] = str(error)

    solver = _Solver(catalogue, terms, progress)
    shared = solver.share_reviews() if catalogue.settings["shared_review"] == "yes" else ()
    solutions, split = solver.solve()
    calendar, rows = calendar_of(catalogue), []
    for item, solution in zip(counted(list(terms), "Listing", progress), solutions, strict=True):
        if isinstance(solution, InputError):
            skipped[item] = str(solution)
            continue
        solved = (solver.capacities[item], solver.reviews[item], solution, solver.means[item])
        rows.append(item_plan(catalogue, item, terms[item], solved, calendar if orders else None))

    for name, table in (("item sheet", project.items), ("stock file", project.stock)):
        reason = f"It is in the {name}, but not in the demand history."
        for item in table.values if table else ():
            if item not in catalogue.rows:
                skipped.setdefault(item, reason)
    return Plan(
        catalogue,
        tuple(rows),
        skipped,
        split,
        shared,
        calendar.today,
        by_item={row.item: row for row in rows},
        notes=tuple(plan_notes(catalogue, rows, shared)),
        paper_defaults=tuple(paper_defaults(row.terms for row in rows)),
        has_orders=any(row.order for row in rows),
    )


class _Solver:
    """Holds what is settled across items: each one's own space and allowed review periods."""

    def __init__(self, catalogue: Catalogue, terms: dict[str, Terms], progress: Progress) -> None:
        self._catalogue, self._terms, self._progress = catalogue, terms, progress
        self._settings = catalogue.settings
        self.capacities = {item: own.capacity for item, own in terms.items()}
        self.reviews = {item: own.reviews for item, own in terms.items()}
        self.means: dict[str, float] = {}

    def solve(self) -> tuple[list[Solution | InputError], Split | None]:
        settings, tasks = self._settings, list(self._tasks().values())
        if not settings.shares_space or not tasks:
            return solve_all(tasks, settings.model, settings["search"], self._progress), None
        claims = [
            Claim(task, terms.volume, terms.own_capacity)
            for task, terms in zip(tasks, self._terms.values(), strict=True)
        ]
        split = split_space(claims, settings["warehouse_space"], settings.model, self._progress)
        self.capacities = dict(zip(self._terms, map(float, split.capacities), strict=True))
        return list(split.solutions), split

    def share_reviews(self) -> tuple[SharedReview, ...]:
        """With shared space, the common T is chosen on the split that separate periods give."""
        if self._settings.shares_space:
            self.solve()
        suppliers = {item: terms.supplier for item, terms in self._terms.items()}
        shared = shared_reviews(self._tasks(), suppliers, self._settings.model, self._progress)
        for group in shared:
            if group.review is None:
                continue
            reviewed = [day for i in group.items if (day := self._terms[i].last_review)]
            for item in group.items:
                self.reviews[item] = (group.review,)
                earliest = min(reviewed, default=None)
                self._terms[item] = self._terms[item]._replace(last_review=earliest)
        return tuple(shared)

    def _tasks(self) -> dict[str, Task]:
        return {
            item: Task(partial(self._problem, item, self.capacities[item]), self.reviews[item])
            for item in counted(list(self._terms), "Checking items", self._progress)
        }

    def _problem(self, item: str, capacity: float) -> Problem:
        problem = self._catalogue.problem(item, self._terms[item], capacity)
        self.means[item] = problem.demand.mean
        return problem
