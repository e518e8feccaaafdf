"""Booked orders, and what the other files take from the history: its site, codes and unit."""

from datetime import date

import pytest

from core.errors import Question
from core.importing.into_project import with_table
from core.importing.updating.update import prepare_update
from core.project.origin import Origin, Source
from core.project.project import Project
from core.project.tables import Dated
from tests.importing.reading import days, lines, notes, read, report, saved, series, span
from tests.samples import as_texts

START = Project().with_setting("today", "2025-09-29")
SALES = [("A", day, 10) for day in days("2025-09-01", 28)]
SITES = lines(
    *((item, *row[1:], site) for row in SALES for item in "AB" for site in ("North", "South")),
    header="item,date,quantity,Warehouse",
)


def add(project, kind, text, **options):
    return with_table(project, kind, Origin((Source.pasted(text.replace("|", "\n")),), options))


def demand(text, **options):
    table = add(START, "demand", text, **options).demand
    everything, *parts = table.reading.report
    assert everything.lines == sum(part.lines for part in parts)
    assert everything.units == sum(part.units for part in parts)
    return table


def test_lines_after_today_are_booked():
    ahead = [("A", "2025-10-08", 300), ("A", "2025-10-08", -50), ("N", "2026-06-01", 7)]
    table = demand(lines(*SALES, *ahead))
    assert table.booked == (Dated("A", date(2025, 10, 8), 250), Dated("N", date(2026, 6, 1), 7))
    assert series(table) == {"A": [10] * 28, "N": [0] * 28}
    assert (table.positive.tolist(), table.negative.tolist()) == ([580, 7], [-50, 0])
    assert report(table)["Booked: dated after today"] == (3, 257, "30-32")


def test_a_ledger_books_its_negative_issues():
    rows = [(item, day, -units) for item, day, units in [*SALES, ("A", "2025-10-08", 300)]]
    assert demand(lines(*rows)).booked == (Dated("A", date(2025, 10, 8), 300),)


def test_a_date_years_ahead_is_still_a_question():
    text = lines(*SALES, ("A", "2025-10-08", 300), ("A", "2052-09-08", 9))
    with pytest.raises(Question) as asked:
        demand(text)
    assert [value for value, _ in asked.value.choices] == ["2025-10-08", "2052-09-08"]
    table = demand(text, until_date="2025-10-08")
    assert (len(table.booked), span(table)[1]) == (1, "2025-09-28")


def test_a_file_wholly_after_today_is_history():
    table = demand(lines(*(("A", day, 1) for day in days("2025-10-01", 20))))
    assert (table.booked, series(table)) == ((), {"A": [1] * 20})
    assert "Every date is after today" in notes(table)


def test_a_month_that_is_dated_by_its_end_has_begun():
    ends = ["2025-06-30", "2025-07-31", "2025-08-31", "2025-09-30", "2025-10-31"]
    table = demand(lines(*(("A", end, 5) for end in ends)))
    assert (series(table), table.booked) == ({"A": [5] * 4}, (Dated("A", date(2025, 10, 31), 5),))


def test_columns_after_today_are_neither_history_nor_booked():
    table = demand("Item,2025-07,2025-08,2025-09,2025-10,2025-11|A,1,2,3,40,0")
    assert (series(table), table.booked) == ({"A": [1, 2, 3]}, ())
    assert report(table)["Left out: periods after today"][:2] == (1, 40)


def test_days_beside_months_that_are_written_as_dates():
    rows = [("A", f"01/{month:02}/2025", day, 1) for month in (3, 4) for day in range(1, 31)]
    table = read(lines(*rows, header="Item,Month,Day,Qty"), date_column="Day", date_order="dmy")
    assert span(table) == ("2025-03-01", "2025-04-30")


STOCK = "Item,Warehouse,On hand,Cost|A,North,500,2|A,South,7,2|B,North,9,3"


def test_every_file_follows_the_site_of_the_demand():
    project = add(add(START, "demand", SITES, site="south"), "stock", STOCK)
    project = add(project, "open_orders", "item,quantity,Site|A,5,North/Stock|A,6,South/Stock")
    events = "from,event,Store|2025-09-20,x,North|2025-09-20,y,|2025-09-20,z,South"
    project = add(project, "events", events)
    assert as_texts(project.stock.values) == {
        "A": {"on_hand": "7", "unit_cost": "2"},
        "B": {"on_hand": "0", "unit_cost": "3"},
    }
    assert [line.quantity for line in project.open_orders.lines] == [6]
    assert [event.name for event in project.events.lines] == ["y", "z"]
    project = add(project, "demand", SITES, site="North")
    assert project.values_of("A").on_hand == 500
    assert [line.quantity for line in project.open_orders.lines] == [5]


def test_a_site_that_the_stock_lacks_is_a_question():
    project = add(START, "demand", SITES, site="South")
    text = STOCK.replace("South", "WH2")
    with pytest.raises(Question) as asked:
        add(project, "stock", text)
    answers = [value for value, _ in asked.value.choices]
    found = [add(project, "stock", text, site=site).values_of("A").on_hand for site in answers]
    assert dict(zip(answers, found, strict=True)) == {
        "North": 500,
        "WH2": 7,
        "(all)": 507,
        "(none)": 0,
    }
    assert add(project, "stock", "Item,On hand|A,4").values_of("A").on_hand == 4


def test_a_plan_per_site():
    project = add(add(START, "demand", SITES, site_column="Warehouse"), "stock", STOCK)
    project = add(project, "items", "Item,Lead time (days),Replaced by|A,3,b")
    values = project.values_of("A @ South")
    assert (values.on_hand, values.text("lead_time"), values.replaced_by) == (7, "3d", "B @ South")
    events = add(
        project, "events", "from,event,item,site|2025-09-20,x,A,|2025-09-20,y,,South"
    ).events
    assert [(event.name, event.item) for event in events.lines] == [
        ("x", "A @ North"), ("x", "A @ South"), ("y", "A @ South"), ("y", "B @ South"),
    ]  # fmt: skip
    unsited = add(project, "stock", "Item,On hand|A,4")
    assert unsited.values_of("A @ South").on_hand is None and "A @ South" in unsited.stock.holds
    with pytest.raises(Question, match="which site"):
        add(project, "open_orders", "item,quantity|A,5")


@pytest.mark.parametrize(("header", "on_hand"), [("quantity", 240), ("Cases shipped", 20)])
def test_cases_take_the_item_sheets_pack_unless_the_history_counts_cases(header, on_hand):
    project = add(START, "demand", lines(*SALES, header=f"item,date,{header}"))
    project = add(add(project, "items", "item,pack_size|A,12"), "stock", "Item,Cases on hand|A,20")
    assert (project.values_of("A").on_hand, project.stock.holds) == (on_hand, {})


def test_an_update_reads_open_orders_and_events_again(tmp_path):
    project = add(START, "demand", lines(*SALES))
    files = {"open_orders": "item,quantity,received\nA,5,\n", "events": "from,to,event,item\n"}
    for kind, text in files.items():
        project = with_table(project, kind, Origin((Source.file(saved(tmp_path, text, kind)),), {}))
    saved(tmp_path, "item,quantity,received\nA,5,2\n", "open_orders")
    saved(tmp_path, "from,to,event,item\n2025-09-20,,x,A\n", "events")
    fresh = prepare_update(project, project.origins).project
    assert (fresh.open_orders.lines[0].quantity, fresh.events.lines[0].item) == (3, "A")


def test_a_booking_on_a_friday_does_not_make_weeks_end_on_fridays():
    weeks = [("A", day, 70) for day in days("2025-06-02", 17 * 7)[::7]]  # Mondays to 22 September
    table = demand(lines(*weeks, ("A", "2025-10-01", 5), ("A", "2025-10-10", 9)))
    assert series(table) == {"A": [70] * 17}
    assert [booked.units for booked in table.booked] == [5, 9]
