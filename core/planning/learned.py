"""What is costly to work out from a project's tables, and depends on no cost or target."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.forecast.fit import fit_forecast
from core.forecast.forecast import Forecast
from core.forecast.profiles import Profile, profile_items
from core.planning.lead_times import ObservedLeadTime, ObservedLeadTimes
from core.progress import Progress
from core.project.history import History
from core.project.periods import Scale
from core.project.project import Project


@dataclass(frozen=True, eq=False)
class Learned:
    """Whoever plans again after an edit keeps this, and passes it on."""

    history: History | None = None
    profiles: Sequence[Profile] = ()
    forecast: Forecast | None = None
    lead_times: ObservedLeadTimes | None = None
    lead_days: ObservedLeadTimes | None = None

    def lead_time_of(self, item: str, supplier: str, scale: Scale) -> ObservedLeadTime:
        observed = self.lead_days if scale.on_days else self.lead_times
        assert observed
        return observed.of(item, supplier)


def learn_from(project: Project, earlier: Learned | None, progress: Progress) -> Learned:
    """Takes from `earlier` what rests on the same tables. Forecasts only if the plan needs it."""
    learned, history = earlier or Learned(), project.demand.history if project.demand else None
    observed, receipts = learned.lead_times, project.receipts
    days, by_day = project.scale.days, learned.lead_days
    if not (observed and observed.receipts is receipts and observed.days == days):
        observed = ObservedLeadTimes(receipts, days) if receipts and len(receipts.days) else None
        by_day = observed and (ObservedLeadTimes(observed.receipts, 1) if days >= 7 else observed)
    if history is not learned.history:
        learned = Learned(history, profile_items(history, progress) if history else ())
    if history and not learned.forecast and project.settings.demand_model == "adaptive":
        learned = replace(learned, forecast=fit_forecast(history, progress))
    return replace(learned, lead_times=observed, lead_days=by_day)
