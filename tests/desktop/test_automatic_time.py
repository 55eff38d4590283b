import json
import threading
from dataclasses import asdict

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QProgressBar

from hga_desktop.controllers.running import solving
from hga_desktop.project.storage import preferences
from solver import Progress, Settings, catalog, solve
from tests.desktop.driver import press, type_into

FT06 = catalog.instance("ft06")


def test_the_default_is_auto_and_the_status_says_why_the_run_ended(app):
    app.add(FT06)
    assert app.window.settings.time_limit.text() == "Auto"
    press(app.window.tool_bar, "Solve")
    assert app.wait_for_solver().settings.is_automatic
    assert app.window.status.text.text().endswith("proven optimal")


def test_a_run_without_a_proof_points_to_continue_which_keeps_the_time(app):
    app.add(FT06)
    app.solve(engine="spt")
    assert "a rule makes one pass · Continue" in app.window.status.text.text()
    app.menu("Solve > Continue")
    assert app.wait_for_solver().settings.is_automatic


def test_seconds_are_typed_or_stepped_and_so_is_auto(app):
    form = app.window.settings
    for way_back in ("auto\t", "0\t", "\b\t"):
        type_into(form.time_limit, "2.5\t")
        assert (form.time_limit.text(), form.settings().seconds_allowed) == ("2.5 s", 2.5)
        type_into(form.time_limit, way_back)
        assert (form.time_limit.text(), form.settings().is_automatic) == ("Auto", True)
    for key in [Qt.Key.Key_Up] * 5 + [Qt.Key.Key_Down]:
        QTest.keyClick(form.time_limit, key)
    assert form.settings().time_limit == 10


def test_the_time_that_was_set_outlasts_a_change_of_engine(app):
    form = app.window.settings
    type_into(form.time_limit, "3\t")
    for engine in ("Classic HGA", "Most work remaining", "Tabu HGA"):
        form.engine.setCurrentText(engine)
        assert form.time_limit.text() == ("3 s" if "HGA" in engine else "One pass")


def test_auto_is_remembered_and_so_are_the_first_releases_seconds(app):
    app.window.close()
    app.open_window()
    assert app.window.settings.settings().is_automatic
    app.window.close()
    old = asdict(Settings(time_limit=7))
    del old["auto_time"], old["objective"]
    preferences().setValue("settings", json.dumps(old))
    app.open_window()
    assert app.window.settings.settings() == Settings(time_limit=7)


def test_an_experiment_keeps_to_seconds(app):
    app.menu("Solve > Experiment")
    form = app.window.solving.experimenting.dialog.setup.form
    form.show_settings(Settings(engine="classic"))
    form.engine.setCurrentText("Tabu HGA")
    assert (form.settings().time_limit, form.settings().is_automatic) == (10, False)


def test_the_bound_rises_while_the_progress_has_no_end(app, monkeypatch):
    result, go_on = solve(FT06, engine="spt"), threading.Event()
    schedule = result.schedule

    def proving(instance, settings, on_progress, **_):
        for step, bound in enumerate((53, 54)):
            facts = {"generation": step, "seconds": step, "mean": None, "lower_bound": bound}
            on_progress(Progress(best=schedule.makespan, schedule=schedule, **facts))
        go_on.wait(10)
        return result

    monkeypatch.setattr(solving, "solve", proving)
    app.add(FT06)
    press(app.window.tool_bar, "Solve")
    app.qtbot.waitUntil(lambda: app.workspace.summary.bound.value.text() == "54")
    assert app.window.status.findChild(QProgressBar).maximum() == 0
    assert {53, 54} in [set(line.yData) for line in app.workspace.convergence.plot.lines]
    go_on.set()
    app.wait_for_solver()


def test_a_rule_that_was_stopped_is_not_listed_as_its_own_result(app, monkeypatch):
    def stopped_at_once(instance, settings, stop, **_):
        stop.set()
        return solve(instance, settings, stop=stop)

    app.add(FT06)
    assert app.solve(engine="sb").engine_title == "Shifting bottleneck"
    monkeypatch.setattr(solving, "solve", stopped_at_once)
    assert app.solve(engine="sb").engine_title == "Shifting bottleneck, cut short"
