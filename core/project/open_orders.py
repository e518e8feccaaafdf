"""Which of a project's lists of open orders counts."""

from core.project.project import Project
from core.project.tables import OpenOrder


def listed_orders(project: Project) -> list[OpenOrder]:
    """The lines in the user's files. An item's come from one file only, so none counts twice.

    The file of open orders comes first, then the stock file, then the item sheet. What was typed
    for an item's quantity on order replaces a sheet's lines.
    """
    lines = list(project.open_orders.lines) if project.open_orders else []
    settled = {line.item for line in lines}
    settled |= {item for item, typed in project.overrides.items() if "on_order" in typed}
    for sheet in filter(None, (project.stock, project.items)):
        lines += [line for line in sheet.orders if line.item not in settled]
        settled |= {item for item, own in sheet.values.items() if "on_order" in own}
    return lines
