"""Newer sales are added to the history."""

from dataclasses import replace

import pytest

from core.errors import InputError, Question
from core.importing.into_project import with_table
from core.project.origin import Origin
from core.project.project import Project
from tests.importing.updating.files import day, origin, row, said, sales, started, units, update


def test_days_held_twice_count_once_and_the_newer_file_wins():
    result = update(started(), demand=sales(25, 34, "ABCDEFN", times=2))
    assert result.summary == ["Sales: adds 7 days, replaces 3, 1 new item."]
    assert row(result.project, "A") == [units("A", n) * (1 + (n >= 25)) for n in range(35)]
    assert row(result.project, "N") == [2 * units("N", n) * (n >= 25) for n in range(35)]
    assert result.project.demand.positive[0] == sum(row(result.project, "A"))
    again = update(result.project, demand=sales(25, 34, "ABCDEFN", times=2))
    assert again.summary == ["Sales: nothing new."]
    assert again.project.demand is result.project.demand


@pytest.mark.parametrize("open_days", [5, 6, 7])
@pytest.mark.parametrize("period", ["day", "working day", "week", "month"])
def test_overlapping_pieces_equal_the_whole(period, open_days):
    project = started(sales(0, 70, open_days=open_days), period)
    for first, last in ((45, 100), (80, 130), (108, 150)):
        project = update(project, demand=sales(first, last, open_days=open_days)).project
    whole = started(sales(0, 150, open_days=open_days), period)
    assert (project.period, project.span) == (period, whole.span)
    assert row(project, "C") == row(whole, "C")


def test_a_gap_is_unknown_but_for_closed_days_and_can_be_filled():
    result = update(started(sales(0, 25, open_days=5)), demand=sales(35, 39, open_days=5))
    assert row(result.project, "A")[26:35] == [0, 0, *[None] * 5, 0, 0]
    assert f"5 days from {day(28)} to {day(32)}" in said(result)
    again = with_table(result.project, "demand", result.project.origins["demand"])
    assert row(again, "A") == row(result.project, "A")
    filled = update(result.project, demand=sales(28, 32, open_days=5))
    assert row(filled.project, "A") == [units("A", n) * (n % 7 < 5) for n in range(40)]
    assert "before the history does" in said(filled)


def test_a_part_of_a_week_replaces_no_whole_one():
    result = update(started(period="week"), demand=sales(24, 37, times=2))
    assert row(result.project, "A") == [28, 28, 28, 28, 56]
    assert f"week from {day(21)} is only partly in the file, and stays" in said(result)
    assert "no whole week" in said(update(started(period="week"), demand=sales(30, 36)))


def test_a_working_week_is_a_whole_week():
    project = started(sales(0, 25, open_days=5), "week")
    total = sum(units("A", n) for n in range(5))
    assert row(update(project, demand=sales(28, 32)).project, "A") == [total] * 5


@pytest.mark.parametrize("weeks", [[8], [7, 8], [6, 7, 8]])
def test_weekly_totals_are_added_even_one_at_a_time(weeks):
    def totals(numbers):
        return "item,date,quantity\n" + "\n".join(f"A,{day(7 * n + 6)},{10 + n}" for n in numbers)

    project = update(started(totals(range(8)), "week"), demand=totals(weeks)).project
    assert row(update(project, demand=totals([9])).project, "A") == list(range(10, 20))


def test_months_across_are_added():
    project = started("item,Jan 2025,Feb 2025,Mar 2025\nA,1,2,3\nB,4,5,6", "month")
    merged = update(project, demand="item,Mar 2025,Apr 2025\nA,7,8\nB,6,0").project
    assert (row(merged, "A"), row(merged, "B")) == ([1, 2, 7, 8], [4, 5, 6, 0])
    with pytest.raises(InputError, match="holds months"):
        update(started(), demand="item,Mar 2025,Apr 2025\nA,7,8\nB,6,0")


def test_an_export_that_starts_at_noon_keeps_the_morning():
    def timed(first, last):
        hours = (f"A,{day(n // 2)} {9 + 6 * (n % 2)}:30,5" for n in range(first, last))
        return "\n".join(["item,date,quantity", *hours])

    assert row(update(started(timed(0, 21)), demand=timed(17, 30)).project, "A") == [10] * 15


def test_an_absent_item_sold_nothing_unless_the_file_is_for_a_few():
    result = update(started(), demand=sales(28, 34, "ABCDE"))
    assert row(result.project, "F")[28:] == [0] * 7
    assert "sold nothing: F" in said(result)
    for few in (origin(sales(28, 34, "A")), origin(sales(28, 34, "ABCDE"), absent_items="unknown")):
        result = update(started(), demand=few)
        assert row(result.project, "F")[28:] == [None] * 7
        assert "seems not to cover" in said(result)
    overlapping = update(started(), demand=sales(21, 34, "ABCDE")).project
    assert row(overlapping, "F") == [units("F", n) for n in range(28)] + [None] * 7


def test_losing_most_units_is_remarked():
    project = started(sales(0, 27, times=5))
    assert "replaced fall from 840 units to 168" in said(update(project, demand=sales(21, 34)))
    assert "Is the file complete?" in said(update(project, demand=sales(28, 34)))


def test_choices_about_form_and_history_last_but_not_those_about_one_export():
    def export(numbers):
        lines = (f"{i};{day(n):%m/%d/%Y};1;7;{s}" for n in numbers for i in "AB" for s in "XY")
        return "\n".join(["item;date;quantity;shipped;store", *lines])

    chosen = {"quantity_column": "shipped", "site_column": "store", "site": "X"}
    chosen |= {"until_date": str(day(25)), "last_period": "drop", "leave_out_items": "B"}
    project = with_table(Project(), "demand", origin(export(range(28)), **chosen))
    for numbers in (range(24, 30), range(30, 33)):  # these dates can be read both ways
        project = update(project, demand=export(numbers)).project
    assert row(project, "A") == [7] * 33
    assert list(project.demand.left_out) == ["B"]
    other = update(project, demand="item,date,quantity,store\nA,2025-02-08,3,X\nA,2025-02-08,4,Y")
    assert row(other.project, "A")[-1] == 3


def test_lost_leading_zeros_make_no_new_item():
    project = started(sales(0, 27, ["0012", "0013"]))
    assert update(project, demand=sales(28, 30, ["12", "13"])).project.codes == ("0012", "0013")


def test_booked_lines_give_way_to_the_newer_file():
    project = started().with_setting("today", str(day(30)))
    project = update(project, demand=f"{sales(28, 30)}\nA,{day(33)},9\nB,{day(60)},8").project
    project = project.with_setting("today", str(day(35)))
    project = update(project, demand=f"{sales(31, 35)}\nC,{day(40)},7").project
    assert {(b.item, b.units) for b in project.demand.booked} == {("B", 8), ("C", 7)}


def test_reading_again_gives_the_whole_history_or_stops(tmp_path):
    first, weekly = tmp_path / "year.csv", tmp_path / "week.csv"
    first.write_text(sales(0, 27))
    weekly.write_text(sales(21, 34, times=2))
    project = update(started(first), demand=weekly).project
    again = project.origins["demand"]
    again = with_table(project, "demand", Origin(again.sources, again.options | {"period": "week"}))
    assert row(again, "A") == [28, 28, 28, 56, 56]
    weekly.write_text(sales(35, 41))
    project = update(project, demand=weekly).project
    with pytest.raises(InputError, match="since overwritten"):
        with_table(project, "demand", project.origins["demand"])


def test_errors_name_their_kind():
    with pytest.raises(Question) as caught:
        update(started(), demand=sales(28, 30), stock="item;on_hand\nA;1.200")
    assert (caught.value.kind, caught.value.option) == ("stock", "decimal")
    project = started()
    undated = replace(project.demand, history=replace(project.demand.history, dates=None))
    with pytest.raises(InputError, match="history has no dates") as caught:
        update(replace(project, demand=undated), demand=sales(28, 30))
    assert caught.value.kind == "demand"
    with pytest.raises(InputError, match="has no dates"):
        update(project, demand="item,P1,P2,P3\nA,1,2,3")
    with pytest.raises(InputError, match="keeps the history's period"):
        update(project, demand=origin(sales(28, 30), period="week"))


def test_a_return_cancels_a_sale_in_the_earlier_file_unless_that_has_changed(tmp_path):
    first, second = tmp_path / "1.csv", tmp_path / "2.csv"
    first.write_text(f"{sales(0, 27)}\nA,{day(20)},500")
    second.write_text(f"{sales(26, 34)}\nA,{day(30)},-500")
    before = started(first)
    project = update(before, demand=second).project
    assert row(project, "A") == [units("A", n) for n in range(35)]
    assert update(project, demand=second).summary == ["Sales: nothing new."]
    first.write_text(sales(0, 27, times=3))
    assert row(update(before, demand=second).project, "B") == [units("B", n) for n in range(35)]


def test_a_file_for_one_site_leaves_the_others_unknown():
    def export(first, last, sites):
        lines = sales(first, last).splitlines()[1:]
        return "\n".join(["item,date,quantity,store", *(f"{x},{s}" for x in lines for s in sites)])

    project = with_table(Project(), "demand", origin(export(0, 27, "XYZ"), site_column="store"))
    project = update(project, demand=export(28, 29, "XY")).project
    assert row(project, "A @ Z")[27:] == [units("A", 27), None, None]
    project = update(project, demand=export(28, 29, "Z")).project
    for site in "XZ":
        assert row(project, f"A @ {site}") == [units("A", n) for n in range(30)]


@pytest.mark.parametrize(("choice", "months"), [("", 3), ("drop", 3), ("keep", 4)])
def test_a_running_month_is_left_out_once(choice, months):
    def sold(*numbers):
        return "item,month,quantity\n" + "".join(f"A,2025-{n:02},5\n" for n in numbers)

    project = with_table(
        Project().with_setting("today", "2025-09-17"), "demand", origin(sold(6, 7))
    )
    newer = origin(sold(7, 8, 9), **({"last_period": choice} if choice else {}))
    assert row(update(project, demand=newer).project, "A") == [5] * months
