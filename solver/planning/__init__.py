"""What a person does with a schedule: move, explain, re-plan."""

from solver.planning.carrying import carry_over
from solver.planning.comparing import Change, compare, verdict
from solver.planning.durations import DurationEditor
from solver.planning.events import Event
from solver.planning.explaining import waits_for
from solver.planning.lateness import JobAccount, late_jobs, on_time
from solver.planning.moves import QueueEditor, machines_for
from solver.planning.past import begun_work, with_past, without_past
from solver.planning.reloading import differences, reloaded
from solver.planning.replanning import count_moved, old_starts, push

__all__ = [
    "Change",
    "DurationEditor",
    "Event",
    "JobAccount",
    "QueueEditor",
    "begun_work",
    "carry_over",
    "compare",
    "count_moved",
    "differences",
    "late_jobs",
    "machines_for",
    "old_starts",
    "on_time",
    "push",
    "reloaded",
    "verdict",
    "waits_for",
    "with_past",
    "without_past",
]
