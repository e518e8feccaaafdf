"""One item looked at by itself, before or after the whole catalogue is planned."""

from dataclasses import dataclass

from core.errors import InputError
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, plan_alone
from core.planning.plan import Plan
from core.progress import Progress, silent
from core.project.project import Project


@dataclass(frozen=True, eq=False)
class Focus:
    """`outcome` is the item's plan, or the reason why it has none."""

    catalogue: Catalogue
    item: str
    outcome: ItemPlan | str

    @property
    def row(self) -> ItemPlan:
        """Raises InputError, with the reason, if the item is not planned."""
        if isinstance(self.outcome, str):
            raise InputError(f"{self.item} is not planned. {self.outcome}")
        return self.outcome


def focus_alone(project: Project, item: str, progress: Progress = silent) -> Focus:
    """For a project whose items do not interact. Raises InputError for a bad setting."""
    catalogue = Catalogue(project, progress)
    try:
        return Focus(catalogue, item, plan_alone(catalogue, item))
    except InputError as error:
        return Focus(catalogue, item, str(error))


def focus_in(plan: Plan, item: str) -> Focus:
    return Focus(plan.catalogue, item, plan.by_item.get(item) or plan.skipped[item])
