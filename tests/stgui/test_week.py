"""A buyer's weeks in the real window."""

from datetime import date, timedelta

import openpyxl
import pytest
from PySide6.QtCore import Qt

from core.project.open_orders import all_open, with_received
from tests import samples
from tests.stgui.conftest import cells

RATES = {"A1": 10, "B2": 4, "C3": 6}
SHEET = [
    ("item", "supplier", "unit cost", "pack size", "on hand"),
    ("A1", "Acme & Co", 2.5, "", 100),
    ("B2", "Acme & Co", 10, 12, 60),
    ("C3", "Bolt", 1, "", 500),
]
MONDAY = date(2025, 3, 10)  # 63 days after the first sale


def sales(folder, first, end):
    days = (MONDAY + timedelta(number) for number in range(first, end))
    lines = [(item, day, units) for day in days for item, units in RATES.items()]
    return samples.write_csv(folder / f"sales{end}.csv", [("item", "date", "quantity"), *lines])


@pytest.fixture
def desk(planner):
    """Deliveries take two weeks and orders are weekly, so a level is 21 days of sales."""
    planner.start({item: [units] * 63 for item, units in RATES.items()})
    planner.space.setup.plan_button.click()
    planner.state.set_setting("fill_rate", "99.99%")
    planner.state.set_setting("company", "Us")
    planner.state.set_setting("today", str(MONDAY))
    planner.drop(samples.write_csv(planner.folder / "items.csv", SHEET))
    return planner.show(planner.space.orders.to_order)


def create(planner, desk, name):
    """The quantities in the file that is written."""
    planner.files.append(planner.folder / name)
    desk.create_button.click()
    planner.wait()
    rows = openpyxl.load_workbook(planner.folder / name).active.iter_rows(values_only=True)
    return {row[0]: row[1] for row in rows if row[0] in RATES}


def on_order(planner):
    return {item: o.holdings.on_order for item, o in planner.state.orders.by_item.items()}


def update(planner, week, *files):
    planner.state.set_setting("today", str(MONDAY + timedelta(7 * week)))
    planner.drop(sales(planner.folder, 7 * week - 10, 7 * week), *files)
    return planner.space.importer.preview


def count(planner, **units):
    return samples.write_csv(planner.folder / "stock.csv", [("item", "on hand"), *units.items()])


def test_three_weeks_with_no_unit_lost_or_ordered_twice(planner, desk):
    assert cells(desk.suppliers, "Supplier") == ["Acme & Co", "Bolt"]
    assert create(planner, desk, "1.xlsx") == {"A1": 110, "B2": 24}
    assert not desk.create_button.isEnabled()
    planner.files.append(planner.folder / "desk.stplan")
    planner.space.documents.save()
    planner.wait()

    planner.launch()
    planner.space.documents.open([planner.folder / "desk.stplan"])
    planner.wait()
    desk = planner.show(planner.space.orders.to_order)
    assert on_order(planner) == {"A1": 110, "B2": 24, "C3": 0}
    preview = update(planner, 1, count(planner, A1=30, B2=32, C3=458))
    assert "adds 7 days, replaces 3" in preview.summary.text()
    preview.accept()
    planner.wait()
    assert planner.state.project.span == (date(2025, 1, 6), date(2025, 3, 16))
    assert create(planner, desk, "2.xlsx") == {"A1": 70, "B2": 36}  # 28, in the packs of week one

    # The ERP now lists both orders of A1, under its own numbers. Of B2 it knows nothing.
    lines = [("A1", 110, "2025-03-24", "4711"), ("A1", 70, "2025-03-31", "4712")]
    erp = samples.write_csv(
        planner.folder / "po.csv", [("item", "quantity", "due_date", "order"), *lines]
    )
    update(planner, 2, count(planner, A1=-40, B2=4, C3=416), erp).accept()
    planner.wait()
    assert on_order(planner) == {"A1": 180, "B2": 60, "C3": 0}
    view = planner.show(planner.space.orders.on_order)
    for item in ("A1", "B2"):
        view.table.selectRow(
            list(zip(cells(view.table, "Item"), cells(view.table, "Due"), strict=True)).index(
                (item, "2025-03-24")
            )
        )
        planner.answers.append("No, add them")
        view.receive_button.click()
        planner.wait()
    assert on_order(planner) == {"A1": 70, "B2": 36, "C3": 0}
    assert [planner.state.orders.by_item[item].sum.usable for item in ("A1", "B2")] == [70, 28]
    assert create(planner, planner.show(desk), "3.xlsx") == {"A1": 70, "B2": 24}
    numbers = {line.order for line in planner.state.project.placed}
    assert numbers == {"PO-250317-002", "PO-250324-003"}


def test_an_order_past_its_date_is_asked_about(planner, desk):
    create(planner, desk, "1.xlsx")
    preview = update(planner, 3, count(planner, A1=0, B2=0, C3=374))
    (answer,) = preview.answers
    preview.accept()
    assert "each order" in preview.error.text
    answer.setCurrentText("Received")
    preview.accept()
    planner.wait()
    assert planner.state.project.placed == ()
    assert planner.state.orders.by_item["A1"].sum.usable == 0  # the count already holds it


def test_a_delivery_that_is_in_the_count_is_not_added_again(planner, desk):
    create(planner, desk, "1.xlsx")
    update(planner, 2, count(planner, A1=70, B2=28, C3=416)).accept()
    view = planner.show(planner.space.orders.on_order)
    view.table.selectAll()
    planner.answers.append("Yes, they are counted")
    view.receive_button.click()
    planner.wait()
    assert (planner.state.orders.by_item["A1"].sum.usable, on_order(planner)["A1"]) == (70, 0)


def test_orders_inside_a_stock_files_total_keep_their_dates_and_count_once(planner, desk):
    def stock(on_hand, on_order):
        rows = [("item", "on hand", "on order"), ("A1", on_hand, on_order)]
        return samples.write_csv(planner.folder / "stock.csv", rows)

    def lines():
        return [(o.quantity, str(o.due)) for o in all_open(planner.state.project) if o.item == "A1"]

    create(planner, desk, "1.xlsx")
    update(planner, 1, stock(30, 110)).accept()
    planner.wait()
    assert (lines(), on_order(planner)["A1"]) == ([(110, "2025-03-24")], 110)
    assert create(planner, planner.show(desk), "2.xlsx")["A1"] == 70
    first = next(line for line in all_open(planner.state.project) if line.quantity == 110)
    planner.state.change(with_received(planner.state.project, [(first, 30)]), "")
    update(planner, 2, stock(70, 70)).accept()
    planner.wait()
    assert (lines(), on_order(planner)["A1"]) == ([(70, "2025-03-31")], 70)


def test_a_file_in_the_wrong_place_is_questioned(planner, desk):
    create(planner, desk, "PO-250310-001 Acme.xlsx")
    before = planner.state.project
    planner.drop(planner.folder / "PO-250310-001 Acme.xlsx")
    assert "purchase order" in planner.window.messages.text
    planner.files.append(sales(planner.folder, -10, 0))
    planner.answers.append("Cancel")
    planner.space.importer.browse("stock")
    planner.wait()
    assert "looks like" in planner.asked[-1]
    assert planner.state.project is before


def test_a_quantity_is_typed_and_a_line_unticked(planner, desk, qtbot):
    plan, row = planner.state.plan, cells(desk.table, "Item").index("A1")
    assert cells(desk.table, "Risk")[row] == "0.0%"
    planner.type_in(desk.table, row, "100")
    shown = [
        cells(desk.table, name)[row] for name in ("Item", "Suggested", "Order", "Value", "Risk")
    ]
    assert shown == ["A1", "110", "100", "250.00", "100.0%"]
    assert planner.state.plan is plan
    desk.table.selectRow(1 - row)
    qtbot.keyClick(desk.table, Qt.Key.Key_Space)
    planner.wait()
    assert cells(desk.suppliers, "Value")[0] == "250"
    assert create(planner, desk, "1.xlsx") == {"A1": 100}
    assert planner.state.orders.by_item["B2"].due
    planner.state.undo_stack.undo()
    planner.wait()
    assert on_order(planner)["A1"] == 0
    planner.paste(desk.table, "B2\t48\nC3\t5\n")
    assert "skipped: C3" in planner.window.messages.text
    assert create(planner, desk, "2.xlsx") == {"A1": 100, "B2": 48}
    assert planner.state.project.placed[0].order.endswith("-002")  # the first file still exists


def test_a_held_line_comes_unticked_and_a_failed_save_records_nothing(planner, desk):
    late = [("item", "quantity", "due_date"), ("B2", 500, "2024-01-15")]
    planner.drop(samples.write_csv(planner.folder / "po.csv", late))
    row = cells(planner.show(desk).table, "Item").index("B2")
    assert (
        desk.table.rows.index(row, 0).data(Qt.ItemDataRole.CheckStateRole)
        == Qt.CheckState.Unchecked
    )
    assert "Overdue" in cells(desk.table, "Look first")[row]
    planner.files.append(planner.folder / "gone" / "order.pdf")
    desk.create_button.click()
    planner.wait()
    assert planner.state.project.placed == ()
    planner.files.append(planner.folder / "order.pdf")
    desk.create_button.click()
    planner.wait()
    assert (planner.folder / "order.pdf").read_bytes().startswith(b"%PDF")
    assert [line.item for line in planner.state.project.placed] == ["A1"]


def test_an_open_order_is_changed_partly_received_and_cancelled(planner, desk):
    create(planner, desk, "1.xlsx")
    view = planner.show(planner.space.orders.on_order)
    fields = [column.field for column in view.table.rows.table.columns]
    for name, text in {"quantity": "90", "due": "2025-04-01", "received": "30"}.items():
        row = cells(view.table, "Item").index("A1")
        view.table.rows.setData(view.table.rows.index(row, fields.index(name)), text)
        planner.wait()
    line = next(line for line in planner.state.project.placed if line.item == "A1")
    assert (line.quantity, line.due) == (60, date(2025, 4, 1))
    assert planner.state.orders.by_item["A1"].sum.usable == 130
    view.table.selectAll()
    view.cancel_button.click()
    planner.wait()
    assert not any(on_order(planner).values())
