"""Runs the built programs, as a user without Python would."""

import json
import subprocess
from pathlib import Path

from PySide6.QtGui import QImage

from solver import catalog, read_plan, read_schedule, write_instance
from solver.reading import load
from tests.desktop.test_printing import page_sizes
from tests.solver.reading.books import ods, xls

ROOT = Path(__file__).parent.parent
DATED_EXAMPLE = ROOT / "resources/examples/Gearbox works.xlsx"


def run(*command, **options):
    command = command[0] if isinstance(command[0], str) and len(command) == 1 else command
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", timeout=900, check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def assert_it_has_the_licences(folder):
    for name, words in {
        "README.txt": "PySide6",
        "common/LGPL-3.txt": "GNU LESSER GENERAL PUBLIC LICENSE",
        "common/GPL-3.txt": "GNU GENERAL PUBLIC LICENSE",
        "Python/LICENSE.txt": "PYTHON SOFTWARE FOUNDATION",
    }.items():
        assert words in (folder / "licences" / name).read_text("utf-8", "replace")


def assert_both_programs_work(programs, folder, environment):
    instance, options = catalog.instance("ft06"), {"cwd": folder, "env": environment}
    write_instance(instance, folder / "Größe.xlsx")
    report = run(programs / "hga", "solve", "la01", "--json", "--output", "la01.xlsx", **options)
    assert json.loads(report)["makespan"] == 666
    own = "--engine", DATED_EXAMPLE.with_name("my_algorithm.py"), "--generations", "60"
    assert "ft06: makespan 55" in run(programs / "hga", "solve", "ft06", *own, **options)
    run(programs / "hga-desktop", "Größe.xlsx", "--self-test", ".", **options)
    assert read_schedule(folder / "schedule.csv", instance).makespan == 55
    image = QImage(str(folder / "gantt.png"))
    assert "#5b9be6" in {
        image.pixelColor(x, y).name() for x in range(0, 2400, 20) for y in range(0, 800, 20)
    }
    assert not QImage(str(folder / "convergence.png")).isNull()

    for book in (xls, ods):
        path = folder / f"shop.{book.__name__}"
        path.write_bytes(book([["Job", "Machine", "Duration"], ["A", "Saw", 2], ["B", "Saw", 3]]))
        assert run(programs / "hga-desktop", path, "--self-test", ".", **options) == "makespan 5\n"

    run(programs / "hga-desktop", DATED_EXAMPLE, "--self-test", ".", **options)
    plan = read_plan(folder / "schedule.csv", load(DATED_EXAMPLE).pick(None))
    assert (folder / "gantt.gif").read_bytes().startswith(b"GIF89a")
    assert len(page_sizes(folder / "plan.pdf")) > len({row.machine for row in plan})
