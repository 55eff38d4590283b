import csv

from PySide6.QtTest import QTest

from solver import catalog, solve
from tests.desktop.driver import LEFT, file_named, plain, press


def open_dialog(app):
    app.menu("Solve > Experiment")
    return app.window.solving.experimenting.dialog


def wait_for_end(app):
    app.qtbot.waitUntil(lambda: app.window.solving.experimenting.runner is None, timeout=60_000)


def export(app, words, path):
    actions = app.window.solving.experimenting.dialog.exports.actions()
    [action] = [each for each in actions if plain(each.text()).startswith(words)]
    app.expect(file_named(path))
    action.trigger()
    app.settle()


def test_from_start_to_export(app, tmp_path):
    app.add(catalog.instance("ft10"))
    dialog = open_dialog(app)
    form = dialog.setup.form
    form.engine.setCurrentText("Classic HGA")
    form.time_limit.setValue(0)
    form.classic.generations.setValue(2)
    press(dialog, "Add Setting")
    form.engine.setCurrentText("Most work remaining")
    dialog.setup.runs.setValue(3)
    press(dialog, "Start")
    wait_for_end(app)
    assert dialog.status.text() == "6 of 6 runs"

    dialog.results.published.setChecked(True)
    titles = ["Classic HGA, 2 generations", "Most work remaining"]
    assert dialog.results.table.table.columns[1].values == titles
    settings, reached, *_ = dialog.results.totals.table.columns
    assert settings.values[:3] == [*titles, "Classic HGA (published)"]
    assert reached.values[:3] == ["0 of 1", "0 of 1", "1 of 1"]
    export(app, "Tables", tmp_path / "table.csv")
    export(app, "Every Run", tmp_path / "runs.csv")
    table, runs = (
        list(csv.DictReader((tmp_path / n).read_text("utf-8-sig").splitlines()))
        for n in ("table.csv", "runs.csv")
    )
    makespans = [
        solve(catalog.instance("ft10"), engine="classic", generations=2, seed=s).schedule.makespan
        for s in (1, 2, 3)
    ]
    assert [int(row["makespan"]) for row in runs[:3]] == makespans
    assert [row["setting"] for row in table] == ["classic 2 generations", "mwkr"]
    assert (table[0]["best"], table[0]["published_mean"]) == (str(min(makespans)), "936.85")

    dialog.results.setCurrentIndex(1)
    view = dialog.results.table
    first_row = view.visualRect(view.table.index(0, 0)).center()
    QTest.mouseClick(view.viewport(), LEFT, pos=first_row)
    QTest.mouseDClick(view.viewport(), LEFT, pos=first_row)
    assert app.gantt.bars.schedule.makespan == min(makespans)


def test_a_finished_experiment_is_opened_again_with_nothing_to_resume(app):
    app.add(catalog.instance("ft06"))
    dialog = open_dialog(app)
    dialog.setup.form.engine.setCurrentText("Shortest processing time")
    assert dialog.setup.list.item(0).text() == "Shortest processing time"
    press(dialog, "Start")
    wait_for_end(app)
    app.window.close()

    app.open_window()
    dialog = open_dialog(app)
    press(dialog, "Open the Last Experiment")
    assert dialog.status.text() == "10 of 10 runs"
    assert app.window.solving.experimenting.runner is None
    assert not dialog.start_button.isVisible()


def test_the_papers_set_up_is_stopped_and_resumed_after_a_restart(app):
    dialog = open_dialog(app)
    press(dialog, "Set Up the Standard Benchmark")
    assert dialog.setup.total.text() == "43 shops × 1 setting × 20 = 860 runs"
    press(dialog, "Start")
    app.qtbot.waitUntil(lambda: bool(app.window.solving.experimenting.trials), timeout=60_000)
    assert not app.window.commands["solving.solve"].isEnabled()
    press(dialog, "Stop")
    finished = {
        trial.seed: trial.result
        for trial in app.window.solving.experimenting.trials
        if trial.instance == 0
    }

    app.window.close()
    app.open_window()
    dialog = open_dialog(app)
    press(dialog, "Open the Last Experiment")
    press(dialog, "Resume")
    app.qtbot.waitUntil(
        lambda: len(app.window.solving.experimenting.trials) >= len(finished), timeout=60_000
    )
    press(dialog, "Stop")
    # Equal down to the seconds that they took, so they were not run again.
    assert {
        trial.seed: trial.result
        for trial in app.window.solving.experimenting.trials[: len(finished)]
    } == finished
