"""Tells a benchmark's text from tables, and takes tables through the guess and the build."""

from solver.model.errors import FormatError, Message, Place
from solver.model.instance import Instance
from solver.reading.benchmarks.json_shops import read_json
from solver.reading.benchmarks.layouts import read_numeric
from solver.reading.benchmarks.number_rows import MAX_LINES
from solver.reading.building.balance import balance
from solver.reading.building.building import build
from solver.reading.guess.mappings import guess
from solver.reading.guess.review import of_exports, unsure_choices, unused_columns, unused_tables
from solver.reading.guess.tables.subjects import has_header, subjects_of
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.opening import Tables
from solver.reading.request import AnswerNeeded, Columns, Request
from solver.reading.sources import Source, likeliest_table
from solver.reading.tables.cells import Table, cell_text
from solver.reading.tables.records import is_json


def read_shops(
    source: Source, mapping: Mapping | None, given: Columns, request: Request
) -> list[Instance]:
    def read(tables: list[Table], name: str) -> list[Instance]:
        return _read_tables({each.name: each for each in tables}, mapping, given, name, request)

    if (text := source.text) is not None and (not text or text.isspace()):
        raise FormatError("The file is empty.")
    if mapping is None and text and is_json(text):
        return read_json(text, source.name, request.notices, read)
    if mapping is None and (top := _headerless(source, given)):
        # Without a header, only trying tells rows of numbers from a table.
        before = len(request.notices)
        try:
            if text:
                return read_numeric(text, source.name, request)
            others = {name: each for name, each in source.tables.items() if each is not top}
            request.notices += unused_tables(others, Mapping(), ())
            return _read_as_text(top, source.name, request)
        except FormatError as error:
            del request.notices[before:]
            if isinstance(error, AnswerNeeded) or not _may_be_table(
                top, type(error) is FormatError
            ):
                raise
    return read([*source.tables.values()], source.name)


def has_tables(source: Source) -> bool:
    """Tell whether a source holds tables that a mapping could speak of, and no benchmark's text."""
    try:
        if not source.text or is_json(source.text):
            return bool(source.tables)
        top = _headerless(source, {})
        is_table = top is None or _may_be_table(top, certain=True) or _is_narrow_table(top)
        return is_table and bool(source.tables)
    except FormatError:
        return False


def _is_narrow_table(table: Table) -> bool:
    """Whether it is two titled columns, such as the jobs and times of a single machine."""
    if table.delimiter == " " or len(table.rows) < 2 or {len(r.cells) for r in table.rows} != {2}:
        return False
    return all(any(map(str.isalpha, cell_text(cell))) for cell in table.rows[0].cells)


def _read_tables(
    tables: Tables, mapping: Mapping | None, given: Columns, name: str, request: Request
) -> list[Instance]:
    if not tables:
        raise FormatError("There is no table here.")
    if mapping is None:
        mapping, refusal = guess(tables, given, request)
        if refusal:
            raise refusal
        request.answers = {**mapping.answers, **request.answers}
    request.mapping, request.sheets = mapping, []
    at, shops = len(request.notices), build(tables, mapping, name, request)
    sheets, asked = request.sheets, [each.asked for each in request.ledgers]
    work = {each.name for shop in asked for own in (shop.jobs, shop.parts) for each in own}
    names = work | {each.name for shop in asked for each in (*shop.machines, *shop.people)}
    request.notices[at:at] = (
        *unsure_choices(mapping, sheets),
        *unused_tables(tables, mapping, names),
    )
    request.totals += balance(tables, sheets, work, request.notices)
    request.notices += of_exports(sheets)
    request.notices += unused_columns(sheets, is_meant=mapping.accepted is None)
    return shops


def _headerless(source: Source, given: Columns) -> Table | None:
    """The table, or the top of it, that may as well be a benchmark's rows of numbers."""
    if source.text is not None:
        top = likeliest_table(source.text)
        return None if (given and top.rows) or has_header(top) else top
    subjects = subjects_of([*source.tables.values()], given) if source.tables else None
    return subjects.routings[0] if subjects and subjects.may_be_numbers else None


def _read_as_text(sheet: Table, name: str, request: Request) -> list[Instance]:
    """Read rows of pairs, or lines of CSV, that were pasted into a sheet from a text file."""
    sheet.refuse_faults(sheet.rows)
    lines = [""] * min(sheet.rows[-1].number, MAX_LINES)
    for row in sheet.rows:
        cells = (cell_text(cell).replace("\n", " ") for cell in row.cells)
        lines[min(row.number, len(lines)) - 1] = ";".join(cells).lstrip(";")
    try:
        shops = read_shops(Source(name, text="\n".join(lines)), None, {}, request)
    except FormatError as error:
        place, *rest = error.message.parts
        if isinstance(place, Place) and place.row:  # a line of the text is a row of the sheet
            within = "" if place.column is None else f", column {place.column + 1}"
            words = f"{sheet.title}, {sheet.noun} {place.row}{within}"
            error.message = Message.of(place._replace(words=words, sheet=sheet.sheet), *rest)
            error.args = (str(error.message),)
        raise
    request.mapping = None  # it speaks of the text, and not of the sheet
    return shops


def _may_be_table(table: Table, certain: bool) -> bool:
    """Whether the rows are even enough to ask about their columns."""
    width = table.usual_width
    even = [row for row in table.rows if len(row.cells) == width]
    if width < 3 or len(even) < max(2, 0.6 * len(table.rows)):
        return False
    texts = [cell_text(cell) for row in even[1:] for cell in row.cells]
    has_names = sum(any(map(str.isalpha, text)) for text in texts) >= len(even) - 1
    if table.delimiter == " ":
        return not certain and width <= 6 and any(map(str.isdecimal, texts))
    return has_names or not certain
