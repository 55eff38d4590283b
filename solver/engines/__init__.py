"""The searches. Each takes a `Search`, which holds the shop's arrays, the clock and the best."""

from solver.engines.algorithms import algorithms_in, engine_named
from solver.engines.baselines import engines_for
from solver.engines.settings import DEFAULT_TIME_LIMIT, ENGINE_TITLES, PARAMETERS, available_cores
from solver.engines.solve import rules_left_out
from solver.kernels.objective import Objective
