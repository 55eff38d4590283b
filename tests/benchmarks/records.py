"""Solves the shops that FJSPLib lists as open, and keeps each schedule that beats its table."""

import argparse
import csv
import json
from pathlib import Path

from solver import read_schedule, solve
from solver.reading import load
from solver.writing.atomic import write_atomically
from tests.benchmarks.race import print_row
from tests.test_records import KEPT


def open_shops(folder):
    """The name of each shop that has no proven optimum, with its best known makespan."""
    table = json.loads((folder / "solutions" / "bks.json").read_text("utf-8"))
    return {row["instance"]: row["upper_bound"] for row in table if row["status"] == "open"}


def shop_named(name, folder):
    stem, _, variant = name.removeprefix("dpp").partition("_")
    [path] = (folder / "instances" / "fjsp").glob(f"*/{variant}/{stem}.txt".replace("//", "/"))
    return load(path).instances[0]


def keep(schedule, path):
    rows = (f"{r.job},{r.operation},{r.machine},{r.start},{r.end}\n" for r in schedule)
    write_atomically(path, "".join(["job,operation,machine,start,end\n", *rows]).encode())


def main(arguments):
    parser = argparse.ArgumentParser(prog="records", description=__doc__)
    parser.add_argument("fjsplib", type=Path, help="FJSPLib's folder flexible-jobshop")
    parser.add_argument("names", nargs="*", help="default: all that are open")
    parser.add_argument("--seconds", type=float, default=60, help="0 only checks what is kept")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args(arguments)

    known, table = open_shops(options.fjsplib), []
    print_row("Shop", "FJSPLib", "This run", "Kept")
    print_row("---", *["---:"] * 3)
    KEPT.mkdir(exist_ok=True)
    for name, best_known in known.items():
        shop, path, found = shop_named(name, options.fjsplib), KEPT / f"{name}.csv", None
        kept = read_schedule(path, shop).makespan if path.exists() else best_known
        if options.seconds and name in (options.names or known):
            limits = {"time_limit": options.seconds, "threads": options.threads}
            found = solve(shop, seed=options.seed, **limits).schedule
            if found.makespan < kept:
                keep(found, path)
                kept = found.makespan
        if kept < best_known:
            table.append((name, best_known, kept))
        if found or kept < best_known:
            print_row(
                name, best_known, found.makespan if found else "", kept if path.exists() else ""
            )
    with (KEPT / "index.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([("shop", "fjsplib", "makespan"), *table])
