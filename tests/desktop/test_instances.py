import gc
import weakref

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from hga_desktop.project.project import RESTORABLE_REMOVALS
from solver.model.generator import random_shop
from tests.desktop.driver import press, type_into
from tests.shops import routes_of, shop


def type_in_cell(app, row, column, text, then=Qt.Key.Key_Return):
    table = app.workspace.editor.table
    app.keys("Ctrl+2")
    table.setCurrentIndex(table.rows.index(row, column))
    QTest.keyClick(table, text[0])
    QTest.keyClicks(QApplication.focusWidget(), text[1:])
    QTest.keyClick(QApplication.focusWidget(), then)
    QApplication.processEvents()


def test_edit_and_solve_again_while_the_old_run_keeps_its_data(app):
    app.add(shop("A4 B2"))
    old = app.solve()
    type_in_cell(app, 0, 2, "1,5")
    type_in_cell(app, 0, 3, "10")
    assert app.project.schedule is None
    assert app.solve().schedule.makespan == 13.5

    app.project.select(app.project.shop, old)
    assert app.gantt.bars.schedule.instance.total_duration == old.schedule.makespan == 6
    assert "edited after Run 1" in app.banner


def test_a_mistake_is_marked_blocks_solving_and_is_undone(app):
    app.add(shop("A4 B2"))
    type_in_cell(app, 1, 2, "-3")
    assert "negative" in app.workspace.editor.table.rows.index(1, 2).data(
        Qt.ItemDataRole.ToolTipRole
    )
    app.solve()
    assert (app.project.run, app.banner) == (None, "Mend the marked cells before you solve.")
    app.menu("Edit > Undo")
    assert not app.workspace.editor.table.rows.mistakes
    assert app.solve().schedule.makespan == 6


def test_a_new_shop_is_typed_with_tab_between_cells(app):
    press(app.window, "New shop")
    type_in_cell(app, 1, 1, "Lathe", then=Qt.Key.Key_Tab)
    QTest.keyClicks(QApplication.focusWidget(), "7")
    assert app.solve().schedule.makespan == 8
    assert routes_of(app.project.shop.instance) == [[("Machine 1", 1), ("Lathe", 7)]]


def test_pasting_cells_and_removing_rows(app):
    app.add(shop("A4"))
    table = app.workspace.editor.table
    app.keys("Ctrl+2")
    table.setCurrentIndex(table.rows.index(1, 0))
    QApplication.clipboard().setText("x\tB\t2\r\nx\tA\t3\r\n")
    app.keys("Ctrl+V")
    assert routes_of(app.project.shop.instance) == [[("A", 4)], [("B", 2), ("A", 3)]]
    press(app.workspace.editor, "Remove Rows")
    assert routes_of(app.project.shop.instance) == [[("A", 4)], [("A", 3)]]
    QApplication.clipboard().setText("Time\tJob\tMachine\n5\ty\tC\n")
    app.keys("Ctrl+V")
    assert routes_of(app.project.shop.instance) == [[("C", 5)]]


def test_generate_rename_duplicate_remove_and_undo(app):
    def generate(dialog):
        dialog.jobs.setValue(4)
        dialog.seed.setValue(9)
        press(dialog, "Create")

    app.menu("File > New Random Shop", generate)
    assert app.project.shop.instance == random_shop(4, 5, 9)
    app.menu("Edit > Rename", lambda dialog: type_into(dialog.findChild(QLineEdit), "Mine\r"))
    app.menu("Edit > Duplicate")
    app.workspace.instances.setFocus()
    app.keys("Del")
    assert [each.instance.name for each in app.project.shops] == ["Mine"]
    app.menu("Edit > Undo")
    assert [each.instance.name for each in app.project.shops] == ["Mine", "Mine copy"]


def test_removed_instances_are_let_go(app):
    alive = []
    for seed in range(RESTORABLE_REMOVALS + 4):
        app.add(random_shop(3, 3, seed))
        alive.append(weakref.ref(app.solve(engine="spt").instance))
        app.menu("Edit > Remove Shop")
    gc.collect()
    assert sum(each() is not None for each in alive) == RESTORABLE_REMOVALS
