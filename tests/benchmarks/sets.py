"""The sets of instances, and where they come from."""

import csv
import random

from solver import Instance, Job, Operation, catalog, read
from solver.experiment.paper_figures import published
from solver.reading import load as load_file

SETS = {
    "paper": (10, list(published())),
    "hard": (
        30,
        [
            "ta21",
            "ta31",
            "ta41",
            "ta51",
            "ta71",
            "dmu06",
            "dmu16",
            "dmu41",
            "dmu56",
            "dmu76",
            "swv11",
            "yn1",
        ],
    ),
    # A sibling of each hard instance. None was used in tuning, and all are renumbered.
    "unseen": (
        30,
        [
            "ta24",
            "ta34",
            "ta44",
            "ta54",
            "ta74",
            "dmu09",
            "dmu19",
            "dmu44",
            "dmu59",
            "dmu79",
            "swv14",
            "yn4",
        ],
    ),
    "large": (
        30,
        ["bel00", "bel05", "dct-short-100-10000-1", "dct-long-100-10000-1", "tai_100_100_1"],
    ),
    "huge": (60, ["dct-short-1000-100000-1"]),
}
# The budgets of the whole shops' sets. Their members are listed in a folder's shops.csv.
WHOLE_SETS = {
    "flexible": 30,
    "changeovers": 10,
    "tardiness": 30,
    "planner": 30,
    "assemblies": 30,
    "gears": 30,
    "operators": 30,
    "crews": 30,
    "birgin-odd": 10,
    "birgin-even": 10,
    "permutation": 10,
    "open": 10,
    "wt40": 2,
    "wt100": 2,
}
# These are listed in textbook.csv instead, each with its objective and its kind of shop.
TEXTBOOK = {
    "permutation": ("makespan", "permutation"),
    "open": ("makespan", "open"),
    "wt40": ("tardiness", None),
    "wt100": ("tardiness", None),
}


def budget_of(set_name):
    return WHOLE_SETS.get(set_name) or SETS[set_name][0]


def members(set_name, folder):
    if set_name in SETS:
        return SETS[set_name][1]
    return [name for name, row in whole_shops(folder).items() if row["set"] == set_name]


def whole_shops(folder):
    if folder is None:
        raise SystemExit(
            "The sets of whole shops need --shops, a folder with shops.csv and shops/."
        )
    with (folder / "shops.csv").open(encoding="utf-8") as file:
        shops = {row["file"].rpartition(".")[0]: row for row in csv.DictReader(file)}
    if (textbook := folder / "textbook.csv").exists():
        for row in csv.DictReader(textbook.read_text("utf-8").splitlines()):
            stem = row["file"].rpartition(".")[0]
            shops[f"{stem} {row['instance']}".strip()] = row | {
                "set": stem if row["instance"] else row["set"]
            }
    return shops


def load_whole(name, folder):
    """The shop, its objective and its reference value."""
    row = whole_shops(folder)[name]
    if row["set"] in TEXTBOOK:
        objective, kind = TEXTBOOK[row["set"]]
        path, answers = folder / "textbook" / row["file"], {"kind": kind} if kind else {}
        return (
            read(path, row["instance"] or None, answers=answers),
            objective,
            int(row["reference"]),
        )
    return (
        load_file(folder / "shops" / row["file"]).instances[0],
        row["objective"],
        int(row["reference"]),
    )


def load(name, set_name, folder):
    """The instance and its best-known makespan: from JSPLib's folder, or else the catalogue."""
    if folder:
        with (folder / "bounds.csv").open(encoding="utf-8") as file:
            known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
        if name in known:
            path = next(p for p in (folder / "instances").iterdir() if name in (p.name, p.stem))
            return read(path), known[name]
    instance = catalog.instance(name)
    best_known = catalog.recognise(instance).best_known
    return renumbered(instance) if set_name == "unseen" else instance, best_known


def renumbered(instance):
    shuffled = random.Random(1).sample
    names = [machine.name for machine in instance.machines]
    new = dict(zip(names, shuffled(names, len(names)), strict=True))
    jobs = shuffled(instance.jobs, len(instance.jobs))
    return Instance(
        [Job([Operation(new[o.machine], o.duration) for o in j.operations]) for j in jobs]
    )
