"""The choices made while reading: those given, those remembered, and the guesses."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy, deepcopy

from core.arrays import Ints
from core.errors import InputError
from core.importing.options import ReadOption
from core.progress import Progress
from core.project.origin import Options, Reading, ReportLine, Source
from core.wording import listing

_SPELLINGS = {",": "comma", ";": "semicolon", "\t": "tab", "\\t": "tab", "|": "pipe"}
_FOR_ONE_EXPORT = frozenset(
    ("from_date", "until_date", "leave_out_dates", "last_period", "site", "swapped_dates",
     "bad_lines", "overlap", "outliers", "own_total", "year")
)  # fmt: skip


def split_list(text: str) -> list[str]:
    """The entries of a typed list. Commas part them only if no semicolon or line break does."""
    plain = text.replace("\n", ";")
    return [part.strip() for part in plain.split(";" if ";" in plain else ",") if part.strip()]


class Choices:
    """One reading in progress.

    `given` choices bind. `remembered` ones come from an earlier file with the same headers, and
    yield to what this file shows.
    """

    def __init__(
        self,
        declared: Sequence[ReadOption],
        options: Options | None,
        sources: Sequence[Source],
        progress: Progress,
    ) -> None:
        self.given = _checked(declared, options or {})
        self.remembered: Options = {}
        self.activity = "Reading"
        self._progress = progress
        self._declared = declared
        self.headers: tuple[str, ...] = ()
        self.sheets: tuple[str, ...] = ()
        self.preview: tuple[tuple[str, ...], ...] = ()
        self.preview_rows: tuple[int, ...] = ()
        self.roles: dict[str, str] = {}
        self._unused: set[int] = set()
        self._sources = tuple(source.name for source in sources)
        self._settled: dict[str, set[str]] = {}
        self._notes: dict[str, bool] = {}

    def fork(self, options: Options) -> "Choices":
        """A copy to go on with, under `options`. The sheets stay those that were loaded."""
        other = copy(self)
        vars(other).update(
            {k: deepcopy(v) for k, v in vars(self).items() if type(v) in (dict, set)}
        )
        other.given = _checked(self._declared, options)
        other.given |= {name: value for name, value in self.given.items() if name == "sheet"}
        return other

    def offers(self, name: str) -> bool:
        return any(option.name == name for option in self._declared)

    def tick(self, done: int = 0, total: int = 0) -> None:
        self._progress(self.activity, done, total)

    def recall(self, earlier: Options) -> None:
        """Take over the choices for an earlier file, but for those about that export alone."""
        for name, value in earlier.items():
            if name not in _FOR_ONE_EXPORT and not (name == "site_column" and earlier.get("site")):
                with suppress(InputError):
                    self.remembered |= _checked(self._declared, {name: value})

    def likely(self, name: str) -> str:
        """What the other tables of this reading agree on, or else the remembered value."""
        settled = self._settled.get(name, set())
        return min(settled) if len(settled) == 1 else self.remembered.get(name, "")

    def get(self, name: str) -> str:
        """The given or else the remembered value, or ''."""
        return self.given.get(name) or self.remembered.get(name, "")

    def use(self, name: str) -> str:
        """The same, for a choice that is never guessed."""
        return self.settle(name, self.get(name))

    def settle(self, name: str, value: str) -> str:
        """Record the value in force. One that differs between files stays a guess for each."""
        if value:
            self._settled.setdefault(name, set()).add(value)
        return value

    def note(self, text: str, is_flaw: bool = False) -> None:
        """A flaw of the file is also told with any error, of which it may be the cause."""
        self._notes[text] = is_flaw

    def leave_out(self, places: Ints) -> None:
        """Record rows that are not used, as far as the preview shows them."""
        self._unused.update(places[places <= max(self.preview_rows, default=0)].tolist())

    def reading(self, report: tuple[ReportLine, ...] = (), gives: str = "") -> Reading:
        agreed = {name: min(values) for name, values in self._settled.items() if len(values) == 1}
        return Reading(
            sources=self._sources,
            chosen=self.given | agreed,
            headers=self.headers,
            sheets=self.sheets,
            preview=self.preview,
            notes=tuple(self._notes),
            report=report,
            gives=gives,
            preview_rows=self.preview_rows,
            preview_unused=tuple(row for row in self.preview_rows if row in self._unused),
            roles=tuple(self.roles.get(header, "") for header in self.headers),
        )

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Attach what has been read so far to an InputError, for `reading_of`."""
        try:
            yield
        except InputError as error:
            flaws = [text for text, is_flaw in self._notes.items() if is_flaw]
            error.args = (" ".join([str(error), *(f for f in flaws if f not in str(error))]),)
            if self.headers or self.sheets:
                vars(error)["reading"] = self.reading()
            raise
        except MemoryError:
            raise InputError(
                f"There is not enough memory to read {listing(self._sources)}. Close other "
                "programs, or export fewer columns, items or dates."
            ) from None


def _checked(declared: Sequence[ReadOption], options: Options) -> Options:
    known = {option.name: option for option in declared}
    given = {}
    for name, typed in options.items():
        if name not in known:
            raise InputError(f"'{name}' is not a choice for this kind of file.", name)
        option, value = known[name], typed.strip(" ")
        if value and option.kind == "choice":
            allowed = {_plain(choice): choice for choice, _ in option.choices}
            spelt = "point" if value == "." else _SPELLINGS.get(value, value)
            if (spelling := _plain(spelt)) not in allowed:
                raise InputError(
                    f"{option.label}: '{value}' is not one of {', '.join(allowed.values())}.", name
                )
            value = allowed[spelling]
        if value:
            given[name] = value
    return given


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
