from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hga_desktop.controllers.running import solving
from solver import Instance, Job, Operation, Settings, catalog, solve
from tests.desktop.driver import press

COMPARE = "Solve > Compare with the Rules"
USUAL = ["tabu", "classic", "spt", "lpt", "mwkr", "fifo"]
FLOW = Instance(
    [
        Job([Operation("A", first), Operation("B", second)], due=due, weight=weight)
        for first, second, due, weight in [
            (3, 6, 20, 1),
            (5, 2, 9, 3),
            (1, 2, 14, 1),
            (6, 7, 15, 2),
        ]
    ],
    kind="permutation",
)


def reachable(box):
    """List the engines that the arrow keys go through, which must be those on show."""
    box.setCurrentIndex(0)
    engines = {}
    for _ in range(box.count()):
        engines[box.currentIndex()] = box.chosen
        QTest.keyClick(box, Qt.Key.Key_Down)
    assert [*engines] == [at for at in range(box.count()) if not box.view().isRowHidden(at)]
    return [*engines.values()]


def test_the_engine_box_has_only_what_applies(app):
    box = app.window.settings.engine
    app.add(FLOW)
    assert reachable(box) == [*USUAL, "edd", "wspt", "slack", "atc", "johnson", "neh"]
    app.add(catalog.instance("ft10"))
    assert box.chosen == "tabu"
    assert reachable(box) == [*USUAL, "sb"]


def test_comparing_adds_every_rule_and_the_search_as_one_step(app):
    app.add(FLOW)
    app.window.settings.show_settings(Settings(engine="spt", objective="completion"))
    app.menu(COMPARE)
    search, runs = app.wait_for_solver(), app.project.shop.runs
    engines = [*USUAL[2:], "edd", "wspt", "slack", "atc", "johnson", "neh", "tabu"]
    assert [run.settings.engine for run in runs] == engines and search is runs[-1]
    for run in runs[:-1]:
        assert run.schedule == solve(FLOW, run.settings).schedule
        assert run.objective == "completion" and run.result.value >= search.result.value
    workspace = app.window.workspace
    assert workspace.lower_tabs.currentWidget() is workspace.runs
    [makespans] = [each for each in workspace.runs.table.columns if each.title == "Makespan"]
    assert [(engines[at], makespans.values[at]) for at in makespans.bold] == [("johnson", 19)]
    app.keys("Ctrl+Z")
    assert app.project.shop.runs == []


def test_stopping_the_rules_adds_nothing(app, monkeypatch):
    monkeypatch.setattr(solving, "solve_by_rules", lambda *_, stop: stop.wait(60))
    app.add(replace(FLOW, kind="job"))
    clicker = QTimer(interval=20)
    clicker.timeout.connect(
        lambda: (box := QApplication.activeModalWidget()) and press(box, "Stop")
    )
    clicker.start()
    app.menu(COMPARE)
    clicker.stop()
    assert app.project.shop.runs == [] and app.project.running is None


def test_the_goals_column_comes_first_and_each_run_tells_its_own_aim(app):
    app.add(replace(FLOW, kind="job"))
    app.window.settings.goal.setCurrentText("Maximum lateness")
    app.menu(COMPARE)
    app.wait_for_solver()
    columns = {each.title: each.values for each in app.workspace.runs.table.columns}
    assert [*columns][:3] == ["Run", "Engine", "Maximum lateness"]
    for title in ("Seed", "Generations", "To best"):
        assert {*columns[title][:-1]} == {None} and columns[title][-1] is not None
    aims = dict(zip(columns["Engine"], columns["Goal"], strict=True))
    assert (aims["Minimum slack"], aims["Johnson's rule"]) == ("", "Makespan")
    assert aims["Shifting bottleneck"] == aims["NEH insertion"] == "Maximum lateness"
    app.window.settings.goal.setCurrentText("Weighted tardiness")
    for engine, words in (("sb", "bottleneck · goal: makespan"), ("edd", "due date")):
        app.solve(engine=engine, objective="tardiness")
        assert f"{words} · measured by weighted tardiness" in app.window.status.text.text()
