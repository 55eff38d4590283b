"""Changing how long one operation of a schedule takes."""

from dataclasses import replace

from solver.ledger.ledger import Ledger
from solver.model.errors import InputError
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.model.shop.operations import Alternative
from solver.model.times import Time, checked_time, rounded
from solver.planning.progress.filling import places_planned


class DurationEditor:
    """Changes the duration of one operation on the machine that a schedule has it on.

    Making one raises `InputError` if the operation has begun or is outside work. It changes the
    shop that the ledger asks for, so its times are in that shop's unit.
    """

    def __init__(self, ledger: Ledger, schedule: Schedule, operation: int) -> None:
        planned, self._shop = schedule.instance, ledger.asked
        job, step = planned.jobs[planned.arrays.job[operation]], planned.step(operation) - 1
        # The job is the lot as it is planned, after any scrap.
        self.job = ledger.orders[job.name].of_pieces(job.quantity)
        self._step, source = places_planned(ledger, job)[step], ledger.launch.source_of(job.name)
        if not (asked := [each for each in self._shop.jobs if each.name == source]):
            raise InputError(f"“{job.name}” takes its times from the routing. Change them there.")
        self._asked, self.has_lots = asked[0], len(ledger.lots_of(job.name)) > 1
        record = ledger.records(job.name)[self._step]
        if planned.arrays.outside[operation]:
            raise InputError("Outside work has a wait, and no duration. Change it in the routing.")
        if record.done or record.is_running or record.done_quantity or record.time_left is not None:
            raise InputError(
                "This operation has begun, so its duration stays. Progress has its time left."
            )
        self.operation = self.job.operations[self._step]
        self.shares_load = bool((schedule.load_leader == schedule.load_leader[operation]).sum() > 1)
        self.option = self.operation.option_on(planned.machine_names[schedule.machine[operation]])

    def shop_with(self, duration: Time) -> Instance:
        """Return the asked shop with this duration for the operation on its present machine.

        The order's other lots change in proportion. Its other machines, other orders and the
        part's routing keep their times.
        """
        operations = list(self._asked.operations)
        old = operations[self._step]
        option = old.option_on(self.option.machine)
        changed = self._with_duration(option, checked_time(duration, "A duration"))
        operations[self._step] = old.with_options(
            changed if e is option else e for e in old.options
        )
        job = replace(self._asked, operations=operations)
        return replace(self._shop, jobs=[job if j is self._asked else j for j in self._shop.jobs])

    def _with_duration(self, option: Alternative, duration: Time) -> Alternative:
        """Return the option with its times changed so that the lot's work takes this long."""
        # Work by the piece goes on following the quantity, if the setup leaves room for it.
        if option.per_piece and self.job.quantity and duration > option.setup:
            return replace(
                option, per_piece=(duration - option.setup) / option.cycles(self.job.quantity)
            )
        if not (option.setup or option.per_piece) and self.job.quantity:  # a lot has a share of it
            run = max(duration - option.lot_setup, 0)
            duration = rounded(duration + run * (self._asked.quantity / self.job.quantity - 1))
        return replace(
            option, duration=duration, setup=duration if option.setup else 0, per_piece=0
        )
