"""Judge a reading of a table by what it gives."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints
from core.errors import InputError, Question
from core.importing.above.blocks import LABEL
from core.importing.above.groups import GROUP
from core.importing.above.headings import HEADING
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.picking import Picker, determines
from core.importing.demand.lines import Lines
from core.importing.demand.measures import converted_from
from core.importing.import_report import LEFT_OUT, READ, ROWS_PER_LAYER, Ledger, left_out
from core.importing.spelling.cell import text_of
from core.importing.spelling.kinds import NUMBER, TEXT
from core.importing.spelling.meaning import OTHER, has, ideas_of, says_total
from core.importing.spelling.number_forms import numeral_of
from core.importing.values.date_order import date_of
from core.wording import exact, listing

_LINES_JUDGED = 3_000
_MUCH = 0.25
_MEASURES = f"{roles.MONEY} stock planned percent amount receipt purchase returned"
_PARTS = "site person supplier place size group brand status document order item barcode unit"


class Fault(NamedTuple):
    """`text` follows "this reading". A fault with a `question` must be put to the user, and a
    reading with one that `is_fatal` is not worth offering."""

    text: str
    question: Question | None = None
    is_fatal: bool = False


class Judge:
    """Looks at the lines of the first few items, which is enough to see how a table is built."""

    def __init__(self, picker: Picker, lines: Lines, ledger: Ledger) -> None:
        self._picker, self._table, self._lines, self._ledger = picker, picker.table, lines, ledger
        self._item, self._date, self._quantity = (
            picker.roles.get(f"{role}_column") for role in ("item", "date", "quantity")
        )
        enough = np.searchsorted(np.cumsum(np.bincount(lines.item)), _LINES_JUDGED)
        some = np.flatnonzero(lines.item <= max(int(enough), 4))[: 10 * _LINES_JUDGED]
        self._items, self._days, self._units = lines.item[some], lines.day[some], lines.units[some]
        self._at = np.searchsorted(self._table.places(self._table.rows), lines.place[some])
        self._keys = _joined(self._items, self._days)

    def faults(self) -> list[Fault]:
        if not len(self._at):
            return [Fault("has no demand")]
        found = [*self._unexplained(), *self._dates(), *self._labels(), *self._totals()]
        return found if self._lines.is_wide else [*found, *self._codes(), *self._quantities()]

    def _ask(self, option: str, text: str, likely: list[Column], none: str = "") -> Fault:
        """What the user chose is not asked again."""
        picker = self._picker
        if picker.is_told(option):
            return Fault(text)
        own = [column] if (column := picker.roles.get(option)) else []
        problem = f"can be read by {listing(c.header for c in own)}, but that {text}."
        return Fault(text, picker.question(option, problem, own + likely, none))

    def _unexplained(self) -> Iterator[Fault]:
        report, given = (
            {line.reason: line for line in self._ledger.report()},
            self._picker.choices.given,
        )
        read = report[READ]
        for reason in ("no item code", "no date", "unreadable date", "unreadable quantity"):
            if not (lost := report.get(left_out(reason))):
                continue
            share = max(lost.lines / read.lines, min(abs(lost.units / (read.units or np.inf)), 1))
            text = f"leaves out {share:.0%} of the file ({reason})"
            if reason.startswith("unreadable"):
                yield from [Fault(text, is_fatal=share > 0.6)] * (share > _MUCH / 2)
            elif share > _MUCH and len(self._ledger.places(lost.reason)) > 2:
                option = f"{reason.split()[1]}_column"
                scores = roles.item_scores if option == "item_column" else roles.date_scores
                rivals = [c for c, score in scores(self._picker.free).items() if score > 6]
                if option in given or "empty_labels" in given:
                    yield Fault(text)
                else:
                    problem = f"has {reason} in {share:.0%} of its demand, which would be left out."
                    own = [self._picker.roles[option], *rivals]
                    yield Fault(text, self._picker.question(option, problem, own))

    def _dates(self) -> Iterator[Fault]:
        if not self._lines.dated:
            is_amount = self._date and has(self._date.ideas, f"quantity amount {roles.MONEY}")
            yield Fault("has no dates", is_fatal=bool(is_amount))
        elif self._date and self._date.kind == NUMBER:  # any five digits are one of Excel's days
            first, last = (date_of(day).year for day in np.percentile(self._days, [5, 95]))
            if first < 1980 or last > date.today().year + 10:
                fault = self._ask(
                    "date_column",
                    f"gives dates from {first} to {last}",
                    [],
                    "None: a row for each period",
                )
                yield fault._replace(is_fatal=True)

    def _codes(self) -> Iterator[Fault]:
        """Items recur, unlike documents, and no finer code stands beside them."""
        if not (item := self._item):
            return
        score = roles.ITEM.score(item.ideas)
        if len(self._lines.covered) > 5 and len(self._at) >= 20 and self._numbers_documents():
            fault = self._ask("item_column", "takes documents for items", [], "None: one item")
            yield fault if score < 6 else Fault(fault.text)
        if item.kind != TEXT or has(item.ideas, "code barcode") or item in self._table.spare:
            return
        scores = roles.item_scores(self._picker.free)
        for column in self._picker.free:
            is_code = has(column.ideas, "code barcode") and not has(column.ideas, roles.NO_ITEMS)
            if is_code or scores.get(column, 0) > (9 if item.ideas <= {"item", "name"} else 4):
                codes = column.ids[self._at]
                is_finer = len(np.unique(_joined(self._items, codes)[codes > 0])) > len(
                    np.unique(self._items[codes > 0])
                )
                if is_finer and _recurs(codes, self._days) and determines(column, item):
                    text = f"adds up items that {column.header} tells apart"
                    fault = self._ask("item_column", text, [column])
                    yield fault._replace(question=fault.question and _open(fault.question))

    def _numbers_documents(self) -> bool:
        """Whether each item has one date, and the codes rise with the dates or with the rows."""
        names = np.array(self._lines.items[: self._items.max() + 1])[self._items]
        order = np.lexsort((names, np.char.str_len(names)))
        falls = min(np.mean(np.diff(own[order]) < 0) for own in (self._days, self._at))
        return not _recurs(self._items, self._days) and bool(falls < 0.2)

    def _quantities(self) -> Iterator[Fault]:
        """A column that is not plainly headed as the quantity must behave like one."""
        quantity, units = self._quantity, self._units
        if quantity and roles.QUANTITY.score(quantity.ideas) > 6:
            return
        if quantity and converted_from(self._picker, quantity):
            return
        numeric = [
            c
            for c in self._table.columns
            if c.kind == NUMBER and c is not self._date and not roles.ITEM.score(c.ideas)
        ]
        values = {column: column.amounts_at(self._at) for column in numeric[:12]}
        counts = [c for c in values if c is quantity or not has(c.ideas, f"{roles.NO_ITEMS} line")]
        fits = {c: worth for c in counts if (worth := self._worth(c, values))}
        if quantity and any(quantity in worth for worth in fits.values()):
            yield self._ask("quantity_column", "takes money for units", list(fits))
        elif fits and quantity not in fits:
            yield Fault(f"does not fit the prices and values, as {next(iter(fits)).header} does")
        elif not quantity:
            is_hinted = any(has(c.ideas, "quantity demand") for c in numeric)
            if is_hinted or (len(units) >= 12 and len(np.unique(self._keys)) == len(units)):
                yield Fault("passes over the numbers in the file")
        elif quantity in values and self._is_price(quantity, values):
            yield Fault("takes what looks like a price for units")
        elif np.mean(units % 1 != 0) > 0.02:
            yield Fault("has fractions of units")
        elif len(units) >= 12 and (
            _is_fixed(units, self._days) or np.ptp(units) < units.min() / 10
        ):
            yield Fault("takes what looks like a code for units")
        if quantity and quantity not in fits and "quantity" not in quantity.ideas:
            for price in (own for c, own in values.items() if "price" in c.ideas):
                times = units[price > 1] / price[price > 1]
                if len(times) >= 5 and np.isclose(times, times.round(), rtol=0).mean() > 0.9:
                    yield self._ask("quantity_column", "takes money for units", [], roles.ONE_UNIT)

    def _is_price(self, column: Column, values: dict[Column, Floats]) -> bool:
        return has(column.ideas, roles.MONEY) or _is_fixed(values[column], self._items)

    def _worth(self, column: Column, values: dict[Column, Floats]) -> list[Column]:
        """The columns that are `column` times a price: one in the table, or one for each item."""
        units = values[column]
        some = np.abs(units) > 0
        is_price = column is not self._item and self._is_price(column, values)
        if some.sum() < 6 or not roles.is_whole(column) or is_price:
            return []
        found = []
        for other, worth in values.items():
            price = worth[some] / units[some]
            if np.mean(np.isclose(price, 1)) < 0.5 and np.mean(price > 0) > 0.9:
                listed = (own[some] for c, own in values.items() if c not in (column, other))
                is_listed = any(np.isclose(price, own, rtol=0.005).mean() > 0.9 for own in listed)
                if is_listed or (price.max() > 4 and _is_fixed(price, self._items[some])):
                    found.append(other)
        return found

    def _labels(self) -> Iterator[Fault]:
        """Rows that differ only in a label may hold different measures, or different items."""
        picker, table, sizes = self._picker, self._table, np.bincount(self._keys)
        is_added = np.mean(sizes[self._keys] > 1) >= 0.2
        for column in (
            [] if picker.is_told("filter_column") else picker.free * int(is_added) + picker.spare
        ):
            is_above = column in picker.spare
            if not (column.kind == TEXT or is_above) or column.label == ("sheet",):
                continue
            if has(column.ideas, _PARTS) and column.label != (GROUP,):
                continue
            labels, ids = pd.factorize(column.ids[self._at])
            names = [text_of(table.grid.values[number]) for number in ids]
            counts = np.bincount(self._keys[np.unique(_joined(self._keys, labels), True)[1]])
            tells_apart = is_added and np.mean(counts[sizes > 1] > 1) >= 0.9
            is_measure = len(names) <= 12 and _are_measures(names)
            text = f"adds up rows with different labels ({listing(names, 3)})"
            if (
                column.label in ((GROUP,), (HEADING,))
                and not is_measure
                and not len(table.repeated_headers)
            ):
                if tells_apart and self._item and (self._lines.is_wide or column.label == (GROUP,)):
                    question = self._ask("item_column", text, [column]).question
                    if _are_measures(self._lines.items):
                        yield Fault("takes measures for items", question)
                    elif question:  # either level may be the items
                        yield Fault(text, _open(question))
                continue
            means = np.bincount(labels, np.abs(self._units)) / np.bincount(labels)
            is_regular = len(sizes) > 3 and np.mean((sizes == len(ids)) & (counts == sizes)) > 0.8
            is_odd = is_measure or means.max() > 4 * means.min() or column.label == (LABEL,)
            is_mixed = tells_apart and (self._lines.is_wide or (is_regular and is_odd))
            may_add = len(names) > 12 or ("sums of groups" in table.aside and not is_measure)
            if (is_mixed and not may_add) or (is_above and is_measure):
                names.sort(key=lambda name: -roles.QUANTITY.score(ideas_of(name)))
                answers = [(name, name) for name in names if name]
                answers += [("; ".join(names), f"Together: {listing(names)}")] * all(names)
                problem = f"{table.name} has rows for {listing(names, 3)}. Which are demand?"
                yield Fault(text, Question(problem, "filter", answers))

    def _totals(self) -> Iterator[Fault]:
        """A last row that says Total holds the sum of all lines, or of the last few."""
        table, places = self._table, self._ledger.places(left_out("totals"))
        lost = [line for line in self._ledger.report() if line.reason.startswith(LEFT_OUT)]
        if not len(places) or any(line.units and "totals" not in line.reason for line in lost):
            return
        cells = table.grid.row(int(places.max() % ROWS_PER_LAYER) - 1)
        stated = text_of(cells[self._quantity.position]) if self._quantity else ""
        is_sum = any(says_total(c) and "statistic" not in ideas_of(str(c)) for c in cells)
        is_whole = not table.is_partial and table.layer_height >= len(table.grid.ids)
        if not is_sum or not is_whole or not numeral_of(stated):
            return
        numerals = filter(None, (numeral_of(text_of(cell)) for cell in cells))
        own = np.array([numeral[:2] for numeral in numerals]).reshape(-1, 1)
        sums = np.cumsum(self._lines.units[::-1])
        if not np.isclose(own, sums if len(places) > 1 else sums[-1], rtol=1e-4).any():
            text = f"adds up to {exact(sums[-1])} where its own total is {stated}"
            problem = f"{table.name} {text}. Some lines may be missing, or be sums of others."
            self._picker.choices.note(problem, is_flaw=True)
            if np.isclose(own * 2, sums[-1]).any():
                raise InputError(f"{problem} Remove the subtotals, or else the total.")
            yield Fault(text)


def _are_measures(names: list[str]) -> bool:
    """Whether some of several labels name prices, stock or plans."""
    ideas = [ideas_of(name) for name in names[:12]]
    return len(names) > 1 and any(has(own, _MEASURES) and OTHER not in own for own in ideas)


def _open(question: Question) -> Question:
    """The same question, but not to be settled by trying its answers."""
    return Question(str(question), question.option or "", question.choices)


def _joined(one: Ints, other: Ids | Ints) -> Ints:
    """A number from 0 up for each pair."""
    second = pd.factorize(other)[0]
    return np.asarray(pd.factorize(one.astype(np.int64) * (second.max(initial=0) + 1) + second)[0])


def _recurs(codes: Ids | Ints, days: Ints) -> bool:
    return bool(_joined(days, codes).max() + 1 > 1.05 * len(np.unique(codes)))


def _is_fixed(values: Floats, groups: Ints) -> bool:
    """Whether each of several groups keeps to one value, though it has several lines."""
    by_group = pd.Series(values).groupby(groups)
    later = by_group.cumcount().to_numpy() > 0
    same = np.isclose(values, by_group.transform("first"), rtol=0.005)[later]
    return len(same) >= 5 and bool(same.mean() > 0.9)
