"""Accounts for the lines of words among rows of numbers."""

import re
from collections.abc import Sequence

from solver.model.errors import Notices, Place, quoted
from solver.reading.benchmarks.number_rows import INSTANCE_NAME, Block, Words
from solver.reading.errors import UnknownLayout, were_left_out
from solver.reading.guess.headers import meaning

_PAIR_TITLES = re.compile(r"\W*m(achine)?[ _]?\d*\W+([tdp]|time|duration)[ _]?\d*\b", re.IGNORECASE)
_END = re.compile(r"\W*(EOF|END OF DATA)\W*")


def refuse_table(block: Block, words_below: Sequence[Words], has_size_line: bool) -> None:
    """Numbers under a header, or among rows of words, belong to a table and are no pairs."""
    widths = {len(row.numbers) for row in block.rows}
    for words in block.words_above[-1:]:
        cells = _cells(words, block.separator)
        roles = {sense[0] for sense in map(meaning, cells) if sense}
        names_the_size = has_size_line and roles == {"job", "machine"}
        if widths == {len(cells)} and (roles or block.separator) and not names_the_size:
            _refuse(block, words)
    if block.separator and not has_size_line:
        for words in [*block.words_above, *words_below]:
            if len(_cells(words, block.separator)) > 1:
                _refuse(block, words)


def account_for_words(blocks: Sequence[Block], notices: Notices) -> None:
    """Name the lines that were left out, apart from the prose of OR-Library's collections.

    Those have a preface, a description under each instance's name, and a last line “EOF”.
    """
    stray = []
    for block in blocks:
        heading = block.heading
        stray += [heading] if heading and not block.rows else []
        for words in block.words_above:
            may_be_prose = heading and (block is blocks[0] or words.line > heading.line)
            if not ((may_be_prose and _is_prose(words.text)) or _END.fullmatch(words.text)):
                stray.append(words)
    if stray := sorted(stray):
        numbers = [words.line for words in stray[1:]]
        notices.append(were_left_out(Place.line(stray[0].line), stray[0].text, numbers))


def _is_prose(text: str) -> bool:
    """Tell prose from a spoilt row, most of whose words have digits, and from a lost name."""
    words = re.findall(r"[^\s,;]+", text)
    figures = sum(any(map(str.isdigit, word)) for word in words)
    return figures <= max(len(words) / 2, 1) and not INSTANCE_NAME.fullmatch(text)


def _cells(words: Words, separator: str | None) -> list[str]:
    return [cell for cell in map(str.strip, words.text.split(separator)) if cell]


def _refuse(block: Block, words: Words) -> None:
    if not _PAIR_TITLES.match(words.text):
        raise UnknownLayout(
            Place.line(words.line),
            f": {quoted(words.text)} makes this a table, but no column is named "
            f"like “machine”. Expected the columns job, machine and duration, and found rows of "
            f"numbers from line {block.rows[0].line} on.",
        )
