"""Why a file can't be read or written."""

from collections.abc import Sequence

from solver.model.errors import InputError
from solver.model.instance import MAX_OPERATIONS


class FormatError(InputError):
    """The message names the line or cell, the cause, and what to do."""


def too_many_operations(place: str) -> FormatError:
    return FormatError(
        f"{place}: the file goes past the limit of {MAX_OPERATIONS:,} operations. "
        "Split it into smaller shops."
    )


def flexible_shop(place: str, choices: int) -> FormatError:
    return FormatError(
        f"{place}: this is a flexible job shop, in which an operation may run on any of {choices} "
        "machines. Only shops with one machine for each operation can be scheduled."
    )


def quoted(value: object) -> str:
    """A piece of the user's file, short enough for a one-line message."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in " ".join(str(value)[:200].split()))
    return f"“{text}”" if len(text) <= 40 else f"“{text[:39]}…”"


def listed(items: Sequence[str], most: int = 6) -> str:
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more


class UnknownLayout(FormatError):
    """The text isn't rows of numbers in a known layout; it may still be a table."""


def were_left_out(first_place: str, first_words: str, other_lines: Sequence[int]) -> str:
    notice = f"{first_place} was left out: {quoted(first_words)}."
    verb = "were" if len(other_lines) > 1 else "was"
    return f"{notice} So {verb} {listed([*map(str, other_lines)])}." if other_lines else notice
