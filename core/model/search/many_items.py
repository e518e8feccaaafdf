"""Solve many items, each on its own terms: one that fails never stops the others."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.model.cost_table import Model
from core.model.exact import Exact
from core.model.problem import Problem
from core.model.search.batches import Job, search_all
from core.model.search.full_search import Priced, cost_of_each_review
from core.model.search.one_item import SEARCHES, Solution, solution_of, start_search
from core.model.search.table_growth import ItemSearch
from core.progress import Progress, silent

_BAND_ENDS = (32, 160)


@dataclass(frozen=True)
class Task:
    """An item to solve with T among `reviews` (ascending).

    `problem` builds it on demand, so that a catalogue's demands are never all held at once. It may
    be called more than once, and from other threads.
    """

    problem: Callable[[], Problem]
    reviews: tuple[int, ...]


def solve_all(
    tasks: Sequence[Task],
    model: Model = Exact,
    method: str = "full",
    progress: Progress = silent,
) -> list[Solution | InputError]:
    """Each task's best policy, or the reason why it has none."""

    def start(index: int) -> ItemSearch[Priced]:
        return start_search(tasks[index].problem(), tasks[index].reviews, model)

    job = Job(model, start, SEARCHES[method], solution_of)
    return search_all(job, len(tasks), "Planning", progress)


def cost_by_review(
    tasks: Sequence[Task], model: Model = Exact, progress: Progress = silent
) -> list[Floats | InputError]:
    """Each task's least cost at each of its reviews."""
    bands = [(index, band) for index, task in enumerate(tasks) for band in _bands(task.reviews)]

    def start(number: int) -> ItemSearch[Floats]:
        index, reviews = bands[number]
        return start_search(tasks[index].problem(), reviews, model, every_review=True)

    job = Job(model, start, cost_of_each_review, lambda search: search.answer)
    results: list[Floats | InputError] = [np.empty(0)] * len(tasks)
    for (index, _), costs in zip(
        bands, search_all(job, len(bands), "Planning", progress), strict=True
    ):
        before = results[index]
        if not isinstance(before, InputError):
            results[index] = costs if isinstance(costs, InputError) else np.append(before, costs)
    return results


def _bands(reviews: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Short review periods get a table of their own: one for long periods may be too coarse."""
    if not reviews or reviews[-1] <= _BAND_ENDS[0]:
        return [reviews]
    bands = groupby(reviews, lambda review: sum(review > end for end in _BAND_ENDS))
    return [tuple(band) for _, band in bands]
