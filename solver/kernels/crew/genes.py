"""What the floor is told about each step.

Genes are one array, with three parts that have an entry for each operation:

- Its *option*. Unless it is `TIED` to that, it takes the best of its machines that is free; if
  it is `PATIENT`, it may wait for a quicker one.
- Its *turn*. Where steps want the same machine, person or tool, the lowest turn goes first.
- Its *ties*. A machine waits for a `FIRM` step, which is also tied, and takes no later turn before
  it. For one that is `EARLY` too, it changes over without waiting for the job. A `USUAL` step keeps
  its habits, and an `OTHER` one takes the person who would be chosen last. A step with a *leader*
  doesn't begin before that has.

*Habits* may follow: where each operation's entries begin, and then an entry for each stint that it
had in some plan. That has the stint's kind, its person, and what it adds to the operation's turn.
With all steps firm and usual, the floor works that plan again, stint for stint.

Last may come a moment for each operation, before which it doesn't arrive if it is `PUNCTUAL`.
"""

# The codes are declared in C, where mypy can't see them.
# mypy: disable-error-code="attr-defined"

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.crew.gene_codes import (
    EARLY,
    FIRM,
    LEADER_SHIFT,
    OTHER,
    PATIENT,
    PUNCTUAL,
    SPACING,
    TIED,
    USUAL,
)
from solver.kernels.ints import Ints, Longs


class Habits(NamedTuple):
    """How a plan was worked, for the operations of a problem. Times only need to be in sequence."""

    start: Longs  # of each operation, or -1 if the plan didn't have it
    is_early: Longs  # its changeover began before its job was there
    leader: Longs  # or -1
    operation: Longs  # of each stint, sorted by that and then by time
    kind: Longs
    person: Longs  # or -1
    time: Longs


def loose_genes(sequence: Ints, operation: Ints, is_patient: bool = False) -> Ints:
    """Return genes in which a sequence of options gives only the turns."""
    genes = np.zeros((3, len(sequence)), np.int32)
    genes[0, operation[sequence]] = sequence
    genes[1, operation[sequence]] = SPACING * np.arange(len(sequence), dtype=np.int32)
    genes[2] = PATIENT * is_patient
    return genes.ravel()


def firm_genes(sequence: Ints, operation: Ints, habits: Habits | None) -> Ints:
    """Return genes that keep the queues of a sequence of options, and any habits."""
    genes = loose_genes(sequence, operation)
    ties = genes[2 * len(sequence) :]
    if habits is None:
        ties[:] = TIED | FIRM | EARLY
        return genes
    is_old = habits.start >= 0
    ties[:] = (
        TIED | FIRM | EARLY * (habits.is_early | ~is_old) | (habits.leader + 1) << LEADER_SHIFT
    )
    counts = np.bincount(habits.operation, minlength=len(sequence))
    ties |= np.where(counts > 0, USUAL, 0).astype(np.int32)
    lags = _lags(habits, genes[len(sequence) : 2 * len(sequence)])
    entries = np.column_stack([habits.kind, habits.person, lags]).ravel()
    return np.concatenate([genes, [0], np.cumsum(counts, dtype=np.int64), entries]).astype(np.int32)


def chained_genes(sequence: Ints) -> Ints:
    """Return genes in which each of these operations, which have no choices, leads the next."""
    genes = firm_genes(sequence, np.arange(len(sequence), dtype=np.int32), None)
    genes[2 * len(sequence) + sequence[1:]] |= (sequence[:-1] + 1) << LEADER_SHIFT
    return genes


def placed_behind(genes: Ints, chosen: NDArray[np.bool_], leader: int) -> Ints:
    """Return genes in which some operations are loose and follow a leader, or come last if -1."""
    changed = genes.copy()
    turns, ties = changed[len(chosen) : 3 * len(chosen)].reshape(2, -1)
    turns[chosen] = (turns.max() if leader < 0 else turns[leader]) + 1
    ties[chosen] = (leader + 1) << LEADER_SHIFT
    return changed


def placed_ahead(genes: Ints, size: int, operation: int, option: int, behind: int) -> Ints:
    """Return genes in which an operation takes this option, just ahead of another operation."""
    changed = genes.copy()
    options, turns, ties = changed[: 3 * size].reshape(3, -1)
    turn = turns[behind]
    turns[turns >= turn] += 1
    options[operation], turns[operation], ties[operation] = option, turn, TIED | FIRM | EARLY
    return changed


def punctual(genes: Ints, moments: Longs) -> Ints:
    """Return genes in which no operation arrives before its moment."""
    changed = np.append(genes, moments.clip(0, 2**31 - 1).astype(np.int32))
    changed[2 * len(moments) : 3 * len(moments)] |= PUNCTUAL
    return changed


def untied(genes: Ints, size: int) -> Ints:
    """Return the same turns, with no ties and no habits."""
    return np.concatenate([genes[: 2 * size], np.zeros(size, np.int32)])


def loosened(genes: Ints, size: int) -> Ints:
    """Return the same genes, with no machine waiting for a step unless it changes over early."""
    loose = genes.copy()
    ties = loose[2 * size : 3 * size]
    ties[ties & (EARLY | USUAL) != EARLY | USUAL] &= ~(FIRM | EARLY)
    ties &= ~PUNCTUAL
    return loose


def without_leaders(genes: Ints, size: int) -> Ints:
    changed = genes.copy()
    changed[2 * size : 3 * size] &= (1 << LEADER_SHIFT) - 1
    return changed


def held_back(genes: Ints, size: int) -> Longs:
    """List the operations that wait for a leader or a moment, or that a machine waits for."""
    ties = genes[2 * size : 3 * size]
    return np.flatnonzero((ties >> LEADER_SHIFT) | (ties & (FIRM | PUNCTUAL)))


def freed(genes: Ints, size: int, operation: int) -> Ints:
    """Return genes in which an operation is not held back, and no machine waits for it."""
    changed = genes.copy()
    changed[2 * size + operation] &= TIED | USUAL | OTHER | PATIENT
    return changed


def _lags(habits: Habits, turns: Ints) -> Longs:
    """Return what puts each stint's turn behind those of all steps that had started by its time."""
    by_start = np.flatnonzero(habits.start >= 0)
    by_start = by_start[np.lexsort((turns[by_start], habits.start[by_start]))]
    place = np.zeros(len(habits.start), np.int64)
    place[by_start] = np.arange(len(by_start), dtype=np.int64)
    starts, times = habits.start[by_start], np.unique(habits.time)
    last = np.searchsorted(starts, habits.time, "right") - 1
    # Stints between the same two starts keep their sequence too.
    since = np.searchsorted(times, np.append(starts, 0)[last]) * (last >= 0)
    finer = np.minimum(np.searchsorted(times, habits.time) - since + 1, SPACING - 1)
    lags = (last - place[habits.operation]) * SPACING + finer
    return np.where(habits.time == habits.start[habits.operation], 0, lags)
