"""The origin of a merged history. Read again, it gives all of the history or an error."""

from pathlib import Path

import numpy as np

from core.importing.choices import split_list
from core.importing.updating.earlier_choices import without
from core.importing.updating.history import Merged
from core.importing.updating.periods import days_of
from core.project.history import History
from core.project.origin import Options, Origin, Source

_FOR_ONE_FILE = ("until_date", "last_period", "overlap")


def joined_origin(
    earlier: Origin | None,
    newer: Origin,
    standing: Options,
    merged: Merged,
    old: History,
    piece: History,
) -> Origin:
    """`standing` are the choices about the history as a whole."""
    if earlier is None or (
        np.isin(days_of(old), days_of(piece)).all() and not merged.passed_over.any()
    ):
        return Origin(newer.sources, newer.options | standing)
    paths = {source.path.resolve() for source in newer.sources if source.path}
    sources = [
        _overwritten(source.path) if source.path and source.path.resolve() in paths else source
        for source in earlier.sources
    ]
    options = without(earlier.options, *_FOR_ONE_FILE, "leave_out_dates")
    if days_of(piece)[-1] >= days_of(old)[-1]:
        options |= newer.options
    options = without(options, "overlap") | standing
    # Files that came together may be for different sites. Then the reader judges, or asks.
    is_chain = len(earlier.sources) == 1 or earlier.options.get("overlap") == "once"
    if is_chain and len(newer.sources) == 1:
        options["overlap"] = "once"
    if spans := [*split_list(standing.get("leave_out_dates", "")), *_unknown(merged.history)]:
        options["leave_out_dates"] = "; ".join(dict.fromkeys(spans))
    return Origin(tuple(dict.fromkeys([*sources, *newer.sources])), options)


def _overwritten(path: Path) -> Source:
    """Stands for an export that is gone, so that reading again stops rather than loses it."""
    return Source.file(path.with_name(f"{path.name} (the earlier export, since overwritten)"))


def _unknown(history: History) -> list[str]:
    """The reader would take a gap between two files for a time without sales."""
    assert history.dates is not None
    edges = np.flatnonzero(np.diff(np.r_[False, np.isnan(history.demand).all(axis=0), False]))
    return [f"{history.dates[a]}..{history.dates[b - 1]}" for a, b in edges.reshape(-1, 2)]
