"""A planner scraps, splits, reworks and holds orders, and empties an oven."""

from dataclasses import replace

import pytest

from hga_desktop.project.progress import mornings
from hga_desktop.project.progress.progress_cells import MADE
from solver import Instance, Job, Machine, Operation, Part
from tests.desktop.driver import plain, press, right_click, type_into
from tests.lot_floor import mill

HAPPENED = "Solve > What Has Happened > "
ROUTE = [Operation("Saw", 1, step="10"), mill(step="20"), Operation("Oven", 5, step="30")]
SHOP = Instance(
    [Job(ROUTE, name=name, quantity=10, due=40, part="Hub") for name in "AB"],
    machines=[*map(Machine, ("Saw", "Mill 1", "Mill 2")), Machine("Oven", holds=20)],
    parts=[Part("Hub", ROUTE)],
    unit="hours",
)


@pytest.fixture
def page(app):
    """At 3, A has 2 pieces milled, and B has not begun."""
    app.add(replace(SHOP, jobs=[SHOP.jobs[0], replace(SHOP.jobs[1], release=4)]))
    app.solve(engine="edd", objective="tardiness")
    mornings.set_now(app.project, 3)
    app.workspace.show_replan()
    app.workspace.progress.every_step.setChecked(True)
    return app.workspace.progress


def enter(page, order, step, title, text):
    rows = page.table.rows
    row = [(each.order, each.name) for each in rows.steps].index((order, step))
    page.table.go_to(row, rows.header.index(title))
    rows.setData(page.table.currentIndex(), text)


def pieces(app):
    return {job.name: job.quantity for job in app.project.shop.instance.jobs}


def test_scrap_is_said_until_the_rest_is_made_again_or_accepted(app, page):
    assert not page.short.isVisible()
    enter(page, "A", "20", "Scrap", "11")
    assert "The scrap must be a number from 0 to 10" in app.banner
    enter(page, "A", "20", "Scrap", "3")
    enter(page, "A", "20", "Status", "Done")
    assert (page.short.text(), pieces(app)) == ("A is 3 short.", {"A": 7, "B": 10})
    press(page, "Make the Rest Again")
    assert (page.short.isVisible(), pieces(app)) == (False, {"A": 7, "A/2": 3, "B": 10})
    assert [step.order for step in page.table.rows.steps[::3]] == ["A", "A/2", "B"]
    app.menu("Edit > Undo")
    press(page, "Accept the Shortfall")
    assert (page.short.isVisible(), pieces(app)) == (False, {"A": 7, "B": 10})


def test_a_step_on_a_second_machine_can_be_split_over_both(app, page):
    enter(page, "A", "20", "On machine", "Mill 2")
    press(app.workspace.banner, "It Runs on Both: Split")
    running = app.project.shop.ledger.running()
    assert {name: own[0][0] for name, own in running.items()} == {"Mill 1": "A", "Mill 2": "A/2"}
    assert pieces(app) == {"A": 6, "A/2": 4, "B": 10}


def test_a_bar_is_split_from_its_menu(app, page):
    def three_apart(dialog):
        assert dialog.name == "B"
        type_into(dialog.pieces, "3")
        press(dialog, "Split")

    app.workspace.show_schedule()
    app.expect(three_apart)
    right_click(app, 4.5, 0)["Split"].trigger()
    app.settle()
    assert pieces(app) == {"A": 10, "B": 7, "B/2": 3}


def test_a_held_order_frees_its_machine_and_keeps_its_pieces(app, page):
    app.menu(HAPPENED + "Hold", lambda dialog: press(dialog, "Hold"))
    rows = page.table.rows
    assert (pieces(app), rows.text(rows.steps[1], "Status")) == ({"B": 10}, "On hold")
    assert not app.project.shop.ledger.running()
    app.menu(HAPPENED + "Release")
    assert app.project.shop.instance.jobs[0].done_quantity == 2


def test_rework_follows_the_step_that_an_order_has_reached(app, page):
    def on_the_saw(dialog):
        type_into(dialog.work, "4")
        press(dialog, "Add")

    app.menu(HAPPENED + "Add a Rework Step", on_the_saw)
    step = app.project.shop.instance.jobs[0].operations[1]
    assert (step.step, step.machine, step.duration) == ("25", "Saw", 4)
    app.menu("Edit > Undo")
    assert len(app.project.shop.instance.jobs[0].operations) == 2


def test_steps_share_a_load_and_are_done_together(app, page):
    for order in "AB":
        enter(page, order, "30", "Status", "Running")
    assert len(app.project.shop.ledger.running()["Oven"]) == 2
    enter(page, "B", "30", "Time left", "1")
    assert [row.end for row in app.project.schedule] == [4, 4]
    enter(page, "A", "30", "Status", "Done")
    press(app.workspace.banner, "The Whole Load Is Done")
    assert app.project.shop.ledger.finished_orders() == ["A", "B"]


def test_a_count_that_lowers_a_later_one_says_so_and_can_be_undone(app, page):
    enter(page, "B", "20", MADE, "6")
    enter(page, "B", "10", MADE, "1")
    assert "B step 20 goes from 6 to 1." in app.banner
    press(app.workspace.banner, "Undo")
    assert app.project.shop.ledger.records("B")[1].done_quantity == 6


@pytest.mark.parametrize(
    ("holds", "family", "why"),
    [(15, "", "Oven holds 15, and the load would have been 20."), (20, "Red", "the same family")],
)
def test_a_step_that_must_leave_an_oven_is_told_why(app, holds, family, why):
    steps = [[Operation("Oven", 5, step="10", family=each)] for each in ("", family)]
    jobs = [Job(own, name=n, quantity=10, due=40) for n, own in zip("AB", steps, strict=True)]
    app.add(Instance(jobs, machines=[Machine("Oven", holds=holds)], unit="hours"))
    app.solve(engine="edd")
    app.menu("Solve > Re-plan")
    app.menu("View > Progress")
    app.workspace.progress.every_step.setChecked(True)
    for order in "AB":
        enter(app.workspace.progress, order, "10", "Status", "Running")
    assert why in app.banner


def test_a_re_plan_folds_away_what_was_told(app, page):
    enter(page, "A", "20", "Scrap", "3")
    app.menu(HAPPENED + "Hold", lambda d: (d.order.setCurrentText("B"), press(d, "Hold")))
    app.solve(engine="edd")
    facts = app.workspace.details.replan
    assert facts.remark.text().count("Now on hold: B.") == 1
    assert "scrapped" not in facts.remark.text() and not facts.rest.isVisible()
    facts.more.click()
    assert facts.rest.isVisible() and "3 scrapped" in facts.rest.text()


def test_a_benchmark_shows_no_command_for_orders_even_once_it_is_re_planned(app):
    app.menu("File > Open Example > Benchmark ft10")
    app.solve(engine="spt")
    for now in (0, 100):
        app.menu("Solve > Re-plan")
        mornings.set_now(app.project, now)
        commands = app.window.commands.by_command
        shown = {command.handler for command, action in commands.items() if action.isVisible()}
        assert not [each for each in shown if each.startswith("amending.")]
        app.solve(engine="spt")


def test_a_shop_without_quantities_shows_nothing_of_lots(app):
    app.add(Instance([Job([Operation("Saw", 2)], due=4)] * 2))
    app.solve(engine="edd")
    app.menu("Solve > Re-plan")
    assert "Scrap" not in app.workspace.progress.table.rows.header
    shown = {
        plain(each.text()) for each in app.window.commands.by_command.values() if each.isVisible()
    }
    assert shown.isdisjoint(["Split", "Release", "Make the Rest Again"])
