"""Moving the selected operation by keyboard."""

from hga_desktop.charts.gantt.machine_order import machine_order
from hga_desktop.project.goals import effect_of_move
from hga_desktop.project.project import Project
from solver import InputError, Schedule
from solver.planning import QueueEditor, machines_for


class Editing:
    def __init__(self, project: Project) -> None:
        self._project = project

    def move_earlier(self) -> None:
        self._move(-1)

    def move_later(self) -> None:
        self._move(1)

    def move_up(self) -> None:
        self._change_machine(-1)

    def move_down(self) -> None:
        self._change_machine(1)

    def _change_machine(self, step: int) -> None:
        """To the next machine that can do it, at the place in its queue that is nearest in time."""
        schedule, operation = self._project.schedule, self._project.focus.operation
        if schedule is None or operation is None:
            return
        able, before = machines_for(schedule, operation), self._project.before
        order = machine_order(schedule.instance, before.instance if before else None)
        machines = [machine for machine in order.tolist() if machine in able]
        at = machines.index(schedule.machine[operation]) + step
        try:
            if not 0 <= at < len(machines):
                side = "above" if step < 0 else "below"
                raise InputError(f"No machine {side} this one can do the operation.")
            editor = QueueEditor(schedule, operation, machines[at])
            self._apply(schedule, editor.moved_to(editor.place), operation)
        except InputError as error:
            self._project.notice(str(error))

    def _apply(self, before: Schedule, after: Schedule, operation: int) -> None:
        self._project.edit_schedule(after)
        if not after.instance.is_plain:
            self._project.notice(effect_of_move(before, after, operation).replace("\n", ". ") + ".")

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
            self._apply(schedule, editor.moved_to(editor.place + step), operation)
        except InputError as error:
            self._project.notice(str(error))
