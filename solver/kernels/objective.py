"""What a search lowers. The formulas, `job_cost` and `combined`, are in the `.pxd` beside this.

To the kernels, an objective is either the makespan, or has a cost for each job: its weight times
how late it is, or times a flat `fine` if it is late at all. Those are added up, or the largest is
taken. Completion times are the tardiness of jobs that are due at 0, and a lateness that may be
negative is a tardiness after due dates have been moved. The makespan breaks ties in any case.
"""

from enum import StrEnum


class Objective(StrEnum):
    """Each value is the name that the API, the command line and saved files use."""

    MAKESPAN = "makespan"
    TARDINESS = "tardiness"
    COMPLETION = "completion"
    MAX_LATENESS = "max-lateness"
    LATE_JOBS = "late-jobs"

    __repr__ = str.__repr__  # programs that print settings see the plain name

    @property
    def counts_jobs(self) -> bool:
        """Whether each job's completion has a cost of its own."""
        return self is not Objective.MAKESPAN

    @property
    def needs_due_dates(self) -> bool:
        return self not in (Objective.MAKESPAN, Objective.COMPLETION)

    @property
    def spares_the_punctual(self) -> bool:
        """Whether a job that is on time costs nothing, so that many schedules tie."""
        return self in (Objective.TARDINESS, Objective.LATE_JOBS)

    @property
    def takes_largest(self) -> bool:
        return self is Objective.MAX_LATENESS

    @property
    def noun(self) -> str:
        """What a textbook calls it."""
        return _NOUNS[self]


_NOUNS = {
    Objective.MAKESPAN: "makespan",
    Objective.TARDINESS: "weighted tardiness",
    Objective.COMPLETION: "weighted completion time",
    Objective.MAX_LATENESS: "maximum lateness",
    Objective.LATE_JOBS: "weighted late jobs",
}
