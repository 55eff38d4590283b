"""Takes a source through each stage once: its tables, a mapping, and the shops that they give."""

import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from solver.files.opening import FilePath, is_file, naming, read_bytes
from solver.ledger.instances import ledger_of
from solver.ledger.ledger import Ledger
from solver.model.errors import (
    Doubt,
    DoubtKind,
    InputError,
    Message,
    MessageKind,
    Notice,
    Notices,
    listed,
    quoted,
)
from solver.model.instance import Instance
from solver.reading.building.standing import STANDING
from solver.reading.dialects import read_shops
from solver.reading.guess.mappings import guess
from solver.reading.mapping.file import parse_mapping
from solver.reading.mapping.model import Mapping
from solver.reading.mapping.totals import Totals
from solver.reading.progress_files import load_progress
from solver.reading.request import Answers, Columns, Question, Request, answers_taken
from solver.reading.sources import Location, Source, open_source, paths_in, text_source
from solver.reading.tables.budget import collector_paused
from solver.reading.tables.cells import Table, make_row, text_cell
from solver.reading.tables.decoding import decode, tidy
from solver.reading.values.dates import given_start
from solver.reading.values.lookalikes import point_out_lookalikes

LARGEST_MAPPING = 2**20  # bytes
ANSWERED_BY_ROLES = ("times", "capacity")  # the questions that a mapping has settled
_DIGITS = re.compile("[0-9]+")
Start = datetime | str | None
TypedSheet = tuple[str, Sequence[str], Iterable[Sequence[str]]]  # a title, a header and rows


@dataclass(frozen=True)
class Reading:
    instances: list[Instance]
    notices: Sequence[Message]  # what was rounded, assumed or left out; some are doubts
    guessed_encoding: str | None = None
    questions: Sequence[Question] = ()  # what could go either way; each has a notice too
    ledgers: Sequence[Ledger] = ()
    mapping: Mapping | None = None  # given or guessed, if the source was read as tables
    totals: Sequence[Totals] = ()  # what became of the rows of each table in use

    @property
    def doubts(self) -> list[Message]:
        return [each for each in self.notices if each.doubt]

    def accepted(self) -> Mapping:
        """Return the mapping that reads the same tables in the same way, without these doubts."""
        mapping = self.mapping or Mapping()
        # Once its choices are written down, the guess's own doubts have no need of a key.
        tables = tuple(replace(each, reasons={}, assumed={}) for each in mapping.tables)
        doubts = (d for d in self.doubts if d.subject and d.doubt is not DoubtKind.QUESTION)
        keys = dict.fromkeys([*(mapping.accepted or ()), *(each.key for each in doubts)])
        return Mapping(tables, _lasting(mapping.answers | answers_taken(self.questions)), (*keys,))

    def before_progress(self) -> "Reading":
        """Leave out the notices that a Progress sheet, which is yet to be read, would outdate."""
        return replace(self, notices=[each for each in self.notices if each.subject != STANDING])

    def ledger(self, instance: Instance) -> Ledger:
        """One of the instances with its whole routes, and what the file says has happened."""
        known = (each for each in self.ledgers if each.all_left is instance)
        return next(known, None) or ledger_of(instance)

    def pick(self, name: str | None) -> Instance:
        """The instance of this name, or the only one."""
        matches = [
            instance
            for instance in self.instances
            if name is None or instance.name.casefold() == name.casefold()
        ]
        if not matches and name and name.isdecimal() and len(name) < 9:
            matches = self.instances[int(name) - 1 :][:1] if int(name) else []
        if len(matches) == 1:
            return matches[0]
        names = ", ".join(instance.name for instance in self.instances[:6])
        names += ", …" if len(self.instances) > 6 else ""
        if name is not None and not matches:
            raise InputError(f"The file holds no instance “{name}”, only {names}.")
        raise InputError(
            f"The file holds {len(self.instances)} instances ({names}). Choose one by its name "
            "or number: --instance on the command line, instance= in Python."
        )


def read(
    path: Location,
    instance: str | None = None,
    *,
    columns: Columns | None = None,
    encoding: str | None = None,
    plan_start: Start = None,
    answers: Answers | None = None,
    progress: FilePath | None = None,
    mapping: Mapping | FilePath | None = None,
) -> Instance:
    """The work that is left in the shop of a file or a folder; `instance` picks one of several.

    `progress` is a Progress sheet in a file of its own. Notices are `Notice` warnings.
    """
    reading = load(path, columns, encoding, plan_start, answers, mapping)
    _warn(reading if progress is None else reading.before_progress())
    with naming(_named(path)):
        shop = reading.pick(instance)
    if progress is None:
        return shop
    told = load_progress(progress, reading.ledger(shop), answers=answers, is_stock_counted=True)
    _warn(Reading([], told.notices, questions=told.questions))
    return told.ledger.work_left


def read_all(
    path: Location,
    *,
    columns: Columns | None = None,
    encoding: str | None = None,
    plan_start: Start = None,
    answers: Answers | None = None,
    mapping: Mapping | FilePath | None = None,
) -> list[Instance]:
    """Every shop in a file."""
    _warn(reading := load(path, columns, encoding, plan_start, answers, mapping))
    return reading.instances


def load(
    path: Location,
    columns: Columns | None = None,
    encoding: str | None = None,
    plan_start: Start = None,
    answers: Answers | None = None,
    mapping: Mapping | FilePath | None = None,
) -> Reading:
    notices = Notices()
    if mapping is not None and columns:
        raise InputError("Columns are edits of the guess. With a mapping, make them there.")
    if mapping is None and not columns and (mapping := mapping_beside(path)):
        notices.add(f"The tables were read as “{mapping.name}” says.")
    known = mapping if mapping is None or isinstance(mapping, Mapping) else load_mapping(mapping)
    start = given_start(plan_start)
    with naming(_named(path)):
        source = open_source(path, encoding)
        reading = read_source(source, known, columns, plan_start=start, answers=answers)
    return replace(reading, notices=[*notices, *reading.notices])


def mapping_beside(location: Location) -> Path | None:
    """The mapping that lies in a folder, or beside a file under that file's name."""
    path, *others = paths_in(location)
    names = [] if others or not path.name else [f"{n}.mapping.toml" for n in (path.stem, path.name)]
    found = [path / "mapping.toml", *(path.parent / name for name in names)]
    return next(filter(is_file, found), None)


def load_mapping(path: FilePath) -> Mapping:
    with naming(path):
        return parse_mapping(decode(read_bytes(Path(path), LARGEST_MAPPING), Notices()).text)


def guess_mapping(
    source: Source, columns: Columns | None = None, answers: Answers | None = None
) -> Mapping:
    """The guess for a source's tables, also where that can't be built."""
    if not source.tables:
        raise InputError("There is no table here, so there is nothing to map.")
    with collector_paused():
        found = guess(source.tables, columns or {}, Request(answers=answers or {}))[0]
    return replace(found, answers=found.answers | _lasting(answers or {}))


def _lasting(answers: Answers) -> dict[str, str]:
    return {key: value for key, value in answers.items() if key not in ANSWERED_BY_ROLES}


def read_source(
    source: Source,
    mapping: Mapping | None = None,
    columns: Columns | None = None,
    *,
    plan_start: Start = None,
    answers: Answers | None = None,
) -> Reading:
    answers = {**(mapping.answers if mapping else {}), **(answers or {})}
    request = Request(given_start(plan_start), answers, Notices(source.notices))
    with collector_paused():
        mapping = mapping and _fitted(mapping, source, request)
        shops = [
            starting(each, request) for each in read_shops(source, mapping, columns or {}, request)
        ]
    for shop in shops:
        point_out_lookalikes(shop, request.notices)
        names = (e.name for own in (shop.jobs, shop.machines, shop.people, shop.parts) for e in own)
        if (codec := source.guessed_encoding) and (odd := [n for n in names if not n.isascii()]):
            text = f"Names such as {quoted(odd[0])} may be misspelled, as the encoding is a guess."
            request.notices.doubt(DoubtKind.ENCODING, codec, text)
    accepted = {*((request.mapping and request.mapping.accepted) or ())}
    notices = (replace(n, doubt=None) if n.key in accepted else n for n in request.notices)
    told = [*dict.fromkeys(notices)], source.guessed_encoding, request.questions
    return Reading(shops, *told, request.ledgers, request.mapping, request.totals)


def _fitted(mapping: Mapping, source: Source, request: Request) -> Mapping:
    """Fit a mapping to tables with other digits in their names, or to a lone text of any name."""
    wanted, names = {each.name for each in mapping.tables}, dict[str, str]()
    is_lone = source.text is not None and len(wanted) == len(source.tables) == 1
    for name in sorted(wanted - source.tables.keys()):
        free = source.tables.keys() - wanted - {*names.values()}
        alike = [n for n in free if is_lone or _DIGITS.sub("0", n) == _DIGITS.sub("0", name)]
        if len(alike) == 1:
            names[name] = alike[0]
    if names:
        pairs = listed([f"“{new}” for “{old}”" for old, new in names.items()], 3)
        request.notices.add(f"The mapping was used under other names: {pairs}.")
    mapping = mapping.renamed(names)
    # An answer may still say that a time for the lot is one for each piece.
    is_open = {"times": "lot"} if "times" in request.answers else {}
    tables = (
        replace(t, assumed=is_open | t.assumed) if "duration" in t.columns else t
        for t in mapping.tables
    )
    return replace(mapping, tables=tuple(tables))


def _named(location: Location) -> FilePath:
    first, *others = paths_in(location)
    return f"{first.name} and {len(others)} more" if others else first


def load_text(
    text: str,
    name: str,
    columns: Columns | None = None,
    *,
    plan_start: Start = None,
    answers: Answers | None = None,
) -> Reading:
    """Reads pasted cells, or any other text."""
    source = text_source(text, name)
    return read_source(source, None, columns, plan_start=plan_start, answers=answers)


def load_sheets(
    sheets: Iterable[TypedSheet],
    name: str,
    *,
    plan_start: Start = None,
    answers: Answers | None = None,
) -> Reading:
    """Read sheets of typed text, each with its header as row 1."""
    tables, told = [], {**(answers or {}), "unordered": "keep"}  # nothing typed is left out
    for title, header, rows in sheets:
        cells = ([text_cell(tidy(cell)) for cell in row] for row in (header, *rows))
        made = [make_row(number, [*row]) for number, row in enumerate(cells, 1)]
        if filled := [row for row in made if row.cells]:
            tables.append(Table(filled, title))
    return read_source(Source(name, tables), plan_start=plan_start, answers=told)


def starting(shop: Instance, request: Request) -> Instance:
    """Give a shop the answered kind, and the plan's start if its format has no dates."""
    if request.kind not in (None, shop.kind):
        shop = replace(shop, kind=request.kind or shop.kind)
    if request.plan_start is None or shop.start:
        return shop
    why = "A plan with a start needs the unit of its times."
    unit = shop.unit or request.ask("unit", why, None, example=30)
    return replace(shop, start=request.plan_start, unit=unit)


def _warn(reading: Reading) -> None:
    hints = {
        each.key: f" To choose otherwise, give answers={ {each.key: each.others[0].value} }."
        for each in reading.questions
        if each.answer is None
    }
    for notice in reading.notices:
        hint = hints.get(notice.subject, "") if notice.kind is MessageKind.QUESTION else ""
        warnings.warn(f"{notice}{hint}", Doubt if notice.doubt else Notice, stacklevel=3)
