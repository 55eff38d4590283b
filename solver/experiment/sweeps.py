"""Settings that differ in the values of a parameter."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from solver.engines.settings import PARAMETERS, Settings
from solver.experiment.naming import AUTO
from solver.model.errors import InputError, quoted

VARIABLE = (*PARAMETERS, "generations", "time_limit")
MOST_SETTINGS = 100


def vary(
    settings: Settings | Iterable[Settings], **values: Iterable[float | None]
) -> list[Settings]:
    """Give each setting each value of a parameter, as in `population=[20, 50]`.

    Several parameters make a grid. A setting whose engine lacks the parameter stays as it is.
    """
    grid = [settings] if isinstance(settings, Settings) else list(settings)
    for name, given in values.items():
        if name not in VARIABLE:
            raise InputError(f"{quoted(name)} can't be varied. Choose from {', '.join(VARIABLE)}.")
        if not any(has_parameter(each, name) for each in grid):
            owner = "the classic engine" if name in PARAMETERS else "a search"
            raise InputError(f"Only {owner} has “{name}”, and no setting here uses one.")
        if not (numbers := list(given)):
            raise InputError(f"Give at least one value for “{name}”.")
        grid = list(dict.fromkeys(_with(each, name, value) for each in grid for value in numbers))
        if len(grid) > MOST_SETTINGS:
            raise InputError(f"That makes more than {MOST_SETTINGS} settings. Give fewer values.")
    return grid


def has_parameter(settings: Settings, name: str) -> bool:
    return settings.engine == "classic" if name in PARAMETERS else settings.searches


def values_in(text: str, name: str) -> list[float | None]:
    """Read the values of a parameter from a list such as “20, 50, 100” or “off, auto”."""
    words: dict[str, float | None] = {}
    if name in ("local_iterations", "generations", "time_limit"):
        words = {"off": 0, AUTO: None} if name == "local_iterations" else {AUTO: None}
    values = []
    for word in text.lower().replace(",", " ").split():
        try:
            values.append(
                words[word] if word in words else int(word) if word.isdecimal() else float(word)
            )
        except ValueError:
            allowed = " or ".join(["a number", *words])
            raise InputError(
                f"A value of “{name}” must be {allowed}, not {quoted(word)}."
            ) from None
    return values


def _with(settings: Settings, name: str, value: Any) -> Settings:
    if not has_parameter(settings, name):
        return settings
    if isinstance(value, int) and name.startswith(("time", "crossover")) and value < 1e300:
        value = float(value)  # as everywhere else, or else a stored run would get another key
    if name in PARAMETERS:
        return replace(settings, classic=replace(settings.classic, **{name: value}))
    return replace(settings, **{name: value})
