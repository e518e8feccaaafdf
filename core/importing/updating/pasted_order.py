"""Order quantities copied from a spreadsheet. They are read as a count of stock would be."""

from collections.abc import Sequence
from dataclasses import replace

from core.importing.updating.pasting import pasted_values
from core.project import parsing
from core.project.project import Project
from core.wording import count_of, listing


def pasted_quantities(
    text: str, project: Project, selected: Sequence[str], allowed: Sequence[str]
) -> tuple[dict[str, float], str]:
    """By item, for those `allowed`, and a sentence about them. Raises ValueError."""
    demand = project.demand and replace(project.demand, facts={})
    bare = Project(demand=demand, overrides={item: {} for item in allowed})
    edits = pasted_values(text, bare, "on_hand", selected).edits
    found = {item: parsing.number(cell) for item, name, cell in edits if name == "on_hand" and cell}
    others = found.keys() - set(allowed)
    said = f"Changed the quantity of {count_of(len(found) - len(others), 'item')}."
    said += f" Not this supplier's, and skipped: {listing(sorted(others))}." * bool(others)
    return {item: units for item, units in found.items() if item not in others}, said
