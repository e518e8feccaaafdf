"""Stock figures that were typed in. Unlike other edits, they go out of date."""

from dataclasses import replace

from core.planning.plan import Plan
from core.project.fields import STOCK_FIELDS
from core.project.project import Project
from core.wording import listing

Edit = tuple[str, str, str]


def as_ordered(plan: Plan) -> list[Edit]:
    """Edits that record today's review, and put its quantities on order."""
    edits = []
    for row in plan.rows:
        if (order := row.order) and order.due:
            edits.append((row.item, "last_review", plan.today.isoformat()))
            if order.quantity:
                edits.append(
                    (row.item, "on_order", f"{order.stock.on_order + order.quantity:.12g}")
                )
    return edits


def with_newer_stock(old: Project, new: Project) -> tuple[Project, list[str]]:
    """If the files now give other stock, theirs replaces what was typed, and a note says so."""
    before, after = (
        [replace(project, overrides={}).column(name) for name in STOCK_FIELDS]
        for project in (old, new)
    )
    typed = [item for item, edits in new.overrides.items() if edits.keys() & STOCK_FIELDS]
    items = [item for item in typed if item in after[0]]
    if before == after or not items:
        return new, []
    note = (
        f"The file's stock replaces what was typed or marked as ordered for: {listing(items)}. "
        "Check that it has what is still on order."
    )
    return new.with_overrides((item, name, "") for item in items for name in STOCK_FIELDS), [note]
