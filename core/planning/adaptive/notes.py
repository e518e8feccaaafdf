"""What the fit learned, in sentences for planners."""

import numpy as np

from core.periods import count_of
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.sales import SPIKE_MULTIPLE
from core.planning.adaptive.season import MONTHS_NEEDED, has_season
from core.planning.adaptive.survey import Survey

_ITEM_MONTHS_TO_LEARN = 100


def notes_on(survey: Survey, clock: Clock) -> tuple[str, ...]:
    items, steady = len(survey.rows), int(survey.steady.sum())
    notes = []
    if steady:
        notes.append(
            f"The level of demand shows no sign of changing in {count_of(steady, 'item')}."
        )
    if steady < items:
        notes.append(
            f"For {count_of(items - steady, 'item')} the plan follows recent demand, and allows "
            "for the level to move as it has for similar items in this history."
        )
        if items * clock.periods / clock.plan_life < _ITEM_MONTHS_TO_LEARN:
            notes.append("There is little history to learn from, so that allowance is a rough one.")
        notes.append(
            "The same season of earlier years counts as far as it has foretold demand before."
            if has_season(clock)
            else f"Seasons are not foreseen: that takes {MONTHS_NEEDED} months of history."
        )
    if spikes := int(np.isfinite(survey.ceilings).sum()):
        notes.append(
            f"In {count_of(spikes, 'item')} one period dwarfs all others. It is taken as a one-off "
            f"and counts as {SPIKE_MULTIPLE} times the next largest."
        )
    return tuple(notes)
