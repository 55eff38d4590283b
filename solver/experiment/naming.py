"""The parameters that decide what a setting does, and names that say how settings differ."""

from collections.abc import Sequence
from dataclasses import asdict

from solver.engines.algorithms import Algorithm
from solver.engines.settings import PARAMETERS, Settings

Parameters = dict[str, object]
AUTO = "auto"


def parameters_of(settings: Settings) -> Parameters:
    """Return what bears on a setting's runs. Settings with equal parameters make the same runs."""
    found: Parameters = {"engine": settings.engine}
    if isinstance(settings.engine, Algorithm):
        found["code"] = settings.engine.digest[:8] or None
    if settings.searches:
        generations = settings.generations
        is_open = generations is None and settings.engine == "classic"
        found |= {
            "auto_time": settings.is_automatic or None,
            "time_limit": settings.seconds_allowed,
            "max_generations": AUTO if is_open else generations,
        }
        if settings.engine == "classic":
            found |= {k: AUTO if v is None else v for k, v in asdict(settings.classic).items()}
        found |= {"target": settings.target, "threads": settings.threads or 1}
        found |= {"first_seed": settings.seed}
    found |= {"margin": settings.margin or None, "objective": settings.objective}
    return {key: value for key, value in found.items() if value is not None}


def phrase(key: str, value: object) -> str:
    """Word a parameter with its value: “population 20”, “local search off”."""
    if key == "auto_time":
        return "automatic time" if value else "fixed time"
    title = PARAMETERS[key].title.lower() if key in PARAMETERS else key.removeprefix("max_")
    title = title.replace("_", " ")
    if value is None:
        return f"no {title}" if key != "max_generations" else "no generation limit"
    if key == "local_iterations" and value == 0:
        value = "off"
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return f"{title} {text}" + {"time_limit": " s", "margin": " %"}.get(key, "")


def description_of(settings: Settings) -> str:
    """Word all of a setting's parameters."""
    phrases = [phrase(*each) for each in parameters_of(settings).items() if each[0] != "engine"]
    return ", ".join([settings.engine_title, *phrases])


def names_of(settings: Sequence[Settings], for_people: bool = True) -> list[str]:
    """Name settings for what differs: “population 20”, or “Tabu HGA, 10 s” among other engines.

    Files and the command line have the engine's short name instead: “tabu 10 s”.
    """
    every = [parameters_of(each) for each in settings]
    if len({each["engine"] for each in every}) == 1 and (keys := _differing(every)):
        return [", ".join(phrase(key, own.get(key)) for key in keys) for own in every]
    names = []
    for setting, own in zip(settings, every, strict=True):
        parts = [setting.engine_title if for_people else str(setting.engine)]
        keys = _differing([each for each in every if each["engine"] == own["engine"]])
        if not keys:  # it is the only one with its engine
            usual = parameters_of(Settings(engine=setting.engine))
            keys = [key for key in PARAMETERS if own.get(key) != usual.get(key)]
            parts += _limits(setting)
            is_shared = for_people and len({each.objective for each in settings}) == 1
            if setting.objective != Settings.objective and not is_shared:
                parts.append(
                    phrase("objective", setting.objective) if for_people else setting.objective
                )
        parts += [phrase(key, own.get(key)) for key in keys]
        names.append((", " if for_people else " ").join(parts))
    return names


def told_apart(names: Sequence[str]) -> list[str]:
    """Add its place in the list to each name that stands there twice."""
    unique = [
        f"{name} ({number})" if names.count(name) > 1 else name
        for number, name in enumerate(names, 1)
    ]
    return unique if len(set(unique)) == len(unique) else told_apart(unique)


def _differing(every: Sequence[Parameters]) -> list[str]:
    keys = dict.fromkeys(key for own in every for key in own)
    return [key for key in keys if len({own.get(key) for own in every}) > 1]


def _limits(settings: Settings) -> list[str]:
    if not settings.searches:
        return []
    parts = ["automatic"] * settings.is_automatic
    if settings.seconds_allowed:
        parts.append(f"{settings.seconds_allowed:g} s")
    if settings.generations is not None:
        parts.append(f"{settings.generations} generations")
    return parts
