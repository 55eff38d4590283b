from dataclasses import replace

from PySide6.QtTest import QTest

from hga_desktop.charts.curves import Curves
from hga_desktop.project.contents import Data
from hga_desktop.project.project import Focus
from hga_desktop.project.saving import file
from solver import Instance, Job, Operation
from tests.desktop.driver import LEFT
from tests.desktop.plans import PLAN, SHOP

# Both on time takes 11; the shortest plan takes 7, and makes the second job late.
DILEMMA = Instance(
    [
        Job([Operation("A", 1), Operation("B", 5)]),
        Job([Operation("A", 5), Operation("C", 1)], due=6),
    ]
)


def cells(app, table, row):
    app.workspace.lower_tabs.setCurrentWidget(table)
    return {column.title: column.text(row) for column in table.table.columns}


def test_the_answer_comes_first_and_a_late_order_says_why(app):
    app.show(PLAN)
    summary, late = app.workspace.summary, app.workspace.details.late_orders
    assert summary.on_time.value.text() == "1 of 2"
    assert summary.makespan.title.text() == "Done"
    assert summary.makespan.value.text().startswith("Tue")
    item = late.list.topLevelItem(0)
    assert (item.text(0), item.text(1).strip()) == ("WO-2402", "+20 h")
    QTest.mouseClick(late.list.viewport(), LEFT, pos=late.list.visualItemRect(item).center())
    assert app.project.focus == Focus(job=1)
    assert app.workspace.details.order.heading.text() == "WO-2402 is 20 h late"
    reasons = " ".join(app.workspace.details.order.reasons.text().split())
    assert "It waits 7 h for Mill 1. For 6 h of that, Mill 1 is busy with WO-2401." in reasons
    assert [time.text() for _, time in app.workspace.details.order.rows if time.isVisible()][
        -1
    ] == "28 h"


def test_the_load_tab_and_the_tables(app):
    app.show(PLAN)
    app.workspace.lower_tabs.setCurrentWidget(load := app.workspace.load)
    assert [load.loads.index(0, day).data() for day in range(2)] == ["8 of 8 h", "2 of 8 h"]
    assert not load.grab().isNull()
    tables = app.workspace.tables
    assert cells(app, tables["job"], 0)["Customer"] == "<b>Acme</b>"
    assert cells(app, tables["job"], 1)["Late by"] == "20 h"
    assert cells(app, tables["operation"], 0)["Drawing"] == "D-77"
    assert cells(app, tables["machine"], 0)["Changeovers"] == "1 h"


def test_the_goal_decides_and_runs_are_behind_only_their_like(app):
    app.add(DILEMMA)
    assert app.window.settings.goal.currentText() == "Total tardiness"
    punctual = app.solve()
    app.window.settings.goal.setCurrentText("Makespan")
    early = app.solve()
    assert [run.schedule.rank("tardiness") for run in (punctual, early)] == [(0, 11), (1, 7)]
    assert [cells(app, app.workspace.runs, row)["Behind"] for row in (0, 1)] == ["0.00 %"] * 2
    shop = app.project.shop
    app.project.select(shop, punctual, [(shop, punctual), (shop, early)])
    curves = Curves.of(app.project)
    assert (curves.title, len(curves.histories)) == ("Total tardiness", 1)


def test_a_run_of_another_shop_is_not_behind(app):
    app.add(SHOP)
    first = app.solve(engine="edd", objective="makespan")
    other = replace(SHOP, jobs=SHOP.jobs[1:])
    app.project.assign("Edit", app.project.shop, None, data=Data.of(other))
    assert app.solve(engine="edd").schedule.makespan < first.schedule.makespan
    assert cells(app, app.workspace.runs, 0)["Behind"] == "0.00 %"


def test_moments_keep_the_objective_in_a_saved_project(app, tmp_path):
    app.add(DILEMMA)
    run = app.solve()
    file.save(app.project.shops, tmp_path / "plan.hga")
    [saved] = file.load(tmp_path / "plan.hga").shops[0].runs
    assert [moment.best for moment in saved.moments] == [moment.best for moment in run.moments]
    assert saved.moments[-1].best == 0


def test_an_experiment_on_due_dates_aims_at_them(app):
    app.add(DILEMMA)
    app.menu("Solve > Experiment")
    setup = app.window.solving.experimenting.dialog.setup
    setup.add_setting()
    assert setup.form.goal.isVisible()
    assert {each.objective for each in setup.experiment().settings} == {"tardiness"}
    setup.use_paper()
    assert setup.form.goal.goals == ["completion", "makespan"]
