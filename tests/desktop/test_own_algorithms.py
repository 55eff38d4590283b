"""A user's own algorithm in the window."""

import pytest

from hga_desktop.widgets.engine_box import EngineBox, loaded_algorithms
from solver import catalog, load_algorithm, solve
from tests.desktop.driver import file_named, message_saying, press

LOAD = "Solve > Your Own Algorithm > Load"
# It marks each run of its file, and then puts one job after another.
IN_TURN = """\
from pathlib import Path
from solver import Schedule

with Path(__file__).with_suffix(".log").open("ab") as log:
    log.write(b"x")

def search(shop, seed, report):
    starts, time = [], 0
    for job in shop.jobs:
        starts.append([])
        for operation in job.operations:
            starts[-1].append(time)
            time += operation.duration
    report(Schedule.from_starts(shop, starts))
"""
ALL_WORK = 197  # of ft06


@pytest.fixture
def mine(app, tmp_path):
    (path := tmp_path / "mine.py").write_text(IN_TURN, "utf-8")
    app.add(catalog.instance("ft06"))
    app.menu(LOAD, file_named(path))
    return path


def solved(app, *answers, command="Solve"):
    app.expect(*answers)
    app.menu(f"Solve > {command}")
    app.wait_for_solver()
    app.settle()
    return app.project.run


def test_the_example_is_saved_and_runs_as_it_does_in_a_script(app, tmp_path):
    app.add(shop := catalog.instance("ft10"))
    path = tmp_path / "ga.py"
    app.menu("Solve > Your Own Algorithm > Start from the Example", file_named(path))
    assert app.window.settings.engine.currentText() == "ga.py"
    app.window.settings.classic.generations.setValue(10)
    app.window.settings.seed.setValue(3)
    run = solved(app)
    assert run.schedule == solve(shop, engine=load_algorithm(path), generations=10, seed=3).schedule
    assert run.engine_title == "ga.py"
    assert [point.evaluations for point in run.history] == [*range(60, 661, 60)]
    assert run.history[-1].mean < run.history[0].mean


def test_solve_reads_the_file_again_and_repeat_does_not(app, mine):
    first = solved(app)
    mine.write_text(IN_TURN.replace("[], 0", "[], 3"), "utf-8")
    repeated = solved(app, command="Repeat")
    assert [run.schedule.makespan - ALL_WORK for run in (first, repeated, solved(app))] == [0, 0, 3]


def test_mistakes_name_their_line_and_the_best_so_far_is_kept(app, mine):
    mine.write_text(IN_TURN + "    if\n", "utf-8")
    assert solved(app, message_saying("mine.py, line 15: SyntaxError")) is None
    app.menu(LOAD, file_named(mine), message_saying("mine.py, line 15: SyntaxError"))
    mine.write_text(IN_TURN + "    1 / 0\n", "utf-8")
    run = solved(app, message_saying("mine.py, line 15: ZeroDivisionError"))
    assert run.schedule.makespan == ALL_WORK


def test_stop_ends_an_endless_loop_and_the_default_engine_continues(app, mine):
    mine.write_text(IN_TURN + "    while True: pass\n", "utf-8")
    press(app.window.tool_bar, "Solve")
    app.qtbot.waitUntil(lambda: app.project.schedule is not None)
    press(app.window.tool_bar, "Stop")
    assert app.wait_for_solver().result.stopped
    run = solved(app, command="Continue")
    assert (run.engine_title, run.schedule.makespan) == ("Tabu HGA", 55)


def test_saved_work_runs_nothing_until_the_file_is_loaded_again(app, mine, tmp_path):
    solved(app)
    app.menu("File > Save Project", file_named(project := tmp_path / "work.hga"))
    app.window.close()
    loaded_algorithms.cache_clear()
    app.open_window()
    app.menu("File > Open", file_named(project))
    assert (app.project.run.engine_title, app.project.schedule.makespan) == ("mine.py", ALL_WORK)
    assert app.window.settings.engine.currentText() == "mine.py (not loaded)"
    for command in ("Solve", "Repeat"):
        solved(app, message_saying("mine.py is not loaded"), command=command)
    app.menu("File > Open", file_named(mine), message_saying("is a program"))
    assert mine.with_suffix(".log").read_bytes() == b"x"

    app.menu(LOAD, file_named(mine))
    assert app.window.settings.engine.currentText() == "mine.py"
    mine.write_text(IN_TURN + "# edited", "utf-8")
    solved(app, message_saying("has been edited since"), command="Repeat")
    mine.write_text(IN_TURN, "utf-8")
    solved(app, command="Repeat")
    assert mine.with_suffix(".log").read_bytes() == b"xx"


def test_every_choice_of_engine_offers_each_algorithm_of_a_file(app, mine):
    mine.write_text(IN_TURN + "def other(shop, seed, report): pass\n", "utf-8")
    app.menu(LOAD, file_named(mine))
    for box in (app.window.settings.engine, EngineBox()):
        own = [text for at in range(box.count()) if ".py" in (text := box.itemText(at))]
        assert own == ["mine.py:search", "mine.py:other"]
