"""The peer: OR-Tools CP-SAT on the textbook model."""

import threading
import time
from collections import defaultdict
from itertools import pairwise

from ortools.sat.python import cp_model

from solver import Schedule

GRACE_SECONDS = 2


def solve(instance, seconds, threads):
    """The best schedule found in time or None, the (seconds, makespan) curve, and if it is proven.

    Building the model is not on the clock. CP-SAT can overrun its limit by minutes, so it runs in
    a thread that the caller's process leaves behind.
    """
    model, horizon = cp_model.CpModel(), instance.total_duration
    horizon += int(instance.arrays.earliest.max())
    windows = zip(instance.arrays.earliest.tolist(), instance.arrays.fixed, strict=True)
    makespan = model.new_int_var(0, horizon, "")
    starts, intervals = [], defaultdict(list)
    for job in instance.jobs:
        steps = [
            (model.new_int_var(earliest, earliest if is_fixed else horizon, ""), op)
            for op, (earliest, is_fixed) in zip(job.operations, windows, strict=False)
        ]
        for start, op in steps:
            starts.append(start.index)
            if op.duration:
                intervals[op.machine].append(
                    model.new_fixed_size_interval_var(start, op.duration, "")
                )
        for (start, op), (following, _) in pairwise([*steps, (makespan, None)]):
            model.add(following >= start + op.duration)
    for on_machine in intervals.values():
        model.add_no_overlap(on_machine)
    model.minimize(makespan)

    curve, best, statuses = [], [], []

    class Watcher(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            if (elapsed := time.perf_counter() - began) <= seconds:
                curve.append((elapsed, round(self.objective_value)))
                best[:] = list(self.response_proto.solution)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = threads
    thread = threading.Thread(
        target=lambda: statuses.append(solver.solve(model, Watcher())), daemon=True
    )
    began = time.perf_counter()
    thread.start()
    thread.join(seconds + GRACE_SECONDS)
    schedule = Schedule(instance, [best[index] for index in starts]) if best else None
    return schedule, curve, statuses == [cp_model.OPTIMAL]
