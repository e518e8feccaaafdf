"""Grow an item's cost table, and refine its unit, until the table proves an answer.

A table of every possible S and T would be far too large, so a search starts with a small one.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.model.cost_table import CostTable, Model
from core.model.problem import Problem
from core.model.search.first_size import count_up_to
from core.model.stock_left import stride_of, table_cells

Answer = TypeVar("Answer")

COST_ERROR = 0.001
"""The share by which counting in a coarser unit may move the cost."""

_MOST_ENTRIES = 6_000_000
_MOST_SCENARIO_CELLS = 1 << 21
_EXACT_ENTRIES = 2_000_000  # a table this large takes under 0.1 s
_EXACT_CELLS = (1 << 15, 1 << 16)  # counted exactly: up to the first if memory allows
_FIRST_COARSE_CELLS = 4096
_FEWEST_CELLS = 16
_WIDENING = 1.5
_MOST_TABLES = 200


@dataclass(slots=True)
class Found(Generic[Answer]):
    """What a table proves. `costs` are compared between one unit and the next, and `rounding` is
    the share of them that a level between two of the grid's might save. `behind` is the share by
    which each row costs more than the answer at least, where only the best row matters."""

    answer: Answer
    costs: Floats | float
    rounding: float = 0.0
    behind: Floats | None = None


@dataclass(slots=True)
class TooSmall:
    """The table needs higher levels or, if one is given, review periods up to `review`."""

    review: int | None = None


Examine = Callable[[CostTable, Sequence[int]], Sequence[Found[Answer] | TooSmall]]
"""Judges each item of a table, given all the reviews of which the table has the first."""


class ItemSearch(Generic[Answer]):
    """One item's search. The next table holds `count` of `reviews`, and levels up to `reach`.

    When it ends, `answer` is set and `unit` is the grid it was found on. `cost_error` is the share
    by which that unit may have moved the cost, or None for the demand's own step.
    """

    answer: Answer

    def __init__(self, problem: Problem, reviews: Sequence[int], count: int, reach: float) -> None:
        self.problem, self.reviews, self.count, self.reach = problem, reviews, count, reach
        self.cost_error: float | None = None
        self._coarser: tuple[float, Floats | float] | None = None
        self._tables = 0
        self._lay_out()

    @property
    def shape(self) -> Hashable:
        """Equal for searches whose next tables can be made as one."""
        demand = self.problem.demand
        like_stride = min(stride_of(demand, self.unit, self.cells).bit_length(), 4)
        return self.cells, self.count, len(demand.weights), like_stride, self.reviews

    @property
    def rows(self) -> int:
        return self.reviews[self.count - 1] + 1

    def ends_with(self, finding: Found[Answer] | TooSmall) -> bool:
        """Take in what the last table showed, and lay out the next if one is needed."""
        if isinstance(finding, Found):
            self.answer = finding.answer
            if self.unit <= self.problem.demand.step:
                self.cost_error = None
                return True
            self.cost_error = self._error(finding)
            if self.cost_error <= COST_ERROR * 0.8:
                return True
            if self._finest_unit() >= self.unit and finding.behind is not None:
                self._drop_reviews_behind(finding.behind, 2 * self.cost_error)
            if self._finest_unit() >= self.unit:
                return True
            self._coarser = self.unit, finding.costs
        elif finding.review is None:
            self.reach = min(_WIDENING * self.cells * self.unit, self.problem.ceiling)
        else:
            # The floors of later review periods rise with every stage, so go there in steps.
            longest = min(finding.review, 3 * self.rows)
            self.count = max(count_up_to(self.reviews, longest), self.count + 1)
        self._lay_out()
        return False

    def _error(self, found: Found[Answer]) -> float:
        """At its slowest, the error of sharing demand out to a grid falls with the unit's root."""
        if self._coarser is None or self._coarser[0] <= self.unit:
            return math.inf if self.cost_error is None else self.cost_error
        unit, costs = self._coarser
        size = np.abs(found.costs)
        moved = float(np.max(np.abs(found.costs - costs) / np.where(size > 0, size, 1)))
        return moved / (math.sqrt(unit / self.unit) - 1) + found.rounding

    def _drop_reviews_behind(self, behind: Floats, margin: float) -> None:
        """Make room for a finer unit: long review periods that lose by more than the error go."""
        self.count = int(np.flatnonzero(behind <= behind.min() + margin)[-1]) + 1
        self.reviews = self.reviews[: self.count]

    def _finest_unit(self) -> float:
        return unit_that_fits(self.problem, self.rows, self.reach, self.problem.demand.step)

    def _lay_out(self) -> None:
        self._tables += 1
        if self._tables > _MOST_TABLES or not math.isfinite(self.reach):
            raise InputError("Its demand or costs are too large to compute with.")
        self.unit = step = self.problem.demand.step
        if self.reach / step > _FIRST_COARSE_CELLS:
            quick = min(max(_EXACT_ENTRIES // self.rows, _EXACT_CELLS[0]), _EXACT_CELLS[1])
            finest = self._finest_unit()
            if self._coarser is not None:
                self.unit = max(_coarse_unit(self.problem, self._coarser[0] / 4, False), finest)
            elif self.reach / step > quick or finest > step:
                # Leave room for one finer table, to measure the error by.
                self.unit = _coarse_unit(
                    self.problem, max(self.reach / _FIRST_COARSE_CELLS, 2 * finest)
                )
        self.cells = table_cells(max(math.ceil(self.reach / self.unit) + 2, _FEWEST_CELLS))


def examine_together(
    searches: Sequence[ItemSearch[Answer]], model: Model, examine: Examine[Answer]
) -> Sequence[Found[Answer] | TooSmall]:
    """Make and judge the next tables of searches of one shape."""
    first = searches[0]
    problems = [search.problem for search in searches]
    units = np.array([search.unit for search in searches], dtype=float)
    with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
        table = model(problems, first.reviews[: first.count], first.cells, units)
        return examine(table, first.reviews)


def search_alone(
    search: ItemSearch[Answer], model: Model, examine: Examine[Answer]
) -> ItemSearch[Answer]:
    """Run one item's search to its end."""
    while not search.ends_with(examine_together([search], model, examine)[0]):
        pass
    return search


def unit_that_fits(problem: Problem, rows: int, reach: float, unit: float) -> float:
    """`unit`, or the finest round one above it in which a table up to `reach` fits in memory."""
    cells = min(_MOST_ENTRIES // rows, _MOST_SCENARIO_CELLS // (len(problem.demand.weights) + 1))
    return unit if reach / unit <= cells else _coarse_unit(problem, reach / cells)


def _coarse_unit(problem: Problem, size: float, upward: bool = True) -> float:
    """A round unit. If demand varies by less than that, the next one that divides its mean:
    sharing a steady demand between two grid points would make it look random."""
    unit, demand = round_unit(size, upward), problem.demand
    if unit <= demand.step or not math.sqrt(demand.variance) < unit <= demand.mean:
        return unit
    return max(round(demand.mean / (demand.mean // unit) / demand.step) * demand.step, unit)


def round_unit(size: float, upward: bool) -> float:
    """The next of 1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(size))
    units = [float(f"{digit}e{power}") for digit in (1, 2, 5, 10)]
    if upward:
        return next(unit for unit in units if unit >= size * (1 - 1e-12))
    return units[bisect_right(units, size * (1 + 1e-12)) - 1]
