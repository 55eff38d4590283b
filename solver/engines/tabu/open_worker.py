"""The search for an open shop.

Every other child goes on from its better parent. The rest have one parent's schedule on one side of
a random moment, and the other's sequence on the other side. Each child is annealed. If the
objective can be put as a deadline, a constraint search then gets most of its time. Generations grow
longer as the run goes on, so that there comes one in which that search can finish a proof.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from solver.engines.costs import Appraiser, Individual
from solver.engines.rules import by_rule
from solver.engines.search import Search
from solver.engines.tabu.local_searches import Annealing, Slice, slices
from solver.engines.tabu.sizing import suits_branching
from solver.engines.tabu.worker import Worker
from solver.kernels.ints import Ints
from solver.kernels.open.brancher import Brancher
from solver.kernels.open.dispatcher import OpenDispatcher
from solver.kernels.open.packer import Packer

MOST_FOR_ATC = 20_000  # operations; that rule's time grows with their square
GROWTH = 0.25  # a generation's time, as a share of the time so far
MOST_EFFORTS = 10  # times the first generation's, in a run that is limited by generations
ANNEALING_SHARE = 0.1  # of a child's time, ahead of the constraint search


class OpenStarts:
    def __init__(self, search: Search) -> None:
        self._problem, self._halt = search.problem, search.halt

    def by_rules(self) -> Iterator[Callable[[], Ints]]:
        """The busiest resources go first, or else jobs by due date, slack or weighted work."""
        problem = self._problem
        job, work = problem.job, np.bincount(problem.job, problem.work)
        load = np.bincount(problem.machine, problem.work)[problem.machine]
        rules: list[tuple[np.ndarray, ...]]
        rules = [(-problem.work, -np.maximum(load, work[job])), (-problem.work, -load - work[job])]
        if problem.objective.counts_jobs:
            ranks = problem.due, problem.due - work, work / (problem.weight + 1e-9)
            rules = [(-load, job, rank[job]) for rank in ranks]
            rules.append((problem.work / (problem.weight[job] + 1e-9),))
        for keys in rules:
            yield partial(self._built, keys, is_dense=True)
            yield partial(self._built, keys, is_dense=False)
        if problem.objective.spares_the_punctual and problem.size <= MOST_FOR_ATC:
            yield self._by_urgency

    def at_random(self, random: np.random.Generator) -> Ints:
        return self._built([random.permutation(self._problem.size)], is_dense=True)

    def _by_urgency(self) -> Ints:
        sequence = by_rule(self._problem, "atc", lambda: bool(self._halt[0]))
        return self._built([np.argsort(sequence)], is_dense=False)

    def _built(self, keys: Sequence[np.ndarray], is_dense: bool) -> Ints:
        """Schedule the operations by these keys, of which the last counts most."""
        sequence, packer = np.lexsort(keys).astype(np.int32), Packer(self._problem, self._halt)
        if is_dense:
            OpenDispatcher(packer).dispatch(sequence)
        packer.pack(sequence)
        return sequence


class OpenWorker(Worker):
    def __init__(self, search: Search) -> None:
        self._search, problem = search, search.problem
        self._appraiser = Appraiser(problem, search.halt)
        self._annealing = Annealing(search)
        self._brancher = Brancher(problem, search.halt) if suits_branching(problem) else None

    def construct(self, make: Callable[[], Ints]) -> Individual | None:
        if self._search.best and not self._search.needs(self.serial):
            return None
        self._search.count()
        return self._offered(make())

    def breed(self, parents: Sequence[Individual]) -> Individual:
        search, best = self._search, min(parents, key=lambda each: each.cost)
        if not search.needs(self.serial):
            return best
        if self.place % 2 == 0 or search.problem.followed:  # crossing upsets a followed plan
            return self._improved(best.sequence, is_child=True)
        random = np.random.default_rng([search.settings.seed, self.serial])
        one, other = (each.sequence for each in parents)
        cut, keeps_head = random.integers(len(one)), random.integers(2)
        kept = one[:cut] if keeps_head else one[cut:]
        rest = other[~np.isin(other, kept)]
        child = np.concatenate([kept, rest] if keeps_head else [rest, kept])
        return self._improved(child, is_child=True)

    def improve(self, sequence: Ints) -> Individual:
        return self._improved(sequence, is_child=False)

    def distances(self, one: Ints, others: Sequence[Ints]) -> list[int]:
        places = np.argsort([one, *others])
        return list(abs(places[1:] - places[0]).sum(axis=1).tolist())

    def _improved(self, sequence: Ints, is_child: bool) -> Individual:
        search, plan = self._search, self.plan
        effort = plan.moves * min(search.generation + 1, MOST_EFFORTS)
        seconds = max(plan.seconds, GROWTH * search.seconds * search.threads / plan.children)
        share = ANNEALING_SHARE if self._brancher else 1
        parts = slices(search, round(share * effort), share * seconds)
        best = self._annealed(sequence, is_child, parts)
        if self._brancher and search.needs(self.serial):
            return self._branched(self._brancher, best, slices(search, effort, seconds))
        return best

    def _annealed(self, sequence: Ints, is_child: bool, parts: Iterator[Slice]) -> Individual:
        annealing, offered = self._annealing, math.inf
        annealing.start(sequence, self.serial, is_child)
        for part in parts:
            if not self._search.needs(self.serial):
                break
            if (best := annealing.run(part)) < offered:
                offered = best
                self._offered(np.array(annealing.kernel.best_sequence, np.int32))
        return self._offered(np.array(annealing.kernel.best_sequence, np.int32))

    def _branched(self, brancher: Brancher, best: Individual, parts: Iterator[Slice]) -> Individual:
        """Ask for a better schedule each time one is found. If there is none, that is a proof."""
        search, nodes = self._search, brancher.nodes
        brancher.start(best.sequence, search.settings.seed, self.serial)
        for part in parts:
            if not search.needs(self.serial) or (search.is_exact and not self.plan.moves):
                break
            if brancher.run(part.effort):
                best = self._offered(np.array(brancher.best_sequence, np.int32))
            if brancher.is_refuted:
                search.is_exact = True
                break
        search.count(brancher.nodes - nodes)
        return best

    def _offered(self, sequence: Ints) -> Individual:
        individual = self._appraiser.timed(sequence)
        self._search.offer(*individual, self.serial)
        return individual
