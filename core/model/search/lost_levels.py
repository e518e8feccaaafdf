"""The best top level of one policy and gap when unmet demand is lost.

A guess at the figures of every level is cheap, and is wrong by an amount that changes smoothly. So
that correction is measured at a few levels, interpolated, and measured again where it points.
"""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.model.lost_sales.chain import exact_figures
from core.model.lost_sales.paired_runs import Draws, paired_runs
from core.model.lost_sales.rescaled import rescaled_figures
from core.model.order_up_to import OrderUpTo
from core.model.review_cycle import ON_HAND, ORDERS, SHORT
from core.model.search.corrections import (
    applied,
    borrowed,
    change_between,
    cheapest,
    corrected,
    cost_of,
    is_erratic,
    share_of_cost,
    worth_of,
)
from core.model.search.effort import Effort
from core.model.search.level_curves import Candidate
from core.model.search.pooled_level import pooled_best

_MOST_ROUNDS = 14
_MOST_DOUBT = 0.12  # the share of cost between the fewest and the most sales that can be lost


class LostLevels:
    """For one item. It keeps to runs, and to their length, once they proved necessary: like is
    then compared with like.

    Runs are long enough for orders of `lot`. In a catalogue with erratic demand, the cheapest gap
    so far lends its correction to the next as a guess.
    """

    def __init__(self, pack: float, lot: float, effort: Effort) -> None:
        self._pack, self._lot, self._effort = pack, lot, effort
        self._periods, self._exact = effort.periods[0], True
        self._draws: Draws = {}
        self._cheapest: tuple[Candidate, Candidate] | None = None

    def priced(self, backlog: Candidate) -> Candidate:
        """The same policy under lost sales."""
        lost, error = self._measured(backlog, backlog, [backlog.cell], self._effort.periods[2])
        return replace(backlog, figures=corrected(backlog, lost), error=error)

    def best(self, backlog: Candidate, cell: int, most_periods: int = 0) -> Candidate:
        """Starting from `cell`. Runs may grow up to `most_periods`, for the sake of precision."""
        cycle, problem, effort = backlog.cycle, backlog.cycle.problem, self._effort
        if not (levels := self._levels(backlog)):
            return replace(backlog, cost=math.inf)
        lowest, highest, grain = levels[0], levels[-1], levels.step

        def allowed(cell: int) -> int:
            return min(max(cell // grain * grain, lowest), highest)

        cover, guess = problem.lead_time.mean + cycle.review, backlog
        if backlog.policy is OrderUpTo and cycle.review <= problem.lead_time.shortest:
            figures, fewest = rescaled_figures(cycle, backlog.figures)
            guess = cheapest(backlog, figures, levels)
            if not effort.is_thorough and _can_stand(guess, backlog, fewest, effort):
                return guess
            cell = guess.cell
        pools = backlog.policy is OrderUpTo and not effort.is_thorough
        if pools and (found := pooled_best(backlog, allowed(cell), levels)):
            return found
        if self._cheapest and backlog.gap and is_erratic(backlog) and not effort.is_thorough:
            guess = cheapest(backlog, borrowed(backlog, *self._cheapest), levels)
            cell = guess.cell
        cell = allowed(cell if cell >= lowest else round(problem.demand.mean * cover / cycle.unit))
        lost, error = self._measured(backlog, guess, [cell], most_periods)
        doubt = share_of_cost(replace(guess, cell=cell), lost[cell])
        deviation = min(math.sqrt(problem.demand.variance * cover) / cycle.unit, cell)
        stride = 1 if error is None else max(round(0.3 * deviation), round(0.02 * cell))
        stride = grain * max(round(stride / grain), 1)
        near = stride * min(effort.precision / (doubt or 1e-12), 1) if error else 0
        for rounds_left in range(_MOST_ROUNDS, -1, -1):
            best = cheapest(backlog, corrected(guess, lost), levels)
            away = np.array(list(lost)) - best.cell
            wanted = [best.cell] if np.abs(away).min() > near else []
            for side in (-1, 1) if doubt >= effort.slight or error is None else ():
                if not ((side * away > 0) & (side * away <= 1.5 * stride)).any():
                    wanted.append(allowed(best.cell + side * stride))
            if not (rounds_left and (wanted := sorted(set(wanted) - set(lost), reverse=True))):
                break
            more, later_error = self._measured(backlog, guess, wanted, 0)
            lost, error = lost | more, error if later_error is None else later_error
        if not self._cheapest or best.cost < self._cheapest[0].cost:
            self._cheapest = best, backlog
        return replace(best, error=error)

    def refined(self, backlog: Candidate, found: Candidate) -> Candidate:
        """`found`, with one more correction from runs as long as precision asks."""
        if (found.error or 0) <= self._effort.precision:
            return found
        self._lengthen(found.error or 0, self._effort.periods[2])
        lost, error = self._measured(backlog, found, [found.cell], self._effort.periods[2])
        best = cheapest(backlog, corrected(found, lost), self._levels(backlog))
        return replace(best, error=error)

    def _levels(self, backlog: Candidate) -> range:
        """The cells worth trying. A level between two grains orders just as the lower one does."""
        cycle, multiple = backlog.cycle, backlog.policy(0, backlog.gap, self._pack).multiple
        grain = max(round(cycle.problem.demand.grain(multiple) / cycle.unit), 1)
        highest = int(min(cycle.problem.ceiling / cycle.unit + 1e-6, cycle.cells - 2))
        return range(max(round(backlog.gap / cycle.unit), 1), highest + 1, grain)

    def _lengthen(self, error: float, most_periods: int) -> None:
        times = 1 << math.ceil(2 * math.log2(min(error / self._effort.precision, 4)))
        self._periods = min(times * self._periods, most_periods)

    def _measured(
        self, backlog: Candidate, guess: Candidate, cells: list[int], most_periods: int
    ) -> tuple[dict[int, Floats], float | None]:
        """The figures at `cells` (highest first), and the cost's error if they are estimated."""
        cycle, effort, unit = backlog.cycle, self._effort, backlog.cycle.unit
        problem, pack, lost = cycle.problem, self._pack, {}
        for cell in cells if self._exact and unit <= problem.demand.step else ():
            rule = backlog.policy(cell, round(backlog.gap / unit), round(pack / unit))
            if (
                exact := exact_figures(problem, cycle.review, rule, unit, effort.chain_work)
            ) is None:
                self._exact = False
                break
            lost[cell] = exact
        if len(lost) == len(cells):
            return lost, None
        rule = backlog.policy(unit * np.array(cells, dtype=float), backlog.gap, pack)
        while True:
            runs, weights = paired_runs(
                problem, cycle.review, rule, self._lot, self._periods, self._draws
            )
            changes = change_between(*(runs @ weights).swapaxes(0, 1))
            lost = dict(zip(cells, applied(backlog.figures[:, cells], changes).T, strict=True))
            error = _error(backlog, guess, cells[0], lost[cells[0]], runs[:, :, 0], weights)
            if error <= effort.precision or self._periods >= most_periods:
                return lost, error
            self._lengthen(error, most_periods)


def _can_stand(guess: Candidate, backlog: Candidate, fewest: Floats, effort: Effort) -> bool:
    """Whether the rescaled figures need no check. They are best where sales are far apart."""
    cycle, waiting = guess.cycle, backlog.figures[:, guess.cell]
    worth, lead = worth_of(guess), cycle.problem.lead_time.mean
    doubt = (waiting[SHORT] - fewest[guess.cell]) * (
        worth[SHORT] + worth[ON_HAND] * lead / cycle.review
    )
    return bool(
        doubt < _MOST_DOUBT * cost_of(guess, guess.figures[:, guess.cell])
        and share_of_cost(guess, waiting) < effort.slight * (1 - waiting[ORDERS] / 2)
    )


def _error(
    backlog: Candidate, guess: Candidate, cell: int, found: Floats, runs: Floats, weights: Floats
) -> float:
    lost, waiting = runs[:, 0], runs[:, 1]
    spread, exact = lost - waiting, backlog.figures[SHORT, cell]
    if seen := waiting[SHORT] @ weights:
        spread[SHORT] = (lost[SHORT] * exact - found[SHORT] * waiting[SHORT]) / seen
    # Neighbouring runs share a scenario, so their differences leave the scenarios' own out.
    by_run = worth_of(replace(guess, cell=cell)) @ spread
    variance = ((np.diff(by_run) * np.minimum(weights[1:], weights[:-1])) ** 2).sum() / 2
    return math.sqrt(variance) / cost_of(backlog, found)
