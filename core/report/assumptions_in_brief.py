"""The assumptions in a few words: for the whole plan, and for single items."""

import re
from collections.abc import Sequence

from core.project.fields import FIELDS, ITEM_FIELDS, Values
from core.project.periods import Scale
from core.project.project import Project
from core.project.times import Times
from core.project.words import Words
from core.wording import count_of, exact


def assumptions_line(project: Project) -> str:
    """'Delivery 2 weeks · order every 1 week · 98% from stock'."""
    settings, words = project.settings, Words.of(project)

    def times(name: str) -> str:
        entry = settings.own.get(name) or FIELDS[name].read(FIELDS[name].default)
        return _in_words(entry.value, words, project.scale) if entry.value else "?"

    own_times = project.receipts or project.column("lead_time")
    parts = [f"Delivery {'by item' if own_times else times('lead_time')}"]
    every = times("review_period") if "review_period" in settings else ""
    every = re.sub(r"^1 (\D+)$", r"\1", every)
    parts.append(f"order every {every}" if every else "order as is cheapest")
    if target := settings.text("fill_rate"):
        parts.append(f"{target} from stock")
    else:
        parts.append(
            f"shortage costs {settings.text('shortage_cost') or FIELDS['shortage_cost'].usual}"
        )
    parts += ["lost sales"] * (settings.text("unmet") == "lost")
    if space := settings.text("warehouse_space"):
        parts.append(f"own space {space} {words.space.removeprefix('space ')}")
    if today := settings.text("today"):
        parts.insert(0, f"Order date {today}")
    return " · ".join(parts)


def _in_words(times: Times, words: Words, scale: Scale) -> str:
    ordered = sorted(times.times, key=lambda time: time.steps(scale))
    first, last = ordered[0], ordered[-1]
    texts = [
        count_of(t.amount, words.period if t.unit == "period" else t.unit) for t in (first, last)
    ]
    if first == last:
        return texts[0]
    link = "or" if len(ordered) == 2 and not times.span else "to"
    return f"{exact(first.amount) if first.unit == last.unit else texts[0]} {link} {texts[1]}"


def values_beneath(project: Project, items: Sequence[str]) -> dict[str, str]:
    """By field, in words: what applies to these items where nothing is typed for them."""
    settings, own = project.settings, Values({})
    if len(items) == 1:
        typed = project.overrides.get(items[0], {})
        own = project.with_overrides((items[0], name, "") for name in typed).values_of(items[0])
    priced = project.values_of(items[0]).text("unit_cost") or settings.text("unit_cost")
    instead = {
        "holding_cost": "holding_rate" in settings and priced and "by its unit cost",
        "capacity": settings.shares_space and "its share",
        "lead_time": project.receipts and "from the receipts",
    }
    texts = {}
    for field in ITEM_FIELDS:
        text = own.text(field.name) or instead.get(field.name) or settings.text(field.name)
        texts[field.name] = field.choices.get(str(text), str(text)) or field.usual
    if "fill_rate" in settings or "fill_rate" in project.values_of(items[0]):
        texts["shortage_cost"] = "not used"
    return texts
