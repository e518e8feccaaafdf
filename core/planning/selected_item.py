"""One item looked at by itself, before or after the whole catalogue is planned."""

from dataclasses import dataclass

from core.errors import InputError
from core.planning.catalogue import Catalogue
from core.planning.item_plan import ItemPlan, plan_alone
from core.planning.plan import Plan
from core.project.words import Words


@dataclass(frozen=True, eq=False)
class SelectedItem:
    """`outcome` is the item's plan, or the reason why it has none."""

    catalogue: Catalogue
    item: str
    outcome: ItemPlan | str

    @classmethod
    def alone(cls, catalogue: Catalogue, item: str) -> "SelectedItem":
        """For a project whose items do not interact."""
        try:
            return cls(catalogue, item, plan_alone(catalogue, item))
        except InputError as error:
            return cls(catalogue, item, str(error))

    @classmethod
    def within(cls, plan: Plan, item: str) -> "SelectedItem":
        return cls(
            plan.catalogue,
            item,
            plan.by_item.get(item) or plan.skipped.get(item, "It is in no file."),
        )

    @property
    def words(self) -> Words:
        return self.catalogue.words.in_steps(self.row.terms.scale)

    @property
    def row(self) -> ItemPlan:
        """Raises InputError, with the reason, if the item is not planned."""
        if isinstance(self.outcome, str):
            raise InputError(f"{self.item} is not planned. {self.outcome}")
        return self.outcome
