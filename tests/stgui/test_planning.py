"""Open, plan, compare, simulate and export in the window."""

from datetime import date, timedelta

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QPushButton

from core.planning.plan import make_plan
from stgui.theme import apply_theme, is_dark
from tests import samples
from tests.stgui.conftest import DEMAND, cells


def by_item(view, label):
    return dict(zip(cells(view, "Item"), cells(view, label), strict=True))


def test_from_a_sales_file_to_the_sheet_in_five_clicks_and_no_typing(planner):
    planner.start()  # Open, and the file
    setup = planner.space.setup
    assert setup.isVisible()
    assert "4 items, 60 days" in setup.read.text()
    setup.plan_button.click()
    planner.wait()
    given = {
        "lead_time": 14,
        "review_period": 7,
        "fill_rate": "95%",
        "fill_rate_scope": "catalogue",
    }
    expected = make_plan(samples.project(DEMAND, demand_model="adaptive", **given)).rows
    levels = {row.item: f"{row.measures.order_up_to:.0f}" for row in expected}
    assert by_item(planner.space.plan.items.table, "Up to") == levels | {"idle": ""}
    assert planner.state.plan.paper_defaults == ()
    assert (
        planner.space.strip.assumed.text() == "Delivery 2 weeks · order every week · 95% from stock"
    )
    planner.files.append(planner.folder / "plan")
    planner.space.plan.export_button.click()  # and Save
    planner.wait()
    sheet = openpyxl.load_workbook(planner.folder / "plan.xlsx").active
    assert [cell.value for cell in sheet["C"][1:]] == [row.measures.order_up_to for row in expected]
    assert "Saved" in planner.window.messages.text


def test_the_set_up_wants_its_answers(planner, qtbot):
    planner.start()
    setup = planner.space.setup
    control = setup.fields["review_period"].control
    control.selectAll()
    qtbot.keyClick(control, Qt.Key.Key_Delete)
    place = control.mapTo(setup, control.rect().topLeft())
    setup.plan_button.click()
    assert "How often" in setup.message.text
    planner.wait()
    assert setup.isVisible()
    assert control.mapTo(setup, control.rect().topLeft()) == place


def test_the_example_shows_everything(planner):
    planner.window.welcome.example_button.click()
    planner.wait()
    items, plan = planner.space.plan.items, planner.state.plan
    assert all(not tile.lines[0].startswith("0 ") for tile in items.tiles)
    assert plan.catalogue.project.span[1] == date.today() - timedelta(1)
    assert plan.split.rented_space > 0
    assert any("season" in note and "not" not in note for note in plan.notes)
    assert items.page.verdict.text().startswith("Out of stock. Order")
    assert items.page.stock.chart.series[0].name == "With today's order"
    items.tiles[3].click()
    assert {state.split(",")[0] for state in cells(items.table, "State")} == {"overstocked"}
    assert len(cells(items.table, "State")) == int(items.tiles[3].lines[0].split()[0])


def test_a_changed_cost_makes_the_plan_stale_until_the_latest_one_is_there(planner):
    planner.open()
    tab, seen = planner.show(planner.space.plan), []
    planner.state.changed.connect(lambda: seen.append(planner.state.plan))
    planner.type("order_cost", "12,5")
    assert not tab.export_button.isEnabled()
    assert not tab.items.list.current
    planner.space.exporter.export_to(planner.folder / "stale.xlsx")
    planner.wait()
    assert not (planner.folder / "stale.xlsx").exists()
    assert {plan.rows[0].terms.costs.order for plan in seen if plan} == {12.5}
    assert tab.export_button.isEnabled()
    assert tab.items.list.current


def test_a_bad_setting_is_explained_at_its_field(planner, qtbot):
    planner.open()
    planner.type("overflow_cost", "0.001")
    error = planner.space.assumptions.message
    qtbot.waitUntil(lambda: "below the holding cost" in error.text)
    assert planner.state.plan is None
    planner.type("overflow_cost", "3x")
    planner.wait()
    assert "below the holding cost" not in error.text
    assert planner.state.plan.rows[0].terms.costs.overflow == pytest.approx(3 * 0.0119)


def test_sort_filter_select_and_copy(planner, qtbot):
    planner.open()
    items = planner.show(planner.space.plan.items)
    table, level = items.table, len(items.table.rows.table.columns) - 1
    table.sortByColumn(level, Qt.SortOrder.DescendingOrder)
    assert cells(table, "Item") == ["<b>ข้าว</b>", "00123", "=1+1", "idle"]
    table.selectRow(0)
    planner.wait()
    assert items.page.title.text() == "<b>ข้าว</b>"
    assert items.page.title.textFormat() == Qt.TextFormat.PlainText
    assert items.page.verdict.text().startswith("Every")
    items.search.setText("001")
    table.selectRow(0)
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    copied = QApplication.clipboard().text().split("\t")
    assert copied[0] == "00123"
    assert float(copied[level]) == planner.state.plan.row("00123").measures.order_up_to
    QApplication.clipboard().clear()
    planner.space.picker.choose("IDL")
    planner.wait()
    assert items.page.verdict.text() == "Not planned."


def test_stock_is_typed_refused_pasted_and_undone(planner):
    planner.open()
    table = planner.show(planner.space.plan.items).table
    first = cells(table, "Item")[0]
    planner.type_in(table, 0, "1x")
    assert "On hand" in planner.window.messages.text
    planner.type_in(table, 0, "100")
    assert by_item(table, "On hand")[first] == "100"
    assert planner.state.item == cells(table, "Item")[1]  # Enter went down a row
    planner.paste(table, "=1+1\t12,5\n00123\t1.200\n")
    assert [by_item(table, "On hand")[item] for item in ("=1+1", "00123")] == ["12.5", "1,200"]
    assert "2 items" in planner.window.messages.text
    planner.state.undo_stack.undo()
    planner.state.undo_stack.undo()
    planner.wait()
    assert planner.state.project.overrides == {}
    assert planner.space.plan.items.no_stock.isVisible()


def test_an_item_is_overridden_given_an_event_and_no_longer_stocked(planner, qtbot):
    planner.open()
    items, state = planner.show(planner.space.plan.items), planner.state
    state.edit([("00123", "on_hand", "10")])
    state.select("00123")
    planner.wait()
    dialog = items.page.edit_values()
    qtbot.keyClicks(dialog.fields["own_level"].control, "-4")
    dialog.accept()
    assert "Your level" in dialog.error.text
    dialog.fields["own_level"].control.selectAll()
    qtbot.keyClicks(dialog.fields["own_level"].control, "77")
    dialog.accept()
    planner.wait()
    assert state.orders.by_item["00123"].quantity == 67
    assert "edited" in by_item(items.table, "State")["00123"]
    assert "The level is yours" in items.page.lines.text()

    usual, dialog = state.plan.row("00123").forecast, items.page.add_event()
    for name, text in {"first": "2025-03-07", "last": "2025-06-01", "factor": "100"}.items():
        dialog.fields[name].show_text(text)
    dialog.accept()
    assert "100 times" in dialog.error.text
    dialog.fields["factor"].show_text("+100%")
    dialog.accept()
    planner.wait()
    assert state.plan.row("00123").forecast > 1.5 * usual
    items.page.stop_button.click()
    planner.wait()
    assert state.orders.by_item["00123"].quantity == 0


def test_typing_an_assumption_is_one_step_to_undo(planner):
    planner.open()
    before = planner.state.project
    planner.type("order_cost", "12,5")
    planner.type("capacity", "40")
    planner.state.undo_stack.undo()
    assert planner.space.assumptions.fields["capacity"].text == ""
    planner.state.undo_stack.undo()
    assert planner.state.project is before
    assert not planner.space.documents.unsaved


def test_space(planner):
    planner.open()
    planner.type("warehouse_space", "40")
    space = planner.show(planner.space.plan.space)
    assert 0 < sum(map(float, cells(space.items, "Own space (W)"))) <= 40


def test_demand_and_lead_time_can_be_typed(planner):
    def fill(dialog, *rows):
        model = dialog.table.model()
        for row in range(model.rowCount()):
            for column, text in enumerate(rows[row] if row < len(rows) else ("", "")):
                model.setData(model.index(row, column), text)
        dialog.accept()

    dialog = planner.space.type_demand()
    fill(dialog, ("5", "0,5"))
    assert "sum to 0.5" in dialog.error.text
    fill(dialog, ("5", "100%"))
    planner.wait()
    fill(planner.space.assumptions.type_lead_time(), ("2", "1"))
    planner.type("review_period", "3")
    planner.wait()
    assert planner.state.plan.rows[0].measures.order_up_to == 5 * (2 + 3)


def test_a_question_is_answered_with_one_click_and_remembered(planner):
    lines = [("A", day, 1) for day in ("01/02/2025", "03/04/2025", "05/01/2025", "02/06/2025")]
    path = samples.write_csv(planner.folder / "unsure.csv", [("item", "date", "quantity"), *lines])
    planner.space.documents.open([path])
    planner.wait()
    question = planner.space.data.question
    assert question.isVisible()
    assert planner.state.plan is None
    next(button for button in question.findChildren(QPushButton) if button.isVisible()).click()
    planner.wait()
    assert str(planner.state.project.demand.history.dates[-1]) == "2025-06-02"
    planner.launch()
    planner.space.documents.open([path])
    planner.wait()
    assert str(planner.state.project.demand.history.dates[-1]) == "2025-06-02"


def test_a_guess_is_corrected_and_a_new_period_is_warned_of(planner):
    planner.open()
    planner.type("lead_time", "7")
    choice = planner.space.data.forms["demand"].controls["period"]
    choice.setCurrentIndex(choice.findData("week"))
    choice.activated.emit(choice.currentIndex())
    planner.wait()
    assert planner.state.plan.catalogue.words.period == "week"
    assert "now a week" in planner.window.messages.text


def test_every_page_fits_a_small_screen_in_either_theme(planner):
    """1366 by 768 at 125%, less the title bar and the task bar, with the assumptions open."""
    planner.window.welcome.example_button.click()
    planner.wait()
    apply_theme("dark")
    assert is_dark()
    apply_theme("")
    space = planner.space
    space.toggle_assumptions()
    for page in (
        space.data,
        space.plan.items,
        space.orders.to_order,
        space.compare,
        space.simulation,
    ):
        planner.show(page)
    least = planner.window.minimumSizeHint()
    assert least.width() <= 1093
    assert least.height() <= 550


def test_f1_opens_the_guide(planner):
    (action,) = (a for a in planner.window.findChildren(QAction) if a.shortcut() == "F1")
    action.trigger()
    assert planner.space.guide.isVisible()
    assert planner.space.guide.contents.count() > 5


def test_a_target_is_shared_at_first_and_the_forecast_is_drawn(planner):
    planner.open()
    planner.type("fill_rate", "95%")
    summary = planner.show(planner.space.plan.summary)
    assert planner.state.plan.fill_rate == pytest.approx(0.95, abs=0.003)
    assert summary.chart.chart.title == "Stock against service"
    assert "over three months ago" in planner.space.warnings.text

    page = planner.show(planner.space.plan.items).page
    sales, band, forecast = page.sales.chart.series
    assert forecast.x[0] == sales.x[-1] + 1
    assert ((band.base <= forecast.y) & (forecast.y <= band.y)).all()
    assert "Sells about" in page.lines.text()
    page.more.click()
    planner.wait()
    assert page.details.charts[2].chart.title.startswith("Cost of service")


def test_the_list_has_a_min_under_min_max(planner):
    planner.open()
    for name, text in {"policy": "min-max", "unmet": "lost", "order_cost": "9"}.items():
        planner.state.set_setting(name, text)
    table = planner.show(planner.space.plan.items).table
    point = planner.state.plan.row("00123").measures.reorder_point
    assert by_item(table, "Min")["00123"] == f"{point:g}"


def test_the_preview_shows_roles_and_takes_them_by_pointing(planner):
    lines = [("A", f"2025-01-{day}", 2, 5) for day in range(13, 20)]
    rows = [("item", "date", "quantity", "other"), *lines, ("Total", "", 14, 35)]
    planner.space.documents.open([samples.write_csv(planner.folder / "d.csv", rows)])
    planner.wait()
    planner.space.setup.check_wanted.emit()
    data, role = planner.space.data, Qt.ItemDataRole
    model = data.preview.rows
    assert data.summary.text().endswith("14 units")
    assert [column.unit for column in model.table.columns] == ["= item", "= date", "= quantity", ""]
    first, total = (cells(data.preview, "item").index(text) for text in ("A", "Total"))
    assert [bool(model.index(first, n).data(role.BackgroundRole)) for n in (2, 3)] == [True, False]
    assert [bool(model.index(n, 2).data(role.ForegroundRole)) for n in (first, total)] == [
        False,
        True,
    ]
    next(a for a in data.preview.column_menu(3).actions() if a.text() == "Quantity").trigger()
    planner.wait()
    assert data.summary.text().endswith("35 units")
