"""What a plan made in the window starts from, in place of the paper's example values."""

from dataclasses import replace
from statistics import median

from core.project.fields import Values
from core.project.project import Project

_YEARLY_HOLDING = 0.25


def with_starting_values(project: Project) -> Project:
    """With a service target and one review period, these costs change no level by themselves.

    An item without a unit cost is held as if it cost the median, or else 1.
    """
    costs = [entry.value for entry in project.column("unit_cost").values() if entry.value]
    holding = _YEARLY_HOLDING * median(costs or [1]) / project.periods_per_year
    monthly = project.period == "month"
    texts = {
        "lead_time": "1 month" if monthly else "2 weeks",
        "review_period": "1 month" if monthly else "1 week",
        "fill_rate": "95%",
        "fill_rate_scope": "catalogue",
        "order_cost": "0",
        "holding_rate": f"{_YEARLY_HOLDING:.0%}",
        "holding_cost": f"{holding:.2g}",
    }
    return replace(project, settings=Values(Values.of(texts).own | project.settings.own))
