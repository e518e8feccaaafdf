"""Compare models, Simulation and the replay, in the window."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtWidgets import QApplication, QMenu

from stgui.jobs import delayed
from tests import samples
from tests.stgui.conftest import cells


def test_compare_and_simulate(planner):
    planner.open()
    planner.state.set_setting("capacity", "20")
    compare, policy_run = planner.space.compare, planner.space.simulation.policy_run
    compare.controls.set(periods="50000", review_period="9")
    view = planner.show(compare.levels).view
    plan = planner.state.selected.row.measures
    assert view.headline.text().startswith(f"Follow the plan: order up to {plan.order_up_to:g} ")
    assert cells(view.table, "Model") == [
        "The plan",
        "Exact",
        "Paper's period-based (PB)",
        "Extended mean-based (EMB)",
        "Textbook's mean-based (MB)",
    ]
    assert cells(view.table, "Every (T)") == [str(plan.review_period), "9", "9", "9", "9"]
    assert all(cells(view.table, "Error")[1:])
    assert "every 9 days" in view.detail.text()
    assert "Extended mean-based" in view.charts[2].chart.read_out(25)
    view.charts[2].save_png(planner.folder / "cost.png")
    assert QImage(str(planner.folder / "cost.png")).width() == view.charts[2].width()
    assert planner.show(compare.study).view.table.rows.rowCount() >= 18

    policy_run.controls.set(order_up_to="9", review_period="2")
    policy_run.preset.click()
    view = planner.show(policy_run).view
    assert view.headline.text().startswith("Your trial (order up to 9 every 2 days) served")
    assert f"The plan (order up to {plan.order_up_to:g} " in view.detail.text()
    assert policy_run.controls.edits["periods"].text == "30000"
    policy_run.controls.set(review_period="0")
    planner.wait()
    assert "Order every" in policy_run.problem.text()
    planner.state.select("idle")
    assert "no demand" in planner.show(compare.levels).problem.text()
    assert compare.controls.texts == ("", "50000")


def test_replay(planner):
    planner.open()
    replay = planner.show(planner.space.simulation.replay)
    replay.run_button.click()
    planner.wait()
    assert replay.view.headline.text().startswith("The plan would have served")
    assert cells(replay.view.table, "Policy") == [
        "The plan",
        "Textbook normal formula",
        "Paper's period-based model",
    ]
    assert replay.replay.start == 30
    replay.scope.setCurrentIndex(1)
    planner.wait()
    assert replay.view.charts[0].chart.title == "Stock of 00123"
    planner.state.set_setting("warehouse_space", "40")
    assert replay.replay is None


def test_the_papers_example_shows_its_table(planner):
    planner.space.open_paper_example()
    planner.wait()
    cycle = planner.space.compare.cycle
    assert cycle.isVisible()
    assert cells(cycle.view.table, "On hand")[-1] == "34.46"


def test_min_max_is_compared_and_simulated(planner):
    planner.open()
    for name, text in {"policy": "min-max", "unmet": "lost", "order_cost": "9"}.items():
        planner.state.set_setting(name, text)
    table = planner.show(planner.space.compare.policies).view.table
    assert cells(table, "Policy") == ["Order-up-to", "Min-max (the plan)", "Fixed lot"]
    level = planner.state.selected.row.measures.order_up_to
    run = planner.space.simulation.policy_run
    run.controls.set(reorder_point="2", periods="20000")
    assert f"(order up to {level:g} when down to 2," in planner.show(run).view.headline.text()


def test_an_item_planned_on_days_is_tried_in_days(planner):
    settings = {"review_period": "1w", "lead_time": "10d"}
    planner.state.open(samples.project({"M": samples.sales(1, 24, 60)}, None, "month", **settings))
    run = planner.space.simulation.policy_run
    run.controls.set(periods="20000")
    planner.show(run)
    assert run.controls.edits["review_period"].control.placeholderText() == "7"
    run.controls.set(review_period="7")
    planner.wait()
    assert run.view.headline.text().startswith("The plan (")


def test_a_chart_with_nothing_to_show_gives_way_to_a_line(planner):
    planner.open()
    planner.space.compare.controls.set(periods="20000")
    view = planner.show(planner.space.compare.levels).view
    assert [chart.isVisible() for chart in view.charts] == [True, False, True]
    assert "own space is unlimited" in view.footnote.text()


def test_a_chart_is_saved_from_its_context_menu(planner):
    planner.open()
    chart = planner.show(planner.space.compare.reviews).view.charts[0]
    offered = []

    def read_menu():
        for menu in QApplication.topLevelWidgets():
            if isinstance(menu, QMenu) and menu.isVisible():
                offered.extend(menu.actions())
                menu.close()

    delayed(chart, 0, read_menu).start()
    middle = chart.rect().center()
    click = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, middle, chart.mapToGlobal(middle))
    QApplication.sendEvent(chart.childAt(middle), click)
    planner.files.append(planner.folder / "chart.png")
    offered[0].trigger()
    assert not QImage(str(planner.folder / "chart.png")).isNull()


@pytest.mark.parametrize("tab", ["compare", "simulation"])
def test_fields_stay_put_and_the_tab_fits_beside_the_dock(planner, tab):
    planner.open()
    planner.state.set_setting("policy", "min-max")
    page = getattr(planner.space, tab)
    panel = page.levels if tab == "compare" else page.policy_run
    controls = panel.controls
    controls.set(periods="20000")
    planner.show(panel)
    field = controls.edits["review_period"].control
    place = field.mapTo(page, QPoint())
    assert not controls.edits["periods"].isVisible()
    controls.fold.click()
    controls.set(review_period="never")
    planner.wait()
    assert controls.edits["periods"].isVisible()
    assert panel.problem.text()
    assert field.mapTo(page, QPoint()) == place
    assert page.minimumSizeHint().width() < 740
    assert page.minimumSizeHint().height() < 400
