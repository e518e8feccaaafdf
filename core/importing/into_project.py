"""Bring files into a project, and read them again."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from core.errors import InputError
from core.importing.answers import read_or_ask
from core.importing.cases import Packs
from core.importing.demand.read import read_demand
from core.importing.events import read_events
from core.importing.items.read import read_items
from core.importing.open_orders import read_open_orders
from core.importing.options import ALL_SITES
from core.importing.receipts import read_receipts
from core.importing.spelling.meaning import ideas_of
from core.progress import Progress, silent
from core.project.entries import BLANK
from core.project.history import SITE_JOINT
from core.project.origin import NONE, Options, Origin
from core.project.project import KINDS, Kind, Project


def with_table(
    project: Project,
    kind: Kind,
    origin: Origin,
    progress: Progress = silent,
    remembered: Mapping[str, Options] | None = None,
) -> Project:
    """`project` with one of its tables read from `origin`. Settings and edits stay."""
    if kind == "demand" and origin.sources != getattr(project.origins.get(kind), "sources", None):
        project = replace(project, synthetic=False)
    project = replace(project, origins=project.origins | {kind: origin})
    if kind == "demand":
        return _with_demand(project, origin, progress, remembered)
    source, packs = origin.sources[0], _packs(project.without(kind))
    given: dict[str, Any] = {
        "progress": progress,
        "known_items": project.codes,
        "remembered": remembered,
    }
    if kind == "receipts":
        return replace(
            project, receipts=read_or_ask(partial(read_receipts, source, **given), origin)
        )
    given["site"] = _site(project)
    if kind == "events":
        return replace(project, events=read_or_ask(partial(read_events, source, **given), origin))
    if kind == "open_orders":
        orders = read_or_ask(partial(read_open_orders, source, packs=packs, **given), origin)
        return replace(project, open_orders=orders)
    given |= {"period": project.period, "periods_per_year": project.periods_per_year}
    read = partial(read_items, source, packs=packs, today=_today(project), **given)
    table = read_or_ask(read, origin)
    table = replace(table, counted=table.counted and min(table.counted, _today(project)))
    return replace(project, items=table) if kind == "items" else replace(project, stock=table)


def _with_demand(
    project: Project, origin: Origin, progress: Progress, remembered: Mapping[str, Options] | None
) -> Project:
    """The other files are read for the history's period and sites, and again if those change."""
    before = project
    demand = read_demand(origin.sources, origin.options, progress, remembered, _today(project))
    project = replace(project, demand=demand, typed_demand=BLANK)
    changes: dict[Kind, str] = {}
    if (_site(before), _is_per_site(before)) != (_site(project), _is_per_site(project)):
        changes = dict.fromkeys(("items", "stock", "open_orders", "events"), "site")
    if before.period != project.period:
        changes |= {"items": "period", "stock": "period"}
    for kind, option in changes.items():
        if kind in project.origins:
            try:
                project = with_table(project, kind, project.origins[kind], progress, remembered)
            except InputError as error:
                period = f"The period changes from a {before.period} to a {project.period}"
                raise InputError(
                    f"{period if option == 'period' else 'The site changes'}, so the file of "
                    f"'{KINDS[kind]}' must be read again: {error} Or remove that file.",
                    option,
                ) from error
    return project


def _today(project: Project) -> date:
    """An order date that cannot be read is refused by the plan, and must not stop a reading."""
    return project.settings.own.get("today", BLANK).value or date.today()


def _site(project: Project) -> str:
    site = project.demand.reading.chosen.get("site", "") if project.demand else ""
    return "" if site in (ALL_SITES, NONE) else site


def _is_per_site(project: Project) -> bool:
    return any(SITE_JOINT in code for code in project.codes)


def _packs(project: Project) -> Packs:
    header = project.demand.reading.chosen.get("quantity_column", "") if project.demand else ""
    if "pack" in ideas_of(header):
        return None
    return {item: entry.value for item, entry in project.column("pack_size").items() if entry.value}
