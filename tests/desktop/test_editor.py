from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from solver import Machine
from tests.desktop.driver import file_named, press
from tests.desktop.editing import cursor, paste, sheet, tabs, type_at, type_keys, verdict
from tests.shops import routes_of, shop


def routes(app):
    return routes_of(app.project.shop.instance)


def test_edit_and_solve_again_while_the_old_run_keeps_its_data(app):
    app.add(shop("A4 B2"))
    old = app.solve()
    type_at(app, 0, 2, "1,5\t10\n")
    assert app.project.schedule.makespan == 13.5
    assert app.solve().schedule.makespan == 13.5

    app.project.select(app.project.shop, old)
    assert app.gantt.bars.schedule.instance.total_duration == old.schedule.makespan == 6
    assert "edited after Run 1" in app.banner


def test_a_mistake_is_marked_blocks_solving_and_is_undone(app):
    app.add(shop("A4 B2"))
    table = type_at(app, 1, 2, "-3\n")
    assert "negative" in table.rows.index(1, 2).data(Qt.ItemDataRole.ToolTipRole)
    app.solve()
    assert (app.project.run, app.banner) == (None, "Mend the marked cells before you solve.")
    app.menu("Edit > Undo")
    assert not table.rows.mistakes
    assert app.solve().schedule.makespan == 6


def test_solve_takes_the_cell_that_is_being_typed(app):
    press(app.window, "New shop")
    type_at(app, 1, 1, "Lathe\t7")
    assert app.solve().schedule.makespan == 8
    assert routes(app) == [[("Machine 1", 1), ("Lathe", 7)]]


def test_enter_returns_to_the_column_where_the_row_began(app):
    app.add(shop("A4"))
    table = type_at(app, -1, 0, "x\tB\t2\ny\tC\t3\n")
    assert routes(app) == [[("A", 4)], [("B", 2)], [("C", 3)]]
    assert cursor(table) == (3, 0)
    type_at(app, 0, 2, "5\n6\n")
    assert (routes(app)[:2], cursor(table)) == ([[("A", 5)], [("B", 6)]], (2, 2))
    app.keys("Shift+Return")
    assert table.selectedIndexes() == [table.rows.index(1, 2)]
    type_keys("\t" * 5)
    assert cursor(table) == (2, 0)


def test_arrows_leave_a_typed_cell_but_not_one_opened_with_f2(app):
    app.add(shop("A4 B2"))
    table = type_at(app, 0, 2, "7")
    app.keys("Left")
    assert (routes(app)[0][0], cursor(table)) == (("A", 7), (0, 1))
    for key in ("Right", "F2", "End", "Left", "1", "Down"):
        app.keys(key)
    assert (routes(app)[0][0], cursor(table)) == (("A", 17), (1, 2))
    type_keys("9")
    app.keys("Esc")
    assert routes(app) == [[("A", 17), ("B", 2)]]


def test_a_row_is_no_mistake_until_it_is_left(app):
    app.add(shop("A4"))
    table = type_at(app, -1, 0, "x\tB\t")
    assert not table.rows.mistakes
    assert verdict(app).startswith("One row for each")
    type_keys("\n")
    assert [*table.rows.mistakes] == [(1, 2)]
    app.menu("Edit > Undo")
    assert len(table.rows.rows) == 1


def test_half_a_row_is_saved_and_survives_a_look_at_the_chart(app, tmp_path):
    app.add(shop("A4"))
    type_at(app, -1, 0, "x\tB")
    app.expect(file_named(tmp_path / "half"))
    app.keys("Ctrl+S")
    app.settle()
    app.menu("File > New Project")
    app.menu("File > Open", file_named(tmp_path / "half.hga"))
    type_at(app, -1, 0, "y\t")
    app.workspace.show_schedule()
    assert [row[:2] for row in app.project.shop.data.draft[1:]] == [("x", "B"), ("y", "")]


def test_names_complete_and_keep_their_spelling(app):
    app.add(shop("A4"))
    type_at(app, -1, 0, "x\tDrill\t1\nx\tM10\t1\n")
    type_keys("x\td")
    assert QApplication.focusWidget().selectedText() == "rill"
    type_keys("\t2\nx\tM1\t3\nx\tDr\b\t4\nx\tdRILL\t5\n")
    assert routes(app)[1][2:] == [("Drill", 2), ("M1", 3), ("Dr", 4), ("Drill", 5)]
    assert app.banner == "“dRILL” was taken as “Drill”."
    type_at(app, 0, 1, "a\n")
    assert routes(app)[0] == [("a", 4)]


def test_pasting_cells_and_removing_rows(app):
    app.add(shop("A4"))
    table = sheet(app)
    table.go_to(1, 0)
    paste(app, "x\tB\t2\r\nX\ta\t3\r\n")
    assert routes(app) == [[("A", 4)], [("B", 2), ("A", 3)]]
    press(app.workspace.editor, "Remove Rows")
    assert routes(app) == [[("A", 4)], [("A", 3)]]
    table.go_to(0, 2)
    app.keys("Shift+Down")
    paste(app, "9\n")
    assert routes(app) == [[("A", 9)], [("A", 9)]]
    paste(app, "Time (min)\tJob\tMachine\n5\ty\tC\n")
    assert (routes(app), tabs(app)) == ([[("C", 5)]], [])
    assert app.project.shop.instance.unit == "minutes"
    paste(app, "Time\tJob\tMachine\tDue\n5\ty\tC\t8\n")
    assert (app.project.shop.instance.jobs[0].due, tabs(app)) == (8, [])


def test_an_edit_keeps_the_unit_and_the_machines(app):
    machines = (Machine("B"), Machine("Spare"), Machine("A"))
    app.add(replace(shop("A4 B2"), unit="minutes", machines=machines))
    table = type_at(app, 0, 2, "2 h\n")
    edited = app.project.shop.instance
    assert (edited.unit, edited.machines, edited.total_duration) == ("minutes", machines, 122)
    assert table.rows.header[2] == "Duration (minutes)"
