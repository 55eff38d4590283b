"""A run is what its label says, and builds on an earlier plan only where people work to one."""

from dataclasses import replace
from datetime import datetime

import pytest

from hga_desktop.panels.summary import Status, account_of
from hga_desktop.project.contents import Data
from solver import Instance, Job, Operation, catalog, solve

FT06 = catalog.instance("ft06")


def exercise(dues, **more):
    """One machine, where the first job to be due should go first."""
    jobs = [
        Job(name=name, operations=[Operation(machine="M", duration=10)], due=due)
        for name, due in zip("ABCD", dues, strict=True)
    ]
    return Instance(name="Exercise", jobs=jobs, **more)


def solve_and_edit(app, first, second):
    app.add(first)
    app.solve(generations=2)
    app.project.change_shop("Edit", app.project.shop, Data.of(second))


def dated(shop):
    return replace(shop, start=datetime(2027, 3, 1, 7), unit="hours")


@pytest.mark.parametrize("command", ["Solve", "Continue"])
def test_an_exercise_gets_its_optimum_after_a_change(app, command):
    solve_and_edit(app, exercise([10, 20, 30, 40]), exercise([19, 18, 30, 40]))
    assert app.project.schedule.weighted_tardiness == 2  # A, and then B at 20
    app.menu(f"Solve > {command}")
    run = app.wait_for_solver()
    assert run.schedule.weighted_tardiness == 1  # B, and then A at 20
    assert run.follows is None
    assert ("continued" in account_of(run)) == (command == "Continue")
    assert not app.window.commands["solving.solve_afresh"].isVisible()


def test_a_dated_shop_keeps_its_lists_for_so_small_a_gain(app):
    solve_and_edit(app, dated(exercise([10, 20, 30, 40])), dated(exercise([19, 18, 30, 40])))
    run = app.solve(generations=2)
    assert run.schedule.weighted_tardiness == 2
    assert "following the last plan" in account_of(run)


@pytest.mark.parametrize("engine", ["lpt", "classic"])
@pytest.mark.parametrize("dress", [lambda shop: shop, dated], ids=["exercise", "dated"])
def test_a_rule_and_the_paper_make_their_own_schedules(app, dress, engine):
    def due_at(time):
        return dress(replace(FT06, jobs=[replace(job, due=time) for job in FT06.jobs]))

    solve_and_edit(app, due_at(30), due_at(31))
    for earlier in ("the kept plan", "a run that builds on it"):
        run = app.solve(engine=engine, generations=1, seed=3)
        alone = solve(run.instance, run.settings)
        assert run.schedule == alone.schedule, earlier
        assert [each.best for each in run.history][-1:] == [alone.value]
        assert run.initial is None
        app.project.undo_stack.undo()
        app.solve(generations=2)


def test_a_rule_after_a_replan_shows_its_own_value(app):
    app.add(FT06)
    app.solve(generations=3)
    app.menu("Solve > Re-plan")
    assert app.solve(generations=1).replanning
    run = app.solve(engine="lpt")
    assert run.schedule.makespan == solve(run.instance, engine="lpt").value > 55


def test_a_known_optimum_is_called_so_though_the_run_has_not_proved_it(app):
    app.add(FT06)
    summary, status = app.workspace.summary, app.window.findChild(Status).text
    app.solve(engine="lpt")
    assert "looks for better" in status.text()
    run = app.solve(engine="classic", generations=5, seed=1)
    assert run.result.lower_bound < run.schedule.makespan == 55
    assert summary.makespan.title.text() == "Makespan · optimal"
    assert summary.best_known.title.text() == "Optimum"
    assert "proven optimal" in summary.best_known.toolTip()
    assert "looks for better" not in status.text()
    app.add(catalog.instance("ta41"))
    assert summary.best_known.title.text() == "Best known"
    assert "may have been beaten" in summary.best_known.toolTip()
