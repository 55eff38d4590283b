"""Raw speeds. Each is the median of several tries."""

import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median

from solver import catalog, read, solve
from solver.engines.encoding import Encoding
from solver.engines.tabu.plain_starts import longest_tail_first
from solver.kernels.plain.tabu_search import TabuSearch
from solver.model.generator import random_shop
from solver.writing.instances.saving import save_instance


def seconds_for(work, tries):
    def once():
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    return median(once() for _ in range(tries))


def main(_arguments):
    for name in ("ft10", "ta41", "ta71"):
        shop = Encoding(catalog.instance(name)).plain
        search, moves = TabuSearch(shop), 50_000_000 // shop.size
        search.start(longest_tail_first(shop), range(5, 15), 1, 0)
        seconds = seconds_for(partial(search.run, moves, 0), 5)
        assert search.moves == 5 * moves
        print(f"tabu search, {name}: {moves / seconds:,.0f} moves a second on one thread")

    for name in ("ft10", "la36"):
        run = partial(solve, catalog.instance(name), engine="classic")
        one, two = (seconds_for(partial(run, threads=threads), 3) for threads in (1, 2))
        print(f"classic, {name}: {one:.2f} s on one thread, {two:.2f} s on two ({one / two:.2f}×)")

    with tempfile.TemporaryDirectory() as folder:
        for jobs in (500, 1000, 2000):
            instance = random_shop(jobs, 100, 1)
            for extension in ("txt", "csv", "xlsx"):
                save_instance(instance, path := Path(folder) / f"shop.{extension}")
                seconds = seconds_for(partial(read, path), 3)
                print(f"reading {jobs * 100:,} operations from {extension}: {seconds:.2f} s")
