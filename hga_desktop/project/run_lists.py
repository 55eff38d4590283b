"""Which runs a list shows, what it notes of them, and which of them can be compared."""

from hga_desktop.project.contents import OpenInstance, Run

COMPARING_TIP = "Select several runs, with Ctrl or Shift, to compare their curves."


def listed_runs(shop: OpenInstance) -> list[Run]:
    """Oldest first. The kept queues come last, until a run takes their place."""
    kept = shop.data.kept
    return [*shop.runs, kept] if kept and shop.latest is kept else shop.runs


def notes_on(shop: OpenInstance, run: Run) -> list[str]:
    return ["edited"] * run.is_edited + ["outdated"] * (not shop.is_current(run))


def rivals_of(shop: OpenInstance, run: Run) -> list[Run]:
    """The runs with a curve, for the same data and goal as this one."""
    return [
        other
        for other in shop.runs
        if other.history and other.objective == run.objective
        if other.instance is run.instance or other.instance.is_same_shop(run.instance)
    ]
