"""The SOURCE argument, and the options that say how to read it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from solver import catalog
from solver.cli.console import tell
from solver.files.atomic import write_atomically
from solver.files.identity import Role, check_distinct
from solver.files.opening import is_file, is_folder, naming
from solver.kernels.objective import Objective
from solver.ledger.ledger import Ledger
from solver.model.errors import InputError, Message, MessageKind, counted
from solver.model.instance import Instance
from solver.model.schedules.schedule import Schedule
from solver.reading import schedules
from solver.reading import sources as reading_sources
from solver.reading.guess.jobs.routings import ROLES
from solver.reading.mapping.file import mapping_text
from solver.reading.progress_files import load_progress
from solver.reading.request import Question, Request
from solver.reading.sources import files_in
from solver.reading.stages import (
    Reading,
    guess_mapping,
    load,
    load_mapping,
    mapping_beside,
    read_source,
    starting,
)
from solver.reading.values.dates import given_start

Source = Annotated[
    str,
    typer.Argument(metavar="SOURCE", help="A file, a folder of tables, or a name such as ft06."),
]
InstanceName = Annotated[
    str | None,
    typer.Option("--instance", metavar="NAME", help="Which one, from a file of several."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


class ReadingOptions(NamedTuple):
    """The options with which every command reads its shop."""

    columns: Annotated[
        str | None,
        typer.Option(
            metavar="ROLE=COLUMN,…",
            help="A table's columns by header, letter or number. "
            f"The roles are {', '.join(ROLES)}.",
        ),
    ] = None
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None
    plan_start: Annotated[
        str | None, typer.Option(metavar="MOMENT", help='Such as "2027-03-01 06:00".')
    ] = None
    answers: Annotated[
        list[str] | None,
        typer.Option("--answer", metavar="KEY=VALUE", help="Settles what a note asks. Repeatable."),
    ] = None
    progress: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A Progress sheet in a file of its own.")
    ] = None
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Says what each table and column is.")
    ] = None
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse a reading that brings a warning.")
    ] = False


def with_reading_options(command: Callable[..., None], but: str = "") -> Callable[..., None]:
    """Let typer see each field of `ReadingOptions` in place of a command's argument `options`."""
    added = {n: each for n, each in signature(ReadingOptions).parameters.items() if n != but}

    def run(**given: Any) -> None:
        command(options=ReadingOptions(**{name: given.pop(name) for name in added}), **given)

    own = [each for name, each in signature(command).parameters.items() if name != "options"]
    vars(run)["__signature__"] = Signature([*own, *added.values()])
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    return run


def inputs_of(sources: Sequence[str], options: ReadingOptions) -> list[Role]:
    """The files that no output may replace."""
    found: list[tuple[str, str | Path | None]] = [
        ("--progress", options.progress),
        ("--mapping", options.mapping),
    ]
    for source in sources:
        found += [("the shop", path) for path in files_in(Path(source))]
        found += [("the shop", source)] * is_file(source)
        found.append(("the shop's mapping", mapping_beside(source)))
    return [(role, path) for role, path in found if path]


def save_guess(source: str, options: ReadingOptions, path: Path) -> None:
    """Write the guess or the mapping that was given, with its answers and its doubts accepted."""
    check_distinct(inputs_of([source], options), [("--save-mapping", path)])
    answers = _parse_answers(options.answers)
    given = load_mapping(options.mapping) if options.mapping else None
    with naming(source):
        tables = reading_sources.open_source(source, options.encoding)
        mapping = given or guess_mapping(tables, _parse_columns(options.columns), answers)
    mapping = replace(given, answers=given.answers | answers) if given else mapping
    with suppress(InputError):  # the guess is saved even if it gives no shop
        # The columns that a mapping leaves out on purpose must be listed once any doubt is.
        doubting = replace(mapping, accepted=mapping.accepted or ())
        reading = read_source(tables, doubting, plan_start=options.plan_start)
        settled = reading.accepted()
        accepted = settled.accepted if reading.doubts else mapping.accepted
        mapping = replace(mapping, answers=mapping.answers | settled.answers, accepted=accepted)
    write_atomically(path, mapping_text(mapping).encode())


def objective_of(sources: Sequence[str]) -> str | None:
    """Name the objective, if all sources are benchmarks of one other than the makespan."""
    known = {name: e.objective for e in catalog.all_entries() for name in (e.name, e.family)}
    own = {None if is_file(each) else known.get(each.lower()) for each in sources}
    return own.pop() if len(own) == 1 and Objective.MAKESPAN not in own else None


def open_source(source: str, options: ReadingOptions) -> Reading:
    is_name = re.fullmatch(r"[A-Za-z]+[0-9]+(-[0-9]+)?", source)
    if is_name and not is_file(source):
        try:
            shop = catalog.instance(source)
        except InputError as error:
            if not is_folder(source):
                raise InputError(f"{source}: There is no such file. {error}") from None
        else:
            return Reading([with_plan_start(shop, options)], [])
    answers = _parse_answers(options.answers)
    reading = load(
        source,
        columns=_parse_columns(options.columns),
        encoding=options.encoding,
        plan_start=options.plan_start,
        answers=answers,
        mapping=options.mapping,
    )
    reading = reading.before_progress() if options.progress else reading
    hint = Message.of(
        "To give or take roles, or to accept these warnings, check the mapping that "
        "`hga info --save-mapping FILE` writes, and give it back as --mapping."
    )
    needs_hint = any(each.kind is not MessageKind.QUESTION for each in reading.doubts)
    _tell_notices([*reading.notices, *[hint] * needs_hint], reading.questions, options.strict)
    if "kind" not in answers and (kind := catalog.likely_kind(reading.instances[0])):
        tell(f"Note: It was read as a job shop. For {kind.noun}, give --answer kind={kind}.")
    asked = {each.key for each in reading.questions}
    for key in (
        sorted(answers.keys() - asked - {schedules.QUESTION, "kind"})
        if options.progress is None
        else ()
    ):
        tell(f"Note: {source} raises no question “{key}”, so that answer has no effect.")
    if reading.guessed_encoding:
        tell("Note: --encoding names another, such as --encoding cp1250.")
    return reading


def open_schedule(
    path: Path, shop: Instance, options: ReadingOptions, stints: Path | None = None
) -> Schedule:
    schedule, notices = schedules.load_schedule(path, shop, stints, _parse_answers(options.answers))
    _tell_notices(notices, [], is_strict=False)
    return schedule


def _tell_notices(
    notices: Sequence[Message], questions: Sequence[Question], is_strict: bool
) -> None:
    hints = {
        (MessageKind.QUESTION, each.key): f" Otherwise give {how_to_answer(each)}."
        for each in questions
        if each.answer is None
    } | {(MessageKind.ASSUMED_START, ""): " So does --plan-start."}
    for notice in notices:
        hint = hints.get((notice.kind, notice.subject), "")
        tell(f"{'Warning' if notice.doubt else 'Note'}: {notice}{hint}")
    if is_strict and (doubts := [each for each in notices if each.doubt]):
        raise InputError(f"--strict refuses the reading for {counted(len(doubts), 'warning')}.")


def with_plan_start(shop: Instance, options: ReadingOptions) -> Instance:
    """Apply the plan's start and the answered kind to a shop from the catalogue."""
    return starting(shop, Request(given_start(options.plan_start), _parse_answers(options.answers)))


def how_to_answer(question: Question) -> str:
    if question.key == "unit":
        return f"--answer unit={'|'.join(choice.value for choice in question.others)}"
    return " or ".join(
        f"--answer {question.key}={each.value} ({each.consequence})" for each in question.others
    )


def open_one(source: str, name: str | None, options: ReadingOptions) -> Instance:
    return open_with_ledger(source, name, options)[0]


def open_with_ledger(
    source: str, name: str | None, options: ReadingOptions
) -> tuple[Instance, Ledger]:
    """The work that is left, and the whole that it is left of."""
    reading = open_picked(source, name, options)
    return reading.instances[0], reading.ledger(reading.instances[0])


def open_picked(source: str, name: str | None, options: ReadingOptions) -> Reading:
    """Narrow a reading to one shop, with the progress of --progress."""
    reading = open_source(source, options)
    shop = _pick(reading, source, name)
    if options.progress is None:
        return replace(reading, instances=[shop])
    ledger, notices, questions = load_progress(
        options.progress,
        reading.ledger(shop),
        answers=_parse_answers(options.answers),
        is_stock_counted=True,
    )
    notices = [each for each in notices if each not in reading.notices]
    _tell_notices(notices, questions, options.strict)
    notices = [*reading.notices, *notices]
    return replace(reading, instances=[ledger.work_left], ledgers=[ledger], notices=notices)


def _pick(reading: Reading, source: str, name: str | None) -> Instance:
    if name is not None and all(i.name.casefold() != name.casefold() for i in reading.instances):
        for instance in reading.instances:
            if (entry := catalog.recognise(instance, None)) and entry.name == name.lower():
                return instance
    with naming(source):
        return reading.pick(name)


def _parse_answers(texts: list[str] | None) -> dict[str, str]:
    answers = dict[str, str]()
    for text in texts or ():
        key, equals, value = text.lower().partition("=")
        if not equals:
            raise InputError(f"--answer takes KEY=VALUE, such as unit=minutes, not “{text}”.")
        if answers.setdefault(key.strip(), value.strip()) != value.strip():
            tell(f"Note: --answer {key.strip()} is given twice, and the last one holds.")
        answers[key.strip()] = value.strip()
    return answers


def _parse_columns(text: str | None) -> dict[str, str] | None:
    if text is None:
        return None
    columns = {}
    for part in re.split(r",(?=\s*[\w-]+\s*=)", text):  # a header may itself hold a comma
        role, equals, column = part.partition("=")
        if not equals:
            raise InputError(f"--columns takes job=…,machine=…,duration=…, not “{text}”.")
        columns[role.strip().lower().replace("-", "_")] = column.strip()
    return columns
