"""A Progress sheet that comes apart from its shop, as a file or as pasted cells."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from solver.files.opening import FilePath, naming, read_bytes
from solver.ledger.ledger import Ledger
from solver.model.errors import FormatError, InputError, Message, Notices
from solver.reading.building.balance import balance
from solver.reading.building.clock import Clock, TimeColumns
from solver.reading.building.dates import join_times_of_day
from solver.reading.building.jobs.progress import ProgressSheet, told_by
from solver.reading.building.plan import Plan
from solver.reading.building.standing import point_out_standing, with_stock_as_stated
from solver.reading.guess.draft import Draft
from solver.reading.guess.headers import REQUIRED, header_score, order_sense
from solver.reading.guess.jobs.orders import take_progress
from solver.reading.guess.jobs.routings import PROGRESS_ROLES
from solver.reading.guess.review import unsure_choices, unused_columns
from solver.reading.guess.tables.kinds import holds_progress, titled
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.opening import open_sheet
from solver.reading.request import Answers, Question, Request
from solver.reading.sources import likeliest_table
from solver.reading.tables.cells import Table
from solver.reading.tables.content import Content, unpack
from solver.reading.tables.decoding import Text, tidy
from solver.reading.tables.delimited import split_text

LARGEST_GLANCE = 2**20  # bytes


class ProgressReading(NamedTuple):
    ledger: Ledger
    notices: Sequence[Message]
    questions: Sequence[Question]


def load_progress(
    path: FilePath,
    ledger: Ledger,
    beginning: Ledger | None = None,
    *,
    answers: Answers | None = None,
    is_stock_counted: bool = False,
) -> ProgressReading:
    """A row that is left blank puts its step back to how it stood at the `beginning`.

    Steps that begin use up stock, unless it is counted after all progress, as a file's own is.
    """
    request = Request(ledger.asked.start, answers or {})
    with naming(path):
        content = unpack(read_bytes(Path(path)), request.notices)
        return _told(content, ledger, beginning, request, is_stock_counted)


def load_progress_text(
    text: str, ledger: Ledger, beginning: Ledger | None = None, *, answers: Answers | None = None
) -> ProgressReading:
    return _told(Text(tidy(text)), ledger, beginning, Request(ledger.asked.start, answers or {}))


def is_progress_text(text: str) -> bool:
    """Whether pasted cells begin with the header of a Progress sheet."""
    with suppress(InputError):
        return bool(_progress_among(_tables(Text(tidy(text)))))
    return False


def is_progress_file(path: Path) -> bool:
    """Tell whether a small file holds progress, and no shop."""
    with suppress(InputError):
        tables = _tables(unpack(read_bytes(path, LARGEST_GLANCE), Notices()))
        is_shop = any(header_score(each) == len(REQUIRED) for each in tables)
        return not is_shop and any(map(_is_surely_progress, _progress_among(tables)))
    return False


def _is_surely_progress(table: Table) -> bool:
    """A routing whose columns have unknown names may have a status too."""
    sheet = Draft.under_header(table, order_sense)
    return titled(table) == "progress" or bool(sheet.candidates(*PROGRESS_ROLES))


def _tables(content: Content) -> list[Table]:
    if not isinstance(content, Text):
        return list(content)
    if not content.text.strip():
        return []
    # The usual guess goes by a routing's columns, and would take the spaces in “Done quantity”.
    text, likeliest = content.text, likeliest_table(content.text).delimiter
    for delimiter in dict.fromkeys([(likeliest or "").strip(" ") or ",", *"\t;,|"]):
        with suppress(FormatError):
            if _progress_among([table := split_text(text, delimiter)]):
                return [table]
    return [split_text(text, likeliest or ",")]


def _progress_among(tables: list[Table]) -> list[Table]:
    found = [table for table in tables if table.rows and holds_progress(table, True)]
    return [table for table in found if titled(table) == "progress"] or found[:1]


def _told(
    content: Content,
    ledger: Ledger,
    beginning: Ledger | None,
    request: Request,
    is_stock_counted: bool = False,
) -> ProgressReading:
    if not (tables := _progress_among(_tables(content))):
        raise FormatError(
            "This is not a Progress sheet. It needs a column Order, and one of Done, "
            "Done quantity, Scrap quantity, On machine, Time left and Back on."
        )
    times = TimeColumns()
    sheets = []
    for table in tables:
        draft = Draft.under_header(table, order_sense)
        take_progress(draft, [each.name for each in ledger.asked.people])
        request.notices += draft.notices
        sheet = open_sheet({table.name: table}, Mapping(), draft.listed_as("progress"))
        join_times_of_day(sheet)
        sheets.append(ProgressSheet(sheet, times, request.notices))
    clock = Clock(times, Plan(unit=ledger.asked.unit), request)
    if clock.start and not ledger.asked.start:
        raise FormatError("This shop has no dates, so Back on must be a number in its own unit.")
    told = told_by(sheets, ledger, clock, request.notices, beginning)
    if is_stock_counted:
        told = with_stock_as_stated(told, request.notices)
    point_out_standing(told, request.notices)
    read = [each.sheet for each in sheets]
    request.notices += unsure_choices(Mapping(tuple(each.listing for each in read)), read)
    request.notices += unused_columns(read)
    balance({each.name: each for each in tables}, read, (), request.notices)
    return ProgressReading(told, list(dict.fromkeys(request.notices)), request.questions)
