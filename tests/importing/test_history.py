"""From lines to periods: returns, closed days, whole weeks and the dates chosen."""

import random
from collections import Counter

import pytest

from tests.importing.reading import (
    days,
    lines,
    notes,
    question,
    read,
    refusal,
    report,
    series,
    span,
    totals,
)

MARCH = days("2024-03-01", 61)


def moves(*pairs):
    """Lines of one item, as (day of March, units), on a calendar kept daily by another item."""
    filler = [("Z", MARCH[number], 100) for number in range(3)] * 3
    return lines(*(("A", MARCH[day - 1], units) for day, units in pairs), *filler)


def by_day(result):
    return {day: units for day, units in enumerate(series(result)["A"], 1) if units}


@pytest.mark.parametrize(
    ("pairs", "expected"),
    [
        ([(1, 10), (1, -4)], {1: 6}),
        ([(1, -4), (1, 10)], {1: 6}),
        ([(1, 7), (2, 7), (3, -7)], {1: 7}),
        ([(1, 7), (2, 7), (3, -7), (4, -7), (5, -7)], {}),
        ([(1, 7), (31, -7)], {}),
        ([(1, 7), (32, -7)], {1: 7}),
        ([(1, 8), (2, -7)], {1: 8}),
        ([(1, -7), (2, 7)], {2: 7}),
        ([(1, 50), (2, 3), (2, -50)], {2: 3}),
        ([(1, 7), (2, 7), (2, -7), (3, -7)], {}),
        ([(1, 3), (1, -5)], {}),
        ([(1, 0.1), (1, 0.2), (1, -0.3)], {}),
    ],
)
def test_what_a_negative_line_cancels(pairs, expected):
    assert by_day(read(moves(*pairs))) == expected


def test_negatives_that_cancel_nothing_are_counted():
    result = read(moves((1, 8), (2, -7), (1, -2)))
    assert report(result)["Left out: returns and corrections with no demand to cancel"] == (
        1,
        -7,
        "3",
    )
    assert (result.positive[0], result.negative[0]) == (8, -9)


@pytest.mark.parametrize("seed", range(5))
def test_random_lines_against_plain_sums(seed):
    rng = random.Random(seed)
    rows = [
        (rng.choice("ABC"), rng.choice(MARCH), rng.choice([1, 2, 5, 9, -2])) for _ in range(300)
    ]
    result = read(lines(*rows))
    sold = Counter()
    for item, day, units in rows:
        sold[item, day] += max(units, 0)
    for item, row in series(result).items():
        for day, units in zip(result.history.dates.tolist(), row, strict=True):
            assert 0 <= units <= sold[item, day]
        own = [units for code, _, units in rows if code == item]
        assert sum(own) <= sum(row) <= sum(units for units in own if units > 0)


def test_issues_as_negative_numbers():
    result = read(lines(*(("A", day, -5) for day in MARCH[:6]), ("A", MARCH[1], 5)))
    assert series(result) == {"A": [5, 0, 5, 5, 5, 5]}
    assert (result.positive[0], result.negative[0]) == (5, -30)


def test_a_ledger_with_receipts_is_a_question():
    text = lines(*(("A", day, -5) for day in MARCH[:4]), ("A", MARCH[1], 40))
    assert question(text)[0] == "sign"
    assert series(read(text, sign="negative only")) == {"A": [5, 5, 5, 5]}


def shop(first="2024-03-04", count=26, closed=()):
    """Six lines of one unit on each day from Monday to Friday."""
    worked = [day for day in days(first, count) if day.weekday() < 5 and str(day) not in closed]
    return lines(*[("A", day, 1) for day in worked] * 6)


def test_closed_days_are_noted_and_kept():
    result = read(shop(closed=["2024-03-12"]))
    assert series(result)["A"][:9] == [6, 6, 6, 6, 6, 0, 0, 6, 0]
    assert "Saturdays and Sundays and 1 other day" in notes(result)


def test_working_days():
    result = read(shop(closed=["2024-03-12"]) + "A,2024-03-09,2\n", period="working day")
    assert series(result) == {"A": [6] * 5 + [8] + [6] * 13}
    assert result.history.periods_per_year == 260


def test_a_quiet_weekday_of_a_slow_item_is_still_worked():
    result = read(lines(("A", "2024-03-04", 1), ("A", "2024-03-12", 1)), period="working day")
    assert series(result) == {"A": [1, 0, 0, 0, 0, 0, 1]}


def test_weeks_leave_out_partial_ends():
    text = lines(*(("A", day, 1) for day in days("2024-03-01", 19)))
    result = read(text, period="week")
    assert (series(result), span(result)) == ({"A": [7, 7]}, ("2024-03-04", "2024-03-11"))
    assert report(result)["Left out: in an incomplete week"] == (5, 5, "2-4, 19-20")
    assert series(read(text, period="week", last_period="keep")) == {"A": [7, 7, 2]}
    assert series(read(text, period="week", last_period="drop")) == {"A": [7, 7]}


def test_a_week_that_lacks_only_closed_days_is_whole():
    assert series(read(shop(), period="week")) == {"A": [30] * 4}


def test_months():
    text = lines(*(("A", day, 1) for day in days("2024-01-15", 80)))
    assert series(read(text, period="month")) == {"A": [29, 31]}


def test_longer_periods_are_not_split():
    assert refusal("Item,Jan-24,Feb-24\nA,1,2\n", period="day").option == "period"
    quarters = lines(*(("A", f"2024-{month:02}-01", 9) for month in (1, 4, 7, 10)))
    assert question(quarters)[0] == "period"


def test_an_unfinished_last_day_is_noted_and_kept():
    rows = [("A", f"{day} 17:00", 2) for day in MARCH[:12]] + [("A", f"{MARCH[12]} 09:30", 1)]
    result = read(lines(*rows))
    assert totals(result) == {"A": 25}
    assert "ends early, at 9:30" in notes(result)
    assert result.reading.chosen.keys().isdisjoint({"last_period", "from_date", "until_date"})
    assert totals(read(lines(*rows), last_period="drop")) == {"A": 24}


def test_dates_chosen_and_left_out():
    text = lines(*(("A", day, day.day) for day in MARCH[:9]))
    result = read(
        text, from_date="2024-03-02", until_date="2024-03-08",
        leave_out_dates="2024-03-03; 2024-03-05..2024-03-06",
    )  # fmt: skip
    assert series(result) == {"A": [2, None, 4, None, None, 7, 8]}
    assert refusal(text, from_date="2025-01-01").option == "from_date"
    assert refusal(text, until_date="5/3/24").option == "until_date"
    assert refusal(text, leave_out_dates="2024-03").option == "leave_out_dates"


def test_a_left_out_day_makes_its_week_unknown():
    result = read(shop(), period="week", leave_out_dates="2024-03-13")
    assert series(result) == {"A": [30, None, 30, 30]}


def test_spikes_and_short_histories_are_flagged_and_kept():
    rows = [("A", day, 3) for day in MARCH[:30]] + [("A", MARCH[9], 400), ("New", MARCH[27], 1)]
    result = read(lines(*rows))
    assert totals(result)["A"] == 490
    assert result.flags == {
        "A": ("Suspect spike: 403 units (2024-03-10), where 3 is usual.",),
        "New": ("Very short history: 3 days since the first demand.",),
    }


def test_a_missing_stretch_is_noted():
    result = read(lines(*(("A", day, 3) for day in MARCH[:20] + MARCH[45:])))
    assert "between 2024-03-20 and 2024-04-15" in notes(result)


def test_a_ledger_with_as_many_receipts_as_issues_is_a_question():
    text = lines(*(("A", day, units) for day in MARCH[:12] for units in (9, -8)))
    assert question(text)[0] == "sign"
