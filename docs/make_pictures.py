"""Makes the manual's screenshots: `.venv/bin/python docs/make_pictures.py`, with any display."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QLocale, QTimer
from PySide6.QtWidgets import QPushButton, QWidget

from hga_desktop.app import make_application
from hga_desktop.controllers.sources.opening import DATED_EXAMPLE
from hga_desktop.dialogs.importing import ImportPage
from hga_desktop.main_window import MainWindow
from hga_desktop.project.contents import OpenInstance
from hga_desktop.project.progress import mornings
from hga_desktop.project.progress.corrections import tell_cells
from solver import Breakdown, Settings, catalog
from solver.planning import after_events

PICTURES = Path(__file__).parent / "pictures"
EXPORT = {
    "orders.csv": """Order,Part,Quantity,Due,Scrap (%)
WO-7,Shaft,40,2027-03-24,5
WO-8,Flange,12,2027-03-25,0
""",
    "routings.csv": """Part,Step,Machine,Setup (min),Per piece (min),Cycle (min)
Shaft,10,Lathe 1,45,12,
Shaft,10,Lathe 2,45,12,
Shaft,20,Oven,15,0.5,240
Shaft,30,Grinder,20,4,
Flange,10,Lathe 1,30,6,
Flange,20,Drill,10,3,
""",
}


def wait(until: Callable[[], bool] = lambda: True) -> None:
    loop, timer = QEventLoop(), QTimer(interval=200)
    timer.timeout.connect(lambda: until() and loop.quit())
    timer.start()
    loop.exec()


def shoot(widget: QWidget, name: str) -> None:
    wait()
    widget.grab().save(str(PICTURES / f"{name}.png"))


def solve(window: MainWindow, settings: Settings) -> None:
    window.settings.show_settings(settings)
    window.solving.solve()
    wait(lambda: window.project.running is None)


def benchmark_pictures(window: MainWindow) -> None:
    window.project.add(OpenInstance.opened(catalog.instance("la37")))
    solve(window, Settings(engine="mwkr"))
    solve(window, Settings(engine="classic"))
    solve(window, Settings(auto_time=True))
    shoot(window, "window")

    window.solving.experiment()
    experimenting = window.solving.experimenting
    assert experimenting
    dialog = experimenting.dialog
    next(b for b in dialog.findChildren(QPushButton) if "local search" in b.text()).click()
    dialog.start_button.click()
    wait(lambda: experimenting.runner is None)
    shoot(dialog, "experiment")
    dialog.close()


def replan_pictures(window: MainWindow) -> None:
    project = window.project
    window.opening.example()
    solve(window, Settings(auto_time=True))
    window.commands["appearance.dark"].trigger()
    window.workspace.lower_tabs.setCurrentIndex(2)
    project.focus_operation(7)
    shoot(window, "selection")

    window.commands["appearance.light"].trigger()
    window.workspace.show_convergence()
    assert project.shop
    mornings.set_now(project, 7)
    breakdown = Breakdown("Mill", until=12, running="resume")
    mornings.tell(project, "Breakdown", after_events(project.shop.ledger, [breakdown]))
    window.solving.solve()
    wait(lambda: project.running is None)
    window.commands["workspace.gantt.set_old_positions"].trigger()
    shoot(window, "replan")


def week_picture(window: MainWindow) -> None:
    project = window.project
    project.reset([], None)
    window.commands["workspace.gantt.set_old_positions"].setChecked(False)
    window.opening.example(DATED_EXAMPLE)
    solve(window, Settings(objective="tardiness", auto_time=True, margin=10))
    shoot(window, "week")

    assert project.shop
    mornings.set_now(project, mornings.next_morning(project.shop.ledger))
    window.workspace.show_progress()
    running = [
        step for step in window.workspace.progress.table.rows.steps if step.record.is_running
    ]
    tell_cells(project, "Edit", [(running[0], "Time left", "+2 h")])
    shoot(window, "progress")


def lab_picture(window: MainWindow) -> None:
    window.project.reset([], None)
    window.teaching.open_lab()
    lab = window.workspace.lab
    lab.pages.setCurrentWidget(lab.life)
    lab.life.stage.turn_to(2, 24)
    shoot(window, "lab")


def import_picture(window: MainWindow, folder: Path) -> None:
    def take() -> None:
        if (page := window.findChild(ImportPage)) is None:
            QTimer.singleShot(200, take)
            return
        page.resize(1240, 680)
        wait(lambda: not (page.outcome.is_pending or page.draft.worker.is_busy))
        shoot(page, "import")
        page.reject()

    folder.mkdir()
    for name, text in EXPORT.items():
        (folder / name).write_text(text, "utf-8")
    QTimer.singleShot(200, take)
    window.opening.open_paths([folder])


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["HGA_DESKTOP_HOME"] = home
        QLocale.setDefault(QLocale("en_GB"))
        _app, window = make_application(), MainWindow()
        window.resize(1280, 720)
        window.show()
        benchmark_pictures(window)
        replan_pictures(window)
        week_picture(window)
        import_picture(window, Path(home) / "Export")
        lab_picture(window)
        window.project.reset([], None)
        window.close()


if __name__ == "__main__":
    main()
