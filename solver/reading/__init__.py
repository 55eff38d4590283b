"""Files become tables, a mapping says what those are, and the build makes shops of them."""

from solver.files.opening import is_file, is_folder, naming, open_to_read, read_bytes
from solver.files.windows import reachable
from solver.model.errors import listed
from solver.reading.benchmarks.json_shops import PROJECT_FORMAT
from solver.reading.building.standing import STANDING
from solver.reading.dialects import has_tables
from solver.reading.errors import as_mistake
from solver.reading.guess.headers import REQUIRED, header_score
from solver.reading.guess.jobs.routings import ROLES, ColumnsNeeded
from solver.reading.guess.proposals import propose
from solver.reading.guess.tables.kinds import why_unused
from solver.reading.mapping.file import mapping_text, parse_mapping
from solver.reading.mapping.model import Listing, Mapping, Use
from solver.reading.mapping.roles import KINDS, LAYOUTS, units_for
from solver.reading.mapping.totals import Totals
from solver.reading.mapping.views import ColumnView, TableView, carried_over, headers_of, view_of
from solver.reading.progress_files import (
    ProgressReading,
    is_progress_file,
    is_progress_text,
    load_progress,
    load_progress_text,
)
from solver.reading.request import AnswerNeeded, Answers, Choice, Columns, Question, answers_taken
from solver.reading.schedules import load_schedule
from solver.reading.sources import (
    Source,
    files_in,
    is_exported_schedule,
    likeliest_table,
    open_source,
    text_source,
)
from solver.reading.stages import (
    ANSWERED_BY_ROLES,
    Reading,
    guess_mapping,
    load,
    load_mapping,
    load_sheets,
    load_text,
    mapping_beside,
    read_source,
)
from solver.reading.tables.cells import guard_formula, letter, unguard_formula
from solver.reading.tables.decoding import CODE_PAGES, WrongEncoding
from solver.reading.values.dates import parse_date, time_of_day
from solver.reading.values.routes import read_route
from solver.reading.values.times import TimeReader
from solver.reading.values.weekdays import read_days
from solver.reading.words import INFO, unit_of
