"""Cuts text into blocks of number rows, each with the words that stand above it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.model.errors import Place, quoted
from solver.model.instance import MAX_OPERATIONS
from solver.model.ticks.arrays import MAX_OPTIONS
from solver.model.times import Time
from solver.reading.errors import UnknownLayout, too_large

MAX_NUMBERS = 2 * MAX_OPERATIONS + 2 * MAX_OPTIONS + 10  # as in the largest .fjs file
MAX_LINES = MAX_OPERATIONS + 100_000
MAX_LINES_OF_WORDS = 100_000

_LINE = re.compile(r"\S[^\n]*")
_COMMENT = re.compile(r"#(?![A-Z/0¡]{2,6}[!?]|N/[AD]|NV\b)|//|(?<![0-9])%")  # but not #N/A or 50%
_NUMBER = re.compile(
    r"[+-]?(?:[0-9]{1,30}(?:[.,][0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?"
)
_RULE = re.compile(r"[-+=*_~|–—─\s]*")
_JOB = re.compile(r"(?i)(j(?:ob)?[ _#]?)?([0-9]{1,7})\b(?(1) *[:)|]?| *[:)|])(?=\s)")
INSTANCE_NAME = re.compile(r"\W*instance:?\s+([^\s,;]+)[\s,;]*", re.IGNORECASE)
_SIZE_TITLES = re.compile(r"\W*(nb|number) of jobs\W+(nb|number) of machines", re.IGNORECASE)
_LABELS = {
    "times": re.compile(r"\W*(processing[ _]+)?(times?|durations?)\W*", re.IGNORECASE),
    "machines": re.compile(r"\W*machines?([ _]+(sequences?|orders?))?\W*", re.IGNORECASE),
}


class Words(NamedTuple):
    line: int
    text: str


class NumberRow(NamedTuple):
    line: int
    numbers: list[Time]

    @property
    def place(self) -> Place:
        return Place.line(self.line)


@dataclass
class Block:
    rows: list[NumberRow] = field(default_factory=list)
    name: str | None = None  # from a line such as "instance ft06"
    heading: Words | None = None  # that line
    label: str | None = None  # "times" or "machines"
    separator: str | None = None  # between the numbers of its first row; None is spaces
    words_above: list[Words] = field(default_factory=list)  # that no layout has a use for
    ended_by: Words | None = None  # the line of words after it, if any


def split_blocks(text: str) -> list[Block]:
    """Split a text into blocks of rows of numbers. The last may have only words."""
    blocks = [Block()]
    room, lines_of_words, job = MAX_NUMBERS, 0, -1
    for line, content in _lines(text):
        comment = _COMMENT.search(content)
        data = content[: comment.start()] if comment else content
        # Labels such as “Job 1:” must count up, or they are the first column of a table.
        if (found := _JOB.match(data)) and re.fullmatch(r"[-0-9.\s]+", rest := data[found.end() :]):
            is_first = int(found[2]) < 2 and len(blocks[-1].rows) < 2 and len(rest.split()) > 3
            if int(found[2]) == job + 1 > 0 or (is_first and int(found[2]) != job):
                data, job = rest, int(found[2])
        if numbers := _numbers(line, data, room):
            if not blocks[-1].rows:
                blocks[-1].separator = "\t" if "\t" in data.strip() else _separator(data)
            blocks[-1].rows.append(NumberRow(line, numbers))
            room -= len(numbers)
            lines_of_words -= len(numbers) > 3  # each job may have its remark
            continue
        lines_of_words += 1
        if lines_of_words > MAX_LINES_OF_WORDS:
            raise UnknownLayout(
                Place.line(line), ": expected rows of numbers, but found mostly words."
            )
        words = content[:200]
        name = INSTANCE_NAME.fullmatch(words)
        label = next((key for key, form in _LABELS.items() if form.fullmatch(words)), None)
        if comment and comment.start() == 0 and len(blocks[-1].rows) < 2:
            label = None  # more likely a remark on the row below than the name of a matrix
        if not (name or label) and _RULE.fullmatch(data.strip(",;")):
            continue
        if blocks[-1].rows:
            blocks[-1].ended_by = Words(line, words)
            blocks.append(Block())
            job = -1
        blocks[-1].label = label
        if name:
            if unused := blocks[-1].heading:  # no rows came under that name
                blocks[-1].words_above.append(unused)
            blocks[-1].name, blocks[-1].heading = name[1], Words(line, words)
        elif not label and not _SIZE_TITLES.match(words):
            blocks[-1].words_above.append(Words(line, words))
    return blocks


def _separator(data: str) -> str | None:
    data = data.strip().rstrip(",; \t")
    if ";" in data:
        return ";"
    return "," if "," in data and not re.search(r"[0-9]\s+[-0-9]", data) else None


def _lines(text: str) -> Iterator[tuple[int, str]]:
    line, counted_to = 1, 0
    for count, match in enumerate(_LINE.finditer(text)):
        line += text.count("\n", counted_to, match.start())
        counted_to = match.end()
        if count > MAX_LINES:
            raise too_large(Place.line(line))
        yield line, match[0]


def _numbers(line: int, data: str, room: int) -> list[Time] | None:
    """Return the numbers of a row, or None for a line of words."""
    data = data.strip().rstrip(",; \t")
    tokens = data.split(_separator(data), room)
    if len(tokens) > room:
        raise too_large(Place.line(line))
    if max(map(len, tokens), default=0) < 30 and "_" not in data:
        try:
            return list(map(int, tokens))
        except ValueError:
            pass
    if len(tokens) > 1000 and not any(map(_NUMBER.fullmatch, tokens[:1000])):
        return None
    tokens = [token.strip().strip('",').replace("−", "-") for token in tokens]
    odd = [token for token in tokens if not _NUMBER.fullmatch(token)]
    if not odd:
        values = [float(token.replace(",", ".")) for token in tokens]
        return [int(value) if value.is_integer() else value for value in values]
    # A row with a slip in it must not pass for a title, or its job would vanish.
    if len(tokens) >= 4 and len(odd) <= len(tokens) / 4:
        cause = f"{quoted(odd[0])} is not a number" if odd[0] else "a number is missing"
        raise Place.line(line).error(
            f"{cause}. Correct it, or begin the line with # if it is a comment."
        )
    return None
