"""The best gap or review period when unmet demand is lost, found from the best with backlog."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from core.model.problem import Practice
from core.model.review_cycle import SHORT
from core.model.search.corrections import is_erratic, share_of_cost
from core.model.search.effort import Effort
from core.model.search.gaps import allowed_gap
from core.model.search.level_curves import TIE, Candidate, cycle_up_to, with_backlog
from core.model.search.lost_levels import LostLevels

_STRIDE = 0.25  # as a share of the gap or of T
_CHAIN_WORK_EACH = 1e6  # where dozens of gaps or review periods are tried
_FEW_LEVELS = 16  # with no more, each counts for so much that every gap is tried
_FEW_UNDER_TARGET = 60
_STEADY = 25  # a cycle's demand varies by under a fifth, and the best lot is a sharp dip
_MANY_LEVELS = 100
_OFTEN = 0.055  # the share of demand lost: more than under the usual target of 95%
_COMB, _TEETH = 1.06, 44  # from one lot tried to the next, down to a twelfth of the level
_WIDER, _MOST_FACTORS = 1.6, 6
_TELLING = 0.08  # of the level: a narrower gap changes too little to show a slope
_MOST_REFINED, _CLEARLY = 5, 0.995


def best_if_lost(
    backlog: Candidate, reviews: Sequence[int], practice: Practice, effort: Effort
) -> Candidate:
    """Search the level, and T among `reviews` if there are any, or else the gap."""
    problem, review, unit = backlog.cycle.problem, backlog.cycle.review, backlog.cycle.unit
    if len(reviews) != 1:
        effort = replace(effort, chain_work=min(effort.chain_work, _CHAIN_WORK_EACH))
    levels = LostLevels(practice.pack, backlog.gap, effort)
    best = levels.best(backlog, backlog.cell, effort.periods[1])
    tried = [(best, backlog)]

    def moved(near: Candidate, review: int, gap: float) -> Candidate:
        more = problem.demand.mean * (review - near.cycle.review) + 0.7 * (gap - near.gap)
        top = min(max(near.top + more, gap), problem.ceiling)
        cycle = cycle_up_to(problem, review, 1.5 * max(top, near.top, gap), practice.pack)
        start = with_backlog(near.policy, cycle, gap, practice.pack)
        tried.append((levels.best(start, round(top / cycle.unit)), start))
        return tried[-1][0]

    def with_gap(wanted: float, near: Candidate) -> Candidate:
        gap = allowed_gap(practice, unit, wanted)
        return near if gap == near.gap else moved(near, review, gap)

    if len(reviews) != 1 and share_of_cost(best, backlog.figures[:, best.cell]) >= effort.slight:
        if reviews:
            _descend(
                best,
                reviews.index(review),
                len(reviews),
                lambda at, near: moved(near, reviews[at], backlog.gap),
                [0],
            )
        elif _is_smooth(best, effort):
            _by_factors(best, with_gap)
        else:
            least, grain = allowed_gap(practice, unit, 0), practice.pack or unit
            _descend(
                best,
                round((backlog.gap - least) / grain),
                1 << 60,
                lambda at, near: with_gap(least + at * grain, near),
                (round((gap - least) / grain) for gap in _likely_gaps(best)),
            )
    # The cheapest of many estimates is likely to be a lucky one, so its rivals are refined too.
    refined: list[Candidate] = []
    rounds = problem.fill_rate and not _is_smooth(best, effort)
    tried.sort(key=lambda pair: float(f"{pair[0].cost:.9g}"))  # ties stay with the earlier
    for found, start in tried[:_MOST_REFINED]:
        if not refined or (rounds and found.cost < _CLEARLY * min(r.cost for r in refined)):
            refined.append(levels.refined(start, found))
    return min(refined, key=lambda found: found.cost)


def _is_smooth(found: Candidate, effort: Effort) -> bool:
    """Whether a catalogue can do without the dips that whole levels and steady cycles make."""
    return not effort.is_thorough and found.cell >= _MANY_LEVELS and is_erratic(found)


def _likely_gaps(found: Candidate) -> list[float]:
    """Where the cost may have other dips: orders that last whole reviews keep sales even."""
    cycle, gap = found.cycle, found.gap
    if found.cell <= _FEW_LEVELS:
        return [cycle.unit * cell for cell in range(1, found.cell + 2)]
    sold = cycle.problem.demand.mean * cycle.review
    runs_out = len(cycle.weights) > 1 and found.figures[SHORT, found.cell] > _OFTEN * sold
    if found.policy.in_lots and runs_out and not is_erratic(found):
        # A steady scenario that runs out makes a narrow dip wherever whole lots fill the level.
        lots = [found.top / _COMB**teeth for teeth in range(_TEETH)]
        return [lot for lot in lots if lot > 0.4 * gap]
    if cycle.problem.fill_rate and found.cell <= _FEW_UNDER_TARGET:
        return [gap + max(gap / 12, cycle.unit) * steps for steps in range(6, -7, -1)]
    nearest = math.floor(gap / sold)
    early = 0 if found.policy.in_lots else 0.5
    return [
        0.6 * gap,
        0.36 * gap,
        *(sold * (max(nearest + more, 1 + more) - early) for more in (0, 1)),
    ]


def _by_factors(best: Candidate, moved: Callable[[float, Candidate], Candidate]) -> None:
    """Halve the gap while that pays, or else widen it. The cost is flat around its best."""
    first = best
    for factor, least in ((0.5, 0), (_WIDER, _TELLING * best.top)):
        for _ in range(_MOST_FACTORS):
            found = moved(max(factor * best.gap, least), best)
            if found.cost >= best.cost * (1 - TIE):
                break
            best = found
        if best is not first:
            return


def _descend(
    best: Candidate,
    at: int,
    count: int,
    moved: Callable[[int, Candidate], Candidate],
    others: Iterable[int] = (),
) -> None:
    """Go downhill among the numbers below `count`, from the best of `at` and `others`.

    Whole levels make the cost ragged, so the last strides look a little further.
    """
    tried, cycle = {at}, best.cycle
    sharp = best.policy.in_lots and cycle.problem.demand.steadiness * cycle.review > _STEADY

    def improves(other: int) -> bool:
        nonlocal best, at
        if not 0 <= other < count or other in tried:
            return False
        tried.add(other)
        found = moved(other, best)
        if better := found.cost < best.cost * (1 - TIE):
            best, at = found, other
        return better

    for other in others:
        improves(other)
    stride = max(round(_STRIDE * (at + 1)), 1)
    while stride:
        ragged = stride == 1 and (best.error is None or best.cell < 100)
        steps = [at + stride * side for side in (-1, 1, -2, 2, -3, 3)[: 6 if ragged else 2]]
        if not any(map(improves, steps)):
            stride = stride // 2 if best.error is None or sharp or stride > (at + 1) / 16 else 0
