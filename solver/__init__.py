"""Job shop scheduling by hybrid genetic algorithms.

`solve(read("shop.txt"), time_limit=10).schedule.makespan`
"""

from solver import catalog
from solver.engines.algorithms import Algorithm, load_algorithm
from solver.engines.own import AlgorithmError, Report
from solver.engines.result import Progress, Result
from solver.engines.settings import ClassicParameters, Settings
from solver.engines.solve import lower_bound, solve, solve_by_rules
from solver.experiment.comparisons import Comparison, compare
from solver.experiment.curves import Curve, mean_curves
from solver.experiment.exports import write_curves, write_runs, write_table, write_tests
from solver.experiment.plan import Experiment, Trial
from solver.experiment.running import run_experiment
from solver.experiment.summary import Summary, summarise
from solver.experiment.sweeps import vary
from solver.experiment.wording import findings
from solver.lab.chromosomes import Decoder, chromosome_of, decode, random_chromosome
from solver.lab.exercise import Exercise
from solver.lab.trace import Trace
from solver.ledger.instances import launched
from solver.model.components import with_components
from solver.model.errors import Doubt, InputError, InvalidSchedule, Notice
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule, ScheduledOperation
from solver.model.schedules.stints import Stint
from solver.model.shop.jobs import Component, Job, Need, Part
from solver.model.shop.machines import Machine
from solver.model.shop.operations import Alternative, Operation
from solver.model.shop.people import Person, Tool
from solver.model.shop.pins import Pin
from solver.model.shop.progress import StepProgress
from solver.model.shop.resources import Shift
from solver.model.shop.stock import Stock
from solver.planning.progress.events import Absence, Arrival, Breakdown, Cancellation, Overrun
from solver.planning.replanning import Replan, replan
from solver.reading.earlier_plans import read_plan
from solver.reading.schedules import read_schedule
from solver.reading.stages import read, read_all
from solver.resource_files import RESOURCES as RESOURCES  # for the window; not public
from solver.version import VERSION
from solver.writing.instances.saving import write_instance
from solver.writing.schedules import write_schedule, write_stints

__version__ = VERSION

__all__ = [
    "Absence",
    "Algorithm",
    "AlgorithmError",
    "Alternative",
    "Arrival",
    "Breakdown",
    "Cancellation",
    "ClassicParameters",
    "Comparison",
    "Component",
    "Curve",
    "Decoder",
    "Doubt",
    "Exercise",
    "Experiment",
    "InputError",
    "Instance",
    "InvalidSchedule",
    "Job",
    "Machine",
    "Need",
    "Notice",
    "Operation",
    "Overrun",
    "Part",
    "Person",
    "Pin",
    "Progress",
    "Replan",
    "Report",
    "Result",
    "Schedule",
    "ScheduledOperation",
    "Settings",
    "Shift",
    "StepProgress",
    "Stint",
    "Stock",
    "Summary",
    "Tool",
    "Trace",
    "Trial",
    "catalog",
    "chromosome_of",
    "compare",
    "decode",
    "findings",
    "launched",
    "load_algorithm",
    "lower_bound",
    "mean_curves",
    "random_chromosome",
    "read",
    "read_all",
    "read_plan",
    "read_schedule",
    "replan",
    "run_experiment",
    "solve",
    "solve_by_rules",
    "summarise",
    "vary",
    "with_components",
    "write_curves",
    "write_instance",
    "write_runs",
    "write_schedule",
    "write_stints",
    "write_table",
    "write_tests",
]
