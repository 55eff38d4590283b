"""Gives each baseline the shop in the form that it is defined on."""

from solver.engines.baselines.bottleneck import ShiftingBottleneck
from solver.engines.baselines.flow import johnson, neh
from solver.engines.encoding import Encoding
from solver.engines.rules import by_rule, whole_jobs
from solver.engines.search import Search
from solver.kernels.ints import Ints
from solver.kernels.objective import Objective
from solver.model.schedules.problems import open_options, problem_of

SEQUENCERS = ("johnson", "neh", "sb")  # which decide the queues, and may leave a machine idle


def run(encoding: Encoding, search: Search) -> None:
    name, shop = str(search.settings.engine), encoding.instance
    if name in ("johnson", "neh"):
        # A plain problem lacks the operations without work, and these need the whole matrix.
        problem = problem_of(shop, open_options(shop)) if encoding.plain else encoding.problem
        jobs = johnson(problem) if name == "johnson" else neh(problem, search.is_stopped)
        sequence = encoding.numbered(whole_jobs(problem.size, jobs))
    else:
        sequence = _by_operations(encoding, name, search)
    search.count()
    appraiser = encoding.appraiser
    search.offer(*(appraiser.timed if name in SEQUENCERS else appraiser.tightened)(sequence))


def _by_operations(encoding: Encoding, name: str, search: Search) -> Ints:
    own = encoding
    # Only some objectives keep the operations without work, and those must not sway a choice.
    if encoding.instance.has_plain_timing and not encoding.problem.work.all():
        own = Encoding(encoding.instance)
    problem = own.as_asked
    if problem.size == 0:
        sequence = problem.job
    elif name == "sb":
        by_lateness = search.settings.aim is Objective.MAX_LATENESS
        sequence = ShiftingBottleneck(problem, by_lateness, search.is_stopped).sequence()
    else:
        sequence = by_rule(problem, name, search.is_stopped)
    return sequence if own is encoding else encoding.sequence_of(own.schedule_of(sequence))
