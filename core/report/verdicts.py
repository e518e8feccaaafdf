"""Phrases for the verdicts that head a comparison, a simulation and a replay."""

from collections.abc import Iterable

import numpy as np

from core.errors import InputError
from core.model.problem import Measures
from core.planning.item_plan import ItemPlan
from core.project.words import Words
from core.report.content import Chart, rounded
from core.wording import count_of, exact

Drawn = Chart | str
"""A chart, or the line that says why there is none."""

SAME = 0.005
"""A difference below this share is not worth a buyer's attention."""


def verdict(headline: str, details: Iterable[str] = ()) -> str:
    """A table's note, whose first line is the answer and whose second is the rest."""
    return f"{headline}\n{' '.join(filter(None, details))}".strip()


def every(review: int, words: Words) -> str:
    return f"every {count_of(review, words.step).removeprefix('1 ')}"


def policy_phrase(policy: Measures, words: Words) -> str:
    """'order up to 42 every 4 days'."""
    when, top = every(policy.review_period, words), exact(policy.order_up_to)
    if not policy.order_up_to:
        return "hold no stock"
    if policy.reorder_point is None:
        return f"order up to {top} {when}"
    order = f"lots of {exact(policy.lot_size)}" if policy.lot_size else f"up to {top}"
    return f"order {order} when down to {exact(policy.reorder_point)}, checked {when}"


def more_or_less(change: float) -> str:
    """'12% more', '0.8% less'."""
    size = f"{abs(change):.1%}" if abs(change) < 0.0995 else f"{abs(change):,.0%}"
    return f"{size} {'more' if change > 0 else 'less'}"


def units(amount: float) -> str:
    return count_of(round(amount, 0 if amount >= 100 else 1 if amount >= 1 else 2), "unit")


def money_a_period(cost: float, words: Words) -> str:
    return " ".join(filter(None, [rounded(cost), words.currency, "a", words.period]))


def idle_reason(row: ItemPlan) -> str:
    """Why an item has nothing to compare or simulate, if that is so."""
    if row.mean_demand and not row.terms.ended:
        return ""
    state = "is no longer ordered" if row.terms.ended else "has stopped selling"
    return f"{row.item} {state}. The plan holds no stock, and there is no demand to try it on."


def selling(row: ItemPlan) -> ItemPlan:
    """Raises InputError, with the reason, for an item that is idle."""
    if reason := idle_reason(row):
        raise InputError(reason)
    return row


def unless_flat(chart: Chart, reason: str) -> Drawn:
    """`reason` in place of a chart that would show one point, or one level line."""
    low, high = chart.x_extent
    lines = [s for s in chart.series if s.shape != "area" and len(np.unique(s.x)) > 1]
    shown = np.concatenate([[], *(s.y[(s.x >= low) & (s.x <= high)] for s in lines)])
    shown = shown[np.isfinite(shown)]
    return chart if len(shown) and np.ptp(shown) > 1e-6 * max(shown.max(), 1e-3) else reason
