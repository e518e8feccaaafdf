"""The paper's mean-based models, MB and EMB (section 4.3): stock falls at the mean rate.

Their shortage is Eq. 3 in shortage.py, and their total cost (Eqs. 6 and 9) is in cost_table.py.
"""

import numpy as np

from core.arrays import Floats
from core.model.cost_table import CostTable
from core.model.problem import Problem


def on_hand(problem: Problem, level: Floats, review: Floats) -> Floats:
    """Eq. 4: E_OH = S - μ_D μ_L - μ_D T / 2, in units. It can be negative.

    Eq. 7 takes the mean of this over the lead times, which is the same.
    """
    return level - problem.demand.mean * (problem.lead_time.mean + review / 2)


def over_storage(problem: Problem, level: Floats, review: Floats, lead: float) -> Floats:
    """Eq. 5: E_O = Λ in units, if every delivery takes `lead` periods (μ_L for MB).

    Γ = S - W - μ_D μ_L is in rented space on arrival, and lasts Ω / μ_D periods, with Ω = Γ + μ_D.
    Λ = Γ+ (Ω+ / μ_D) / 2T if that is within T, and else Γ - μ_D T / 2.
    """
    mean = problem.demand.mean
    gamma = level - problem.capacity - mean * lead
    if mean == 0:
        return np.maximum(gamma, 0) * np.ones_like(review)
    lasts = np.maximum(gamma + mean, 0) / mean
    if_used_up = np.maximum(gamma, 0) * lasts / 2 / review
    # The formula jumps at the switch, so rounding must not decide the side.
    return np.where(lasts <= review + 1e-9, if_used_up, gamma - mean * review / 2)


def extended_over_storage(problem: Problem, level: Floats, review: Floats) -> Floats:
    """Eq. 8: E_O in units is the sum over l of Υ f(l), where Υ is Eq. 5 with l for μ_L.

    The paper prints Υ as Λ.
    """
    leads = problem.lead_time.pairs
    return np.asarray(sum(f * over_storage(problem, level, review, lead) for lead, f in leads))


class MeanBased(CostTable):
    name, label, title = "mb", "MB", "Mean-based (MB)"

    @staticmethod
    def rented(problem: Problem, level: Floats, review: Floats) -> Floats:
        return over_storage(problem, level, review, problem.lead_time.mean)

    def mean_on_hand(self) -> Floats:
        items = zip(self.problems, self.levels, strict=True)
        return np.stack([on_hand(problem, levels, self.periods) for problem, levels in items], 1)

    def over_storage(self, item: int) -> Floats:
        return self.rented(self.problems[item], self.levels[item], self.periods)

    def stock_at(self, row: int, item: int, level: float) -> tuple[float, float]:
        policy = self.problems[item], np.array([level]), self.periods[row]
        return on_hand(*policy).item(), self.rented(*policy).item()


class ExtendedMeanBased(MeanBased):
    name, label, title = "emb", "EMB", "Extended mean-based (EMB)"
    rented = staticmethod(extended_over_storage)
