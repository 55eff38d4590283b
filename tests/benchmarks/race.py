"""Each contestant in turn, in a process of its own, with the same cores and wall time."""

import argparse
import json
import multiprocessing
import os
import resource
import time
from pathlib import Path
from statistics import fmean

import solver
from solver.model.figures import gap
from tests.benchmarks.sets import SETS, WHOLE_SETS, budget_of, load, load_whole, members

CONTESTANTS = {
    "tabu": "Tabu HGA",
    "tabu-1s": "Tabu HGA, 1 s",
    "tabu-5s": "Tabu HGA, 5 s",
    "tabu-auto": "Tabu HGA, automatic",
    "classic": "Classic HGA",
    "mwkr": "MWKR rule",
    "edd": "Due date rule",
    "cp-sat": "CP-SAT",
    "pyjobshop": "PyJobShop",
}


def seconds_of(contestant, set_name):
    return {"tabu-1s": 1, "tabu-5s": 5}.get(contestant) or budget_of(set_name)


def contest(connection, contestant, set_name, name, options):
    if set_name in WHOLE_SETS:
        instance, objective, best_known = load_whole(name, options.shops)
    else:
        (instance, best_known), objective = load(name, set_name, options.jsplib), "makespan"
    seconds = seconds_of(contestant, set_name)
    if contestant == "pyjobshop":
        from tests.benchmarks import py_job_shop

        began = time.perf_counter()
        schedule, curve, proven = py_job_shop.solve(instance, objective, seconds, options.threads)
    elif contestant == "cp-sat":
        from tests.benchmarks import cp_sat

        began = time.perf_counter()
        schedule, curve, proven = cp_sat.solve(instance, seconds, options.threads)
    else:
        began = time.perf_counter()
        result = solver.solve(
            instance,
            engine=contestant.partition("-")[0],
            objective=objective,
            time_limit=None if contestant == "tabu-auto" else seconds,
            auto_time=contestant == "tabu-auto",
            threads=options.threads,
        )
        schedule, proven = result.schedule, result.optimal
        curve = [(point.seconds, point.best) for point in result.history]
    connection.send(
        {
            "value": schedule.value(objective) if schedule else None,  # a Schedule has been checked
            "best_known": best_known,
            "proven": proven,
            "seconds": time.perf_counter() - began,
            "curve": curve,
            "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        }
    )
    os._exit(0)


def run(*arguments):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=contest, args=(theirs, *arguments))
    process.start()
    theirs.close()
    record = ours.recv()
    process.join()
    return record


def gap_of(record):
    return gap(record["value"], record["best_known"])


def cell(record):
    if record["value"] is None:
        return "no schedule"
    proof = f", proven in {record['seconds']:.1f} s" if record["proven"] else ""
    return f"{record['value']:,} ({gap_of(record):.2f} %{proof})"


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |")


def report(results):
    print_row(
        "Set",
        "Budget",
        "Solver",
        "Mean gap",
        "Best known reached",
        "Proven",
        "Mean run",
        "Longest run",
        "Most memory",
    )
    print_row("---", "---:", "---", *["---:"] * 6)
    for set_name, by_contestant in results.items():
        for contestant, by_name in by_contestant.items():
            records = by_name.values()
            gaps = [gap_of(record) for record in records if record["value"]]
            mean = f"{fmean(gaps):.3f} %" if gaps else "no schedule"
            print_row(
                set_name,
                f"{seconds_of(contestant, set_name)} s",
                CONTESTANTS[contestant].partition(",")[0],
                mean + f" on {len(gaps)}" * (0 < len(gaps) < len(records)),
                f"{sum(each <= 0 for each in gaps)} of {len(records)}",
                sum(record["proven"] for record in records),
                f"{fmean(record['seconds'] for record in records):.1f} s",
                f"{max(record['seconds'] for record in records):.2f} s",
                f"{max(record['megabytes'] for record in records):,.0f} MB",
            )
    for set_name, by_contestant in results.items():
        print(f"\n{set_name}\n")
        print_row("Instance", "Best known", *(CONTESTANTS[each] for each in by_contestant))
        print_row("---", *["---:"] * (len(by_contestant) + 1))
        for name in next(iter(by_contestant.values())):
            records = [by_name[name] for by_name in by_contestant.values()]
            if set_name != "paper" or any(map(gap_of, records)):
                print_row(name, f"{records[0]['best_known']:,}", *map(cell, records))


def main(arguments):
    parser = argparse.ArgumentParser(prog="race", description=__doc__)
    parser.add_argument(
        "sets", nargs="*", help=f"of {', '.join(SETS | WHOLE_SETS)}; none only prints the tables"
    )
    parser.add_argument("--only", nargs="+", choices=CONTESTANTS, help="default: tabu and the peer")
    parser.add_argument("--jsplib", type=Path, help="a folder with bounds.csv and instances/")
    parser.add_argument("--shops", type=Path, help="a folder with shops.csv and shops/")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--results", type=Path, default=Path("build/race.json"), help="added to")
    parser.add_argument("--plot", type=Path, help="write gap against time on the hard set as a PNG")
    options = parser.parse_args(arguments)

    results = json.loads(options.results.read_text("utf-8")) if options.results.exists() else {}
    for set_name in options.sets:
        peer = "pyjobshop" if set_name in WHOLE_SETS else "cp-sat"
        for contestant in options.only or ["tabu", peer]:
            names = members(set_name, options.shops)
            records = {name: run(contestant, set_name, name, options) for name in names}
            results.setdefault(set_name, {})[contestant] = records
            options.results.parent.mkdir(exist_ok=True)
            options.results.write_text(json.dumps(results), "utf-8")
    report(results)
    if options.plot:
        from tests.benchmarks.plot import plot_gaps

        plot_gaps({CONTESTANTS[key]: value for key, value in results["hard"].items()}, options.plot)
