"""Stock figures that were typed in. Unlike other edits, they go out of date."""

from collections.abc import Collection
from dataclasses import replace

from core.project.fields import STOCK_FIELDS
from core.project.project import Project
from core.wording import listing


def typed_stock_note(project: Project) -> list[str]:
    """Stock that was typed in goes out of date, so it must not hide a file's figure unremarked."""
    read = replace(project, overrides={})
    items = [
        item
        for item, edits in project.overrides.items()
        if any(
            read.values_of(item).own.get(n, edits[n]) != edits[n]
            for n in STOCK_FIELDS
            if n in edits
        )
    ]
    note = f"Stock that you typed is used, not the file's, for: {listing(items)}."
    return [note] if items else []


def without_typed_stock(
    project: Project, figures: Collection[tuple[str, str]]
) -> tuple[Project, list[str]]:
    """What was typed gives way where a newer file has the (item, field), and a note says so."""
    edits = [
        (item, name, "")
        for item, typed in project.overrides.items()
        for name in STOCK_FIELDS
        if name in typed and (item, name) in figures
    ]
    items = dict.fromkeys(item for item, _, _ in edits)
    note = f"The file's stock replaces what you typed for: {listing(items)}."
    return project.with_overrides(edits), [note] * bool(edits)
