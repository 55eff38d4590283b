"""What `hga info` and `hga solve` say of the orders that are on hold or short, and of shortages."""

from collections import defaultdict
from typing import Any

from solver.ledger.ledger import Ledger
from solver.model.errors import listed
from solver.reading.building.standing import held_orders, short_words


def standing_facts(ledger: Ledger) -> dict[str, list[dict[str, Any]]]:
    """Return what --json says. An order stands once for all its lots and components."""
    lacking = defaultdict[tuple[str, str], float](int)
    for job, part, missing in ledger.material.shortages:
        lacking[ledger.order_of(job), part] += missing
    return {
        "on_hold": [{"order": name, "reason": why} for name, why in held_orders(ledger).items()],
        "short": [{"order": name, "pieces": pieces} for name, pieces in ledger.shortfalls.items()],
        "shortages": [{"order": o, "part": p, "missing": n} for (o, p), n in lacking.items()],
    }


def standing_lines(ledger: Ledger) -> list[str]:
    named = {
        "On hold": [f"{name} ({why})" for name, why in held_orders(ledger).items()],
        "Short after scrap": [
            f"{name} ({short_words(ledger, name)})" for name in ledger.shortfalls
        ],
    }
    return [f"{title}: {listed(names, 20)}" for title, names in named.items() if names]
