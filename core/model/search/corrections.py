"""Move a policy's figures with backlog to those with lost sales, and say what that is worth."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.model.review_cycle import ON_HAND, OVER, RISK, SHORT, prices
from core.model.search.level_curves import Candidate, allowed_costs, first_cheapest

_RATIOS = [SHORT, RISK]  # these change by a factor, and the other figures by an amount
_ERRATIC = 8  # a cycle's squared mean demand over its variance


def is_erratic(found: Candidate) -> bool:
    """Whether demand varies so much that the correction changes smoothly with the gap."""
    return found.cycle.problem.demand.steadiness * found.cycle.review < _ERRATIC


def share_of_cost(found: Candidate, other: Floats) -> float:
    """What the differences between `found` and `other` figures are worth, without their signs."""
    own = found.figures[:, found.cell]
    return float(worth_of(found) @ np.abs(other - own)) / cost_of(found, other)


def cheapest(like: Candidate, figures: Floats, levels: range) -> Candidate:
    costs = allowed_costs(like.cycle, figures[:, None], np.array([levels.start]))[0]
    among = costs[levels.start : levels.stop : levels.step]
    cell = levels[first_cheapest(among) if np.isfinite(among.min()) else -1]
    return replace(like, figures=figures, cell=cell, cost=costs.item(cell))


def worth_of(found: Candidate) -> Floats:
    """`prices`, but under a target a unit short is worth the stock that would avoid it."""
    cycle = found.cycle
    worth = prices(cycle.problem, cycle.review)
    if cycle.problem.fill_rate is not None:
        worth[SHORT] = max(found.shortage_price or 0, 0) / cycle.review
    return worth


def cost_of(found: Candidate, figures: Floats) -> float:
    return float(prices(found.cycle.problem, found.cycle.review) @ figures) or math.inf


def change_between(after: Floats, before: Floats) -> Floats:
    """[figure, top]."""
    change, base = after - before, before[_RATIOS]
    change[_RATIOS] = np.divide(after[_RATIOS], base, out=np.ones_like(base), where=base > 0)
    return change


def applied(figures: Floats, change: Floats) -> Floats:
    changed = figures + change
    changed[_RATIOS] = figures[_RATIOS] * change[_RATIOS]
    changed = np.maximum(changed, 0)
    changed[OVER] = np.minimum(changed[OVER], changed[ON_HAND]) * (figures[OVER] > 0)
    return changed


def corrected(guess: Candidate, lost: dict[int, Floats]) -> Floats:
    """[figure, cell]: as measured where they are, and with those corrections in between."""
    known, cells = sorted(lost), np.arange(guess.cycle.cells)
    measured = np.array([lost[cell] for cell in known]).T
    table = change_between(measured, guess.figures[:, known])
    if len(known) > 1:
        table = np.array([np.interp(cells, known, row) for row in table])
    figures = applied(guess.figures, table)
    figures[:, known] = measured
    return figures


def borrowed(backlog: Candidate, lost: Candidate, waiting: Candidate) -> Floats:
    """`backlog`'s figures, changed as another gap's are from `waiting` to `lost`.

    Levels are matched by their mean inventory position.
    """
    own, other = (
        found.cycle.unit * np.arange(found.cycle.cells) - found.mean_below_top
        for found in (backlog, waiting)
    )
    table = change_between(lost.figures, waiting.figures)
    return applied(backlog.figures, np.array([np.interp(own, other, row) for row in table]))
