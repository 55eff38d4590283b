"""What transfer quantities and shared loads gain in one shop, and how quickly stock is shared."""

import argparse
import time
import warnings
from dataclasses import replace
from pathlib import Path
from statistics import median

from solver import Component, Instance, Job, Notice, Operation, Stock, read, solve
from solver.ledger import Ledger

CRATE, FURNACE = 20, 300  # pieces


def with_steps(shop, change):
    jobs = [replace(job, operations=[*map(change, job.operations)]) for job in shop.jobs]
    return replace(shop, jobs=jobs, parts=())


def with_transfers(shop):
    return with_steps(shop, lambda step: replace(step, transfer=CRATE))


def with_loads(shop):
    """Cycles are rounded to whole hours, or hardly two steps would have the same time."""

    def cycle(step):
        if not step.machine.startswith("Furnace"):
            return step
        return step.with_options(
            replace(o, setup=60 * round(o.duration / 60)) for o in step.options
        )

    machines = [replace(m, holds=FURNACE) if m.group == "Furnace" else m for m in shop.machines]
    return replace(with_steps(shop, cycle), machines=machines)


def race(shop, seconds, seeds):
    print("| Shop | Tabu HGA | Range | Due date rule |")
    for title, each in {
        "As it is": shop,
        "Transfers": with_transfers(shop),
        "Loads": with_loads(shop),
        "Both": with_transfers(with_loads(shop)),
    }.items():
        rule = solve(each, engine="edd", objective="tardiness").value
        values = [
            solve(each, objective="tardiness", time_limit=seconds, seed=seed).value
            for seed in range(1, seeds + 1)
        ]
        spread = f"{min(values):,.0f} to {max(values):,.0f}"
        print(f"| {title} | {median(values):,.0f} | {spread} | {rule:,.0f} |", flush=True)


def sharing(orders):
    """All orders want one part, of which a receipt comes for every ten, and the last go short."""
    jobs = [Job([Operation("Saw", 1)], part="Shaft", quantity=5, due=-at) for at in range(orders)]
    stock = [Stock("Bar", 45, expected=at) for at in range(orders // 10)]
    ledger = Ledger(Instance(jobs, components=[Component("Shaft", "Bar")], stock=stock))
    began = time.perf_counter()
    held = len(ledger.held)
    print(f"stock for {orders:,} orders: {time.perf_counter() - began:.2f} s, {held:,} on hold")


def main(arguments):
    parser = argparse.ArgumentParser(prog="lots", description=__doc__)
    parser.add_argument("file", type=Path, help="a shop in minutes, with a group named Furnace")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args(arguments)
    for orders in (2_500, 10_000, 40_000):
        sharing(orders)
    with warnings.catch_warnings(action="ignore", category=Notice):
        race(read(options.file), options.seconds, options.seeds)
