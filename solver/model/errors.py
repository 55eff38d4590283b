"""The errors and warnings about input that the solver can't take as it is."""

from collections.abc import Sequence


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and is fit to show to a user."""


class InvalidSchedule(InputError):
    """A schedule breaks a rule of its shop."""


class OutOfHours(InvalidSchedule):
    """A schedule needs a machine after the last moment at which it is ever open."""


class Notice(UserWarning):
    """Input was taken, but something in it was rounded or left out."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 6) -> str:
    """Join the first few items for a message, and count the rest: “A, B and 3 more”."""
    more = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + more
