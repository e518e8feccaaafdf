"""A few items' demand from their first sale on, with running totals."""

from dataclasses import dataclass

import numpy as np

from core.model.distribution import Floats, Ints

SPIKE_MULTIPLE = 3
_SALES_TO_JUDGE_A_SPIKE = 10


@dataclass(frozen=True, eq=False)
class Sales:
    """A row for each item. `counted` is 1 for a known period from the first sale on, else 0.

    Column t of `total_units` and `total_counted` adds up the periods before t.
    """

    units: Floats
    counted: Floats
    total_units: Floats
    total_counted: Floats

    @classmethod
    def of(cls, demand: Floats) -> "Sales":
        counted = (np.logical_or.accumulate(demand > 0, axis=1) & ~np.isnan(demand)).astype(float)
        units = np.fmax(demand, 0)
        return cls(units, counted, _running_total(units), _running_total(counted))

    def between(self, rows: Ints, starts: Ints, ends: Ints) -> tuple[Floats, Floats]:
        """Units and counted periods from each start up to, but without, its end."""
        return (
            self.total_units[rows, ends] - self.total_units[rows, starts],
            self.total_counted[rows, ends] - self.total_counted[rows, starts],
        )

    def trailing_mean(self, periods: int) -> Floats:
        """The mean of the last `periods` periods, at each period."""
        units, counted = self.total_units[:, 1:], self.total_counted[:, 1:]
        known = np.maximum(counted - delayed(counted, periods), 1)
        return (units - delayed(units, periods)) / known


def delayed(series: Floats, periods: int) -> Floats:
    """Each row moved `periods` later, with zeros in front."""
    moved = np.zeros_like(series)
    moved[:, periods:] = series[:, :-periods]
    return moved


def spike_ceilings(demand: Floats) -> Floats:
    """For each item, what its largest period counts as if it dwarfs all others; else infinity."""
    if demand.shape[1] < _SALES_TO_JUDGE_A_SPIKE:
        return np.full(len(demand), np.inf)
    second, first = np.partition(np.fmax(demand, 0), -2, axis=1)[:, -2:].T
    enough = (demand > 0).sum(axis=1) >= _SALES_TO_JUDGE_A_SPIKE
    return np.where(enough & (first > SPIKE_MULTIPLE * second), SPIKE_MULTIPLE * second, np.inf)


def _running_total(series: Floats) -> Floats:
    total = np.zeros((len(series), series.shape[1] + 1))
    np.cumsum(series, axis=1, out=total[:, 1:])
    return total
