import csv

import pytest
from PySide6.QtCore import QPoint, Qt, QThread
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from hga_desktop.charts.curves import Curves
from hga_desktop.controllers.running import solving
from hga_desktop.project import contents
from hga_desktop.project.goals import is_optimal
from solver import Progress, catalog, read_schedule, solve
from solver.resource_files import RESOURCES
from tests.desktop.driver import LEFT, button_named, file_named, message_saying, press, type_into

FT10 = catalog.instance("ft10")


def test_from_a_library_file_to_a_csv_and_a_png(app, tmp_path):
    library = tmp_path / "library.txt"
    parts = (
        f" instance {n}\n+++\n{(RESOURCES / 'catalog' / f'{n}.txt').read_text('utf-8')}"
        for n in ("ft06", "la37", "la01")
    )
    library.write_text("Three instances.\n" + "".join(parts), "utf-8")

    def choose_la37(dialog):
        type_into(dialog.search, "37")
        QTest.keyClick(dialog.search, Qt.Key.Key_Return)

    app.menu("File > Open", file_named(library), choose_la37)
    assert app.workspace.summary.best_known.value.text() == "1,397"

    charts, curves = set(), set()

    def look():
        charts.add(app.gantt.bars.schedule.makespan)
        curves.add(app.workspace.convergence.plot.viewRange()[0][1])

    app.project.progressed.connect(look)
    app.start(engine="classic", generations=10**6)
    app.qtbot.waitUntil(lambda: len(charts) > 1 and len(curves) > 1, timeout=60_000)
    press(app.window.tool_bar, "Stop")
    run = app.wait_for_solver()
    assert run.result.stopped
    assert run.schedule.makespan <= min(charts)

    app.menu("File > Export > Schedule", file_named(tmp_path / "out"))
    assert (
        read_schedule(tmp_path / "out.csv", catalog.instance("la37")).makespan
        == run.schedule.makespan
    )
    app.menu("File > Export > Gantt Chart", file_named(tmp_path / "g.png"), button_named("Export"))
    assert QImage(str(tmp_path / "g.png")).width() == 2400
    app.menu("File > Export > Convergence History", file_named(tmp_path / "h.csv"))
    assert len(list(csv.DictReader((tmp_path / "h.csv").read_text("utf-8").splitlines()))) == len(
        run.history
    )


def test_the_solver_runs_in_a_qthread_of_its_own(app, monkeypatch):
    threads = []

    def spy(*arguments, **options):
        threads.append(type(QThread.currentThread()).__name__)
        return solve(*arguments, **options)

    monkeypatch.setattr(solving, "solve", spy)
    press(app.window, "Try an example")
    assert app.solve().result.settings.engine == "tabu"
    assert threads == ["Runner"]


@pytest.mark.parametrize(
    "command", ["Edit > Remove Shop", "Edit > Remove Run", "Edit > Undo", "File > New Project"]
)
def test_removing_what_is_being_solved_stops_it(app, command):
    app.add(FT10)
    app.start(time_limit=600)
    app.menu(command, *[button_named("Don't Save")] * command.startswith("File"))
    app.wait_for_solver()
    assert not any(shop.runs for shop in app.project.shops)


def test_closing_in_mid_run(app):
    app.add(FT10)
    app.start(time_limit=600)
    app.menu("File > Quit", button_named("Don't Save"))
    assert not app.window.isVisible()
    assert app.project.running is None


@pytest.mark.parametrize("after_progress", [False, True])
def test_a_failure_in_the_worker_becomes_a_message(app, monkeypatch, after_progress):
    def failing(instance, settings, on_progress, **_):
        if after_progress:
            solve(instance, engine="spt", on_progress=on_progress)
        raise MemoryError

    monkeypatch.setattr(solving, "solve", failing)
    app.add(FT10)
    app.expect(message_saying("not enough memory"))
    app.solve()
    app.settle()
    assert len(app.project.shop.runs) == after_progress


def test_runs_are_kept_repeated_and_compared(app):
    app.add(FT10)
    first = app.solve(engine="classic", generations=3, seed=5)
    app.solve(engine="mwkr")
    app.project.select(app.project.shop, first)
    app.menu("Solve > Repeat Run")
    assert app.wait_for_solver().schedule == first.schedule

    tree = app.workspace.instances
    second = tree.visualItemRect(tree.topLevelItem(0).child(1)).center()
    QTest.mouseClick(tree.viewport(), LEFT, Qt.KeyboardModifier.ControlModifier, second)
    assert [name for name, _ in Curves.of(app.project).histories] == [
        "Run 3 (Classic HGA, 3 generations)",
        "Run 2 (Most work remaining)",
    ]
    app.workspace.lower_tabs.setCurrentWidget(app.workspace.runs)
    assert sorted(app.workspace.runs.selected()) == [1, 2]


def test_clicking_the_curve_shows_the_best_schedule_of_that_moment(app):
    app.add(FT10)
    run = app.solve(engine="classic", generations=20)
    plot = app.workspace.convergence.plot
    QTest.mouseClick(plot.viewport(), LEFT, pos=QPoint(5, 40))
    assert app.gantt.bars.schedule.makespan == run.history[0].best > run.schedule.makespan
    QTest.keyClick(plot, Qt.Key.Key_Right)
    assert app.project.moment is run.moments[1]
    press(app.workspace.banner, "Back to the Result")
    assert app.gantt.bars.schedule is run.schedule


def test_the_moments_of_a_run_are_bounded():
    schedule = solve(FT10, engine="spt").schedule
    run = contents.Run(name="", instance=FT10, source=FT10)
    for count in range(1000):
        run.record(
            Progress(
                generation=count, seconds=count, best=5000 - count, mean=None, schedule=schedule
            )
        )
    assert len(run.moments) == contents.MAX_MOMENTS
    assert (run.moments[0].generation, run.moments[-1].generation) == (0, 999)


def test_a_proof_holds_for_the_other_runs_of_the_shop(app):
    app.add(catalog.instance("ft06"))
    classic = app.solve(engine="classic")
    shop = app.project.shop
    assert (classic.schedule.makespan, shop.bound_of(classic)) == (55, 52)
    app.solve(auto_time=True)
    assert is_optimal(shop, classic, classic.objective, classic.schedule)
