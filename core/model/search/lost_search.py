"""The best policy when unmet demand is lost, found from the best one with backlog.

The backlog figures of every level are cheap, and lost sales change them smoothly. So that change is
measured at a few levels, interpolated between them, and measured again where it points.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.model.lost_sales.chain import exact_figures
from core.model.lost_sales.paired_runs import paired_runs
from core.model.order_up_to import OrderUpTo
from core.model.problem import Practice
from core.model.review_cycle import ON_HAND, OVER, RISK, SHORT, prices
from core.model.search.gaps import Effort, allowed_gap
from core.model.search.level_curves import (
    TIE,
    Candidate,
    allowed_costs,
    cycle_up_to,
    first_cheapest,
    with_backlog,
)

_RATIOS = [SHORT, RISK]  # these change by a factor, and the other figures by an amount
_MOST_ROUNDS = 14
_SLIGHT = 6  # times the precision: a change so small that it hardly moves the best policy
_STRIDE = 0.25  # as a share of the gap or of T, while they are estimated


class LostSales:
    """One item's search. A run length that proved necessary is kept, so the draws stay alike."""

    def __init__(self, practice: Practice, effort: Effort) -> None:
        self._practice, self._effort = practice, effort
        self._periods = effort.periods[0]
        self._matters = False

    def priced(self, backlog: Candidate) -> Candidate:
        """The same policy under lost sales."""
        changes, error = self._changes(backlog, [backlog.cell], may_lengthen=True)
        return replace(backlog, figures=_changed(backlog, changes), error=error)

    def best(self, backlog: Candidate, reviews: Sequence[int]) -> Candidate:
        """Search the level; then the gap or, for order-up-to, T among `reviews`."""
        self._matters = self._effort.gap_ratio == 1
        best = self.best_level(backlog, backlog.cell, may_lengthen=True)
        if not self._matters:
            return best
        practice, unit, review = self._practice, backlog.cycle.unit, backlog.cycle.review
        if backlog.policy is OrderUpTo:
            return _descend(
                best,
                reviews.index(review),
                len(reviews),
                lambda at, near: self._moved(near, reviews[at], 0),
            )
        least, grain = allowed_gap(practice, unit, 0), practice.pack or unit

        def with_gap(at: int, near: Candidate) -> Candidate:
            return self._moved(near, review, round(least + at * grain, 9))

        return _descend(best, round((backlog.gap - least) / grain), 1 << 60, with_gap)

    def _moved(self, near: Candidate, review: int, gap: float) -> Candidate:
        problem = near.cycle.problem
        more = problem.demand.mean * (review - near.cycle.review) + 0.7 * (gap - near.gap)
        top = min(max(near.top + more, gap), problem.ceiling)
        cycle = cycle_up_to(problem, review, 1.5 * max(top, near.top, gap), self._practice.pack)
        backlog = with_backlog(near.policy, cycle, gap, self._practice.pack)
        return self.best_level(backlog, round(top / cycle.unit), may_lengthen=False)

    def best_level(self, backlog: Candidate, cell: int, may_lengthen: bool) -> Candidate:
        cycle, problem = backlog.cycle, backlog.cycle.problem
        lowest = max(round(backlog.gap / cycle.unit), 1)
        highest = int(min(problem.ceiling / cycle.unit + 1e-6, cycle.cells - 2))
        if lowest > highest:
            return replace(backlog, cost=math.inf)
        cover = problem.lead_time.mean + cycle.review
        if cell < lowest:
            cell = round(problem.demand.mean * cover / cycle.unit)
        cell = min(max(cell, lowest), highest)
        changes, error = self._changes(backlog, [cell], may_lengthen)
        self._matters |= (
            self._share_of_cost(backlog, cell, changes) > _SLIGHT * self._effort.precision
        )
        deviation = min(math.sqrt(problem.demand.variance * cover) / cycle.unit, cell)
        stride = 1 if error is None else max(round(0.3 * deviation), round(0.02 * cell), 1)
        for rounds_left in range(_MOST_ROUNDS, -1, -1):
            figures = _changed(backlog, changes)
            costs = allowed_costs(cycle, figures[:, None], np.array([lowest]))[0]
            cell = first_cheapest(costs) if np.isfinite(costs.min()) else highest
            away = np.array(list(changes)) - cell
            wanted = [cell] if np.abs(away).min() > (stride // 2 if error else 0) else []
            for side, limit in ((-1, lowest), (1, highest)) if self._matters else ():
                if cell != limit and not ((side * away > 0) & (side * away <= 1.5 * stride)).any():
                    wanted.append(min(max(cell + side * stride, lowest), highest))
            if not (wanted and rounds_left):
                break
            more, later_error = self._changes(backlog, wanted, may_lengthen=False)
            changes, error = changes | more, error if later_error is None else later_error
        return replace(backlog, figures=figures, cell=cell, cost=costs.item(cell), error=error)

    def _changes(
        self, backlog: Candidate, cells: list[int], may_lengthen: bool
    ) -> tuple[dict[int, Floats], float | None]:
        """What losing sales does to the figures at `cells`, and the error if it is estimated."""
        cycle, effort, unit = backlog.cycle, self._effort, backlog.cycle.unit
        problem, pack, changes = cycle.problem, self._practice.pack, {}
        for cell in sorted(cells, reverse=True) if unit <= problem.demand.step else ():
            rule = backlog.policy(cell, round(backlog.gap / unit), round(pack / unit))
            exact = exact_figures(problem, cycle.review, rule, unit, effort.chain_work)
            if exact is None:
                break
            changes[cell] = _change(exact, backlog.figures[:, cell])
        if len(changes) == len(cells):
            return changes, None
        while True:
            tops = unit * np.array(cells, dtype=float)
            runs, weights = paired_runs(
                problem, cycle.review, backlog.policy, tops, backlog.gap, pack, self._periods
            )
            lost, waiting = (runs @ weights).transpose(1, 2, 0)
            changes = dict(zip(cells, map(_change, lost, waiting), strict=True))
            error = self._error(backlog, cells[0], changes, runs[:, :, 0], weights)
            if error <= effort.precision or not may_lengthen or self._periods >= effort.periods[1]:
                return changes, error
            needed = self._periods * max(1.2 * (error / effort.precision) ** 2, 2)
            self._periods = int(min(needed, 16 * self._periods, effort.periods[1]))

    def _error(
        self,
        backlog: Candidate,
        cell: int,
        changes: dict[int, Floats],
        runs: Floats,
        weights: Floats,
    ) -> float:
        lost, waiting = runs[:, 0], runs[:, 1]
        spread = lost - waiting
        seen = waiting[SHORT] @ weights
        scale = backlog.figures[SHORT, cell] / seen if seen else 1.0
        spread[SHORT] = (lost[SHORT] - changes[cell][SHORT] * waiting[SHORT]) * scale
        # Neighbouring runs share a scenario, so their differences leave the scenarios' own out.
        by_run = _worth(backlog, cell) @ spread
        variance = ((np.diff(by_run) * np.minimum(weights[1:], weights[:-1])) ** 2).sum() / 2
        return math.sqrt(variance) / _cost(backlog, cell, changes)

    def _share_of_cost(self, backlog: Candidate, cell: int, changes: dict[int, Floats]) -> float:
        before = backlog.figures[:, cell]
        moved = np.abs(_applied(before, changes[cell]) - before)
        return float(_worth(backlog, cell) @ moved) / _cost(backlog, cell, changes)


def _worth(backlog: Candidate, cell: int) -> Floats:
    """`prices`, but under a target a unit short is worth the stock that would avoid it."""
    cycle = backlog.cycle
    worth = prices(cycle.problem, cycle.review)
    if cycle.problem.fill_rate is not None:
        worth[SHORT] = (replace(backlog, cell=cell).shortage_price or 0) / cycle.review
    return worth


def _cost(backlog: Candidate, cell: int, changes: dict[int, Floats]) -> float:
    figures = _applied(backlog.figures[:, cell], changes[cell])
    return float(prices(backlog.cycle.problem, backlog.cycle.review) @ figures) or math.inf


def _change(lost: Floats, waiting: Floats) -> Floats:
    change = lost - waiting
    for figure in _RATIOS:
        change[figure] = lost[figure] / waiting[figure] if waiting[figure] > 0 else 1
    return change


def _applied(figures: Floats, change: Floats) -> Floats:
    changed = figures + change
    changed[_RATIOS] = figures[_RATIOS] * change[_RATIOS]
    changed = np.maximum(changed, 0)
    changed[OVER] = np.minimum(changed[OVER], changed[ON_HAND]) * (figures[OVER] > 0)
    return changed


def _changed(backlog: Candidate, changes: dict[int, Floats]) -> Floats:
    known, cells = sorted(changes), np.arange(backlog.cycle.cells)
    table = np.array([changes[cell] for cell in known]).T
    if len(known) > 1:
        table = np.array([np.interp(cells, known, row) for row in table])
    return _applied(backlog.figures, table)


def _descend(
    best: Candidate, at: int, count: int, moved: Callable[[int, Candidate], Candidate]
) -> Candidate:
    """Go downhill among the numbers below `count`, in strides that shrink while costs are exact.

    Whole levels make the cost ragged, so the last strides look a little further.
    """
    tried, stride = {at}, max(round(_STRIDE * (at + 1)), 1)
    while stride:
        start, ragged = at, stride == 1 and (best.error is None or best.cell < 100)
        for other in (
            start + stride * side for side in (-1, 1, -2, 2, -3, 3)[: 6 if ragged else 2]
        ):
            if 0 <= other < count and other not in tried:
                tried.add(other)
                found = moved(other, best)
                if found.cost < best.cost * (1 - TIE):
                    best, at = found, other
                    break
        if at == start:
            stride = stride // 2 if best.error is None or stride > (at + 1) / 6 else 0
    return best
