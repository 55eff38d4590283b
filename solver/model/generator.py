"""Random shops in the manner of Taillard (1993), and his own from their seeds."""

from collections.abc import Callable

import numpy as np

from solver.model.errors import InputError
from solver.model.instance import MAX_OPERATIONS, Instance
from solver.model.shop.jobs import Job
from solver.model.shop.operations import Operation


def taillards_flow_times(jobs: int, machines: int, seed: int) -> list[list[int]]:
    """Return each job's times, which he drew machine by machine."""
    draw = _taillards_random(seed)
    by_machine = [[draw(1, 99) for _ in range(jobs)] for _ in range(machines)]
    return [[*times] for times in zip(*by_machine, strict=True)]


def taillards_open_times(jobs: int, machines: int, seed: int, machine_seed: int) -> list[list[int]]:
    """Return each job's times by machine. He drew them job by job, and shuffled the machines."""
    draw, draw_place, rows = _taillards_random(seed), _taillards_random(machine_seed), []
    for _ in range(jobs):
        route = [*range(machines)]
        for at in range(machines):
            other = draw_place(at, machines - 1)
            route[at], route[other] = route[other], route[at]
        rows.append([time for _, time in sorted((each, draw(1, 99)) for each in route)])
    return rows


def _taillards_random(seed: int) -> Callable[[int, int], int]:
    """Return his generator of whole numbers from a lowest to a highest."""
    modulus = 2**31 - 1

    def draw(lowest: int, highest: int) -> int:
        nonlocal seed
        seed = seed * 16807 % modulus
        return lowest + seed * (highest - lowest + 1) // modulus

    return draw


def random_shop(
    jobs: int, machines: int, seed: int, shortest: int = 1, longest: int = 99
) -> Instance:
    """Make a plain shop with random routes and durations, the same one for the same seed."""
    if jobs * machines > MAX_OPERATIONS:
        raise InputError(
            f"That makes {jobs * machines:,} operations; the limit is {MAX_OPERATIONS:,}."
        )
    if shortest > longest:
        raise InputError("The shortest duration can't be above the longest.")
    # NumPy keeps this generator's stream as it is, so a seed names the same shop for good.
    random = np.random.RandomState(seed)
    durations = random.randint(shortest, longest + 1, (jobs, machines), np.int64).tolist()
    names = [f"M{number}" for number in range(1, machines + 1)]
    return Instance(
        [
            Job(
                [
                    Operation(names[m], d)
                    for m, d in zip(random.permutation(machines), row, strict=True)
                ]
            )
            for row in durations
        ],
        name=f"Random {jobs}×{machines}, seed {seed}",
    )
