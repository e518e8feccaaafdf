"""An event as it is typed in."""

from core.errors import InputError
from core.project import parsing
from core.project.entries import Field
from core.project.tables import CLOSED, OUT_OF_STOCK, Event

_DOUBTFUL = 5


def _factor(text: str) -> float:
    if text.endswith("%"):
        return 1 + parsing.number(text[:-1], low=-100) / 100
    if (times := parsing.number(text.removesuffix("x"))) >= _DOUBTFUL and not text.endswith("x"):
        raise ValueError(f"Does {text} mean +{text}% or {text} times? Type +{text}% or {text}x.")
    return times


# fmt: off
EVENT_FIELDS = (
    Field("What", str.casefold, name="name", default="promotion",
          help=f"Any name. '{OUT_OF_STOCK}' makes past sales a lower bound. '{CLOSED}' means no "
          "sales or, for a supplier, no deliveries."),
    Field("From", parsing.day, name="first", blank="year-month-day", help="Its first day."),
    Field("To", parsing.day, name="last", blank="the same day", help="Its last day."),
    Field("Effect on sales", _factor, name="factor", unit="such as +50%", blank="as in the past",
          help="Such as +50%, or 2 for twice as much."),
)
# fmt: on


def typed_event(texts: dict[str, str], item: str, supplier: str) -> Event:
    """From the texts of `EVENT_FIELDS`."""
    name, first, last, factor = (field.value(texts[field.name]) for field in EVENT_FIELDS)
    if first is None:
        raise InputError("Give the event's first day, like 2025-01-31.")
    if last and last < first:
        raise InputError(f"The event ends on {last}, before it starts. Check the two dates.")
    return Event(name, first, last or first, item, supplier, factor)
