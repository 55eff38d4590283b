import gc
import weakref

from PySide6.QtWidgets import QLineEdit

from hga_desktop.project.project import RESTORABLE_REMOVALS
from solver.model.generator import random_shop
from tests.desktop.driver import press, type_into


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
