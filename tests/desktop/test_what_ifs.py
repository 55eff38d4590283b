"""A copy of a planner's shop is for trying a change, until it is adopted."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from hga_desktop.project.contents import Data
from hga_desktop.project.progress.mornings import tell
from hga_desktop.project.saving import file
from solver import Alternative, Breakdown, Job, Machine, Operation, Schedule, catalog
from solver.planning import IssuedPlan, after_events
from tests.desktop.driver import button_named, file_named, message_saying, press
from tests.desktop.editing import type_at
from tests.desktop.plans import PLAN, SHOP

ADOPT = "Edit > Adopt the What-If"


def open_all_hours(app):
    shop = app.project.shop
    machines = [replace(each, shifts=()) for each in SHOP.machines]
    asked = replace(shop.ledger.asked, machines=machines)
    app.project.change_shop("Edit", shop, Data(shop.ledger.with_asked(asked)))


@pytest.fixture
def tried(app):
    """The real shop and a solved what-if, in which the machines never close."""
    app.show(PLAN)
    app.menu("Edit > Duplicate Shop")
    open_all_hours(app)
    app.solve(generations=1)
    return tuple(app.project.shops)


def offered(app):
    panel = app.workspace.details.next_step
    return [each.text() for each in (panel.button, panel.adopt) if each.isVisible()]


def test_what_next_leads_from_the_change_to_the_comparison(app, set_time):
    app.show(PLAN)
    assert offered(app) == ["Print the Lists…"]
    app.menu("Edit > Duplicate Shop")
    assert offered(app) == ["Edit the Shop"]
    open_all_hours(app)
    assert offered(app) == ["Solve"]
    set_time(datetime(2027, 3, 2, 9))  # the real shop would now ask what has happened
    app.solve(generations=1)
    assert offered(app) == ["Compare", "Adopt as the Plan…"]
    app.menu("View > Convergence")
    press(app.workspace.details, "Compare")
    assert app.workspace.comparison.headline.text().startswith("Against Week 9")
    app.project.select(app.project.shops[0])
    assert offered(app) == ["Tell What Has Happened"]


def test_adopting_gives_the_real_shop_the_changes_and_the_plan_in_one_step(app, tried):
    real, copy = tried
    app.expect(message_saying("3 machines are changed", "Adopt"))
    press(app.workspace.details, "Adopt as the Plan")
    app.settle()
    assert [shop.instance.name for shop in app.project.shops] == ["Week 9"]
    assert [run.name for run in real.runs] == ["Run 1", "Adopted 1"]
    assert app.project.schedule is copy.runs[-1].schedule
    assert offered(app) == ["Print the Lists…"]
    app.menu("Edit > Undo")
    assert (app.project.shops, real.instance, len(real.runs)) == ([real, copy], SHOP, 1)


def test_an_adoption_tells_only_of_the_machine_that_was_added(app, set_time):
    mills = [Machine(f"Mill {number}", group="Mill") for number in (1, 2)]
    step = Operation("Mill 1", 2, alternatives=[Alternative("Mill 2", 2)])
    jobs = [Job([step], name="Done", due=8), Job([step], name="Open", release=48, due=60)]
    app.show(Schedule(replace(SHOP, jobs=jobs, machines=mills), [0, 48]))
    set_time(datetime(2027, 3, 2, 8))
    app.menu("Solve > Re-plan")
    app.solve(generations=1)
    app.menu("Edit > Duplicate Shop")
    type_at(app, -1, "Machine", "Mill 3\tMill\n", "Machines")
    assert len(app.project.shop.instance.jobs[0].operations[0].options) == 3

    def read(dialog):
        _, changes, rest = dialog.text().split("\n\n")
        assert changes == "1 machine is new: Mill 3."
        assert "own progress" not in rest
        press(dialog, "Adopt")

    app.menu(ADOPT, read)


def test_progress_that_was_told_meanwhile_outlasts_the_adoption(app, tried, set_time):
    real, copy = tried
    app.project.select(real)
    set_time(datetime(2027, 3, 2, 8))
    app.menu("Solve > Re-plan")
    app.solve(generations=1)
    log = real.ledger.log
    app.project.select(copy)
    app.menu(ADOPT, message_saying("will need solving again", "Adopt"))
    assert (real.ledger.now, real.ledger.log.steps) == (log.now, log.steps)
    assert not any(each.shifts for each in real.instance.machines)
    assert offered(app) == ["Solve Again"]


@pytest.mark.parametrize(("has_moved_on", "words"), [(False, "become real"), (True, "left out")])
def test_a_breakdown_that_was_tried_is_adopted_only_with_a_word(app, tried, has_moved_on, words):
    real, copy = tried
    if has_moved_on:
        app.project.change_shop("Tell", real, Data(real.ledger.at(datetime(2027, 3, 1, 9))))
        app.project.select(copy)
    tell(app.project, "Down", after_events(copy.ledger, [Breakdown("Saw", until=30)]))
    app.menu(ADOPT, message_saying(words, "Adopt"))
    assert len(real.ledger.log.downtimes) == (not has_moved_on)


def test_a_what_if_gives_the_floor_no_lists_until_it_is_adopted(app, tried, tmp_path):
    def are_offered():
        names = ("printing.on_paper", "printing.to_pdf", "exporting.progress_sheet")
        return {app.window.commands[name].isEnabled() for name in names}

    refusal = message_saying("adopt this what-if first")
    assert are_offered() == {False}
    assert "To print its lists, adopt it" in app.workspace.details.next_step.text.text()
    app.menu("File > Export > Schedule", file_named(tmp_path / "plan.xlsx"), refusal)
    app.menu("File > Export > Schedule", file_named(tmp_path / "plan.csv"))
    assert [each.name for each in tmp_path.iterdir()] == ["plan.csv"]
    assert [shop.issued_plan for shop in tried] == [None, None]
    app.menu(ADOPT, button_named("Adopt"))
    assert are_offered() == {True}


def test_time_stands_still_in_a_what_if(app, tried, set_time):
    set_time(datetime(2027, 3, 2, 9))
    app.menu("Solve > Re-plan")
    assert tried[1].ledger.now == SHOP.start


def test_a_plan_that_the_floor_has_overtaken_is_not_adopted(app, tried, set_time):
    real, _ = tried
    app.project.record_issue(real, real.issued, IssuedPlan(PLAN))
    set_time(datetime(2027, 3, 1, 13))
    app.menu(ADOPT, button_named("Adopt"))
    assert [run.name for run in real.runs] == ["Run 1"]
    assert real.morning.report.plan is PLAN
    assert "Solve to plan with them" in app.banner


def test_a_what_if_knows_its_shop_after_a_renaming_and_a_save(app, tried, tmp_path):
    app.project.assign("Rename", tried[0], None, data=tried[0].data.named("Works"))
    app.project.select(tried[1])
    app.menu("Edit > Duplicate Shop")
    app.menu("File > Save Project", file_named(tmp_path / "p.hga"))
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "p.hga"))
    assert "the floor works to Works" in app.workspace.details.next_step.text.text()
    assert app.project.shops_by_likelihood[0].instance.name == "Works"


@pytest.mark.parametrize("is_orphan", [False, True])
def test_a_what_if_can_become_a_shop_of_its_own(app, tried, is_orphan):
    real, copy = tried
    if is_orphan:
        app.project.remove(real)
    app.menu(ADOPT, *[button_named("Keep as a Separate Shop")] * (not is_orphan))
    assert (copy.what_if, real.instance, offered(app)) == (None, SHOP, ["Print the Lists…"])


def test_a_copy_made_from_an_outdated_run_is_compared_with_the_latest_plan(app):
    app.show(PLAN)
    open_all_hours(app)
    real, latest = app.project.shop, app.solve(generations=1).schedule
    app.project.select(real, real.runs[0])
    app.menu("Edit > Duplicate Shop")
    assert app.project.shop.baseline.schedule is latest


def test_a_student_s_copy_is_just_another_shop(app):
    app.add(catalog.instance("ft06"))
    app.solve(engine="spt")
    app.menu("Edit > Duplicate Shop")
    assert app.project.shop.what_if is None


def test_the_copy_in_a_project_of_release_3_is_a_what_if():
    shops = file.load(Path(__file__).parent.parent / "data/release-3/project.hga").shops
    assert [each.what_if and each.what_if.of for each in shops[:3]] == [None, shops[0].key, None]
