"""A course's exercises in the window. The right values are worked out by hand beside each."""

import csv
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from hga_desktop.charts.curves import Curves
from hga_desktop.charts.gantt.names import describe
from hga_desktop.charts.gantt.signs import sign_keys
from hga_desktop.panels.answers.chart_legend import ChartLegend
from hga_desktop.panels.instance_list import InstanceList
from hga_desktop.project.contents import Run
from hga_desktop.project.goals import is_optimal
from hga_desktop.project.project import Focus
from hga_desktop.project.saving import file
from hga_desktop.widgets.theme import LIGHT
from solver import Instance, Job, Operation, Progress, Schedule, Settings, catalog
from solver.experiment import gaps_by_setting
from tests.desktop.driver import file_named, press, right_click
from tests.desktop.editing import paste, sheet, tabs, type_at, type_keys, verdict
from tests.desktop.plans import PLAN
from tests.desktop.test_answers import cells
from tests.desktop.test_experiment_dialog import export, open_dialog, wait_for_end
from tests.desktop.test_stories import shown_tabs


def one_machine(*jobs):
    """Each job is its time, due date and weight."""
    return Instance([Job([Operation("M", p)], due=d, weight=w) for p, d, w in jobs])


def matrix(kind, **times):
    jobs = [
        Job([Operation(f"M{at}", time) for at, time in enumerate(own, 1)], name=name)
        for name, own in times.items()
    ]
    return Instance(jobs, kind=kind)


# By due date they end at 4, 6 and 9, which is 2, 3 and 11 early.
EARLY = one_machine((2, 9, 3), (4, 6, 1), (3, 20, 1))
FLOW = matrix("permutation", A=(4, 1), B=(1, 4), C=(2, 2))
# A runs against its listing: on M2 from 0 to 2, and on M1 from 4 to 7.
OPEN = matrix("open", A=(3, 2), B=(4, 1))
OPEN_PLAN = Schedule.from_starts(
    replace(OPEN, jobs=[replace(OPEN.jobs[0], due=5), OPEN.jobs[1]]), [[4, 0], [0, 4]]
)


def figures(app):
    summary = app.workspace.summary
    shown = (summary.on_time, summary.makespan, summary.cost, summary.bound)
    return {each.title.text(): each.value.text() for each in shown if each.isVisible()}


def problem(app):
    return app.workspace.summary.size_line.text().partition("  ·")[0]


def goals(app):
    box = app.window.settings.goal
    return [box.itemText(at) for at in range(box.count()) if box.isVisible()]


def solve_for(app, goal):
    app.window.settings.goal.setCurrentText(goal)
    return app.solve()


def choose_kind(app, title):
    sheet(app)
    app.workspace.editor.kind_bar.kind.setCurrentText(title)


def test_five_jobs_on_one_machine_are_typed_in_one_table(app):
    app.menu("File > New Shop")
    type_at(app, 0, 0, "1\tM\t3\t\t4\t1\n2\t\t1\t\t9\t2\n3\t\t4\t\t5\t2\n4\t\t2\t\t20\t8\n")
    type_keys("5\t\t6\t\t16\t1\n")
    assert (tabs(app), shown_tabs(app.workspace.upper_tabs)) == ([], ["Schedule", "Shop"])
    assert problem(app) == "1 || ΣwjTj"
    # Smith's rule gives 4, 2, 3, 1, 5, which end at 2, 3, 7, 10 and 16.
    solve_for(app, "Weighted completion time")
    assert figures(app) == {
        "On time": "3 of 5",
        "Makespan": "16",
        "Weighted completion time · solved exactly": "62",
        "Lower bound": "62",
    }
    assert problem(app) == "1 || ΣwjCj"
    assert "one machine" in app.workspace.summary.size_line.toolTip()
    assert app.workspace.details.late_orders.heading.text() == "Late jobs (2)"
    assert "Due: 4 (tardy by 6)" in describe(app.project.schedule, 0)
    assert [cells(app, app.workspace.tables["job"], 1)[t] for t in ("Lateness", "Tardiness")] == [
        "-6",
        "0",
    ]
    solve_for(app, "Maximum lateness")  # by due date, job 3 ends at 7
    first, second = (cells(app, app.workspace.runs, row) for row in (0, 1))
    titles = ["Makespan", "Weighted tardiness", "Weighted completion time", "Maximum lateness"]
    assert [first[t] for t in (*titles, "Weighted late jobs")] == ["16", "10", "62", "6", "3"]
    assert (second["Goal"], second["Maximum lateness"]) == ("Maximum lateness", "2")


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        ("Due", "soon", "the due date “soon” is not a number"),
        ("Weight", "2 h", "the weight “2 h” is not a number"),
        ("Weight", "-1", "negative"),
        ("Weight", "99999999", "at most"),
    ],
)
def test_a_wrong_due_date_or_weight_is_marked_in_its_cell(app, column, text, words):
    app.add(EARLY)
    table = type_at(app, 1, column, f"{text}\n")
    [(row, at)] = table.rows.mistakes
    assert (row, table.rows.header[at][:3]) == (1, column[:3])
    assert words in verdict(app)


def test_due_dates_of_zero_and_below_are_kept(app):
    app.add(EARLY)
    type_at(app, 0, "Due", "0\n-1.5\n")
    type_at(app, 0, "Weight", "0\n0,5\n")
    jobs = app.project.shop.instance.jobs
    assert [(job.due, job.weight) for job in jobs] == [(0, 0), (-1.5, 0.5), (20, 1)]


def test_an_exercise_stays_in_its_table_and_can_become_a_planners_shop(app, tmp_path):
    app.add(EARLY)
    run = solve_for(app, "Maximum lateness")
    app.menu("File > Save Project", file_named(tmp_path / "sheet 3"))
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "sheet 3.hga"))
    assert sheet(app).rows.rows[0] == ["1", "M", "2", "", "9", "3", ""]
    assert (app.project.run.result, app.window.settings.objective) == (run.result, "max-lateness")
    assert figures(app)["Maximum lateness · solved exactly"] == "-2"
    assert listed(app)[0][:2] == ["Run 1", "Lmax -2"]  # short enough to leave room for the name
    press(app.workspace.editor, "Add Calendar Dates, Shifts and More")
    assert "Orders" in tabs(app)
    assert "Progress" in shown_tabs(app.workspace.upper_tabs)


def test_a_negative_lateness_is_plotted_and_a_move_ends_its_proof(app):
    app.add(EARLY)
    solve_for(app, "Maximum lateness")
    app.workspace.show_convergence()
    low, high = app.workspace.convergence.plot.viewRange()[1]
    assert low < Curves.of(app.project).bound == -2 < high
    app.project.focus_operation(1)
    app.menu("Edit > Move Operation Later")
    assert figures(app)["Maximum lateness"] == "0"
    assert "Maximum lateness 0 (2 more)" in app.banner
    app.window.settings.goal.setCurrentText("Makespan")
    app.solve()
    app.project.select(app.project.shop, app.project.shop.runs[0])
    app.keys("F6")
    assert app.wait_for_solver().result.value == -2


def test_a_run_that_is_saved_halfway_claims_no_optimum(app, tmp_path):
    app.add(shop := one_machine((2, 9, 1), (4, 8, 1)))
    plan = Schedule(shop, [0, 2])  # 2 early at worst, where 3 can be had
    run = Run(name="Run 1", instance=shop, source=shop, settings=Settings(objective="max-lateness"))
    run.record(Progress(generation=0, seconds=0, best=-2, mean=None, schedule=plan))
    app.project.add(app.project.shop, run)
    file.save(app.project.shops, tmp_path / "half.hga")
    [saved] = file.load(tmp_path / "half.hga").shops
    assert saved.runs[0].result.bound == -3
    assert not is_optimal(saved, saved.runs[0], run.objective, plan)


def test_a_benchmark_shows_its_goals_only_when_asked(app):
    app.add(catalog.instance("ft06"))
    assert (problem(app), goals(app)) == ("J6 || Cmax", [])
    app.menu("Solve > Goal")
    app.qtbot.waitUntil(app.window.settings.goal.view().isVisible)
    app.window.settings.goal.hidePopup()
    assert goals(app) == ["Total completion time", "Makespan"]
    app.window.settings.goal.setCurrentIndex(0)
    run = app.solve(engine="spt")
    assert figures(app)["Total completion time"] == str(run.schedule.completion_ticks.sum())
    assert not app.workspace.summary.best_known.isVisible()


def test_a_planner_gets_the_fewest_late_orders_and_no_jargon(app):
    app.show(PLAN)
    assert goals(app) == ["On time", "Fewest late orders", "Finish early"]
    assert solve_for(app, "Fewest late orders").objective == "late-jobs"
    words = [*figures(app), *cells(app, app.workspace.runs, 1), problem(app)]
    words += [app.window.status.text.text(), Curves.of(app.project).title]
    assert not [w for w in words if any(s in w.lower() for s in ("tard", "|", "job", "makespan"))]
    sheet(app)
    assert not app.workspace.editor.kind_bar.isVisible()


def test_a_flow_shop_is_typed_as_it_is_printed(app):
    app.menu("File > New Shop")
    choose_kind(app, "Permutation flow shop")
    app.workspace.editor.kind_bar.machines.setValue(2)
    table = type_at(app, 0, 0, "A\t4\t1\nB\t1\t4\nC\t2\t2\n")
    assert table.rows.header[:4] == ["Job", "Machine 1", "Machine 2", "Job release"]
    assert app.solve().schedule.makespan == 8  # Johnson's rule gives B, C, A
    assert (problem(app), next(iter(figures(app)))) == (
        "F2 | prmu | Cmax",
        "Makespan · solved exactly",
    )
    type_at(app, -1, 0, "A\t1\n")
    assert [*table.rows.mistakes] == [(3, 0), (3, 2)]
    choose_kind(app, "Open shop")
    assert app.banner == "Mend the marked cells first."
    assert app.workspace.editor.kind_bar.kind.currentText() == "Permutation flow shop"


def test_an_open_shop_is_typed_and_its_mistakes_are_saved(app, tmp_path):
    app.menu("File > New Shop")
    choose_kind(app, "Open shop")
    app.workspace.editor.kind_bar.machines.setValue(3)
    type_at(app, 0, 0, "A\t2\t2\nB\t2\t2\nC\t\t\t1\n")
    assert [len(job.operations) for job in app.project.shop.instance.jobs] == [2, 2, 1]
    assert app.solve().schedule.makespan == 4
    app.workspace.editor.kind_bar.machines.setValue(2)
    assert sheet(app).rows.rows[2][:3] == ["C", "0", ""]
    type_at(app, 0, 1, "x\n")
    file.save(app.project.shops, tmp_path / "open.hga")
    assert file.load(tmp_path / "open.hga").shops[0].data.draft[0] == ("A", "x", "2", "", "", "")


def test_the_kind_changes_in_one_step_or_is_refused(app):
    app.add(job_shop := replace(FLOW, kind="job"))
    app.solve()
    choose_kind(app, "Open shop")
    assert app.project.schedule.instance.kind == "open"
    app.menu("Edit > Undo Change Kind")
    assert app.project.shop.instance == job_shop
    type_at(app, 0, 1, "M3\n")
    choose_kind(app, "Permutation flow shop")
    assert app.banner.startswith("In a permutation shop all jobs have one route")
    assert app.workspace.editor.kind_bar.kind.currentText() == "Job shop"


def test_a_pasted_table_keeps_the_kind(app):
    app.add(OPEN)
    sheet(app)
    paste(app, "Job\tMachine\tTime\nx\tSaw\t2\nx\tMill\t3\n")
    assert (app.project.shop.instance.kind, sheet(app).rows.header[1]) == ("open", "Mill")


@pytest.mark.parametrize("shop", [FLOW, OPEN_PLAN.instance])
def test_a_special_kind_is_a_students_shop(app, shop):
    app.add(shop)
    first = min(app.solve().schedule, key=lambda row: (row.machine, row.start))
    assert shown_tabs(app.workspace.upper_tabs) == ["Schedule", "Shop"]
    assert not any(
        a.isVisible() for c, a in app.window.commands.by_command.items() if "routed" in c.only
    )
    assert not {"Not Before", "Done"} & {*right_click(app, first.start + 0.5, 0)}
    assert not app.window.commands["progressing.begin_replan"].isEnabled()
    assert {"Total completion time", "Makespan"} <= {*goals(app)}


def test_a_drag_moves_a_job_on_all_machines(app):
    app.show(Schedule.from_starts(FLOW, [[0, 4], [4, 5], [5, 9]]))
    app.drag(app.point(7, 1), app.point(4.2, 1), release=False)
    assert app.gantt.drag.caption == "Makespan 9 (2 shorter)"
    app.keys("Esc")
    app.project.focus_operation(3)
    app.keys("Alt+Left")
    assert app.starts == [1, 5, 0, 1, 5, 7]
    app.menu("Edit > Undo")
    assert app.starts == [0, 4, 4, 5, 5, 9]


def test_an_open_shop_is_told_as_it_runs(app):
    app.show(OPEN_PLAN)
    app.project.focus_operation(0)
    details = app.workspace.details
    assert details.operation.values["Operation"].text() == "2 of 2"
    assert details.operation.remark.text() == "It waits for machine M1, which is busy with job B."
    assert cells(app, app.workspace.tables["operation"], 1)["Operation"] == "1"
    app.project.set_focus(Focus(job=0))
    QApplication.processEvents()
    why = details.order
    assert why.heading.text() == "A is tardy by 2"
    shares = [time.text() for _, time in why.rows if time.isVisible()]
    assert shares == ["5", "2", "7"]
    assert "In an empty shop it would be complete at 5." in why.reasons.text()


def test_an_experiment_compares_negative_latenesses(app, tmp_path):
    app.add(one_machine((2, 19, 3), (4, 16, 1), (3, 30, 1)))
    dialog = open_dialog(app)
    form = dialog.setup.form
    form.goal.setCurrentText("Maximum lateness")
    form.engine.choose("edd")  # the second job ends at 4
    press(dialog, "Add Setting")
    form.engine.choose("spt")  # and now at 9
    dialog.setup.runs.setValue(1)
    press(dialog, "Start")
    wait_for_end(app)
    assert [each.best for each in dialog.results.summaries] == [-12, -7]
    experimenting = app.window.solving.experimenting
    gaps = gaps_by_setting(experimenting.experiment, experimenting.trials)
    assert gaps == [[0], [pytest.approx(100 * 5 / 12)]]
    export(app, "Every Run", tmp_path / "runs.csv")
    first, second = csv.DictReader((tmp_path / "runs.csv").read_text("utf-8-sig").splitlines())
    assert [first[key] for key in ("value", "bound", "weighted_completion")] == ["-12", "-12", "31"]
    assert (second["value"], second["bound"], second["max_lateness"]) == ("-7", "-12", "-7")


def listed(app):
    """Return the name, result and origin of each run in the side list, the newest first."""
    top = app.window.findChild(InstanceList).topLevelItem(0)
    return [top.child(at).text(0).split("\n") for at in range(top.childCount())]


def test_a_replanned_exercise_says_that_its_figure_is_of_the_jobs_left(app):
    app.add(one_machine((10, 4, 14), (10, 2, 12), (13, 1, 1), (4, 12, 12)))
    whole = app.solve()
    app.menu("Solve > Re-plan")
    assert figures(app)["Weighted tardiness of the jobs left"] == str(408 - 14 * (10 - 4))
    assert app.workspace.summary.size_line.text().endswith("3 operations left")
    assert ["jobs left" in origin for *_, origin in listed(app)] == [True, False]
    app.project.select(app.project.shop, whole)
    assert not any("left" in title for title in figures(app))


def test_a_planners_runs_for_different_goals_are_listed_by_the_same_figures(app):
    jobs = [
        Job([Operation("M", hours)], due=due) for hours, due in ((4, 4), (2, 5), (2, 6), (2, 7))
    ]
    app.add(Instance(jobs, unit="hours", start=PLAN.instance.start))
    solve_for(app, "On time")
    solve_for(app, "Fewest late orders")
    fewest, on_time = listed(app)
    assert fewest[1:] == ["6 h late", "1 order late · Tabu HGA"]
    assert on_time[1].endswith(" h late") and " late · " in on_time[2]


def test_the_legend_and_the_picture_explain_a_release(app):
    app.add(replace(EARLY, jobs=[replace(EARLY.jobs[0], release=3), *EARLY.jobs[1:]]))
    app.solve()
    assert "Release" in [key.text for key in app.window.findChild(ChartLegend).keys]
    assert "Release" in [key.text for key in sign_keys(app.gantt.bars, LIGHT)]


def test_a_new_run_replaces_a_passing_message(app):
    app.add(EARLY)
    app.window.statusBar().showMessage("Exported chart.png")
    app.solve()
    assert app.window.statusBar().currentMessage() == ""


def test_a_bound_of_zero_is_not_set_beside_a_known_optimum(app):
    app.add(catalog.instance("wt40-1"))
    assert app.workspace.summary.best_known.isVisible() and "Lower bound" not in figures(app)
