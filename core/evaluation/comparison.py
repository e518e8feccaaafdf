"""The four models side by side for one item, and against simulation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.errors import InputError
from core.model.cost_table import Model
from core.model.exact import Exact
from core.model.measures import measure
from core.model.models import MODELS
from core.model.period_based import CycleTable, PeriodBased, cycle_table
from core.model.problem import Measures, Problem
from core.model.search.many_items import Task, cost_by_review
from core.model.search.one_item import price, solve, table_up_to
from core.model.simulation.estimates import DEFAULT_PERIODS, Estimate, simulate
from core.progress import Progress, silent
from core.project.times import MAX_REVIEW_PERIOD

_PLOTTED_LEVELS = 600
_SIMULATED_POINTS = 7
_FEWEST_REVIEWS, _REVIEWS_EACH_SIDE = 5, 7

Estimates = dict[str, Estimate]


@dataclass(frozen=True, eq=False)
class ModelView:
    """One model at the comparison's T: its best S as it predicts it and as it truly turns out,
    and its curves at the comparison's `levels`."""

    model: Model
    predicted: Measures
    true: Measures
    on_hand: Floats
    over_storage: Floats
    total_cost: Floats


@dataclass(frozen=True, eq=False)
class Comparison:
    """`level_range` holds the S among which the models choose and differ."""

    problem: Problem
    review: int
    levels: Floats
    level_range: tuple[float, float]
    views: tuple[ModelView, ...]
    cycle_level: float
    cycle: CycleTable | None

    @property
    def chosen(self) -> dict[str, Measures]:
        return {view.model.name: view.predicted for view in self.views}


@dataclass(frozen=True, eq=False)
class ReviewCurve:
    """A model's least cost at each T drawn, and its best allowed policy with its true cost."""

    model: Model
    reviews: tuple[int, ...]
    costs: Floats
    best: Measures
    true_cost: float


def paper_review(problem: Problem, preferred: int) -> int:
    """`preferred`, or the first T that the paper allows if it is too short."""
    return max(preferred, PeriodBased.first_review(problem.lead_time))


def compare_models(problem: Problem, review: int, cycle_level: float | None = None) -> Comparison:
    """The day-by-day table is for `cycle_level`, or else for the period-based model's best S."""
    best = {name: solve(problem, [review], model) for name, model in MODELS.items()}
    chosen = [solution.measures.order_up_to for solution in best.values()]
    unit = max(solution.unit for solution in best.values())
    cover = problem.demand.mean * (problem.lead_time.mean + review)
    margin = max(max(chosen) - min(chosen), 0.2 * max(*chosen, cover), 5 * unit)
    low, high = max(min(chosen) - margin, 0.0), max(chosen) + margin
    if max(chosen) < problem.capacity < 2 * high:
        high = max(high, problem.capacity + margin / 2)
    tables = [table_up_to(problem, model, review, 1.5 * high, unit) for model in MODELS.values()]
    exact = tables[0]
    every_level, table_unit = exact.levels[0], exact.units.item()
    stride = exact.cells // _PLOTTED_LEVELS + 1
    cells = np.round(np.array(chosen) / table_unit).astype(int)
    shown = np.union1d(np.arange(0, exact.cells, stride), cells)
    shown = shown[every_level[shown] <= 1.5 * high]

    views = []
    for table in tables:
        predicted = best[table.name].measures
        if table_unit > problem.demand.step:
            true = price(problem, predicted.order_up_to, review).measures
        else:
            true = measure(exact, 0, 0, predicted.order_up_to)
        view = ModelView(
            model=type(table),
            predicted=predicted,
            true=true,
            on_hand=table.on_hand[0, 0, shown],
            over_storage=table.over_storage(0)[0, shown],
            total_cost=table.total_cost[0, 0, shown],
        )
        views.append(view)
    level = best["pb"].measures.order_up_to if cycle_level is None else cycle_level
    return Comparison(
        problem=problem,
        review=review,
        levels=every_level[shown],
        level_range=(low, high),
        views=tuple(views),
        cycle_level=level,
        cycle=cycle_table(problem, level, review, unit),
    )


def review_curves(
    problem: Problem, reviews: Sequence[int] | None, planned: int, progress: Progress = silent
) -> list[ReviewCurve]:
    """The best is among `reviews`, or each model's default range if None. The curves go further
    where those are too few to draw, or leave out the `planned` one."""
    curves = []
    for done, model in enumerate(MODELS.values()):
        progress("Comparing review periods", done, len(MODELS))
        allowed = tuple(reviews or model.default_reviews(problem.lead_time))
        best = solve(problem, allowed, model).measures
        wider = _widened(allowed, planned, model.first_review(problem.lead_time))
        for drawn in (wider, allowed):  # the further ones may be too large to work out
            (costs,) = cost_by_review([Task(lambda: problem, drawn)], model)
            if not isinstance(costs, InputError):
                break
        if isinstance(costs, InputError):
            raise costs
        true = price(problem, best.order_up_to, best.review_period, Exact).measures.total_cost
        curves.append(ReviewCurve(model, drawn, costs, best, true))
    return curves


def _widened(allowed: tuple[int, ...], planned: int, first: int) -> tuple[int, ...]:
    around: set[int] = set()
    if len(allowed) < _FEWEST_REVIEWS or planned not in allowed:
        stride = max(planned // _REVIEWS_EACH_SIDE, 1)
        reach = stride * _REVIEWS_EACH_SIDE
        around = set(range(planned - reach, min(planned + reach, MAX_REVIEW_PERIOD) + 1, stride))
    return tuple(sorted({*allowed, *(t for t in around if t >= min(first, allowed[0]))}))


def simulate_comparison(
    comparison: Comparison,
    periods: int = DEFAULT_PERIODS,
    seed: int = 0,
    progress: Progress = silent,
) -> dict[float, Estimates]:
    """Estimates at each model's best S, and at levels across their range, on the same draws."""
    problem, step = comparison.problem, comparison.problem.demand.step
    across = np.round(
        np.round(np.linspace(*comparison.level_range, _SIMULATED_POINTS) / step) * step, 9
    )
    levels = sorted({*across.tolist(), *(view.predicted.order_up_to for view in comparison.views)})
    runs = simulate(problem, levels, comparison.review, periods, seed, progress=progress)
    return {run.order_up_to: run.estimates(problem.costs) for run in runs}


def simulated_cost(model: Model, estimates: Estimates) -> Estimate:
    """By the accounting that the model sets out to predict."""
    return estimates[model.simulated_as]


def cost_gap(predicted: float, simulated: Estimate) -> Estimate:
    """The paper's ΔTC as a share, signed: negative where the model predicts too little."""
    if not simulated.value:
        return Estimate(0.0, 0.0)
    ratio = predicted / simulated.value
    return Estimate(ratio - 1, abs(ratio) * simulated.half_width / simulated.value)
