"""One set of sales, for the tests to lay out in many ways."""

import random

from tests.importing.reading import days, read, span, totals

PRICES = {"A-10": 12.5, "B-20": 40, "C-30": 7.25, "E-40": 3}
NAMES = dict(zip(PRICES, ("Big hammer", "Saw", "Drill set", "Tape"), strict=True))
DAYS = days("2025-03-10", 9)
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]

_rng = random.Random(3)
SALES = [(d, item, _rng.randint(1, 30)) for d in DAYS for item in PRICES if _rng.random() < 0.85]
SOLD = {item: sum(units for _, own, units in SALES if own == item) for item in PRICES}
BY_DAY = {day: [sale[1:] for sale in SALES if sale[0] == day] for day in DAYS}
BY_ITEM = {item: [sale[::2] for sale in SALES if sale[1] == item] for item in PRICES}
MONTHLY = {item: [_rng.randint(1, 40) for _ in MONTHS] for item in PRICES}


def text(*rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def units_of(pairs):
    return sum(units for _, units in pairs)


def assert_sales(table, times=1, **options):
    result = read(table, **options)
    assert totals(result) == {item: times * units for item, units in SOLD.items()}
    assert span(result) == ("2025-03-10", "2025-03-18")
    return result


def assert_monthly(table, times=1, **options):
    result = read(table, **options)
    assert totals(result) == {item: times * sum(row) for item, row in MONTHLY.items()}
    assert span(result)[1] == "2024-06-01"
    return result
