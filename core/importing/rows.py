"""Leave rows of a table out, each for one reason that the import report gives."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints, Mask
from core.errors import Question
from core.importing import limits
from core.importing.cells.table import Column, Table
from core.importing.choices import Choices, split_list
from core.importing.columns import roles
from core.importing.columns.picking import Picker, leader
from core.importing.import_report import READ, Ledger, left_out
from core.importing.options import ALL_SITES
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import DATE, TEXT
from core.importing.spelling.meaning import OTHER, has, mentions_total, says_total
from core.project.history import SITE_JOINT
from core.project.origin import NONE
from core.wording import count_of, listing

SINGLE_ITEM = "Item"
"""The code of the one item in a table that names none."""

_OVERALL = re.compile(
    r"\(?(all|alle|tous|tout|todos|todas|tutti|overall|"
    r"semua|все|全部|全体|전체)( \w+)?\)?|ทั้งหมด|ทุก\S+",
    re.I,
)


class Labels(NamedTuple):
    """`names[codes[line]]` is a line's text."""

    names: list[str]
    codes: Ints

    @classmethod
    def of(cls, column: Column) -> "Labels":
        numbers: dict[str, int] = {}
        new = column.each(lambda cell: numbers.setdefault(text_of(cell), len(numbers)))
        return cls(list(numbers), np.array(new, np.int64)[column.codes])

    @property
    def empty(self) -> Mask:
        return np.array([not name for name in self.names])[self.codes]

    def among(self, lines: Mask) -> "Labels":
        """The labels of `lines` alone, in order of first appearance."""
        codes, used = pd.factorize(self.codes[lines])
        return Labels([self.names[number] for number in used.tolist()], codes)

    def at(self, sites: "Labels | None") -> "Labels":
        """Each label joined to its line's site, if there are sites."""
        if sites is None:
            return self
        codes, pairs = pd.factorize(self.codes * len(sites.names) + sites.codes)
        limits.ITEMS.check(len(pairs), "The list of items at each site", "site_column")
        parts = (divmod(pair, len(sites.names)) for pair in pairs.tolist())
        names = [f"{self.names[item]}{SITE_JOINT}{sites.names[site]}" for item, site in parts]
        return Labels(names, codes)


class RowFilter:
    """The rows of `table` that are still `kept`, and the `units` and report `lines` of each."""

    def __init__(
        self,
        table: Table,
        choices: Choices,
        ledger: Ledger,
        units: Floats,
        lines: Ints | None = None,
    ) -> None:
        self.table = table
        self.choices = choices
        self.ledger = ledger
        self.units = units = np.where(table.overlong, np.nan, units)  # their cells are shifted
        self.lines = lines
        self.days: Ints | None = None
        self.kept = np.ones(len(table.rows), bool)
        self.places = table.places(table.rows)
        ledger.count(READ, len(units) if lines is None else lines.sum(), np.nansum(units))
        for reason, rows in table.aside.items():
            ledger.count(READ, len(rows))
            ledger.add(left_out(reason), table.places(rows))
        if not choices.offers("bad_lines"):
            self.drop(table.overlong, "more cells than headers", noted=True)
        self.refuse(table.overlong, "more cells than headers")

    def drop(self, which: Mask, reason: str, noted: bool = False) -> None:
        which = which & self.kept
        if not which.any():
            return
        places = self.places[which]
        lines = None if self.lines is None else int(self.lines[which].sum())
        self.ledger.add(left_out(reason), places, self.units[which], lines)
        self.choices.leave_out(places)
        self.kept &= ~which
        if noted:
            self.choices.note(f"Left out, {reason}: {self.ledger.describe(places)}.")

    def drop_totals(self, which: Mask) -> None:
        self.drop(which, "totals", noted=True)

    def drop_if_total(self, among: Mask) -> None:
        """Drop those of the rows `among` in which some cell speaks of a total."""
        table, found = self.table, np.zeros(len(among), bool)
        lines = np.flatnonzero(among & self.kept)
        for column in table.columns[:12] if len(lines) else ():
            ids, codes = np.unique(column.ids[lines], return_inverse=True)
            cells = (table.grid.values[number] for number in ids.tolist())
            table.tick()
            found[lines] |= np.array([mentions_total(cell) for cell in cells])[codes]
        self.drop_totals(found)

    def refuse(self, which: Mask, reason: str, column: Column | None = None) -> None:
        """Stop at lines that cannot be read, unless the user chose to leave them out."""
        which = which & self.kept
        if which.any() and self.choices.use("bad_lines") != "skip":
            line = int(which.argmax())
            cell = f" '{column.text_at(line)}' under {column.header}" if column else ""
            raise Question(
                f"{self.table.where(line)}: {reason}{cell}. This concerns "
                f"{self.ledger.describe(self.places[which])}. Correct the file, or leave them out?",
                "bad_lines",
                [("skip", "Leave these lines out")],
            )
        self.drop(which, reason, noted=True)

    def filled_down(self, empty: Mask, column: Column) -> Ints | None:
        """For each line, the line whose label it takes, if empty cells mean "as above"."""
        wanting = empty & self.kept
        if not wanting.any():
            return None
        answer = self.choices.use("empty_labels")
        above = np.maximum.accumulate(np.where(empty, 0, np.arange(len(empty))))
        # A report that names each item once never names it on two lines in a row.
        named = column.codes[~empty]
        repeats = np.count_nonzero(named[1:] == named[:-1])
        # An export of orders with their lines dates only the first line of each.
        is_once = repeats <= 0.02 * len(named) or column.kind == DATE
        may_be = is_once and not empty[above[wanting]].any()
        # Subtotals, or the same number of lines under each label, leave no doubt.
        sizes = np.unique(above[self.kept], return_counts=True)[1]
        is_regular = len(sizes) > 3 and sizes.min() == sizes.max() and self.lines is not None
        is_summed = len(self.ledger.places(left_out("totals"))) >= len(sizes) > 1
        if not answer and may_be and (is_regular or is_summed):
            answer = self.choices.settle("empty_labels", "above")
            self.choices.note(f"Where {column.header} is empty, the value above applies.")
        if not answer and may_be and wanting.sum() >= max(2, 0.1 * self.kept.sum()):
            raise Question(
                f"In {self.table.name}, {column.header} is empty on "
                f"{self.ledger.describe(self.places[wanting])}. Does the value above apply?",
                "empty_labels",
                [("above", "Yes: same as the line above"), ("skip", "No: leave these lines out")],
            )
        return above if answer == "above" else None

    def keep_values(self, column: Column, option: str, reason: str) -> None:
        """Keep the lines whose cell in `column` is one of those that `option` lists."""
        typed = self.choices.use(option)
        present = column.each(lambda cell: text_of(cell).casefold())
        entries = [typed] if typed.casefold() in present else split_list(typed)
        wanted = {entry.casefold() for entry in entries}
        if wanted.isdisjoint(present):
            problem = f"No line has '{typed}' under {column.header}. " if typed else ""
            raise self.which_value(column, option, f"{problem}Which lines are to be used?")
        if absent := wanted.difference(present):
            self.choices.note(f"No line has {listing(sorted(absent))} under {column.header}.")
        self.drop(~np.array([text in wanted for text in present])[column.codes], reason)
        self.choices.note(f"Only the lines with {listing(entries)} under {column.header} are used.")

    def which_value(self, column: Column, option: str, question: str) -> Question:
        counts = np.bincount(column.codes)
        texts = ((text_of(column.cells[n]), counts[n]) for n in np.argsort(-counts)[:60])
        options = [(text, f"{text} ({count_of(count, 'line')})") for text, count in texts if text]
        return Question(f"{self.table.name}: {question}", option, options)


def item_labels(item: Column | None, row_filter: RowFilter, has_units: Mask) -> Labels:
    """Each row's item. Rows that have none, or only say "Total", are dropped."""
    if not item:
        return Labels([SINGLE_ITEM], np.zeros(len(has_units), np.int64))
    labels = Labels.of(item)
    row_filter.drop_totals(item.lines_with(says_total))
    _drop_overall(item, row_filter)
    row_filter.drop_if_total(labels.empty)
    row_filter.drop(labels.empty & ~has_units, "no item and no quantity")
    if (above := row_filter.filled_down(labels.empty, item)) is not None:
        labels = Labels(labels.names, labels.codes[above])
    row_filter.drop(labels.empty, "no item code", noted=True)
    return labels


def _drop_overall(column: Column, row_filter: RowFilter) -> None:
    """Rows whose label adds up all the others: it says "All", or it does so on every date."""
    units = np.where(row_filter.kept & ~np.isnan(row_filter.units), row_filter.units, 0)
    sums = np.bincount(column.ids, units)
    for code in np.flatnonzero(np.isclose(2 * sums, sums.sum(), 1e-9) & (sums != 0))[:2]:
        overall = column.ids == code
        is_sum = bool(_OVERALL.fullmatch(text_of(column.table.grid.values[code])))
        if not is_sum and row_filter.days is not None and np.count_nonzero(sums) > 2:
            days = pd.factorize(row_filter.days)[0]
            own, others = (np.bincount(days, units * rows) for rows in (overall, ~overall))
            is_sum = len(np.unique(own)) > 3 and np.allclose(own, others)
        if is_sum:
            row_filter.drop_totals(overall)


def remark_rows(item: Column, has_values: Mask) -> Mask:
    """Labels unlike the items' codes: with more words, a colon, a bracket or only signs."""
    words = np.array(item.each(lambda cell: text_of(cell).count(" ") + 9 * _is_odd(text_of(cell))))
    found: Mask = words[item.codes] > words[item.codes[has_values]].max(initial=0)
    return found


def _is_odd(label: str) -> bool:
    return ":" in label or label.startswith("(") or not any(map(str.isalnum, label))


def _drop_group_totals(row_filter: RowFilter) -> None:
    """Rows for the site "Total" would count every site twice."""
    for column in row_filter.table.columns:
        groups = has(column.ideas, "site place person group")
        if groups and column.kind == TEXT and any(map(says_total, column.sample)):
            row_filter.drop_totals(column.lines_with(says_total))
        if groups or (column.ideas == {OTHER} and column.kind == TEXT and len(column.sample) < 60):
            _drop_overall(column, row_filter)


def sites_to_split(
    picker: Picker, row_filter: RowFilter, split: bool | None = None
) -> Labels | None:
    """Keep one site's lines, or return each line's site if items are to be planned per site.

    Demand is planned per site if the user names a site column. An item sheet must match its
    history, and so passes whether that is `split` by site.
    """
    choices = picker.choices
    _drop_group_totals(row_filter)
    guessed = leader(roles.SITE.of(picker.free))
    column = picker.told("site_column")
    if split and not picker.is_told("site_column"):
        column = guessed
    if choices.get("site") not in ("", ALL_SITES, NONE):
        if not (column := column or guessed):
            raise picker.question("site_column", "has no column that clearly holds the site.")
        picker.withhold([column])
        row_filter.keep_values(column, "site", "other sites")
        return None
    if column:
        picker.take("site_column", column)
        sites = Labels.of(column)
        above = row_filter.filled_down(sites.empty, column)
        return sites if above is None else Labels(sites.names, sites.codes[above])
    if split is None:
        choices.settle("site_column", NONE)
    if guessed and len(guessed.sample) > 1:
        choices.note(
            f"The sites under {guessed.header} are added together. Choose that column as Site to "
            "plan each apart."
        )
    return None
