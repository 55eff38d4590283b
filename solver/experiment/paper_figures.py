"""The figures of Tables I and II of Cai, Wang and Hu, for comparison only."""

import csv
from functools import cache

from solver.resource_files import RESOURCES

PAPER_COLUMNS = {"best": "Paper best", "mean": "Paper mean", "seconds": "Paper time (s)"}
OTHER_METHODS = ("HGA-param", "LSGA", "GRASP", "GP+PR", "TSAB", "Beam Search", "RCS", "SBII")


@cache
def published() -> dict[str, dict[str, float]]:
    """For each instance, the figures that the paper has of `PAPER_COLUMNS` and `OTHER_METHODS`."""
    with (RESOURCES / "published.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    return {
        row.pop("instance"): {
            key: int(text) if text.isdecimal() else float(text) for key, text in row.items() if text
        }
        for row in rows
    }
