"""`hga-desktop --self-test`: shows that an installation works, through the window's own code."""

import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop

from hga_desktop.charts.animations import write_animation
from hga_desktop.charts.paper.contents import Contents
from hga_desktop.charts.paper.devices import write_pdf
from hga_desktop.charts.picture_files import write_picture
from hga_desktop.main_window import MainWindow
from hga_desktop.project.contents import OpenInstance
from solver import InputError, Settings, write_schedule
from solver.reading import load
from solver.writing import check_distinct, printable

OUTPUTS = ("schedule.csv", "gantt.png", "convergence.png", "plan.pdf", "gantt.gif")


def self_test(window: MainWindow, files: list[Path], folder: Path) -> int:
    """Returns the exit status. Without a file, it takes the first example."""
    project, remembered = window.project, window.settings.state()
    schedule, gantt, convergence, plan, animation = outputs = [folder / name for name in OUTPUTS]
    try:
        check_distinct(
            [("the shop", path) for path in files], [("--self-test", path) for path in outputs]
        )
        for path in files:
            reading = load(path)  # fails here, where the window would ask a question and wait
            shop = reading.pick(None)
            if reading.doubts:  # only the user may accept them, on the Import page
                print(
                    *(printable(f"Warning: {d}") for d in reading.doubts), sep="\n", file=sys.stderr
                )
                project.add(OpenInstance.opened(reading.ledger(shop)))
            else:
                window.opening.open_paths([path])
        if not files:
            window.opening.example()
        window.settings.show_settings(Settings(time_limit=1, objective=window.settings.objective))
        window.commands["solving.solve"].trigger()
        loop = QEventLoop()
        project.contents_changed.connect(loop.quit)
        while project.running:
            loop.exec()
        assert project.schedule
        write_schedule(project.schedule, schedule)
        write_picture(window.exporting.gantt_picture(), gantt)
        write_animation([window.exporting.gantt_picture()], 1000, animation)
        write_picture(window.exporting.convergence_picture(), convergence)
        printout = window.printing.printout()
        printout.choose(Contents(paper=printout.contents.paper, page_each=True))
        write_pdf(printout, plan)
        print(f"makespan {project.schedule.makespan}")
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        return 2
    finally:
        window.settings.restore(remembered)
        project.reset([], None)
        window.close()
    return 0
