"""How far a step has come that has begun and is not done."""

from dataclasses import dataclass

from solver.model.fields import Kind, declared
from solver.model.shop.operations import Alternative, Operation
from solver.model.times import Time, checked_time, checked_unrounded, rounded


@dataclass(frozen=True, slots=True, kw_only=True)
class StepProgress:
    """The progress of one step. The fields mean what those of a `Job` do."""

    done_quantity: float = declared("Done quantity", Kind.NUMBER, 0)
    on_machine: str = declared("On machine", Kind.MACHINE, "")
    time_left: Time | None = declared("Time left", Kind.LENGTH, None)
    person: str = declared("Person at work", Kind.PERSON, "")
    setup_left: Time = declared("Setup left", Kind.LENGTH, 0)

    def __post_init__(self) -> None:
        put = object.__setattr__
        put(self, "done_quantity", checked_unrounded(self.done_quantity, "A quantity done"))
        put(self, "on_machine", str(self.on_machine))
        put(self, "person", str(self.person))
        put(self, "setup_left", checked_time(self.setup_left, "A setup left"))
        if self.time_left is not None:
            put(self, "time_left", checked_time(self.time_left, "A time left"))

    def is_running(self, operation: Operation) -> bool:
        """Tell whether the step is on a machine, or in someone's hands."""
        return bool(self.on_machine or (self.person and operation.is_by_hand))

    def left_of(self, operation: Operation, quantity: float) -> Operation:
        """Cut the step down to the work that it has left, of a lot with so many pieces."""
        if operation.is_outside:
            return operation

        def left_on(option: Alternative) -> Alternative:
            running = self.time_left
            if running is None:
                running = option.run_for(max(quantity - self.done_quantity, 0), quantity)
            # Off its machine, a step must be set up again.
            setup = self.setup_left if self.is_running(operation) else option.setup_time
            return option.for_the_lot(rounded(running + setup), setup)

        options = [operation.option_on(self.on_machine)] if self.on_machine else operation.options
        return operation.with_options(map(left_on, options))
