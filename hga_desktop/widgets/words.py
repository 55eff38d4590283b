"""A student speaks of jobs and operations, and a planner of orders and steps."""

import re

from solver import Instance

_PLANNERS = {
    "A Job": "An Order",
    "a job": "an order",
    "an operation": "a step",
    "Job": "Order",
    "job": "order",
    "Operation": "Step",
    "operation": "step",
}


def worded(shop: Instance | None, text: str) -> str:
    """Put a text of ours into a planner's words, if the shop has dates. Give it no user's text."""
    if shop is None or shop.start is None:
        return text
    return re.sub("|".join(_PLANNERS), lambda found: _PLANNERS[found[0]], text)
