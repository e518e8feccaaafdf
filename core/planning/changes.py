"""Which items' policies differ between two plans."""

from dataclasses import dataclass

from core.planning.plan import Plan

Policy = tuple[float, float]


@dataclass(frozen=True)
class Change:
    """(S, T) before and after. None where the item was not planned."""

    item: str
    before: Policy | None
    after: Policy | None
    hold: str | None = None


def changes_between(old: Plan, new: Plan) -> list[Change]:
    before, after = (
        {row.item: (row.measures.order_up_to, row.review_periods) for row in plan.rows}
        for plan in (old, new)
    )
    holds = {row.item: row.hold for row in new.rows}
    return [
        Change(item, before.get(item), after.get(item), holds.get(item))
        for item in after | before
        if before.get(item) != after.get(item)
    ]
