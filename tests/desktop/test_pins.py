"""A planner's decisions in the real window: pins, following, the margin, quotes and remedies."""

from dataclasses import replace
from datetime import datetime, time

import pytest

from hga_desktop.project import today
from hga_desktop.project.project import Focus
from hga_desktop.project.saving import file
from solver import (
    Alternative,
    Instance,
    Job,
    Machine,
    Operation,
    Pin,
    Schedule,
    Shift,
    catalog,
    solve,
    write_instance,
)
from solver.planning import reshuffled
from solver.planning.what_if import pin_costs
from tests.desktop.driver import file_named, plain, press, right_click, type_into
from tests.samples import shared_file

MONDAY = datetime(2027, 3, 1, 8)
DAYS = [Shift(range(5), time(8), time(16))]
MILLING = Operation("Mill", 2, alternatives=[Alternative("Router", 3)], step="20")
SHOP = Instance(
    [
        Job([Operation("Saw", 2, step="10"), MILLING], name=name, due=due)
        for name, due in (("A", 5), ("B", 7), ("C", 80))
    ],
    machines=[Machine(name, shifts=DAYS) for name in ("Saw", "Mill", "Router")],
    start=MONDAY,
    unit="hours",
)
PLAN = Schedule(SHOP, [0, 2, 2, 4, 4, 6])


@pytest.fixture
def planned(app):
    app.show(PLAN)
    app.workspace.show_schedule()
    return app


def queue(app, machine):
    rows = sorted(app.project.schedule, key=lambda row: row.start)
    return "".join(row.job for row in rows if row.machine == machine)


def listed(app):
    app.workspace.lower_tabs.setCurrentWidget(app.workspace.pins)
    model = app.workspace.pins.table.table
    return [[each.text(row) for each in model.columns] for row in range(model.rowCount())]


def at(moment):
    def answer(dialog):
        type_into(dialog.box, f"{moment:%d/%m/%Y %H:%M}")
        press(dialog, "Pin")

    return answer


def test_do_next_outlasts_every_search_and_is_listed_saved_and_undone(planned, tmp_path):
    app = planned
    right_click(app, 5, 0)["Do Next"].trigger()
    assert queue(app, "Saw") == "CAB"
    assert "Pinned." in app.banner and "Now late: A, B" in app.banner
    assert "Pinned: next on Saw." in app.workspace.details.operation.remark.text()
    assert listed(app) == [["Saw", "C", "10", "Next", ""]]
    assert "Do Next" not in right_click(app, 1, 0)
    for command in ("Solve", "Continue", "Solve Afresh"):
        app.window.settings.time_limit.setValue(0.1)
        app.menu(f"Solve > {command}")
        app.wait_for_solver()
        assert queue(app, "Saw")[0] == "C"
        if command != "Solve Afresh":  # against the plan that people had, not the pinned draft
            told = app.workspace.details.changes.remark.text()
            assert "2 steps moved. New lists for Saw, Mill." in told
            assert queue(app, "Mill") == "CAB"  # C fills the gap before A arrives
    file.save(app.project.shops, tmp_path / "week.hga")
    [saved] = file.load(tmp_path / "week.hga").shops
    assert saved.ledger == app.project.shop.ledger
    assert [run.follows for run in saved.runs] == [run.follows for run in app.project.shop.runs]
    for _ in range(4):
        app.menu("Edit > Undo")
    assert (app.project.schedule, app.project.shop.ledger.pins) == (PLAN, ())
    assert not app.workspace.pins.isVisible()


def test_a_machine_that_must_wait_for_its_next_step_is_pointed_out(planned):
    right_click(planned, 7, 1)["Do Next"].trigger()
    assert planned.banner.startswith("Pinned. Mill waits for it until Mon 1 Mar 14:00.")


def test_a_machine_and_a_time_are_pinned_and_unpinned(planned):
    app = planned
    right_click(app, 7, 1)["Keep on This Machine"].trigger()
    assert app.banner == "Pinned. No search and no re-plan will move it."
    app.menu("Edit > Pin > Not Before", at(datetime(2027, 3, 3, 9)))
    assert listed(app) == [["Mill", "C", "20", "", "Wed 3 Mar 09:00"]]
    assert list(app.project.schedule)[5].starts_at == datetime(2027, 3, 3, 9)
    assert "its pin, which holds it" in app.workspace.details.operation.remark.text()
    app.menu("Edit > Pin > Unpin")
    assert (app.project.shop.ledger.pins, app.starts[5]) == ((), 6)


def test_a_machine_keeps_its_list_and_the_list_of_pins_takes_some_back(planned):
    app = planned
    app.expect(at(datetime(2027, 3, 1, 11)))
    right_click(app, 7, 0)["Saw: Keep Its List Until"].trigger()
    app.settle()
    assert [row[1:4] for row in listed(app)] == [["A", "10", "Next"], ["B", "10", "2"]]
    app.drag(app.point(5, 0), app.point(0.2, 0))
    assert "pinned there" in app.banner and queue(app, "Saw") == "ABC"
    table = app.workspace.pins.table
    table.selectRow(0)
    assert app.project.focus.operation == 0
    table.setFocus()
    app.keys("Del")
    assert [row[1:4] for row in listed(app)] == [["B", "10", "Next"]]


def test_a_drag_offers_to_pin_and_the_window_says_what_that_costs(planned, monkeypatch):
    app = planned
    monkeypatch.setattr(pin_costs, "SECONDS", 0.1)
    app.drag(app.point(5, 0), app.point(2.2, 0))
    press(app.workspace.banner, "Pin It and the 1 Ahead")
    assert [row[1] for row in listed(app)] == ["A", "C"]
    press(app.workspace.pins, "What They Cost")
    assert app.banner.startswith(
        "A short search finds 2 of 3 on time (1 h late in all) with the pins, "
        "and 3 of 3 on time without them."
    )


def test_a_pin_that_contradicts_is_refused_and_one_that_comes_to_can_be_removed(app):
    route = [Operation("Saw", 1), Operation("Saw", 2)]
    app.show(
        Schedule(Instance([Job(route, name="A", due=9)], start=SHOP.start, unit="hours"), [0, 1])
    )
    app.workspace.show_schedule()
    right_click(app, 2, 0)["Do Next"].trigger()
    assert "its step 1 needs Saw first" in app.banner
    right_click(app, 0.5, 0)["Done"].trigger()
    right_click(app, 1, 0)["Do Next"].trigger()
    app.window.progressing.mark_step("A", 0, "Not begun")
    assert "contradicts its route" in app.project.shop.data.problem
    assert len(listed(app)) == 1
    app.menu("Edit > Pin > Unpin All")
    assert not app.project.shop.data.problem


def test_a_replan_keeps_a_hand_move_that_costs_nothing_unless_it_starts_afresh(planned):
    app = planned
    app.project.focus_operation(5)
    app.window.editing.move_to("Router")
    moved = app.project.schedule
    app.window.settings.time_limit.setValue(0.1)
    for command in ("Continue", "Re-plan", "Solve"):
        app.menu(f"Solve > {command}")
        app.wait_for_solver()
        assert not reshuffled(moved, app.project.schedule).any()
    assert "Every machine keeps its list." in app.workspace.details.replan.remark.text()
    app.menu("Solve > Solve Afresh")
    assert app.wait_for_solver().follows is None
    assert "C" in queue(app, "Mill")


def test_solve_after_a_reload_follows_and_says_what_changed(app, tmp_path):
    write_instance(SHOP, path := tmp_path / "week.xlsx")
    app.menu("File > Open", file_named(path))
    first = app.solve().schedule
    urgent = Job([Operation("Router", 1, step="10")], name="R", due=1)
    pins = [Pin("C", 20, machine="Mill")]
    write_instance(replace(SHOP, jobs=[*SHOP.jobs, urgent], pins=pins), path)
    app.menu("File > Reload")
    assert "Now pinned: C step 20." in app.banner
    assert app.solve().follows is first
    assert app.workspace.details.changes.remark.text().splitlines() == [
        "R will be done Mon 1 Mar 09:00, on time.",
        "No step moved, but new, dropped or running work changes the list of Router.",
        "No order's lateness changes.",
    ]


def test_a_dated_shop_has_a_margin_and_a_benchmark_has_none_of_this(planned):
    app, form = planned, planned.window.settings
    assert form.settings().margin == 10
    form.margin.setValue(5)
    app.show(solve(catalog.instance("ft06"), engine="spt").schedule)
    assert (form.settings().margin, form.margin.isHidden()) == (0, True)
    assert not {"Do Next", "Not Before"} & set(right_click(app, 0.5, 2))
    shown = {plain(a.text()) for a in app.window.commands.by_command.values() if a.isVisible()}
    assert not {"Solve Afresh", "Quote a Date"} & shown
    app.project.select(app.project.shops[0])
    assert form.settings().margin == 5
    form.restore('{"classic": {}}')
    assert form.settings().margin == 10


def test_an_order_that_more_work_would_make_late_is_tight(app):
    app.show(Schedule(replace(SHOP, jobs=[replace(SHOP.jobs[0], due=4)]), [0, 2]))
    late = app.workspace.details.late_orders
    assert late.heading.text() == "Tight orders (1)"
    assert "1 tight" in app.workspace.summary.on_time.title.text()
    late.list.setCurrentItem(late.list.topLevelItem(0))
    assert app.workspace.details.order.heading.text() == "A is on time, but tight"


def test_overtime_is_offered_for_a_late_order_and_has_the_effect_that_was_said(app):
    job = Job([Operation("Saw", 11)], name="A", due=12)
    app.show(Schedule(replace(SHOP, jobs=[job]), [0]))
    app.project.set_focus(Focus(job=0))
    remedy = app.workspace.details.order.remedy
    app.qtbot.waitUntil(remedy.isVisible)
    assert remedy.text.text() == (
        "With overtime on Saw from Mon 1 Mar 16:00 to 19:00, it would be complete at "
        "Mon 1 Mar 19:00, on time."
    )
    press(remedy, "Add This Overtime")
    assert (app.project.schedule.makespan, app.project.schedule.late_jobs) == (11, 0)
    assert not remedy.isVisible()


def test_a_quote_changes_nothing_until_it_is_accepted(planned, monkeypatch):
    app = planned
    monkeypatch.setattr(today, "real_time", lambda: datetime(2027, 3, 1, 9))

    def look(dialog):
        # Only C has slack to give, so the saw takes it after B.
        assert dialog.date.text() == "Earliest: Mon 1 Mar 16:00"
        assert "it would be Tue 2 Mar" in dialog.remark.text()
        assert dialog.due.moment == datetime(2027, 3, 2, 23, 59)
        press(dialog, "Cancel")

    def accept(dialog):
        type_into(dialog.name, "N")
        press(dialog, "Accept the Order")

    app.menu("Solve > Quote a Date", look)
    assert (app.project.schedule, app.project.shop.instance) == (PLAN, SHOP)
    app.menu("Solve > Quote a Date", accept)
    assert (queue(app, "Saw"), app.project.schedule.late_jobs) == ("ABNC", 0)
    assert (app.project.run.name, app.project.open_morning) == ("Quote 1", None)
    assert "N is promised for Tue 2 Mar, and will be done Mon 1 Mar 16:00" in app.banner
    app.menu("Edit > Undo")
    assert len(app.project.shop.instance.jobs) == 3


def test_the_samples_open_with_their_pins(app):
    app.menu("File > Open", file_named(shared_file("samples/pins/next-on-the-saw.xlsx")))
    assert app.solve().schedule.weighted_tardiness == 5
    assert listed(app) == [["Saw", "B", "10", "Next", ""]]


@pytest.mark.parametrize("way", ["pin", "reload", "drag"])
def test_what_is_decided_today_does_not_change_what_was_done_yesterday(
    app, tmp_path, monkeypatch, way
):
    jobs = [Job([Operation("Saw", 6, step="10")], name=name, due=99) for name in "ABC"]
    write_instance(shop := replace(SHOP, jobs=jobs), path := tmp_path / "week.xlsx")
    app.menu("File > Open", file_named(path))
    app.solve(engine="fifo")
    monkeypatch.setattr(today, "real_time", lambda: datetime(2027, 3, 2, 7))
    app.project.focus_operation(2)
    if way == "pin":
        app.menu("Edit > Pin > Do Next")
        assert "taken as planned" in app.banner
    elif way == "drag":
        app.menu("Edit > Move Step Earlier")
    else:
        write_instance(replace(shop, pins=[Pin("C", 10, place=1)]), path)
        app.menu("File > Reload")
    app.menu("Solve > Re-plan")
    ledger = app.project.shop.ledger
    assert [ledger.records(name)[0].done for name in "ABC"] == [True, False, False]
    assert (ledger.running()["Saw"][0][0], queue(app, "Saw")) == ("B", "BC")


def test_changes_are_told_against_the_plan_that_was_changed(planned):
    app = planned
    first = app.solve(engine="edd")
    app.solve(engine="lpt")
    app.project.select(app.project.shop, first)
    app.project.focus_operation(0)
    app.menu("Edit > Pin > Do Next")
    assert app.solve().before is first.schedule
    app.project.focus_operation(5)
    app.window.editing.move_to("Router")
    app.menu("Solve > Continue")
    app.wait_for_solver()
    assert "New lists for Mill, Router." in app.workspace.details.changes.remark.text()
