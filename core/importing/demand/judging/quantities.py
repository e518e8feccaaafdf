"""Whether the column read as the quantity behaves like one."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from core.arrays import Floats, Ints
from core.errors import Question
from core.importing.cells.table import Column
from core.importing.columns import roles
from core.importing.demand.judging.evidence import Evidence, Fault
from core.importing.demand.measures import converted_from
from core.importing.spelling.meaning import OTHER, has

_OPTION = "quantity_column"
_MONEY = "takes money for units"
_LIKE_MONEY = "takes what looks like money for units"


def quantity_faults(case: Evidence) -> Iterator[Fault]:
    quantity, units, values = case.quantity, case.units, case.values
    if quantity and quantity.share(_has_currency) > 0.5:
        yield case.ask(_OPTION, _MONEY, [], roles.ONE_UNIT)
    if quantity and roles.QUANTITY.score(quantity.ideas) > 6:
        yield from _named(case, quantity)
        return
    if quantity and converted_from(case.picker, quantity):
        return
    counts = [c for c in values if c is quantity or not has(c.ideas, f"{roles.NO_ITEMS} line")]
    fits = {c: worth for c in counts if (worth := _worth(case, c))}
    if quantity and any(quantity in worth for worth in fits.values()):
        yield case.ask(_OPTION, _MONEY, list(fits))
    elif fits and quantity not in fits:
        yield Fault(f"does not fit the prices and values, as {next(iter(fits)).header} does")
    elif quantity:
        yield from _looks(case, quantity, is_proven=quantity in fits)
    else:
        is_hinted = any(has(c.ideas, "quantity demand") for c in values)
        is_open = any(roles.is_unexplained(c) or "sales" in c.ideas for c in values)
        if is_hinted or (is_open and 12 <= len(units) == len(np.unique(case.keys))):
            yield Fault("passes over the numbers in the file")
    if quantity and quantity not in fits and "quantity" not in quantity.ideas:
        for price in (own for c, own in values.items() if "price" in c.ideas):
            times = units[price > 1] / price[price > 1]
            if len(times) >= 5 and np.isclose(times, times.round(), rtol=0).mean() > 0.9:
                yield case.ask(_OPTION, _MONEY, [], roles.ONE_UNIT)


def money_across(case: Evidence) -> Iterator[Fault]:
    """Periods that run across have no other column to take instead."""
    first = case.counted[0]
    is_money = has(first.ideas, roles.MONEY) or first.share(_has_currency) > 0.5
    if is_money and not case.date and not has(first.ideas, "quantity"):
        yield _not_units(case, _MONEY, "sums of money")


def running_totals(case: Evidence) -> Iterator[Fault]:
    """Nearly every item climbs from about one period's sales, by uneven steps, and never falls."""
    sums = pd.Series(case.units).groupby([case.items, case.days]).sum()
    climbs: list[bool] = []
    for _, series in islice(sums.groupby(level=0), 50):
        if len(own := series.to_numpy()) >= 8:
            steps = np.diff(own)
            is_uneven = len(set(steps)) > 3 and 0 <= own[0] <= 2 * steps.max()
            rises = np.mean(steps < 0) < 0.1 and np.mean(steps > 0) > 0.6
            climbs.append(bool(is_uneven and rises))
    if case.counted and len(climbs) > 2 and np.mean(climbs) > 0.8:
        yield _not_units(case, "takes running totals for units", "what look like running totals")


def _not_units(case: Evidence, text: str, what: str) -> Fault:
    first = case.counted[0]
    problem = f"{case.table.name} has {what} under {first.example}."
    problem += " Export the units of each period instead, or plan from these?"
    question = Question(problem, _OPTION, [(first.header, "Read them as units")])
    is_told = (
        case.picker.choices.use(_OPTION) if case.lines.is_wide else case.picker.is_told(_OPTION)
    )
    return Fault(text, None if is_told else question)


def _has_currency(cell: object) -> bool:
    return bool(re.search("[$€£¥฿₹₩₽₺]", str(cell)))


def _looks(case: Evidence, quantity: Column, is_proven: bool) -> Iterator[Fault]:
    """What the header and the numbers themselves say. Their size alone proves nothing."""
    units, ideas = case.units, quantity.ideas
    is_code = has(ideas, "code person supplier place barcode") and not has(ideas, "sales demand")
    has_cents = np.mean(units % 1 != 0) > 0.3 and np.allclose(units, units.round(2), 0)
    is_unnamed = not roles.QUANTITY.score(ideas)
    largest = (
        200 if case.item and has(ideas, "sales amount total") else 1e5 if is_unnamed else np.inf
    )
    if is_code or roles.is_counter(quantity):
        yield Fault("takes a code for units")
    elif quantity in case.values and _is_price(case, quantity):
        fault = case.ask(_OPTION, "takes what looks like a price for units", [], roles.ONE_UNIT)
        yield Fault(fault.text) if "sales" in ideas or case.items.max() < 2 else fault
    elif _are_multiples(units, case.items, 5) or (has_cents and is_unnamed):
        yield case.ask(_OPTION, _LIKE_MONEY, [], roles.ONE_UNIT)
    elif np.mean(units % 1 != 0) > 0.02:
        yield Fault("has fractions of units")
    elif np.median(units) > largest and not is_proven:
        yield case.ask(_OPTION, _LIKE_MONEY, [], roles.ONE_UNIT)._replace(is_slight=True)
    elif len(units) >= 12 and (_is_fixed(units, case.days) or np.ptp(units) < units.min() / 10):
        yield Fault("takes what looks like a code for units")


def _named(case: Evidence, quantity: Column) -> Iterator[Fault]:
    """Some languages have one word for a quantity and a sum of money."""
    values, some = case.values, case.units != 0
    is_round = (
        "total" in quantity.ideas and case.units.min() >= 1000 and not (case.units % 100).any()
    )
    if is_round or _are_multiples(case.units, case.items, 500):
        yield case.ask(_OPTION, _LIKE_MONEY, [])
    prices = [own[some] for c, own in values.items() if "price" in c.ideas and (own > 1).any()]
    for column, own in values.items() if some.sum() > 5 else ():
        if column is not quantity and not has(column.ideas, roles.MONEY):
            ratios = case.units[some] / np.where(own[some] == 0, np.nan, own[some])
            is_priced = any(np.isclose(ratios, price, 0.005).mean() > 0.9 for price in prices)
            is_dear = column.ideas <= {OTHER} and np.mean(ratios > 200) > 0.5
            if is_priced or (is_dear and quantity in _worth(case, column)):
                yield case.ask(_OPTION, _MONEY, [column])


def _is_price(case: Evidence, column: Column) -> bool:
    return has(column.ideas, roles.MONEY) or _is_fixed(case.values[column], case.items)


def _worth(case: Evidence, column: Column) -> list[Column]:
    """The columns that are `column` times a price: one in the table, or one for each item."""
    values, units = case.values, case.values[column]
    some = np.abs(units) > 0
    is_price = column is not case.item and _is_price(case, column)
    if some.sum() < 6 or not roles.is_whole(column) or is_price:
        return []
    found = []
    for other, worth in values.items():
        price = worth[some] / units[some]
        if np.mean(np.isclose(price, 1)) < 0.5 and np.mean(price > 0) > 0.9:
            listed = (own[some] for c, own in values.items() if c not in (column, other))
            is_listed = any(np.isclose(price, own, rtol=0.005).mean() > 0.9 for own in listed)
            if is_listed or (price.max() > 4 and _is_fixed(price, case.items[some])):
                found.append(other)
    return found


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
