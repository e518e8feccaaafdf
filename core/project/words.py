"""The names of a project's time, money and space, for labels and sentences."""

from dataclasses import dataclass, replace

from core.project.fields import FIELDS
from core.project.periods import Scale
from core.project.project import Project


@dataclass(frozen=True)
class Words:
    """What a project calls its time, money and space, and the demand that it plans on."""

    period: str = "period"
    currency: str = ""
    space: str = "space units"
    demand: str = ""
    on_days: bool = False

    @property
    def step(self) -> str:
        """The unit of lead times and review periods."""
        return "day" if self.on_days else self.period

    def in_steps(self, scale: Scale) -> "Words":
        return replace(self, on_days=True) if scale.on_days else self

    @classmethod
    def of(cls, project: Project) -> "Words":
        settings, demand = project.settings, "the typed demand table"
        if project.demand:
            plain = settings.text("demand_model") == "empirical"
            demand = "plain history" if plain else "adaptive demand"
        space = FIELDS["space_unit"].choices.get(settings.text("space_unit"), cls.space)
        return cls(project.period, settings.text("currency"), space, demand)

    def unit(self, template: str) -> str:
        """Fill in a field's or a column's unit."""
        if not self.currency:
            template = template.replace(", {currency}", "")
        names = {name: getattr(self, name) for name in ("period", "step", "currency", "space")}
        return template.format(**names).strip()
