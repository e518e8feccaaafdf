"""Open, plan, compare, simulate and export in the window."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QPushButton

from core.planning.plan import make_plan
from stgui.selftest import bring_up
from stgui.theme import apply_theme, is_dark
from tests import samples
from tests.stgui.conftest import DEMAND, cells

LEVEL = "Order-up-to level (S)"


def test_from_launch_to_a_workbook_in_three_clicks(planner):
    planner.open()
    assert "4 items, 60 days" in planner.space.data.files.summary.text()
    table = planner.show(planner.space.plan).results.table
    expected = make_plan(samples.project(DEMAND, demand_model="adaptive")).rows
    assert cells(table, "Item") == [row.item for row in expected] + ["idle"]
    assert cells(table, LEVEL) == [f"{row.measures.order_up_to:.0f}" for row in expected] + [""]
    planner.files.append(planner.folder / "plan")
    planner.space.plan.export_button.click()
    planner.wait()
    sheet = openpyxl.load_workbook(planner.folder / "plan.xlsx").active
    assert [cell.value for cell in sheet["C"][1:]] == [row.measures.order_up_to for row in expected]
    assert "Saved" in planner.window.messages.text


def test_a_changed_cost_makes_the_plan_stale_until_the_latest_one_is_there(planner):
    planner.open()
    tab, seen = planner.show(planner.space.plan), []
    planner.state.changed.connect(lambda: seen.append(planner.state.plan))
    planner.type("order_cost", "12,5")
    assert not tab.export_button.isEnabled()
    assert not tab.results.current
    planner.space.exporter.export_to(planner.folder / "stale.xlsx")
    planner.wait()
    assert not (planner.folder / "stale.xlsx").exists()
    assert {plan.rows[0].terms.costs.order for plan in seen if plan} == {12.5}
    assert tab.export_button.isEnabled()
    assert tab.results.current


def test_a_bad_setting_is_explained_at_its_field(planner, qtbot):
    planner.open()
    planner.type("overflow_cost", "0.001")
    error = planner.space.assumptions.fields["overflow_cost"].error
    qtbot.waitUntil(lambda: "below the holding cost" in error.text)
    assert planner.state.plan is None
    planner.type("overflow_cost", "3x")
    planner.wait()
    assert not error.text
    assert planner.state.plan.rows[0].terms.costs.overflow == pytest.approx(3 * 0.0119)


def test_sort_filter_select_and_copy(planner, qtbot):
    planner.open()
    tab = planner.show(planner.space.plan)
    table = tab.results.table
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    assert cells(table, "Item") == ["<b>ข้าว</b>", "00123", "=1+1", "idle"]
    table.selectRow(0)
    assert tab.sentence.text().startswith("<b>ข้าว</b>: Every")
    assert tab.sentence.textFormat() == Qt.TextFormat.PlainText
    tab.results.search.setText("001")
    table.selectRow(0)
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    copied = QApplication.clipboard().text().split("\t")
    assert (copied[0], float(copied[2])) == (
        "00123",
        planner.state.plan.row("00123").measures.order_up_to,
    )
    QApplication.clipboard().clear()
    planner.space.picker.choose("IDL")
    assert tab.sentence.text() == "idle is not planned."


def test_an_items_value_is_edited_refused_pasted_and_undone(planner, qtbot):
    planner.open()
    results = planner.show(planner.space.plan).results
    results.editing.setChecked(True)
    table = results.table

    def cell(name):
        return table.rows.index(
            0, [column.field for column in table.rows.table.columns].index(name)
        )

    assert not table.rows.setData(cell("capacity"), "-3")
    assert "Own space" in results.refusal.text
    table.setCurrentIndex(cell("capacity"))
    table.edit(cell("capacity"))
    editor = table.focusWidget()
    qtbot.keyClicks(editor, "6")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    planner.wait()
    assert planner.state.plan.row("00123").capacity == 6
    table.setCurrentIndex(cell("on_hand"))
    QApplication.clipboard().setText("5\t1\n7\t2\n")
    qtbot.keyClick(table, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    planner.wait()
    orders = [planner.state.orders.by_item.get(row.item) for row in planner.state.plan.rows]
    assert [order and order.stock.position for order in orders] == [
        6,
        9,
        None,
    ]
    assert "00123" in cells(planner.show(planner.space.orders).table, "Item")
    planner.state.undo_stack.undo()
    planner.state.undo_stack.undo()
    planner.wait()
    assert planner.state.project.overrides == {}
    assert not planner.space.tabs.isTabVisible(planner.space.tabs.indexOf(planner.space.orders))


def test_space(planner):
    planner.open()
    planner.type("warehouse_space", "40")
    space = planner.show(planner.space.space)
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
    question = planner.space.data.files.question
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
    choice = planner.space.data.files.forms["demand"].controls["period"]
    choice.setCurrentIndex(choice.findData("week"))
    choice.activated.emit(choice.currentIndex())
    planner.wait()
    assert planner.state.plan.catalogue.words.period == "week"
    assert "now a week" in planner.window.messages.text


def test_every_page_fits_a_small_screen_in_either_theme(planner):
    planner.open()
    apply_theme("dark")
    assert is_dark()
    apply_theme("")
    for page in (planner.space.data, planner.space.plan, planner.space.simulation.replay):
        bring_up(page)
    planner.wait()
    least = planner.window.minimumSizeHint()
    assert least.width() <= 1366
    assert least.height() <= 700


def test_f1_opens_the_guide(planner):
    (action,) = (a for a in planner.window.findChildren(QAction) if a.shortcut() == "F1")
    action.trigger()
    assert planner.space.guide.isVisible()
    assert planner.space.guide.contents.count() > 5


def test_a_target_is_shared_at_first_and_the_forecast_is_drawn(planner):
    planner.open()
    planner.type("fill_rate", "95%")
    results = planner.show(planner.space.plan).results
    assert planner.space.assumptions.fields["fill_rate_scope"].control.currentIndex() == 0
    assert planner.state.plan.fill_rate == pytest.approx(0.95, abs=0.003)
    planner.show(results.shared_target)
    assert cells(results.pools, "Target") == ["95.00%"]
    assert "over three months ago" in planner.space.warnings.text

    panel = planner.show(planner.space.data.demand)
    sales, band, forecast = panel.history.chart.series
    assert forecast.x[0] == sales.x[-1] + 1
    assert ((band.base <= forecast.y) & (forecast.y <= band.y)).all()
    assert panel.warnings.text.startswith("Sells about")
