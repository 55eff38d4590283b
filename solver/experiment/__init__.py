"""Many seeded runs over many instances, with their tables, tests and curves."""

from solver.experiment.curves import AXES, left_out_of_curves
from solver.experiment.exports import write_curves, write_runs, write_table, write_tests
from solver.experiment.markup import Table, show
from solver.experiment.naming import description_of, names_of
from solver.experiment.paper_figures import published
from solver.experiment.plan import (
    PAPER_RUNS,
    PAPER_SETTINGS,
    distinct_places,
    distinct_shops,
    plan_key,
)
from solver.experiment.running import stored_trials
from solver.experiment.summary import gaps_by_setting, progress_text, totals
from solver.experiment.sweeps import has_parameter, values_in
from solver.experiment.tables import settings_in_words, side_by_side, summary_table, tests_table
