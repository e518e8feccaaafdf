"""Keep the meaning of what was typed when the history's period changes."""

from dataclasses import replace

from core.project.entries import Entries
from core.project.fields import FIELDS, Values, with_texts
from core.project.parsing import OverflowCost
from core.project.periods import Scale
from core.project.project import Project
from core.project.times import Time, Times

_PER_PERIOD = ("holding_cost", "overflow_cost", "expected_demand", "own_forecast")


def converted(project: Project, before: Scale) -> tuple[Project, list[str]]:
    """`project` with what was typed in the periods of `before` restated, and a note if any was."""
    if before.period == project.period:
        return project, []
    ratio = project.scale.days / before.days
    settings = _restated(project.settings.own, before.period, ratio)
    overrides = {i: _restated(own, before.period, ratio) for i, own in project.overrides.items()}
    changed = [
        f"{FIELDS[name].label.lower()} {entry.text}"
        for name, entry in settings.items()
        if entry != project.settings.own[name]
    ]
    changed += ["single items' values"] * (overrides != project.overrides)
    note = (
        f"The period is now a {project.period}, not a {before.period}, so what you typed was "
        f"converted: {', '.join(changed)}."
    )
    return replace(project, settings=Values(settings), overrides=overrides), [note] * bool(changed)


def _restated(entries: Entries, unit: str, ratio: float) -> Entries:
    texts = {}
    for name, entry in entries.items():
        value = entry.value
        if isinstance(value, Time | Times):
            if value.text(unit) != value.text("period"):
                texts[name] = value.text(unit)
        elif isinstance(value, OverflowCost):
            if not value.times_holding:
                texts[name] = f"{value.amount * ratio:.10g}"
        elif name in _PER_PERIOD and value:
            texts[name] = f"{value * ratio:.10g}"
    return with_texts(entries, texts)
