"""How typed text becomes a value: once, where it enters, through the `Field` that it is for."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Generic, Literal, TypeVar

from core.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Entry:
    """`text` is what is shown and saved. `value` is its meaning, or None with an `error`.

    An entry that cannot be read is kept, so that nothing typed is lost and one bad cell stops
    only its own item.
    """

    text: str
    value: Any = field(default=None, compare=False)
    error: str = field(default="", compare=False)


BLANK = Entry("")

Entries = dict[str, Entry]
"""By field name. Empty fields are absent."""
ItemEntries = dict[str, Entries]
"""By item code."""


@dataclass(frozen=True)
class Layered:
    """`own` entries in front of `overall` ones. A subclass declares the fields."""

    own: Entries = field(default_factory=dict)
    overall: Entries = field(default_factory=dict)

    def __contains__(self, name: object) -> bool:
        return name in self.own or name in self.overall

    def text(self, name: str) -> str:
        return self.own.get(name, BLANK).text


@dataclass(eq=False)
class Field(Generic[T]):
    """One value that a user can give. As an attribute of a `Layered`, it reads as that value.

    `unit` may hold {period}, {currency} and {space}. `default` applies while nothing is typed, and
    `blank` says what an empty field means where there is no default. `from_paper` marks defaults
    that are only the paper's example and must not be taken for the user's own.
    """

    label: str
    parser: Callable[[str], T]
    scope: Literal["plan", "item", "both"] = "plan"
    _: KW_ONLY
    help: str
    name: str = ""
    unit: str = ""
    default: str = ""
    blank: str = ""
    default_words: str = ""
    from_paper: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._default = self.read(self.default) if self.default else BLANK

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, values: Layered, owner: type) -> T:
        name = self.name
        return self.checked(values.own.get(name) or values.overall.get(name) or self._default)

    @property
    def usual(self) -> str:
        """What an empty field stands for, in words."""
        return self.default_words or self.choices.get(self.default, self.default) or self.blank

    def read(self, text: str) -> Entry:
        try:
            text = self._choice(text) if self.choices else text
            return Entry(text, self.parser(text))
        except ValueError as error:
            return Entry(text, error=f"{self.label}: {error}")

    def _choice(self, text: str) -> str:
        """By its name or its label, whatever the case and the punctuation."""
        for name, label in self.choices.items():
            if _letters(text) in (_letters(name), _letters(label)):
                return name
        raise ValueError(f"'{text}' is not one of {', '.join(self.choices)}.")

    def checked(self, entry: Entry) -> T:
        """The entry's value, or an InputError that names this field."""
        if entry.error:
            raise InputError(entry.error, self.name)
        value: T = entry.value
        return value

    def parse(self, text: str) -> T:
        return self.checked(self.read(text))

    def value(self, text: str) -> Any:
        """As `parse`, but empty text gives the default, or None if there is none."""
        return self.parse(text.strip()) if text.strip() else self._default.value


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def texts_of(entries: Entries) -> dict[str, str]:
    return {name: entry.text for name, entry in entries.items()}
