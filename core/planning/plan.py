"""Plan a whole catalogue. An item that cannot be planned never stops the others."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import InputError
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, item_plan, plan_alone
from core.planning.joint_target import JointTarget
from core.planning.learned import Learned
from core.planning.plan_notes import plan_notes, warnings
from core.planning.shared_review import SharedReview
from core.planning.solver import Solver
from core.planning.space.split import Split
from core.planning.terms import Terms, paper_defaults
from core.progress import Progress, counted, silent
from core.project.project import Project
from core.project.words import Words


@dataclass(frozen=True, eq=False)
class Plan:
    """Each item read is in `rows` or, with the reason, in `skipped`."""

    catalogue: Catalogue
    rows: tuple[ItemPlan, ...]
    skipped: dict[str, str]
    split: Split | None
    shared: tuple[SharedReview, ...]
    pools: dict[str, JointTarget]
    by_item: dict[str, ItemPlan]
    notes: tuple[str, ...]
    paper_defaults: tuple[str, ...]

    def row(self, item: str) -> ItemPlan:
        """Raises InputError, with the reason, for an item that was not planned."""
        if item not in self.by_item:
            reason = self.skipped.get(item, f"There is no item '{item}' in the demand history.")
            raise InputError(reason, "item")
        return self.by_item[item]

    def total(self, measure: str) -> float:
        return sum(float(getattr(row.measures, measure)) for row in self.rows)

    @property
    def orders_per_period(self) -> float:
        return sum(row.measures.orders_per_period * row.terms.scale.steps for row in self.rows)

    @cached_property
    def words(self) -> Words:
        """Lists give all times in days if any item is planned in days."""
        return replace(self.catalogue.words, on_days=any(r.terms.scale.on_days for r in self.rows))

    def listed_review(self, row: ItemPlan) -> int:
        """T, in the steps of `words`."""
        scale = row.terms.scale
        in_days = self.words.on_days and not scale.on_days
        return round(row.measures.review_period * (scale.days if in_days else 1))

    @property
    def saving(self) -> float | None:
        """Per period against order-up-to, if any item was to have another policy."""
        savings = [row.solution.saving for row in self.rows if row.solution.saving is not None]
        return sum(savings) if savings else None

    @property
    def by_value(self) -> bool:
        """Whether service is counted in money, as a joint target counts it where costs differ."""
        return bool(self.pools and self.catalogue.unit_costs)

    @property
    def fill_rate(self) -> float:
        """The share of all units, or of their value, that is served from stock."""
        catalogue = self.catalogue
        asked = np.array([row.mean_demand for row in self.rows])
        if self.by_value:
            asked *= catalogue.worth[[catalogue.rows[row.item] for row in self.rows]]
        short = asked @ np.array([1 - row.measures.fill_rate for row in self.rows])
        return float(1 - short / (asked.sum() or 1))

    @property
    def warnings(self) -> list[str]:
        return warnings(self.catalogue, self.pools)


def plan_item(catalogue: Catalogue, item: str, progress: Progress = silent) -> ItemPlan:
    """One item's row of the plan, without the others where that is possible."""
    if catalogue.settings.items_interact:
        return make_plan(catalogue.project, progress, catalogue.learned).row(item)
    return plan_alone(catalogue, item)


def make_plan(
    project: Project,
    progress: Progress = silent,
    earlier: Learned | None = None,
    on_days: bool = False,
) -> Plan:
    """Raises InputError for a bad setting."""
    catalogue = Catalogue(project, progress, earlier, on_days)
    terms: dict[str, Terms] = {}
    skipped: dict[str, str] = {}
    for item in counted(catalogue.codes, "Checking items", progress):
        try:
            terms[item] = catalogue.terms(item)
        except InputError as error:
            skipped[item] = str(error)

    if project.settings.shared_review and len({own.scale for own in terms.values()}) > 1:
        with suppress(InputError):  # a time too long to count in days
            in_days = Catalogue(project, progress, catalogue.learned, on_days=True)
            terms, catalogue = {item: in_days.terms(item) for item in terms}, in_days

    solver = Solver(catalogue, terms, progress)
    results, rows = solver.solve(), []
    for item in counted(list(terms), "Listing", progress):
        if isinstance(solved := results[item], InputError):
            skipped[item] = str(solved)
        else:
            rows.append(item_plan(catalogue, item, solver.terms[item], solved))

    for name, table in (("item sheet", project.items), ("stock file", project.stock)):
        reason = f"It is in the {name}, but not in the demand history."
        for item in table.values if table else ():
            if item not in catalogue.rows:
                skipped.setdefault(item, reason)
    return Plan(
        catalogue=catalogue,
        rows=tuple(rows),
        skipped=skipped,
        split=solver.split,
        shared=solver.shared,
        pools=solver.pools,
        by_item={row.item: row for row in rows},
        notes=tuple(plan_notes(catalogue, rows, solver.shared, solver.pools)),
        paper_defaults=tuple(paper_defaults(row.terms for row in rows)),
    )
