"""A morning is filled in from the lists that the floor was given."""

from dataclasses import replace
from datetime import datetime

import pytest

from hga_desktop.charts.paper.contents import Contents
from hga_desktop.panels.instance_list import InstanceList
from hga_desktop.project.contents import Data, Run
from hga_desktop.project.progress import mornings
from solver import Arrival, Schedule, write_instance
from solver.planning import after_events
from tests.desktop.driver import button_named, file_named, press
from tests.desktop.test_work_lists import PLAN, SHOP

FRIDAY, MONDAY, TUESDAY, WEDNESDAY = (datetime(2027, 3, day, 8) for day in (5, 8, 9, 10))
BACKWARDS = [100, 96, 76, 72, 4, 0] * 2
AS_ISSUED, AS_TRIED = ["M0", "M1", "S0", "S1"], ["M4", "M5", "S4", "S5"]


def add_run(app, starts):
    shop = app.project.shop
    plan = Schedule(shop.instance, starts)
    app.project.add(
        shop, Run(name="Run", instance=plan.instance, source=plan.instance, schedule=plan)
    )


def print_lists(app, tmp_path):
    app.menu("File > Print to PDF", button_named("Save"), file_named(tmp_path / "lists.pdf"))
    (tmp_path / "lists.pdf").unlink()


def finished(app):
    return sorted(app.project.shop.ledger.finished_orders())


def first_on_the_mill(app):
    return min((row.start, row.job) for row in app.project.plan if row.machine == "Mill")[1]


@pytest.fixture
def path(app, tmp_path, set_time):
    set_time(FRIDAY)
    write_instance(SHOP, path := tmp_path / "week.xlsx")
    app.menu("File > Open", file_named(path))
    add_run(app, PLAN.start_ticks)
    return path


@pytest.fixture
def tried(app, path, tmp_path, set_time):
    """Print on Friday, try another plan, and open the project on Monday."""
    print_lists(app, tmp_path)
    add_run(app, BACKWARDS)
    app.menu("File > Save Project", file_named(tmp_path / "week.hga"))
    app.menu("File > New Project")
    set_time(MONDAY)
    app.menu("File > Open", file_named(tmp_path / "week.hga"))


def test_the_printed_run_stays_marked_in_the_list(app, path, tmp_path):
    print_lists(app, tmp_path)
    runs = app.window.findChild(InstanceList)
    assert runs.selected_subject() == (app.project.shop, app.project.run)
    assert runs.selectedItems() == [runs.currentItem()]


def test_a_plan_that_was_only_tried_is_passed_over_unless_the_planner_objects(app, tried):
    app.menu("Solve > Re-plan")
    page = app.workspace.progress
    assert finished(app) == AS_ISSUED
    assert first_on_the_mill(app) == "M2"
    assert page.headline.text().startswith("The latest plan was not issued.")
    press(page, "Go by the Latest Plan")
    assert (finished(app), first_on_the_mill(app)) == (AS_TRIED, "M3")
    assert not app.window.commands["progressing.go_by_latest_plan"].isVisible()
    app.menu("Edit > Undo")
    assert finished(app) == AS_ISSUED


@pytest.mark.parametrize("start", [FRIDAY, MONDAY])
def test_a_reload_goes_by_the_issued_lists_under_their_new_names(app, path, tried, start):
    jobs = [replace(job, name=job.name.lower()) for job in SHOP.jobs]
    write_instance(replace(SHOP, jobs=jobs, start=start), path)
    app.menu("File > Reload", *[button_named("Done as Planned")] * (start == MONDAY))
    app.menu("Solve > Re-plan")
    assert finished(app) == [name.lower() for name in AS_ISSUED]


def test_lists_hold_for_their_days_through_mornings_without_printing(app, tried):
    for now, done in ((MONDAY, "01"), (TUESDAY, "0123")):
        mornings.set_now(app.project, now)
        assert finished(app) == [machine + at for machine in "MS" for at in done]
        app.solve(generations=0)
    assert app.project.shop.issued_plan.in_place_of(app.project.plan) is None


@pytest.mark.parametrize(
    ("command", "name", "expected"),
    [
        ("Schedule", "plan.xlsx", AS_TRIED),
        ("Progress Sheet", "sheet.csv", AS_TRIED),
        ("Schedule", "plan.json", AS_ISSUED),
    ],
)
def test_exported_lists_are_issued_too(app, tried, tmp_path, command, name, expected):
    app.menu(f"File > Export > {command}", file_named(tmp_path / name))
    app.menu("Solve > Re-plan")
    assert finished(app) == expected


def test_one_reprinted_list_leaves_the_others_as_they_were(app, tried):
    printout = app.window.printing.printout()
    printout.choose(Contents(paper="A4", chart=False, orders=False, page_each=True))
    app.project.record_issue(app.project.shop, *printout.issued_with([1]))
    app.menu("Solve > Re-plan")
    assert finished(app) == ["M0", "M1", "S4", "S5"]


def test_a_list_that_is_printed_after_a_move_counts(app, path, tmp_path, set_time):
    print_lists(app, tmp_path)
    set_time(FRIDAY.replace(hour=10))
    app.project.focus_operation(1)
    app.menu("Edit > Move Step Later")
    print_lists(app, tmp_path)
    mornings.set_now(app.project, MONDAY)
    assert finished(app) == ["M0", "M2", "S0", "S1"]


def test_an_order_that_no_list_had_is_not_taken_as_made(app, path, tmp_path):
    print_lists(app, tmp_path)
    shop = app.project.shop
    rush = Arrival(replace(SHOP.jobs[0], name="Rush"))
    app.project.change_shop("Add", shop, Data(after_events(shop.ledger, [rush])))
    add_run(app, [4, 72, 76, 96, 100, 120, 0, 4, 72, 76, 96, 100, 0])
    mornings.set_now(app.project, MONDAY)
    assert finished(app) == AS_ISSUED


def test_a_change_beyond_the_printed_days_passes_nothing_over(app, path, tmp_path):
    print_lists(app, tmp_path)
    add_run(app, [0, 4, 72, 76, 100, 96] * 2)
    mornings.set_now(app.project, WEDNESDAY)
    assert app.project.shop.morning.unissued is None
