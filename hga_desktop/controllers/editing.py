"""Moving the selected operation by keyboard."""

from hga_desktop.project.project import Project
from solver import InputError
from solver.planning import QueueEditor


class Editing:
    def __init__(self, project: Project) -> None:
        self._project = project

    def move_earlier(self) -> None:
        self._move(-1)

    def move_later(self) -> None:
        self._move(1)

    def _move(self, step: int) -> None:
        schedule, operation = self._project.schedule, self._project.focus.operation
        if schedule is None or operation is None:
            return
        try:
            editor = QueueEditor(schedule, operation)
            if not 0 <= editor.place + step < len(editor.queue):
                raise InputError(
                    f"It is already {'first' if step < 0 else 'last'} in its machine's queue."
                )
            self._project.edit_schedule(editor.moved_to(editor.place + step))
        except InputError as error:
            self._project.notice(str(error))
