"""Solve many items, each on its own: one that fails never stops the others."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from core.errors import Cancelled, InputError
from core.model.distribution import Floats
from core.model.models import EXACT, Model
from core.model.problem import Problem
from core.model.search import Search, Solution, solve, solve_with_curves
from core.progress import Progress, silent

Result = TypeVar("Result")


@dataclass(frozen=True)
class Task:
    """An item to solve with T among `reviews` (ascending). `problem` builds it on demand."""

    problem: Callable[[], Problem]
    reviews: tuple[int, ...]


def solve_all(
    tasks: Sequence[Task],
    model: Model = EXACT,
    search: Search = "full",
    progress: Progress = silent,
) -> list[Solution | InputError]:
    """Each task's best policy, or the reason why it has none."""
    return _each(tasks, lambda task: solve(task.problem(), task.reviews, model, search), progress)


def cost_by_review(
    tasks: Sequence[Task], model: Model = EXACT, progress: Progress = silent
) -> list[Floats | InputError]:
    """Each task's least cost at each of its reviews."""

    def least(task: Task) -> Floats:
        curves = solve_with_curves(task.problem(), task.reviews, model, "each")[1]
        costs: Floats = curves.allowed_cost.min(axis=1)
        return costs

    return _each(tasks, least, progress)


def _each(
    tasks: Sequence[Task], work: Callable[[Task], Result], progress: Progress
) -> list[Result | InputError]:
    results: list[Result | InputError] = []
    for done, task in enumerate(tasks):
        progress("Planning", done, len(tasks))
        try:
            results.append(work(task))
        except Cancelled:
            raise
        except InputError as error:
            results.append(error)
        except Exception as error:
            results.append(InputError(f"Its policy could not be computed ({error})."))
    progress("Planning", len(tasks), len(tasks))
    return results
