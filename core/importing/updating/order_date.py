"""An order date that was typed for last week would turn this week's sales into booked orders."""

from datetime import date, timedelta

import numpy as np

from core.project.entries import BLANK
from core.project.project import Project

_LIKE_SALES = 0.3  # of the usual units


def later_order_date(project: Project) -> date | None:
    """The day after the sales end, if they go on as usual past a typed order date."""
    typed, demand = project.settings.own.get("today", BLANK).value, project.demand
    if not (typed and demand):
        return None
    last, units, pause = typed, 0.0, timedelta(project.scale.days + 6)
    for line in sorted(demand.booked, key=lambda line: line.day):
        if last <= line.day <= min(last + pause, date.today()):
            last, units = line.day, units + line.units
    recent = demand.history.demand[:, -max(round(28 / project.scale.days), 1) :]
    usual = np.nansum(recent) / recent.shape[1] / project.scale.days * (last - typed).days
    days = {line.day for line in demand.booked if typed < line.day <= last}
    goes_on = len(days) >= (last - typed).days / project.scale.days / 2
    return last + timedelta(1) if units and goes_on and units >= _LIKE_SALES * usual else None
