"""Bring files into a project, and read them again."""

from collections.abc import Mapping
from dataclasses import replace

from core.errors import InputError
from core.importing.demand.read import read_demand
from core.importing.items.read import read_items
from core.importing.receipts import read_receipts
from core.progress import Progress, silent
from core.project.entries import BLANK
from core.project.origin import Options, Origin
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
    source, options, codes = origin.sources[0], origin.options, project.codes
    if kind == "demand":
        return _with_demand(project, origin, progress, remembered)
    if kind == "receipts":
        receipts = read_receipts(
            source, options, progress, known_items=codes, remembered=remembered
        )
        return replace(project, receipts=receipts)
    table = read_items(
        source,
        options,
        progress,
        project.period,
        periods_per_year=project.periods_per_year,
        known_items=codes,
        remembered=remembered,
    )
    return replace(project, items=table) if kind == "items" else replace(project, stock=table)


def refreshed(
    project: Project, demand: Origin, progress: Progress = silent
) -> tuple[Project, list[Kind]]:
    """Read a newer demand export, and each other file again with the same choices.

    Also returns the kinds of table that were kept as they are, as their file is no longer there.
    """
    kept: list[Kind] = []
    others: list[Kind] = [kind for kind in project.origins if kind != "demand"]
    project = with_table(project, "demand", demand, progress)
    for kind in others:
        sources = project.origins[kind].sources
        if not all(source.path and source.path.is_file() for source in sources):
            kept.append(kind)
            continue
        try:
            project = with_table(project, kind, Origin(sources, project.choices(kind)), progress)
        except InputError as error:
            raise InputError(
                f"{KINDS[kind]}: {error} Replace or remove that file first."
            ) from error
    return project, kept


def _with_demand(
    project: Project, origin: Origin, progress: Progress, remembered: Mapping[str, Options] | None
) -> Project:
    """Item sheets hold times in periods, so they are read again if the period has changed."""
    before = project.period
    demand = read_demand(origin.sources, origin.options, progress, remembered)
    project = replace(project, demand=demand, typed_demand=BLANK)
    for kind in ("items", "stock"):
        if kind in project.origins and demand.history.period != before:
            try:
                project = with_table(project, kind, project.origins[kind], progress, remembered)
            except InputError as error:
                raise InputError(
                    f"The period changes from a {before} to a {demand.history.period}, so the "
                    f"file of '{KINDS[kind]}' must be read again: {error} Or remove that file.",
                    "period",
                ) from error
    return project
