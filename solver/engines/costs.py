"""A schedule's worth as one number: its weighted tardiness, and below that its makespan."""

from solver.kernels.timing import Timing

MAKESPAN_BITS = 48
ANY_MAKESPAN = (1 << MAKESPAN_BITS) - 1


def cost(tardiness: float, makespan: int) -> int:
    return (int(tardiness) << MAKESPAN_BITS) + makespan


def cost_of(timing: Timing) -> int:
    return cost(timing.tardiness, timing.makespan)
