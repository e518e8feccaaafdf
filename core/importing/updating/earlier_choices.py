"""Read a newer export as the project's last file of its kind was read."""

from collections.abc import Mapping
from dataclasses import replace

from core.errors import InputError
from core.importing.choices import Choices
from core.importing.into_project import with_table
from core.importing.options import READ_OPTIONS
from core.progress import Progress, silent
from core.project.origin import Options, Origin, reading_of
from core.project.project import Kind, Project

Remembered = Mapping[str, Options]


def without(options: Options, *names: str) -> Options:
    return {name: text for name, text in options.items() if name not in names}


def lasting(kind: Kind, options: Options) -> Options:
    """The choices that are about the form of a file, and not about one export."""
    choices = Choices(READ_OPTIONS[kind], {}, (), silent)
    choices.recall(without(options, "period", "leave_out_items"))
    sites = {n: options[n] for n in ("site", "site_column") if n in options and "site" in options}
    return choices.remembered | sites


def read_like_last(
    project: Project, kind: Kind, origin: Origin, progress: Progress, remembered: Remembered
) -> Project:
    """`project` with the table in `origin` alone. Earlier choices bind if the headers are equal."""
    known = {key: lasting(kind, options) for key, options in remembered.items()}
    base, made, signature = project, {}, ""
    if last := project.readings.get(kind):
        signature = last.signature
        made = lasting(kind, project.origins[kind].options) if kind in project.origins else {}
        known[signature] = lasting(kind, last.chosen) | made
        if kind == "demand":  # or a piece in other periods would have the other files read again
            base = replace(project, origins={})

    def read(options: Options) -> Project:
        return with_table(base, kind, Origin(origin.sources, options), progress, known)

    if made.keys() - origin.options.keys():
        try:
            if (found := read(made | origin.options)).readings[kind].signature == signature:
                return found
        except InputError as error:
            if (reading := reading_of(error)) and reading.signature == signature:
                raise
    return read(origin.options)
