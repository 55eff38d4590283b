"""Dispatch rules: instant baselines, and starts for the tabu engine."""

from collections.abc import Callable

import numpy as np

from solver.engines.search import Search
from solver.kernels.dispatcher import dispatch
from solver.kernels.plain.graph import Graph
from solver.kernels.problem import Ints, Shop


def work_remaining(shop: Shop) -> Ints:
    """The duration of each operation and of those after it in its job."""
    done = np.cumsum(shop.duration, dtype=np.int32)
    remaining: Ints = done[shop.job_offsets[1:] - 1][shop.job] - done + shop.duration
    return remaining


def highest_first(values: Ints) -> Ints:
    priorities: Ints = values.max() - values
    return priorities


RULES: dict[str, Callable[[Shop], Ints | None]] = {
    "spt": lambda shop: shop.duration,
    "lpt": lambda shop: highest_first(shop.duration),
    "mwkr": lambda shop: highest_first(work_remaining(shop)),
    "fifo": lambda shop: None,
}


def run(search: Search) -> None:
    order = dispatch(search.shop, RULES[search.settings.engine](search.shop))
    graph = Graph(search.shop)
    graph.load(order)
    search.offer(graph.makespan, order)
