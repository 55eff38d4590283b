"""A plan with people and tools in the window: the chart, the tables and the printed lists."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from hga_desktop.charts.gantt.tips import tip_at
from hga_desktop.charts.gantt.viewport import Fold
from hga_desktop.charts.paper.contents import Contents
from hga_desktop.charts.picture_files import write_picture
from hga_desktop.panels.answers.columns import machine_columns, operation_columns
from hga_desktop.panels.answers.shop_facts import shop_facts
from hga_desktop.project.saving import file
from hga_desktop.widgets.theme import BAR_COLOURS
from solver import Instance, Job, Operation, Person, solve
from tests.crew_plan import PLAN, SHOP, STINTS, plan_with
from tests.desktop import plans
from tests.desktop.driver import LEFT, file_named, press, type_into

UPPER, LOWER = 0.3, 0.7  # of a row


def point(app, time, row):
    return QPointF(app.gantt.view.x(time), app.gantt.view.y(row))


def tip(app, time, row):
    return tip_at(app.gantt.bars, app.gantt.view, point(app, time, row)).splitlines()


def colour(app, time, row):
    image = app.gantt.viewport().grab().toImage()
    return image.pixelColor((point(app, time, row) * image.devicePixelRatio()).toPoint()).name()


def signs(app):
    return {key.text for key in app.workspace.legend.keys}


@pytest.fixture
def crew(app):
    app.show(PLAN)
    return app


def test_the_summary_counts_the_people(crew):
    texts = [each.text() for each in crew.workspace.summary.findChildren(QLabel)]
    assert "3 orders · 3 machines · 2 people · 5 steps" in texts


def test_rows_by_machine_show_who_is_missing_and_who_is_not_needed(crew):
    assert crew.gantt.bars.row_names == ["Lathe", "Mill", "Oven", "By hand", "Outside"]
    assert {"Waits for someone", "Runs by itself", "Changeover"} <= signs(crew)
    assert tip(crew, 6.5, 1.5)[0] == "Mill waits for someone, Mon 1 Mar 14:00 to Mon 1 Mar 15:00"
    assert tip(crew, 4, 1.5)[3:5] == [
        "Who: Ada changes over, sets up and runs, Ben takes over at Mon 1 Mar 15:00",
        "Tools: Jig",
    ]
    assert tip(crew, 12, 3.5)[1] == "By hand"
    filled = BAR_COLOURS[crew.gantt.bars.colour[1]]
    assert colour(crew, 5.5, 1.3) == filled != colour(crew, 6.5, 1.5)
    changeovers = crew.gantt.bars.layout.changeovers
    assert (changeovers.start.tolist(), changeovers.end.tolist()) == ([1], [2])


@pytest.mark.parametrize("most_shapes", [0, 1500])
def test_two_stints_at_once_are_both_seen(crew, monkeypatch, most_shapes):
    monkeypatch.setattr("hga_desktop.charts.gantt.view.MOST_SHAPES", most_shapes)
    crew.menu("View > Rows by Person")
    assert crew.gantt.bars.row_names == ["Ada", "Ben"]
    colours = [BAR_COLOURS[each] for each in crew.gantt.bars.colour[:2]]
    assert [colour(crew, 4.05, row) for row in (UPPER, LOWER)] == colours
    assert {"Off work", "Absent", "Setup", "Part of their attention"} <= signs(crew)
    assert tip(crew, 4.5, LOWER)[0] == (
        "Ada runs Mill (50 % attention), Mon 1 Mar 12:00 to Mon 1 Mar 14:00"
    )


def test_a_persons_bars_are_chosen_by_mouse_keys_and_name(crew):
    crew.menu("View > Rows by Person")
    for row, operation in ((UPPER, 0), (LOWER, 1)):
        QTest.mouseClick(crew.gantt.viewport(), LEFT, pos=point(crew, 4.5, row).toPoint())
        assert crew.project.focus.operation == operation
    assert crew.workspace.details.operation.values["Who"].text() == "Ada, Ben"
    crew.click(8, 1)  # Ben's part of the same step
    QTest.keyClick(crew.gantt, Qt.Key.Key_Right)
    assert crew.project.focus.operation == 3
    crew.drag(crew.point(12, 1), crew.point(2, 0))
    assert crew.project.schedule is PLAN
    assert "rows by machine" in crew.banner

    type_into(crew.workspace.find_box, "ben\r")
    assert crew.gantt.bars.row_of(crew.project.focus) == 1
    lit = crew.gantt.bars.operations_of(crew.project.focus.machine)
    assert (np.flatnonzero(lit).tolist(), crew.project.focused_person()) == ([1, 2, 3], "Ben")
    crew.project.focus_operation(4)  # outside, where nobody of the shop works
    crew.gantt.viewport().repaint()
    assert crew.project.focused_names() == ("C", "")


def test_one_way_to_arrange_rows_replaces_another_and_only_a_crew_has_its_own(crew):
    for way, rows in (("Person", ["Ada", "Ben"]), ("Order", [*"ABC"]), ("Tool", ["Jig"])):
        crew.menu(f"View > Rows by {way}")
        assert crew.gantt.bars.row_names == rows
    actions = [crew.window.commands[f"workspace.gantt.set_by_{by}"] for by in ("person", "tool")]
    assert [each.isChecked() for each in actions] == [False, True]
    crew.show(plans.PLAN)
    assert crew.gantt.bars.row_names == ["Mill 1", "Mill 2", "Saw"]
    assert not any(each.isVisible() for each in actions)
    assert not signs(crew) & {"Waits for someone", "Runs by itself", "Setup"}
    assert "Who" not in [each.title for each in operation_columns(plans.PLAN)]
    assert not {"People", "Tools"} & shop_facts(plans.SHOP).keys()


def test_an_export_has_the_rows_on_show(crew, tmp_path):
    crew.menu("View > Rows by Person")
    write_picture(crew.window.exporting.gantt_picture(), path := tmp_path / "people.svg", None)
    assert all(f">{text}<" in path.read_text("utf-8") for text in ("Ben", "B · Mill", "Absent"))


def test_the_tables_have_people_and_tools(crew):
    table = crew.workspace.load
    crew.workspace.lower_tabs.setCurrentWidget(table)
    model = table.loads
    monday = {
        model.headerData(row, Qt.Orientation.Vertical): model.index(row, 0).data()
        for row in range(model.rowCount())
    }
    assert monday == {
        "Ada": "5 of 6 h",
        "Ben": "5 of 7 h",
        "Lathe": "6 of 16 h",
        "Mill": "7 of 16 h",
        "Oven": "5 of 16 h",
        "Jig": "7 of 16 h",
    }
    table.setCurrentIndex(model.index(1, 0))
    crew.workspace.lower_tabs.setCurrentWidget(resources := crew.workspace.tables["machine"])
    assert resources.currentIndex().siblingAtColumn(0).data() == "Ben"

    columns = {each.title: list(each.values) for each in operation_columns(PLAN)}
    assert columns["Machine"] == ["Lathe", "Mill", "By hand", "Oven", "Outside"]
    assert columns["Who"] == ["Ada", "Ada, Ben", "Ben", "Ben", ""]
    columns = {each.title: list(each.values) for each in machine_columns(PLAN)}
    assert columns["Name"][columns["Bottleneck"].index(True)] == "Ada"
    facts = shop_facts(SHOP)
    assert (facts["People"], facts["Tools"]) == ("2: Ada, Ben. Work by hand: 1 step.", "1: Jig.")


def test_people_get_their_own_lists_on_paper(crew, tmp_path):
    def people_only(dialog):
        for box in (dialog.chart, dialog.orders, dialog.work_lists):
            box.setChecked(False)
        press(dialog, "Save")

    crew.menu("File > Print to PDF", people_only, file_named(tmp_path / "lists.pdf"))
    crew.menu("File > Save Project", file_named(tmp_path / "crew.hga"))
    assert file.load(tmp_path / "crew.hga").shops[0].issued == crew.project.shop.issued
    printout = crew.window.printing.printout()
    printout.choose(printout.contents)
    [page] = printout.pages
    assert [each.title for each in page.tables] == ["Work list for Ada", "Work list for Ben"]
    assert (len(crew.project.shop.issued), printout.changed_lists) == (2, [])
    alone = Contents(paper="A4", chart=False, orders=False)
    printout.choose(replace(alone, machine=printout.list_names.index("By hand")))
    assert [page.tables[0].title for page in printout.pages] == ["Work list for work by hand"]


def test_the_chosen_person_is_the_one_who_is_off(crew):
    crew.menu("View > Rows by Person")
    QTest.mouseClick(crew.gantt.viewport(), LEFT, pos=QPoint(12, crew.point(0, 1).y()))
    crew.expect(lambda dialog: dialog.accept())
    crew.window.commands["progressing.absence"].trigger()
    crew.settle()
    assert [each.person for each in crew.project.shop.ledger.log.downtimes] == ["Ben"]


def test_a_time_before_a_folded_axis_stays_off_it():
    assert Fold(np.array([[480.0, 1440.0]]), 40).place(-180.0) == pytest.approx(-180, abs=0.01)


def test_the_hours_of_someone_who_is_in_alone_are_not_folded(app):
    ada, ben = SHOP.people
    shop = replace(SHOP, people=[ada, *(replace(ben, name=name) for name in ("Ben", "Cy", "Di"))])
    app.show(plan_with(STINTS, shop))
    app.menu("View > Rows by Person")
    x = app.gantt.view.x
    assert x(3) - x(1) == pytest.approx(x(10) - x(8))
    assert x(7) - x(6) < x(9) - x(8)


def test_a_persons_bar_never_shortens_its_machine_to_a_bare_number(app):
    jobs = [
        Job([Operation(f"Lathe {n}", 2), Operation("Saw", 1)], name=name)
        for n, name in enumerate("AB", 1)
    ]
    app.show(solve(Instance(jobs, people=[Person("Ada")]), engine="edd").schedule)
    app.menu("View > Rows by Person")
    assert set(app.gantt.bars.forms(0)) == {"A · Lathe 1", "A · L1", "A"}


def test_the_overview_gives_attention_and_absences_but_not_the_shops_holidays():
    holiday = 48, 72
    machines, people = (
        [replace(each, closed=[*each.closed, holiday]) for each in own]
        for own in (SHOP.machines, SHOP.people)
    )
    facts = shop_facts(replace(SHOP, machines=machines, people=people))
    assert facts["Absent"] == "Ada: Once, from Tue 2 Mar 08:00 until Tue 2 Mar 14:00."
    assert facts["Attention"] == "0 %: Oven\n50 %: Lathe, Mill"
