"""Tables that would give a history, but a wrong one."""

import numpy as np
import pytest

from tests.importing.reading import read, refusal, totals
from tests.importing.sales import text

MONTHS = [f"2024-{month:02}" for month in range(1, 13)]
SOLD = dict(zip(("A1", "B2", "C3"), np.random.default_rng(0).poisson(30, (3, 12)), strict=True))


def table(rows, layout):
    if layout == "across":
        return text(("Item", *MONTHS), *((item, *own.tolist()) for item, own in rows.items()))
    lines = (
        (i, m, q) for i, own in rows.items() for m, q in zip(MONTHS, own.tolist(), strict=True)
    )
    return text(("Item", "Month", "Quantity"), *lines)


@pytest.mark.parametrize("layout", ["across", "lines"])
def test_running_totals_are_asked_about_and_growth_is_not(layout):
    running = table({item: own.cumsum() for item, own in SOLD.items()}, layout)
    asked = refusal(running)
    assert "running totals" in str(asked)
    as_told = read(running, **{asked.option: asked.choices[0][0]})
    assert totals(as_told) == {item: own.cumsum().sum() for item, own in SOLD.items()}
    growing = {item: 500 + own.cumsum() for item, own in SOLD.items()}
    assert totals(read(table(growing, layout))) == {i: own.sum() for i, own in growing.items()}


@pytest.mark.parametrize("sale", ["{}, {}", "2 x {}, 1 x {}", "{} + {} (2)"])
def test_a_whole_sale_in_one_cell_is_not_taken_for_an_item(sale):
    goods = ["Tea", "Bun", "Soup", "Cake"]
    cells = goods + [sale.format(a, b) for a in goods for b in goods if a < b]
    rows = ((f"2024-03-{day:02}", cell) for day in range(11, 25) for cell in cells)
    assert "a line for each item" in str(refusal(text(("Date", "Item"), *rows)))


def test_a_name_with_parts_is_one_item():
    names = ["Bolt", "Bolt, zinc", "Bolt, steel", "Nut", "Nut, zinc"]
    rows = ((f"2024-03-{day:02}", name, 2) for day in range(11, 25) for name in names)
    assert totals(read(text(("Date", "Item", "Quantity"), *rows))) == dict.fromkeys(names, 28)


def test_years_are_refused_though_each_has_many_lines():
    rows = (
        (year, item, channel, year % 7 + 10)
        for year in range(2018, 2023)
        for item in SOLD
        for channel in ("Web", "Post")
    )
    assert "years or quarters" in str(refusal(text(("Year", "Item", "Way", "Quantity"), *rows)))


def test_a_list_of_names_is_no_history():
    error = refusal(text(("Item", "Colour"), *((item, "red") for item in SOLD)), period="day")
    assert "none of quantities" in str(error)


def test_a_sale_voided_in_the_item_s_name_is_left_out():
    rows = [(f"2024-03-{day}", name, 2) for day in range(11, 25) for name in ("Tea (hot)", "Bun")]
    rows += [("2024-03-15", "Bun (Voided)", 1)]
    assert totals(read(text(("Date", "Item", "Qty"), *rows))) == {"Tea (hot)": 28, "Bun": 28}


def test_an_item_s_total_is_no_item():
    prices = {"Mug": 4.5, "Card": 3.25, "Pin": 2.1}
    rows = [
        (f"2024-03-{day}", name, 1 + day % 3, round(price * (1 + day % 3), 2))
        for day in range(11, 23)
        for name, price in prices.items()
    ]
    header = ("Sale Date", "Item Name", "Quantity", "Item Total")
    assert totals(read(text(header, *rows))) == dict.fromkeys(prices, 24)
