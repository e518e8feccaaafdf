"""Cancel, superseded results, closing mid-job and unexpected errors."""

import threading

from PySide6.QtWidgets import QApplication

from stgui.dialogs.crashes import CrashReporter
from stgui.selftest import bring_up


def start_endless_simulation(planner, qtbot):
    planner.open()
    policy_run = planner.space.simulation.policy_run
    policy_run.controls.set(periods="2000000000")
    bring_up(policy_run)
    qtbot.waitUntil(lambda: (planner.window.jobs.report or [""])[0] == "Simulating")
    return policy_run


def test_cancel_stops_a_job_and_leaves_its_result_stale(planner, qtbot):
    policy_run = start_endless_simulation(planner, qtbot)
    qtbot.waitUntil(planner.space.progress.isVisible)
    planner.space.progress.cancel_button.click()
    planner.wait()
    assert not policy_run.current
    assert not planner.space.progress.isVisible()
    policy_run.controls.set(periods="1000")
    planner.wait()
    assert policy_run.current


def test_a_cancelled_plan_goes_on_when_asked(planner):
    planner.open()
    planner.type("capacity", "5")
    planner.state.stop()
    planner.wait()
    assert planner.state.plan is None
    planner.space.resume()
    planner.wait()
    assert planner.state.plan.rows[0].capacity == 5


def test_closing_mid_job_waits_for_the_thread(planner, qtbot):
    start_endless_simulation(planner, qtbot)
    planner.window.close()
    qtbot.waitUntil(lambda: not planner.window.isVisible())
    assert planner.window.jobs.idle


def test_a_superseded_result_never_appears_and_work_is_off_the_windows_thread(planner):
    jobs, release, results = planner.window.jobs, threading.Event(), []
    jobs.start("one", lambda progress: release.wait() and "old", results.append, results.append)
    jobs.start("one", lambda progress: threading.get_ident(), results.append, results.append)
    release.set()
    planner.wait()
    (thread,) = results
    assert thread not in ("old", threading.get_ident())


def test_an_unexpected_error_is_logged_and_the_work_stays(planner):
    planner.open()
    reporter = CrashReporter(planner.window)
    planner.window.jobs.start("bug", lambda progress: 1 / 0, print, print)
    planner.wait()
    assert isinstance(planner.crashes.pop(), ZeroDivisionError)
    assert "ZeroDivisionError" in reporter.log_path.read_text(encoding="utf-8")
    next(b for b in reporter.dialog.buttons() if b.text() == "Copy details").click()
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert planner.state.plan.rows
