"""Which jobs gain and which lose from one schedule to another, even of a changed shop."""

from collections.abc import Callable
from dataclasses import dataclass

from solver.model.figures import job_times
from solver.model.schedule import Schedule
from solver.model.times import SECONDS_IN, Time, rounded
from solver.reading.errors import listed


@dataclass(frozen=True, kw_only=True)
class Change:
    """One job of the second schedule, in that one's times. The first's are None for a new job."""

    job: str
    completion: Time
    tardiness: Time
    completion_before: Time | None
    tardiness_before: Time | None

    @property
    def gain(self) -> Time | None:
        """How much sooner it is complete."""
        return (
            None
            if self.completion_before is None
            else rounded(self.completion_before - self.completion)
        )

    @property
    def became_late(self) -> bool:
        return self.tardiness > 0 and self.tardiness_before == 0

    @property
    def became_on_time(self) -> bool:
        return self.tardiness == 0 and bool(self.tardiness_before)


def compare(before: Schedule, after: Schedule) -> list[Change]:
    old, new = before.instance, after.instance
    factor = SECONDS_IN[old.unit] / SECONDS_IN[new.unit] if old.unit and new.unit else 1
    offset = new.time_of(old.start) if old.start and new.start else 0
    were = job_times(before)
    completions = {each.name: rounded(each.completion * factor + offset) for each in were}
    tardinesses = {each.name: rounded(each.tardiness * factor) for each in were}
    return [
        Change(
            job=each.name,
            completion=each.completion,
            tardiness=each.tardiness,
            completion_before=completions.get(each.name),
            tardiness_before=tardinesses.get(each.name),
        )
        for each in job_times(after)
    ]


def verdict(
    before: Schedule, after: Schedule, show_moment: Callable[[Time], str] | None = None
) -> list[str]:
    """In sentences: when new jobs are done, and which others are no longer or newly late."""
    shop, changes = after.instance, compare(before, after)
    show_moment = show_moment or shop.show_moment
    dues = {job.name: job.due for job in shop.jobs}
    sentences = [
        f"{each.job} will be done {'at ' * (shop.start is None)}{show_moment(each.completion)}"
        + (
            "."
            if dues[each.job] is None
            else ", which is late."
            if each.tardiness
            else ", on time."
        )
        for each in [each for each in changes if each.gain is None][:5]
    ]
    if not shop.has_due_dates:
        return sentences
    late = [each.job for each in changes if each.became_late]
    sentences.append(
        f"Made late: {listed(late)}." if late else "No order that was on time is late now."
    )
    if saved := [each.job for each in changes if each.became_on_time]:
        sentences.append(f"No longer late: {listed(saved)}.")
    return sentences
