"""The exact model: PB with three corrections. Recommendations come from it."""

import numpy as np

from core.arrays import Floats
from core.model.distribution import LeadTime
from core.model.period_based import PeriodBased


class Exact(PeriodBased):
    name, label, title = "exact", "Exact", "Exact"
    simulated_as = "total_cost"

    def shortage_per_cycle(self) -> Floats:
        """Eq. 3 less the backlog that a delivery fails to clear, which the paper counts again.

        That is the cycle's demand μ_D T, less the G_0(S) - G_T(S) units that stock serves.
        """
        shortage: Floats = self.left + (self.mean * self.periods)[..., None]
        shortage -= self.at_delivery
        return shortage

    def orders_per_period(self, periods: Floats) -> Floats:
        """P(D_T > 0) / T: a review that finds nothing sold places no order."""
        idle = np.minimum([demand.zero_chances for demand in self.demands], 1)
        weights = np.array([demand.weights for demand in self.demands])
        placed: Floats = ((1 - idle ** periods[..., None]) * weights).sum(axis=2)
        return placed / periods

    @classmethod
    def first_review(cls, lead_time: LeadTime) -> int:
        """Any T will do, as long as orders arrive in the sequence they were placed."""
        return 1

    def within_level_range(self, cost: Floats) -> Floats:
        """S may be below x_min, down to 0."""
        return cost
