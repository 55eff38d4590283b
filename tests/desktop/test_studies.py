import json
from dataclasses import replace
from xml.etree import ElementTree

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QImage

from hga_desktop.charts.curves import QuietPlot
from hga_desktop.charts.studies import Spread
from hga_desktop.dialogs.experiment_sweeps import QUESTION_SHOPS
from hga_desktop.project.saving import last_experiment
from hga_desktop.project.storage import data_folder
from hga_desktop.widgets.engine_box import loaded_algorithms
from hga_desktop.widgets.theme import LIGHT
from solver import Experiment, Settings, catalog, records, run_experiment
from solver.engines import algorithms_in
from solver.experiment import plan_key
from tests.desktop.driver import message_saying, press, type_into
from tests.desktop.test_experiment_dialog import export, open_dialog, wait_for_end
from tests.shops import shop
from tests.solver.experiment.test_studies import ALGORITHM


def names(dialog):
    return [dialog.setup.list.item(at).text() for at in range(dialog.setup.list.count())]


def sweep(app, dialog, parameter, values, problem=""):
    def answer(box):
        box.parameter.setCurrentText(parameter)
        box.values.setText(values)
        box.accept()
        assert problem in box.problem.text() and box.isVisible() == bool(problem)
        if problem:
            box.reject()

    app.expect(answer)
    press(dialog, "Vary a Parameter")
    app.settle()


def test_does_the_local_search_matter_leads_to_a_table_and_a_figure(app, tmp_path):
    dialog = open_dialog(app)
    press(dialog, "Does the local search matter?")
    for at in (0, 1):  # a shorter study, with the same shops
        dialog.setup.list.setCurrentRow(at)
        dialog.setup.form.classic.generations.setValue(1)
    dialog.setup.runs.setValue(2)
    press(dialog, "Start")
    wait_for_end(app)
    results = dialog.results
    assert "Across the shops, “with local search” is better" in results.findings.text()

    model = results.sides.table
    assert model.columns[0].values[:3] == ["Gap (%)", "Time (s)", "Evaluations"]
    assert set(model.columns[0].values[3:]) == {*QUESTION_SHOPS}
    assert all(name in dialog.setup.ticked.text() for name in QUESTION_SHOPS)
    for row in range(3, model.rowCount()):
        means = {at: model.columns[at].values[row] for at in (3, 6)}
        bold = [at for at in means if model.index(row, at).data(Qt.ItemDataRole.FontRole)]
        assert bold == [at for at in means if means[at] == min(means.values())]

    export(app, "Tables", tmp_path / "table.tex")
    assert r"{c}{without local search}" in (tmp_path / "table.tex").read_text("utf-8")
    results.plots.axis.setCurrentText("By evaluations")
    for figure, axis in (("Curves", "Evaluations"), ("Spread", "Gap to the best known")):
        export(app, f"Figure of the {figure}", tmp_path / f"{figure}.svg")
        text = " ".join(
            " ".join(ElementTree.parse(tmp_path / f"{figure}.svg").getroot().itertext()).split()
        )
        assert axis in text and "local search off" in text
        assert ("Thin line" in text and "within a shop" in text) == (figure == "Curves")
    export(app, "Figure of the Curves", tmp_path / "curves.png")
    image = QImage(str(tmp_path / "curves.png"))
    in_the_plot = {image.pixel(x, y) for x in range(400, 1600, 20) for y in range(200, 900)}
    assert {QColor(colour).rgb() for colour in LIGHT.series[:2]} <= in_the_plot


def test_sweeps_make_a_grid_whose_names_outlast_a_restart(app):
    app.add(catalog.instance("ft10"))
    dialog = open_dialog(app)
    sweep(app, dialog, "Population", "20, 1", "from 2 to 100,000")
    assert names(dialog) == ["Tabu HGA, 10 s"]
    sweep(app, dialog, "Population", "20, 50")
    assert names(dialog) == ["population 20", "population 50"]
    sweep(app, dialog, "Generations", "1 2")
    type_into(dialog.setup.name, "<b>least</b>")
    expected = names(dialog)
    assert expected[:2] == ["<b>least</b>", "generations 2, population 20"]
    dialog.setup.runs.setValue(1)
    press(dialog, "Start")
    wait_for_end(app)
    app.window.close()

    app.open_window()
    dialog = open_dialog(app)
    press(dialog, "Open the Last Experiment")
    sides = dialog.results.sides
    assert [column.group for column in sides.table.columns[2::3]] == expected
    sides.setCurrentIndex(sides.table.index(3, 5))
    app.qtbot.keyClick(sides, Qt.Key.Key_Return)
    assert app.project.run.schedule.makespan == sides.table.columns[5].values[3]


def test_a_sweep_keeps_given_names_and_the_spread_shows_them_whole(app):
    dialog = open_dialog(app)
    press(dialog, "Does the local search matter?")
    sweep(app, dialog, "Population", "10, 20")
    given = names(dialog)
    assert given[1:3] == ["with local search, population 20", "without local search, population 10"]
    Spread(given, [[1]] * 4, "Gap")(plot := QuietPlot("Spread"), LIGHT)
    assert [" ".join(text.split()) for _, text in plot.getAxis("left")._tickLevels[0]] == given


def test_the_last_experiment_fills_the_setup_and_keeps_its_runs_when_more_are_added(app):
    shops = [shop("A2 B1", "B3 A1", name="mine"), catalog.instance("ft06")]
    settings = [Settings(engine="classic", generations=1), Settings(engine="spt")]
    last_experiment.remember(plan := Experiment(shops, settings, runs=2, names=["first", ""]))
    before = run_experiment(plan, store=last_experiment.store_of(plan))
    dialog = open_dialog(app)
    for _ in range(2):
        press(dialog, "Open the Last Experiment")
        press(dialog, "Back")
    assert dialog.setup.experiment() == plan
    assert dialog.setup.ticked.text() == "Ticked: mine, ft06"
    dialog.setup.runs.setValue(3)
    press(dialog, "Start")
    wait_for_end(app)
    after = app.window.solving.experimenting.trials
    assert len(after) == 12
    assert {t.result.seconds for t in before} < {t.result.seconds for t in after}


def test_resume_offers_to_run_a_mended_algorithm(app, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(ALGORITHM.replace("chance.shuffle(genes)", "1 / 0"), "utf-8")
    loaded_algorithms().add(algorithms_in(path))
    app.add(catalog.instance("ft06"))
    dialog = open_dialog(app)
    dialog.setup.form.engine.setCurrentText("mine.py")
    dialog.setup.runs.setValue(2)
    press(dialog, "Start")
    wait_for_end(app)
    path.write_text(ALGORITHM, "utf-8")
    for answer, status in (("Cancel", ", 2 failed"), ("Run the New Code", "")):
        app.expect(message_saying("mine.py has been edited", answer))
        press(dialog, "Resume")
        app.settle()
        wait_for_end(app)
        assert dialog.status.text() == f"2 of 2 runs{status}"


def test_an_open_shop_and_its_family_count_once(app):
    app.add(replace(catalog.instance("ft10"), name="mine"))
    dialog = open_dialog(app)
    dialog.setup.tree.topLevelItem(1).setCheckState(0, Qt.CheckState.Checked)
    assert dialog.setup.total.text() == (
        "3 shops × 1 setting × 10 = 30 runs. A shop that is ticked twice counts once"
    )
    assert dialog.setup.experiment().shop_names == ["mine", "ft06", "ft20"]


def test_an_earlier_releases_experiment_with_a_shop_twice_keeps_its_runs(app):
    shops, rule, folder = (
        [catalog.instance("ft06")] * 2,
        Settings(engine="spt"),
        data_folder("experiments"),
    )
    store = folder / f"{plan_key(shops, [rule], 2)}.runs.jsonl"
    run_experiment(Experiment(shops, [rule], runs=2), store=store)
    plan = {"instances": [*map(records.instance_record, shops)], "runs": 2}
    plan |= {"version": 1, "settings": [records.settings_record(rule)]}
    (folder / "last.json").write_text(json.dumps(plan), "utf-8")
    dialog = open_dialog(app)
    press(dialog, "Open the Last Experiment")
    assert dialog.status.text() == "2 of 2 runs"


def test_a_users_algorithm_runs_as_edited_and_never_on_reopening(app, tmp_path):
    path, mark = tmp_path / "mine.py", tmp_path / "it ran"
    path.write_text(ALGORITHM, "utf-8")
    loaded_algorithms().add(algorithms_in(path))
    app.add(catalog.instance("ft06"))
    dialog = open_dialog(app)
    dialog.setup.form.engine.setCurrentText("mine.py")
    dialog.setup.runs.setValue(2)
    path.write_text(f"open({str(mark)!r}, 'wb').close()\n{ALGORITHM}", "utf-8")
    press(dialog, "Start")
    wait_for_end(app)
    mark.unlink()
    store = last_experiment.store_of(app.window.solving.experimenting.experiment)
    store.write_bytes(store.read_bytes().rpartition(b"\n")[0])  # as if it had been stopped
    app.window.close()

    loaded_algorithms().by_name.clear()
    app.open_window()
    dialog = open_dialog(app)
    press(dialog, "Open the Last Experiment")
    app.expect(message_saying("mine.py is not loaded"))
    press(dialog, "Resume")
    app.settle()
    assert dialog.status.text().startswith("1 of 2 runs") and not mark.exists()
    loaded_algorithms().add(algorithms_in(path))
    press(dialog, "Resume")
    wait_for_end(app)
    assert dialog.status.text() == "2 of 2 runs" and mark.exists()
