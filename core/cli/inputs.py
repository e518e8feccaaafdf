"""From a command line to settings and a project."""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.cli.console import say
from core.errors import InputError
from core.importing.options import READ_OPTIONS
from core.progress import Progress
from core.project.entries import Entries, Field
from core.project.fields import PLAN_FIELDS, Values
from core.project.origin import Options, Origin, Source
from core.project.period_change import converted
from core.project.project import KINDS, SUFFIX, Kind, Project


def value_of(field: Field[Any], words: Namespace) -> Any:
    """The option's value, else the field's default, else None."""
    text = getattr(words, field.name, None)
    return field.value("") if text is None else field.parse(text)


def entries_of(words: Namespace, fields: Iterable[Field[Any]] = PLAN_FIELDS) -> Entries:
    """An option given with no value is refused: in a script that is an unset variable."""
    entries = {}
    for field in fields:
        if (text := getattr(words, field.name, None)) is not None:
            entries[field.name] = field.read(text.strip())
            field.checked(entries[field.name])
    return entries


def workbook_path(words: Namespace) -> Path | None:
    if words.out is not None and not words.out.lower().endswith(".xlsx"):
        raise InputError(f"'{words.out}' does not end in .xlsx. Name an Excel workbook.", "out")
    return words.out and Path(words.out)


def project_of(words: Namespace, progress: Progress) -> Project:
    """Settings on the command line come before those saved in a project."""
    settings, paths = entries_of(words), [Path(name) for name in words.files]
    if bool(paths) == words.example:
        raise InputError("Name a demand or project file, or give --example, but not both.")
    if words.example:
        from core.importing.example import example_project

        project = example_project(progress, Values(settings).today)
    elif any(path.suffix.lower() == SUFFIX for path in paths):
        from core.project.project_file import open_project

        if len(paths) > 1:
            raise InputError("A project file cannot be combined with other files. Name it alone.")
        project, paths = open_project(paths[0], progress), []
    else:
        project = Project()
    saved = {name: entry for name, entry in project.settings.own.items() if name not in settings}
    today = {name: entry for name, entry in settings.items() if name == "today"}  # for the readers
    project, before = replace(project, settings=Values(saved | today)), project.scale
    for kind in KINDS:
        named = paths if kind == "demand" else filter(None, [getattr(words, kind)])
        sources = tuple(map(Source.file, named))
        project = _with_table(project, kind, sources, _options(words, kind), progress)
    project, said = converted(project, before)
    say(said)
    given = {name: entry for name, entry in settings.items() if entry.text}
    return replace(project, settings=Values(project.settings.own | given))


def _options(words: Namespace, kind: Kind) -> Options:
    given = {option.name: getattr(words, f"{kind}.{option.name}") for option in READ_OPTIONS[kind]}
    return {name: text for name, text in given.items() if text}


def _with_table(
    project: Project, kind: Kind, sources: tuple[Source, ...], options: Options, progress: Progress
) -> Project:
    """Choices without a file apply to the one that the project was read from."""
    if not sources and not options:
        return project
    from core.importing.into_project import with_table
    from core.importing.updating.update import read_again

    origin = Origin(sources, options)
    if not sources:
        if kind not in project.origins:
            raise InputError(f"There are choices for reading '{KINDS[kind]}' but no file.", kind)
        origin = Origin(project.origins[kind].sources, project.origins[kind].options | options)
    try:
        return (with_table if sources else read_again)(project, kind, origin, progress)
    except InputError as error:
        if error.option and kind != "demand":
            error.option = f"{kind}_{error.option}"
        raise
