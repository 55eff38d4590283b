"""Benchmarks. Run them with `python3 packaging/bootstrap.py benchmark NAME` on an idle machine."""

import argparse
import importlib
import sys

NAMES = {
    "race": "our engines beside CP-SAT or PyJobShop on sets of instances",
    "records": "the open shops of FJSPLib, beside its best known makespans",
    "lots": "a shop with transfer quantities and with loads, and the sharing of stock",
    "speed": "moves a second, the classic engine's run times, and reading",
    "window": "frame times, stalls, Stop and memory in the real window",
    "mornings": "the size of a project after 60 mornings, and a key on the Progress page",
    "bundle": "size, start and solving speed of the bundle beside the checkout",
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "name", choices=NAMES, help="; ".join(f"{k}: {v}" for k, v in NAMES.items())
    )
    name = parser.parse_args(sys.argv[1:2]).name
    importlib.import_module(f"tests.benchmarks.{name}").main(sys.argv[2:])
