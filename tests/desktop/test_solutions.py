"""Other people's solutions in the window."""

from PySide6.QtWidgets import QRadioButton

from solver import Instance, Job, Operation
from tests.desktop.driver import button_named, file_named, message_saying, press

SHOP = Instance(
    [
        Job([Operation("A", 1), Operation("B", 5)], name="2"),
        Job([Operation("B", 3), Operation("A", 1)], name="1"),
    ]
)


def test_open_schedule_asks_which_reading_is_meant_and_says_so(app, tmp_path):
    def second_choice(dialog):
        dialog.findChildren(QRadioButton)[1].click()
        press(dialog, "Open")

    app.add(SHOP)
    (path := tmp_path / "genes.txt").write_text("[1, 1, 2, 2]", "utf-8")
    app.menu("File > Open Schedule", file_named(path), button_named("Cancel"))
    assert app.project.schedule is None
    app.menu("File > Open Schedule", file_named(path), second_choice)
    assert app.starts == [0, 1, 6, 9]
    assert app.banner == "The file was read as a chromosome, with jobs counted from 1."
    path.write_text("A: 1 0\nB: 0 1", "utf-8")
    app.menu("File > Open Schedule", file_named(path), message_saying("deadlocked"))
