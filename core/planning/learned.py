"""What is costly to work out from a project's tables, and depends on no cost or target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.forecast.events.effects import Effect
from core.forecast.events.ordinary import without_events
from core.forecast.fit import fit_forecast
from core.forecast.forecast import Forecast
from core.forecast.profiles import Profile, profile_items
from core.planning.booked import periods_past
from core.planning.events import past_events
from core.planning.lead_times import ObservedLeadTime, ObservedLeadTimes
from core.planning.lives import Lives, lives_of
from core.progress import Progress
from core.project.history import History
from core.project.periods import Scale
from core.project.project import Project


@dataclass(frozen=True, eq=False)
class Learned:
    """Whoever plans again after an edit keeps this, and passes it on.

    `history` has the actual sales up to the order date, a successor's with its predecessors', and
    `profiles` describe it. `ordinary` is that without its events, and is what plans rest on.
    `basis` is all that those were made from.
    """

    basis: tuple[object, ...] = ()
    lives: Lives = field(default_factory=Lives)
    history: History | None = None
    ordinary: History | None = None
    effects: Mapping[str, Effect] = field(default_factory=dict)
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
    learned = earlier or Learned()
    observed, receipts = learned.lead_times, project.receipts
    days, by_day = project.scale.days, learned.lead_days
    if not (observed and observed.receipts is receipts and observed.days == days):
        observed = ObservedLeadTimes(receipts, days) if receipts and len(receipts.days) else None
        by_day = observed and (ObservedLeadTimes(observed.receipts, 1) if days >= 7 else observed)
    learned = _demand(project, learned, progress)
    if learned.ordinary and not learned.forecast and project.settings.demand_model == "adaptive":
        learned = replace(learned, forecast=fit_forecast(learned.ordinary, progress))
    return replace(learned, lead_times=observed, lead_days=by_day)


def _demand(project: Project, earlier: Learned, progress: Progress) -> Learned:
    if not project.demand:
        return Learned()
    read, lives = project.demand.history, lives_of(project)
    periods = periods_past(read, project.settings.today)
    past = read if periods == read.demand.shape[1] else read.before(periods)
    events = past_events(project, past, lives)
    basis = (read, periods, lives, events)
    if basis == earlier.basis:
        return replace(earlier, lives=lives)

    history = lives.applied_to(past, project.demand.left_out)
    ordinary, effects = without_events(_unreplaced(history, lives), events, progress)
    profiles = profile_items(history, progress)
    if events:  # a promotion is no change of demand to warn of
        usual = profile_items(ordinary, progress)
        profiles = [replace(p, warning=u.warning) for p, u in zip(profiles, usual, strict=True)]
    return Learned(basis, lives, history, ordinary, effects, profiles)


def _unreplaced(history: History, lives: Lives) -> History:
    """A replaced item's sales count in its successor's row, and its end teaches nothing."""
    if not lives.successors:
        return history
    demand = history.demand.copy()
    demand[[history.rows[item] for item in lives.successors]] = np.nan
    return replace(history, demand=demand)
