"""A table of facts about items, with the role of each column."""

from dataclasses import dataclass, field

import numpy as np

from core.arrays import Mask
from core.importing.cells.table import Column
from core.importing.rows import Labels


@dataclass(eq=False)
class FactSheet:
    """`columns` by field or other role, and the item of each `kept` row.

    The stock of kept rows that are `elsewhere` is at another site. `holds` collects, by item, why
    its stock may be misread.
    """

    columns: dict[str, list[Column]]
    labels: Labels
    kept: Mask
    elsewhere: Mask | None = None
    unread: list[Column] = field(default_factory=list)
    holds: dict[str, str] = field(default_factory=dict)

    def column(self, role: str) -> Column | None:
        return next(iter(self.columns.get(role, ())), None)

    def hold(self, rows: Mask, why: str) -> None:
        """Hold the items of these kept rows. The first reason stands."""
        here = rows if self.elsewhere is None else rows & ~self.elsewhere
        for item in np.unique(self.labels.codes[here]).tolist():
            self.holds.setdefault(self.labels.names[item], why)
