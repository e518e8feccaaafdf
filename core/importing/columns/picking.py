"""Pick a column for a role: the one that the user named, or the clear best, or ask."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core.errors import Question
from core.importing.cells.grid import column_letter
from core.importing.cells.table import Column, Table, spread
from core.importing.choices import Choices
from core.importing.spelling.folding import fold
from core.importing.spelling.meaning import OTHER, Ideas
from core.project.origin import NONE
from core.wording import listing

Scores = dict[Column, float]

_MOST_CHOICES = 60


class Rules(NamedTuple):
    """Scores for headers. 'item code|name' needs the idea item, and code or name."""

    scores: Mapping[str, float]
    unless: str = ""

    def score(self, ideas: Ideas) -> float:
        """The best rule's score, a little less if the header has words that the rule lacks."""
        best = 0.0
        for rule, score in self.scores.items():
            named = set(rule.replace("|", " ").split())
            fits = all(not ideas.isdisjoint(group.split("|")) for group in rule.split())
            if fits and (ideas - named).isdisjoint(self.unless.split()):
                best = max(best, score - 0.5 * bool(ideas - named) - 0.5 * (OTHER in ideas))
        return best

    def of(self, columns: Sequence[Column]) -> Scores:
        return {column: score for column in columns if (score := self.score(column.ideas)) > 0}


def leaders(scores: Scores, margin: float = 0.25) -> list[Column]:
    """The best column, and any within `margin` of it."""
    ranked = sorted(scores, key=lambda column: -scores[column])
    return [column for column in ranked if scores[column] >= scores[ranked[0]] - margin]


def leader(scores: Scores) -> Column | None:
    """The best column, or the first of several equally good ones."""
    return max(scores, key=scores.__getitem__, default=None)


def determines(one: Column, other: Column) -> bool:
    """Whether lines that agree in `one` nearly always agree in `other`."""
    lines = spread(len(one.table.rows), 20_000)
    keys = one.ids[lines].astype(np.int64)
    return len(np.unique(keys << 32 | other.ids[lines])) <= 1.02 * len(np.unique(keys))


def are_alike(one: Column, other: Column) -> bool:
    """Whether two columns name the same things, as a code and its description do."""
    return determines(one, other) and determines(other, one)


def are_equal(one: Column, other: Column) -> bool:
    return np.array_equal(one.ids, other.ids)


class WhichColumn(Question):
    """`likely` are the answers that the headers and the cells speak for."""

    likely: tuple[str, ...] = ()


class Picker:
    """Gives out the columns of one table. A column that has a role is no longer `free`."""

    def __init__(self, table: Table, choices: Choices) -> None:
        self.table = table
        self.choices = choices
        self.roles: dict[str, Column] = {}
        self._taken: set[Column] = set()

    @property
    def free(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self._taken]

    @property
    def spare(self) -> list[Column]:
        return [column for column in self.table.spare if column not in self._taken]

    def is_told(self, option: str) -> bool:
        """Whether the user chose the column, for this file or an earlier one."""
        value = self.choices.get(option)
        return option in self.choices.given or bool(self._find(value)) or _is_none(value)

    def told(self, option: str) -> Column | None:
        value = self.choices.get(option)
        column = self._find(value)
        if not column and option in self.choices.given and not _is_none(value):
            problem = f"has no column '{value}'. Its columns are {listing(self.table.headers, 12)}."
            raise self.question(option, problem)
        return column

    def reserve(self, *options: str) -> None:
        """Keep the columns that the user named from being guessed for other roles."""
        self._taken.update(filter(None, map(self.told, options)))

    def withhold(self, columns: Sequence[Column]) -> None:
        self._taken.update(columns)

    def take(self, option: str, column: Column | None) -> Column | None:
        self.choices.settle(option, column.header if column else NONE)
        if column:
            self._taken.add(column)
            self.roles[option] = column
            self.choices.roles[column.header] = option.removesuffix("_column")
            if self.table.doubt and not all(column.each(lambda cell: str(cell).isascii())):
                raise self.table.doubt
        return column

    def pick(self, option: str, guess: Callable[[], Column | None]) -> Column | None:
        return self.take(option, self.told(option) if self.is_told(option) else guess())

    def find(self, option: str, guess: Callable[[], Column | None]) -> Column | None:
        """As `pick`, but the next export is searched again if this one has no such column."""
        if self.is_told(option):
            return self.take(option, self.told(option))
        return (column := guess()) and self.take(option, column)

    def find_all(self, option: str, fits: Callable[[Column], object]) -> list[Column]:
        """For a role that several columns can share. The option names the first, or none at all."""
        if not (first := self.find(option, lambda: next(filter(fits, self.free), None))):
            return []
        self.withhold(others := list(filter(fits, self.free)))
        return [first, *others]

    def best(
        self,
        option: str,
        what: str,
        candidates: Sequence[Column],
        same: Callable[[Column, Column], bool] = are_equal,
    ) -> Column | None:
        """The first of equally good `candidates`, if the choice makes no difference."""
        if all(same(candidates[0], other) for other in candidates[1:]):
            return candidates[0] if candidates else None
        names = listing(f"'{column.header}'" for column in candidates)
        raise self.question(
            option, f"has several columns that may hold {what}: {names}.", candidates
        )

    def question(
        self, option: str, problem: str, likely: Sequence[Column] = (), none: str = ""
    ) -> Question:
        likely = list(dict.fromkeys(likely))
        columns = list(dict.fromkeys([*likely, *self.free, *self.spare]))[:_MOST_CHOICES]
        options = [(column.header, column.example) for column in columns]
        if none:
            options.append((NONE, none))
        question = WhichColumn(f"{self.table.name} {problem} Which column is it?", option, options)
        question.likely = (*(column.header for column in likely), *[NONE] * bool(likely and none))
        return question

    def _find(self, name: str) -> Column | None:
        """By header, exactly or else loosely, or else by Excel's letter."""
        if not name or name == NONE:
            return None
        columns = self.table.columns + self.table.spare
        found = (
            [column for column in columns if column.header == name]
            or [column for column in columns if _loose(column.header) == _loose(name)]
            or [column for column in columns if column_letter(column.position) == name]
        )
        return found[0] if found else None


def _is_none(value: str) -> bool:
    return value.casefold() in (NONE, "none")


def _loose(header: str) -> str:
    return "".join(fold(header).replace("_", " ").split())
