"""Loading the user's own algorithm, and giving them an example to start from."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from hga_desktop.dialogs.base import choose_destination, choose_files, complain
from hga_desktop.project.project import Project
from hga_desktop.widgets.engine_box import EngineBox, loaded_algorithms
from solver import RESOURCES, InputError
from solver.engines import algorithms_in
from solver.writing import write_atomically

EXAMPLE = RESOURCES / "examples" / "my_algorithm.py"


class OwnAlgorithms:
    def __init__(self, window: QWidget, project: Project, engines: EngineBox) -> None:
        self._window, self._project, self._engines = window, project, engines

    def load(self) -> None:
        for path in choose_files(self._window, "Load Algorithm", "Python (*.py)", several=False):
            self._load(path)

    def copy_example(self) -> None:
        if path := choose_destination(
            self._window, "Save Example", EXAMPLE.stem, {".py": "Python"}
        ):
            try:
                write_atomically(path, EXAMPLE.read_bytes())
            except InputError as error:
                complain(self._window, "The example was not saved.", error)
            else:
                self._load(path)

    def _load(self, path: Path) -> None:
        try:
            found = algorithms_in(path)
        except InputError as error:
            complain(self._window, "The algorithm can't be loaded.", error)
            return
        loaded_algorithms().add(found)
        self._engines.choose(found[0])
        self._project.notice(
            f"The engine is now {found[0]}, which experiments offer too. Edit its file in any "
            "text editor: Solve reads it again, and runs its code."
        )
