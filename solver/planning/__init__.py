"""What a person does with a schedule: move, explain, re-plan."""

from solver.planning.events import Event
from solver.planning.explaining import waits_for
from solver.planning.moves import QueueEditor
from solver.planning.replanning import count_moved, old_starts, push

__all__ = ["Event", "QueueEditor", "count_moved", "old_starts", "push", "waits_for"]
