"""What can be done with the selected operation."""

from hga_desktop.actions import Actions
from hga_desktop.charts.gantt.machine_order import machine_order
from hga_desktop.charts.gantt.names import operation_title
from hga_desktop.charts.gantt.view import GanttView
from hga_desktop.controllers.planning.pinning import Pinning
from hga_desktop.controllers.planning.progressing import Progressing
from hga_desktop.dialogs.duration import DurationDialog
from hga_desktop.panels.chart_menu import ChartMenu
from hga_desktop.project.contents import Data
from hga_desktop.project.goals import told_effect
from hga_desktop.project.project import Focus, Project
from solver import InputError, Schedule
from solver.planning import DurationEditor, QueueEditor, machines_for


class Editing:
    def __init__(
        self,
        chart: GanttView,
        project: Project,
        actions: Actions,
        progressing: Progressing,
        pinning: Pinning,
    ) -> None:
        self._chart, self._project, self._pinning = chart, project, pinning
        self.menu = ChartMenu(chart, project, actions)
        self.menu.machine_chosen.connect(self.move_to)
        self.menu.person_chosen.connect(pinning.give_to)
        self.menu.past_marked.connect(progressing.mark_step)
        self.menu.overtime_asked.connect(progressing.overtime)
        self.menu.list_kept.connect(pinning.keep_list)
        chart.bar_dropped.connect(self._apply)
        chart.menu_asked.connect(self.menu.offer)
        chart.bar_opened.connect(self.change_duration)

    def select_job(self) -> None:
        self._project.set_focus(Focus(job=self._project.focus.job))

    def select_machine(self) -> None:
        self._project.set_focus(Focus(machine=self._project.focus.machine))

    def change_duration(self) -> None:
        project = self._project
        shop, before, operation = project.shop, project.schedule, project.focus.operation
        if shop is None or before is None or operation is None:
            return
        try:
            self._check_shop_can_change()
            editor = DurationEditor(shop.ledger, before, operation)
        except InputError as error:
            project.notice(str(error))
            return
        place = f"on {editor.option.machine}" if editor.option.machine else "by hand"
        title = f"{operation_title(before, operation)}, {place}"
        if changed := DurationDialog(
            self._chart, editor, title, shop.ledger.asked.unit or ""
        ).ask():
            project.change_shop("Change Duration", shop, Data(shop.ledger.with_asked(changed)))
            project.focus_operation(operation)
            if project.schedule:
                project.notice(told_effect(before, project.schedule, operation, project.objective))

    def move_to(self, machine: str) -> None:
        """At the place in its queue that is nearest in time."""
        schedule, operation = self._project.schedule, self._project.focus.operation
        if schedule is None or operation is None:
            return
        number = [each.name for each in schedule.instance.machines].index(machine)
        try:
            editor = QueueEditor(schedule, operation, number, alone=True)
            self._apply(editor.moved_to(editor.place))
        except InputError as error:
            self._project.notice(str(error))

    def move_earlier(self) -> None:
        self._move(-1)

    def move_later(self) -> None:
        self._move(1)

    def move_up(self) -> None:
        self._change_machine(-1)

    def move_down(self) -> None:
        self._change_machine(1)

    def take_out(self) -> None:
        self._change_load(0)

    def into_earlier_load(self) -> None:
        self._change_load(-1)

    def into_later_load(self) -> None:
        self._change_load(1)

    def _change_load(self, side: int) -> None:
        schedule, operation = self._project.schedule, self._project.focus.operation
        if schedule is not None and operation is not None:
            with self._project.refusal_noticed():
                editor = QueueEditor(schedule, operation, alone=True)
                self._apply(editor.put_into_load(side) if side else editor.taken_out())

    def _check_shop_can_change(self) -> None:
        project, shop, run = self._project, self._project.shop, self._project.run
        if project.running:
            raise InputError("Stop the solver, or let it finish, before you change a duration.")
        if project.moment:
            raise InputError("This is an earlier stage of the run. Change durations in its result.")
        if shop and shop.data.has_mistakes:
            raise InputError("Mend the shop's marked cells before you change a duration.")
        if shop and run and not shop.is_current(run):
            raise InputError(
                f"The shop was edited after {run.name}. Change durations in its latest schedule."
            )

    def _change_machine(self, step: int) -> None:
        """To the next row whose machine can do it."""
        schedule, operation = self._project.schedule, self._project.focus.operation
        if schedule is None or operation is None:
            return
        able, before = machines_for(schedule, operation), self._project.before
        order = machine_order(schedule.instance, before.instance if before else None)
        machines = [machine for machine in order.tolist() if machine in able] or able
        at = machines.index(schedule.machine[operation]) + step
        pin, side = schedule.instance.arrays.pins.get(operation), "above" if step < 0 else "below"
        if pin and pin.machine:
            self._project.notice(f"It is pinned to {pin.machine}. Unpin it first.")
        elif 0 <= at < len(machines):
            self.move_to(schedule.instance.machines[machines[at]].name)
        else:
            with_whom = f" with {pin.person}, to whom it is pinned" if pin and pin.person else ""
            self._project.notice(f"No machine {side} this one can do the operation{with_whom}.")

    def _apply(self, after: Schedule) -> None:
        project, before, operation = (
            self._project,
            self._project.schedule,
            self._project.focus.operation,
        )
        project.edit_schedule(after)
        if before and operation is not None and project.shop and not after.instance.is_plain:
            offer = self._pinning.offer(operation) if project.shop.is_whole else None
            project.notice(told_effect(before, after, operation, project.objective), offer)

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
            self._apply(editor.moved_to(editor.place + step))
        except InputError as error:
            self._project.notice(str(error))
