"""The peer for whole shops: PyJobShop on CP-SAT, with its default settings."""

import threading
from itertools import pairwise, permutations

import numpy as np
from pyjobshop import Model

from solver import solve as our_solve
from solver.engines.crew_encoding import encoding_of
from solver.engines.tabu.sizing import suits_pool
from solver.kernels.crew.genes import chained_genes
from solver.model.schedules.timetable import Timetable

GRACE_SECONDS = 10  # for building the solver's own model, which is not on the clock


def solve(instance, objective, seconds, threads):
    """The best schedule or None, no curve, and whether it is proven.

    The peer may change over while a machine is closed, so its queues are timed again by our rule.
    It runs in a thread that the caller's process leaves behind if it overruns.
    """
    if instance.arrays.crew and not suits_pool(encoding_of(instance).problem):
        return None, [], False  # it has no hand-over, and no shares of a person
    results = []

    def work():
        model = model_of(instance, objective)
        results.append(model.solve(time_limit=seconds, num_workers=threads, display=False))

    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    thread.join(seconds + GRACE_SECONDS)
    if not (results or thread.is_alive()):
        raise RuntimeError("The peer's model failed, which is not the same as finding no schedule.")
    if not results or not results[0].best.tasks or not np.isfinite(results[0].objective):
        return None, [], False
    tasks = sorted(results[0].best.tasks[: instance.operation_count], key=lambda task: task.start)
    sequence = np.array([task.mode for task in tasks], np.int32)
    if instance.people:
        schedule = encoding_of(instance).schedule_of(chained_genes(sequence))
    else:
        schedule = Timetable(instance).schedule(sequence)
    return schedule, [], results[0].status.value == "Optimal"


def model_of(instance, objective):
    """Its modes are numbered as our options are."""
    model, arrays = Model(), instance.arrays
    machines = [model.add_machine(breaks) for breaks in breaks_of(instance)]
    pool = [model.add_renewable(len(instance.people))] if instance.people else []
    tasks = []
    for number, (first, end) in enumerate(pairwise(arrays.first.tolist())):
        due = None
        if objective == "tardiness" and instance.jobs[number].due is not None:
            due = max(int(arrays.due[number] - arrays.wait[end - 1]), 0)
        elif objective == "tardiness":  # it wants a due date of every job
            due = int(arrays.limit)
        job = model.add_job(int(arrays.weight[number]), int(arrays.earliest[first]), due_date=due)
        tasks += [
            model.add_task(job, allow_breaks=bool(arrays.calendars)) for _ in range(first, end)
        ]
        for operation in range(first, first if instance.kind == "open" else end - 1):
            model.add_end_before_start(
                *tasks[operation : operation + 2], int(arrays.wait[operation])
            )
    for operation, needed in zip(arrays.needing.tolist(), arrays.needed.tolist(), strict=True):
        last = arrays.first[needed + 1] - 1
        model.add_end_before_start(tasks[last], tasks[operation], int(arrays.wait[last]))
    # In an open shop, a job is a machine that all its operations need.
    jobs = [model.add_machine() for _ in instance.jobs if instance.kind == "open"]
    for option, operation in enumerate(arrays.option_operation.tolist()):
        machine = machines[arrays.option_machine[option]]
        work = int(arrays.option_work[option])
        own = [machine, *jobs[arrays.job[operation] :][:1]]
        model.add_mode(tasks[operation], [*own, *pool], work, [0] * len(own) + [1] * len(pool))
    if instance.kind == "permutation":
        route = arrays.option_machine[: len(machines)]
        for step, pair in enumerate(pairwise(machines[at] for at in route)):
            model.add_same_sequence(*pair, *(tasks[at :: len(route)] for at in (step, step + 1)))
    for number, machine in enumerate(machines):
        if instance.machines[number].changeovers:
            add_changeovers(model, arrays, number, machine, tasks)
    model.set_objective(
        **{"weight_makespan" if objective == "makespan" else "weight_total_tardiness": 1}
    )
    return model


def add_changeovers(model, arrays, number, machine, tasks):
    """The first changeover counts from a task without length that begins the machine's queue."""
    options = np.flatnonzero(arrays.option_machine == number).tolist()
    task_of = {option: tasks[arrays.option_operation[option]] for option in options}
    for before, after in permutations(options, 2):
        if time := int(arrays.changeovers.between(before, after)):
            model.add_setup_time(machine, task_of[before], task_of[after], time)
    opener = model.add_task(latest_start=0)
    model.add_mode(opener, machine, 0)
    for option in options:
        model.add_setup_time(machine, opener, task_of[option], int(arrays.option_opening[option]))
        model.add_setup_time(machine, task_of[option], opener, 1)


def breaks_of(instance):
    """Each machine's closed times, until half as long again as the due date rule needs."""
    arrays = instance.arrays
    horizon = 1.5 * our_solve(instance, engine="edd").schedule.completion_ticks.max()
    for number, machine in zip(arrays.calendar_number, instance.machines, strict=False):
        if number < 0:
            yield []
            continue
        calendar = arrays.calendars[number]
        # The task that begins a queue of changeovers can't lie in a break.
        first = 1 if machine.changeovers else 0
        spans = zip([first, *calendar.closes.tolist()], calendar.opens.tolist(), strict=False)
        yield [(start, end) for start, end in spans if start < min(end, horizon)]
