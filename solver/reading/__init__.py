"""Files in and out. Formats are told by content; what is ambiguous is refused, never guessed."""

from solver.reading.benchmarks.json_shops import PROJECT_FORMAT
from solver.reading.code_pages import CODE_PAGES
from solver.reading.decoding import WrongEncoding
from solver.reading.delimited import likeliest_table
from solver.reading.files import naming, read_bytes
from solver.reading.schedules import is_exported_schedule
from solver.reading.stages import Reading, load, load_text
from solver.reading.tables.cells import guard_formula, letter, unguard_formula
from solver.reading.tables.columns import REQUIRED, Columns, ColumnsNeeded, header_score
from solver.reading.times import TimeReader

__all__ = [
    "CODE_PAGES",
    "PROJECT_FORMAT",
    "REQUIRED",
    "Columns",
    "ColumnsNeeded",
    "Reading",
    "TimeReader",
    "WrongEncoding",
    "guard_formula",
    "header_score",
    "is_exported_schedule",
    "letter",
    "likeliest_table",
    "load",
    "load_text",
    "naming",
    "read_bytes",
    "unguard_formula",
]
