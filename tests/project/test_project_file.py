"""Project files: whole after a round trip, and refused clearly when they cannot be read."""

import io
import json
import zipfile
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from core.errors import InputError
from core.importing.into_project import with_table
from core.importing.updating.update import prepare_update
from core.ordering.order_list import list_orders
from core.planning.plan import make_plan
from core.project.entries import texts_of
from core.project.fields import TYPED_DEMAND
from core.project.origin import Origin, Source
from core.project.project import Project
from core.project.project_file import VERSION, open_project, save_project
from core.project.tables import Drafted, Event, OpenOrder
from tests import samples

VERSION_1 = Path(__file__).with_name("version-1.stplan")


def sample_project(folder):
    """What the sample of version 1 was saved from. Its data are synthetic."""
    demand = {"00123": [4] * 28, "ข้าว": [0, 6] * 14, "=1+1": [1] * 28}
    days = [(f"P{n}", "00123", "Z", f"2025-01-{n + 13}", f"2025-01-{n + 15}") for n in range(6)]
    tables = {
        "items": [("item", "lead_time", "description"), ("ข้าว", 1, "Rice"), ("=1+1", 0, "Sum")],
        "stock": [("item", "on_hand"), ("00123", 5), ("ข้าว", 7)],
        "receipts": [("order", "item", "supplier", "order_date", "receipt_date"), *days],
    }
    origin = Origin(
        (Source.file(samples.demand_file(folder / "demand.csv", demand)),),
        {"leave_out_dates": "2025-01-06..2025-01-07"},
    )
    project = with_table(Project(), "demand", origin)
    for kind, rows in tables.items():
        path = samples.write_csv(folder / f"{kind}.csv", rows)
        project = with_table(project, kind, Origin((Source.file(path),), {}))
    for name, text in {"review_period": "3", "currency": "฿", "demand_model": "empirical"}.items():
        project = project.with_setting(name, text)
    return project.with_overrides([("00123", "capacity", "10")])


RECORDED = {
    "placed": (OpenOrder("00123", 3, date(2025, 2, 4), "Z", "PO-1", date(2025, 2, 2), True),),
    "orders_made": 1,
    "draft": {"ข้าว": Drafted("ข้าว", 12, False)},
    "typed_events": (Event("promotion", date(2025, 6, 1), date(2025, 6, 7), "ข้าว", factor=2),),
}


def dated_project(folder):
    """What the sample of version 2 was saved from."""
    project = sample_project(folder).with_setting("today", "2025-02-03")
    tables = {
        "open_orders": [("item", "quantity", "due_date"), ("00123", 2, "2025-02-04")],
        "events": [("event", "from", "to"), ("closed", "2025-08-01", "2025-08-14")],
    }
    for kind, rows in tables.items():
        path = samples.write_csv(folder / f"{kind}.csv", rows)
        project = with_table(project, kind, Origin((Source.file(path),), {}))
    return replace(project, **RECORDED)


@pytest.fixture
def saved(tmp_path):
    project, path = dated_project(tmp_path), tmp_path / "week.stplan"
    save_project(project, path)
    return project, path


def test_a_round_trip_loses_nothing(saved):
    project, path = saved
    np.testing.assert_equal(asdict(open_project(path)), asdict(project))


def test_typed_and_pasted_demand_are_saved(tmp_path):
    pasted = Origin(
        (Source.pasted("item\tdate\tquantity\nA\t2025-01-13\t2\nA\t2025-01-14\t3\n"),), {}
    )
    for project in (
        Project(typed_demand=TYPED_DEMAND.read("0:0.5,2:0.5")),
        with_table(Project(), "demand", pasted),
    ):
        save_project(project, tmp_path / "p.stplan")
        np.testing.assert_equal(asdict(open_project(tmp_path / "p.stplan")), asdict(project))


def test_version_1_opens_whole():
    project = open_project(VERSION_1)
    assert texts_of(project.settings.own) == {
        "review_period": "3",
        "currency": "฿",
        "demand_model": "empirical",
    }
    assert project.origins["demand"].options == {"leave_out_dates": "2025-01-06..2025-01-07"}
    assert list(project.readings) == ["demand", "items", "stock", "receipts"]
    assert np.nansum(project.demand.history.demand, axis=1).tolist() == [104, 78, 26]
    plan = make_plan(project)
    steady = plan.row("00123")  # 4 a day for a lead time of 2 and a review period of 3
    order = list_orders(plan).by_item["00123"]
    assert (steady.measures.order_up_to, steady.capacity, order.quantity) == (20, 10, 15)
    assert plan.row("=1+1").measures.order_up_to == 3
    assert plan.row("ข้าว").terms.description == "Rice"


def test_version_2_opens_whole():
    project = open_project(VERSION_1.with_name("version-2.stplan"))
    assert {name: getattr(project, name) for name in RECORDED} == RECORDED
    assert project.open_orders.lines == (OpenOrder("00123", 2, date(2025, 2, 4)),)
    assert project.events.lines == (Event("closed", date(2025, 8, 1), date(2025, 8, 14)),)
    assert list_orders(make_plan(project)).by_item["00123"].quantity == 20 - 5 - 3 - 2


def rewritten(path, member, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[member] = change(parts[member])
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


def with_index(**values):
    return lambda data: json.dumps(json.loads(data) | values)


def array_bytes(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return lambda data: stream.getvalue()


def test_a_newer_version_says_to_update(saved):
    rewritten(saved[1], "project.json", with_index(version=VERSION + 1))
    with pytest.raises(InputError, match="newer ST Planner"):
        open_project(saved[1])


@pytest.mark.parametrize(
    ("member", "change"),
    [
        ("project.json", lambda data: data[:-9]),
        ("project.json", with_index(format="other")),
        ("project.json", with_index(settings={"capacity": 3})),
        ("project.json", with_index(tables=None)),
        ("demand.npy", array_bytes(np.zeros((2, 28)))),
        ("demand.npy", array_bytes(np.full((3, 28), -1.0))),
        ("demand.npy", array_bytes(np.array([print], dtype=object))),
        ("demand.npy", lambda data: data.replace(b"(3, 28), }     ", b"(3, 2800000), }")),
    ],
)
def test_an_inconsistent_file_is_called_damaged(saved, member, change):
    rewritten(saved[1], member, change)
    with pytest.raises(InputError, match="damaged"):
        open_project(saved[1])


def test_a_cut_or_flipped_file_is_refused_or_still_whole(saved):
    project, path = saved
    whole = path.read_bytes()
    for place in range(0, len(whole), 23):
        flipped = whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]
        for data in (whole[:place], flipped):
            path.write_bytes(data)
            try:
                opened = open_project(path)
            except InputError as error:
                assert "damaged" in str(error)
            else:
                np.testing.assert_equal(asdict(opened), asdict(project))


def test_an_update_of_a_saved_project_keeps_its_choices_and_edits(saved, tmp_path):
    project = open_project(saved[1])
    newer = samples.demand_file(tmp_path / "newer.csv", {"00123": [4] * 35})
    samples.write_csv(tmp_path / "stock.csv", [("item", "on_hand"), ("00123", 9)])
    (tmp_path / "items.csv").unlink()
    files = {"demand": Origin((Source.file(newer),), {}), "stock": project.origins["stock"]}
    fresh = prepare_update(project, files).project
    assert np.nansum(fresh.demand.history.demand[0]) == 4 * 33
    assert texts_of(fresh.values_of("00123").own) == {
        "supplier": "Z",
        "on_hand": "9",
        "capacity": "10",
    }
    assert fresh.items == project.items


def test_a_saved_order_date_does_not_turn_newer_sales_into_booked_orders(saved, tmp_path):
    project = saved[0].with_setting("today", "2025-02-03")
    newer = Origin((Source.file(samples.demand_file(tmp_path / "n.csv", {"00123": [4] * 35})),), {})
    fresh = prepare_update(project, {"demand": newer}).project
    assert (str(fresh.settings.today), fresh.demand.booked) == ("2025-02-10", ())
