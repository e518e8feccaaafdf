"""Items' lives: which replace which, and which are planned from a figure or from another item."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from core.importing.values.codes import loose_code
from core.project.history import SITE_JOINT, History
from core.project.project import Project


@dataclass(frozen=True)
class Lives:
    """Equal where they make the same history.

    `successors` gives each replaced item's last successor, and `added` are the items that get a
    row though they have no history. `new` ones are planned from a guess until they have sold.
    `models` are the items that they sell like. `faults` says by item what could not be followed.
    """

    successors: dict[str, str] = field(default_factory=dict)
    added: tuple[str, ...] = ()
    new: frozenset[str] = frozenset()
    models: dict[str, str] = field(default_factory=dict, compare=False)
    faults: dict[str, str] = field(default_factory=dict, compare=False)

    @cached_property
    def predecessors(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for item, successor in self.successors.items():
            found[successor] = (*found.get(successor, ()), item)
        return found

    def applied_to(self, history: History, left_out: dict[str, str]) -> History:
        """With a row for each added item, and with predecessors' sales added to successors'."""
        if not (self.successors or self.added or self.new):
            return history
        demand = np.pad(history.demand, ((0, len(self.added)), (0, 0)), constant_values=np.nan)
        whole = replace(history, items=history.items + self.added, demand=demand)
        for successor, items in self.predecessors.items():
            family = demand[[whole.rows[i] for i in (successor, *items) if i not in left_out]]
            sold, unknown = family > 0, np.isnan(family)
            # Before its first sale and after its last, an item's blank is no gap in the sum.
            alive = np.logical_or.accumulate(sold, axis=1)
            alive[1:] &= np.logical_or.accumulate(sold[1:, ::-1], axis=1)[:, ::-1]
            gaps = unknown.all(axis=0) | (unknown & alive).any(axis=0)
            demand[whole.rows[successor]] = np.where(gaps, np.nan, np.nansum(family, axis=0))
        for item in self.new:  # the time before a launch says nothing of demand
            row = demand[whole.rows[item]]
            row[~np.logical_or.accumulate(row > 0)] = np.nan
        return whole


def lives_of(project: Project) -> Lives:
    replaced, like, rates, forecasts = (
        {item: entry.value for item, entry in project.column(name).items()}
        for name in ("replaced_by", "sells_like", "expected_demand", "own_forecast")
    )
    if not (project.demand and (replaced or like or rates or forecasts)):
        return Lives()
    codes, faults = _Codes(project), {}
    following = {}
    for item, text in replaced.items():
        if (code := codes.meant(text, item)) and code not in project.demand.left_out:
            following[item] = code
        else:
            fault = "is not planned" if code else "is in no file"
            faults[item] = f"Its successor '{text}' {fault}, so it is planned as before."
    circling = [item for item in following if item in _chain(item, following)]
    for item in circling:
        circle = " → ".join([item, *_chain(item, following)])
        faults[item] = (
            f"Its successors go round in a circle ({circle}), so it is planned as before."
        )
    following = {item: code for item, code in following.items() if item not in circling}
    successors = {item: _chain(item, following)[-1] for item in following}

    models = {}
    for item, text in like.items():
        if code := codes.meant(text, item):
            models[item] = successors.get(code, code)
        else:
            faults.setdefault(item, f"It is to sell like '{text}', which is in no file.")
    # A successor that is to sell like its predecessor does so already.
    models = {item: model for item, model in models.items() if model != item}
    named = dict.fromkeys([*successors, *successors.values(), *like, *rates, *forecasts])
    added = tuple(item for item in named if item not in project.demand.history.rows)
    return Lives(successors, added, frozenset([*models, *rates]), models, faults)


def _chain(item: str, following: dict[str, str]) -> list[str]:
    """The items that follow one, each once."""
    chain: dict[str, None] = {}
    while item in following and (item := following[item]) not in chain:
        chain[item] = None
    return list(chain)


class _Codes:
    """Every code in the project."""

    def __init__(self, project: Project) -> None:
        tables = [table.values for table in (project.items, project.stock) if table]
        self._exact = set(project.codes).union(*tables, project.overrides)
        self._alike: dict[str, list[str]] = {}
        for code in self._exact:
            self._alike.setdefault(loose_code(code), []).append(code)

    def meant(self, text: str, beside: str) -> str | None:
        """The code that `text` stands for, at the site of the item `beside` it if it has one."""
        _, joint, site = beside.partition(SITE_JOINT)
        for code in (text + joint + site, text):
            if code in self._exact:
                return code
            if len(alike := self._alike.get(loose_code(code), [])) == 1:
                return alike[0]
        return None
