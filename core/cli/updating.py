"""`update`: merge newer files into a project, and save it in place."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from core.cli.answer import Answer, Json, quantity
from core.cli.inputs import entries_of
from core.errors import InputError, Question
from core.importing.options import READ_OPTIONS
from core.importing.updating.coverage import ABSENT
from core.importing.updating.file_kind import kind_of
from core.importing.updating.update import Update, prepare_update
from core.progress import Progress
from core.project.fields import FIELDS, Values
from core.project.origin import Origin, Source
from core.project.project import KINDS, Kind, Project
from core.project.project_file import fingerprint, open_project, save_project
from core.report.content import Column, Table
from core.wording import exact, listing

_FATES = {
    "received": "They have arrived",
    "keep": "They are still to come",
    "cancel": "They will not come",
}


def run_update(words: Namespace, progress: Progress) -> Answer:
    path = Path(words.project)
    opened_as, saved = fingerprint(path), open_project(path, progress)
    today = entries_of(words, [FIELDS["today"]])
    project = replace(saved, settings=Values(saved.settings.own | today))
    try:
        update = prepare_update(project, _origins(words, project, progress), progress)
    except InputError as error:
        if error.option and (kind := getattr(error, "kind", "demand")) != "demand":
            error.option = f"{kind}_{error.option}"
        raise
    project = _settled(update, words)
    own = {name: entry for name, entry in project.settings.own.items() if name not in today}
    kept = {name: entry for name, entry in saved.settings.own.items() if name in today}
    project = replace(project, settings=Values(own | kept))
    summary = list(update.summary)
    if update.past_due and words.past_due:
        summary.append(f"Recorded orders past due: {_FATES[words.past_due].lower()}.")
    if not words.dry_run:
        save_project(project, path, progress, opened_as)

    def as_json() -> Json:
        first, last = map(str, project.span) if project.span else (None, None)
        past_due = [
            {"item": o.item, "quantity": quantity(o.quantity), "order": o.order, "due": str(o.due)}
            for o in update.past_due
        ]
        return {
            "summary": summary,
            "saved": not words.dry_run,
            "first_date": first,
            "last_date": last,
            "past_due": past_due,
            "notes": notes,
        }

    earlier = set(saved.notes)
    notes = [note for note in project.notes if note not in earlier]
    title = f"{path.name} was not changed" if words.dry_run else f"Saved {path.name}"
    table = Table(title, (Column("Changes", "prose"),), [(line,) for line in summary])
    return Answer(as_json, lambda: [table], notes)


def _origins(words: Namespace, project: Project, progress: Progress) -> dict[Kind, Origin]:
    """A file with no option before it is sales, unless it is clearly of another kind."""
    sources: dict[Kind, list[Source]] = {kind: [] for kind in KINDS}
    for source in map(Source.file, words.files):
        sources[kind_of(source, project, progress) or "demand"].append(source)
    origins = {}
    for kind, own in sources.items():
        if kind != "demand" and (name := getattr(words, kind)):
            own.append(Source.file(name))
        given = {o.name: getattr(words, f"{kind}.{o.name}") for o in READ_OPTIONS[kind]}
        given[ABSENT] = words.absent_items if kind == "demand" else None
        options = {name: text for name, text in given.items() if text}
        if own:
            origins[kind] = Origin(tuple(own), options)
        elif options:
            raise InputError(f"There are choices for reading '{KINDS[kind]}' but no file.")
    if not origins and not words.past_due:
        raise InputError("Name the newer files after the project.")
    return origins


def _settled(update: Update, words: Namespace) -> Project:
    lines, fate = update.past_due, words.past_due
    if lines and not fate and not words.dry_run:
        named = (f"{exact(o.quantity)} of {o.item} due on {o.due}" for o in lines)
        raise Question(
            f"Some recorded orders are past their date, and in no file: {listing(named, 3)}. What "
            "became of them?",
            "past_due",
            list(_FATES.items()),
        )
    return update.settled(lines * (fate == "received"), lines * (fate == "cancel"))
