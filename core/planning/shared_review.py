"""One review period for all the items of a supplier."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.model.cost_table import Model
from core.model.search.many_items import Task, cost_by_review
from core.progress import Progress


@dataclass(frozen=True)
class SharedReview:
    """Costs are per period. `review` is None if no period is allowed for every item."""

    supplier: str
    items: tuple[str, ...]
    review: int | None
    cost: float
    separate_cost: float


def shared_reviews(
    tasks: Mapping[str, Task], suppliers: Mapping[str, str], model: Model, progress: Progress
) -> list[SharedReview]:
    """The cheapest common T for each supplier with several items. Ties go to the smaller T."""
    groups = defaultdict(list)
    for item in tasks:
        if suppliers[item]:
            groups[suppliers[item].casefold()].append(item)
    members = [item for items in groups.values() if len(items) > 1 for item in items]
    results = cost_by_review([tasks[item] for item in members], model, progress)
    costs = {
        item: dict(zip(tasks[item].reviews, result.tolist(), strict=True))
        for item, result in zip(members, results, strict=True)
        if not isinstance(result, InputError)
    }
    shared = []
    for group in groups.values():
        items = tuple(item for item in group if item in costs)
        if len(items) < 2:
            continue
        separate = sum(min(costs[item].values()) for item in items)
        allowed = sorted(set.intersection(*(set(costs[item]) for item in items)))
        totals = np.array([sum(costs[item][review] for item in items) for review in allowed])
        review, cost = None, separate
        if allowed:
            best = int(np.argmax(totals <= totals.min() + 1e-10 * abs(totals.min())))
            review, cost = allowed[best], float(totals[best])
        shared.append(SharedReview(suppliers[items[0]], items, review, cost, separate))
    return shared
