"""Judge a reading of a table by what it gives."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints, Mask
from core.errors import InputError, Question
from core.importing.above.blocks import LABEL
from core.importing.above.groups import GROUP
from core.importing.above.headings import HEADING
from core.importing.cells.grid import Ids
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.columns.period_headers import period_groups
from core.importing.columns.picking import Picker, determines
from core.importing.demand.header_dates import YEAR_HEADER
from core.importing.demand.lines import Lines
from core.importing.demand.measures import converted_from
from core.importing.import_report import LEFT_OUT, READ, ROWS_PER_LAYER, Ledger, left_out
from core.importing.spelling.cell import text_of
from core.importing.spelling.folding import fold
from core.importing.spelling.kinds import NUMBER, TEXT, is_yes
from core.importing.spelling.meaning import OTHER, has, ideas_of, only, says_total
from core.importing.spelling.number_forms import numeral_of
from core.importing.spelling.senses import UNKNOWN, state_of
from core.importing.values.date_order import date_of
from core.wording import exact, listing

_LINES_JUDGED = 3_000
_MUCH = 0.25
_MATERIAL = 0.02
_MEASURES = f"{roles.MONEY} stock planned percent amount receipt purchase returned"
_QUARTERS = r"(?:[qth]|qtr|quart\w*|trim\w*|k[vw]art\w*|semest\w*|triwulan|кв\w*|ไตรมาส|季度)"
_QUARTER = re.compile(rf"(?<![a-z]){_QUARTERS}\W*[1-4](?!\d)|(?<!\d)[1-4]\W*{_QUARTERS}(?![a-z])")
_PARTIES = "code person supplier place barcode"
_PARTS = "site person supplier place size group brand status document order item barcode unit"


class Fault(NamedTuple):
    """`text` follows "this reading". A fault with a `question` must be put to the user, and a
    reading with one that `is_fatal` is not worth offering. One that `is_slight` does not settle
    a choice in favour of another reading."""

    text: str
    question: Question | None = None
    is_fatal: bool = False
    is_slight: bool = False


class TooCoarse(InputError):
    """The table is of years or quarters, so other readings of it are hardly worth offering."""


class Judge:
    """Looks at the lines of the first few items, which is enough to see how a table is built."""

    def __init__(self, picker: Picker, lines: Lines, ledger: Ledger) -> None:
        self._picker, self._table, self._lines, self._ledger = picker, picker.table, lines, ledger
        self._item, self._date, self._quantity = (
            picker.roles.get(f"{role}_column") for role in ("item", "date", "quantity")
        )
        named = picker.choices.roles
        self._counted = [c for c in self._table.columns if named.get(c.header) == "quantity"]
        if not lines.is_wide:
            self._counted = [self._quantity] if self._quantity else []
        enough = np.searchsorted(np.cumsum(np.bincount(lines.item)), _LINES_JUDGED)
        some = np.flatnonzero(lines.item <= max(int(enough), 4))[: 10 * _LINES_JUDGED]
        self._items, self._days, self._units = lines.item[some], lines.day[some], lines.units[some]
        self._at = np.searchsorted(self._table.places(self._table.rows), lines.place[some])
        self._keys = _joined(self._items, self._days)

    def faults(self) -> list[Fault]:
        if not len(self._at):
            return [Fault("has no demand")]
        found = [*self._unexplained(), *self._dates(), *self._labels(), *self._totals()]
        return (
            found
            if self._lines.is_wide
            else [*found, *self._codes(), *self._quantities(), *self._receipts()]
        )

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
        if self._are_years_or_quarters():
            raise TooCoarse(
                f"{self._table.name} holds totals for years or quarters, which cannot be planned "
                "from. Export days, weeks or months."
            )
        if not self._lines.dated:
            is_amount = self._date and has(self._date.ideas, f"quantity amount {roles.MONEY}")
            yield Fault("has no dates", is_fatal=bool(is_amount))
        elif self._date and self._date.kind == NUMBER:  # any five digits are one of Excel's days
            first, last = (date_of(day).year for day in np.percentile(self._days, [5, 95]))
            if self._date not in roles.date_scores([self._date]):
                yield Fault("takes plain numbers for dates")
            if first < 1980 or last > date.today().year + 10:
                fault = self._ask(
                    "date_column",
                    f"gives dates from {first} to {last}",
                    [],
                    "None: a row for each period",
                )
                yield fault._replace(is_fatal=True)

    def _rivals(self, item: Column) -> Iterator[Fault]:
        """An item keeps its price, as a customer does not, and is no trait of another column."""
        labels = {c: c.ids[self._at] for c in roles.item_scores(self._picker.free)}
        labels |= {c: c.ids[self._at] for c in self._values if c.ideas <= {OTHER} and c is not item}
        labels = {
            c: own
            for c, own in labels.items()
            if c is not self._quantity and _recurs(own, self._days)
        }
        if (item.kind == NUMBER and not roles.ITEM.score(item.ideas)) or has(
            item.ideas, "group brand"
        ):
            finer = [c for c in labels if c.kind == TEXT or item.kind == TEXT]
            for column in [c for c in finer if determines(c, item) and not determines(item, c)][:1]:
                yield Fault(f"adds up items that {column.header} tells apart")
        if not self._quantity and item in self._values and np.nanmin(self._values[item]) <= 2:
            yield self._ask("item_column", "takes what may be quantities for items", [])
        units = np.where(self._units == 0, np.nan, self._units)
        for column, own in self._values.items() if self._quantity else ():
            is_price = has(column.ideas, "price")
            prices, sizes = (own, np.arange(len(own))) if is_price else (own / units, units)
            kept = {c: _keeps(prices, sizes, ids) for c, ids in labels.items() if c is not column}
            best = max(kept, key=kept.__getitem__, default=None)
            ours = _keeps(prices, sizes, self._items)
            if best and column is not self._quantity and kept[best] > max(0.7, ours + 0.3):
                yield self._ask(
                    "item_column", f"gives an item many prices, unlike {best.header}", [best]
                )
            elif column is item and any(
                np.allclose(own * units, v, 0.005, equal_nan=True) for v in self._values.values()
            ):
                yield Fault("takes prices for items")

    def _are_years_or_quarters(self) -> bool:
        headers, columns = [fold(c.header) for c in self._counted], self._table.columns
        if len(headers) > 1 and not self._date and all(map(_QUARTER.search, headers)):
            return True
        if self._lines.dated or self._lines.unit:
            return False
        if any(map(YEAR_HEADER.fullmatch, headers)):
            return sum(bool(YEAR_HEADER.fullmatch(c.header)) for c in columns) > 1
        years = [c for c in columns if roles.holds_years(c) and len(c.cells) > 2]
        is_finer = period_groups(self._table) or roles.date_scores(columns)
        return not is_finer and any(
            len(c.codes) <= len(c.cells) * len(self._lines.items) for c in years
        )

    def _codes(self) -> Iterator[Fault]:
        """Items recur, unlike documents, and no finer code stands beside them."""
        if not (item := self._item):
            return
        score = roles.ITEM.score(item.ideas)
        is_ample = len(self._lines.covered) > 5 and len(self._at) >= (20 if score else 8)
        if (
            len(self._at) >= 8
            and len(self._lines.covered) > 3
            and not _recurs(self._items, self._days)
        ):
            for name in [
                c for c in roles.ITEM.of(self._picker.free) if roles.ITEM.score(c.ideas) > 6
            ]:
                if 1 < len(name.cells) < 0.6 * len(item.cells) and determines(item, name):
                    fault = self._ask(
                        "item_column", f"gives each line a new item, unlike {name.header}", [name]
                    )
                    yield fault._replace(is_slight=True)
        if is_ample and self._numbers_documents():
            fault = self._ask(
                "item_column", "takes documents or amounts for items", [], "None: one item"
            )
            is_slight = _recurs(self._items, self._days)
            yield fault._replace(is_slight=is_slight) if score < 6 else Fault(fault.text)
        if not score and has(item.ideas, f"{roles.MONEY} quantity amount person percent"):
            yield Fault("takes what is headed as something else for items")
        if score < 6 and item not in self._table.spare:
            yield from self._rivals(item)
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
        """Whether each item has one date, and the codes are numbered or in order. Plain numbers
        under an unknown header must recur well."""
        assert self._item
        names = np.array(self._lines.items[: self._items.max() + 1])[self._items]
        if self._item.kind == NUMBER and not roles.ITEM.score(self._item.ideas):
            return 3 * len(np.unique(names)) > len(names) or not _recurs(self._items, self._days)
        order = np.lexsort((names, np.char.str_len(names)))
        falls = min(np.mean(np.diff(own[order]) < 0) for own in (self._days, self._at))
        is_numbered = self._item.share(lambda cell: re.fullmatch(r"\S*\d{3}\S*", text_of(cell)))
        is_weak = "item" not in self._item.ideas and is_numbered > 0.9
        return not _recurs(self._items, self._days) and bool(falls < 0.2 or is_weak)

    def _quantities(self) -> Iterator[Fault]:
        """A column that is not plainly headed as the quantity must behave like one."""
        quantity, units, values = self._quantity, self._units, self._values
        score = roles.QUANTITY.score(quantity.ideas) if quantity else 0
        if quantity and score > 6:
            yield from self._named_quantity(quantity)
            return
        if quantity and converted_from(self._picker, quantity):
            return
        counts = [c for c in values if c is quantity or not has(c.ideas, f"{roles.NO_ITEMS} line")]
        fits = {c: worth for c in counts if (worth := self._worth(c, values))}
        if quantity and any(quantity in worth for worth in fits.values()):
            yield self._ask("quantity_column", "takes money for units", list(fits))
        elif fits and quantity not in fits:
            yield Fault(f"does not fit the prices and values, as {next(iter(fits)).header} does")
        elif not quantity:
            is_hinted = any(has(c.ideas, "quantity demand") for c in values)
            is_open = any(map(roles.is_unexplained, values))
            if is_hinted or (is_open and 12 <= len(units) == len(np.unique(self._keys))):
                yield Fault("passes over the numbers in the file")
        elif roles.is_counter(quantity) or (has(quantity.ideas, _PARTIES) and not has(quantity.ideas, "sales demand")):
            yield Fault("takes a code for units")
        elif quantity in values and self._is_price(quantity, values):
            fault = self._ask(
                "quantity_column", "takes what looks like a price for units", [], roles.ONE_UNIT
            )
            yield Fault(fault.text) if "sales" in quantity.ideas or self._items.max() < 2 else fault
        elif _are_multiples(units, self._items, 5) or (not score and _are_sums(units)):
            yield self._ask(
                "quantity_column", "takes what looks like money for units", [], roles.ONE_UNIT
            )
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

    def _named_quantity(self, quantity: Column) -> Iterator[Fault]:
        """Some languages have one word for a quantity and a sum of money."""
        values, some = self._values, self._units != 0
        if _are_multiples(self._units, self._items, 500):
            yield self._ask("quantity_column", "takes what looks like money for units", [])
        prices = [own[some] for c, own in values.items() if "price" in c.ideas and (own > 1).any()]
        for column, own in values.items() if some.sum() > 5 else ():
            if column is not quantity and not has(column.ideas, roles.MONEY):
                ratios = self._units[some] / np.where(own[some] == 0, np.nan, own[some])
                is_priced = any(np.isclose(ratios, price, 0.005).mean() > 0.9 for price in prices)
                is_dear = (
                    column.ideas <= {OTHER}
                    and quantity in self._worth(column, values)
                    and np.mean(ratios > 200) > 0.5
                )
                if is_priced or is_dear:
                    yield self._ask("quantity_column", "takes money for units", [column])

    @cached_property
    def _values(self) -> dict[Column, Floats]:
        """The numbers on the lines judged, but for dates and codes."""
        numeric = [c for c in self._table.columns if c.kind == NUMBER and c is not self._date]
        numeric = [column for column in numeric if not roles.ITEM.score(column.ideas)]
        return {column: column.amounts_at(self._at) for column in numeric[:12]}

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
                yield Fault(text, self._which_rows(names))

    def _receipts(self) -> Iterator[Fault]:
        """In a ledger, a balance rises with the lines of one kind and falls with the others."""
        picker, units = self._picker, self._units
        if picker.is_told("filter_column") or "filter_column" in picker.roles or (units < 0).any():
            return
        order, rises = np.argsort(self._items, kind="stable"), np.zeros(len(units), bool)
        for own in self._values.values():
            steps = np.diff(own[order], prepend=np.nan)
            up, down = (np.isclose(steps, sign * units[order]) & (steps != 0) for sign in (1, -1))
            if min(up.sum(), down.sum()) > 2 and np.mean(up | down) > 0.7:
                rises[order] = up
        for column in picker.free:
            is_kind = only(column.ideas, f"type movement document remark {OTHER}")
            if is_kind and column.kind == TEXT and len(column.sample) <= 12:
                labels, ids = pd.factorize(column.ids[self._at])
                names = [text_of(self._table.grid.values[number]) for number in ids]
                risen, means = (
                    np.bincount(labels, v) / np.bincount(labels) for v in (rises, units)
                )
                large = names[means.argmax()]
                is_unknown = OTHER in ideas_of(large) and not (
                    is_yes(large) or state_of(large) != UNKNOWN
                )
                is_bulk = (
                    len(names) <= 3 and is_unknown and self._restocks(labels == means.argmax())
                )
                if is_bulk or (risen.max() > 0.3 and not risen.min()):
                    ranked = [names[number] for number in np.argsort(means)]
                    yield Fault("may add receipts to demand", self._which_rows(ranked))

    def _restocks(self, lines: Mask) -> bool:
        """Whether a few large `lines` hold about as much of the same items as all the others."""
        own, others = self._units[lines], self._units[~lines]
        if len(own) < 3 or len(others) < 12 or own.mean() < 3.5 * others.mean():
            return False
        is_shared = np.isin(self._items[lines], self._items[~lines]).mean() > 0.5
        return bool(is_shared and 0.4 * others.sum() < own.sum() < 4 * others.sum())

    def _which_rows(self, names: list[str]) -> Question:
        answers = [(name, name) for name in names if name]
        answers += [("; ".join(names), f"Together: {listing(names)}")] * all(names)
        problem = f"{self._table.name} has rows for {listing(names, 3)}. Which are demand?"
        return Question(problem, "filter", answers)

    def _totals(self) -> Iterator[Fault]:
        """A last row that says Total holds the sum of all lines, or of the last few."""
        table, lines, ledger = self._table, self._lines, self._ledger
        places = np.sort(ledger.places(left_out("totals")))
        is_whole = not table.is_partial and table.layer_height >= len(table.grid.ids)
        if not len(places) or not is_whole or table.overlong.any():
            return
        cells = table.grid.row(int(places[-1] % ROWS_PER_LAYER) - 1)
        numerals = np.array([(numeral_of(text_of(cell)) or (np.nan,) * 2)[:2] for cell in cells])
        stated = np.abs(np.nansum(numerals[[c.position for c in self._counted]], axis=0))
        is_sum = any(says_total(c) and "statistic" not in ideas_of(str(c)) for c in cells)
        if not is_sum or not stated.any():
            return
        # A total may stand a cell aside, and lines that were left out may be part of it.
        own = np.r_[stated, [] if lines.is_wide else np.abs(numerals.ravel())][:, None]
        lost = [line for line in ledger.report() if line.reason.startswith(LEFT_OUT)]
        slack = sum(abs(line.units) for line in lost if "totals" not in line.reason)
        sums = np.abs(np.cumsum(lines.units[::-1]))
        if np.isclose(own, sums if len(places) > 1 else sums[-1], 1e-4, slack).any():
            return
        later = len(sums) - np.searchsorted(lines.place, [0, *places[:-1]])
        gaps = np.abs(stated[:, None] / np.maximum(sums[later[later > 0] - 1], 1e-9) - 1)
        total = stated[gaps.min(axis=1).argmin()]
        text = f"adds up to {exact(sums[-1])} where its own total is {exact(total)}"
        problem = f"{table.name} {text}. Some lines may be missing, or be sums of others."
        if np.isclose(own * 2, sums[-1]).any():
            raise InputError(f"{problem} Remove the subtotals, or else the total.")
        self._picker.choices.note(problem, is_flaw=True)
        is_slight = gaps.min() < _MATERIAL or total in (len(sums), len(lines.items))
        if is_slight or self._picker.choices.use("own_total"):
            yield Fault(text)
        else:
            answers = [("ignore", "Use the lines as they stand")]
            yield Fault(text, Question(f"{problem} Correct it, or go on?", "own_total", answers))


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


def _keeps(prices: Floats, sizes: Floats | Ints, groups: Ids | Ints) -> float:
    """How often a group's next line has the same price, where it has another size."""
    order = np.argsort(groups, kind="stable")
    pairs = (np.diff(groups[order]) == 0) & (np.abs(np.diff(sizes[order])) > 0)
    same = np.isclose(prices[order][1:], prices[order][:-1], rtol=0.005) & (prices[order][1:] > 0)
    return float(same[pairs].mean()) if pairs.sum() >= 8 else 0.0


def _are_sums(units: Floats) -> bool:
    """Whether the numbers have cents, or are very large."""
    has_cents = np.mean(units % 1 != 0) > 0.3 and np.allclose(units, units.round(2), 0)
    return bool(has_cents or np.median(units) > 100_000)


def _are_multiples(units: Floats, items: Ints, least: int) -> bool:
    """Whether most items sell in steps of their own, of `least` or more, as sums of money do."""
    sizes = pd.Series(np.round(np.abs(units) * 100).astype(np.int64)).groupby(items).unique()
    steps = [np.gcd.reduce(own) for own in sizes if len(own) > 2]
    return len(set(steps)) > 1 and bool(np.mean(np.array(steps) >= 100 * least) > 0.8)


def _is_fixed(values: Floats, groups: Ints) -> bool:
    """Whether each of several groups keeps to one value, though it has several lines."""
    by_group = pd.Series(values).groupby(groups)
    later = by_group.cumcount().to_numpy() > 0
    same = np.isclose(values, by_group.transform("first"), rtol=0.005)[later]
    return len(same) >= 5 and bool(same.mean() > 0.9)
